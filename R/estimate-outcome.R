#' Regress an outcome on a person's ties, through the noise
#'
#' Linear or logistic regression of each vertex's outcome on its covariates and
#' on its ties in the *original* network. [lm()] or [glm()] on the release
#' itself shrinks the effect of ties toward 0. The noise in each network term is
#' known, and this corrects for it. It costs no privacy.
#' `vignette("analysing")` has examples, two of them from real studies.
#'
#' **The outcome and the covariates are public here.** A release protects ties
#' only, and a fit holds each vertex's values. Share it only if they may be
#' shared.
#'
#' **The effect is not causal.** It is the association that you would find in
#' the original. People choose friends like themselves and share surroundings
#' with them, and either looks like influence.
#'
#' @section Network terms:
#' | Term | Value for a vertex |
#' | --- | --- |
#' | `degree()` | Its ties; if directed, those sent plus those received |
#' | `idegree()`, `odegree()` | Directed: its ties received, or sent |
#' | `exposure(x)` | The sum of `x` over those whom it names, or is tied to |
#' | `peer_mean(x)` | The mean of `x` over them, or 0 if there are none |
#'
#' `x` is any expression of covariates. A factor gives a column for each level
#' but the first. Peers whose `x` is missing are left out, with a message. The
#' network terms may have 20 columns in all, and the model 250.
#'
#' The rest of the formula is as for [lm()], with factors, `offset()` and
#' interactions such as `sex * exposure(x)`. A vertex whose outcome or covariate
#' is missing is left out, but still counts as a peer. A product of network
#' terms is refused, as is a function of one, such as `log(degree())`. So are
#' collinear terms, and outcomes that a logistic model separates perfectly.
#' Any other measure of the release, such as `betweenness(release)`, is not
#' corrected, and gives a warning of class `graphveil_warning_uncorrected`. One
#' that you stored beforehand is just as noisy, but cannot be recognised.
#'
#' In a weighted release every tie counts as 1, and a message says so. In a
#' bipartite one, make the outcome `NA` on one side to model the other. In an
#' induced subgraph, the terms count only the ties within it.
#'
#' @section Method:
#' Degrees and exposures have unbiased estimates with a known variance. A linear
#' fit takes that variance out of the normal equations, with Fuller's adjustment
#' for small samples. A logistic fit solves Stefanski and Carroll's conditional
#' score, which takes the noise as normal. In a sparse network with a strong
#' effect, its intervals are therefore a little too narrow.
#'
#' If a linear model's one network term is an exposure, the estimate also leans
#' a little on the spread that it would have if ties paid no heed to `x`. Under
#' heavy noise that lowers the error if `x` is unrelated to ties, as a random
#' treatment is, but can overstate the effect by a tenth if friends are alike in
#' `x`. The interval does not use it.
#'
#' A peer mean is a ratio, so it is replaced by its expectation given the
#' release and the covariates (regression calibration). That rests on a model of
#' the degrees and of who is tied to whom, which is fitted to the release, so
#' some bias remains under heavy noise. `exposure()` assumes less. A vertex
#' without ties has a peer mean of 0, so centre an `x` that is far from 0, such
#' as age: otherwise the term mostly tells who has ties. Where the noise hides
#' that, the estimate can be off by half, and there is a warning of class
#' `graphveil_warning_uncentred`.
#'
#' Without noise, the estimates, standard errors and intervals are those of
#' [lm()] or [glm()]. A logistic fit's tests are then likelihood-ratio tests.
#'
#' @section Intervals:
#' They invert a score test. They cover the privacy noise and the chance in the
#' outcomes together, and allow for one flip touching two people. Like those of
#' [lm()] and [glm()], they take outcomes to be independent given the terms, and
#' in a linear model to have one variance. So they are too narrow if the outcome
#' is on both sides, as in `y ~ peer_mean(y)`, and a message says so.
#'
#' They are lopsided when the noise is large, and standard errors then mislead.
#' Where the release cannot tell a term from noise, the interval is unbounded,
#' with a warning of class `graphveil_warning_swamped`. Report the finite limit,
#' if there is one, and not the estimate. The noise in a term grows with the
#' number of vertices, so a large sparse network needs a large \eqn{\epsilon}.
#'
#' @param release An igraph graph: a flipped release of any kind. Or the path of
#'   its folder.
#' @param formula A formula with the outcome on its left. Its names are sought
#'   in `data`, then among the release's vertex attributes, and then where it
#'   was written.
#' @param ... Must be empty.
#' @param data `NULL`, or a data frame with a row for each vertex. Rows are
#'   matched to vertices by a column `name`, by row names, or by a column of
#'   vertex names that is called `id` or comes first, if the formula does not
#'   use it. A vertex with no row has missing values. Without names, rows are
#'   taken in the order of the release, with a warning of class
#'   `graphveil_warning_unnamed` if it has names. The same goes for a vector
#'   from outside the release. Rows that were reordered give that warning too.
#' @param family [gaussian()] for linear regression or [binomial()] for logistic
#'   regression, as a family, its function or its name. A logistic outcome is 0
#'   or 1, a logical value, or a factor whose first level is failure.
#' @inheritParams estimate_edges
#' @inheritSection estimate_edges Valid releases
#' @returns A [fitted model][graphveil_model].
#' @references
#' Fuller (1987). *Measurement Error Models*. Wiley.
#'
#' Stefanski and Carroll (1987). Conditional scores and optimal scores for
#' generalized linear measurement-error models. *Biometrika* 74, 703-716.
#' @examples
#' graph <- igraph::sample_pa(200, m = 4, directed = FALSE)
#' treated <- rbinom(200, 1, 0.4)
#' peers <- igraph::as_adjacency_matrix(graph, sparse = FALSE) %*% treated
#' people <- data.frame(treated, score = 0.5 * peers + treated + rnorm(200))
#' people$joined <- runif(200) < plogis(0.3 * drop(peers) - 1)
#'
#' release <- privatize_graph(graph, epsilon = 4)
#' fit <- estimate_outcome(
#'   release, score ~ treated + exposure(treated), data = people
#' )
#' summary(fit)
#' tidy(update(fit, joined ~ ., family = binomial()), exponentiate = TRUE)
#' @importFrom stats gaussian
#' @importFrom rlang %||%
#' @export
estimate_outcome <- function(release, formula, ..., data = NULL,
                             family = gaussian(), level = 0.95) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  family <- check_family(family, call)
  flipped <- open_release(release, call)
  if (missing(formula) || !rlang::is_formula(formula, TRUE, lhs = TRUE)) {
    stop_must_be(
      formula, "formula", "a formula with an outcome",
      "Give one such as {.code y ~ x + exposure(x)}.", call
    )
  }
  check_has_pairs(flipped, call)
  inform_ties_only(flipped)
  use_english_order(call)
  vertices <- lapply(flipped$vertices, plain_values)
  columns <- if (is.null(data)) {
    own <- c("name", if (!is.null(flipped$side)) "type")
    vertices[setdiff(names(vertices), own)]
  } else {
    align_data(data, all.vars(formula), flipped, call)
  }
  flipped$vertices <- replace(vertices, names(columns), columns)
  terms <- outcome_terms(formula, as.character(names(columns)), call)
  logistic <- family == "binomial"
  model <- outcome_model(terms, flipped, logistic, call)
  names <- colnames(model$design)
  equations <- in_cpp(
    solve_outcome(outcome_equations(model, flipped, logistic), names, call),
    call
  )
  fit <- new_outcome_fit(equations, names, flipped, level)
  fit$formula <- rlang::new_formula(
    public_code(terms[[2]]), public_code(terms[[3]]), globalenv()
  )
  fit$call <- outcome_call(match.call(), fit$formula, family, level)
  warn_if_shaky(model$shaky)
  warn_if_unbounded(fit)
  fit
}

