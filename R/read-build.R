#' Build a network from a data frame, a matrix or a statnet network
#'
#' Does for objects in R what [read_network()] does for files, by the same
#' rules: the arguments, the roster and the column names decide how `x` is read.
#'
#' * A **data frame** has an edge in each row, unless its names show nominations
#'   or a matrix. Its other columns become edge attributes, from the first row
#'   of each edge. A row with a missing endpoint gives no edge, with a warning.
#' * A **matrix**, dense or sparse, is an adjacency matrix if it is square, and
#'   a list of edges if it has two columns. Any other needs `shape`, as does one
#'   of 2 by 2 without labels.
#' * A **network** of statnet keeps its direction, its order and its attributes.
#'   Its missing ties are no edges, with a warning, and a bipartite one gets a
#'   `type`. The curator's functions also take it as it is.
#'
#' @param x A data frame, a matrix of base R or of the Matrix package, or a
#'   `network`.
#' @inheritParams read_network
#' @param directed `TRUE` if a tie leads from the first vertex to the second, or
#'   from the row to the column. Nominations nearly always do. `FALSE` merges
#'   the two directions. A `network` has its own direction.
#' @param shape `"edges"`, `"matrix"`, `"incidence"` or `"nominations"`, as for
#'   [read_network()]. It may be left out where `x` shows it.
#' @inherit read_network return
#' @examples
#' survey <- data.frame(
#'   id = c("ann", "bo", "cy"),
#'   friend1 = c("bo", "ann", "ann"), friend2 = c("cy", NA, NA)
#' )
#' build_network(survey, vertices = c("ann", "bo", "cy", "di"), directed = TRUE)
#'
#' clubs <- rbind(ann = c(chess = 1, choir = 0), bo = c(1, 1), cy = c(0, 0))
#' build_network(clubs, shape = "incidence")
#' @export
build_network <- function(x, ..., vertices = NULL, directed = FALSE, shape,
                          columns = NULL, weight = NULL, keep_zeros = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  given <- with_source(check_reading(call), NULL)
  tabular <- !missing(x) &&
    (is.data.frame(x) || is.matrix(x) || inherits(x, c("Matrix", "network")))
  if (!tabular) {
    stop_must_be(
      x, "x", "a data frame, a matrix or a network",
      "For a file, use {.fn read_network}. An igraph graph needs no building.",
      call
    )
  }
  fewest <- if (any(given$shape %in% shapes[-1])) 1 else 2
  if (!inherits(x, "network") && ncol(x) < fewest) {
    stop_reading(given, "has too few columns.", "Give one for each endpoint.")
  }
  given$roster <- read_roster(vertices, given)
  if (inherits(x, "network")) {
    x <- from_statnet(x, call)
    given <- follow_network(given, igraph::is_directed(x))
  }
  listing <- if (igraph::is_igraph(x)) {
    network_listing(x, given)
  } else if (is.data.frame(x)) {
    read_table(frame_table(as.data.frame(x), given), given)
  } else {
    read_r_matrix(x, given)
  }
  as_network_graph(finish_network(listing, given))
}

follow_network <- function(given, directed) {
  if (given$chose_direction && given$directed != directed) {
    warn_graphveil(
      "{.arg directed} was ignored, as a network has its own direction.",
      "directions"
    )
  }
  replace(given, c("directed", "chose_direction"), list(directed, TRUE))
}

network_listing <- function(graph, given) {
  vertices <- igraph::vertex_attr(graph)
  ids <- as.character(spell_names(vertex_names(graph, "x", given$call)))
  vertices$name <- ids
  edges <- igraph::as_edgelist(graph, names = FALSE)
  attributes <- igraph::edge_attr(graph)
  weight_at <- if (is.character(given$weight)) {
    locate_columns(given$weight, "weight", names(attributes), given)
  } else if (!isFALSE(given$weight)) {
    which(names(attributes) == "weight")
  }
  side <- sides_of(vertices[["type"]])
  list(
    ids = ids, vertices = vertices, ordered = TRUE,
    from = as.integer(edges[, 1]),
    to = as.integer(edges[, 2]), attributes = attributes,
    side_of = if (!is.null(side)) function(names) side[match(names, ids)],
    weight = if (length(weight_at) > 0) {
      read_weights(
        frame_column(attributes[[weight_at]], FALSE, given), NULL, FALSE, given
      )
    }
  )
}

read_r_matrix <- function(x, given) {
  if (is.null(given$shape)) given$shape <- matrix_shape(x, given)
  if (is_grid_shape(given)) {
    if (is.character(x)) {
      column <- frame_column(as.vector(x), FALSE, given)
      x <- array(cell_values(column, given)[column$code], dim(x), dimnames(x))
    }
    return(matrix_listing(matrix_grid(x), given$shape == "matrix", given))
  }
  frame <- as.data.frame(unclass(as.matrix(x)), stringsAsFactors = FALSE)
  table <- frame_table(frame, given)
  if (is.null(colnames(x))) table[c("header", "frame")] <- list(NULL, frame[0])
  read_table(table, given)
}

# The shape that a matrix's size and labels show, or NULL to go by its column
# names. No list of edges that is one row from a square one is taken unasked.
matrix_shape <- function(x, given) {
  if (!is.null(rownames(x)) && setequal(rownames(x), colnames(x))) {
    return("matrix")
  }
  headed <- any(
    header_word(colnames(x)) %in% from_words, names_nominations(colnames(x))
  )
  if (any(!is.null(given$columns), headed, is.character(x))) {
    return(NULL)
  }
  paired <- all(is.matrix(x), ncol(x) == 2)
  fits <- c(
    matrix = !paired && nrow(x) == ncol(x),
    edges = paired && (nrow(x) < 2 || all(nrow(x) > 2, !all(x %in% 0:1)))
  )
  if (!any(fits)) {
    stop_reading(
      given,
      "has {nrow(x)} rows and {ncol(x)} columns, and could be a list of edges,
       an adjacency matrix or an incidence matrix.",
      "Say which with {.arg shape}."
    )
  }
  names(which(fits))
}
