# Works out how a delimited file is laid out, from its first rows.

from_words <- c(
  "from", "source", "src", "sender", "ego", "origin", "tail", "start", "citing",
  "follower"
)

to_words <- c(
  "to", "target", "dst", "dest", "destination", "receiver", "recipient",
  "alter", "head", "end", "cited", "followee", "tgt"
)

vertex_words <- c(
  "id", "node", "vertex", "name", "label", "person", "people", "user", "actor",
  "member", "friend", "contact", "student", "employee", "author", "participant",
  "patient", "character", "event", "nodes", "vertices", "names", "ids"
)

weight_words <- c("weight", "weights", "value", "count", "strength", "w")

# "Source ID" and "from_node" become "source" and "from"; "Node 1" becomes
# "node".
header_word <- function(cells) {
  word <- gsub("[^a-z0-9]", "", tolower(cells))
  ending <- "(node|vertex|user|person)?(id|name|label)?[12ab]?$"
  known <- c(from_words, to_words, vertex_words, weight_words)
  for (pattern in c("[12ab]$", "(id|name)[12ab]?$", ending)) {
    shorter <- sub(pattern, "", word)
    found <- !word %in% known & shorter %in% known
    word[found] <- shorter[found]
  }
  word
}

is_number <- function(cells) {
  grepl("^[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?$", cells)
}

# The first rows of `text` after line `skip`, as from find_rows(), with the
# `sep` that a spreadsheet's "sep=" line declares.
first_rows <- function(text, skip, dialect) {
  count <- skip + 300
  repeat {
    lines <- text_lines(text, count)
    rows <- find_rows(lines[seq_along(lines) > skip], skip + 1, dialect)
    if (length(rows$line) >= 50 || length(lines) < count) break
    count <- 4 * count
  }
  rows <- lapply(rows, utils::head, 300)
  if (!isTRUE(grepl("^\"?sep=.\"?$", rows$text[1]))) {
    return(rows)
  }
  c(lapply(rows, `[`, -1), sep = sub("^\"?sep=(.).*", "\\1", rows$text[1]))
}

# The separator that gives most `rows` a second cell; NULL if there is none.
# `spaces` says whether white space may be the one.
find_separator <- function(rows, dialect, spaces, path, call) {
  # Titles and headers are at the top, so the later rows decide.
  rows <- utils::tail(
    rows, max(ceiling(length(rows) * 0.7), min(length(rows), 2))
  )
  bare <- if (nzchar(dialect$quote)) gsub("\"[^\"]*\"", "q", rows) else rows
  patterns <- c(
    "\t" = "[^\t ] *\t", "," = ",", ";" = ";", "|" = "[|]", " " = "\\S +\\S"
  )
  share <- vapply(patterns, function(x) mean(grepl(x, bare)), 0)
  fits <- names(patterns)[share >= max(0.5, 0.9 * max(share[1:4]))]
  if (!spaces) fits <- setdiff(fits, " ")
  if ("\t" %in% fits && !any(c(",", ";") %in% fits)) {
    return("\t")
  }
  if (length(fits) > 1) fits <- cleanest_separators(bare, fits)
  if (length(fits) > 1) {
    stop_graphveil(
      "The cells of {.file {path}} could be separated by
       {.or {.val {fits}}}.",
      "Say which with {.arg sep}.", call, "file"
    )
  }
  if (length(fits) == 1) sub(" ", "", fits)
}

# Those of `seps` that leave no other in the first two cells. A space may be
# part of a name, so it wins only between numbers.
cleanest_separators <- function(rows, seps) {
  marks <- setdiff(seps, " ")
  starts <- lapply(stats::setNames(nm = seps), function(sep) {
    cells <- strsplit(
      trimws(rows), if (sep == " ") " +" else paste0("[", sep, "]")
    )
    unlist(lapply(cells, utils::head, 2))
  })
  if (" " %in% seps && all(grepl("^[0-9]+$", starts[[" "]]))) {
    return(" ")
  }
  clean <- vapply(marks, function(sep) {
    !any(outer(setdiff(marks, sep), starts[[sep]], Vectorize(function(x, y) {
      grepl(x, y, fixed = TRUE)
    })))
  }, TRUE)
  if (any(clean)) marks[clean] else if ("\t" %in% marks) "\t" else marks
}

# Whether the cells `row` name the two ends of an edge.
names_both_ends <- function(row) {
  # write.csv() and pandas put row names under an empty heading.
  unnamed <- length(row) > 2 && !nzchar(row[1])
  if (unnamed) row <- row[-1]
  word <- header_word(row)
  symbols <- paste(tolower(row[1:2]), collapse = " ")
  (any(word %in% from_words) && any(word %in% to_words)) ||
    all(word[1:2] %in% c(from_words, to_words, vertex_words)) ||
    symbols %in% c("u v", "i j", "v1 v2", "x1 x2", if (unnamed) "0 1")
}

# Whether the `row`-th of `cells` has words above a column of numbers.
tops_numbers <- function(cells, row) {
  below <- cells[seq_len(nrow(cells)) > row, , drop = FALSE]
  numeric <- colSums(array(is_number(below), dim(below))) == nrow(below)
  worded <- !cells[row, ] %in% c("", "NA") & !is_number(cells[row, ])
  recurs <- any(cells[row, 1:2] %in% setdiff(below[, 1:2], ""))
  nrow(below) >= row && any(numeric & worded) && !recurs &&
    !any(is_number(cells[row, ]))
}

