# Finds the labels of a matrix in delimited text. They follow from its size and
# from words, which no edge can change.

# A grid, as read-matrix.R describes.
text_grid <- function(text, square, given) {
  cells <- read_cells(text, given, sparse = TRUE)
  width <- cells$rows$width
  size <- length(width)
  if (size == 0) stop_reading(given, "is empty.", "Give a matrix.")
  first <- character(width[1])
  first[cells$column[cells$row == 1]] <- cells$text[cells$code[cells$row == 1]]
  left <- cells_at(cells, 1, seq_len(size))
  # write.table() leaves out the corner.
  short <- size > 1 && all(width[-1] == width[1] + 1)
  if (!short && any(width != width[1])) {
    stop_reading(
      given,
      "has rows of different lengths, from line
       {cells$rows$line[width != width[1]][1]}.",
      "Give every row of a matrix all its cells, and pass over a title with
       {.arg skip}."
    )
  }
  has <- if (short) {
    c(TRUE, TRUE)
  } else if (square) {
    square_labels(first, left, given)
  } else {
    incidence_labels(first, left, given)
  }
  # A row of blanks alone would vanish, and shift those below it.
  if (cells$blanks > 0 && !has[2 - square]) {
    stop_reading(
      given, "has blank cells, but not the labels that would place them.",
      "Write 0 for no tie, or label the rows and columns."
    )
  }
  body <- cells$row > has[1] & cells$column > has[2]
  code <- cells$code[body]
  list(
    size = c(size - has[1], max(width) - has[2]),
    row_labels = if (has[2]) left[seq_len(size) > has[1]],
    column_labels = if (has[1]) first[seq_along(first) > (has[2] && !short)],
    row = cells$row[body] - has[1], column = cells$column[body] - has[2],
    value = cell_values(list(text = cells$text, code = code), given)[code]
  )
}

is_label <- function(cells) {
  is_word(cells) & !tolower(cells) %in% c(
    names(flag_values), "x", "-", ".", "nan"
  )
}

# Whether an adjacency matrix has a header, and whether it has row labels.
# `first` is its first row and `left` its first column.
square_labels <- function(first, left, given) {
  spare <- length(left) - length(first)
  # The corner of a bare matrix is a loop, and so no edge.
  header <- c(
    given$header,
    spare > 0 || (spare == 0 && (first[1] == "" || is_label(first[1])))
  )[1]
  if (is.null(given$header) && spare == 0 && !header && length(first) > 3 &&
        identical(first, left) && !anyDuplicated(first)) {
    stop_reading(
      given, "has a first row and column that could be labels or weights.",
      "Say which with {.arg header}."
    )
  }
  labelled <- length(first) == length(left) - header + 1
  if (labelled && !header && !any(is_label(left)) && anyDuplicated(left)) {
    labelled <- FALSE
  }
  c(header, labelled)
}

incidence_labels <- function(first, left, given) {
  header <- c(given$header, first[1] == "" || any(is_label(first[-1])))[1]
  words <- is_label(left[seq_along(left) > header])
  cornered <- header && (first[1] == "" || heads_vertices(first[1]))
  c(header, cornered || any(words))
}
