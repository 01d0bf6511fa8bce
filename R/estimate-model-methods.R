#' Fitted models of a network
#'
#' What can be done with a result of [estimate_model()] or [estimate_outcome()].
#'
#' @param object,x A result of [estimate_model()] or [estimate_outcome()].
#' @param ... For `plot()`, graphical parameters. For `update()`, arguments of
#'   the fit to change, by name. Otherwise unused.
#' @param formula. A formula of changes, as for [update.formula()].
#' @param evaluate `FALSE` gives the new call in place of its result.
#' @param parm The coefficients wanted, as a character vector of names or as
#'   positions. `NULL` gives all.
#' @param level,conf.level A number between 0 and 1: the coverage of the
#'   intervals. `NULL` means that of the fit.
#' @param exponentiate `TRUE` gives estimates and limits as odds ratios.
#' @param nsim A whole number: how many graphs to draw.
#' @param seed `NULL`, or a number for [set.seed()]. R's generator is put back
#'   afterwards.
#' @returns
#' * `coef()`, `vcov()`, `confint()`, `logLik()` and `nobs()`: as for [glm()].
#'   The likelihood is that of the release, and is `NA` for a fit by ergm. The
#'   observations are the pairs.
#' * `tidy()`: a data frame of `term`, `estimate`, `std.error`, `statistic`,
#'   `p.value`, `conf.low` and `conf.high`. `summary()` prints it.
#' * `glance()`: one row of `epsilon`, `method`, `converged`, `logLik`, `AIC`,
#'   `BIC` and `nobs`.
#' * `simulate()`: a list of `nsim` igraph graphs from the fitted model of the
#'   original, with the release's vertices. They have no flips.
#' * `update()`: a new fit. It looks for the release and the formula's objects
#'   by name, from where it is called. If the release was not given by name,
#'   give it again as `release`.
#' * `plot()` and `ggplot2::autoplot()` draw the intervals.
#'
#' For a fit of outcomes, the observations are the vertices that were used. With
#' noise it has no likelihood, so `logLik()` is an error and `glance()` has `NA`
#' for it. `simulate()` is an error too, as outcomes depend on the true ties.
#' @inheritSection estimate_model Sharing a fit
#' @examples
#' graph <- igraph::sample_gnp(100, 0.1, directed = TRUE)
#' fit <- estimate_model(privatize_graph(graph, epsilon = 4), ~ edges + mutual)
#' tidy(fit)
#' confint(fit, level = 0.9)
#' sapply(simulate(fit, 3), igraph::reciprocity)
#' @name graphveil_model
NULL

# Fits saved by earlier versions have other names for some parts.
current_fit <- function(fit) {
  if (!is.null(fit[["shape"]])) {
    fit$space <- fit$shape
    if (fit$method == "exact") {
      fit$patterns$layout$space <- fit$shape
      fit$likelihood$penalised <- fit$likelihood$tame
    }
  }
  fit
}

is_outcome_fit <- function(fit) {
  inherits(fit, "graphveil_outcome")
}

#' @export
vcov.graphveil_model <- function(object, ...) {
  object$covariance
}

#' @importFrom stats nobs
#' @export
nobs.graphveil_model <- function(object, ...) {
  space <- current_fit(object)$space
  all_pairs(space$n, space)
}

#' @export
logLik.graphveil_model <- function(object, ...) {
  structure(
    object$log_likelihood,
    df = length(object$coefficients), nobs = nobs.graphveil_model(object),
    class = "logLik"
  )
}

#' @rdname graphveil_model
#' @export
confint.graphveil_model <- function(object, parm = NULL, level = NULL, ...) {
  call <- begin_call()
  names <- names(object$coefficients)
  rows <- check_terms(parm, names, call)
  level <- if (is.null(level)) object$level else check_level(level, call)
  limits <- if (level == object$level || length(rows) == 0) {
    object$limits[rows, ]
  } else if (is_outcome_fit(object)) {
    score_limits(object$equations, rows, level)
  } else if (is.null(object$likelihood)) {
    errors <- sqrt(diag(object$covariance))
    normal_limits(object$coefficients, errors, level)[rows, ]
  } else {
    profile_terms(current_fit(object)$likelihood, rows, level)$limits
  }
  limit_matrix(limits, names[rows], level)
}

coefficient_table <- function(fit) {
  estimate_table(
    names(fit$coefficients), fit$coefficients, sqrt(diag(fit$covariance)),
    fit$limits, fit$epsilon, fit$level, "coefficient"
  )
}

# nolint start: object_name_linter. broom names the argument.
#' @rdname graphveil_model
#' @export
tidy.graphveil_model <- function(x, conf.level = NULL, exponentiate = FALSE,
                                 ...) {
  # nolint end
  exponentiate <- check_flag(exponentiate, "exponentiate", environment())
  table <- as.data.frame(coefficient_table(x))
  table[4:5] <- confint.graphveil_model(x, level = conf.level)
  statistic <- if (is_outcome_fit(x)) {
    score_statistics(x$equations)
  } else if (is.null(x$likelihood)) {
    table$estimate / table$std.error
  } else {
    ratio_statistics(current_fit(x)$likelihood)
  }
  df <- if (is_outcome_fit(x)) x$equations$df else Inf
  if (exponentiate) table[c(2, 4, 5)] <- exp(table[c(2, 4, 5)])
  data.frame(
    table[1:3], statistic,
    p.value = 2 * stats::pt(-abs(statistic), df), table[4:5]
  )
}

