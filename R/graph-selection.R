# Checks of the sets and groups of vertices that a user asks about. An `owner`
# is a list of `n`, the `vertices`' attributes, and the name `arg` of its
# argument if that is not "release".

owner_arg <- function(owner) {
  c(owner[["arg"]], "release")[1]
}

owner_names <- function(owner, call) {
  check_names(owner$vertices[["name"]], owner_arg(owner), call)
}

vertex_labels <- function(owner, call) {
  names <- owner_names(owner, call)
  as.character(spell_names(if (is.null(names)) seq_len(owner$n) else names))
}

# The positions of the character vector `names`.
find_vertices <- function(names, arg, owner, call) {
  known <- owner_names(owner, call)
  found <- match_names(as_utf8(names), known)
  if (anyNA(found)) {
    name <- names[is.na(found)][1]
    stop_graphveil(
      "{.arg {arg}} names {describe(name)}, which is not a vertex of
       {.arg {owner_arg(owner)}}.",
      c(
        lookalike_hint(name, known), "Use its vertex names, or give positions."
      ),
      call
    )
  }
  found
}

# Values taken from the original graph follow its order, not the release's, but
# they often carry the vertices' names.
has_vertex_names <- function(x, owner) {
  !is.null(names(x)) && !is.null(owner$vertices[["name"]])
}

# Warns that the argument `arg` has no vertex names, and so is taken in the
# order of a release that may have been sorted by name. It is quiet where that
# order is not in doubt: the owner is an original or has no names, or `values`
# are those of an attribute that the release carries.
warn_unnamed <- function(arg, owner, values = NULL) {
  sure <- !is.null(owner[["arg"]]) || is.null(owner$vertices[["name"]]) ||
    any(vapply(owner$vertices, same_values, TRUE, values))
  if (sure) {
    return(invisible())
  }
  warn_graphveil(
    c(
      "{.arg {arg}} has no vertex names, so it is taken in the order of the
       release. That is usually the order of the names, not of the original.",
      i = "If it follows the original's order, the result is wrong.",
      i = "Name it by vertex, with the {.code V(graph)$name} of the graph whose
           order it follows."
    ),
    "unnamed"
  )
}

same_values <- function(a, b) {
  is.atomic(a) && length(a) == length(b) && length(b) > 0 &&
    identical(as.character(a), as.character(b))
}

# A logical value for each vertex.
check_vertex_set <- function(x, arg, owner, call) {
  n <- owner$n
  hint <- "Give vertex names, positions, or TRUE or FALSE for each vertex."
  if (missing(x)) stop_must_be(x, arg, "a set of vertices", hint, call)
  if (inherits(x, "igraph.vs")) x <- igraph::as_ids(x)
  if (is.logical(x) && length(x) == n && !anyNA(x)) x <- which(x)
  if (is.numeric(x) && has_vertex_names(x, owner)) x <- names(x)
  seq_len(n) %in% if (is.character(x) || is.factor(x)) {
    find_vertices(as.character(x), arg, owner, call)
  } else {
    check_whole(x, arg, hint, call, high = n, single = FALSE)
  }
}

# A factor with a value for each vertex.
check_groups <- function(groups, owner, call) {
  as_groups(group_values(groups, owner, call), call)
}

is_attribute_name <- function(x, owner) {
  rlang::is_string(x) && x %in% names(owner$vertices)
}

group_values <- function(groups, owner, call) {
  hint <- paste0(
    "Give a group for each vertex, or the name of an attribute",
    if (is.null(owner[["arg"]])) " that was released with {.arg keep}", "."
  )
  what <- paste("an attribute's name or", owner$n, "values")
  if (missing(groups)) stop_must_be(groups, "groups", what, hint, call)
  if (is_attribute_name(groups, owner)) {
    groups <- unname(owner$vertices[[groups]])
  }
  if (!is.atomic(groups) || is.raw(groups) || length(groups) != owner$n) {
    stop_must_be(groups, "groups", what, hint, call)
  }
  if (has_vertex_names(groups, owner)) {
    place <- find_vertices(names(groups), "groups", owner, call)
    groups <- groups[match(seq_along(groups), place)]
  }
  groups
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
      "Merge groups. For one pair of groups in a release, use
       {.fn estimate_cut}.", call, "size"
    )
  }
  groups
}

check_several_groups <- function(groups, call) {
  if (nlevels(groups) < 2) {
    stop_graphveil(
      "{.arg groups} has {nlevels(groups)} group{?s}, and assortativity needs
       two or more.", "Give an attribute on which the vertices differ.", call
    )
  }
}
