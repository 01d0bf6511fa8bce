#' The number of pairs in which two graphs differ
#'
#' Loops, repeats and weights do not count. The result is exact, and so not
#' private.
#'
#' @param x,y igraph graphs on the same vertices, both directed or both not.
#'   Vertices match by name where both graphs have names, and otherwise by
#'   position. Where only one has names, that gets a warning if a release's
#'   sorting by name could have parted the two orders.
#' @returns The size of the symmetric difference of the edge sets.
#' @examples
#' edge_distance(igraph::make_ring(5), igraph::make_full_graph(5))
#' @export
edge_distance <- function(x, y) {
  call <- begin_call()
  count_differences(x, y, c("x", "y"), call, directed = TRUE)
}

count_differences <- function(x, y, args, call, directed = FALSE) {
  if (!missing(x)) x <- from_statnet(x, call)
  if (!missing(y)) y <- from_statnet(y, call)
  order <- matching_order(x, y, args, call, directed)
  in_cpp(
    cpp_edge_distance(simple_graph(x, call), simple_graph(y, call, order)), call
  )
}

#' Exact probabilities of the graph exponential mechanism
#'
#' The mechanism gives a graph at [edge_distance()] \eqn{d} from the input a
#' probability proportional to \eqn{\exp(-\epsilon d / A)}. It is the
#' distribution of [privatize_graph()]. These results are not private.
#'
#' `exponential_probability()` uses the closed form of the normalising constant,
#' in log space, for any number of vertices. `exponential_distribution()` finds
#' the constant by summing over every graph, for at most 7 vertices.
#'
#' @param output An undirected igraph graph on the vertices of `graph`.
#' @param graph An undirected igraph graph: the mechanism's input.
#' @param epsilon A number of at least 0.
#' @inheritParams privatize_graph
#' @param log `TRUE` gives the natural logarithm. The probability itself
#'   underflows to 0 for all but small graphs.
#' @returns `exponential_probability()`: a number.
#'
#'   `exponential_distribution()`: a data frame with a row for each graph and
#'   the columns `id`, `distance` and `probability`. Bit \eqn{k} of `id`, from
#'   \eqn{k = 0}, is the \eqn{k}-th of the pairs (1,2), (1,3), ..., (n-1,n).
#' @examples
#' path <- igraph::make_graph(c(1, 2, 2, 3), directed = FALSE)
#' exponential_distribution(path, epsilon = 1)
#' exponential_probability(igraph::make_full_graph(3), path, epsilon = 1)
#' @export
exponential_probability <- function(output, graph, epsilon, adjacency = 1,
                                    log = FALSE) {
  call <- begin_call()
  rate <- check_epsilon(epsilon, call) / check_adjacency(adjacency, call)
  log <- check_flag(log, "log", call)
  distance <- count_differences(output, graph, c("output", "graph"), call)
  value <- cpp_exponential_log_probability(
    distance, igraph::vcount(graph), rate
  )
  if (log) value else exp(value)
}

#' @rdname exponential_probability
#' @export
exponential_distribution <- function(graph, epsilon, adjacency = 1) {
  call <- begin_call()
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  rate <- check_epsilon(epsilon, call) / check_adjacency(adjacency, call)
  check_enumerable(
    n, "Use {.fn exponential_probability} for one output of any size.", call
  )
  table <- in_cpp(
    cpp_exponential_distribution(simple_graph(graph, call), rate), call
  )
  data.frame(id = seq_along(table$distance) - 1L, table)
}
