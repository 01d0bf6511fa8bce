# Checks of graphs and edge matrices, and their conversion for the core.

is_whole_igraph <- function(x) {
  igraph::is_igraph(x) && is.list(x) && length(unclass(x)) >= 9
}

# Returns the number of vertices. `directed` says whether it may be directed.
check_graph <- function(graph, arg, call, directed = FALSE) {
  if (missing(graph) || !is_whole_igraph(graph)) {
    hint <- conversion_hint(if (!missing(graph)) graph)
    stop_must_be(graph, arg, "an igraph graph", hint, call)
  }
  if (!directed && igraph::is_directed(graph)) {
    stop_graphveil(
      "{.arg {arg}} is directed, which this function does not handle.",
      "To drop the directions of an original, use {.fn igraph::as_undirected}
       ({.fn as.undirected} before igraph 2.1).",
      call, "kind"
    )
  }
  as.integer(igraph::vcount(graph))
}

conversion_hint <- function(x) {
  if (is.data.frame(x)) {
    "Convert it with {.code igraph::graph_from_data_frame(x, directed = FALSE,
     vertices = roster)}."
  } else if (inherits(x, "network")) {
    "Convert it with {.code intergraph::asIgraph(x)}."
  } else if (length(dim(x)) == 2) {
    "Convert an adjacency matrix with {.code
     igraph::graph_from_adjacency_matrix(x, mode = \"undirected\")}, and two
     columns of edges with {.fn igraph::graph_from_edgelist}."
  } else {
    "Read one from a file with {.fn read_network}, or a saved release with
     {.fn read_release}."
  }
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
# order in which they are to be numbered. `kind` is as in check-kind.R.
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

# `edges` is a numeric matrix, and `place` is NULL or each vertex's new number.
new_core_graph <- function(edges, n, kind = NULL) {
  list(
    edges = edges, n = as.integer(n), place = NULL,
    directed = isTRUE(kind$directed), side = kind$side, levels = kind$levels
  )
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
