#' Algebraic properties of a graph, from its private spectrum
#'
#' Estimates five functions of the Laplacian eigenvalues
#' \eqn{0 = \lambda_1 \le \dots \le \lambda_n}, each with an interval. It costs
#' no privacy. A weighted spectrum gives those of the weighted Laplacian, and
#' that of a directed graph gives those of the graph without directions.
#'
#' * `kirchhoff` is the Kirchhoff index, \eqn{n \sum_{i > 1} 1 / \lambda_i}: the
#'   effective resistance, summed over all pairs.
#' * `log_spanning_trees` is \eqn{\sum_{i > 1} \log \lambda_i - \log n}, the
#'   natural log of their number. With weights, a tree counts as their product.
#' * `energy` is the Laplacian energy of Gutman and Zhou,
#'   \eqn{\sum_i |\lambda_i - d|}, where \eqn{d} is the mean degree or strength.
#' * `heat_trace` is \eqn{\sum_i e^{-t \lambda_i}}. As the `time` \eqn{t} grows,
#'   it falls from \eqn{n} to the number of components.
#' * `eigenratio` is \eqn{\lambda_2 / \lambda_n}, which measures how readily the
#'   network synchronises.
#'
#' @section Graphs that may be disconnected:
#' A disconnected graph has a Kirchhoff index of `Inf`, a log number of trees of
#' `-Inf`, and an eigenratio of 0. Unless the noisy values show that the graph
#' is connected, those two intervals are unbounded and their `std.error` is
#' `Inf`. At the 95% level that takes a \eqn{\lambda_2} well above
#' \eqn{6 A / \epsilon}, which few social networks have. The estimates
#' are then finite, as for a connected graph, but only the finite limit can be
#' relied on: the Kirchhoff index of a long path is many times its estimate.
#'
#' @section How the intervals are made:
#' Each interval holds for its own row, and inverts a test. The estimates come
#' from the fitted spectrum, so they are not unbiased, and need not be central.
#'
#' * The Kirchhoff index, the trees and the heat trace are sums of a function
#'   \eqn{f}. Under Laplace noise of scale \eqn{b}, \eqn{f(y) - b^2 f''(y)} is
#'   unbiased for \eqn{f(\lambda)}. The eigenvalues on either side bound each
#'   one, which lowers the variance. What lies too near 0 to be seen through the
#'   noise is bounded with the limits of [estimate_eigenvalues()].
#' * The energy's estimate and lower limit allow for the spread that noise adds
#'   to a spectrum.
#' * The eigenratio has Fieller's interval.
#'
#' Coverage is near `level`, and higher in three cases:
#'
#' * A limit that is infinite, or at the end of the possible values, cannot
#'   miss. Where a few tiny eigenvalues make up the Kirchhoff index, the other
#'   limit seldom does either, as it must allow for their being larger.
#' * Past a `time` of \eqn{\epsilon / (2A)}, divided by the top level if there
#'   are weights, the heat trace turns on differences smaller than the noise.
#'   Its limits are then those of the eigenvalues.
#' * So are all limits for `method = "bounded_laplace"`, whose noise usually
#'   hides nearly everything.
#'
#' @param spectrum A result of [privatize_spectrum()], or the path of its folder
#'   from [write_release()]. Part of a spectrum gives the eigenratio alone, and
#'   must hold positions 2 and \eqn{n}.
#' @param ... Must be empty.
#' @param time Numbers above 0: the times of the heat trace. Several give terms
#'   such as `heat_trace_0.5`.
#' @inheritParams estimate_edges
#' @returns A [table of estimates][graphveil_estimates]. `std.error` is that of
#'   a normal interval of the same width. For `epsilon = Inf` the values are
#'   exact.
#' @concept Kirchhoff index
#' @concept effective resistance
#' @concept spanning trees
#' @concept Laplacian energy
#' @concept heat kernel
#' @concept synchronizability
#' @examples
#' robust <- igraph::sample_gnp(100, 0.3)
#' estimate_invariants(privatize_spectrum(robust, 2.5))
#'
#' # One edge could disconnect the karate club, so two intervals are unbounded.
#' karate <- privatize_spectrum(igraph::make_graph("Zachary"), 2.5)
#' estimate_invariants(karate, time = c(0.1, 1))
#' @export
estimate_invariants <- function(spectrum, ..., level = 0.95, time = 1) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  time <- check_times(time, call)
  spectrum <- check_spectrum(spectrum, call)
  info <- parse_privacy_info(stored_attributes(spectrum), "spectrum", call)
  answers <- stored_answers(spectrum)
  whole <- check_enough_eigenvalues(answers, call)
  heat <- paste0("heat_trace", if (length(time) > 1) sprintf("_%.15g", time))
  terms <- c("kirchhoff", "log_spanning_trees", "energy", heat, "eigenratio")
  if (answers$vertices == 1) {
    rows <- matrix(c(0, 0, 0, rep(1, length(time)), NaN), length(terms), 3)
  } else {
    seen <- seen_spectrum(answers, info$mechanism, level, call)
    rows <- rbind(
      if (whole) whole_spectrum_rows(seen, answers, time, level),
      estimate_eigenratio(seen, level)
    )
  }
  if (!whole) terms <- "eigenratio"
  limits <- cbind(pmin(rows[, 2], rows[, 1]), pmax(rows[, 3], rows[, 1]))
  error <- ifelse(limits[, 1] == limits[, 2], 0, implied_error(limits, level))
  estimate_table(terms, rows[, 1], error, limits, info$epsilon, level)
}

