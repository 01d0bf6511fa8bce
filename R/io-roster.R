# The public list of vertices.

# A list of vertex attributes that starts with `name`. `ids` are those that the
# edges use, by which a roster file's header is told from its first person.
read_roster <- function(vertices, ids, given, call) {
  if (rlang::is_string(vertices) && !identical(vertices, ids)) {
    path <- check_existing_file(vertices, "vertices", call)
    vertices <- read_roster_file(path, ids, given, call)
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
  key <- id_column(vertices, ids)
  others <- as.list(vertices)[-key]
  names(others) <- make.unique(c("name", names(others)), "_")[-1]
  c(list(name = check_roster_names(vertices[[key]], call)), others)
}

# The first column, unless one with a heading such as "id" holds more of `ids`.
id_column <- function(table, ids) {
  columns <- union(1, which(header_word(names(table)) %in% vertex_words))
  held <- vapply(table[columns], function(x) {
    if (is.atomic(x)) sum(ids %in% spell_names(x[!is.na(x)])) else 0L
  }, 0L)
  columns[which.max(held)]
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

read_roster_file <- function(path, ids, given, call) {
  text <- read_text(path, given$encoding, call)
  dialect <- given[c("quote", "comment")]
  rows <- first_rows(text, 0, dialect)
  if (length(rows$text) == 0) {
    return(character())
  }
  # Names may hold spaces, so those separate cells only where ids have none.
  spaces <- !any(grepl(" ", ids, fixed = TRUE)) && length(ids) > 0
  sep <- if (!any(rows$text %in% ids)) {
    c(rows$sep, find_separator(rows$text, dialect, spaces, path, call))
  }
  dialect$sep <- c(sep, "\t")[1]
  cells <- cell_matrix(rows$text, dialect)
  header <- roster_header(cells, ids, path)
  width <- max(col(cells)[cells != ""])
  skip <- c(rows$line[seq_along(rows$line) > header] - 1, max(rows$line))[1]
  read <- read_cells(text, skip, width, dialect, call)
  columns <- lapply(read$columns, as.character)
  names(columns) <- paste0("V", seq_len(width))
  if (header > 0) {
    titled <- nzchar(cells[header, seq_len(width)])
    names(columns)[titled] <- cells[header, which(titled)]
  }
  key <- id_column(columns, ids)
  empty <- read$line[!nzchar(columns[[key]])]
  if (length(empty) > 0) {
    stop_graphveil(
      "{.file {path}} has a missing id on line {empty[1]}.",
      "Complete or remove the row.", call, "file"
    )
  }
  list2DF(c(columns[key], lapply(columns[-key], convert_column)))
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

# The row of `cells` that is a roster's header, or 0. It lies above every row
# that holds one of `ids`.
roster_header <- function(cells, ids, path) {
  known <- which(rowSums(array(cells %in% ids, dim(cells))) > 0)
  above <- seq_len(min(c(known - 1, nrow(cells), 10)))
  for (row in rev(above)) {
    if (any(header_word(cells[row, ]) %in% vertex_words) || tops_numbers(cells, row)) {
      return(row)
    }
  }
  if (length(above) > 0 && !is_number(cells[1, 1])) {
    inform_graphveil(
      c(
        "{describe(cells[1, 1])}, the first row of {.file {path}}, was taken as
         a vertex with no edges.",
        i = "If it is a header, give {.arg vertices} as a data frame instead."
      ),
      "header"
    )
  }
  0
}
