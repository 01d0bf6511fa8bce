# Delimited text, as the one parser in src/text/ reads it.
#
# A "text" is a list of UTF-8 `bytes`, the lines to `skip`, a `dialect`, and
# whether its separator is `fixed` yet. The dialect has `sep` (one character, or
# "" for any white space), `quote` ("\"" or "") and `comment` (the characters
# that start one). With `loose`, spaces between two numbers count as a tab.
#
# A "column" is a list of its distinct `text`, each row's `code` in that, and
# optionally whether each cell was `quoted`, or the `number` for each text.

separators <- c("\t", ",", ";", "|", "")
separator_bits <- c(1L, 2L, 4L, 8L, 16L)
any_separator <- 31L

separators_in <- function(set) {
  separators[bitwAnd(set, separator_bits) > 0]
}

# `given` holds `sep`, `quote`, `comment` and `skip`.
new_text <- function(bytes, given) {
  list(
    bytes = bytes, skip = given$skip, fixed = !is.null(given$sep),
    dialect = list(
      sep = c(given$sep, "")[1], loose = FALSE, quote = given$quote,
      comment = given$comment
    )
  )
}

# For the formats whose cells white space separates.
spaced_text <- function(bytes, comment) {
  new_text(bytes, list(sep = "", quote = "\"", comment = comment, skip = 0L))
}

# As from cpp_first_rows(), with whether a gap sets each `apart` from the next.
first_rows <- function(text, count) {
  rows <- cpp_first_rows(text, count)
  rows$apart <- c(rows$line[-1], 0)[seq_along(rows$line)] > rows$last + 1
  rows
}

# A spreadsheet can declare its separator on a first line such as "sep=;".
follow_sep_line <- function(text, given) {
  row <- first_rows(text, 1)
  if (isTRUE(grepl("^\"?sep=[\t!-/:-@[-`{-~]\"?$", row$text, perl = TRUE))) {
    text$dialect$sep <- c(given$sep, sub("^\"?sep=(.).*", "\\1", row$text))[1]
    text[c("skip", "fixed")] <- list(row$last, TRUE)
  }
  text
}

split_rows <- function(rows, dialect) {
  dialect$comment <- character()
  bytes <- charToRaw(paste(rows, collapse = "\n"))
  cpp_read_cells(
    list(bytes = bytes, skip = 0L, dialect = dialect), FALSE, identity
  )
}

# The cells of one row. One with a stray quote is split as if it had none.
row_cells <- function(row, dialect) {
  cells <- split_rows(row, dialect)
  if (cells$rows$stray > 0) {
    cells <- split_rows(gsub("[\"\r\n]", "", row), dialect)
  }
  width <- sum(cells$rows$width)
  replace(character(width), cells$column, cells$text[cells$code])
}

# The first cells of a few `rows` as a matrix, of at least two columns.
cell_matrix <- function(rows, dialect, most = 200) {
  cells <- split_rows(rows, dialect)
  if (cells$rows$stray > 0) {
    cells <- split_rows(gsub("[\"\r\n]", "'", rows), dialect)
  }
  kept <- cells$column <= most
  result <- matrix("", length(rows), max(cells$column[kept], 2))
  at <- cbind(cells$row[kept], cells$column[kept])
  replace(result, at, cells$text[cells$code[kept]])
}

# `rows` is as from the parser. With `quiet`, only errors are reported.
check_rows <- function(rows, given, quiet = FALSE) {
  if (rows$stray > 0) {
    stop_graphveil(
      "Line {rows$stray} of {given$source} has a stray quote.",
      "If quotes are part of the names, use {.code quote = \"\"}.",
      given$call, "file"
    )
  }
  if (!quiet && rows$spanning > 0) {
    inform_graphveil(
      c(
        "A quoted cell on line {rows$spanning} runs on into the next lines.",
        i = "If those are rows of their own, use {.code quote = \"\"}."
      ),
      "quote"
    )
  }
  if (!quiet && rows$comment > 0) {
    warn_graphveil(
      c(
        "Line {rows$comment} of {given$source} was passed over as a comment, but
         looks like a row.",
        i = "Use {.code comment = character()} to read every line."
      ),
      "comment"
    )
  }
}

# A list of each row's `line`, `width` and the cells that it has `filled`, and
# of the `columns` at the distinct `positions`.
read_columns <- function(text, positions, given, quiet = FALSE) {
  progress <- new_progress("Reading rows")
  read <- in_cpp(cpp_read_columns(text, positions, progress), given$call)
  check_rows(read$rows, given, quiet)
  c(read$rows, list(columns = lapply(read$columns, function(column) {
    if (min(column$code, 1L) < 0) {
      column$quoted <- column$code < 0
      column$code <- abs(column$code)
    }
    column
  })))
}

column_text <- function(column) {
  column$text[column$code]
}

# Every cell that is not empty, as from cpp_read_cells().
read_cells <- function(text, given, sparse = FALSE, quiet = FALSE) {
  progress <- new_progress("Reading rows")
  cells <- in_cpp(cpp_read_cells(text, sparse, progress), given$call)
  check_rows(cells$rows, given, quiet)
  cells
}

# The `cells` at one position in each of `rows`, with "" where there is none.
cells_at <- function(cells, column, rows) {
  found <- which(cells$column == column)
  code <- cells$code[found][match(rows, cells$row[found])]
  replace(cells$text[code], is.na(code), "")
}
