#' The number of pairs in which two graphs differ
#'
#' Loops and repeats do not count. The result is exact, and so not private.
#'
#' @param x,y igraph graphs on the same vertices, both directed or both not.
#'   Vertices match by name where both graphs have names, and otherwise by
#'   position. Where only one has names, that gets a warning if a release's
#'   sorting by name could have parted the two orders.
#' @param ... Must be empty.
#' @param weighted `TRUE` also counts each edge whose `weight` differs, as one
#'   pair however large the change. The weights of repeated edges add up.
#' @returns The size of the symmetric difference of the edge sets, plus any
#'   changes of weight. It is the distance that `adjacency` bounds.
#' @examples
#' edge_distance(igraph::make_ring(5), igraph::make_full_graph(5))
#' @export
edge_distance <- function(x, y, ..., weighted = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  if (!missing(x)) x <- from_statnet(x, call)
  if (!missing(y)) y <- from_statnet(y, call)
  order <- matching_order(x, y, c("x", "y"), call)
  if (isTRUE(weighted)) {
    check_weighted(TRUE, TRUE, can_have_weights(x), "x", call)
    check_weighted(TRUE, TRUE, can_have_weights(y), "y", call)
  } else {
    check_weighted(
      weighted, !missing(weighted), has_weights(x) || has_weights(y), "x", call
    )
  }
  count_differences(
    weighted_graph(x, weighted, "x", call),
    weighted_graph(y, weighted, "y", call, order), "weight", call
  )
}

can_have_weights <- function(graph) {
  has_weights(graph) || igraph::ecount(graph) == 0
}

# Between simple bare graphs. An edge of both counts if they differ in the
# `field` that holds its value.
count_differences <- function(x, y, field, call) {
  changed <- if (!is.null(x[[field]])) {
    keys <- function(bare) pair_key(bare$edges[, 1], bare$edges[, 2], bare$n)
    comparable(x[[field]]) != comparable(y[[field]])[match(keys(x), keys(y))]
  }
  in_cpp(cpp_edge_distance(x, y), call) + sum(changed, na.rm = TRUE)
}

#' Exact probabilities of the graph exponential mechanism
#'
#' The mechanism gives a graph at [edge_distance()] \eqn{d} from the input a
#' probability proportional to \eqn{\exp(-\epsilon d / A)}. It is the
#' distribution of [privatize_graph()]. These results are not private.
#'
#' `exponential_probability()` uses the closed form of the normalising constant,
#' in log space, for any number of vertices. `exponential_distribution()` finds
#' the constant by summing over every graph, of which there may be \eqn{2^{21}}:
#' 7 vertices for a plain graph, and 5 for a directed one.
#'
#' @param output An igraph graph on the vertices of `graph`, directed if that
#'   is. If it has an edge within a side, its probability is 0.
#' @param graph An igraph graph: the mechanism's input.
#' @param epsilon A number of at least 0.
#' @inheritParams privatize_graph
#' @param bipartite `TRUE` allows only the pairs across the logical vertex
#'   attribute `type` of `graph`.
#' @param log `TRUE` gives the natural logarithm. The probability itself
#'   underflows to 0 for all but small graphs.
#' @returns `exponential_probability()`: a number.
#'
#'   `exponential_distribution()`: a data frame with a row for each graph and
#'   the columns `id`, `distance` and `probability`. Bit \eqn{k} of `id`, from
#'   \eqn{k = 0}, is the \eqn{k}-th of the pairs (1,2), (1,3), ..., (n-1,n).
#'   Directed pairs are in the same order, by their first vertex and then their
#'   second, and a bipartite graph skips the pairs within a side. With \eqn{L}
#'   `levels`, `id` is in base \eqn{L + 1}, and a digit is 0 for no edge or else
#'   the rank of its weight.
#' @examples
#' path <- igraph::make_graph(c(1, 2, 2, 3), directed = FALSE)
#' exponential_distribution(path, epsilon = 1)
#' exponential_probability(igraph::make_full_graph(3), path, epsilon = 1)
#' @export
exponential_probability <- function(output, graph, epsilon, adjacency = 1,
                                    log = FALSE, ..., bipartite = FALSE,
                                    levels = NULL) {
  call <- begin_call()
  check_no_dots(call)
  rate <- check_epsilon(epsilon, call) / check_adjacency(adjacency, call)
  log <- check_flag(log, "log", call)
  if (!missing(output)) output <- from_statnet(output, call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  order <- matching_order(output, graph, c("output", "graph"), call)
  kind <- check_kind(graph, bipartite, levels, call)
  if (is.null(levels) && (has_weights(output) || has_weights(graph))) {
    inform_weights_ignored()
  }
  output <- graph_of_states(output, NULL, kind[c("directed", "levels")], call)
  input <- graph_of_states(graph, order, kind[c("directed", "levels")], call)
  value <- cpp_exponential_log_probability(
    count_differences(output, input, "level", call), all_pairs(input$n, kind),
    other_states(kind), rate
  )
  output$side <- if (is.null(order)) kind$side else kind$side[order]
  if (bipartite && !crosses_sides(output)) value <- -Inf
  if (log) value else exp(value)
}

#' @rdname exponential_probability
#' @export
exponential_distribution <- function(graph, epsilon, adjacency = 1, ...,
                                     bipartite = FALSE, levels = NULL) {
  call <- begin_call()
  check_no_dots(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  rate <- check_epsilon(epsilon, call) / check_adjacency(adjacency, call)
  kind <- check_kind(graph, bipartite, levels, call)
  check_enumerable(
    n, kind, "Use {.fn exponential_probability} for one output of any size.",
    call
  )
  if (is.null(levels) && has_weights(graph)) inform_weights_ignored()
  input <- graph_of_states(graph, NULL, kind, call)
  table <- in_cpp(
    cpp_exponential_distribution(
      input, as.integer(input[["level"]]), other_states(kind), rate
    ),
    call
  )
  data.frame(id = seq_along(table$distance) - 1L, table)
}

# The simple bare graph, with each edge's `level` if the `kind` has levels.
graph_of_states <- function(graph, order, kind, call) {
  if (is.null(kind$levels)) {
    simplified(bare_edges(graph, order, kind), call)
  } else {
    levelled_graph(graph, order, kind, call)
  }
}
