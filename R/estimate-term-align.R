# Lines up values from the user's workspace with the vertices of a release,
# which may have been sorted by name.

# The vertex of each row or column: by its name if both have names.
line_vertices <- function(site, names, vertices) {
  own <- site$flipped$vertices[["name"]]
  if (is.null(names) || is.null(own)) {
    return(vertices)
  }
  place <- match_names(as_utf8(as.character(names)), own[vertices])
  bad <- is.na(place) | duplicated(place)
  if (any(bad)) {
    name <- names[bad][1]
    stop_term(
      site, "{describe(name)} is repeated, or is not the name of a vertex that
       belongs there.",
      c(lookalike_hint(name, own), "Use the release's vertex names.")
    )
  }
  vertices[place]
}

# The names of the vertices in a vector, a matrix, a data frame or a graph.
row_vertex_names <- function(x) {
  if (is_whole_igraph(x)) {
    igraph::vertex_attr(x)[["name"]]
  } else if (is.data.frame(x)) {
    if (.row_names_info(x) > 0) rownames(x) else x[["name"]]
  } else if (is.atomic(x)) {
    if (is.null(dim(x))) names(x) else rownames(x)
  }
}

# Any of those with its vertices in `order`. A square matrix may be of pairs.
take_rows <- function(x, order) {
  if (is_whole_igraph(x)) {
    igraph::permute(x, order(order))
  } else if (length(dim(x)) != 2) {
    x[order]
  } else if (!is.null(rownames(x)) && identical(rownames(x), colnames(x))) {
    x[order, order, drop = FALSE]
  } else {
    x[order, , drop = FALSE]
  }
}

# The place of each of `names` among the release's, or NA.
vertex_places <- function(site, names) {
  match_names(as_utf8(as.character(names)), site$flipped$vertices[["name"]])
}

# The `values` of these `vertices` in the release's order. `label` is their
# code. Names of which none is a vertex's, as from predict(), do not count.
align_values <- function(site, values, label,
                         vertices = seq_len(site$flipped$n)) {
  names <- row_vertex_names(values)
  if (all(is.na(vertex_places(site, names)))) {
    warn_unnamed(label, site$flipped, values)
    return(values)
  }
  take_rows(values, order(line_vertices(site, names, vertices)))
}

# The object that `name` has in `env`, or NULL.
find_object <- function(name, env) {
  tryCatch(eval(as.name(name), env), error = function(error) NULL)
}

# The objects that `code` takes from `env`, with NA for what is labelled
# missing.
outside_objects <- function(code, env, vertices) {
  names <- setdiff(all.vars(code), names(vertices))
  lapply(rlang::set_names(names), function(name) {
    x <- find_object(name, env)
    if (is.data.frame(x)) x[] <- lapply(x, drop_labelled_missing)
    drop_labelled_missing(x)
  })
}

# The value of a formula's `code` for each vertex. It may mix the release's
# attributes with objects from `env`, in any way. So it is run again with the
# vertices moved on by one: if its values move too, they belong to the vertices.
formula_values <- function(site, code, env) {
  vertices <- site$flipped$vertices
  outside <- outside_objects(code, env, vertices)
  run <- function(moving) {
    data <- c(moving, Filter(Negate(is.null), outside))
    drop(evaluate_in_term(code, env, data[!duplicated(names(data))], site))
  }
  values <- run(vertices)
  if (!is_order_in_doubt(site, values)) {
    return(values)
  }
  turn <- c(seq_len(site$flipped$n)[-1], 1L)
  run_moved <- function(moving) {
    or_null(run(lapply(moving, take_rows, turn)))
  }
  moved <- run_moved(vertices)
  if (are_close(moved, take_rows(values, turn))) {
    return(values)
  }
  check_has_vertices(site)
  named <- c(vertices, named_objects(site, outside))
  matched <- or_null(run(named))
  if (NROW(matched) == NROW(values) &&
        are_close(run_moved(named), take_rows(matched, turn))) {
    return(matched)
  }
  if (are_close(moved, values)) {
    return(align_values(site, values, code_text(code)))
  }
  warn_unnamed(code_text(code), site$flipped)
  values
}

is_order_in_doubt <- function(site, values) {
  flipped <- site$flipped
  reordered <- !is.null(flipped$vertices[["name"]]) || !is.null(flipped$mixing)
  reordered && is.atomic(values) && NROW(values) == flipped$n
}

or_null <- function(code) {
  tryCatch(suppressWarnings(code), graphveil_error = function(error) NULL)
}

# Numbers may differ by rounding, which is small beside their spread.
are_close <- function(a, b) {
  a <- as.vector(a)
  b <- as.vector(b)
  if (is.numeric(a) && is.numeric(b)) {
    centre <- mean(b[is.finite(b)])
    if (is.finite(centre)) return(isTRUE(all.equal(a - centre, b - centre)))
  }
  identical(a, b)
}

check_has_vertices <- function(site) {
  if (!is.null(site$flipped$mixing)) {
    stop_term(
      site, "the values belong to single vertices, which a mixing table does not
       tell apart.", "Work them out from {.val {names(site$flipped$vertices)}}."
    )
  }
}

# Those of the `objects` that name each vertex once, in the release's order.
named_objects <- function(site, objects) {
  Filter(Negate(is.null), lapply(objects, function(x) {
    place <- vertex_places(site, row_vertex_names(x))
    if (length(place) == site$flipped$n && setequal(place, seq_along(place))) {
      take_rows(x, order(place))
    }
  }))
}
