#' Triangles and transitivity from a release
#'
#' `estimate_triangles()` is exactly unbiased. `estimate_transitivity()` is
#' three times that over an unbiased count of paths of two edges, and so
#' estimates `igraph::transitivity(type = "global")`.
#'
#' The variances depend on the original graph, and are themselves estimated
#' without bias. The interval for triangles is normal. That for transitivity is
#' Fieller's interval for a ratio; it is 0 to 1 when the noise swamps the paths.
#' The transitivity and its limits stay within 0 and 1.
#' Where few flips touch a triangle, the error comes in jumps, and both
#' intervals are widened by up to half a jump to err on the wide side.
#'
#' Time grows with the sum of the squared degrees of the release.
#'
#' @param release An igraph graph: an undirected, unweighted flipped release
#'   that is not bipartite. Or the path of its folder, which is read whole.
#' @inheritParams estimate_edges
#' @inheritSection estimate_edges Valid releases
#' @inheritSection estimate_edges Tables of statistics
#' @returns A [table of estimates][graphveil_estimates] with one row. The
#'   transitivity is `NaN`, with a message, if the estimated number of paths
#'   is 0.
#' @examples
#' graph <- igraph::sample_smallworld(1, 200, 8, 0.05)
#' release <- privatize_graph(graph, epsilon = 3)
#' estimate_triangles(release)
#' estimate_transitivity(release)
#' @export
estimate_triangles <- function(release, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    return(published_row(table, "triangles", level, call))
  }
  flipped <- check_release(release, call)
  moments <- triangle_moments(flipped, call)
  estimate <- moments$triangles
  error <- sqrt(moments$triangle_variance)
  reach <- jump_quantile(level, moments) * error
  limits <- limits_around(estimate, reach, 0, choose(flipped$n, 3))
  estimate_table(
    "triangles", estimate, error, limits, flipped$info$epsilon, level
  )
}

#' @rdname estimate_triangles
#' @export
estimate_transitivity <- function(release, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    return(published_row(table, "transitivity", level, call))
  }
  flipped <- check_release(release, call)
  moments <- triangle_moments(flipped, call)
  ratio <- list(
    top = 3 * moments$triangles, bottom = moments$wedges,
    variance = c(
      9 * moments$triangle_variance, 3 * moments$covariance,
      moments$wedge_variance
    )
  )
  ratio_table(
    "transitivity", ratio, c(0, 1), flipped, level,
    jump_quantile(level, moments)
  )
}

# The unbiased moments, with the variances moved to values that a graph can
# have.
triangle_moments <- function(flipped, call) {
  progress <- new_progress("Counting triangles")
  moments <- in_cpp(cpp_triangle_moments(
    flipped$edges, flipped$n, flipped$q, thread_count(call), progress
  ), call)
  variances <- pmax(
    c(moments$triangle_variance, moments$wedge_variance),
    c(moments$least_triangle_variance, moments$least_wedge_variance)
  )
  most <- prod(sqrt(variances))
  moments$triangle_variance <- variances[1]
  moments$wedge_variance <- variances[2]
  moments$covariance <- min(max(moments$covariance, -most), most)
  moments
}

# The error comes in jumps where few flips touch a triangle.
jump_quantile <- function(level, moments) {
  jumps <- moments$jump / sqrt(moments$triangle_variance)
  stepped_quantile(normal_quantile(level), jumps, level)
}
