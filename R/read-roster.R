# The public list of vertices. Nothing here may look at the edges: the vertices
# are published as they are, so a choice steered by an edge would reveal it.

# A list of vertex attributes that starts with `name`.
read_roster <- function(vertices, given, call) {
  if (rlang::is_string(vertices)) {
    path <- check_existing_file(vertices, "vertices", call)
    vertices <- read_roster_file(path, given, call)
  }
  if (is.atomic(vertices) && is.null(dim(vertices))) {
    vertices <- data.frame(name = unname(vertices))
  }
  if (!is.data.frame(vertices) || ncol(vertices) == 0) {
    stop_must_be(
      vertices, "vertices", "a vector, a data frame or a file",
      "List everyone in the network, with or without edges.", call
    )
  }
  key <- id_column(names(vertices))
  others <- as.list(vertices)[-key]
  names(others) <- make.unique(c("name", names(others)), "_")[-1]
  c(list(name = check_roster_names(vertices[[key]], call)), others)
}

# Whether each heading is one such as "ID" or "person name", but not "user1".
heads_vertices <- function(headings) {
  header_word(headings) %in% vertex_words & !grepl("[0-9]", headings)
}

# The first column, unless only a later one is headed "id" or "name".
id_column <- function(headings) {
  later <- match(c("id", "name"), tolower(headings), nomatch = 0)
  c(which(heads_vertices(headings[1])), later[later > 0], 1)[1]
}

check_roster_names <- function(names, call) {
  hint <- "Give each vertex its own id, as text."
  if (!is.atomic(names) || anyNA(names) || !all(nzchar(as.character(names)))) {
    stop_graphveil("{.arg vertices} has a missing id.", hint, call)
  }
  if (is_plain_numeric(names) && any(abs(names) >= 2^53)) {
    stop_graphveil(
      "{.arg vertices} has numbers too long to be held exactly.", hint, call
    )
  }
  names <- if (is_plain_numeric(names)) spell_names(names) else names
  names <- as_utf8(as.character(names))
  if (anyDuplicated(names)) {
    stop_graphveil(
      "{.arg vertices} has the duplicate id
       {describe(names[anyDuplicated(names)])}.", hint, call
    )
  }
  names
}

read_roster_file <- function(path, given, call) {
  text <- read_text(path, given$encoding, call)
  dialect <- given[c("quote", "comment")]
  rows <- first_rows(text, 0, dialect)
  if (length(rows$text) == 0) {
    return(character())
  }
  # Names hold spaces, so those separate cells only after a numeric id.
  spaces <- all(grepl("^ *[0-9]+ ", rows$text[-1])) && length(rows$text) > 1
  dialect$sep <- c(
    rows$sep, find_separator(rows$text, dialect, spaces, path, call), "\t"
  )[1]
  cells <- cell_matrix(rows$text, dialect)
  header <- roster_header(cells, rows, path)
  width <- max(col(cells)[cells != ""])
  read <- read_cells(text, lines_above(rows, header), width, dialect, call)
  warn_of_comments(read$comments, path)
  columns <- lapply(read$columns, as.character)
  names(columns) <- paste0("V", seq_len(width))
  titled <- which(nzchar(cells[header, ]))
  names(columns)[titled] <- cells[header, titled]
  # write.csv() puts row names under an empty heading.
  if (header > 0 && !1 %in% titled) columns <- columns[-1]
  key <- id_column(names(columns))
  empty <- read$line[!nzchar(columns[[key]])]
  if (length(empty) > 0) {
    stop_graphveil(
      "{.file {path}} has a missing id on line {empty[1]}.",
      "Complete or remove the row.", call, "file"
    )
  }
  list2DF(c(list(name = columns[[key]]), lapply(columns[-key], convert_column)))
}

# Codes such as "007" stay text.
convert_column <- function(cells) {
  if (any(grepl("^0[0-9]", cells)) || all(cells %in% c("F", "T", ""))) {
    return(replace(cells, !nzchar(cells), NA))
  }
  utils::type.convert(
    cells,
    as.is = TRUE, na.strings = c("", "NA"), numerals = "no.loss"
  )
}

# The row of `cells` that is a roster's header, or 0. Only a title may stand
# above it: one cell, above a blank line or a wider table.
roster_header <- function(cells, rows, path) {
  filled <- rowSums(cells != "")
  title <- filled == 1 & nzchar(cells[, 1]) &
    (c(diff(rows$line) > 1, FALSE) | stats::median(filled) > 1)
  for (row in unique(c(1, min(sum(cumprod(title)) + 1, nrow(cells))))) {
    heading <- heads_vertices(cells[row, ]) & !cells[row, ] %in% cells[-row, ]
    plain <- heading[1] || any(tolower(cells[row, ]) %in% c("id", "name"))
    guessed <- !title[row] & any(heading, tops_numbers(cells, row))
    if (any(plain, guessed)) {
      if (any(!plain, row > 1)) inform_roster_start(rows, row + 1, path)
      return(row)
    }
  }
  if (!is_number(cells[1, 1])) inform_roster_start(rows, 1, path)
  0
}

inform_roster_start <- function(rows, row, path) {
  inform_graphveil(
    c(
      "The roster in {.file {path}} was taken to start at line
       {rows$line[row]}, {describe(rows$text[row])}.",
      i = "If that is wrong, give {.arg vertices} as a data frame."
    ),
    "header"
  )
}
