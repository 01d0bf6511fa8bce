# Gives the ids of a listing their vertices.

# A list of the `vertices`, and of the `edges` as a matrix of their positions.
number_vertices <- function(listing, vertices, given, path, call) {
  ends <- index_ids(c(listing$from, listing$to))
  ids <- ends$ids
  if (is.null(vertices) && is.null(listing$vertices)) {
    report_no_roster(listing, ids, given, path, call)
    order <- if (is.character(listing$from)) name_order(ids) else seq_along(ids)
    vertices <- list(name = ids[order])
    place <- replace(order, order, seq_along(order))
  } else {
    vertices <- if (is.null(vertices)) {
      lapply(listing$vertices, `[`, name_order(listing$vertices$name))
    } else {
      read_roster(vertices, given, call)
    }
    place <- match(ids, vertices$name)
  }
  if (is.character(listing$from)) warn_lookalikes(vertices$name)
  edges <- if (identical(place, seq_along(ids))) {
    ends$index
  } else {
    place[ends$index]
  }
  dim(edges) <- c(length(listing$from), 2)
  if (anyNA(place)) {
    row <- which(is.na(edges[, 1]) | is.na(edges[, 2]))[1]
    stop_graphveil(
      "{.file {path}} has {sum(is.na(place))} id{?s} outside {.arg vertices},
       first {describe(id)} in edge {row}{where}.",
      c(
        "Add them to the roster, or remove their edges. In a table, put the ids
         in the first column.",
        if (row == 1) "If that row is a header, use {.code header = TRUE}."
      ),
      call, "file",
      env = rlang::env(
        id = as.character(
          c(listing$from[row], listing$to[row])[is.na(edges[row, ])][1]
        ),
        where = paste(sprintf(", on line %d", listing$line[row]), collapse = "")
      )
    )
  }
  list(vertices = vertices, edges = edges)
}

# A list of the distinct `ids` as strings, and the `index` of each of `ends`
# among them. Integers come out in ascending order.
index_ids <- function(ends) {
  if (is.character(ends)) {
    ids <- unique(ends)
    return(list(ids = as_utf8(ids), index = data.table::chmatch(ends, ids)))
  }
  top <- max(ends, 0L)
  if (top > 10 * length(ends)) {
    ids <- sort(unique(ends))
    return(list(ids = sprintf("%d", ids), index = match(ends, ids)))
  }
  # Small numbers are their own hash.
  ends <- ends + 1L
  present <- tabulate(ends, top + 1L) > 0
  list(ids = sprintf("%d", which(present) - 1L), index = cumsum(present)[ends])
}

# Accents can be stored in two ways, and a no-break space looks like a space.
warn_lookalikes <- function(names) {
  odd <- grepl("[^\\x01-\\x7f]", names, perl = TRUE, useBytes = TRUE)
  if (!any(odd)) {
    return(invisible())
  }
  odd <- odd & validUTF8(names)
  names[odd] <- utf8::utf8_normalize(names[odd], map_compat = TRUE)
  if (anyDuplicated(names)) {
    warn_graphveil(
      c(
        "Two vertices look like {describe(names[anyDuplicated(names)])}, but are
         spelt with different characters.",
        i = "If they are one, correct the file."
      ),
      "lookalike"
    )
  }
}

report_no_roster <- function(listing, ids, given, path, call) {
  if (isTRUE(given$needs_roster)) {
    stop_graphveil(
      "{.arg vertices} is missing, and an edge list shows only those who have an
       edge.",
      "Give the full roster, or {.code vertices = NULL} to reveal that.", call
    )
  }
  if (isTRUE(listing$doubtful_header)) {
    warn_graphveil(
      c(
        "The first row of {.file {path}}, {describe(listing$from[1])} and
         {describe(listing$to[1])}, was read as an edge but could be a header.",
        i = "Say which with {.arg header}."
      ),
      "header"
    )
  }
  inform_graphveil(
    c(
      "The {length(ids)} vertices were read off the edges, so a release would
       reveal that each has an edge.",
      i = "Give the full roster as {.arg vertices}, isolated people included."
    ),
    "roster"
  )
}