# "gaussian" or "binomial", from a family as glm() takes it.
check_family <- function(family, call) {
  links <- c(gaussian = "identity", binomial = "logit")
  hint <- "Use {.code gaussian()} or {.code binomial()}."
  if (is.function(family)) family <- tryCatch(family(), error = function(e) e)
  if (rlang::is_string(family)) {
    family <- list(family = family, link = unname(links[family]))
  } else if (!inherits(family, "family")) {
    stop_must_be(family, "family", "a family", hint, call)
  }
  name <- as.vector(family$family)
  if (!isTRUE(links[name] == family$link)) {
    stop_graphveil(
      "The noise is corrected only in linear and logistic regression, not for
       the family {.val {name}} with this link.",
      hint, call
    )
  }
  name
}

new_outcome_fit <- function(equations, names, flipped, level) {
  units <- equations$units
  covariance <- equations$covariance * outer(units, units)
  dimnames(covariance) <- list(names, names)
  noiseless <- is_noiseless(flipped) || length(equations$noise$noisy) == 0
  structure(class = c("graphveil_outcome", "graphveil_model"), list(
    coefficients = stats::setNames(equations$estimate * units, names),
    covariance = covariance,
    limits = score_limits(equations, seq_along(names), level),
    method = if (equations$logistic) "logistic" else "linear",
    converged = TRUE, equations = equations,
    log_likelihood = if (noiseless) equations$log_likelihood else NA_real_,
    level = level, epsilon = flipped$info$epsilon,
    space = new_bare_graph(NULL, flipped$n, kind = flipped)
  ))
}

# The call to keep for update(), from the one `written` and its checked values.
outcome_call <- function(written, formula, family, level) {
  kept <- public_call(written, formula, level, list())
  kept[[1]][[3]] <- quote(estimate_outcome)
  kept$formula <- public_code(formula)
  data <- written[["data"]]
  if (!is.null(data)) {
    if (!is_reference(data)) data <- placeholder("data")
    kept$data <- public_code(data)
  }
  if (!is.null(written[["family"]])) kept$family <- family
  kept
}

check_has_pairs <- function(flipped, call) {
  if (all_pairs(flipped$n, flipped) == 0) {
    stop_graphveil(
      "{.arg release} has no ties that could predict an outcome.",
      "It needs a pair of vertices that may be tied.", call
    )
  }
}

warn_if_unbounded <- function(fit) {
  terms <- unbounded_terms(fit)
  if (length(terms) > 0) {
    warn_graphveil(c(
      "The noise swamps a network term, which leaves the
       interval{cli::qty(terms)}{?s} of {.code {terms}} unbounded.",
      i = "Report the finite limit and not the estimate, or use fewer terms."
    ), "swamped")
  }
}

#' @export
nobs.graphveil_outcome <- function(object, ...) {
  length(object$equations$y)
}

#' @export
logLik.graphveil_outcome <- function(object, ...) {
  if (is.na(object$log_likelihood)) {
    stop_graphveil(
      "A fit that corrects for noise solves equations, and has no likelihood.",
      "Compare models by the tests in {.fn summary}.", environment()
    )
  }
  structure(
    object$log_likelihood,
    df = length(object$coefficients) + !object$equations$logistic,
    nobs = nobs.graphveil_outcome(object), class = "logLik"
  )
}

#' @export
simulate.graphveil_outcome <- function(object, nsim = 1, seed = NULL, ...) {
  stop_graphveil(
    "Outcomes cannot be simulated from this fit, as they depend on the true
     ties, which it does not model.",
    "Draw a graph with {.fn denoise_graph}, and apply {.fn coef} to that.",
    environment()
  )
}
