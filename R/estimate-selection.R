# Checks of the sets and groups of vertices that an analyst asks about.
# `flipped` is a release as from open_release().

release_names <- function(flipped, call) {
  check_names(flipped$vertices[["name"]], "release", call)
}

vertex_labels <- function(flipped, call) {
  names <- release_names(flipped, call)
  as.character(spell_names(if (is.null(names)) seq_len(flipped$n) else names))
}

# The positions of the character vector `names`.
find_vertices <- function(names, arg, flipped, call) {
  found <- match_names(as_utf8(names), release_names(flipped, call))
  if (anyNA(found)) {
    stop_graphveil(
      "{.arg {arg}} names {describe(names[is.na(found)][1])}, which is not a
       vertex of {.arg release}.",
      "Use the release's vertex names, or give positions.", call
    )
  }
  found
}

# Values taken from the original graph follow its order, not the release's, but
# they often carry the vertices' names.
has_vertex_names <- function(x, flipped) {
  !is.null(names(x)) && !is.null(flipped$vertices[["name"]])
}

# A logical value for each vertex.
check_vertex_set <- function(x, arg, flipped, call) {
  n <- flipped$n
  hint <- "Give vertex names, positions, or TRUE or FALSE for each vertex."
  if (missing(x)) stop_must_be(x, arg, "a set of vertices", hint, call)
  if (inherits(x, "igraph.vs")) x <- igraph::as_ids(x)
  if (is.logical(x) && length(x) == n && !anyNA(x)) x <- which(x)
  if (is.numeric(x) && has_vertex_names(x, flipped)) x <- names(x)
  seq_len(n) %in% if (is.character(x) || is.factor(x)) {
    find_vertices(as.character(x), arg, flipped, call)
  } else {
    check_whole(x, arg, hint, call, high = n, single = FALSE)
  }
}

# A factor with a value for each vertex.
check_groups <- function(groups, flipped, call) {
  hint <- "Give a group for each vertex, or the name of an attribute that was
           released with {.arg keep}."
  what <- "a vector or an attribute"
  if (missing(groups)) stop_must_be(groups, "groups", what, hint, call)
  if (rlang::is_string(groups, names(flipped$vertices))) {
    groups <- unname(flipped$vertices[[groups]])
  }
  if (!is.atomic(groups) || is.raw(groups) || length(groups) != flipped$n) {
    stop_must_be(groups, "groups", what, hint, call)
  }
  if (has_vertex_names(groups, flipped)) {
    place <- find_vertices(names(groups), "groups", flipped, call)
    groups <- groups[match(seq_along(groups), place)]
  }
  as_groups(groups, call)
}

as_groups <- function(groups, call) {
  if (anyNA(groups)) {
    stop_graphveil(
      "{.arg groups} has no group for vertex {which(is.na(groups))[1]}.",
      "Give such vertices a group of their own.", call
    )
  }
  labels <- as_utf8(as.character(groups))
  order <- if (is.character(groups)) name_order(labels) else order(groups)
  groups <- factor(labels, unique(labels[order]))
  if (nlevels(groups) > 2000) {
    stop_graphveil(
      "{.arg groups} has {nlevels(groups)} groups; the limit is 2000.",
      "Merge groups, or use {.fn estimate_cut} for single pairs.", call, "size"
    )
  }
  groups
}
