# Reads a roster from delimited text. A roster is public, so its own rows may
# decide how.

read_roster_text <- function(bytes, given) {
  text <- new_text(bytes, replace(given, "skip", 0L))
  text <- follow_sep_line(text, given)
  rows <- first_rows(text, 300)
  if (length(rows$text) == 0) {
    return(character())
  }
  if (!text$fixed) text$dialect$sep <- roster_separator(rows)
  cells <- cell_matrix(rows$text, text$dialect)
  header <- roster_header(cells, rows, given)
  text$skip <- c(text$skip, rows$last)[header + 1]
  headings <- if (header > 0) row_cells(rows$text[header], text$dialect)
  width <- max(read_columns(text, 1, given, TRUE)$filled, which(headings != ""))
  if (width > 5000) {
    stop_reading(
      given, "has {width} columns; the limit is 5000.", "Keep fewer.", "size"
    )
  }
  read <- read_columns(text, seq_len(max(width, 1)), given)
  columns <- lapply(read$columns, column_text)
  names(columns) <- paste0("V", seq_along(columns))
  titled <- which(headings != "")
  names(columns)[titled] <- headings[titled]
  # write.csv() puts row names under an empty heading.
  if (header > 0 && !1 %in% titled) columns <- columns[-1]
  roster_table(columns, read$line, given)
}

# `columns` are named, and hold the cells on these `lines`.
roster_table <- function(columns, lines, given) {
  key <- id_column(names(columns))
  kept <- !is_total(columns[[key]], lines, given)
  columns <- lapply(columns, `[`, kept)
  empty <- lines[kept][!nzchar(columns[[key]])]
  if (length(empty) > 0) {
    stop_reading(
      given, "has a missing id on line {empty[1]}.",
      "Complete or remove the row."
    )
  }
  list2DF(c(list(name = columns[[key]]), lapply(columns[-key], convert_column)))
}

# Whether each of `ids` is a spreadsheet's last row of totals, or the fence
# around text that was pasted from a chat.
is_total <- function(ids, lines, given) {
  other <- is_total_or_fence(ids) &
    (seq_along(ids) == length(ids) | startsWith(ids, "```"))
  if (any(other)) {
    warn_graphveil(
      c(
        "The row {describe(ids[other][1])} on line {lines[other][1]} of
         {given$source} was left out of the roster.",
        i = "If it is a vertex, give {.arg vertices} as a data frame."
      ),
      "roster"
    )
  }
  other
}

# The mark that most of the later rows could have, as titles are at the top.
# Names hold spaces, so those separate cells only after a numeric id.
roster_separator <- function(rows) {
  sets <- utils::tail(rows$separators, ceiling(0.7 * length(rows$text)))
  sets[sets == any_separator] <- 0L
  share <- vapply(separator_bits, function(bit) mean(bitwAnd(sets, bit) > 0), 0)
  numbered <- length(rows$text) > 1 && all(grepl("^ *[0-9]+ ", rows$text[-1]))
  if (numbered && share[5] >= max(share)) {
    ""
  } else {
    separators[if (max(share[1:4]) >= 0.5) which.max(share[1:4]) else 1]
  }
}

# Codes such as "007" stay text, and so do numbers such as "1,500".
convert_column <- function(cells) {
  if (any(grepl("^0[0-9]", cells)) || all(cells %in% c("F", "T", ""))) {
    return(replace(cells, !nzchar(cells), NA))
  }
  commas <- grep(",", cells, fixed = TRUE, value = TRUE)
  values <- utils::type.convert(
    respell_infinity(cells),
    as.is = TRUE, na.strings = c("", "NA"), numerals = "no.loss",
    dec = if (all(could_be_thousands(commas))) "." else ","
  )
  if (is.character(values)) replace(cells, is.na(values), NA) else values
}

# The row of `cells` that is a roster's header, or 0. Only a title may stand
# above it: one cell, above a blank line or a wider table, or more headings.
roster_header <- function(cells, rows, given) {
  filled <- rowSums(cells != "")
  title <- filled == 1 & nzchar(cells[, 1]) &
    (rows$apart | stats::median(filled) > 1 | startsWith(cells[, 1], "```"))
  # Headings can come in two rows, of which the upper groups the columns.
  second <- intersect(which(fold_case(cells[, 1]) == "id"), 2)
  for (row in c(second, 1, min(sum(cumprod(title)) + 1, nrow(cells)))) {
    heading <- heads_vertices(cells[row, ]) & !cells[row, ] %in% cells[-row, ]
    plain <- heading[1] || any(fold_case(cells[row, ]) %in% c("id", "name"))
    guessed <- !title[row] & any(heading, heads_numbers(cells, row))
    if (any(plain, guessed)) {
      if (any(!plain, row > 1)) inform_roster_start(rows, row + 1, given)
      return(row)
    }
  }
  if (!is_number(cells[1, 1])) inform_roster_start(rows, 1, given)
  0
}

# Whether the `row`-th of `cells` has words above a column of numbers.
heads_numbers <- function(cells, row) {
  below <- cells[seq_len(nrow(cells)) > row, , drop = FALSE]
  numeric <- colSums(array(is_number(below), dim(below))) == nrow(below)
  nrow(below) >= row && any(numeric & is_word(cells[row, ])) &&
    !any(cells[row, 1:2] %in% setdiff(below[, 1:2], "")) &&
    !any(is_number(cells[row, ]))
}

inform_roster_start <- function(rows, row, given) {
  inform_graphveil(
    c(
      "The roster in {given$source} was taken to start at line {rows$line[row]},
       {describe(rows$text[row])}.",
      i = "If that is wrong, give {.arg vertices} as a data frame."
    ),
    "header"
  )
}
