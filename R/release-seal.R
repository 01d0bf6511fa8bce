# Seals a release, and checks that it is unedited.

# The scalars that show whether a graph still has the edges it was released
# with. They are computed from the output, which is public.
seal_attributes <- function(bare, by_column = FALSE) {
  list(
    graphveil_vertices = as.double(bare$n),
    graphveil_fingerprint = cpp_fingerprint(bare, by_column, integer())
  )
}

# The same for the `level` of each edge, or NULL if `level` is. Its end shows
# the number of edges at each level, which can be checked a shard at a time.
level_seal <- function(bare, level, levels, by_column = FALSE) {
  if (!is.null(level)) {
    list(graphveil_level_fingerprint = paste0(
      cpp_fingerprint(bare, by_column, level),
      counts_digest(tabulate(level, length(levels)))
    ))
  }
}

counts_digest <- function(counts) {
  substr(digest_lines(sprintf("%.0f", as.double(counts))), 1, 16)
}

# What `stored` says of the levels. A release from an older version has nothing,
# and that of a subgraph is for the whole.
stored_level_seal <- function(sealed, stored) {
  if (!sealed$subgraph) stored[["graphveil_level_fingerprint"]]
}

check_level_seal <- function(sealed, level, stored, call) {
  seal <- stored_level_seal(sealed, stored)
  if (!is.null(seal) &&
        !identical(seal, level_seal(sealed, level, sealed$levels)[[1]])) {
    stop_reweighted(call)
  }
}

check_level_counts <- function(sealed, counts, stored, call) {
  seal <- stored_level_seal(sealed, stored)
  if (!is.null(seal) &&
        !identical(substring(seal, 17), counts_digest(counts))) {
    stop_reweighted(call)
  }
}

stop_reweighted <- function(call) {
  stop_graphveil(
    "The weights of {.arg release} were edited after it was released, so their
     noise is no longer known.",
    "Use the release as it came, or an induced subgraph of it.", call, "release"
  )
}

# `output` is a bare graph whose canonical edges are in columns, `vertices` its
# public attributes, and `info` its privacy_info().
build_release <- function(output, vertices, info, weight = NULL) {
  level <- if (!is.null(info$levels)) match(weight, info$levels)
  stored <- c(
    info_attributes(info), seal_attributes(output, by_column = TRUE),
    level_seal(output, level, info$levels, by_column = TRUE)
  )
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
    info = info, vertices = lapply(vertices, plain_values), count = NROW(edges),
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
  n <- check_graph(release, "release", call)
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
  check_seal(sealed, stored, seal_attributes, call)
}

# `sealed` with canonical edges, if seal_of(sealed) is what is `stored`.
check_seal <- function(sealed, stored, seal_of, call) {
  simple <- in_cpp(cpp_simple_edges(sealed), call)
  sealed$edges <- simple$edges
  seal <- if (!sealed$subgraph) seal_of(sealed)
  intact <- sealed$subgraph ||
    isTRUE(all.equal(seal, stored[names(seal)], tolerance = 1e-14))
  if (simple$loops + simple$repeats > 0 || !intact) stop_edited(call)
  sealed
}

# The level of each canonical edge of a weighted release, or NULL.
release_levels <- function(release, sealed, call) {
  if (is.null(sealed$levels)) {
    return(NULL)
  }
  weight <- igraph::edge_attr(release, "weight")
  if (length(weight) != nrow(sealed$edges)) stop_reweighted(call)
  level <- values_by_pair(
    known_levels(weight, sealed$levels, call),
    igraph::as_edgelist(release, names = FALSE), sealed$directed
  )
  check_level_seal(sealed, level, igraph::graph_attr(release), call)
  level
}

# The position of each `weight` among the `levels`.
known_levels <- function(weight, levels, call) {
  level <- match(weight, levels)
  if (anyNA(level) && is.numeric(weight)) {
    # GraphML keeps 15 digits of a weight.
    level[is.na(level)] <- match(
      sprintf("%.15g", weight[is.na(level)]), sprintf("%.15g", levels)
    )
  }
  if (anyNA(level)) stop_reweighted(call)
  level
}

# As seal_attributes(), for a matrix of edges. A fingerprint of them all would
# take half as long as drawing them. So their number stands in for it, with a
# sum over at most 2000 evenly spaced rows.
edge_seal <- function(bare) {
  count <- nrow(bare$edges)
  rows <- seq.int(1, count, length.out = min(count, 2000))
  list(
    graphveil_vertices = as.double(bare$n), graphveil_edges = as.double(count),
    graphveil_edge_sum = sum(as.double(bare$edges[rows, ]))
  )
}

# The stamp for a matrix of released edges. `output` is their bare graph.
edge_stamp <- function(output, info) {
  stamp <- info_stamp(info)
  seal <- edge_seal(output)
  stamp[names(seal)] <- seal
  stamp
}

is_edge_release <- function(x) {
  is_edge_matrix(x) && is.list(stored_attributes(x))
}

# As check_sealed(), for a result of privatize_edges().
check_sealed_edges <- function(release, call) {
  stored <- unclass(stored_attributes(release))
  info <- parse_privacy_info(stored, "release", call)
  n <- stored[["graphveil_vertices"]]
  if (is.null(n)) {
    stop_graphveil(
      "{.arg release} was made by a version of graphveil that did not keep its
       number of vertices.",
      "Build its graph on all the vertices with {.fn igraph::make_graph}, and
       give that to {.fn as_release}.", call, "release"
    )
  }
  if (nrow(release) > 0 && cpp_first_bad_vertex(release, n) > 0) {
    stop_edited(call)
  }
  sealed <- new_release(release, n, info, list(), stored)
  check_seal(sealed, stored, edge_seal, call)
}
