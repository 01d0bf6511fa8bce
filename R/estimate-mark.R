#' Mark a graph that was flipped elsewhere
#'
#' Lets the estimators work on a release that came as a plain edge list with its
#' \eqn{\epsilon}. It adds no noise, and gives no privacy.
#'
#' The graph must have all the released vertices, isolated ones included,
#' because the estimators count the pairs that could have flipped. A graph with
#' too few or too many edges for its `epsilon` is refused, but a slightly wrong
#' `epsilon` cannot be detected. A folder from [write_release()] then states
#' that guarantee on your word.
#'
#' @param graph An igraph graph in which each pair was flipped
#'   independently, with the probability [flip_probability()]. A result of
#'   [privatize_edges()] is turned into such a graph.
#' @param epsilon,adjacency The numbers that the release was made with.
#' @param ... Must be empty.
#' @param bipartite,levels As given to [privatize_graph()] for the release.
#' @returns `graph`, simplified if need be, with the metadata that
#'   [privacy_info()] reads. Its `seeded` is `FALSE`, as no seed is known.
#' @examples
#' sent <- privatize_edges(cbind(1:49, 2:50), n = 50, epsilon = 4)
#' graph <- igraph::make_graph(t(sent), n = 50, directed = FALSE)
#' estimate_edges(as_release(graph, epsilon = 4))
#' @export
as_release <- function(graph, epsilon, adjacency = 1, ..., bipartite = FALSE,
                       levels = NULL) {
  call <- begin_call()
  check_no_dots(call)
  if (!missing(graph)) {
    if (is_edge_release(graph)) graph <- graph_or_self(graph, call)
    graph <- from_statnet(graph, call)
  }
  check_graph(graph, "graph", call)
  spend <- list(
    mechanism = "erdos_renyi", epsilon = check_epsilon(epsilon, call),
    delta = 0, adjacency = check_adjacency(adjacency, call)
  )
  if (!is.null(igraph::graph_attr(graph)[["graphveil_format"]])) {
    info <- open_release(graph, call)$info
    rates <- c(info$epsilon / info$adjacency, spend$epsilon / spend$adjacency)
    if (!isTRUE(all.equal(rates[1], rates[2]))) {
      stop_graphveil(
        "{.arg graph} is already a release, with
         {.code epsilon = {info$epsilon}}.",
        "Give it to the estimators as it is.", call, "release"
      )
    }
    return(graph)
  }
  vertex_names(graph, "graph", call)
  kind <- check_kind(graph, bipartite, levels, call)
  if (is.null(levels)) {
    bare <- simplified(bare_graph(graph, NULL, kind), call)
    q <- cpp_sampled_flip_probability(spend$epsilon, spend$adjacency)
  } else {
    bare <- levelled_graph(graph, NULL, kind, call)
    q <- change_probability(spend$epsilon, spend$adjacency, kind)
  }
  check_density(bare, nrow(bare$edges), q, "graph", call)
  bare$edges <- t(bare$edges)
  build_release(
    bare, lapply(igraph::vertex_attr(graph), drop_labelled_missing),
    new_privacy_info(spend, q, kind), kind$levels[bare[["level"]]]
  )
}
