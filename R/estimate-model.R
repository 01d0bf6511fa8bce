#' Fit a tie regression or an ERGM through the noise
#'
#' Fits a model of the *original* network to a flipped release. A pair that is
#' tied with probability \eqn{p} is released with probability
#' \eqn{q + (1 - 2q) p}, and the fit allows for that. [glm()] or ergm on the
#' release itself shrinks every effect toward 0, with intervals that are far too
#' narrow. It costs no privacy. `vignette("analysing")` has a worked example.
#'
#' @section Terms with an exact likelihood:
#' Names, arguments and coefficients are those of the ergm package, which these
#' terms do not need. An argument that ergm would ignore is refused.
#'
#' | Term | Covariate of a pair |
#' | --- | --- |
#' | `edges` | 1: the intercept |
#' | `nodematch(attr, diff, keep, levels)` | Whether its ends are in one group |
#' | `nodemix(attr, base, b1levels, b2levels, levels, levels2)` | Its groups |
#' | `nodefactor(attr, base, levels)` | Its ends in each group but the first |
#' | `nodecov(attr)` | The sum of its ends' values |
#' | `absdiff(attr, pow)` | The gap between them |
#' | `edgecov(x, attrname)` | Its entry in a matrix or a graph |
#' | `nodeofactor`, `nodeocov` | Directed: for the sender alone |
#' | `nodeifactor`, `nodeicov` | Directed: for the receiver alone |
#' | `mutual` | Directed: whether both arcs are there |
#' | `b1factor`, `b1cov` | Bipartite: for the side whose `type` is `FALSE` |
#' | `b2factor`, `b2cov` | Bipartite: for the other side |
#'
#' `attr` is the name of a vertex attribute, several names, or a formula such as
#' `~log(age)`. Values that SPSS or Stata labels as missing are missing, and are
#' refused. In a weighted release, the model is for having an edge at all, and
#' a message of class `graphveil_message_weights` says so.
#'
#' `levels` picks groups by position, or by value with strings or [I()]. By
#' position, `keep` takes groups and `base` leaves them out, so
#' `nodefactor("grade", 2)` has the second grade as its reference. For
#' `nodemix`, `base` and `levels2` count the cells of the mixing table, and a
#' bipartite release takes `b1levels` and `b2levels` in place of `levels`.
#'
#' Text sorts as in English, whatever the locale, and a factor by its levels. A
#' release sorts the levels of a factor unless it is an ordered one, so name the
#' reference again, as in `nodefactor(~relevel(race, "white"))`. Coefficients
#' carry a factor's labels, where ergm gives their numbers. Labels that would
#' run together are quoted, and a name that would repeat gets `#1`.
#'
#' Pairs with equal covariates are counted together, so groups on a million
#' vertices take seconds. A model may have 250 coefficients, and its attributes
#' may tell up to 5000 kinds of vertex apart, or fewer with many coefficients.
#' The groups of a plain `nodematch` do not count toward that.
#'
#' Where nearly all pairs differ, as with a continuous covariate, the fit visits
#' each in turn. That takes seconds on 4000 vertices, and time grows with the
#' pairs. It is limited to 200 million pairs, which is 20,000 vertices if
#' undirected, or to 5 billion over the square of the number of coefficients.
#'
#' @section Covariates from outside the release:
#' A release is usually sorted by name, so its order is not the original's. A
#' vector, a matrix, a data frame or a graph that a term uses is matched by its
#' vertex names. Without names it is taken in the order of the release, with a
#' warning of class `graphveil_warning_unnamed` if the release has names.
#'
#' The matrix of `edgecov` may be sparse, and for a bipartite release may have a
#' side along each edge. It is taken as exact. Another release is refused,
#' whether flipped, denoised or synthetic, as its false ties would bias the
#' coefficient. A matrix made from a release is just as wrong, but cannot be
#' recognised.
#'
#' @section Sharing a fit:
#' A fit holds what it took from the release, the values of its covariates, and
#' the text of its formula. So share it only if the covariates are public. It
#' does not hold the environment that it was made in, or a call with a seed.
#'
#' **Make any fit that an earlier version saved again before you share it.** If
#' its `$call` starts with plain `estimate_model`, or with a whole function, it
#' is such a fit, and may hold the original graph and the seed.
#'
#' @section From a mixing table:
#' A table from [privatize_statistics()] gives an exact likelihood for `edges`
#' and the terms of its one attribute, with far less noise. Groups that were
#' given as a vector have the name `"groups"`. If it protects a vertex and
#' some degrees pass the cap, effects come out too weak.
#'
#' @section Intervals:
#' They come from the profile likelihood, and cover both the privacy noise and
#' the chance in the model. Tests are likelihood-ratio tests. Standard errors
#' come from the curvature, and mislead where an interval is lopsided.
#'
#' When the noise swamps a term, the release cannot tell rare ties from none.
#' The interval is then unbounded, with a warning of class
#' `graphveil_warning_swamped`. The estimate is infinite if the likelihood is
#' highest there, and `NA` if it is level both ways. Report the finite limit, or
#' ask a coarser question. But if every interval is unbounded and a covariate is
#' continuous, report none of it: the fit may follow chance in a few extreme
#' pairs, and then its finite limits are wrong too.
#'
#' @section When the model is wrong:
#' The intervals assume the model. Through noise, the dense kinds of pair say
#' the most, so a model that does not fit them all drifts toward those, and
#' further as \eqn{\epsilon} falls. It can then lie far from the same model's
#' fit to the original. The usual cause is a straight line where the truth
#' bends, as with `nodecov` or `absdiff` but no `nodematch`. Where counts are
#' large enough, a test of fit at the 0.1% level gives a message of class
#' `graphveil_message_misfit`. It often lacks the power, and a continuous
#' covariate leaves no counts to test. It may also be skipped if the pairs have
#' over 50,000 distinct sets of covariates. So also try a richer model, or look
#' at [estimate_mixing()].
#'
#' @section Other terms:
#' A formula with any other term, such as `gwesp(0.25, fixed = TRUE)`, goes to
#' the ergm package with its `dyadnoise` constraint (Karwa, Krivitsky and
#' Slavković 2017), and starts from the exact fit of the terms above. That takes
#' minutes, follows [set.seed()], and gives normal intervals. The result holds
#' ergm's own fit as `$ergm`, for `ergm::mcmc.diagnostics()`. A function that is
#' given to such a term may use other functions and constants of yours, but no
#' larger objects, since the fit would have to keep them. These terms count
#' vertices in the order of the release, and take a factor's groups in
#' alphabetical order, with a warning if that is not the order of its levels.
#'
#' It works while most released ties are real. If it does not converge:
#' 1. Fit the exact terms alone. If one is swamped, no more can be learnt.
#' 2. Fix each decay, and use `gwesp` in place of `triangle`.
#' 3. Go on from where it stopped, with a longer chain:
#'    `control = list(init = coef(fit), MCMC.interval = 8192)`.
#' 4. Ask the curator for a larger \eqn{\epsilon}.
#'
#' @param release An igraph graph that is a flipped release, or the path of its
#'   folder. It may be of any kind. Or a result of
#'   [privatize_statistics()] with mixing, or its folder.
#' @param formula A formula of terms joined by `+`. It needs no left side, and
#'   may have none but the release itself.
#' @param ... Must be empty.
#' @inheritParams estimate_edges
#' @param control A list of arguments for `ergm::control.ergm()`. An exact fit
#'   needs none. If it is empty, a noisy release of up to 100,000 pairs gets a
#'   short pilot fit and then chains of a fixed length, which is usually faster.
#' @inheritSection estimate_edges Valid releases
#' @returns A [fitted model][graphveil_model].
#' @examples
#' graph <- igraph::sample_sbm(150, diag(0.2, 3) + 0.03, rep(50, 3))
#' graph <- igraph::set_vertex_attr(graph, "grade", value = rep(7:9, each = 50))
#' release <- privatize_graph(graph, epsilon = 3, keep = "grade")
#' fit <- estimate_model(release, ~ edges + nodematch("grade"))
#' summary(fit)
#' @export
estimate_model <- function(release, formula, ..., level = 0.95,
                           control = list()) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  if (!is.list(control)) {
    hint <- "Give arguments for {.fn ergm::control.ergm}, by name."
    stop_must_be(control, "control", "a list", hint, call)
  }
  flipped <- open_modelled(release, call)
  if (all_pairs(flipped$n, flipped) == 0) {
    stop_graphveil(
      "{.arg release} has no pairs of vertices to model.", character(), call
    )
  }
  calls <- formula_calls(formula, call)
  written <- match.call()
  check_left_side(formula, release, written$release, call)
  use_english_order(call)
  flipped$vertices <- lapply(flipped$vertices, drop_labelled_missing)
  terms <- lapply(calls, exact_term, environment(formula), flipped, call)
  exact <- lengths(terms) > 0
  if (!is.null(flipped$mixing)) check_table_terms(calls, terms, call)
  if (!all(exact)) check_ergm(calls[!exact][[1]], flipped, call)
  fit <- if (any(exact)) fit_exactly(terms[exact], flipped, level, call)
  if (all(exact)) {
    warn_if_swamped(fit, flipped)
    if (fit$misfit) inform_graphveil(misfit_text, "misfit")
  } else {
    fit <- fit_by_ergm(
      calls, terms, environment(formula), fit, flipped, level, control, call
    )
  }
  structure(class = "graphveil_model", c(fit, list(
    call = public_call(written, formula, level, control),
    formula = public_formula(formula), level = level,
    epsilon = flipped$info$epsilon,
    space = new_bare_graph(NULL, flipped$n, kind = flipped),
    vertices = plain_vertices(flipped$vertices), cap = flipped$info$max_degree
  )))
}

# A result of open_release() with its `stored` attributes, or of open_table().
open_modelled <- function(release, call) {
  numbers <- if (!missing(release)) numbers_or_self(release, "release", call)
  if (is_statistics(numbers)) {
    return(open_table(numbers, call))
  }
  flipped <- open_release(release, call)
  inform_ties_only(flipped)
  if (is_whole_igraph(release)) flipped$stored <- igraph::graph_attr(release)
  flipped
}
