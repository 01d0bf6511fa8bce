#' Release a synthetic graph that resembles the original
#'
#' Takes a few noisy measurements of the graph, and draws a new graph on the
#' same vertices from a model fitted to them. The result has about as many edges
#' as the input, with similar degrees, triangles and communities. The guarantee
#' is pure \eqn{\epsilon} edge privacy, and nothing needs tuning. Time and
#' memory are close to linear in the vertices and edges, at any `epsilon`.
#'
#' Part of `epsilon` buys the number of edges, the degrees, and a count of
#' triangles. The rest buys the structure. That is a flipped graph, as from
#' [privatize_graph()], if it would be small and clear enough. Otherwise it is a
#' private division into groups, with the edges between them. [privacy_info()]
#' lists the parts. The model is that of [denoise_graph()].
#'
#' A synthetic graph is for exploring, teaching and testing code. Its error is
#' not known in closed form, so the estimators refuse it. With groups, its
#' triangles are right in number but not in place. `vignette("choosing")`
#' measures its accuracy, and `vignette("privacy")` has the proof.
#'
#' The result is about as large as the input, so `options(graphveil.max_edges)`
#' does not apply. Repeated edges are merged, loops dropped and weights ignored,
#' each with a message.
#'
#' @param graph An undirected igraph graph, `tbl_graph` or statnet `network`:
#'   the sensitive network. A bipartite one is treated as any other.
#' @inheritParams privatize_graph
#' @returns A new undirected igraph graph on the same vertices, with the vertex
#'   names, the attributes in `keep` and the metadata that [privacy_info()]
#'   reads.
#' @examples
#' graph <- igraph::sample_smallworld(1, 300, 6, 0.05)
#' synthetic <- synthesize_graph(graph, epsilon = 2)
#' privacy_info(synthetic)
#' compare_graphs(graph, synthetic)
#' @export
synthesize_graph <- function(graph, epsilon, adjacency = 1, ..., keep = NULL,
                             vertex_order = c("name", "input"), budget = NULL,
                             seed = NULL) {
  call <- environment()
  check_no_dots(call)
  leave_generator_unstarted(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  spend <- check_spend("synthetic", epsilon, adjacency, budget, seed, call)
  vertices <- public_vertices(
    igraph::vertex_attr(graph), n, keep, vertex_order, call
  )

  meter <- new_meter(bare_graph(graph, vertices$order), spend, call)
  rm(graph)
  charge_meter(meter, "synthesize_graph")
  info <- new_privacy_info(spend)
  edges <- if (is.infinite(spend$epsilon) || n < 2) {
    meter_flips(meter)$edges
  } else {
    evidence <- gather_evidence(meter, n, spend$epsilon, spend$adjacency)
    info$parts <- meter_parts(meter)
    t(posterior_draws(evidence, 1, meter_model_seed(meter), call)[[1]]$edges)
  }
  build_release(new_bare_graph(edges, n), vertices$attributes, info)
}
