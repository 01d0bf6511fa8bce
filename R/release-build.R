# Builds a release from nothing, so that no part of the input can ride along.

# `edges` is an integer matrix with an edge in each column, in canonical order,
# `attributes` a named list of public vertex attributes,
# and `info` the release's privacy_info().
build_release <- function(edges, n, attributes, info) {
  stored <- c(info_attributes(info), seal_attributes(edges, n, TRUE))
  # igraph copies a whole graph to set its vertex attributes, again to set its
  # graph attributes, and again to add edges. Each route copies the edges once.
  annotate <- function(graph) {
    igraph::`graph_attr<-`(graph, value = stored)
  }
  if (length(attributes) == 0) {
    return(annotate(igraph::make_graph(edges, n = n, directed = FALSE)))
  }
  release <- annotate(igraph::make_empty_graph(n, directed = FALSE))
  igraph::vertex_attr(release) <- attributes
  igraph::add_edges(release, edges)
}

# igraph starts R's generator in passing. If it has no state yet, it will have
# none when `frame` ends.
leave_generator_unstarted <- function(frame) {
  if (exists(".Random.seed", globalenv(), inherits = FALSE)) {
    return(invisible())
  }
  forget <- quote(rlang::env_unbind(globalenv(), ".Random.seed"))
  do.call(on.exit, list(forget, add = TRUE), envir = frame)
}

warn_if_not_private <- function(epsilon) {
  if (is.infinite(epsilon)) {
    warn_graphveil(
      "{.code epsilon = Inf} adds no noise: the result is not private.",
      "not_private"
    )
  }
}
