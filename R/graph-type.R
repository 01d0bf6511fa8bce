# The plain graph type, and the way to it from igraph.

# `edges` is a numeric matrix, and `place` is NULL or each vertex's new number.
new_core_graph <- function(edges, n, kind = NULL) {
  list(
    edges = edges, n = as.integer(n), place = NULL,
    directed = isTRUE(kind$directed), side = kind$side, levels = kind$levels
  )
}

# The graph as the core takes it. `order` is NULL, or lists the vertices in the
# order in which they are to be numbered. `kind` is as in graph-kind.R.
core_graph <- function(graph, order = NULL,
                       kind = list(directed = igraph::is_directed(graph))) {
  if (is.null(kind$levels) && "weight" %in% igraph::edge_attr_names(graph)) {
    inform_graphveil("Edge weights were ignored.", "weights")
  }
  edges <- igraph::as_edgelist(graph, names = FALSE)
  with_order(new_core_graph(edges, igraph::vcount(graph), kind), order)
}

with_order <- function(core, order) {
  if (!is.null(order)) core$place <- replace(order, order, seq_along(order))
  core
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

# A core graph with integer edges in canonical order, each once.
simplified <- function(input, call) {
  edges <- report_repairs(in_core(cpp_simple_edges(input), call))
  new_core_graph(edges, input$n, kind = input)
}

simple_graph <- function(graph, call, order = NULL) {
  simplified(core_graph(graph, order), call)
}
