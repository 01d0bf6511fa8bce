# Reads a table in its shape.
#
# A "table" comes from text or a data frame. It has a `header` or NULL, and the
# functions `read(positions)` as read_columns(), `cells(positions)` as
# read_cells(), `sample()` as cell_matrix() of its first rows, and
# `grid(square)` for matrix_listing().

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
    refuse_unnamed_respondent(header, given)
    "edges"
  }
}

# A header such as "pid, friend1, friend2" may number the edges or the people.
refuse_unnamed_respondent <- function(header, given) {
  runs <- numbered_columns(header)
  starts <- vapply(runs, min, 0)
  nominees <- names(runs) %in% nominee_words & (starts > 1 | lengths(runs) > 2)
  long <- lengths(runs) > 2 & starts == 2 & !names(runs) %in% c("v", "x")
  word <- header_word(header)
  timed <- word[1] %in% c("", "t", "time", "date", "year", "wave")
  linked <- any(word %in% from_words) &
    any(word[!seq_along(word) %in% unlist(runs)] %in% to_words)
  if (any(nominees, long) && !any(timed, linked)) {
    stop_reading(
      given,
      "could have an edge in each row, or one row of nominations per person.",
      "Use {.code shape = \"nominations\"}, or give the endpoints as
       {.arg columns}."
    )
  }
}

# Whether each row starts with one of the headings. All must agree.
is_labelled_matrix <- function(table, given) {
  header <- table$header
  first <- table$read(1, TRUE)$columns[[1]]
  # read.csv() rewrites headings.
  headed <- first$text %in% header[-1] |
    syntactic_names(first$text) %in% header[-1]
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
  # The first row says whether there are row names, and the others must agree.
  named <- has_row_names(layout, first_rows(text, 1)$text)
  confirmed <- function(read, width = read$width) {
    check_row_names(layout, named, width, given)
    read
  }
  list(
    header = c(if (named) "", layout$header),
    passed = lapply(layout$passed, function(row) {
      row_cells(row, text$dialect)[default_ends(given)]
    }),
    comment = given$comment, spaced = !nzchar(text$dialect$sep),
    read = function(positions, quiet = FALSE) {
      confirmed(read_columns(text, positions, given, quiet))
    },
    cells = function(positions) {
      cells <- read_cells(text, given)
      confirmed(cells, cells$rows$width)
    },
    sample = function() cell_matrix(first_rows(text, 300)$text, text$dialect),
    grid = function(square) {
      text_grid(replace(text, "skip", layout$after), square, given)
    }
  )
}

# write.table() gives its quoted row names no heading, so each row has a cell
# more than the quoted header.
may_have_row_names <- function(layout) {
  heading <- first_rows(replace(layout$text, "skip", layout$after), 1)$text
  !is.null(layout$header) && nzchar(layout$header[1]) && grepl(
    "^[ \t]*\"", heading
  )
}

has_row_names <- function(layout, row) {
  may_have_row_names(layout) && any(grepl("^[ \t]*\"", row)) &&
    length(row_cells(row, layout$text$dialect)) == length(layout$header) + 1
}

# `named` is what the first row said, and `width` is that of each row.
check_row_names <- function(layout, named, width, given) {
  longer <- width == length(layout$header) + 1
  if (!may_have_row_names(layout) || !any(longer)) {
    return(invisible())
  }
  rows <- read_columns(layout$text, 1, given, TRUE)
  first <- rows$columns[[1]]
  each <- longer & c(first$quoted, FALSE)[seq_along(longer)] %in% TRUE
  if (any(each != named) || (named && anyDuplicated(first$code))) {
    stop_reading(
      given,
      "has a cell more than its header on line {rows$line[each][1]}, which could
       be a row name.",
      "Give every column a heading, or use {.code header = FALSE}, {.arg skip}
       and {.arg columns}."
    )
  }
}
