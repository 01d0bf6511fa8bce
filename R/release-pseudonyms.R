#' Shuffle a release's vertices and replace their names
#'
#' Data repositories often bar respondent ids. This puts the vertices in a
#' random order and names them `v1`, `v2` and so on. The result is the same
#' release, which the estimators and [write_release()] accept. It costs no
#' privacy.
#'
#' **It adds no formal guarantee.** The guarantee still treats the vertices as
#' known. Kept attributes can identify someone, such as the one boy in a grade,
#' and so can a very high degree. An attribute that holds ids is kept like any
#' other, with a warning.
#'
#' The order comes from the system's secure generator, so [set.seed()] has no
#' effect. It is not stored, and the old names cannot be had from the result.
#'
#' @param release An igraph graph that [write_release()] accepts, the path of
#'   its folder, or a result of [privatize_edges()].
#' @returns An igraph graph with the same vertex attributes, weights and
#'   [privacy_info()]. Other attributes of the graph and its edges are dropped,
#'   as is the `id` that a GraphML file adds.
#' @examples
#' graph <- igraph::make_graph(~ Ann - Bo - Cy - Ann, Cy - Di)
#' release <- pseudonymize(privatize_graph(graph, epsilon = 3))
#' igraph::V(release)$name
#' estimate_edges(release)
#' @export
pseudonymize <- function(release) {
  call <- begin_call()
  leave_generator_unstarted(call)
  if (!missing(release)) release <- graph_or_self(release, call)
  sealed <- check_sealed(release, call)
  n <- sealed$n
  order <- secure_order(n)
  vertices <- lapply(
    pseudonym_attributes(sealed$vertices), bare_subset, order,
    sort_levels = FALSE
  )
  names <- sprintf("v%0*d", nchar(n), seq_len(n))
  ends <- matrix(match(sealed$edges, order), ncol = 2)
  shuffled <- new_bare_graph(ends, n, release_kind(sealed$info, vertices))
  shuffled$edges <- t(simplified(shuffled, call)$edges)
  level <- release_levels(release, sealed, call)
  if (!is.null(level)) level <- values_by_pair(level, ends, sealed$directed)
  stored <- c(
    info_attributes(sealed$info), seal_attributes(shuffled, by_column = TRUE),
    level_seal(shuffled, level, sealed$levels, by_column = TRUE)
  )
  # A subgraph is still known for one by the size of the whole.
  if (sealed$subgraph) {
    stored$graphveil_vertices <- igraph::graph_attr(release)$graphveil_vertices
  }
  assemble_graph(
    shuffled$edges, shuffled, c(list(name = names), vertices), stored,
    sealed$levels[level]
  )
}

# Ties among 96 random bits do not happen.
secure_order <- function(n) {
  bytes <- if (n > 0) as.integer(openssl::rand_bytes(12 * n))
  keys <- 256^(0:5) %*% matrix(as.double(bytes), 6)
  order(keys[seq_len(n)], keys[n + seq_len(n)])
}

# The attributes that stay. GraphML's `id` spells out the old order.
pseudonym_attributes <- function(vertices) {
  vertices$name <- NULL
  id <- vertices[["id"]]
  if (is.character(id) && all(grepl("^n[0-9]+$", id))) vertices$id <- NULL
  identifying <- names(Filter(function(values) {
    length(values) > 2 && anyDuplicated(values) == 0
  }, vertices))
  if (length(identifying) > 0) {
    warn_graphveil(c(
      "{.field {identifying}} differ{?s/} for every vertex, and so can still
       identify people.",
      i = "Drop or coarsen such an attribute; see
           {.fn igraph::delete_vertex_attr}."
    ), "identifying")
  }
  vertices
}