#' @importFrom generics glance
#' @export
generics::glance

#' @rdname graphveil_model
#' @export
glance.graphveil_model <- function(x, ...) {
  known <- !is.na(x$log_likelihood)
  data.frame(
    epsilon = x$epsilon, method = x$method, converged = x$converged,
    logLik = x$log_likelihood, AIC = if (known) stats::AIC(x) else NA_real_,
    BIC = if (known) stats::BIC(x) else NA_real_, nobs = nobs(x)
  )
}

fit_methods <- c(
  exact = "by exact likelihood", ergm = "fitted by ergm",
  linear = "by linear regression", logistic = "by logistic regression"
)

# Prints `table` between what is to be said of the `fit`.
print_fit <- function(fit, table, digits) {
  writeLines(c(
    paste0(
      "<graphveil model> ", deparse1(fit$formula), ", ",
      fit_methods[[fit$method]]
    ),
    about_line(fit),
    cap_line(fit$cap)
  ))
  print(table, digits = digits, row.names = FALSE)
  unbounded <- unbounded_terms(fit)
  writeLines(c(
    character(),
    if (length(unbounded) > 0) {
      paste0("The release is too noisy or too sparse to bound: ",
             toString(unbounded), ".")
    },
    if (isTRUE(fit$misfit)) strwrap(misfit_text),
    if (!fit$converged) "It did not converge, so do not report these values."
  ))
}

#' @export
print.graphveil_model <- function(x, digits = 4, ...) {
  print_fit(x, as.data.frame(coefficient_table(x)), digits)
  invisible(x)
}

#' @rdname graphveil_model
#' @export
summary.graphveil_model <- function(object, ...) {
  table <- tidy.graphveil_model(object)
  structure(
    list(
      fit = object,
      coefficients = as.matrix(data.frame(table[-1], row.names = table$term))
    ),
    class = "summary.graphveil_model"
  )
}

#' @export
print.summary.graphveil_model <- function(x, digits = 3, ...) {
  table <- data.frame(term = rownames(x$coefficients), x$coefficients)
  table$p.value <- format.pval(table$p.value, digits = 2, eps = 1e-4)
  print_fit(x$fit, table, digits)
  facts <- glance.graphveil_model(x$fit)
  writeLines(paste0(
    format_count(current_fit(x$fit)$space$n), " vertices, ",
    format_count(facts$nobs),
    if (is_outcome_fit(x$fit)) " with an outcome and covariates" else " pairs",
    if (!is.na(facts$AIC)) sprintf("; AIC %.1f", facts$AIC)
  ))
  invisible(x)
}

#' @rdname graphveil_model
#' @export
plot.graphveil_model <- function(x, ...) {
  plot.graphveil_estimates(coefficient_table(x), ...)
  invisible(x)
}

# nolint start: object_name_linter. lintr cannot see a suggested generic.
#' @rdname graphveil_model
#' @exportS3Method ggplot2::autoplot
autoplot.graphveil_model <- function(object, ...) {
  # nolint end
  autoplot.graphveil_estimates(coefficient_table(object))
}

# nolint start: object_name_linter. stats names the argument.
#' @rdname graphveil_model
#' @importFrom stats update
#' @export
update.graphveil_model <- function(object, formula., ..., evaluate = TRUE) {
  # nolint end
  frame <- parent.frame()
  evaluate <- check_flag(evaluate, "evaluate", environment())
  call <- object$call
  if (!missing(formula.)) {
    call$formula <- stats::update(object$formula, formula.)
    # Without its environment, the formula finds its objects in `frame`.
    attributes(call$formula) <- NULL
  }
  changes <- match.call(expand.dots = FALSE)$...
  for (name in names(changes)) call[[name]] <- changes[[name]]
  lost <- grep("^<.+>$", all.names(call), value = TRUE)
  if (length(lost) > 0) {
    stop_graphveil(
      "The fit did not keep the {.code {lost[1]}} of its call, which could have
       held the original graph or a seed.",
      "Give it again, as in {.code update(fit, release = release)}.",
      environment()
    )
  }
  if (evaluate) eval(call, frame) else call
}

#' @rdname graphveil_model
#' @importFrom stats simulate
#' @export
simulate.graphveil_model <- function(object, nsim = 1, seed = NULL, ...) {
  call <- begin_call()
  nsim <- check_whole(nsim, "nsim", "Give the number of graphs.", call)
  if (!is.null(seed)) {
    seed <- check_whole(
      seed, "seed", "Give one for {.fn set.seed}.", call,
      low = -.Machine$integer.max
    )
    if (is.null(globalenv()$.Random.seed)) stats::runif(1)
    state <- globalenv()$.Random.seed
    on.exit(assign(".Random.seed", state, globalenv()), add = TRUE)
    set.seed(seed)
  }
  object <- current_fit(object)
  draws <- if (object$method == "ergm") {
    ergm_draws(object, nsim)
  } else {
    pattern_draws(object$patterns, object$likelihood$best$theta, nsim, call)
  }
  lapply(draws, function(edges) {
    drawn <- new_bare_graph(edges, object$space$n, kind = object$space)
    edges <- simplified(drawn, call)$edges
    assemble_graph(t(edges), drawn, object$vertices, NULL)
  })
}