check_times <- function(time, call) {
  what <- "one or more finite numbers above 0"
  hint <- "Give the times at which to take the heat trace."
  if (length(time) == 0) stop_must_be(time, "time", what, hint, call)
  valid <- function(x) x > 0 & x < Inf
  unique(check_numbers(time, "time", what, valid, hint, call, single = FALSE))
}

# TRUE for a whole spectrum, and FALSE for a part that gives the eigenratio.
check_enough_eigenvalues <- function(answers, call) {
  n <- answers$vertices
  if (n == 0) {
    stop_graphveil(
      "{.arg spectrum} is that of a graph with no vertices.",
      "Such a graph has no eigenvalues, and so none of these properties.", call
    )
  }
  if (length(answers$position) == n - 1) {
    return(TRUE)
  }
  if (!all(c(2, n) %in% answers$position)) {
    stop_graphveil(
      "{.arg spectrum} holds only some eigenvalues. The eigenratio needs the
       second and the last, and the other properties need them all.",
      "Use {.fn estimate_eigenvalues} for those that were released.", call
    )
  }
  inform_graphveil(
    "{.arg spectrum} holds only some eigenvalues, so it gives the eigenratio
     alone.", "partial"
  )
  FALSE
}

# What is known of each eigenvalue past the first: its `noisy` value, its `fit`,
# and a `band` of two limits, within 0 and `top`. The noise is `plain` if it has
# a Laplace law of this `scale`. Then each value also has `brackets`: limits
# that come from the other values, and so are independent of its own noise.
# All are in the `unit` of spectrum_unit(), so that no size of weight overflows.
seen_spectrum <- function(answers, method, level, call) {
  n <- answers$vertices
  unit <- spectrum_unit(answers)
  scale <- answers$scale / unit
  fit <- fit_spectrum(answers, method, TRUE, call) / unit
  limits_at <- function(level) eigenvalue_limits(answers, method, level) / unit
  count <- length(fit)
  # Outside this range, the noise is lost in its grid or hides everything.
  plain <- method == "joint" && scale > 1e-5 && scale < 10 * n
  brackets <- NULL
  if (scale == 0) {
    band <- matrix(fit, count, 2)
  } else if (plain) {
    limits <- limits_at(max(level, 0.95))
    brackets <- cbind(c(0, limits[-count, 1]), c(limits[-1, 2], n))
    if (level < 0.95) limits <- limits_at(level)
    # Widened until it ascends, the band misses a run of equal values no more
    # often than it misses one.
    band <- cbind(rev(cummin(rev(limits[, 1]))), cummax(limits[, 2]))
  } else {
    # These limits hold all at once, so each bounds the values beside it.
    limits <- limits_at(1 - (1 - level) / count)
    band <- cbind(cummax(limits[, 1]), rev(cummin(rev(limits[, 2]))))
  }
  if (scale > 0) {
    # Noise cannot show that a value is 0, where its reciprocal has no bound.
    fit <- pmax(fit, band[, 2] / 16, min(scale, n) / (16 * n))
  }
  list(
    noisy = answers$noisy / unit, fit = fit, top = n, unit = unit,
    band = cbind(pmin(band[, 1], fit), pmax(band[, 2], fit)),
    plain = plain, scale = scale, brackets = brackets
  )
}

# The estimate and limits of each property but the eigenratio.
whole_spectrum_rows <- function(seen, answers, time, level) {
  n <- answers$vertices
  kirchhoff <- n * estimate_sum(seen, reciprocal_curve(seen$scale), level)
  trees <- -estimate_sum(seen, minus_log_curve(seen$scale), level) - log(n)
  if (is_weighted_spectrum(answers)) {
    kirchhoff <- kirchhoff / seen$unit
    trees <- trees + (n - 1) * log(seen$unit)
  } else {
    # Of connected graphs, a path has the most resistance and the fewest trees.
    kirchhoff <- ifelse(kirchhoff < Inf, pmin(kirchhoff, (n^3 - n) / 6), Inf)
    trees <- ifelse(trees > -Inf, pmax(trees, 0), -Inf)
  }
  heat <- vapply(pmin(time * seen$unit, 1e300), function(t) {
    1 + estimate_sum(seen, decay_curve(t, seen$scale), level)
  }, numeric(3))
  energy <- seen$unit * estimate_energy(seen, level)
  unname(rbind(kirchhoff, trees[c(1, 3, 2)], energy, t(heat)))
}
