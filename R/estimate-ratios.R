#' Reciprocity and assortativity from a release
#'
#' Flipping adds ties at random, so a release looks less mutual and less
#' segregated than its original. These estimate the original's
#' [igraph::reciprocity()], which is the share of ties that are returned, and
#' its [igraph::assortativity_nominal()].
#'
#' Each is a ratio of two counts with the noise taken off, and has Fieller's
#' interval. The estimate and its limits stay within the possible range: 0 to 1
#' for reciprocity, and -1 to 1 for assortativity. When the noise swamps the
#' number of edges, the interval is that whole range.
#'
#' @inheritParams estimate_edges
#' @param release An igraph graph that is a flipped release, or the path of its
#'   folder. For reciprocity it must be directed, and a folder is read whole.
#' @inheritSection estimate_edges Valid releases
#' @returns A [table of estimates][graphveil_estimates] with one row. The
#'   estimate is `NaN` where the ratio is 0 / 0.
#' @seealso [estimate_model()] weighs several such effects against each other.
#' @examples
#' graph <- igraph::sample_sbm(
#'   200, diag(0.2, 2) + 0.02, c(100, 100), directed = TRUE
#' )
#' release <- privatize_graph(graph, epsilon = 2.5)
#' rbind(
#'   estimate_reciprocity(release),
#'   estimate_assortativity(release, rep(1:2, each = 100))
#' )
#' @export
estimate_reciprocity <- function(release, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  flipped <- check_release(release, call, all_kinds)
  if (!flipped$directed) {
    stop_graphveil(
      "{.arg release} is undirected, so its ties have no reciprocity.",
      "Give the release of a directed network.", call, "kind"
    )
  }
  ratio_table(
    "reciprocity", reciprocity_ratio(flipped), c(0, 1), flipped, level
  )
}

#' @rdname estimate_reciprocity
#' @export
estimate_assortativity <- function(release, groups, level = 0.95) {
  call <- begin_call()
  level <- check_level(level, call)
  flipped <- open_release(release, call)
  groups <- check_groups(groups, flipped, call)
  check_several_groups(groups, call)
  cells <- mixing_cells(as.integer(groups), nlevels(groups), flipped)
  reading <- flip_reading(cells$count, cells$pairs, flipped)
  ratio <- assortativity_ratio(cells, reading, flipped$directed)
  ratio_table("assortativity", ratio, c(-1, 1), flipped, level)
}
