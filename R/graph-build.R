# Builds graphs from nothing, so that no part of an input is carried over.

# The memory that igraph needs for each edge while it builds a graph.
igraph_edge_bytes <- 80

# `ends` is an integer matrix with an edge in each column, `space` a list of `n`
# and `directed`, and `vertices` and `stored` are named lists of vertex and
# graph attributes. `weight` is NULL or a number for each edge.
assemble_graph <- function(ends, space, vertices, stored, weight = NULL) {
  # igraph copies a whole graph to set its vertex attributes, again to set its
  # graph attributes, and again to add edges. Each route copies the edges once.
  directed <- isTRUE(space$directed)
  annotate <- function(graph) {
    if (length(stored) > 0) igraph::graph_attr(graph) <- stored
    graph
  }
  if (length(vertices) == 0 && is.null(weight)) {
    return(annotate(igraph::make_graph(ends, n = space$n, directed = directed)))
  }
  graph <- annotate(igraph::make_empty_graph(space$n, directed = directed))
  if (length(vertices) > 0) igraph::vertex_attr(graph) <- vertices
  igraph::add_edges(
    graph, ends,
    attr = if (is.null(weight)) list() else list(weight = as.vector(weight))
  )
}
