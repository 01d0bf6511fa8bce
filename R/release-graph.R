#' Release a graph under edge differential privacy
#'
#' Flips each pair of vertices, from edge to non-edge or back, independently
#' with probability \eqn{q = 1 / (1 + \exp(\epsilon / A))}. This is the modified
#' Erdős-Rényi mechanism. Time and memory grow with the input and the output,
#' not with the number of pairs. `vignette("privacy")` says what is promised.
#'
#' Repeated edges are merged, loops dropped and weights ignored, each with a
#' message. These messages describe the sensitive graph, so do not publish them.
#'
#' The vertices are public. A graph read from an edge list lacks its isolated
#' vertices, which reveals that every vertex has an edge; build it from the full
#' list of vertices.
#'
#' A release has about \eqn{q n (n - 1) / 2} false edges. If that is more than
#' `getOption("graphveil.max_edges", 1e8)`, it is refused.
#'
#' @param graph An undirected igraph graph: the sensitive network.
#' @param epsilon A number of at least 0: the privacy loss. Smaller is more
#'   private. `Inf` adds no noise, with a warning.
#' @param adjacency A whole number \eqn{A} of at least 1. The guarantee holds
#'   between graphs that differ in up to this many edges.
#' @param ... Must be empty.
#' @param method A string. `"erdos_renyi"` flips pairs. `"exponential"` draws
#'   from the same distribution by the exponential mechanism over whole graphs,
#'   for at most 7 vertices.
#' @param keep A character vector, or `NULL`: vertex attributes that are public
#'   and go into the release. Never keep one that was computed from the edges,
#'   such as a degree, a layout or a community. When vertices are sorted by
#'   name, so are the levels of an unordered factor.
#' @param vertex_order A string. `"name"` sorts a named graph by name:
#'   numerically if all names are whole numbers, else bytewise in UTF-8. This
#'   matters because [igraph::graph_from_data_frame()] numbers vertices by first
#'   appearance, which spells out edges. `"input"` declares the order public, as
#'   it must be for a graph without names.
#' @param seed `NULL` for a real release, which takes a fresh key from OpenSSL
#'   and neither follows [set.seed()] nor changes `.Random.seed`. One number,
#'   one string or a raw vector makes the release repeatable, for tests and
#'   papers. Whoever knows or guesses the seed can undo the noise. Even a
#'   secret seed must serve one input only: two releases under it cancel each
#'   other's noise if the edges, or just the order of the vertices, differ.
#' @returns A new undirected igraph graph on the same vertices. It has its edges
#'   in ascending order, the vertex names, the attributes in `keep` and the
#'   metadata that [privacy_info()] reads.
#' @references Rao, Hawkins, Benvenuti and Hale, "Generating Differentially
#'   Private Networks with a Modified Erdős-Rényi Model".
#' @seealso [privatize_edges()] avoids the cost of building an igraph object.
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' release <- privatize_graph(karate, epsilon = 2.5)
#' privacy_info(release)
#' edge_distance(karate, release)
#' @export
privatize_graph <- function(graph, epsilon, adjacency = 1, ...,
                            method = c("erdos_renyi", "exponential"),
                            keep = NULL, vertex_order = c("name", "input"),
                            seed = NULL) {
  call <- environment()
  check_no_dots(call)
  leave_generator_unstarted(call)
  n <- check_graph(graph, "graph", call)
  epsilon <- check_epsilon(epsilon, call)
  adjacency <- check_adjacency(adjacency, call)
  method <- check_choice(
    method, "method", c("erdos_renyi", "exponential"), call
  )
  seed <- check_seed(seed, call)
  if (method == "exponential") {
    check_enumerable(
      n, "Use {.code method = \"erdos_renyi\"}: it has the same distribution.",
      call
    )
  }
  check_release_size(n, epsilon, adjacency, edge_bytes = 80, call)
  vertices <- public_vertices(graph, keep, vertex_order, call)
  input <- core_graph(graph, vertices$order)

  mechanism <- if (method == "exponential") draw_exponential else draw_flips
  drawn <- mechanism(input, epsilon, adjacency, seed, call)
  warn_if_not_private(epsilon)
  build_release(drawn$edges, n, vertices$attributes, drawn$info)
}

#' Release an edge matrix under edge differential privacy
#'
#' The mechanism of [privatize_graph()] without igraph objects, which take far
#' longer to build than their edges take to draw. With the same seed, the two
#' functions give the same edges.
#'
#' @param edges A numeric matrix with two columns and a row for each undirected
#'   edge. Vertices are numbered from 1, and the numbering must be public: not,
#'   for example, the order of first appearance in an edge list.
#' @param n A whole number: how many vertices there are, isolated ones included.
#' @inheritParams privatize_graph
#' @returns An integer matrix with two columns. Each row has its smaller vertex
#'   first, and the rows are sorted. [privacy_info()] reads its metadata.
#' @examples
#' path <- cbind(1:5, 2:6)
#' privatize_edges(path, n = 6, epsilon = 2)
#' @export
privatize_edges <- function(edges, n, epsilon, adjacency = 1, ...,
                            seed = NULL) {
  call <- environment()
  check_no_dots(call)
  n <- check_whole(
    n, "n", "Give the number of vertices, isolated ones included.", call,
    low = 0
  )
  epsilon <- check_epsilon(epsilon, call)
  adjacency <- check_adjacency(adjacency, call)
  seed <- check_seed(seed, call)
  check_release_size(n, epsilon, adjacency, edge_bytes = 16, call)
  input <- new_core_graph(check_edge_matrix(edges, n, call), n)

  drawn <- draw_flips(input, epsilon, adjacency, seed, call, stamped = TRUE)
  warn_if_not_private(epsilon)
  drawn$edges
}

# The two mechanisms take a core graph and checked arguments. They return a list
# of the released `edges`, one in each column, and their `info`. With `stamped`,
# the edges are in rows and carry the info themselves.
draw_flips <- function(input, epsilon, adjacency, seed, call, stamped = FALSE) {
  q <- cpp_sampled_flip_probability(epsilon, adjacency)
  info <- new_privacy_info("erdos_renyi", epsilon, adjacency, seed, q)
  key <- noise_key(seed, "erdos_renyi", c(input$n, epsilon, adjacency))
  progress <- new_progress("Flipping pairs")
  drawn <- in_core(cpp_flip_edges(
    input, q, key, !stamped, if (stamped) info_stamp(info), thread_count(call),
    progress
  ), call)
  list(edges = report_repairs(drawn), info = info)
}

draw_exponential <- function(input, epsilon, adjacency, seed, call) {
  weight <- cpp_sampled_edge_weight(epsilon, adjacency)
  info <- new_privacy_info(
    "exponential", epsilon, adjacency, seed, weight / (1 + weight)
  )
  key <- noise_key(seed, "exponential", c(input$n, epsilon, adjacency))
  drawn <- in_core(cpp_sample_exponential(input, weight, key), call)
  list(edges = report_repairs(drawn), info = info)
}