# The row of `cells` that is the header of an edge list, or 0.
find_header <- function(cells) {
  for (row in seq_len(min(nrow(cells), 10))) {
    own <- cells[row, 1:2]
    below <- cells[seq_len(nrow(cells)) > row, 1:2, drop = FALSE]
    below <- below[below[, 1] != own[1] | below[, 2] != own[2], ]
    # Vertices may be called "node1" or "u", but then others are called alike.
    stem <- function(x) {
      sub("[0-9]+$|(^|(?<=[a-z ]))[A-Z]$|^[a-z]$", "0", x, perl = TRUE)
    }
    alike <- stem(own) %in% stem(below) & grepl("[[:alpha:]]", own)
    named <- names_both_ends(cells[row, ]) && !any(alike)
    if (named || (sum(nzchar(cells[row, ])) > 1 && tops_numbers(cells, row))) {
      return(row)
    }
  }
  0
}

# A list of the `dialect`, the `header` cells or NULL, the lines to `skip`, and
# a `sample` of the cells below. `given` holds the user's arguments.
find_layout <- function(text, given, call) {
  dialect <- given[c("quote", "comment")]
  rows <- first_rows(text, given$skip, dialect)
  dialect$sep <- c(given$sep, rows$sep)[1]
  if (is.null(dialect$sep) && length(rows$text) > 0) {
    dialect$sep <- find_separator(rows$text, dialect, TRUE, text$path, call)
  }
  dialect$sep <- c(dialect$sep, "")[1]
  cells <- cell_matrix(rows$text, dialect)
  # Between plain numbers, files mix tabs and spaces freely.
  dialect$loose <- is.null(given$sep) && dialect$sep == "\t" &&
    isTRUE(mean(grepl("^[0-9]+$", cells[, 1])) > 0.9)

  top <- find_top(cells, rows, dialect, given$header)
  check_titles(cells, rows, top$titles, text$path, call)
  above <- top$titles + top$header
  list(
    dialect = dialect,
    header = if (top$header) aligned_header(cells, rows, above),
    skip = max(lines_above(rows, above), given$skip),
    sample = cells[seq_len(nrow(cells)) > above, , drop = FALSE]
  )
}

# The lines before the row that follows the first `count` of `rows`.
lines_above <- function(rows, count) {
  c(rows$line[seq_along(rows$line) > count] - 1, max(rows$line, 0))[1]
}

# The number of `titles`, and whether a `header` follows them. `said` is the
# user's word on that, or NULL.
find_top <- function(cells, rows, dialect, said) {
  if (!is.null(said)) {
    return(list(titles = 0, header = said && nrow(cells) > 0))
  }
  row <- find_header(cells)
  if (row == 0) {
    return(list(titles = count_titles(cells, rows, dialect), header = FALSE))
  }
  if (!names_both_ends(cells[row, ])) {
    inform_graphveil(
      c(
        "Took {describe(rows$text[row])} as the header.",
        i = "If it is an edge, use {.code header = FALSE}."
      ),
      "header"
    )
  }
  list(titles = row - 1, header = TRUE)
}

# write.table() gives no heading to its quoted row numbers.
aligned_header <- function(cells, rows, row) {
  header <- cells[row, ]
  below <- rows$text[-seq_len(row)]
  numbered <- all(startsWith(below, sprintf("\"%d\"", seq_along(below))))
  short <- length(header) > 2 && !nzchar(header[length(header)])
  if (numbered && short) c("", utils::head(header, -1)) else header
}

# The rows at the top that are a title rather than edges: they have words in one
# cell, or words above numbers.
count_titles <- function(cells, rows, dialect) {
  numeric <- is_number(cells[, 1]) & is_number(cells[, 2])
  lone <- rowSums(cells != "") == 1 & nzchar(cells[, 1]) &
    !is_number(cells[, 1])
  # "alice," lacks an endpoint, unless a blank line sets it apart.
  apart <- c(diff(rows$line) > 1, FALSE)
  split <- nzchar(dialect$sep) & grepl(dialect$sep, rows$text, fixed = TRUE)
  worded <- nzchar(cells[, 1]) & !is_number(cells[, 1]) & !is_number(cells[, 2])
  title <- (lone & (apart | (!split & grepl(" ", cells[, 1])))) |
    (worded & mean(numeric) > 0.9)
  count <- sum(cumprod(title))
  if (count < nrow(cells) && count <= 10) count else 0
}

# The first `count` rows are about to be passed over.
check_titles <- function(cells, rows, count, path, call) {
  if (count == 0) {
    return(invisible())
  }
  top <- seq_len(count)
  below <- cells[-top, 1:2]
  filled <- rowSums(cells != "")
  # Among names, a row as wide as the next is no title unless set apart.
  rowlike <- filled[top] > 1 & filled[top] == filled[count + 1] &
    rows$line[count + 1] == rows$line[count] + 1 & !any(is_number(below))
  edge <- which(cells[top, 1] %in% below[nzchar(below)] | rowlike)
  if (length(edge) > 0) {
    stop_graphveil(
      "Line {rows$line[edge[1]]} of {.file {path}} looks like an edge, but is
       incomplete or stands above a header.",
      "Correct the line, or use {.arg skip} and {.arg header} to say where the
       edges start.", call, "file"
    )
  }
  inform_graphveil(
    c(
      "Passed over {count} line{?s} of title, from {describe(rows$text[1])}.",
      i = "If that is wrong, give {.arg skip} and {.arg header}."
    ),
    "title"
  )
}
