#' Triangles and transitivity from a release
#'
#' `estimate_triangles()` is exactly unbiased. `estimate_transitivity()` is
#' three times that over an unbiased count of paths of two edges, and so
#' estimates `igraph::transitivity(type = "global")`.
#'
#' The variances depend on the original graph, and are themselves estimated
#' without bias. The interval for a count is normal. That for transitivity is
#' Fieller's interval for a ratio; it is 0 to 1 when the noise swamps the paths.
#' The transitivity and its limits stay within 0 and 1.
#' Where few flips touch a triangle, the error comes in jumps, and both
#' intervals are widened by up to half a jump to err on the wide side.
#'
#' Time grows with the sum of the squared degrees of the release. Hubs are
#' counted in another way, so a few of them cost only as much as their edges.
#'
#' @section Directions and weights:
#' In a directed release, triangles and transitivity are those of the graph
#' without directions, in which two vertices are tied if either arc is there.
#' `estimate_triangles()` then has two more rows, which are also unbiased:
#'
#' | Term | Counts each set of arcs | In ergm |
#' | --- | --- | --- |
#' | `transitive_triples` | i to j, j to k and i to k | `ttriple` |
#' | `cyclic_triples` | i to j, j to k and k to i | `ctriple` |
#'
#' In a weighted release, a tie of any weight counts once, and a message of
#' class `graphveil_message_weights` says so. A bipartite release is refused,
#' since it has no triangles.
#'
#' @param release An igraph graph: a flipped release that is not bipartite. Or
#'   the path of its folder, which is read whole.
#' @inheritParams estimate_edges
#' @inheritSection estimate_edges Valid releases
#' @inheritSection estimate_edges Tables of statistics
#' @returns A [table of estimates][graphveil_estimates] with one row, or
#'   three for the triangles of a directed release. The transitivity is `NaN`,
#'   with a message, if the estimated number of paths is 0.
#' @examples
#' graph <- igraph::sample_smallworld(1, 200, 8, 0.05)
#' release <- privatize_graph(graph, epsilon = 3)
#' estimate_triangles(release)
#' estimate_transitivity(release)
#'
#' arcs <- igraph::sample_gnp(100, 0.2, directed = TRUE)
#' estimate_triangles(privatize_graph(arcs, epsilon = 3))
#' @export
estimate_triangles <- function(release, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    return(published_row(table, "triangles", level, call))
  }
  flipped <- open_triangles(release, call)
  counts <- triangle_moments(flipped, call)$counts
  error <- sqrt(counts$variance)
  reach <- jump_quantile(level, counts) * error
  estimate_table(
    counts$term, counts$value, error,
    limits_around(counts$value, reach, 0, counts$most), flipped$info$epsilon,
    level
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
  flipped <- open_triangles(release, call)
  if (flipped$directed) inform_without_directions(weighted = FALSE)
  moments <- triangle_moments(flipped, call)
  ratio_table(
    "transitivity", transitivity_ratio(moments), c(0, 1), flipped, level,
    jump_quantile(level, moments$counts)[1]
  )
}

# The transitivity as a ratio for fieller().
transitivity_ratio <- function(moments) {
  list(
    top = 3 * moments$triangles, bottom = moments$wedges,
    variance = c(
      9 * moments$triangle_variance, 3 * moments$covariance,
      moments$wedge_variance
    )
  )
}

open_triangles <- function(release, call) {
  flipped <- open_release(release, call)
  if (!is.null(flipped$side)) {
    stop_graphveil(
      "{.arg release} is bipartite, so it has no triangles: two of any three
       vertices are on one side, and cannot be tied.",
      "Its triangles and transitivity are 0, whatever its edges.", call, "kind"
    )
  }
  inform_ties_only(flipped)
  with_edges(flipped, call)
}

# The unbiased `triangles` and `wedges` of the graph without directions or
# weights, with their variances moved to values that a graph can have. `counts`
# describes the triangles and any directed triples.
triangle_moments <- function(flipped, call) {
  progress <- new_progress("Counting triangles")
  lose <- if (is.null(flipped$lose)) flipped$q else flipped$lose
  moments <- in_cpp(cpp_triangle_moments(
    flipped$edges, flipped$n, flipped$directed, flipped$q, lose,
    thread_count(call), progress
  ), call)
  variance <- pmax(moments$variance, moments$least_variance)
  most <- prod(sqrt(variance[1:2]))
  counts <- list(
    term = c("triangles", "wedges", "transitive_triples", "cyclic_triples"),
    value = moments$value, variance = variance, jump = moments$jump,
    most = choose(flipped$n, 3) * c(1, 3, 6, 2)
  )
  list(
    triangles = moments$value[1], wedges = moments$value[2],
    triangle_variance = variance[1], wedge_variance = variance[2],
    covariance = confine(moments$covariance, -most, most),
    counts = lapply(counts, `[`, c(1, if (flipped$directed) 3:4))
  )
}

# The error comes in jumps where few flips touch a triangle.
jump_quantile <- function(level, counts) {
  vapply(
    counts$jump / sqrt(counts$variance), stepped_quantile, 0,
    z = normal_quantile(level), level = level
  )
}
