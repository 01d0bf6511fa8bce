# Makes a network of what a reader found.
#
# Every reader returns a "listing": its `ids`, and each edge's `from` and `to`
# as positions among them. These parts are optional:
#
#   line, weight, arc    for each edge; `arc` says whether it is directed
#   attributes           a list of further values for each edge
#   vertices             the declared vertices' attributes, for each id
#   ordered              whether those keep their order
#   present              the ids that are vertices even without an edge
#   side_of              a function that gives the side for vertex names
#   undirected           whether the input declares an undirected graph
#   square               whether it is an adjacency matrix
#   numbered             whether its ids are just positions
#   hints, header_hint   advice for ids outside the roster

# `rows` picks the edges to keep.
keep_edges <- function(listing, rows) {
  parts <- intersect(c("from", "to", "line", "weight", "arc"), names(listing))
  listing[parts] <- lapply(listing[parts], `[`, rows)
  listing$attributes <- lapply(listing$attributes, `[`, rows)
  listing
}

# A list of the simple `bare` graph, its `vertices`, and its edges'
# `attributes`.
finish_network <- function(listing, given) {
  listing <- with_unit_weights(listing, given)
  listing <- follow_directions(without_zeros(listing, given), given)
  numbered <- number_vertices(listing, given)
  edges <- numbered$edges
  # The C++ core trusts the vertex numbers that it is given.
  if (cpp_first_bad_vertex(edges, length(numbered$vertices$name)) > 0) {
    stop_reading(given, "has an edge to no vertex.", "Export it again.")
  }
  input <- new_bare_graph(edges, length(numbered$vertices$name), kind = given)
  simple <- in_cpp(cpp_simple_edges(input), given$call)
  if (isTRUE(listing$square) || simple$repeats > 0) {
    report_one_way_ties(listing, input, nrow(simple$edges), given)
  }
  # A symmetric matrix has each edge twice.
  if (isTRUE(listing$square)) simple$repeats <- 0
  report_repairs(simple)
  if (isTRUE(given$ignores_weights) && !isFALSE(given$weight) &&
        any(listing$weight != 1, na.rm = TRUE)) {
    inform_weights_ignored()
  }
  list(
    bare = new_bare_graph(simple$edges, input$n, kind = given),
    vertices = numbered$vertices,
    attributes = if (!isTRUE(given$ignores_weights)) {
      edge_attributes(listing, edges, given)
    }
  )
}

as_network_graph <- function(network) {
  bare <- network$bare
  graph <- assemble_graph(
    t(bare$edges), bare, network$vertices, NULL, network$attributes[["weight"]]
  )
  if (any(names(network$attributes) != "weight")) {
    igraph::edge_attr(graph) <- network$attributes
  }
  graph
}

# A matrix lists no weights if they are all 1, but the caller may need them.
with_unit_weights <- function(listing, given) {
  if (isTRUE(given$needs_weights) && !is.null(listing$square) &&
        is.null(listing$weight)) {
    listing$weight <- rep(1, length(listing$from))
  }
  listing
}

# A row with the weight 0 still shows that its ends are vertices.
without_zeros <- function(listing, given) {
  zero <- which(listing$weight == 0)
  if (length(zero) == 0 || given$keep_zeros) {
    return(listing)
  }
  inform_graphveil(
    c(
      "A weight of 0 is no edge, so {length(zero)} row{?s} gave none.",
      i = "To keep such edges, use {.code keep_zeros = TRUE}."
    ),
    "zeros"
  )
  listing$present <- c(listing$present, listing$from[zero], listing$to[zero])
  keep_edges(listing, -zero)
}

follow_directions <- function(listing, given) {
  arc <- listing$arc
  if (!given$directed) {
    if (any(arc)) {
      inform_graphveil(
        "The file's directions were dropped; {.code directed = TRUE} keeps
         them.",
        "directions"
      )
    }
    return(listing)
  }
  if (!any(arc) && (isTRUE(listing$undirected) || length(arc) > 0)) {
    stop_reading(
      given, "declares an undirected graph.", "Use {.code directed = FALSE}."
    )
  }
  if (all(arc)) {
    return(listing)
  }
  warn_graphveil(
    c(
      "{given$source} has mixed directions, so each undirected edge became two
       arcs.",
      i = "A release hides both together only with {.code adjacency = 2}."
    ),
    "directions"
  )
  both <- keep_edges(listing, c(seq_along(arc), which(!arc)))
  both$from <- c(listing$from, listing$to[!arc])
  both$to <- c(listing$to, listing$from[!arc])
  both
}

# Ties that are given one way beside ties that are given both ways are probably
# directed. `input` has `ties` edges once it is simple.
report_one_way_ties <- function(listing, input, ties, given) {
  if (given$directed || given$chose_direction || !is.null(listing$arc)) {
    return(invisible())
  }
  arcs <- in_cpp(cpp_simple_edges(replace(input, "directed", TRUE)), given$call)
  mutual <- nrow(arcs$edges) - ties
  text <- c(
    "Directions were dropped: {mutual} tie{?s} went both ways, and
     {ties - mutual} one way.",
    i = "Use {.code directed = TRUE} to keep them, or {.code FALSE} to say that
         they mean nothing."
  )
  if (mutual < ties && isTRUE(listing$square)) {
    warn_graphveil(text, "directions")
  } else if (mutual < ties && mutual > 0) {
    inform_graphveil(text, "directions")
  }
}

# For the simple graph. An edge takes other attributes from its first row.
edge_attributes <- function(listing, edges, given) {
  weight <- if (!is.null(listing$weight) && !isFALSE(given$weight)) {
    values_by_pair(listing$weight, edges, given$directed)
  }
  conflict <- attr(weight, "conflict")
  none <- all(is.na(weight)) && length(weight) > 0
  if (!is.null(conflict)) {
    reason <- paste("edge", conflict, "repeats a pair with another")
    report_lost_weights(reason, none, given)
  }
  others <- Filter(function(x) is.null(dim(x)), listing$attributes)
  others <- others[!names(others) %in% c("weight", "")]
  if (length(others) > 0) {
    pairs <- rows_by_pair(edges, given$directed)
    others <- lapply(others, `[`, pairs$rows[pairs$first])
  }
  c(if (!is.null(weight) && !none) list(weight = as.vector(weight)), others)
}
