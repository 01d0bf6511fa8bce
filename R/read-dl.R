# Reads UCINET's DL language: matrices, edge lists and node lists, of one or two
# modes.

read_dl <- function(bytes, given) {
  # Outside quotes, commas and equals signs separate as spaces do.
  marks <- paste0(
    "\"[^\"]*\"(*SKIP)(*F)|[,=]|(?<![A-Za-z0-9_])",
    any_case(c("labels", "data", "embedded")), " *(:)"
  )
  text <- gsub(
    marks, " \\1\\2 ", byte_string(bytes), perl = TRUE, useBytes = TRUE
  )
  cells <- read_cells(spaced_text(charToRaw(text), character()), given)
  start <- which((fold_case(cells$text) == "data:")[cells$code])[1]
  if (is.na(start)) stop_malformed(given, "DL", "it has no \"data:\"")
  head <- dl_header(cells$text[cells$code[seq_len(start - 1)]], given)
  check_declared_size(sum(head$size[seq_len(1 + head$two_mode)]), bytes, given)
  titles <- c(
    head$labels$matrix,
    if (is.null(head$labels$matrix)) paste(seq_len(head$count))
  )
  if (head$count > 1 && is.null(given$sheet)) stop_relations(titles, given)
  chosen <- choose_part(titles, "relations", given)
  data <- list(
    text = cells$text, code = cells$code[-seq_len(start)],
    line = cells$rows$line[cells$row[-seq_len(start)]]
  )
  if (grepl("list", head$format)) {
    dl_lists(data, head, chosen, given)
  } else {
    listing <- matrix_listing(
      dl_grid(data, head, chosen, given), !head$two_mode, given
    )
    # Half a matrix is an undirected graph.
    if (grepl("half", head$format)) {
      listing[c("square", "undirected")] <- list(FALSE, TRUE)
    }
    listing
  }
}

dl_formats <- c(
  fullmatrix = "fullmatrix", fm = "fullmatrix", upperhalf = "upperhalf",
  uh = "upperhalf", lowerhalf = "lowerhalf", lh = "lowerhalf",
  edgelist = "edgelist1", edgelist1 = "edgelist1", el1 = "edgelist1",
  edgelist2 = "edgelist2", el2 = "edgelist2", nodelist = "nodelist1",
  nodelist1 = "nodelist1", nl1 = "nodelist1", nodelist2 = "nodelist2",
  nl2 = "nodelist2"
)

dl_words <- c(
  "n", "nr", "nc", "nm", "format", "diagonal", "labels", "labels:", "row",
  "col", "column", "matrix", "level"
)

# What the `tokens` before "data:" say.
dl_header <- function(tokens, given) {
  word <- fold_case(tokens)
  after <- function(key) word[match(key, word) + 1]
  size <- whole_numbers(after(c("nr", "nc")))
  two_mode <- !anyNA(size)
  if (!two_mode) size <- rep(whole_numbers(after("n")), 2)
  count <- max(whole_numbers(after("nm")), 1, na.rm = TRUE)
  if (anyNA(size) || count > 1e4) {
    stop_malformed(given, "DL", "it has no possible size")
  }
  labels <- list()
  for (at in which(word == "labels:")) {
    kind <- dl_label_kind(word[at - 1])
    wanted <- c(
      row = size[1], column = size[2], both = size[1], matrix = count
    )[[kind]]
    if (at + wanted > length(word)) {
      stop_malformed(given, "DL", "it has too few labels")
    }
    labels[[kind]] <- tokens[at + seq_len(wanted)]
    word[at + seq_len(wanted)] <- ""
    if (!word[at + wanted + 1] %in% c(dl_words, NA)) {
      stop_malformed(
        given, "DL", "it has too many labels; quote any with spaces"
      )
    }
  }
  format <- dl_formats[c(stats::na.omit(after("format")), "fullmatrix")[1]]
  if (is.na(format)) stop_not_read(given, paste("DL", after("format")))
  embedded <- vapply(
    word[which(word %in% c("embedded", "embedded:")) - 2], dl_label_kind, ""
  )
  if (!is.null(labels$both)) labels[c("row", "column")] <- labels["both"]
  list(
    size = size, count = count, format = format, labels = labels,
    two_mode = two_mode || endsWith(format, "2"),
    embedded = c("row", "column") %in% embedded | "both" %in% embedded,
    diagonal = !after("diagonal") %in% "absent"
  )
}

# The kind of labels, from the `word` before "labels".
dl_label_kind <- function(word) {
  kinds <- c(
    row = "row", col = "column", column = "column", matrix = "matrix",
    level = "matrix"
  )
  if (word %in% names(kinds)) kinds[[word]] else "both"
}

