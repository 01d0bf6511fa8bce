# Finds a header that does not show by its words: words above numbers, or a row
# such as "node1,node2" above ids of another form.
#
# This looks at the other rows. But they decide only whether the first lines are
# vertices, and the vertices are public. So that no single row can change even
# that, a file that is one row away from the other answer is refused.

most_titles <- 10

# Whether `cells` name an edge's ends in words that could be its vertices' own.
could_be_ids <- function(cells) {
  word <- header_word(cells)
  identical(named_ends(cells), 1:2) && !any(word %in% weight_words) &&
    !(word[1] %in% from_words && word[2] %in% to_words) &&
    !names_nominations(cells)
}

# An id less its number or its last letter.
id_stem <- function(ids) {
  sub("[0-9]+$|(^|(?<=[a-z ]))[A-Z]$|^[a-z]$", "0", ids, perl = TRUE)
}

# A list of the number of `titles` at the start of `text`, and whether a
# `header` follows them.
find_unnamed_header <- function(text, given) {
  rows <- first_rows(text, most_titles + 2)
  ends <- default_ends(given)
  third <- setdiff(seq_len(max(ends) + 1), ends)[1]
  cells <- cell_matrix(rows$text, text$dialect, max(ends, third))
  cells <- cbind(cells, matrix("", nrow(cells), max(ends, third)))
  free <- function(k) is_word(cells[, k]) & !cells[, k] %in% given$roster$name
  worded <- free(ends[1]) & free(ends[2]) & !is_number(cells[, third])
  verdicts <- if (any(worded)) {
    columns <- read_columns(text, c(ends, third), given, TRUE)$columns
    numbers <- lapply(columns, function(x) is_number(x$text)[x$code])
    # A list of nominations may have just its first cell.
    if (identical(given$shape, "nominations")) numbers[[2]] <- TRUE
    c(
      top_rows(worded, numbers[[1]] & numbers[[2]], rows$apart, 2),
      top_rows(worded & is_word(cells[, third]), numbers[[3]], rows$apart, 2),
      if (is.null(given$roster)) top_id_rows(rows, columns, text$dialect)
    )
  }
  count <- max(verdicts, 0, na.rm = TRUE)
  if (anyNA(verdicts) && (count == 0 || isTRUE(worded[count + 1]))) {
    stop_reading(
      given,
      "has a row of words near its top, on line {rows$line[which(worded)[1]]},
       that could be an edge or a header.",
      "Say which with {.arg header}, and pass over any title with {.arg skip}."
    )
  }
  split_top(rows, count, sum(nzchar(cells[count + 1, ])), text$dialect)
}

# Divides the first `count` of `rows` into titles and a header. The row below
# them has this `width`.
split_top <- function(rows, count, width, dialect) {
  last <- if (count > 0) row_cells(rows$text[count], dialect)
  # A header covers its columns, but for those of write.table()'s row names.
  header <- count > 0 && !rows$apart[count] &&
    (length(last) >= width || startsWith(rows$text[count], "\""))
  if (header && !could_be_ids(last)) {
    inform_graphveil(
      c(
        "Took {describe(rows$text[count])} as the header.",
        i = "If it is an edge, use {.code header = FALSE}."
      ),
      "header"
    )
  }
  list(titles = count - header, header = header)
}

# The number of leading rows that are no edges, or NA if one row more or less
# could change that. `odd` marks the first rows that could be a header, and
# `data` all those that would then be its data, of which `least` are needed.
top_rows <- function(odd, data, apart, least) {
  run <- sum(cumprod(odd))
  # Several lines need a gap, under the last or above it, to mark them as a
  # title.
  clear <- run == 1 || any(apart[run - 0:1])
  if (run %in% seq_len(most_titles) && clear && length(data) >= run + least &&
        all(data[-seq_len(run)])) {
    return(run)
  }
  top <- seq_along(odd)
  data_below <- sum(data) - cumsum(data[top])
  exceptions <- cumsum(!odd) + (length(data) - top - data_below)
  if (any(odd & exceptions <= 1 & data_below > 0)) NA else 0
}

# top_rows() for a first or second row such as "node1,node2". Its data are the
# rows with no id of that form.
top_id_rows <- function(rows, columns, dialect) {
  cells <- lapply(utils::head(rows$text, 2), row_cells, dialect)
  odd <- vapply(cells, function(x) length(x) > 1 && could_be_ids(x), TRUE)
  if (!any(odd)) {
    return(0)
  }
  if (length(rows$text) == 1) {
    return(NA)
  }
  alike <- id_stem(columns[[1]]$text) %in% id_stem(cells[odd][[1]][1:2])
  data <- !alike[columns[[1]]$code] & !alike[columns[[2]]$code]
  top_rows(odd & cumsum(odd) == 1, data, c(FALSE, FALSE), 1)
}
