# Reads Matrix Market's coordinate form.

read_matrix_market <- function(bytes, given) {
  malformed <- function(reason) stop_malformed(given, "Matrix Market", reason)
  banner <- fold_case(first_rows(spaced_text(bytes, character()), 1)$text)
  if (!grepl("coordinate", banner) || grepl("complex|skew", banner)) {
    malformed("only real, unskewed matrices in coordinate form are read")
  }
  text <- spaced_text(bytes, "%")
  top <- first_rows(text, 1)
  size <- whole_numbers(row_cells(top$text, text$dialect))
  if (length(size) != 3 || anyNA(size)) malformed("it has no size line")
  listing <- matrix_market_vertices(size[1:2], bytes, given)

  text$skip <- top$last
  valued <- !grepl("pattern", banner)
  rows <- read_columns(text, seq_len(2 + valued), given, TRUE)
  numbers <- whole_numbers(rows$columns[[1]]$text)
  ends <- list(
    from = numbers[rows$columns[[1]]$code], to = numbers[rows$columns[[2]]$code]
  )
  check_numbered_ends(ends, size, rows$line, "Matrix Market", given)
  if (length(rows$line) != size[3]) {
    malformed(
      sprintf(
        "it declares %.0f entries, but has %d", size[3], length(rows$line)
      )
    )
  }
  offset <- length(listing$ids) - size[2]
  c(listing, list(
    from = as.integer(ends$from), to = as.integer(ends$to + offset),
    line = rows$line, undirected = !grepl("general", banner),
    weight = if (valued) {
      read_weights(
        rows$columns[[3]], rows$line, FALSE, replace(given, "weight", 3)
      )
    }
  ))
}

matrix_market_vertices <- function(size, bytes, given) {
  if (identical(given$shape, "incidence")) {
    check_declared_size(sum(size), bytes, given)
    return(c(two_mode(NULL, NULL, size, given), ordered = TRUE))
  }
  if (size[1] != size[2]) {
    stop_reading(
      given, "is not square, so it is no adjacency matrix.",
      "For two kinds of vertex, use {.code shape = \"incidence\"}."
    )
  }
  check_declared_size(size[1], bytes, given)
  numbered_vertices(size[1])
}
