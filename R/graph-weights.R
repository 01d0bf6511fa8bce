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

# The bare graph that a meter takes, of any kind.
input_graph <- function(graph, order, kind, call) {
  if (is.null(kind$levels)) {
    return(bare_graph(graph, order, kind))
  }
  levelled_graph(graph, order, kind, call)
}

# The simple bare graph of a weighted `graph`, with each edge's `level`.
levelled_graph <- function(graph, order, kind, call) {
  weight <- edge_weights(graph)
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
      if (is.na(weight[is.na(level)][1])) {
        "Set the missing weights, or delete those edges."
      } else {
        "Use {.fn round_weights}, with levels that were fixed without looking at
         the weights."
      },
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

# The flag `weighted`, for the graph or release `arg`, which `has_weights` or
# not. Leaving weights out gets a message, unless the user `stated` the flag.
check_weighted <- function(weighted, stated, has_weights, arg, call) {
  weighted <- check_flag(weighted, "weighted", call)
  if (weighted && !has_weights) {
    stop_graphveil(
      "{.code weighted = TRUE} needs weights, and {.arg {arg}} has none.",
      "A graph has them as its edge attribute {.field weight}, and a release if
       it was made with {.arg levels}.", call, "kind"
    )
  }
  if (has_weights && !stated) {
    inform_graphveil(
      c(
        "Edge weights were ignored.",
        i = "Use them with {.code weighted = TRUE}, or give FALSE to leave them
             out in silence."
      ),
      "weights"
    )
  }
  weighted
}

# Whether every edge has a finite weight, as is so of a graph without edges.
has_finite_weights <- function(graph) {
  weight <- edge_weights(graph)
  igraph::ecount(graph) == 0 ||
    (is_plain_numeric(weight) && all(is.finite(weight)))
}

edge_weights <- function(graph) {
  weight <- igraph::edge_attr(graph, "weight")
  if (is.object(weight)) plain_values(weight) else weight
}

# Weights, or their sums, as they are compared. GraphML keeps only 15 digits.
comparable <- function(weight) signif(weight, 12)

# The simple bare graph of `graph`, with its `weight` if `weighted`. Repeated
# edges add up. `order` is as for bare_graph().
weighted_graph <- function(graph, weighted, arg, call, order = NULL) {
  kind <- list(directed = igraph::is_directed(graph))
  input <- bare_edges(graph, order, kind)
  if (!weighted) {
    return(simplified(input, call))
  }
  if (!has_finite_weights(graph)) {
    stop_graphveil(
      "The edge attribute {.field weight} of {.arg {arg}} must be a finite
       number for every edge.",
      "Set the missing weights, or delete those edges.", call
    )
  }
  if (!is.null(order)) input$edges[] <- input$place[input$edges]
  merged <- in_cpp(
    merge_pairs(input$edges, as.double(edge_weights(graph)), input$n, kind),
    call
  )
  loops <- sum(input$edges[, 1] == input$edges[, 2])
  repeats <- nrow(input$edges) - loops - nrow(merged$edges)
  report_repairs(list(loops = loops, repeats = repeats), summed = TRUE)
  merged
}

# A simple bare graph with its directions dropped. Two vertices are tied if
# either arc is there, and a tie weighs the sum of its arcs.
without_directions <- function(bare) {
  if (!bare$directed) {
    return(bare)
  }
  merge_pairs(bare$edges, bare[["weight"]], bare$n, list(side = bare$side))
}

# The simple bare graph of the rows of `edges`, without a word about repairs.
# `weight` is NULL or a number for each row, and a pair gets the sum of its own.
merge_pairs <- function(edges, weight, n, kind) {
  merged <- new_bare_graph(edges, n, kind)
  merged$edges <- cpp_simple_edges(merged)$edges
  if (!is.null(weight)) {
    pairs <- rows_by_pair(edges, merged$directed)
    sums <- rowsum(weight[pairs$rows], as.integer(cumsum(pairs$first)))
    merged$weight <- as.vector(sums)
  }
  merged
}

# The sum of the weights at each vertex, over arcs in and out.
vertex_strengths <- function(bare) {
  weight <- c(numeric(bare$n), rep(bare[["weight"]], 2))
  as.vector(rowsum(weight, as.integer(c(seq_len(bare$n), bare$edges))))
}
