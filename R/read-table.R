# Splits delimited text into cells, keeping each row's line number.
#
# A "dialect" is a list of `sep` (one character, or "" for any run of spaces and
# tabs), `quote` ("\"" or "") and `comment` (the characters that start one).
# With `loose`, spaces between two leading numbers count as a tab.

starts_comment <- function(lines, dialect) {
  padded <- grepl("^[ \t\"]", lines)
  lines[padded] <- sub("^[ \t]*\"?", "", lines[padded])
  # Spreadsheets head a column of row numbers with "#".
  substr(lines, 1, 1) %in% dialect$comment &
    !substr(lines, 2, 2) %in% c(",", ";")
}

# Spreadsheets save an empty row as separators alone.
is_blank <- function(lines) {
  !grepl("[^ \t,;\"\u00a0\u001a]", lines, perl = TRUE)
}

# A list of the `text` and first `line` of each row in `lines`, which are
# numbered from `first`. A quoted cell may span lines.
find_rows <- function(lines, first, dialect) {
  skipped <- is_blank(lines) | starts_comment(lines, dialect)
  odd <- which(nzchar(dialect$quote) & grepl("\"", lines, fixed = TRUE))
  odd <- odd[nchar(gsub("[^\"]", "", lines[odd])) %% 2 == 1]
  open <- 0
  for (at in odd) {
    if (open > 0) {
      lines[open] <- paste(lines[open:at], collapse = "\n")
      skipped[(open + 1):at] <- TRUE
      open <- 0
    } else if (!skipped[at]) {
      open <- at
    }
  }
  list(text = lines[!skipped], line = which(!skipped) + as.integer(first - 1))
}

# Whether each row's quotes enclose whole cells.
has_sound_quotes <- function(rows, dialect) {
  sound <- rep(TRUE, length(rows))
  quoted <- nzchar(dialect$quote) & grepl("\"", rows, fixed = TRUE)
  sep <- if (nzchar(dialect$sep)) sprintf("\\Q%s\\E", dialect$sep) else "[ \t]"
  cell <- sprintf("(?: *\"(?:[^\"]++|\"\")*+\" *?|(?:(?!%s)[^\"])*+)", sep)
  sound[quoted] <- grepl(
    sprintf("^%s(?:%s%s)*$", cell, sep, cell), rows[quoted],
    perl = TRUE
  )
  sound
}

# A list of the first `count` columns of `rows`, as strings. Absent cells are
# empty. The rows' quotes must be sound.
split_cells <- function(rows, count, dialect) {
  if (length(rows) == 0) {
    return(rep(list(character()), count))
  }
  if (isTRUE(dialect$loose)) {
    rows <- sub(
      "^ *([0-9]+) +([0-9]+)([ \t]|$)", "\\1\t\\2\t", rows, perl = TRUE
    )
  }
  # A remark may follow a number. After a word, it could be part of a name.
  for (mark in dialect$comment) {
    marked <- grepl(paste0(mark, " "), rows, fixed = TRUE)
    remark <- sprintf("^([-+.,;|\\s0-9]*[0-9])\\s+\\Q%s\\E .*", mark)
    rows[marked] <- sub(remark, "\\1", rows[marked], perl = TRUE)
  }
  # scan() would skip to the end of the line inside a quoted cell.
  rows <- gsub("\n", "\u001e", rows, fixed = TRUE)
  columns <- scan(
    text = rows, what = rep(list(""), count), sep = dialect$sep,
    quote = dialect$quote, na.strings = character(), strip.white = TRUE,
    fill = TRUE, flush = TRUE, multi.line = FALSE, blank.lines.skip = FALSE,
    quiet = TRUE
  )
  stopifnot(lengths(columns) == length(rows))
  lapply(
    columns,
    function(cells) trim_cells(gsub("\u001e", "\n", cells, fixed = TRUE))
  )
}

# Pasted cells often end in a no-break space, and joined files have byte-order
# marks in the middle.
trim_cells <- function(cells) {
  padded <- grepl("[\u00a0\ufeff]", cells, perl = TRUE)
  replace(cells, padded, trimws(cells[padded], whitespace = "[ \u00a0\ufeff]"))
}

