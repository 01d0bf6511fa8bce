# Reads adjacency and incidence matrices.
#
# A "grid" is a list of a matrix's `size`, its `row_labels` and `column_labels`
# or NULL, and the `row`, `column` and `value` of each cell that is not 0.

# The listing of an adjacency matrix if `square`, or else of an incidence
# matrix.
matrix_listing <- function(grid, square, given) {
  ties <- which(!is.na(grid$value) & grid$value != 0)
  unknown <- sum(is.na(grid$value) & (!square | grid$row != grid$column))
  if (unknown > 0) {
    warn_graphveil(
      "{given$source} has {unknown} missing cell{?s}, read as no edge.",
      "missing"
    )
  }
  listing <- if (square) {
    square_vertices(grid, given)
  } else {
    two_mode(grid$row_labels, grid$column_labels, grid$size, given)
  }
  if (!square) doubt_first_column(grid, given)
  value <- grid$value[ties]
  c(listing, list(
    from = grid$row[ties], to = listing$column_place[grid$column[ties]],
    weight = if (any(value != 1)) value, ordered = TRUE, square = square
  ))
}

# Numeric labels under a heading that is not known are read as weights.
doubt_first_column <- function(grid, given) {
  first <- grid$column == 1
  if (all(
    is.null(grid$row_labels), sum(first) > 2, sum(first) >= grid$size[1] - 1,
    !duplicated(grid$value[first]), grid$value[!first] %in% c(0, 1, NA)
  )) {
    warn_graphveil(
      c(
        "The first column of {given$source} was read as ties, but looks like
         ids.",
        i = "If it is, head it {.val id}."
      ),
      "columns"
    )
  }
}

check_labels <- function(labels, given) {
  labels <- as_utf8(as.character(labels))
  bad <- is.na(labels) | !nzchar(labels) | duplicated(labels)
  if (any(bad)) {
    stop_reading(
      given, "has the missing or repeated label {describe(labels[bad][1])}.",
      "Give each row and column its own. For a matrix without labels, use
       {.code header = FALSE}."
    )
  }
  labels
}

# The ids for `labels` that were made up, as the matrix has none. A roster of
# the same size that lacks them lists the rows in order.
default_ids <- function(labels, given) {
  names <- given$roster$name
  if (length(names) != length(labels) || all(labels %in% names)) {
    return(labels)
  }
  inform_graphveil(
    "{given$source} has no labels, so it was taken to follow the roster's
     order.",
    "roster_order"
  )
  names
}

square_vertices <- function(grid, given) {
  n <- grid$size[1]
  if (n != grid$size[2]) {
    stop_reading(
      given,
      "has {n} rows and {grid$size[2]} columns, so it is no adjacency matrix.",
      "For two kinds of vertex, use {.code shape = \"incidence\"}."
    )
  }
  rows <- grid$row_labels
  columns <- grid$column_labels
  # R makes up such labels for a matrix that has none.
  if (identical(columns, paste0("V", seq_len(n)))) columns <- NULL
  if (identical(rows, paste(seq_len(n))) &&
        !any(rows %in% sub("^X", "", legible_text(as.character(columns))))) {
    rows <- NULL
  }
  ids <- if (is.null(c(rows, columns))) {
    default_ids(as.character(seq_len(n)), given)
  } else {
    check_labels(if (is.null(rows)) columns else rows, given)
  }
  list(
    ids = ids, vertices = list(name = ids),
    column_place = column_places(columns, ids, given)
  )
}

# The row that each column stands for. read.csv() rewrites headings.
column_places <- function(columns, ids, given) {
  if (is.null(columns)) {
    return(seq_along(ids))
  }
  columns <- check_labels(columns, given)
  place <- match(columns, ids)
  if (anyNA(place)) {
    place <- match(columns, syntactic_names(ids, unique = TRUE))
  }
  if (anyNA(place)) place <- match(fold_case(columns), fold_case(ids))
  if (anyNA(place) || anyDuplicated(place)) {
    column <- columns[!columns %in% ids][1]
    stop_reading(
      given, "has a column {describe(column)}, but no such row.",
      c(
        lookalike_hint(column, ids),
        "Label both alike. For two kinds of vertex, use
         {.code shape = \"incidence\"}, and for no labels
         {.code header = FALSE}."
      )
    )
  }
  place
}

# The vertices of a two-mode network of this `size`. Ids get the prefixes "row"
# and "col" where labels are absent or are on both sides.
two_mode <- function(rows, columns, size, given) {
  unlabelled <- is.null(c(rows, columns))
  if (any(
    lengths(list(rows, columns)) > 0 & lengths(list(rows, columns)) != size
  )) {
    stop_reading(
      given, "does not have a label for each row and column.",
      "Label the two sides apart."
    )
  }
  labels <- Map(function(labels, count, prefix) {
    if (is.null(labels)) sprintf("%s%d", prefix, seq_len(count))
    else check_labels(labels, given)
  }, list(rows, columns), size, c("row", "col"))
  if (any(labels[[1]] %in% labels[[2]])) {
    labels <- Map(paste0, c("row", "col"), labels)
  }
  ids <- unlist(labels, use.names = FALSE)
  if (unlabelled) ids <- default_ids(ids, given)
  side <- seq_along(ids) > size[1]
  list(
    ids = ids, vertices = list(name = ids, type = side),
    side_of = function(names) side[match(names, ids)],
    column_place = which(side)
  )
}

# The value of each text in a `column` of a matrix. A cross marks a tie.
cell_values <- function(column, given) {
  if (!is.null(column$number)) {
    return(column$number)
  }
  text <- fold_case(column$text)
  value <- read_numbers(column$text, decimal_comma = TRUE, flags = TRUE)
  value[text == "x"] <- 1
  value[text %in% c("", "-")] <- 0
  bad <- intersect(
    which(is.na(value) & !text %in% c("na", "nan", ".")), column$code
  )
  if (length(bad) > 0) {
    stop_reading(
      given,
      "has the cell {describe(column$text[bad[1]])}, which is not a number.",
      "Correct it. If it is a label, give {.arg header} or {.arg skip}."
    )
  }
  value
}
