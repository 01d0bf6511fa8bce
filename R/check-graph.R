# Checks of graphs and edge matrices, and their conversion for the core.

is_whole_igraph <- function(x) {
  igraph::is_igraph(x) && is.list(x) && length(unclass(x)) >= 9
}

# Returns the number of vertices.
check_graph <- function(graph, arg, call) {
  if (missing(graph) || !is_whole_igraph(graph)) {
    stop_must_be(
      graph, arg, "an igraph graph",
      "Build one with {.fn igraph::graph_from_data_frame} or
       {.fn igraph::graph_from_adjacency_matrix}.", call
    )
  }
  if (igraph::is_directed(graph)) {
    stop_graphveil(
      "{.arg {arg}} must be undirected, but it is directed.",
      "Build it with {.code directed = FALSE}, or drop the directions with
       {.fn igraph::as_undirected} ({.fn as.undirected} before igraph 2.1).",
      call
    )
  }
  as.integer(igraph::vcount(graph))
}

is_edge_matrix <- function(x) {
  is.matrix(x) && ncol(x) == 2 && (is_plain_numeric(x) || nrow(x) == 0)
}

check_edge_matrix <- function(edges, n, call) {
  if (missing(edges) || !is_edge_matrix(edges)) {
    stop_must_be(
      edges, "edges", "a numeric matrix with two columns",
      "Give a row for each edge, as
       {.code igraph::as_edgelist(graph, names = FALSE)} does.", call
    )
  }
  if (nrow(edges) == 0) {
    return(matrix(integer(), 0, 2))
  }
  bad <- cpp_first_bad_vertex(edges, n)
  if (bad > 0) {
    stop_graphveil(
      "{.arg edges} must hold whole numbers from 1 to {n}, but row
       {as.integer((bad - 1) %% nrow(edges) + 1)} has {describe(edges[bad])}.",
      "Number the vertices from 1, and give their count as {.arg n}.", call
    )
  }
  edges
}

# The graph as the core takes it. `order` is NULL, or lists the vertices in the
# order in which they are to be numbered.
core_graph <- function(graph, order = NULL) {
  if ("weight" %in% igraph::edge_attr_names(graph)) {
    inform_graphveil("Edge weights were ignored.", "weights")
  }
  place <- order
  if (!is.null(order)) place[order] <- seq_along(order)
  new_core_graph(
    igraph::as_edgelist(graph, names = FALSE), igraph::vcount(graph), place
  )
}

new_core_graph <- function(edges, n, place = NULL) {
  list(edges = edges, n = as.integer(n), place = place)
}

# Tells the user what the core changed in the input, and returns the edges.
report_repairs <- function(result) {
  loops <- as.integer(result$loops)
  repeats <- as.integer(result$repeats)
  if (loops > 0) inform_graphveil("Dropped {loops} loop{?s}.", "loops")
  if (repeats > 0) {
    inform_graphveil("Merged {repeats} repeated edge{?s}.", "repeats")
  }
  result$edges
}

# The core graph with integer edges in canonical order, each once.
simple_graph <- function(graph, call, order = NULL) {
  input <- core_graph(graph, order)
  new_core_graph(
    report_repairs(in_core(cpp_simple_edges(input), call)), input$n
  )
}
