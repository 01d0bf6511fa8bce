# Reads a table with a row for each person: the person, and then those whom they
# name. An adjacency list is one too.

read_nominations <- function(table, given) {
  positions <- choose_nominations(table$header, given)
  cells <- table$cells(positions)
  lines <- cells$rows$line
  text <- cells$text
  nobody <- text %in% setdiff("NA", given$roster$name)
  own <- cells$column == positions[1] & !nobody[cells$code]
  ego <- replace(
    rep(NA_integer_, length(lines)), cells$row[own], cells$code[own]
  )
  named <- cells$column != positions[1] & !nobody[cells$code] &
    (length(positions) == 1 | cells$column %in% positions)
  row <- cells$row[named]
  if (anyNA(ego[row])) {
    stop_missing(lines[sort(row[is.na(ego[row])])], FALSE, given)
  }
  listing <- list(
    ids = text, from = ego[row], to = cells$code[named], line = lines[row],
    present = ego[!is.na(ego)],
    hints = "A code for no answer, such as 0 or 99, must be blank or NA."
  )
  check_passed(table, text, given)
  doubt_nominations(listing, cells, table$header, given)
  listing
}

doubt_nominations <- function(listing, cells, header, given) {
  wide <- if (!is.null(header) && is.null(given$columns)) {
    cells$rows$line[cells$rows$filled > length(header)]
  }
  if (length(wide) > 0) {
    warn_graphveil(
      c(
        "Line {wide[1]} of {given$source} has more cells than the header, which
         were not read.",
        i = "Give their positions in {.arg columns}."
      ),
      "columns"
    )
  }
  if (is.null(header)) doubt_first_row(listing, cells$rows, given)
  absent <- listing$ids[setdiff(listing$to, listing$present)]
  if (length(absent) > 0 && is.null(given$roster)) {
    warn_graphveil(
      c(
        "{length(absent)} nominee{?s} in {given$source} {?has/have} no row,
         first {describe(absent[1])}. Each became a vertex.",
        i = "A code for no answer must be blank or NA. Give {.arg vertices}
             to say who belongs."
      ),
      "nominees"
    )
  }
}
