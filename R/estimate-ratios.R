#' Reciprocity and assortativity from a release
#'
#' Flipping adds ties at random, so a release looks less mutual and less
#' segregated than its original. These estimate the original's
#' [igraph::reciprocity()], which is the share of ties that are returned, and
#' its [igraph::assortativity_nominal()] or [igraph::assortativity()].
#'
#' Each is a ratio of two counts with the noise taken off, and has Fieller's
#' interval. The estimate and its limits stay within the possible range: 0 to 1
#' for reciprocity, and -1 to 1 for assortativity. When the noise swamps the
#' number of edges, the interval is that whole range.
#'
#' The numeric coefficient is the correlation of the values at the two ends of
#' an edge: from tail to head if it is directed, and both ways if not. So in an
#' undirected bipartite graph, both sides' values must be on one scale. Where
#' few flips touch the extreme values, its interval errs on the wide side.
#'
#' In a weighted release, a tie of any weight counts once, and a message of
#' class `graphveil_message_weights` says so.
#'
#' @inheritParams estimate_edges
#' @param scale A string. `"nominal"` takes `groups` as labels, and `"numeric"`
#'   as quantities, such as ages. `NULL` is `"nominal"`, with a message if they
#'   are numbers.
#' @param release An igraph graph that is a flipped release, or the path of its
#'   folder. For reciprocity it must be directed, and a folder is read whole.
#'   Or a table from [privatize_statistics()].
#' @inheritSection estimate_edges Valid releases
#' @inheritSection estimate_edges Tables of statistics
#' @returns A [table of estimates][graphveil_estimates] with one row. The
#'   estimate is `NaN`, with a message, where the ratio is undefined.
#' @seealso [estimate_model()] weighs several such effects against each other.
#' @examples
#' graph <- igraph::sample_sbm(
#'   200, diag(0.2, 2) + 0.02, c(100, 100), directed = TRUE
#' )
#' release <- privatize_graph(graph, epsilon = 2.5)
#' rbind(
#'   estimate_reciprocity(release),
#'   estimate_assortativity(release, rep(c("a", "b"), each = 100))
#' )
#' age <- rnorm(200, mean = rep(c(30, 50), each = 100), sd = 5)
#' estimate_assortativity(release, age, scale = "numeric")
#' @export
estimate_reciprocity <- function(release, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    return(published_row(table, "reciprocity", level, call))
  }
  flipped <- open_release(release, call)
  if (!flipped$directed) {
    stop_graphveil(
      "{.arg release} is undirected, so its ties have no reciprocity: each runs
       both ways.",
      "Give the release of a directed network.", call, "kind"
    )
  }
  inform_ties_only(flipped)
  ratio <- reciprocity_ratio(with_edges(flipped, call))
  ratio_table("reciprocity", ratio, c(0, 1), flipped, level)
}

#' @rdname estimate_reciprocity
#' @export
estimate_assortativity <- function(release, groups, level = 0.95, ...,
                                   scale = NULL) {
  call <- begin_call()
  check_no_dots(call)
  level <- check_level(level, call)
  if (!is.null(scale)) {
    scale <- check_choice(scale, "scale", c("nominal", "numeric"), call)
  }
  table <- statistics_or_null(release, call)
  if (!is.null(table)) {
    return(table_assortativity(table, groups, scale, level, call))
  }
  flipped <- open_release(release, call)
  values <- group_values(groups, flipped, call)
  inform_ties_only(flipped)
  z <- normal_quantile(level)
  if (identical(scale, "numeric")) {
    ratio <- flipped_correlation(check_numeric_groups(values, call), flipped)
    # The error comes in jumps where few flips touch an extreme value.
    z <- stepped_quantile(z, ratio$step, level)
  } else {
    if (is.null(scale)) inform_nominal(values)
    groups <- as_groups(values, call)
    check_several_groups(groups, call)
    cells <- mixing_cells(as.integer(groups), nlevels(groups), flipped, call)
    reading <- flip_reading(cells$count, cells$pairs, flipped)
    ratio <- assortativity_ratio(cells, reading, flipped$directed)
  }
  ratio_table("assortativity", ratio, c(-1, 1), flipped, level, z)
}

flipped_correlation <- function(values, flipped) {
  powers <- value_powers(values)
  released <- flipped$tally(function(edges) {
    power_sums(powers, edges[, 1], edges[, 2])
  })
  pairs <- pair_power_sums(powers, flipped)
  q <- flipped$q
  lose <- flipped$lose
  slope <- 1 - q - lose
  # Each pair's variance is estimated without bias from its released state.
  noise <- lose * (1 - q) * released + q * (1 - lose) * (pairs - released)
  correlation_ratio(
    (released - q * pairs) / slope, noise / slope^2, flipped$directed
  )
}
