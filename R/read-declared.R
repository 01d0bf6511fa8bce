# What the formats that declare their own vertices share.

max_declared_vertices <- 1e8

# A few bytes can declare any number of vertices, so those that a file has no
# room to list have a limit of their own.
check_declared_size <- function(n, bytes, given) {
  if (n > max_declared_vertices) {
    stop_reading(
      given, "declares over 1e8 vertices, which is the limit.",
      "Give its edges to {.fn privatize_edges}.", "size"
    )
  }
  limit <- size_limit("graphveil.max_unlisted_vertices", 5e6, given$call)
  if (n > max(limit, length(bytes))) {
    stop_reading(
      given,
      "declares {format_count(n)} vertices that it does not list; the limit is
       {format_count(limit)}.",
      "Raise {.code options(graphveil.max_unlisted_vertices)}, allowing 200
       bytes for each.", "size"
    )
  }
}

# NA for anything but digits.
whole_numbers <- function(text) {
  as.double(replace(text, !grepl("^[0-9]+$", text, perl = TRUE), NA))
}

# A listing's vertices for the positions 1 to `n`.
numbered_vertices <- function(n) {
  ids <- as.character(seq_len(n))
  list(ids = ids, vertices = list(name = ids), ordered = TRUE, numbered = TRUE)
}

# A listing's vertices. Their names are the first of the `fields` of their
# `attributes` that gives each its own, or else their `keys`.
named_vertices <- function(keys, attributes, fields) {
  usable <- function(names) {
    length(names) > 0 && !anyNA(names) && all(nzchar(names)) &&
      !anyDuplicated(names)
  }
  names <- lapply(attributes[fields], function(x) as.character(spell_names(x)))
  ids <- Find(usable, names, nomatch = keys)
  # Names that cannot serve are kept as labels.
  if (!usable(names[["name"]]) && is.null(attributes[["label"]])) {
    attributes$label <- attributes[["name"]]
  }
  others <- attributes[!names(attributes) %in% c("name", "id")]
  list(ids = ids, vertices = c(list(name = ids), others))
}

# The `from` and `to` of edges that name their ends by the vertices' `keys`.
link_keys <- function(source, target, keys, format, given) {
  if (anyNA(keys) || anyDuplicated(keys)) {
    stop_malformed(given, format, "each node needs an id of its own")
  }
  ends <- list(from = match(source, keys), to = match(target, keys))
  bad <- which(is.na(ends$from) | is.na(ends$to))[1]
  if (!is.na(bad)) {
    node <- if (is.na(ends$from[bad])) source[bad] else target[bad]
    stop_reading(
      given, "has an edge to the undeclared node {describe(node)}.",
      c(
        lookalike_hint(node, keys),
        "Declare the node, or remove edge {bad}. No edge may add a vertex."
      )
    )
  }
  ends
}

# The `values` of the `owners`, which are positions among `n`, with `default`
# for the others. The first of several counts.
spread_values <- function(values, owners, n, default = NA) {
  known <- which(!is.na(owners))
  replace(rep(as.character(default), n), rev(owners[known]), rev(values[known]))
}

# The `text` of an attribute as its declared `type`. As in igraph, absent text
# is empty and an absent flag is FALSE.
typed_values <- function(text, type) {
  if (type %in% c("int", "integer", "long", "float", "double")) {
    numbers <- suppressWarnings(as.double(respell_infinity(text)))
    # Long ids would merge as numbers.
    if (type != "long" || !any(abs(numbers) >= 2^53, na.rm = TRUE)) {
      return(numbers)
    }
  }
  if (type %in% "boolean") {
    return(fold_case(trimws(text)) %in% c("true", "yes", "1"))
  }
  replace(text, is.na(text), "")
}

# Fails unless each of the `edges` has a `from` and a `to` that count from 1 up
# to the two `sizes`. They stand on these `lines`.
check_numbered_ends <- function(edges, sizes, lines, format, given) {
  fits <- function(x, size) !is.na(x) & x >= 1 & x <= size & x == trunc(x)
  bad <- which(!fits(edges$from, sizes[1]) | !fits(edges$to, sizes[2]))
  if (length(bad) > 0) {
    stop_malformed(given, format, sprintf(
      "the edge on line %d has a missing or undeclared endpoint", lines[bad[1]]
    ))
  }
}
