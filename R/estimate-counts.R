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
#' In a directed release, a cut counts the edges from `a` to `b`, and mixing has
#' a row for each direction. In a weighted one, edges are counted, not their
#' weights summed.
#'
#' @section Valid releases:
#' `release` must come from [privatize_graph()], [privatize_edges()] or
#' [as_release()] with a positive \eqn{\epsilon}. It may have been saved with
#' [saveRDS()] or as GraphML, and its vertices may be renamed or reordered. An
#' edit to its edges is an error.
#'
#' An induced subgraph is valid if its vertices were chosen without looking at
#' the released edges: by an attribute, but not by degree or community. That
#' cannot be checked, and nor can most edits to a subgraph, so it gets a
#' message.
#'
#' @section Tables of statistics:
#' A result of [privatize_statistics()], or its folder, gives the row for edges,
#' triangles, transitivity, reciprocity or assortativity if it has that row at
#' the `level` asked for. If it has mixing, then mixing, edges and assortativity
#' of either `scale` follow at any level. Its groups are fixed, so leave out
#' `groups` or give their attribute's name. It says nothing of single vertices.
#'
#' @param release An igraph graph: a flipped release. Or the path of a folder
#'   from [privatize_file()] or [write_release()], which is read a shard at a
#'   time. Or a table from [privatize_statistics()].
#' @param level A number between 0 and 1: the coverage of the interval.
#' @param ... Must be empty.
#' @param mode For a directed release, `"in"`, `"out"` or their sum `"all"`.
#'   `NULL` gives the first two, with terms such as `"in:ann"` and `"out:ann"`.
#' @param a,b Disjoint sets of vertices, as names, positions, or a logical value
#'   for each vertex. `b = NULL` means all those outside `a`. Values that
#'   carry vertex names are matched by those, and others as for `groups`.
#' @param groups The name of a vertex attribute, or a vector with a group for
#'   each vertex. A named vector is matched by vertex name. An unnamed one must
#'   follow the order of the release, which may not be that of the original. So
#'   if the release has names, it gets a warning of the class
#'   `graphveil_warning_unnamed`, unless it equals a kept attribute. Values that
#'   SPSS or Stata label as missing count as `NA`, which is an error.
#' @returns A [table of estimates][graphveil_estimates]. `estimate_degrees()`
#'   has a row for each vertex. `estimate_mixing()` has a row for the edges
#'   within each group and between each two, with terms such as `"a -- b"`.
#'   Groups are quoted where two terms would otherwise be the same.
#' @seealso [estimate_triangles()], [estimate_reciprocity()],
#'   [estimate_model()] and `vignette("graphveil")`.
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' release <- privatize_graph(karate, epsilon = 3)
#' estimate_edges(release)
#' head(estimate_degrees(release))
#' estimate_cut(release, a = 1:10)
#' estimate_mixing(release, rep(c("early", "late"), each = 17))
#' @export
estimate_edges <- function(release, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    return(table_edges(table, level, call))
  }
  flipped <- open_release(release, call)
  count_table(
    "edges", flipped$tally(nrow), all_pairs(flipped$n, flipped), flipped, level,
    call
  )
}

#' @rdname estimate_edges
#' @export
estimate_degrees <- function(release, level = 0.95, ..., mode = NULL) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  if (!is.null(mode)) {
    mode <- check_choice(mode, "mode", c("in", "out", "all"), call)
  }
  flipped <- open_release(release, call)
  n <- flipped$n
  terms <- vertex_labels(flipped, call)
  side <- flipped$side
  pairs <- if (is.null(side)) {
    rep(n - 1, n)
  } else {
    ifelse(side, sum(!side), sum(side))
  }
  counts <- flipped$tally(function(edges) {
    cbind(`in` = tabulate(edges[, 2], n), out = tabulate(edges[, 1], n))
  })
  if (!flipped$directed || identical(mode, "all")) {
    counts <- rowSums(counts)
    pairs <- pairs * (1 + flipped$directed)
  } else if (is.null(mode)) {
    terms <- sprintf("%s:%s", rep(colnames(counts), each = n), terms)
    pairs <- rep(pairs, 2)
  } else {
    counts <- counts[, mode]
  }
  count_table(
    terms, as.vector(counts), as.double(pairs), flipped, level, call, "degree"
  )
}

#' @rdname estimate_edges
#' @export
estimate_cut <- function(release, a, b = NULL, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  flipped <- open_release(release, call)
  a <- check_vertex_set(a, "a", flipped, call)
  b <- if (is.null(b)) !a else check_vertex_set(b, "b", flipped, call)
  if (any(a & b)) {
    stop_graphveil(
      "{.arg a} and {.arg b} share the vertex
       {describe(vertex_labels(flipped, call)[a & b][1])}.",
      "Give disjoint sets. {.fn estimate_mixing} counts edges within a set.",
      call
    )
  }
  cells <- mixing_cells(3L - 2L * a - b, 3L, flipped)
  cut <- cells[cells$from == 1 & cells$to == 2, ]
  count_table("cut", cut$count, cut$pairs, flipped, level, call)
}

#' @rdname estimate_edges
#' @export
estimate_mixing <- function(release, groups, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    return(table_mixing(table, groups, level, call))
  }
  flipped <- open_release(release, call)
  groups <- check_groups(groups, flipped, call)
  cells <- mixing_cells(as.integer(groups), nlevels(groups), flipped)
  rows <- mixing_terms(cells, levels(groups), flipped$directed)
  count_table(
    rows$term, cells$count, cells$pairs, flipped, level, call,
    "edges between groups", rows$cells
  )
}

# The released `count` and the `pairs`, `from` each of `k` groups `to` each.
mixing_cells <- function(group, k, flipped) {
  counts <- matrix(flipped$tally(function(edges) {
    tabulate(group[edges[, 1]] + k * (group[edges[, 2]] - 1L), k^2)
  }), k)
  if (!flipped$directed) counts <- counts + t(counts) * (1 - diag(k))
  cells <- group_pairs(group, k, flipped)
  cells$count <- counts[cbind(cells$from, cells$to)]
  cells
}

# Estimates from the released `counts` among so many `pairs`. `...` is for
# estimate_table().
count_table <- function(term, counts, pairs, flipped, level, call, ...) {
  progress <- new_progress("Finding intervals")
  limits <- in_cpp(cpp_count_intervals(
    counts, pairs, flipped$q, flipped$lose, level, normal_quantile(level),
    progress
  ), call)
  read <- flip_reading(counts, pairs, flipped)
  estimate_table(
    term, read$value, sqrt(read$variance), limits, flipped$info$epsilon, level,
    ...
  )
}

# The row for a `ratio` that lies in `range`.
ratio_table <- function(term, ratio, range, flipped, level,
                        z = normal_quantile(level)) {
  found <- fieller(ratio, z, range)
  estimate_table(
    term, found$estimate, found$error, found$limits, flipped$info$epsilon, level
  )
}
