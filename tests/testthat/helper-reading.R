read_lines <- function(content, ...) {
  quietly(read_network(local_file(content), ...))
}

# The edges as sorted strings, whatever the order of the vertices.
named_edges <- function(graph) {
  ends <- igraph::as_edgelist(graph)
  if (!igraph::is_directed(graph)) {
    ends <- t(apply(ends, 1, sort, method = "radix"))
  }
  sort(paste(ends[, 1], ends[, 2], sep = "~"), method = "radix")
}

names_of <- function(graph) igraph::vertex_attr(graph, "name")

# The rows `from` and `to`, saved in a random one of the ways that people use.
save_somehow <- function(from, to) {
  maybe <- function(x) if (stats::runif(1) < 0.3) x
  sep <- sample(c(",", ";", "\t", " ", "   ", ", "), 1)
  quote <- c(maybe("\""), if (any(grepl("[ ,;]", c(from, to)))) "\"", "")[1]
  extra <- maybe("note")
  row <- function(...) {
    do.call(
      paste,
      c(
        lapply(list(...), function(x) paste0(quote, x, quote)), extra, sep = sep
      )
    )
  }
  header <- maybe(sample(list(c("from", "to"), c("SOURCE", "Target")), 1)[[1]])
  body <- row(from, to)
  body <- append(body, c(maybe(""), maybe("% a remark, of sorts")), 2)
  lines <- c(
    maybe("# exported, today"),
    if (!is.null(header)) {
      c(maybe(c("Our office network", "")), row(header[1], header[2]))
    },
    body, maybe("")
  )
  text <- paste(lines, collapse = sample(c("\n", "\r\n", "\r"), 1))
  encoding <- sample(
    c("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "WINDOWS-1252"), 1
  )
  mark <- if (encoding != "WINDOWS-1252") maybe("\ufeff")
  bytes <- iconv(paste0(mark, text), "UTF-8", encoding, toRaw = TRUE)[[1]]
  if (is.null(maybe(TRUE))) {
    return(bytes)
  }
  path <- withr::local_tempfile()
  connection <- gzfile(path, "wb")
  writeBin(bytes, connection)
  close(connection)
  readBin(path, "raw", file.size(path))
}

weights_of <- function(graph) igraph::edge_attr(graph, "weight")

# The edges as sorted strings, each with any weight other than 1.
weighted_edges <- function(graph) {
  ends <- igraph::as_edgelist(graph)
  spell_edges(
    ends[, 1], ends[, 2], weights_of(graph), igraph::is_directed(graph)
  )
}

spell_edges <- function(from, to, weight, directed) {
  swap <- !directed & from > to
  weight <- if (is.null(weight)) NA else replace(weight, weight %in% 1, NA)
  sort(sprintf(
    "%s~%s=%s", ifelse(swap, to, from), ifelse(swap, from, to), weight
  ))
}

captured <- function(code) {
  with_settings(plain_settings, utils::capture.output(code))
}

graphml_file <- function(body, keys = NULL, default = "undirected") {
  c(
    "<?xml version=\"1.0\"?>",
    "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">", keys,
    sprintf("<graph edgedefault=\"%s\">", default), body, "</graph></graphml>"
  )
}
