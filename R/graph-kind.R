# The kinds of network, and the pairs that each one flips.
#
# A kind is a list of `directed` (a flag), `side` (NULL, or a logical value for
# each vertex of a bipartite graph) and `levels` (NULL, or ascending weights).
# A bare graph holds these too, so it serves as its own kind.

# The field that holds each kind. A function lists the kinds that it takes, so a
# kind that is added here is refused until it is listed.
kind_fields <- c(directed = "directed", bipartite = "side", weighted = "levels")

# Just those fields of `kind`.
kind_of <- function(kind) {
  fields <- as.list(kind)[kind_fields]
  names(fields) <- kind_fields
  replace(fields, "directed", isTRUE(fields$directed))
}

check_kind <- function(graph, bipartite, levels, call) {
  side <- if (check_flag(bipartite, "bipartite", call)) {
    check_sides(
      igraph::vertex_attr(graph), igraph::as_edgelist(graph, names = FALSE),
      call
    )
  }
  list(
    directed = igraph::is_directed(graph), side = side,
    levels = check_levels(levels, call)
  )
}

check_levels <- function(levels, call) {
  if (is.null(levels)) {
    return(NULL)
  }
  hint <- "List every weight that an edge could have, or give NULL."
  levels <- sort(unique(check_numbers(
    levels, "levels", "finite numbers", is.finite, hint, call, FALSE
  )))
  if (length(levels) == 0) stop_graphveil("{.arg levels} is empty.", hint, call)
  levels
}

# The `type` attribute as logical values, or NULL if it is not one.
sides_of <- function(type) {
  if ((is.logical(type) || is.numeric(type)) && all(type %in% 0:1)) {
    as.vector(type == 1)
  }
}

# The rows of `edges`, loops aside, that do not cross.
edges_within_sides <- function(edges, side) {
  which(side[edges[, 1]] == side[edges[, 2]] & edges[, 1] != edges[, 2])
}

# `vertices` lists the vertex attributes.
check_sides <- function(vertices, edges, call) {
  side <- sides_of(vertices[["type"]])
  if (is.null(side)) {
    stop_graphveil(
      "{.code bipartite = TRUE} needs a vertex attribute {.field type} that is
       TRUE or FALSE for every vertex.",
      "Set it from a public fact, such as person or event, never from the
       edges.", call
    )
  }
  within <- edges_within_sides(edges, side)
  if (length(within) > 0) {
    stop_graphveil(
      "Edge {within[1]} joins two vertices of the same {.field type}.",
      "Remove such edges, or use {.code bipartite = FALSE}.", call
    )
  }
  side
}

# The words that set `kind` apart from a plain graph, or NULL.
kind_names <- function(kind) {
  has <- lengths(kind_of(kind)) > 0
  has[["directed"]] <- isTRUE(kind$directed)
  if (any(has)) names(kind_fields)[has]
}

crosses_sides <- function(bare) {
  !is.null(bare$side) && length(edges_within_sides(bare$edges, bare$side)) == 0
}

# The side of each vertex of `space`. Without sides, all are on the first.
vertex_sides <- function(space) {
  if (is.null(space$side)) logical(space$n) else space$side
}
