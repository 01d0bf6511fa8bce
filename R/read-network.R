#' Read a network from a file
#'
#' Reads edge lists, matrices and nomination tables, and the formats of network
#' software. The content decides the format, not the file's name, and a file may
#' be gzipped or be alone in a zip. Ids stay text, so `007`, `7` and `NA` are
#' three vertices. Repeated edges are merged and loops dropped, each with a
#' message.
#'
#' The arguments, the roster and a header decide how a file is read. Its edges
#' can only cause a warning or an error, which names the argument that settles
#' the matter; `vignette("proofs")` says why. No copy of the file is made.
#'
#' An edge list shows only those who have an edge, and a release would reveal
#' that. So give `vertices`, from a source that does not depend on the edges.
#'
#' @section Tables:
#' A table is delimited text, an Excel sheet (with readxl), or a Stata or SPSS
#' file (with haven). Text may have commas, semicolons, tabs, bars or spaces
#' between its cells, quotes, comments, blank rows and a title. It may be UTF-8,
#' UTF-16 or Windows-1252, with any line ending.
#'
#' Its `shape` says what a row is:
#' * `"edges"`, the default: an edge. A header such as `source, target` picks
#'   its two columns; otherwise they are the first two.
#' * `"nominations"`: a person, and those whom they name. Blanks and `NA` are
#'   nobody. An adjacency list has this shape. A header such as
#'   `id, friend1, friend2` shows it unasked.
#' * `"matrix"`: a vertex, with a number for each vertex. It may have a header
#'   and row labels. If the two match, they show it unasked.
#' * `"incidence"`: a vertex of one side, with a number for each of the other.
#'
#' In a matrix, 0 or a blank is no edge, and so is `NA`, with a warning. Numbers
#' other than 1 become weights. A matrix without labels is numbered, or follows
#' a roster of its size. An incidence matrix gives a `type`, which is `TRUE` for
#' the columns. Its ids get the prefixes `row` and `col` if labels are absent or
#' are on both sides. Numeric row labels need an empty or `id` heading above
#' them.
#'
#' In an edge list, an empty endpoint is an error that gives its line. A bare
#' `NA` beside a quoted id is a missing value, and gives no edge. Labelled ids
#' in Stata or SPSS go by their labels, unless the roster has none of those.
#'
#' @section Other formats:
#' | Format | Vertex names | `sheet` picks |
#' | --- | --- | --- |
#' | GraphML | The attribute `name`, else the id | A graph |
#' | GEXF | `name`, else the label, else the id | A `kind` of edge |
#' | GML | `name`, else `label`, else the id | A graph |
#' | Pajek | The label, else the number | A network, a relation, or both |
#' | UCINET DL | The label, else the number | A matrix |
#' | Matrix Market, in coordinate form | The number | |
#' | KONECT | The id, with `row` or `col` if it is bipartite | |
#'
#' An attribute gives the names only if each vertex has its own. An edge to a
#' vertex that the file does not declare is an error. Nested graphs are
#' flattened, and a Pajek project's partitions and vectors become vertex
#' attributes. With `directed = TRUE`, an undirected edge among directed ones
#' becomes two arcs, with a warning. XML entities are refused. DOT, JSON and
#' several other formats are recognised and named, but not read.
#'
#' @section Limits:
#' A file may hold 2 GB of text, after unpacking. A line may hold a million
#' bytes, except in XML and GML. A file may declare 1e8 vertices, but more than
#' `getOption("graphveil.max_unlisted_vertices", 5e6)` only if it has a byte for
#' each.
#'
#' @param path A string: the file to read.
#' @param ... Must be empty.
#' @param vertices The public roster: `NULL`, a vector of ids, a data frame, or
#'   the path of a table. In a table, the ids are the first column,
#'   unless only a later one is headed `id` or `name`. Other columns become
#'   vertex attributes, and labelled ones in a file become factors. A value
#'   that SPSS or Stata labels as missing is `NA`, here and among the edges. An
#'   edge outside the roster is an error.
#' @param directed `TRUE` if a tie leads from the first vertex to the second, or
#'   from the row to the column. `FALSE` merges the two directions.
#' @param shape A string: what a table's rows are. See below.
#' @param sheet `NULL`, or the name or number of the sheet, graph or relation to
#'   read. `NULL` takes the first sheet or graph, with a warning if there are
#'   more, and refuses several relations.
#' @param sep `NULL` to detect the separator, one character, or `""` for any
#'   white space.
#' @param header `NULL` to detect a header, or whether the first row is one.
#' @param skip A whole number of lines to pass over first.
#' @param columns `NULL`, or the two endpoint columns by position or heading.
#'   For nominations, the respondent's column and then those of the nominees.
#' @param weight The column or edge attribute of the weights, by position or
#'   name, or `FALSE` to read none. `NULL` takes one called `weight`, `tie` or
#'   the like, or with no header the third column. An edge then gets `NA`, with
#'   a warning, if its weight is no number or its repeats disagree.
#' @param keep_zeros `TRUE` keeps the listed edges whose weight is 0. By default
#'   they are no edges, as in a table of all pairs.
#' @param quote `"\""`, or `""` if quotes are part of the ids.
#' @param comment A character vector: the characters that start a comment.
#' @param encoding `NULL` to detect it, or a name that [iconv()] knows.
#' @returns A simple igraph graph with the ids as character `name`s. Its
#'   vertices come in the roster's order, or else in the own order of a matrix,
#'   a `network` or a DL file that declares them, or else in order of name.
#' @seealso [build_network()] for objects in R, and `vignette("curating")`.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("From;To", "007;12", "12;31"), file)
#' read_network(file, vertices = c("007", "12", "31", "44"))
#'
#' writeLines(c("0 1 1", "0 0 1", "1 0 0"), file)
#' read_network(file, shape = "matrix", directed = TRUE)
#' unlink(file)
#' @export
read_network <- function(path, ..., vertices = NULL, directed = FALSE,
                         shape = c(
                           "edges", "matrix", "incidence", "nominations"
                         ),
                         sheet = NULL, sep = NULL, header = NULL, skip = 0,
                         columns = NULL, weight = NULL, keep_zeros = FALSE,
                         quote = "\"", comment = c("#", "%"), encoding = NULL) {
  call <- begin_call()
  check_no_dots(call)
  given <- check_reading(call)
  network <- load_network(
    check_existing_file(path, "path", call), vertices, given
  )
  in_cpp(as_network_graph(network), call)
}
