#' Unbiased counts of edges from a release
#'
#' A flipped graph has many false edges. Their expected number is public, so it
#' can be taken off. These estimates are exactly unbiased, and cost no privacy.
#'
#' An estimate can be negative or fractional; rounding it would bias it. The
#' intervals cover the privacy noise only, not the sampling of the network. They
#' invert the exact test for small counts and a normal test for large ones, and
#' stay within the possible counts unless the estimate itself lies outside.
#' Where few flips are expected, as for one degree at a large \eqn{\epsilon},
#' counts are too discrete to reach `level` exactly, and the intervals err on
#' the wide side.
#'
#' @section Valid releases:
#' `release` must come from [privatize_graph()] or [as_release()] with a positive
#' \eqn{\epsilon}. It may have been saved with [saveRDS()] or as GraphML, and its
#' vertices may be renamed or reordered. An edit to its edges is an error.
#'
#' An induced subgraph is valid if its vertices were chosen without looking at
#' the released edges: by an attribute, but not by degree or community. That
#' cannot be checked, and nor can most edits to a subgraph, so it gets a
#' message.
#'
#' @param release An igraph graph: a flipped release.
#' @param level A number between 0 and 1: the coverage of the interval.
#' @param a,b Disjoint sets of vertices, as names, positions, or a logical value
#'   for each vertex. `b = NULL` means all those outside `a`.
#' @param groups The name of a vertex attribute, or a vector with a group for
#'   each vertex. A named vector is matched by vertex name. An unnamed one must
#'   follow the order of the release, which may not be that of the original.
#' @returns A data frame with the columns `term`, `estimate`, `std.error`,
#'   `conf.low` and `conf.high`. `estimate_degrees()` has a row for each vertex.
#'   `estimate_mixing()` has a row for the edges within each group and between
#'   each two, with terms such as `"a -- b"`.
#' @seealso [estimate_triangles()], and `vignette("graphveil")`.
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' release <- privatize_graph(karate, epsilon = 3)
#' estimate_edges(release)
#' head(estimate_degrees(release))
#' estimate_cut(release, a = 1:10)
#' estimate_mixing(release, rep(c("early", "late"), each = 17))
#' @export
estimate_edges <- function(release, level = 0.95) {
  call <- environment()
  level <- check_level(level, call)
  flipped <- check_release(release, call)
  count_table(
    "edges", nrow(flipped$edges), pair_count(flipped$n), flipped, level, call
  )
}

#' @rdname estimate_edges
#' @export
estimate_degrees <- function(release, level = 0.95) {
  call <- environment()
  level <- check_level(level, call)
  flipped <- check_release(release, call)
  count_table(
    vertex_labels(release, call), tabulate(flipped$edges, flipped$n),
    rep(flipped$n - 1, flipped$n), flipped, level, call
  )
}

#' @rdname estimate_edges
#' @export
estimate_cut <- function(release, a, b = NULL, level = 0.95) {
  call <- environment()
  level <- check_level(level, call)
  flipped <- check_release(release, call)
  a <- check_vertex_set(a, "a", release, call)
  b <- if (is.null(b)) !a else check_vertex_set(b, "b", release, call)
  if (any(a & b)) {
    stop_graphveil(
      "{.arg a} and {.arg b} share the vertex
       {describe(vertex_labels(release, call)[a & b][1])}.",
      "Give disjoint sets. {.fn estimate_mixing} counts edges within a set.",
      call
    )
  }
  from <- flipped$edges[, 1]
  to <- flipped$edges[, 2]
  count_table(
    "cut", sum(a[from] & b[to] | b[from] & a[to]), prod(sum(a), sum(b)),
    flipped, level, call
  )
}

#' @rdname estimate_edges
#' @export
estimate_mixing <- function(release, groups, level = 0.95) {
  call <- environment()
  level <- check_level(level, call)
  flipped <- check_release(release, call)
  groups <- check_groups(groups, release, call)
  k <- nlevels(groups)
  sizes <- as.double(tabulate(groups, k))
  ends <- matrix(as.integer(groups)[flipped$edges], ncol = 2)
  counts <- matrix(tabulate(ends[, 1] + k * (ends[, 2] - 1L), k^2), k)
  cells <- which(lower.tri(counts, diag = TRUE), arr.ind = TRUE)
  g <- cells[, 2]
  h <- cells[, 1]
  count_table(
    sprintf("%s -- %s", levels(groups)[g], levels(groups)[h]),
    counts[cells] + (g != h) * t(counts)[cells],
    ifelse(g == h, pair_count(sizes[g]), sizes[g] * sizes[h]),
    flipped, level, call
  )
}

check_level <- function(level, call) {
  check_numbers(
    level, "level", "a number between 0 and 1", function(x) x > 0 & x < 1,
    "Use {.code level = 0.95} for 95% intervals.", call
  )
}

normal_quantile <- function(level) {
  stats::qnorm((1 - level) / 2, lower.tail = FALSE)
}

estimate_table <- function(term, estimate, error, low, high) {
  data.frame(
    term = term, estimate = estimate, std.error = error,
    conf.low = low, conf.high = high, row.names = NULL
  )
}

# Estimates from the released `counts` among so many `pairs`.
count_table <- function(term, counts, pairs, flipped, level, call) {
  q <- flipped$q
  progress <- new_progress("Finding intervals")
  limits <- in_core(cpp_count_intervals(
    counts, pairs, q, q, level, normal_quantile(level), progress
  ), call)
  estimate_table(
    term, (counts - pairs * q) / (1 - 2 * q),
    sqrt(pairs * q * (1 - q)) / (1 - 2 * q), limits[, 1], limits[, 2]
  )
}
