#' Release a graph under edge differential privacy
#'
#' Flips each pair of vertices, from edge to non-edge or back, independently
#' with probability \eqn{q = 1 / (1 + \exp(\epsilon / A))}. This is randomised
#' response, which the paper calls the modified Erdős-Rényi mechanism. Time and
#' memory grow with the input and the output, not with the number of pairs.
#' `vignette("privacy")` says what is promised.
#'
#' Repeated edges are merged, loops dropped and weights without `levels`
#' ignored, each with a message. These messages describe the sensitive graph, so
#' do not publish them.
#'
#' The vertices are public. A graph read from an edge list lacks its isolated
#' vertices, which reveals that every vertex has an edge; give [read_network()]
#' the full roster.
#'
#' A release has about \eqn{q n (n - 1) / 2} false edges; see [plan_release()].
#' If that is more than `getOption("graphveil.max_edges", 1e8)`, it is refused.
#'
#' @section Kinds of network:
#' These can be combined.
#' * **Directed**: each ordered pair flips by itself. A mutual tie is two edges,
#'   so hiding it whole takes `adjacency = 2`. Without that, a graph whose edges
#'   are all mutual gets a warning, as it is usually an undirected one.
#' * **Bipartite**: only pairs across the two types flip.
#' * **Weighted**, with \eqn{L} `levels`: a pair keeps its weight, or its
#'   absence, with probability \eqn{e^{\epsilon / A} / (e^{\epsilon / A} + L)}.
#'   Otherwise it takes one of the \eqn{L} other states at random. A change of
#'   weight counts as one edge of difference.
#'
#' @param graph An igraph graph, a `tbl_graph` or a statnet `network`: the
#'   sensitive network.
#' @param epsilon A number of at least 0: the privacy loss. Smaller is more
#'   private. `Inf` adds no noise, with a warning.
#' @param adjacency A whole number \eqn{A} of at least 1. The guarantee holds
#'   between graphs that differ in up to this many edges.
#' @param ... Must be empty.
#' @param method A string. `"erdos_renyi"` flips pairs. `"exponential"` draws
#'   from the same distribution by the exponential mechanism over whole graphs,
#'   where there are at most \eqn{2^{21}}: 7 vertices for a plain graph, and 5
#'   for a directed one.
#' @param keep A character vector, or `NULL`: vertex attributes that are public
#'   and go into the release. Never keep one that was computed from the edges,
#'   such as a degree, a layout or a community. The levels of an unordered
#'   factor are sorted, and an ordered one's must be public.
#' @param vertex_order A string. `"name"` sorts a named graph by name:
#'   numerically if all names are whole numbers, else bytewise in UTF-8. This
#'   matters because [igraph::graph_from_data_frame()] numbers vertices by first
#'   appearance, which spells out edges. `"input"` declares the order public, as
#'   it must be for a graph without names. Otherwise, kept attributes that would
#'   show the order get a warning; see `vignette("privacy")`.
#' @param bipartite `TRUE` flips only the pairs across the logical vertex
#'   attribute `type`, which is public and goes into the release.
#' @param levels `NULL`, or a numeric vector of all the values that the edge
#'   attribute `weight` could take. It is public, so do not read it off the
#'   data. [round_weights()] brings the weights to it.
#' @param budget `NULL`, or a [privacy_budget()] to charge.
#' @param seed `NULL` for a real release, which takes a fresh key from OpenSSL
#'   and neither follows [set.seed()] nor changes `.Random.seed`. One number,
#'   one string or a raw vector makes the release repeatable, for tests and
#'   papers. Whoever knows or guesses the seed can undo the noise. Even a
#'   secret seed must serve one input only: two releases under it cancel each
#'   other's noise if the edges, or just the order of the vertices, differ.
#' @returns A new igraph graph on the same vertices. It has its edges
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
                            bipartite = FALSE, levels = NULL, budget = NULL,
                            seed = NULL) {
  call <- begin_call()
  check_no_dots(call)
  leave_generator_unstarted(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  method <- check_choice(
    method, "method", c("erdos_renyi", "exponential"), call
  )
  spend <- check_spend(method, epsilon, adjacency, budget, seed, call)
  kind <- check_kind(graph, bipartite, levels, call)
  if (method == "exponential") {
    check_enumerable(
      n, kind, "Use {.code method = \"erdos_renyi\"}: it has the same law.",
      call
    )
  }
  check_release_size(n, kind, spend, edge_bytes = igraph_edge_bytes, call)
  vertices <- public_vertices(
    igraph::vertex_attr(graph), n, keep, vertex_order, call, bipartite,
    edges = igraph::as_edgelist(graph, names = FALSE)
  )
  if (bipartite) kind$side <- vertices$attributes$type
  input <- input_graph(graph, vertices$order, kind, call)

  meter <- charge_meter(new_meter(input, spend, call), "privatize_graph")
  rm(graph, input)
  drawn <- if (method == "exponential") {
    meter_exponential(meter)
  } else if (is.null(levels)) {
    meter_flips(meter)
  } else {
    meter_levels(meter)
  }
  build_release(
    new_bare_graph(drawn$edges, n, kind = kind), vertices$attributes,
    new_privacy_info(spend, drawn$q, kind), kind$levels[drawn$level]
  )
}

#' Release an edge matrix under edge differential privacy
#'
#' The mechanism of [privatize_graph()] without igraph objects, which take far
#' longer to build than their edges take to draw. With the same seed, the two
#' functions give the same edges. A matrix holds neither weights nor sides, so
#' give a weighted or bipartite graph to [privatize_graph()].
#'
#' @param edges A numeric matrix with two columns and a row for each
#'   edge. Vertices are numbered from 1, and the numbering must be public: not,
#'   for example, the order of first appearance in an edge list.
#' @param n A whole number: how many vertices there are, isolated ones included.
#' @param directed `TRUE` if each row is an edge from its first vertex to its
#'   second.
#' @inheritParams privatize_graph
#' @returns An integer matrix with two columns. The rows are sorted, and an
#'   undirected edge has its smaller vertex first.
#'   [privacy_info()] reads its metadata, and the estimators take it as it is.
#' @examples
#' path <- cbind(1:5, 2:6)
#' privatize_edges(path, n = 6, epsilon = 2)
#' @export
privatize_edges <- function(edges, n, epsilon, adjacency = 1, ...,
                            directed = FALSE, budget = NULL, seed = NULL) {
  call <- begin_call()
  check_no_dots(call)
  n <- check_whole(
    n, "n", "Give the number of vertices, isolated ones included.", call,
    low = 0
  )
  spend <- check_spend("erdos_renyi", epsilon, adjacency, budget, seed, call)
  kind <- list(directed = check_flag(directed, "directed", call))
  check_release_size(n, kind, spend, edge_bytes = 16, call)
  input <- new_bare_graph(check_edge_matrix(edges, n, call), n, kind = kind)

  meter <- charge_meter(new_meter(input, spend, call), "privatize_edges")
  rm(edges, input)
  drawn <- meter_flips(meter, by_column = FALSE)
  stamp <- edge_stamp(
    new_bare_graph(drawn$edges, n, kind), new_privacy_info(spend, drawn$q, kind)
  )
  # attr<- would copy the edges.
  data.table::setattr(drawn$edges, "graphveil", stamp)
  drawn$edges
}
