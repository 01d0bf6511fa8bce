# Lines up the rows of an outcome model's `data` with the release's vertices.

# The columns of `data` as a list, in the order of the release and without the
# one that names the vertices. `used` are the names in the formula.
align_data <- function(data, used, flipped, call) {
  if (!is.data.frame(data)) {
    hint <- "Give one with the vertex names in a column {.field name}."
    stop_must_be(data, "data", "a data frame or NULL", hint, call)
  }
  repeated <- names(data)[duplicated(names(data))]
  if (length(repeated) > 0) {
    stop_graphveil(
      "{.arg data} has two columns called {.val {repeated[1]}}.",
      "Rename one.", call
    )
  }
  own <- flipped$vertices[["name"]] %||% seq_len(flipped$n)
  key <- data_key(data, used, own, flipped, call)
  rows <- if (is.null(key)) {
    rows_in_order(data, flipped, call)
  } else {
    rows_by_name(key$names, own, flipped, call)
  }
  columns <- as.list(data)[setdiff(names(data), c("name", key$column))]
  lapply(columns, function(x) {
    if (is.null(dim(x))) unname(plain_values(x))[rows] else x[rows, ]
  })
}

# The place of each of `names` among the vertices' `own`, or NA.
row_places <- function(names, own) {
  names <- plain_values(names)
  if (!is.numeric(names)) names <- as_utf8(as.character(names))
  match_names(names, own)
}

# A list of the vertex `names` of the rows and of their `column`, or NULL.
data_key <- function(data, used, own, flipped, call) {
  named <- !is.null(flipped$vertices[["name"]])
  rows <- attr(data, "row.names")
  matches <- function(names) !is.na(row_places(names, own))
  if (any(matches(data[["name"]]))) {
    return(list(names = data[["name"]], column = "name"))
  }
  if (named && is.character(rows) && any(matches(rows))) {
    return(list(names = rows))
  }
  unused <- which(!names(data) %in% used)
  likely <- c(which(names(data) %in% c("id", "ID", "Id")), 1)
  column <- Find(
    function(k) holds_ids(data[[k]], own), intersect(likely, unused)
  )
  if (!is.null(column)) {
    inform_graphveil(
      "The column {.field {names(data)[column]}} of {.arg data} is taken to name
       the vertices.", "matched"
    )
    return(list(names = data[[column]], column = names(data)[column]))
  }
  if (named) check_unmatched(data, row_places(rows, own), own, call)
  NULL
}

# Whether `column` names the vertices. One that has nearly all their names does,
# even if some rows are repeated or belong to no vertex.
holds_ids <- function(column, own) {
  if (!is.atomic(column) || !is.null(dim(column))) {
    return(FALSE)
  }
  found <- sum(!is.na(unique(row_places(column, own))))
  found >= 0.9 * length(own) ||
    !anyDuplicated(column[!is.na(column)]) && found > length(column) / 2
}

# Refuses rows that seem to have names, which cannot be used. Row numbers, at
# these `places`, may be names, or be left over from sorting.
check_unmatched <- function(data, places, own, call) {
  if (!is.null(data[["name"]]) && nrow(data) > 0) {
    rows_by_name(data[["name"]], own, list(subgraph = FALSE), call)
  }
  if (.row_names_info(data) > 0 && !anyNA(places) && is.unsorted(places)) {
    stop_graphveil(
      "The row names of {.arg data} are numbers, which may or may not be the
       names of its vertices.",
      "Put the vertex names in a column {.field name}.", call
    )
  }
}

rows_in_order <- function(data, flipped, call) {
  if (nrow(data) != flipped$n) {
    stop_graphveil(
      "{.arg data} has {nrow(data)} row{?s} and no vertex names, but
       {.arg release} has {flipped$n} vert{?ex/ices}.",
      "Put the vertex names in a column {.field name}.", call
    )
  }
  warn_unnamed("data", flipped)
  rows <- attr(data, "row.names")
  if (is.null(flipped$vertices[["name"]]) && is.numeric(rows) &&
        any(diff(rows) < 0)) {
    warn_graphveil(c(
      "The rows of {.arg data} have been reordered, and are taken as they now
       stand: the first row is vertex 1.",
      i = "To be sure, put the vertex numbers in a column {.field name}."
    ), "unnamed")
  }
  seq_len(flipped$n)
}

# The row of each vertex, or NA. Only a subgraph may lack the vertex of a row.
rows_by_name <- function(names, own, flipped, call) {
  place <- row_places(names, own)
  bad <- duplicated(place, incomparables = NA) |
    is.na(place) & !flipped$subgraph
  if (any(bad)) {
    name <- as.vector(plain_values(names)[bad][1])
    stop_graphveil(
      if (is.na(place[bad][1])) {
        "{describe(name)} in {.arg data} is not the name of a vertex."
      } else {
        "{describe(name)} is repeated in {.arg data}."
      },
      c(lookalike_hint(name, own), "Give one row for each vertex, or none."),
      call
    )
  }
  match(seq_along(own), place)
}
