#' Intervals for eigenvalues and the algebraic connectivity
#'
#' Gives each eigenvalue of a private spectrum an interval that holds on every
#' graph. It costs no privacy.
#'
#' A spectrum ascends, so the mean of the noisy values from a position upward
#' bounds that eigenvalue from above, and likewise from below. Each limit is the
#' best such bound among runs of 1, 4, 16, ... values, with exact Laplace
#' quantiles. Coverage is at least `level` for each eigenvalue on its own, and
#' is often higher. No prior is involved. For `method = "bounded_laplace"`, each
#' interval rests on its own value alone.
#'
#' A spectrum that was released with `levels` is that of the weighted Laplacian.
#' Its noise, and so each distance given below, is multiplied by the top level.
#'
#' @section Connectivity and consensus:
#' The second eigenvalue, \eqn{\lambda_2}, is the algebraic connectivity or
#' Fiedler value. It is 0 just when the graph is disconnected, and disagreement
#' in a consensus process dies out as \eqn{e^{-\lambda_2 t}}.
#'
#' One edge can move it by 2, so its lower limit lies about
#' \eqn{6 A / \epsilon} below it at the 95% level. On a well-connected graph
#' it can be learnt. On a fragile one, where a few ties hold the parts together,
#' it can only be bounded from above: whether those ties exist is just what the
#' guarantee hides. A positive estimate there is no evidence that the graph is
#' connected.
#'
#' Release the whole spectrum even if you want only \eqn{\lambda_2}. With
#' `index = 2` it gets the same noise, and has no neighbours to bound it from
#' above. The lower limits are the same. At \eqn{\epsilon = 2.5}, the median
#' upper limit for `facebook_ego("686")` is 1.95 from the whole spectrum and 2.6
#' from `index = 2`, for a true 0.26. The exception is a graph that you know
#' beforehand to have \eqn{\lambda_2} far below \eqn{\lambda_3}, such as two
#' cliques joined by a tie. There `index = 2` gives 2.5 in place of 3.45.
#' `vignette("paper")` has the comparison, and [estimate_invariants()] gives
#' other algebraic properties.
#'
#' @param spectrum A result of [privatize_spectrum()], or the path of its folder
#'   from [write_release()]. Do not subset it; use `index`.
#' @param index Whole numbers: positions in the ascending spectrum, among those
#'   released. `NULL` gives all of those.
#' @inheritParams estimate_edges
#' @returns A [table of estimates][graphveil_estimates], with terms such as
#'   `"lambda2"`. The estimates are those of `sort = TRUE`. `std.error` is that
#'   of a normal interval of the same width.
#' @concept algebraic connectivity
#' @concept consensus
#' @concept Fiedler value
#' @examples
#' # Well connected: the interval excludes 0, and so bounds the time that
#' # consensus needs to cut disagreement a hundredfold.
#' robust <- igraph::sample_gnp(100, 0.3)
#' laplacian_spectrum(robust)[2]
#' learnt <- estimate_eigenvalues(privatize_spectrum(robust, 2.5), index = 2)
#' learnt
#' log(100) / c(learnt$conf.high, learnt$conf.low)
#'
#' # Fragile: one tie joins two such graphs. Only the upper limit says anything.
#' fragile <- igraph::add_edges(robust + robust, c(1, 101))
#' laplacian_spectrum(fragile)[2]
#' spectrum <- privatize_spectrum(fragile, 2.5)
#' estimate_eigenvalues(spectrum, index = 2)
#' plot(estimate_eigenvalues(spectrum))
#' @export
estimate_eigenvalues <- function(spectrum, index = NULL, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  spectrum <- check_spectrum(spectrum, call)
  info <- parse_privacy_info(stored_attributes(spectrum), "spectrum", call)
  answers <- stored_answers(spectrum)
  index <- check_released(index, answers, call)
  rows <- matrix(0, 1 + length(answers$position), 3)
  if (nrow(rows) > 1) {
    estimate <- fit_spectrum(answers, info$mechanism, TRUE, call)
    limits <- eigenvalue_limits(answers, info$mechanism, level)
    rows[-1, ] <- cbind(
      estimate, pmin(limits[, 1], estimate), pmax(limits[, 2], estimate)
    )
  }
  rows <- rows[match(index, c(1, answers$position)), , drop = FALSE]
  limits <- rows[, 2:3, drop = FALSE]
  estimate_table(
    sprintf("lambda%d", index), rows[, 1], implied_error(limits, level), limits,
    info$epsilon, level, "eigenvalue"
  )
}

check_spectrum <- function(spectrum, call) {
  if (!missing(spectrum)) {
    spectrum <- numbers_or_self(spectrum, "spectrum", call)
  }
  if (missing(spectrum) || !is_spectrum(spectrum)) {
    stop_must_be(
      spectrum, "spectrum", "a private spectrum",
      "Give the whole result of {.fn privatize_spectrum}. The eigenvalues of a
       flipped graph have no intervals; see {.fn estimate_spectrum}.", call
    )
  }
  if (is.null(stored_answers(spectrum))) {
    stop_graphveil(
      "{.arg spectrum} was made by a version of graphveil that did not keep the
       noisy values, which intervals need.",
      "Its values can still be used as they are.", call, "release"
    )
  }
  spectrum
}

check_released <- function(index, answers, call) {
  if (is.null(index)) {
    return(answers$index)
  }
  hint <- "Give positions that the curator released, or NULL for all."
  index <- check_whole(
    index, "index", hint, call,
    high = answers$vertices, single = FALSE
  )
  absent <- setdiff(index, c(1, answers$position))
  if (length(absent) > 0) {
    stop_graphveil("Eigenvalue {absent[1]} was not released.", hint, call)
  }
  index
}

eigenvalue_limits <- function(answers, method, level) {
  scaled <- unit_answers(answers)
  scale <- scaled$scale
  limits <- spectrum_unit(answers) * if (method == "joint") {
    ascending_limits(scaled$noisy, scale, level)
  } else {
    # Confining Laplace noise only thins its tails.
    outer(scaled$noisy, c(1, -1) * scale * log1p(-level), "+")
  }
  slack <- if (scale > 0) spectrum_rounding(answers) else 0
  limits <- limits + rep(c(-slack, slack), each = nrow(limits))
  confine(limits, 0, spectrum_top(answers))
}
