# Finds a delimited file's separator, titles and header under privacy rule 7:
# no edge may change how another is read.
#
# So a row is only ever judged by itself. It says which separators it could
# have, and the file is refused unless all its rows leave just one. A line is
# passed over only if it is no edge among the vertices.

# A list of the `text` that starts at the first edge, the `header` cells or
# NULL, the line that the header is `after`, and the `passed` rows as text.
find_layout <- function(text, given) {
  text <- follow_sep_line(text, given)
  rows <- first_rows(text, most_titles + 3)
  rows$cells <- Map(own_cells, rows$text, rows$separators, list(text))
  top <- if (may_have_header(given)) find_named_header(rows, given)
  if (is.null(top)) {
    titles <- if (is.null(given$header)) count_titles(rows, text) else 0
    top <- list(titles = titles, header = wants_header(given))
  }
  top$header <- top$header && length(rows$text) > top$titles
  start <- c(text$skip, rows$last)
  text$skip <- start[top$titles + 1]
  text$dialect <- find_dialect(text, rows, top, given)
  if (!top$header && may_have_header(given)) {
    unnamed <- find_unnamed_header(text, given)
    top <- list(titles = top$titles + unnamed$titles, header = unnamed$header)
  }
  inform_titles(rows, top$titles, given)
  above <- top$titles + top$header
  text$skip <- start[above + count_survey_rows(rows, above, top$header) + 1]
  list(
    text = text, after = start[top$titles + 1],
    header = if (top$header) row_cells(rows$text[above], text$dialect),
    passed = if (is.null(given$header)) rows$text[seq_len(above)]
  )
}

# Columns that are given by name need a header. A matrix finds its own.
wants_header <- function(given) {
  !is_grid_shape(given) && c(
    given$header, is.character(given$columns) || is.character(given$weight)
  )[1]
}

may_have_header <- function(given) {
  is.null(given$header) && !is_grid_shape(given)
}

# The cells of a `row`, under the first of the separators in its own `set` by
# which it names its columns.
own_cells <- function(row, set, text) {
  options <- if (text$fixed) text$dialect$sep else separators_in(set)
  cells <- lapply(utils::head(options, 3), function(sep) {
    utils::head(row_cells(row, replace(text$dialect, "sep", sep)), 5000)
  })
  if (length(cells) > 1) cells <- c(Filter(names_columns, cells), cells)
  cells[[1]]
}

names_columns <- function(cells) {
  length(cells) > 1 && (!is.null(named_ends(cells)) || names_nominations(cells))
}

# Qualtrics puts two more rows under its header, the second of them in JSON.
is_survey_row <- function(rows) {
  grepl("{\"\"ImportId\"\":", rows$text, fixed = TRUE) |
    grepl("{\"ImportId\":", rows$text, fixed = TRUE)
}

count_survey_rows <- function(rows, above, header) {
  count <- which(is_survey_row(rows))[1] - above
  if (!header || !count %in% 1:2) {
    return(0)
  }
  inform_graphveil("Passed over the survey's extra header rows.", "title")
  count
}

# The number of `titles` above a `header` that shows by its own words, or NULL.
find_named_header <- function(rows, given) {
  kinds <- vapply(rows$cells, header_kind, "", given)
  if (any(is_survey_row(rows)[2:3], na.rm = TRUE)) kinds[1] <- "header"
  row <- which(kinds == "header")[1]
  if (any(kinds[1] %in% "vertices")) stop_header_of_vertices(rows, given)
  if (is.na(row)) {
    return(NULL)
  }
  # A title is set apart, or is not as wide as the table.
  filled <- vapply(rows$cells, function(cells) sum(nzchar(cells)), 0)
  titles <- seq_len(row - 1)
  rowlike <- filled[titles] == filled[row] & !any(rows$apart[row - 1]) &
    bitwAnd(rows$separators[titles], rows$separators[row]) > 0
  if (row > most_titles + 1 || any(rowlike)) {
    stop_above_header(rows$line[c(which(rowlike), 1)[1]], given)
  }
  list(titles = row - 1, header = TRUE)
}

stop_above_header <- function(line, given) {
  stop_graphveil(
    "Line {line} of {given$source} looks like an edge, but stands above a
     header.",
    "Correct the line, or use {.arg skip} and {.arg header} to say where the
     edges start.", given$call, "file"
  )
}

# "header" for `cells` that are one, "vertices" for those that would be if the
# roster did not list them, and otherwise "".
header_kind <- function(cells, given) {
  # No edge starts with an empty cell, but a table with row names does.
  cornered <- length(cells) > 2 & !nzchar(cells[1]) & all(nzchar(cells[-1]))
  listed <- identical(given$shape, "nominations") &
    (heads_vertices(cells[1]) | header_word(cells[1]) %in% from_words)
  ends <- cells[utils::head(default_ends(given), 2 - listed)]
  named <- any(listed, names_columns(cells)) & !any(is_number(ends))
  if (!any(cornered, named)) {
    return("")
  }
  weak <- could_be_ids(cells)
  if (is.null(given$roster)) {
    c("header", "")[1 + weak]
  } else if (all(ends %in% given$roster$name)) {
    c("vertices", "")[1 + weak]
  } else {
    "header"
  }
}

stop_header_of_vertices <- function(rows, given) {
  stop_reading(
    given,
    "starts with {describe(rows$text[1])}, which looks like a header, but the
     roster has those names.",
    "Use {.code header = TRUE}, or {.code header = FALSE} if it is an edge."
  )
}

# The leading rows that cannot be edges: one word or phrase above a gap, or a
# phrase above rows that all have a mark between their cells.
count_titles <- function(rows, text) {
  worded <- vapply(rows$cells, function(cells) is_word(cells[1]), TRUE)
  lone <- vapply(rows$cells, function(cells) sum(nzchar(cells)) == 1, TRUE)
  phrase <- rows$separators == separator_bits[5]
  marked <- rows$separators != any_separator &
    bitwAnd(rows$separators, sum(separator_bits[1:4])) > 0 &
    grepl("[\t,;|]", rows$text)
  above_marks <- rev(cumsum(rev(marked))) >= 2 & (!text$fixed | lone)
  count <- sum(cumprod(worded & ((lone & rows$apart) | (phrase & above_marks))))
  if (count < length(lone) && count <= most_titles) count else 0
}

inform_titles <- function(rows, count, given) {
  if (count > 0) {
    inform_graphveil(
      c(
        "Passed over {count} line{?s} of title, from {describe(rows$text[1])}.",
        i = "If that is wrong, give {.arg skip} and {.arg header}."
      ),
      "title"
    )
  }
}

# A header with one separator settles it. Otherwise every row must agree.
find_dialect <- function(text, rows, top, given) {
  if (text$fixed) {
    return(text$dialect)
  }
  found <- if (top$header) separators_in(rows$separators[top$titles + 1])
  if (length(found) != 1) {
    common <- cpp_common_separators(text)
    found <- separators_in(common$separators)
  }
  if (length(found) == 0) {
    stop_reading(
      given,
      "has no one separator: the rows above differ from line {common$line}.",
      "If that row lacks an endpoint, complete it. Otherwise give {.arg sep}, or
       {.arg skip} for a title."
    )
  }
  # With both of these in the set, every row has the same cells either way.
  if (all(c("\t", "") %in% found)) found <- "\t"
  if (length(found) > 1) {
    stop_graphveil(
      "The cells of {given$source} could be separated by {.or {.val {found}}}.",
      "Say which with {.arg sep}.", given$call, "file"
    )
  }
  replace(text$dialect, c("sep", "loose"), list(found, found == "\t"))
}
