#' Release a synthetic graph that resembles the original
#'
#' Takes a few noisy measurements of the graph, and draws a new graph of the
#' same kind on the same vertices from a model fitted to them. The guarantee is
#' pure \eqn{\epsilon} edge privacy, and nothing needs tuning. Time and memory
#' are close to linear in the vertices and edges, at any `epsilon`.
#'
#' Part of `epsilon` buys summaries of the whole graph. The rest buys the
#' structure: flipped pairs if they would show communities or real edges, and
#' otherwise the degrees and a private division into groups. [privacy_info()]
#' lists the parts; a summary that noise would swamp is not bought.
#' `vignette("model")` describes the model, which [denoise_graph()] shares,
#' `vignette("choosing")` when to use it, and `vignette("proofs")` the proof.
#'
#' The result is about as large as the input, so `options(graphveil.max_edges)`
#' does not apply. Repeated edges are merged, loops dropped and weights without
#' `levels` ignored, each with a message.
#'
#' @section What is kept and what is lost:
#' The result has exactly the noisy number of edges. Within the noise, it keeps:
#' * the distribution of degrees, in and out or on each side;
#' * mixing on each attribute in `keep`, and mixing by degree;
#' * the numbers of mutual ties, triangles and small components;
#' * communities, real edges and how rare ties between distant people are, as
#'   far as `epsilon` shows them.
#'
#' It loses:
#' * **mixing on any attribute that is not in `keep`**, and on combinations of
#'   attributes, unless one is kept as an attribute of its own;
#' * bridges, brokers and the place of any one person;
#' * long paths and geography, unless the network has many triangles and
#'   `epsilon` is about 4 or more, so an outbreak can spread too far;
#' * where the triangles are, and the four-cycles of a bipartite graph.
#'
#' A synthetic graph is for exploring, teaching and testing code. Its error is
#' not known in closed form, so the estimators refuse it.
#'
#' @section Weights:
#' With `levels`, every tie of the result has one of them as its `weight`, and
#' a change of weight counts as one edge of difference. Up to half of
#' `epsilon` go to the weights. Within the noise, the result keeps the total
#' weight, the number of ties at each level, and how a tie's level follows the
#' degrees of its ends, their groups in `keep` and their shared neighbours.
#' Groups that show only in the weights are weakened. The noise grows with the
#' top level, so one far above the real weights can make the total much too
#' high.
#'
#' The weight of any one tie is kept only in a dense graph or at a high
#' `epsilon`, where flips pay. Without them, the two arcs of a mutual tie get
#' unrelated weights. Where `epsilon` buys no measurement of a pattern, the
#' model assumes that of contact networks: ties are heavier between active
#' people who share many neighbours. Levels that are very close, or more than 16
#' of them, are merged into classes within which each is taken as equally
#' likely.
#'
#' @section Attributes:
#' Attributes form groups by rules that look at no edge:
#' * Each value is a group, and so are the missing values.
#' * Numbers and dates with over 12 values go into up to 8 bins of about equal
#'   size. Whole numbers may be codes, so their values are groups as well.
#' * Values are passed over as ids if there are more of them than half of the
#'   vertices that have one. Serial numbers are not binned either.
#'
#' Ties within a group are always counted. The whole table of ties between
#' groups is measured for up to 64 groups, if its cells would stand out of the
#' noise. Each attribute takes some of `epsilon`, so name the ones that matter.
#'
#' @param graph An igraph graph, a `tbl_graph` or a statnet `network`: the
#'   sensitive network. In a directed one, a mutual tie is two edges.
#' @inheritParams privatize_graph
#' @param attributes A character vector: the kept attributes whose mixing is to
#'   be reproduced. `NULL` means all that form groups, and `character()` none.
#' @param bipartite `TRUE` draws only ties across the logical vertex attribute
#'   `type`, which is public and goes into the release.
#' @returns A new igraph graph of the same kind on the same vertices, with the
#'   vertex names, the attributes in `keep`, any weights, and the metadata that
#'   [privacy_info()] reads.
#' @examples
#' within <- diag(0.08, 3) + 0.01
#' school <- igraph::sample_sbm(240, within, rep(80, 3), directed = TRUE)
#' igraph::V(school)$name <- paste0("pupil", sample(1e5, 240))
#' igraph::V(school)$grade <- rep(7:9, each = 80)
#' synthetic <- synthesize_graph(school, epsilon = 1, keep = "grade")
#' privacy_info(synthetic)
#' compare_graphs(school, synthetic)
#' @export
synthesize_graph <- function(graph, epsilon, adjacency = 1, ..., keep = NULL,
                             attributes = NULL, bipartite = FALSE,
                             vertex_order = c("name", "input"), budget = NULL,
                             seed = NULL, levels = NULL) {
  call <- begin_call()
  check_no_dots(call)
  leave_generator_unstarted(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  spend <- check_spend("synthetic", epsilon, adjacency, budget, seed, call)
  kind <- check_kind(graph, bipartite, levels, call)
  vertices <- public_vertices(
    igraph::vertex_attr(graph), n, keep, vertex_order, call, bipartite,
    edges = igraph::as_edgelist(graph, names = FALSE)
  )
  if (bipartite) kind$side <- vertices$attributes$type
  groups <- mixing_groups(vertices$attributes, attributes, bipartite, call)

  meter <- new_meter(
    input_graph(graph, vertices$order, kind, call), spend, call,
    settings = c(
      if (is.null(levels)) kind$side else kind_numbers(kind),
      unlist(lapply(unname(groups), as.integer))
    )
  )
  rm(graph)
  charge_meter(meter, "synthesize_graph")
  info <- new_privacy_info(spend, kind = kind)
  if (is.infinite(spend$epsilon) || all_pairs(n, kind) == 0) {
    drawn <- if (is.null(levels)) meter_flips(meter) else meter_levels(meter)
    drawn$weight <- kind$levels[drawn[["level"]]]
  } else {
    evidence <- gather_evidence(meter, groups)
    info$parts <- named_parts(meter, groups)
    drawn <- posterior_draws(evidence, 1, meter_model_seed(meter), call)[[1]]
    drawn$edges <- t(drawn$edges)
  }
  build_release(
    new_bare_graph(drawn$edges, n, kind = kind), vertices$attributes, info,
    drawn[["weight"]]
  )
}
