#' Read a network from a file
#'
#' Reads a delimited edge list, Matrix Market, GML, GraphML or Pajek, each plain
#' or gzipped. The content decides the format, not the file's name. Ids stay
#' text, so `007`, `7` and `NA` are three vertices. Repeated edges are merged
#' and loops dropped, each with a message.
#'
#' @section Edge lists:
#' Cells may be separated by commas, semicolons, tabs, bars or spaces, and may
#' be quoted. Comments, blank rows, a title, a header and extra columns are
#' recognised, as are UTF-8, UTF-16 and Windows-1252 with any line ending. A
#' header such as `source, target` picks the endpoint columns; otherwise they
#' are the first two. Where a file is ambiguous, the error or message names the
#' argument that settles it. A row with a missing endpoint is an error that
#' gives its line.
#'
#' An edge list shows only those who have an edge, and a release would reveal
#' that. So give `vertices`, from a source that does not depend on the edges.
#'
#' @section Other formats:
#' These list their own vertices. Names come from the attribute `name`, else a
#' GML `label`, else the `id`, else the position. For GML, GraphML and Pajek,
#' igraph may be given a cleaned copy in [tempdir()], which is then deleted.
#'
#' @section Limits:
#' A file may hold 2 GB of text, after unpacking, and declare 1e8 vertices. A
#' line may hold a million bytes, except in GraphML.
#'
#' @param path A string: the file to read.
#' @param ... Must be empty.
#' @param vertices The public roster: `NULL`, a vector of ids, a data frame, or
#'   the path of a delimited file. In a table, the ids are the first column,
#'   unless only a later one is headed `id` or `name`. Other columns become
#'   vertex attributes. An edge outside the roster is an error.
#' @param directed `TRUE` if each row is an edge from its first vertex to its
#'   second.
#' @param sep `NULL` to detect the separator, one character, or `""` for any
#'   white space.
#' @param header `NULL` to detect a header, or whether the first row is one.
#' @param skip A whole number of lines to pass over first.
#' @param columns `NULL`, or the two endpoint columns by position or heading.
#' @param weight The column of weights, by position or heading, or `FALSE` for
#'   none. `NULL` takes one headed `weight` or the like, or with no header a
#'   numeric third column, unless repeats of an edge disagree.
#' @param quote `"\""`, or `""` if quotes are part of the ids.
#' @param comment A character vector: the characters that start a comment.
#' @param encoding `NULL` to detect it, or a name that [iconv()] knows.
#' @returns A simple igraph graph with the ids as character `name`s. Its
#'   vertices come in the roster's order, or else in order of name.
#' @seealso `vignette("curating")`.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("From;To", "007;12", "12;31"), file)
#' read_network(file, vertices = c("007", "12", "31", "44"))
#' unlink(file)
#' @export
read_network <- function(path, ..., vertices = NULL, directed = FALSE,
                         sep = NULL, header = NULL, skip = 0, columns = NULL,
                         weight = NULL, quote = "\"", comment = c("#", "%"),
                         encoding = NULL) {
  call <- environment()
  check_no_dots(call)
  given <- check_reading(
    call, sep, header, skip, columns, weight, quote, comment, encoding
  )
  network <- load_network(
    check_existing_file(path, "path", call), vertices,
    check_flag(directed, "directed", call), given, call
  )
  assemble_graph(
    t(network$bare$edges), network$bare, network$vertices, NULL, network$weight
  )
}

# Whether `x` names `count` columns, by heading or position.
is_columns <- function(x, count) {
  length(x) == count && !anyNA(x) && !anyDuplicated(x) &&
    (is.character(x) || (is.numeric(x) && all(x %in% 1:5000)))
}

# The arguments that steer the reader, checked, as a list.
check_reading <- function(call, sep = NULL, header = NULL, skip = 0,
                          columns = NULL, weight = NULL, quote = "\"",
                          comment = c("#", "%"), encoding = NULL) {
  expect <- function(x, arg, what, valid) {
    if (!is.null(x) && !isTRUE(valid)) {
      stop_must_be(x, arg, what, "Or leave it out.", call)
    }
    x
  }
  bytes <- function(x) if (is.character(x)) nchar(x, "bytes") else Inf
  expect(sep, "sep", "one character", length(sep) == 1 && bytes(sep) <= 1)
  list(
    sep = if (identical(sep, " ")) "" else sep,
    header = if (!is.null(header)) check_flag(header, "header", call),
    skip = check_whole(skip, "skip", "Give a number of lines.", call, low = 0),
    columns = expect(columns, "columns", "two columns", is_columns(columns, 2)),
    weight = expect(
      weight, "weight", "a column or FALSE", isFALSE(weight) ||
        is_columns(weight, 1)
    ),
    quote = check_choice(quote, "quote", c("\"", ""), call),
    comment = setdiff(
      expect(
        comment, "comment", "single characters", all(bytes(comment) <= 1)
      ), ""
    ),
    encoding = expect(
      encoding, "encoding", "a name", rlang::is_string(encoding)
    )
  )
}

# A list of the simple `bare` graph, its `vertices` and its `weight` or NULL.
load_network <- function(path, vertices, directed, given, call) {
  text <- read_text(path, given$encoding, call)
  format <- find_format(text)
  listing <- switch(format,
    edges = read_edge_list(text, given, call),
    mtx = read_matrix_market(text, given, call),
    read_with_igraph(text, format, directed, call)
  )
  rm(text)
  check_direction(listing$directed, directed, path, call)
  numbered <- number_vertices(listing, vertices, given, path, call)
  edges <- numbered$edges
  weight <- if (!is.null(listing$weight) && !isFALSE(given$weight)) {
    values_by_pair(listing$weight, edges, directed)
  }
  if (!is.null(attr(weight, "conflict"))) {
    weight <- lose_weights(
      paste("edge", attr(weight, "conflict"), "repeats a pair with another"),
      given, call
    )
  }
  bare <- new_bare_graph(
    edges, length(numbered$vertices$name),
    kind = list(directed = directed)
  )
  list(
    bare = simplified(bare, call), vertices = numbered$vertices, weight = weight
  )
}

# `declared` is what the file says, or NULL.
check_direction <- function(declared, directed, path, call) {
  if (isFALSE(declared) && directed) {
    stop_graphveil(
      "{.file {path}} declares an undirected graph.",
      "Use {.code directed = FALSE}.", call, "file"
    )
  }
  if (isTRUE(declared) && !directed) {
    inform_graphveil(
      "The file's directions were dropped; {.code directed = TRUE} keeps them.",
      "directions"
    )
  }
}
