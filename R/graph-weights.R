# Edge weights, and the levels that they stand for.

# The `rows` of `edges` that are no loops, in the order of the simple graph's
# edges, and whether each is the `first` of its pair.
rows_by_pair <- function(edges, directed) {
  proper <- which(edges[, 1] != edges[, 2])
  from <- edges[proper, 1]
  if (!directed) from <- pmin(from, edges[proper, 2])
  to <- edges[proper, 1] - from + edges[proper, 2]
  rank <- order(from, to)
  list(
    rows = proper[rank],
    first = diff(c(0, from[rank])) != 0 | diff(c(0, to[rank])) != 0
  )
}

# `values`, one for each row of `edges`, for the simple graph's edges instead.
# A pair whose rows disagree gets NA, and the attribute `conflict` is then the
# first row that disagrees with an earlier one.
values_by_pair <- function(values, edges, directed) {
  pairs <- rows_by_pair(edges, directed)
  sorted <- values[pairs$rows]
  pair <- cumsum(pairs$first)
  agreed <- sorted[pairs$first]
  differs <- which(
    sorted != agreed[pair] | is.na(sorted) != is.na(agreed[pair])
  )
  structure(
    replace(agreed, pair[differs], NA),
    conflict = if (length(differs) > 0) min(pairs$rows[differs])
  )
}

# The simple bare graph of a weighted `graph`, with each edge's `level`.
levelled_graph <- function(graph, order, kind, call) {
  weight <- igraph::edge_attr(graph, "weight")
  if (is.object(weight)) weight <- drop_labelled_missing(weight)
  if (igraph::ecount(graph) > 0 && !is_plain_numeric(weight)) {
    stop_graphveil(
      "{.arg levels} needs a numeric edge attribute {.field weight}.",
      "Set it, or leave {.arg levels} NULL.", call
    )
  }
  level <- match(weight, kind$levels)
  if (anyNA(level)) {
    stop_graphveil(
      "Edge {which(is.na(level))[1]} has the weight
       {format(weight[is.na(level)][1], digits = 17)}, which is not in
       {.arg levels}.",
      "Round the weights to levels that were fixed without looking at them.",
      call
    )
  }
  input <- bare_graph(graph, order, kind)
  if (!is.null(order)) input$edges[] <- input$place[input$edges]
  level <- values_by_pair(level, input$edges, kind$directed)
  if (!is.null(attr(level, "conflict"))) {
    stop_graphveil(
      "Edge {attr(level, 'conflict')} repeats a pair with another weight.",
      "Give each pair one weight, with {.fn igraph::simplify} for example.",
      call
    )
  }
  input["place"] <- list(NULL)
  c(simplified(input, call), list(level = as.vector(level)))
}
