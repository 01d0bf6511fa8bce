# Checks of graphs and edge matrices.

is_whole_igraph <- function(x) {
  igraph::is_igraph(x) && is.list(x) && length(unclass(x)) >= 9
}

# Returns the number of vertices.
check_graph <- function(graph, arg, call) {
  if (missing(graph) || !is_whole_igraph(graph)) {
    hint <- conversion_hint(if (!missing(graph)) graph)
    stop_must_be(graph, arg, "an igraph graph", hint, call)
  }
  as.integer(igraph::vcount(graph))
}

conversion_hint <- function(x) {
  stamped <- !is.null(attr(x, "graphveil", exact = TRUE))
  if (inherits(x, "graphveil_estimates")) {
    "A table of estimates is no graph. Only a result of
     {.fn privatize_statistics} can be saved or modelled, and only until it is
     bound to another, or edited."
  } else if (stamped && is.matrix(x)) {
    "Make a graph of a result of {.fn privatize_edges} with {.fn as_release}."
  } else if (stamped) {
    "A private spectrum is no graph. Give it to {.fn estimate_eigenvalues}."
  } else if (length(dim(x)) == 2) {
    "Convert it with {.fn build_network}, giving the roster as {.arg vertices}.
     Add {.code directed = TRUE} if ties have a direction, as nominations do."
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
      c(
        "Give a row for each edge, as
         {.code igraph::as_edgelist(graph, names = FALSE)} does.",
        if (!missing(edges) && identical(ncol(edges), 3L)) {
          "For weights, use {.fn privatize_graph} with {.arg levels}."
        }
      ), call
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
