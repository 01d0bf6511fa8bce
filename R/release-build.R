# Builds a release from nothing, so that no part of the input can ride along.

# `edges` is a canonical integer matrix, `attributes` a named list of public
# vertex attributes, and `info` the release's privacy_info().
build_release <- function(edges, n, attributes, info) {
  release <- igraph::make_graph(cpp_edge_sequence(edges), n = n, directed = FALSE)
  if (length(attributes) > 0) igraph::vertex_attr(release) <- attributes
  igraph::graph_attr(release) <- info_attributes(info)
  release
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
