# Seals a release, and checks that it is unedited.

# The scalars that show whether a graph still has the edges it was released
# with. They are computed from the output, which is public.
seal_attributes <- function(bare, by_column = FALSE) {
  list(
    graphveil_vertices = as.double(bare$n),
    graphveil_fingerprint = cpp_fingerprint(bare, by_column)
  )
}

# `output` is a bare graph whose canonical edges are in columns, `vertices` its
# public attributes, and `info` its privacy_info().
build_release <- function(output, vertices, info, weight = NULL) {
  stored <- c(info_attributes(info), seal_attributes(output, by_column = TRUE))
  assemble_graph(output$edges, output, vertices, stored, weight)
}

release_kind <- function(info, vertices) {
  list(
    directed = isTRUE(info$directed), levels = info$levels,
    side = if (isTRUE(info$bipartite)) sides_of(vertices[["type"]])
  )
}

# `stored` holds the graph attributes.
new_release <- function(edges, n, info, vertices, stored) {
  c(new_bare_graph(edges, n, kind = release_kind(info, vertices)), list(
    info = info, vertices = vertices, count = NROW(edges),
    subgraph = isTRUE(n < stored[["graphveil_vertices"]])
  ))
}

stop_edited <- function(call) {
  stop_graphveil(
    "{.arg release} was edited after it was released, so its noise is no longer
     known.",
    "Use the release as it came, or an induced subgraph of it.", call, "release"
  )
}

# Any graph that the package made, with canonical edges, if it is unedited.
check_sealed <- function(release, call) {
  n <- check_graph(release, "release", call, directed = TRUE)
  stored <- igraph::graph_attr(release)
  info <- parse_privacy_info(stored, "release", call)
  sealed <- new_release(
    igraph::as_edgelist(release, names = FALSE), n, info,
    igraph::vertex_attr(release), stored
  )
  if (sealed$directed != igraph::is_directed(release) ||
        (isTRUE(info$bipartite) && n > 0 && !crosses_sides(sealed))) {
    stop_edited(call)
  }
  simple <- in_cpp(cpp_simple_edges(sealed), call)
  sealed$edges <- simple$edges
  seal <- if (!sealed$subgraph) seal_attributes(sealed)
  intact <- sealed$subgraph || isTRUE(all.equal(seal, stored[names(seal)]))
  if (simple$loops + simple$repeats > 0 || !intact) stop_edited(call)
  sealed
}
