# What a release says about the vertices.

# The vertex attributes of the list `present` that `keep` names.
kept_attributes <- function(present, keep, call) {
  if (!is.null(keep) && (!is.character(keep) || anyNA(keep))) {
    stop_must_be(
      keep, "keep", "names of vertex attributes",
      "Give a character vector, or NULL to keep none.", call
    )
  }
  for (name in keep) {
    if (!name %in% names(present)) {
      stop_graphveil(
        "{.arg keep} names {.val {name}}, which is not a vertex attribute.",
        c(
          lookalike_hint(name, names(present)),
          "See {.code igraph::vertex_attr_names(graph)} for the choices."
        ),
        call
      )
    }
    # A list can hold vertex sequences, which carry their whole graph.
    if (!is.atomic(present[[name]])) {
      stop_graphveil(
        "{.arg keep} names {.val {name}}, which is a list and could hide
         edges.",
        "Store it as a vector of numbers, strings or logical values.", call
      )
    }
  }
  present[setdiff(keep, "name")]
}

# What a release says about vertices: their `order` (NULL for the input's) and
# their `attributes` in that order. `present` lists the input's attributes, and
# `bipartite` adds the checked `type`. The input's `edges` only decide whether a
# report on the order is a warning or a message.
public_vertices <- function(present, n, keep, vertex_order, call,
                            bipartite = FALSE, edges = NULL) {
  vertex_order <- check_choice(
    vertex_order, "vertex_order", c("name", "input"), call
  )
  names <- check_names(present[["name"]], "graph", call)
  attributes <- c(
    if (!is.null(names)) list(name = names),
    kept_attributes(present, keep, call)
  )
  if (bipartite) attributes$type <- sides_of(present[["type"]])
  by_name <- vertex_order == "name" && !is.null(names)
  order <- if (by_name) name_order(names) else seq_len(n)
  moved <- is.unsorted(order)
  if (moved) {
    inform_graphveil(
      c(
        "Vertices were put in order of name, as their order can reveal edges.",
        i = "If it is public, use {.code vertex_order = \"input\"}."
      ),
      "order"
    )
  }
  released <- lapply(attributes, bare_subset, order, sort_levels = TRUE)
  if (vertex_order == "name") {
    report_vertex_order(released, names, edges)
    report_positions(released)
  }
  for (name in names(released)) {
    report_level_order(released[[name]], attributes[[name]], name)
    report_first_level(released[[name]], attributes[[name]], name)
  }
  list(order = if (moved) order, attributes = released)
}
