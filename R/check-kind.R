# The kinds of network, and the pairs that each one flips.
#
# A kind is a list of `directed` (a flag), `side` (NULL, or a logical value for
# each vertex of a bipartite graph) and `levels` (NULL, or ascending weights).
# A core graph holds these too, so it serves as its own kind.

check_kind <- function(graph, bipartite, levels, call) {
  side <- if (check_flag(bipartite, "bipartite", call)) check_sides(graph, call)
  if (!is.null(levels)) {
    hint <- "List every weight that an edge could have, or give NULL."
    levels <- sort(unique(check_numbers(
      levels, "levels", "finite numbers", is.finite, hint, call, FALSE
    )))
    if (length(levels) == 0) {
      stop_graphveil("{.arg levels} is empty.", hint, call)
    }
  }
  list(directed = igraph::is_directed(graph), side = side, levels = levels)
}

# The `type` attribute as logical values, or NULL if it is not one.
sides_of <- function(type) {
  if ((is.logical(type) || is.numeric(type)) && all(type %in% 0:1)) {
    as.vector(type == 1)
  }
}

# The rows of `edges`, loops aside, that do not cross.
edges_within_sides <- function(edges, side) {
  which(side[edges[, 1]] == side[edges[, 2]] & edges[, 1] != edges[, 2])
}

check_sides <- function(graph, call) {
  side <- sides_of(igraph::vertex_attr(graph)[["type"]])
  if (is.null(side)) {
    stop_graphveil(
      "{.code bipartite = TRUE} needs a vertex attribute {.field type} that is
       TRUE or FALSE for every vertex.",
      "Set it from a public fact, such as person or event, never from the
       edges.", call
    )
  }
  edges <- igraph::as_edgelist(graph, names = FALSE)
  within <- edges_within_sides(edges, side)
  if (length(within) > 0) {
    stop_graphveil(
      "Edge {within[1]} joins two vertices of the same {.field type}.",
      "Remove such edges, or use {.code bipartite = FALSE}.", call
    )
  }
  side
}

# The first word that sets `kind` apart from a plain graph, or NULL.
kind_name <- function(kind) {
  if (isTRUE(kind$directed)) {
    "directed"
  } else if (!is.null(kind$side)) {
    "bipartite"
  } else if (!is.null(kind$levels)) {
    "weighted"
  }
}

# The vertices on each side, as a matrix with a row for each of `k` groups.
side_sizes <- function(group, k, side) {
  if (is.null(side)) side <- logical(length(group))
  matrix(as.double(tabulate(group + k * side, 2 * k)), k, 2)
}

# The pairs that lead from each set in `a` to that in `b`. Both are matrices as
# from side_sizes(). `same` says which two are one set; the others are disjoint.
pairs_between <- function(a, b, same, kind) {
  ordered <- if (is.null(kind$side)) {
    a[, 1] * (b[, 1] - same)
  } else {
    a[, 1] * b[, 2] + a[, 2] * b[, 1]
  }
  if (isTRUE(kind$directed)) ordered else ordered / (1 + same)
}

all_pairs <- function(n, kind) {
  sizes <- cbind(as.double(n) - sum(kind$side), sum(kind$side))
  pairs_between(sizes, sizes, TRUE, kind)
}

# The states that a pair can change to.
other_states <- function(kind) {
  max(length(kind$levels), 1)
}

# The probability that a pair changes its state, before rounding.
change_probability <- function(epsilon, adjacency, kind) {
  stats::plogis(log(other_states(kind)) - epsilon / adjacency)
}

# `values`, one for each row of `edges`, for the simple graph's edges instead.
# The attribute `conflict` is the first row that disagrees with an earlier one.
values_by_pair <- function(values, edges, directed) {
  proper <- which(edges[, 1] != edges[, 2])
  from <- edges[proper, 1]
  if (!directed) from <- pmin(from, edges[proper, 2])
  to <- edges[proper, 1] - from + edges[proper, 2]
  rank <- order(from, to)
  first <- diff(c(0, from[rank])) != 0 | diff(c(0, to[rank])) != 0
  sorted <- values[proper][rank]
  differs <- proper[rank][sorted != sorted[first][cumsum(first)]]
  structure(sorted[first], conflict = if (length(differs) > 0) min(differs))
}

# The simple core graph of a weighted `graph`, with each edge's `level`.
levelled_graph <- function(graph, order, kind, call) {
  weight <- igraph::edge_attr(graph, "weight")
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
  input <- core_graph(graph, order, kind)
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
