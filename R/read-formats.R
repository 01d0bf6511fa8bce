# Readers for the formats that list their own vertices. Each returns a listing,
# as read-edge-list.R describes, with `directed` saying what the file declares.

# The format that the first lines show, whatever the file is called.
find_format <- function(text) {
  lines <- text_lines(list(bytes = utils::head(text$bytes, 1e5)))
  lines <- iconv(lines, "UTF-8", "ASCII", sub = "?")
  if (isTRUE(grepl("^%+ ?matrixmarket", lines[!is_blank(lines)][1], TRUE))) {
    return("mtx")
  }
  start <- paste(lines[!grepl("^\\s*([#%]|$)", lines)], collapse = "\n")
  patterns <- c(
    graphml = "^\\s*<(\\?xml|graphml|!--)",
    pajek = "^\\s*\\*(vertices|network)\\s",
    gml = "^(.*\\n){0,9}\\s*graph\\s*\\["
  )
  found <- vapply(patterns, grepl, TRUE, start, ignore.case = TRUE, perl = TRUE)
  c(names(patterns)[found], "edges")[1]
}

stop_malformed <- function(text, format, reason, call) {
  stop_graphveil(
    "{.file {text$path}} is not valid {format}: {reason}.",
    "Export it again, or as an edge list.", call, "file"
  )
}

read_matrix_market <- function(text, given, call) {
  malformed <- function(reason) {
    stop_malformed(text, "Matrix Market", reason, call)
  }
  dialect <- list(sep = "", quote = "", comment = "%")
  banner <- tolower(grep("\\S", text_lines(text, 100), value = TRUE)[1])
  if (!grepl("coordinate", banner) || grepl("complex|skew", banner)) {
    malformed("only real, unskewed matrices in coordinate form are read")
  }
  top <- first_rows(text, 0, dialect)
  size <- whole_numbers(cell_matrix(utils::head(top$text, 1), dialect))
  if (length(size) != 3 || anyNA(size)) malformed("it has no size line")
  if (size[1] != size[2]) malformed("an adjacency matrix must be square")
  if (size[1] > max_declared_vertices) malformed("it has over 1e8 vertices")

  valued <- !grepl("pattern", banner)
  cells <- read_cells(text, top$line[1], 2 + valued, dialect, call)
  ends <- lapply(cells$columns[1:2], whole_numbers)
  bad <- which(
    !(ends[[1]] %in% seq_len(size[1]) & ends[[2]] %in% seq_len(size[1]))
  )
  if (length(bad) > 0) {
    malformed(paste0(
      "entry ", bad[1], sprintf(", on line %d,", cells$line[bad[1]]),
      " has a missing or impossible endpoint"
    ))
  }
  if (length(ends[[1]]) != size[3]) {
    malformed(
      sprintf("it declares %d entries, but has %d", size[3], length(ends[[1]]))
    )
  }
  weight <- if (valued) parse_weights(
    cells, 3, list(weight = 3), text$path, call
  )
  # A stored zero is not an edge.
  kept <- if (valued) weight != 0 else seq_along(ends[[1]])
  list(
    from = ends[[1]][kept], to = ends[[2]][kept], weight = weight[kept],
    vertices = list(name = as.character(seq_len(size[1]))),
    directed = if (!grepl("general", banner)) FALSE
  )
}

max_declared_vertices <- 1e8

# NA for anything but digits.
whole_numbers <- function(cells) {
  if (is.integer(cells)) {
    return(cells)
  }
  as.integer(replace(cells, !grepl("^[0-9]{1,9}$", cells), NA))
}

# The lines of `text` as igraph's parser for `format` takes them.
lines_for_igraph <- function(text, format) {
  lines <- text_lines(text)
  if (format != "graphml") {
    return(lines[!is_blank(lines) | format == "gml"])
  }
  # The text is UTF-8 now, whatever it declares.
  declared <- "(<\\?xml[^>]*) encoding=[\"'][^\"']*[\"']"
  replace(lines, 1, sub(declared, "\\1", lines[1]))
}

# `format` is one that igraph reads.
read_with_igraph <- function(text, format, directed, call) {
  if (format == "pajek") check_pajek(text, directed, call)
  path <- text$path
  if (text$changed || format != "graphml") {
    path <- tempfile()
    on.exit(unlink(path))
    lines <- lines_for_igraph(text, format)
    writing(path, call, writeLines(lines, path, useBytes = TRUE))
  }
  graph <- tryCatch(
    suppressWarnings(igraph::read_graph(path, format)),
    error = function(error) {
      stop_malformed(text, format, conditionMessage(error), call)
    }
  )
  list_graph(graph, format)
}

list_graph <- function(graph, format) {
  attributes <- lapply(igraph::vertex_attr(graph), function(x) {
    # Some versions of igraph leave an ampersand escaped.
    if (is.character(x)) gsub("&#38;", "&", `Encoding<-`(x, "UTF-8")) else x
  })
  name <- declared_names(attributes, format, igraph::vcount(graph))
  edges <- igraph::as_edgelist(graph, names = FALSE)
  weight <- igraph::edge_attr(graph)[c("weight", "Weight", "value")]
  usable <- function(x) is.numeric(x) && !anyNA(x)
  list(
    from = name[edges[, 1]], to = name[edges[, 2]],
    weight = Find(usable, weight),
    vertices = c(
      list(name = name), attributes[!names(attributes) %in% c("name", "id")]
    ),
    directed = igraph::is_directed(graph)
  )
}

check_pajek <- function(text, directed, call) {
  lines <- tolower(trimws(text_lines(text)))
  lines <- lines[!grepl("^(%|$)", lines)]
  size <- sub(
    "\\D*(\\d*).*", "\\1", grep("^\\*vertices", lines, value = TRUE)[1]
  )
  if (isTRUE(as.numeric(size) > max_declared_vertices)) {
    stop_malformed(text, "pajek", "it has over 1e8 vertices", call)
  }
  heads <- startsWith(lines, "*")
  sections <- substr(lines[heads & !c(heads[-1], TRUE)], 1, 5)
  if (directed && all(c("*arcs", "*edge") %in% sections)) {
    stop_graphveil(
      "{.file {text$path}} has both *Arcs and *Edges, which igraph would read
       as one kind.",
      "Write each edge as two arcs, or use {.code directed = FALSE}.",
      call, "file"
    )
  }
}

# The first attribute that gives each vertex its own name, or else the numbers.
declared_names <- function(attributes, format, n) {
  usable <- function(names) {
    length(names) > 0 && !anyNA(names) && all(nzchar(names)) &&
      !anyDuplicated(names)
  }
  fields <- attributes[c("name", if (format == "gml") "label", "id")]
  as.character(Find(usable, lapply(fields, spell_names), nomatch = seq_len(n)))
}
