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
# are all alike or are those of an attribute that the release carries.
warn_unnamed <- function(arg, owner, values = NULL) {
  sure <- !is.null(owner[["arg"]]) || is.null(owner$vertices[["name"]]) ||
    length(unique(as.vector(values))) == 1 ||
    any(vapply(owner$vertices, same_values, TRUE, values))
  if (sure) {
    return(invisible())
  }
  warn_graphveil(
    c(
      "{.arg {arg}} has no vertex names, so it is taken in the order of the
       release. That is usually the order of the names, not of the original.",
      i = "If it follows the original's order, the result is wrong.",
      i = "Give it the names of its vertices, from the {.code V(graph)$name} of
           the graph whose order it follows."
    ),
    "unnamed"
  )
}

same_values <- function(a, b) {
  is.atomic(a) && length(a) == length(b) && length(b) > 0 &&
    identical(as.character(a), as.character(b))
}

# The set `x` as vertex names if it carries them, and otherwise as positions.
names_or_positions <- function(x, owner) {
  if (inherits(x, "igraph.vs")) x <- igraph::as_ids(x)
  x <- plain_values(x)
  if (is.logical(x) && length(x) == owner$n && !anyNA(x)) x <- which(x)
  if (is.numeric(x) && has_vertex_names(x, owner)) names(x) else x
}

# A logical value for each vertex.
check_vertex_set <- function(x, arg, owner, call) {
  n <- owner$n
  hint <- "Give vertex names, positions, or TRUE or FALSE for each vertex."
  if (missing(x)) stop_must_be(x, arg, "a set of vertices", hint, call)
  x <- names_or_positions(x, owner)
  if (is.character(x) || is.factor(x)) {
    return(seq_len(n) %in% find_vertices(as.character(x), arg, owner, call))
  }
  places <- check_whole(x, arg, hint, call, high = n, single = FALSE)
  inside <- seq_len(n) %in% places
  warn_unnamed(arg, owner, inside)
  inside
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
  attribute <- is_attribute_name(groups, owner)
  if (attribute) groups <- owner$vertices[[groups]]
  groups <- plain_values(groups)
  if (!is.atomic(groups) || is.raw(groups) || length(groups) != owner$n) {
    stop_must_be(groups, "groups", what, hint, call)
  }
  if (attribute) {
    return(unname(groups))
  }
  if (!has_vertex_names(groups, owner)) {
    warn_unnamed("groups", owner, groups)
    return(groups)
  }
  place <- find_vertices(names(groups), "groups", owner, call)
  groups[match(seq_along(groups), place)]
}

check_complete <- function(values, hint, call) {
  if (anyNA(values)) {
    stop_graphveil(
      "{.arg groups} has no group for vertex {which(is.na(values))[1]}.",
      c("A value that SPSS or Stata labels as missing counts as none.", hint),
      call
    )
  }
}

as_groups <- function(groups, call) {
  check_complete(groups, "Give such vertices a group of their own.", call)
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

# Says so if the `values` of groups are numbers, whose nominal assortativity is
# easily mistaken for their correlation.
inform_nominal <- function(values) {
  if (is.numeric(values)) {
    inform_graphveil(
      c(
        "The numbers in {.arg groups} are taken as labels, so this is the
         nominal assortativity: near values count as unlike as distant ones.",
        i = "For their correlation across edges, use
             {.fn estimate_assortativity} with {.code scale = \"numeric\"}.",
        i = "If they are labels, give them as a factor."
      ),
      "nominal"
    )
  }
}

# The `values` of group_values() as finite numbers that differ.
check_numeric_groups <- function(values, call) {
  hint <- "Give a number for each vertex, or use {.code scale = \"nominal\"}."
  check_complete(
    values, "Take the subgraph of the vertices that have a value.", call
  )
  if (is.logical(values)) values <- as.double(values)
  values <- check_numbers(
    values, "groups", "finite numbers", is.finite, hint, call, FALSE
  )
  check_several_groups(factor(match(values, values)), call)
  values
}
