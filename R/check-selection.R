# Checks of the sets and groups of vertices that an analyst asks about.

vertex_labels <- function(release, call) {
  names <- vertex_names(release, "release", call)
  spell_names(if (is.null(names)) seq_len(igraph::vcount(release)) else names)
}

# The positions in `release` of the character vector `names`.
find_vertices <- function(names, arg, release, call) {
  known <- vertex_names(release, "release", call)
  found <- match_names(as_utf8(names), known)
  if (anyNA(found)) {
    stop_graphveil(
      "{.arg {arg}} names {describe(names[is.na(found)][1])}, which is not a
       vertex of {.arg release}.",
      "See {.code igraph::V(release)$name}, or give positions.", call
    )
  }
  found
}

# A logical value for each vertex.
check_vertex_set <- function(x, arg, release, call) {
  n <- igraph::vcount(release)
  hint <- "Give vertex names, positions, or TRUE or FALSE for each vertex."
  if (missing(x)) stop_must_be(x, arg, "a set of vertices", hint, call)
  # A sequence may come from the original graph, whose order differs.
  if (inherits(x, "igraph.vs")) x <- igraph::as_ids(x)
  if (is.logical(x) && length(x) == n && !anyNA(x)) {
    return(as.vector(x))
  }
  seq_len(n) %in% if (is.character(x) || is.factor(x)) {
    find_vertices(as.character(x), arg, release, call)
  } else {
    check_whole(x, arg, hint, call, high = n, single = FALSE)
  }
}

# A factor with a value for each vertex.
check_groups <- function(groups, release, call) {
  n <- igraph::vcount(release)
  hint <- "Give a group for each vertex, or the name of an attribute that was
           released with {.arg keep}."
  if (!missing(groups) && rlang::is_string(groups) &&
        groups %in% igraph::vertex_attr_names(release)) {
    groups <- unname(igraph::vertex_attr(release)[[groups]])
  }
  if (missing(groups) || !is.atomic(groups) || length(groups) != n) {
    stop_must_be(groups, "groups", "a vector or an attribute", hint, call)
  }
  as_groups(by_vertex_name(groups, release, call), call)
}

by_vertex_name <- function(groups, release, call) {
  if (is.null(names(groups)) || !igraph::is_named(release)) {
    return(groups)
  }
  place <- find_vertices(names(groups), "groups", release, call)
  groups[match(seq_along(groups), place)]
}

as_groups <- function(groups, call) {
  if (anyNA(groups)) {
    stop_graphveil(
      "{.arg groups} has no group for vertex {which(is.na(groups))[1]}.",
      "Give such vertices a group of their own.", call
    )
  }
  groups <- if (is.character(groups)) {
    factor(groups, sort(unique(groups), method = "radix"))
  } else {
    factor(as.vector(groups), unique(as.vector(sort(groups))))
  }
  if (nlevels(groups) > 2000) {
    stop_graphveil(
      "{.arg groups} has {nlevels(groups)} groups; the limit is 2000.",
      "Merge groups, or use {.fn estimate_cut} for single pairs.", call, "size"
    )
  }
  groups
}
