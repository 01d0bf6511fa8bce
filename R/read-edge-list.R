# Reads a table with an edge in each row.

read_edges <- function(table, given) {
  header <- table$header
  ends <- choose_ends(header, given)
  weight_at <- choose_weight(header, ends, given)
  guessed <- is.null(given$columns) && is.null(named_ends(header))
  positions <- unique(c(ends, weight_at, if (guessed) max(ends) + 1L))
  rows <- table$read(positions)
  columns <- rows$columns
  listing <- list(
    ids = columns[[1]]$text, from = columns[[1]]$code, to = columns[[2]]$code,
    line = rows$line,
    header_hint = if (is.null(header)) {
      "If that row is a header, use {.code header = TRUE}."
    }
  )
  sample <- table$sample()
  if (is.null(given$columns)) {
    refuse_other_shapes(table, rows, sample, ends, given)
  }
  missing <- find_missing(table, rows, given)
  check_passed(table, listing$ids, given)
  check_passed_unheaded(table, ends, given)
  if (length(weight_at) > 0) {
    listing$weight <- read_weights(
      columns[[3]], rows$line, is.null(header), given
    )
  }
  check_all_pairs(table, listing, sample, ends, given)
  if (is.null(given$columns)) {
    third <- if (guessed) columns[[match(max(ends) + 1L, positions)]]
    listing$hints <- doubt_columns(table, rows, sample, ends, third, given)
  }
  if (is.null(header)) doubt_first_row(listing, rows, given)
  if (!is.null(table$frame)) {
    listing$attributes <- as.list(table$frame)[-c(ends, weight_at)]
  }
  without_missing(listing, missing, given)
}

# Which rows have a missing value at their `from` and their `to`, or NULL. An
# empty cell in a file is more often a sign of a wrong layout, and is refused.
find_missing <- function(table, rows, given) {
  from <- rows$columns[[1]]
  to <- rows$columns[[2]]
  if (!is.null(table$frame)) {
    return(list(from = from$code == 1, to = to$code == 1))
  }
  if (min(from$code, to$code, 2L) == 1) {
    stop_missing(
      rows$line[from$code == 1 | to$code == 1], max(rows$filled) > 2, given
    )
  }
  code <- match("NA", from$text)
  if (is.na(code)) {
    return(NULL)
  }
  # R writes a missing value bare, where it quotes the id "NA".
  quoted <- function(column) {
    if (is.null(column$quoted)) FALSE else column$quoted
  }
  bare <- function(a, b) a$code == code & !quoted(a) & quoted(b)
  missing <- list(from = bare(from, to), to = bare(to, from))
  named <- (from$code == code & !missing$from) | (to$code == code & !missing$to)
  if (is.null(given$roster) && any(named) &&
        all(is_number(from$text[-c(1, code)]))) {
    warn_graphveil(
      c(
        "NA, on line {rows$line[named][1]} of {given$source}, was read as a
         vertex among numbers.",
        i = "If it is a missing value, remove those rows."
      ),
      "missing"
    )
  }
  missing
}

stop_missing <- function(lines, wide, given) {
  stop_reading(
    given, "has a missing endpoint on {given$unit} {lines[1]}.",
    c(
      if (length(lines) > 1) "So have {length(lines) - 1} later line{?s}.",
      "Complete or remove the row. If the cells were split wrongly, give
       {.arg sep}; if it is a title or header, {.arg skip}.",
      if (wide) {
        "For an adjacency list, or one row of nominations per person, use
         {.code shape = \"nominations\"}."
      }
    )
  )
}

# A row with one endpoint gives that vertex and no edge.
without_missing <- function(listing, missing, given) {
  lost <- missing$from | missing$to
  if (!any(lost)) {
    return(listing)
  }
  warn_graphveil(
    "{given$source} has NA for an endpoint in {sum(lost)} row{?s}, from
     {given$unit} {listing$line[lost][1]}. Those gave no edge.",
    "missing"
  )
  listing$present <- c(
    listing$from[lost & !missing$from], listing$to[lost & !missing$to]
  )
  keep_edges(listing, !lost)
}

# No line that was passed over may be an edge between the `ids`.
check_passed <- function(table, ids, given) {
  ids <- c(ids, given$roster$name)
  known <- Filter(
    function(ends) all(nzchar(ends) & ends %in% ids), table$passed
  )
  if (length(known) > 0) {
    stop_reading(
      given,
      "starts with {.val {known[[1]]}}, which look like a title or header, but
       are vertices too.",
      "Remove a header that comes again, or use {.code header = FALSE} if that
       row is an edge."
    )
  }
  # Ids such as hashtags start like comments, and their rows would vanish.
  for (mark in table$comment) {
    if (any(startsWith(ids, mark))) {
      stop_reading(
        given,
        "has the vertex {describe(ids[startsWith(ids, mark)][1])}, so lines that
         start like it may be edges, not comments.",
        "Use {.code comment = character()} to read every line."
      )
    }
  }
}

# The same for the vertices that the file would have without its header.
check_passed_unheaded <- function(table, ends, given) {
  edgelike <- vapply(table$passed, function(cells) all(nzchar(cells)), TRUE)
  moved <- !setequal(ends, default_ends(given))
  if (is.null(given$roster) && moved && any(edgelike)) {
    ids <- table$read(default_ends(given), TRUE)$columns[[1]]$text
    check_passed(table["passed"], ids, given)
  }
}