# The cells of a few `rows` as a matrix, as wide as the widest. A row with
# unsound quotes is split as if it had none.
cell_matrix <- function(rows, dialect) {
  unsound <- !has_sound_quotes(rows, dialect)
  rows[unsound] <- gsub("\"", "", rows[unsound], fixed = TRUE)
  seps <- if (nzchar(dialect$sep)) dialect$sep else c(" ", "\t")
  most <- max(
    vapply(strsplit(rows, ""), function(x) sum(x %in% seps), 0), 1
  ) + 1
  cells <- do.call(cbind, split_cells(rows, min(most, 5000), dialect))
  cells[, seq_len(max(col(cells)[cells != ""], 2)), drop = FALSE]
}

# A list of the first `count` `columns` of the rows after line `skip`, and each
# row's `line`. Columns may be integers where that loses no spelling. It also
# has the `comments`, and with a `width`, the lines that are `wide` of it.
read_cells <- function(text, skip, count, dialect, call, width = NULL) {
  quick <- read_clean_cells(text, skip, dialect, call)
  if (length(quick) >= count && !isTRUE(length(quick) > width) &&
        all(vapply(quick[seq_len(count)], is_filled, TRUE))) {
    return(list(columns = quick[seq_len(count)]))
  }
  lines <- text_lines(text)
  lines <- lines[seq_along(lines) > skip]
  rows <- find_rows(lines, skip + 1, dialect)
  unsound <- rows$line[!has_sound_quotes(rows$text, dialect)]
  if (length(unsound) > 0) {
    stop_graphveil(
      "Line {unsound[1]} of {.file {text$path}} has a stray quote.",
      "If quotes are part of the names, use {.code quote = \"\"}.", call, "file"
    )
  }
  spanning <- rows$line[grepl("\n", rows$text, fixed = TRUE)]
  if (length(spanning) > 0) {
    inform_graphveil(
      c(
        "A quoted cell on line {spanning[1]} runs on into the next lines.",
        i = "If those are rows of their own, use {.code quote = \"\"}."
      ),
      "quote"
    )
  }
  marked <- which(starts_comment(lines, dialect))
  columns <- split_cells(rows$text, max(count, width + 1), dialect)
  list(
    columns = columns[seq_len(count)], line = rows$line,
    wide = if (!is.null(width)) rows$line[nzchar(columns[[width + 1]])],
    comments = stats::setNames(lines[marked], marked + skip)
  )
}

is_filled <- function(cells) {
  if (is.integer(cells)) !anyNA(cells) else all(nzchar(cells))
}

# The separator with which fread() reads a text as split_cells() would, or NULL.
# `has` tells whether the text has a byte of some strings.
clean_separator <- function(has, dialect) {
  spaced <- !nzchar(dialect$sep) || isTRUE(dialect$loose)
  sep <- if (spaced) c(" ", "\t")[1 + has("\t")] else dialect$sep
  odd <- c(
    dialect$comment, "\"\u00a0\ufeff\u001a",
    setdiff(c("\t", if (spaced) " "), sep)
  )
  if (has("\n") && !has(odd) && (sep != " " || !nzchar(dialect$sep))) sep
}

# The columns by data.table's reader, or NULL if the text is not plainly a
# table. fread() drops odd rows at the start or end, not always with a warning,
# so its rows are counted against the lines.
read_clean_cells <- function(text, skip, dialect, call) {
  census <- cpp_take_census(text$bytes, skip)
  present <- as.raw(which(census$has_byte) - 1)
  bytes_of <- function(strings) charToRaw(paste(strings, collapse = ""))
  sep <- clean_separator(function(x) any(bytes_of(x) %in% present), dialect)
  if (census$filled_lines < 1000 || is.null(sep)) {
    return(NULL)
  }
  integers <- census$canonical_digits &&
    all(present %in% bytes_of(c(0:9, "\r\n", sep)))
  table <- fread_or_null(
    text = census$text, sep = sep, header = FALSE, quote = "",
    colClasses = if (integers) "integer" else "character", na.strings = NULL,
    encoding = "UTF-8", blank.lines.skip = TRUE, nThread = thread_count(call)
  )
  if (NROW(table) == census$filled_lines) unname(as.list(table))
}
