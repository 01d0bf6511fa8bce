# Reads a table in its shape.
#
# A "table" comes from text or a data frame. It has a `header` or NULL, and the
# functions `read(positions)` as read_columns(), `cells(positions)` as read_cells(),
# `sample()` as cell_matrix() of its first rows, and `grid(square)` for
# matrix_listing().

read_table <- function(table, given) {
  switch(find_shape(table, given),
    edges = read_edges(table, given),
    nominations = read_nominations(table, given),
    matrix = matrix_listing(table$grid(TRUE), TRUE, given),
    incidence = matrix_listing(table$grid(FALSE), FALSE, given)
  )
}

# The shape that the user gave, or else the one that the header shows.
find_shape <- function(table, given) {
  header <- table$header
  if (!is.null(given$shape)) {
    given$shape
  } else if (!is.null(given$columns) || length(header) < 3) {
    "edges"
  } else if (names_nominations(header)) {
    "nominations"
  } else if (is.null(named_ends(header)) && is_labelled_matrix(table, given)) {
    "matrix"
  } else {
    "edges"
  }
}

# Whether each row starts with one of the headings. All must agree.
is_labelled_matrix <- function(table, given) {
  header <- table$header
  first <- table$read(1, TRUE)$columns[[1]]
  # read.csv() rewrites headings.
  headed <- first$text %in% header[-1] | make.names(first$text) %in% header[-1]
  headed <- headed[first$code]
  if (length(headed) > 0 && all(headed)) {
    return(TRUE)
  }
  if (any(headed) || (!nzchar(header[1]) && any(is_number(header)))) {
    stop_reading(
      given,
      "could be an adjacency matrix, or an edge list with a missing endpoint in
       its first row.",
      "Say what it is with {.arg shape} or {.arg columns}."
    )
  }
  FALSE
}

# The table in a delimited `text`.
text_table <- function(text, given) {
  layout <- find_layout(text, given)
  text <- layout$text
  list(
    header = with_row_names(layout, given),
    passed = cell_matrix(layout$passed, text$dialect, 2),
    comment = given$comment, spaced = !nzchar(text$dialect$sep),
    read = function(positions, quiet = FALSE) {
      read_columns(text, positions, given, quiet)
    },
    cells = function(positions) read_cells(text, given),
    sample = function() cell_matrix(first_rows(text, 300)$text, text$dialect),
    grid = function(square) {
      text_grid(replace(text, "skip", layout$after), square, given)
    }
  )
}

# write.table() gives its quoted row names no heading, so each row has a cell
# more than the quoted header. All must agree.
with_row_names <- function(layout, given) {
  header <- layout$header
  text <- layout$text
  heading <- first_rows(replace(text, "skip", layout$after), 1)$text
  if (is.null(header) || !nzchar(header[1]) || !grepl("^\\s*\"", heading)) {
    return(header)
  }
  rows <- read_columns(text, 1, given, TRUE)
  first <- rows$columns[[1]]
  named <- rows$width == length(header) + 1 & first$quoted
  if (!any(named)) {
    return(header)
  }
  if (!all(named) || anyDuplicated(first$code)) {
    stop_reading(
      given,
      "has a cell more than its header on line {rows$line[named][1]}, which could
       be a row name.",
      "Give every column a heading, or use {.code header = FALSE}, {.arg skip}
       and {.arg columns}."
    )
  }
  c("", header)
}
