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
#' a row for each direction.
#'
#' @section Weights:
#' For a release made with `levels`, `weighted = TRUE` sums the weights instead
#' of counting the edges. That gives the `total_weight`, each vertex's strength,
#' the `cut_weight` and the weight between groups. They too are exactly
#' unbiased, for the weights that the curator gave, after any rounding.
#'
#' One false edge at the top level can outweigh a vertex's real ones, so the
#' error is skewed and comes in lumps. Where flips are few, the interval inverts
#' Blaker's test on the law of that error, with the numbers of edges at each
#' level estimated. It is then lopsided, and `std.error` is a poor guide to it.
#'
#' An edit to the weights is an error, unless the release is a subgraph or was
#' made before weights were sealed.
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
#' @param weighted `TRUE` sums the weights of a weighted release, and `FALSE`
#'   counts its edges. If it is not given, a message of class
#'   `graphveil_message_weights` says that the weights were left out.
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
#'
#' karate <- igraph::set_edge_attr(karate, "weight", value = rep(c(1, 5), 39))
#' release <- privatize_graph(karate, epsilon = 5, levels = c(1, 5))
#' estimate_edges(release, weighted = TRUE)
#' head(estimate_degrees(release, weighted = TRUE))
#' @export
estimate_edges <- function(release, level = 0.95, ..., weighted = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    check_table_unweighted(weighted, call)
    return(table_edges(table, level, call))
  }
  flipped <- open_summed(release, weighted, !missing(weighted), call)
  counts <- if (flipped$weighted) {
    tally_cells(flipped, 1, function(edges) 1L, call)
  } else {
    flipped$tally(nrow)
  }
  sum_table(
    if (flipped$weighted) "total_weight" else "edges", counts,
    all_pairs(flipped$n, flipped), flipped, level, call
  )
}

#' @rdname estimate_edges
#' @export
estimate_degrees <- function(release, level = 0.95, ..., mode = NULL,
                             weighted = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  if (!is.null(mode)) {
    mode <- check_choice(mode, "mode", c("in", "out", "all"), call)
  }
  flipped <- open_summed(release, weighted, !missing(weighted), call)
  n <- flipped$n
  terms <- vertex_labels(flipped, call)
  side <- flipped$side
  pairs <- if (is.null(side)) {
    rep(n - 1, n)
  } else {
    ifelse(side, sum(!side), sum(side))
  }
  if (!flipped$directed || identical(mode, "all")) {
    rows_of <- identity
    pairs <- pairs * (1 + flipped$directed)
  } else if (is.null(mode)) {
    rows_of <- function(edges) c(edges[, 2], n + edges[, 1])
    terms <- sprintf("%s:%s", rep(c("in", "out"), each = n), terms)
    pairs <- rep(pairs, 2)
  } else {
    rows_of <- function(edges) edges[, 1 + (mode == "in")]
  }
  sum_table(
    terms, tally_cells(flipped, length(terms), rows_of, call), as.double(pairs),
    flipped, level, call, if (flipped$weighted) "strength" else "degree"
  )
}

#' @rdname estimate_edges
#' @export
estimate_cut <- function(release, a, b = NULL, level = 0.95, ...,
                         weighted = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  flipped <- open_summed(release, weighted, !missing(weighted), call)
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
  cells <- mixing_cells(3L - 2L * a - b, 3L, flipped, call)
  cut <- cells[cells$from == 1 & cells$to == 2, ]
  sum_table(
    if (flipped$weighted) "cut_weight" else "cut", cut$count, cut$pairs,
    flipped, level, call
  )
}

#' @rdname estimate_edges
#' @export
estimate_mixing <- function(release, groups, level = 0.95, ...,
                            weighted = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    check_table_unweighted(weighted, call)
    return(table_mixing(table, groups, level, call))
  }
  flipped <- open_summed(release, weighted, !missing(weighted), call)
  groups <- check_groups(groups, flipped, call)
  cells <- mixing_cells(as.integer(groups), nlevels(groups), flipped, call)
  rows <- mixing_terms(cells, levels(groups), flipped$directed)
  sum_table(
    rows$term, cells$count, cells$pairs, flipped, level, call,
    if (flipped$weighted) weighted_mixing else "edges between groups",
    rows$cells
  )
}

# A result of open_release() that says whether its sums are to be `weighted`.
open_summed <- function(release, weighted, stated, call) {
  flipped <- open_release(release, call)
  flipped$weighted <- check_weighted(
    weighted, stated, !is.null(flipped$levels), "release", call
  )
  flipped
}

# The released edges in each of `size` cells, with a column for each level if
# they are to be weighted. cells_of(edges) gives a cell for each edge, or
# several such runs.
tally_cells <- function(flipped, size, cells_of, call) {
  if (!isTRUE(flipped$weighted)) {
    return(flipped$tally(function(edges) tabulate(cells_of(edges), size)))
  }
  levels <- length(flipped$levels)
  if (as.double(size) * levels > .Machine$integer.max) {
    stop_graphveil(
      "{format_count(size)} sums over {levels} levels are too many to hold.",
      "Use fewer groups, or an induced subgraph.", call, "size"
    )
  }
  matrix(flipped$tally_levels(function(edges, level) {
    tabulate(cells_of(edges) + size * (level - 1L), size * levels)
  }), size, levels)
}

# The released `count`, as from tally_cells(), and the `pairs`, `from` each of
# `k` groups `to` each.
mixing_cells <- function(group, k, flipped, call) {
  counts <- as.matrix(tally_cells(flipped, k^2, function(edges) {
    group[edges[, 1]] + k * (group[edges[, 2]] - 1L)
  }, call))
  cells <- group_pairs(group, k, flipped)
  between <- function(from, to) counts[from + k * (to - 1), , drop = FALSE]
  reversed <- !flipped$directed & cells$from != cells$to
  count <- between(cells$from, cells$to) +
    reversed * between(cells$to, cells$from)
  cells$count <- if (isTRUE(flipped$weighted)) count else count[, 1]
  cells
}

sum_table <- function(term, counts, pairs, flipped, ...) {
  estimate <- if (flipped$weighted) weight_table else count_table
  estimate(term, counts, pairs, flipped, ...)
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