# The `chosen` matrix as a grid. Lines do not matter: the cells come row by row.
dl_grid <- function(data, head, chosen, given) {
  size <- head$size
  rows <- seq_len(size[1])
  lowest <- if (head$format == "upperhalf") rows else rep(1, size[1])
  highest <- if (head$format == "lowerhalf") rows else rep(size[2], size[1])
  per_row <- highest - lowest + 1 - (!head$diagonal) + head$embedded[1]
  top <- size[2] * head$embedded[2]
  each <- top + sum(per_row)
  if (length(data$code) != each * head$count) {
    stop_malformed(given, "DL", sprintf(
      "it has %d cells where its header calls for %.0f", length(data$code),
      each * head$count
    ))
  }
  code <- data$code[(chosen - 1) * each + seq_len(each)]
  labels <- head$labels
  if (head$embedded[2]) labels$column <- data$text[code[seq_len(top)]]
  code <- code[seq_along(code) > top]
  row <- rep(rows, per_row)
  place <- sequence(per_row) - head$embedded[1]
  if (head$embedded[1]) labels$row <- data$text[code[place == 0]]
  column <- lowest[row] + place - 1
  column <- column + (!head$diagonal & column >= row)
  cell <- place > 0
  value <- cell_values(
    list(text = data$text, code = code[cell]), given
  )[code[cell]]
  list(
    size = size, row_labels = labels$row, column_labels = labels$column,
    row = row[cell], column = column[cell], value = value
  )
}

# The listing of an edge list or a node list. "!" or "|" ends each relation.
dl_lists <- function(data, head, chosen, given) {
  ends <- (data$text %in% c("!", "|"))[data$code]
  relation <- cumsum(ends) + 1
  if (any(relation[!ends] > head$count)) {
    stop_malformed(given, "DL", "it has more relations than its NM says")
  }
  kept <- !ends & relation == chosen
  text <- data$text[data$code[kept]]
  line <- data$line[kept]
  place <- seq_along(line) - match(line, line) + 1
  at <- function(k, lines) text[place == k][match(lines, line[place == k])]
  edges <- if (startsWith(head$format, "edge")) {
    list(line = unique(line), to = at(2, unique(line)))
  } else {
    list(line = line[place > 1], to = text[place > 1])
  }
  edges$from <- at(1, edges$line)
  weight <- if (startsWith(head$format, "edge")) at(3, edges$line)
  listing <- dl_vertices(edges, text[place == 1], head, given)
  if (!all(is.na(weight)) && !isFALSE(given$weight)) {
    column <- frame_column(replace(weight, is.na(weight), "1"), FALSE, given)
    listing$weight <- read_weights(column, edges$line, FALSE, given)
  }
  c(listing, edges["line"])
}

# The `edges` name their ends by number, or by labels that are embedded. Those
# declare no vertices unless the header lists them too. `egos` start the lines.
dl_vertices <- function(edges, egos, head, given) {
  labels <- head$labels[c("row", "column")]
  if (!head$two_mode && is.null(labels[[2]])) labels[2] <- labels[1]
  if (any(head$embedded) && any(lengths(labels) == 0)) {
    return(dl_embedded(edges, egos, head, given))
  }
  ends <- Map(function(text, labels) {
    if (any(head$embedded)) match(text, labels) else whole_numbers(text)
  }, edges[c("from", "to")], labels)
  check_numbered_ends(ends, head$size, edges$line, "DL", given)
  listing <- if (head$two_mode) {
    two_mode(labels[[1]], labels[[2]], head$size, given)
  } else {
    square_vertices(
      list(
        size = head$size, row_labels = labels[[1]], column_labels = labels[[2]]
      ),
      given
    )
  }
  c(listing, list(
    from = as.integer(ends$from), to = listing$column_place[ends$to],
    ordered = TRUE
  ))
}

dl_embedded <- function(edges, egos, head, given) {
  if (anyNA(edges$to)) stop_missing(edges$line[is.na(edges$to)], FALSE, given)
  if (head$two_mode && any(egos %in% edges$to)) {
    stop_malformed(given, "DL", "a label is on both of its sides")
  }
  ids <- union(egos, edges$to)
  unnamed <- sum(head$size[seq_len(1 + head$two_mode)]) - length(ids)
  if (unnamed < 0) {
    stop_malformed(given, "DL", "it has more labels than its size")
  }
  if (unnamed > 0 && is.null(given$roster)) {
    warn_graphveil(
      c(
        "{given$source} counts {unnamed} more vertices than it names.",
        i = "Give the full roster as {.arg vertices}."
      ),
      "roster"
    )
  }
  list(
    ids = ids, from = match(edges$from, ids), to = match(edges$to, ids),
    present = match(egos, ids),
    # A roster must say the sides itself, as these come from the edges.
    side_of = if (head$two_mode && is.null(
      given$roster
    )) \(names) !names %in% egos
  )
}
