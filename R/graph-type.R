# The bare graph, which is edges and a kind with nothing else, and the way to it
# from igraph.

# One that is analysed with its weights also has a `weight` for each edge.
# `edges` is a numeric matrix, and `place` is NULL or each vertex's new number.
new_bare_graph <- function(edges, n, kind = NULL) {
  c(list(edges = edges, n = as.integer(n), place = NULL), kind_of(kind))
}

# The bare form of an igraph graph. `order` is NULL, or lists the vertices in
# the order in which they are to be numbered. `kind` is as in graph-kind.R.
bare_graph <- function(graph, order = NULL,
                       kind = list(directed = igraph::is_directed(graph))) {
  if (is.null(kind$levels) && has_weights(graph)) inform_weights_ignored()
  bare_edges(graph, order, kind)
}

has_weights <- function(graph) {
  "weight" %in% igraph::edge_attr_names(graph)
}

inform_weights_ignored <- function() {
  inform_graphveil("Edge weights were ignored.", "weights")
}

# The same, for a caller that deals with any weights.
bare_edges <- function(graph, order, kind) {
  edges <- igraph::as_edgelist(graph, names = FALSE)
  with_order(new_bare_graph(edges, igraph::vcount(graph), kind), order)
}

with_order <- function(bare, order) {
  if (!is.null(order)) bare$place <- replace(order, order, seq_along(order))
  bare
}

# Tells the user of the `loops` and `repeats` that simplifying took out, and
# whether the repeats' weights were `summed`.
report_repairs <- function(result, summed = FALSE) {
  loops <- as.integer(result$loops)
  repeats <- as.integer(result$repeats)
  if (loops > 0) inform_graphveil("Dropped {loops} loop{?s}.", "loops")
  if (repeats > 0) {
    ending <- if (summed) ", adding up the weights." else "."
    inform_graphveil(
      paste0("Merged {repeats} repeated edge{?s}", ending), "repeats"
    )
  }
}

# A bare graph with integer edges in canonical order, each once.
simplified <- function(input, call) {
  simple <- in_cpp(cpp_simple_edges(input), call)
  report_repairs(simple)
  new_bare_graph(simple$edges, input$n, kind = input)
}

simple_graph <- function(graph, call, order = NULL) {
  simplified(bare_graph(graph, order), call)
}
