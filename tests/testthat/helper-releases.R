# A call for every way to spend privacy, in which `x` is a graph from
# sensitive_graphs(). Together they use every argument.
listed_calls <- alist(
  privatize_graph(x, 2, keep = "type", vertex_order = "input"),
  privatize_graph(x, 10, 2),
  privatize_graph(arcs(x), 5),
  privatize_graph(across(x), 2, bipartite = TRUE),
  privatize_graph(x, 2, levels = 1:2),
  privatize_graph(x, 2, levels = 1:3),
  privatize_graph(
    igraph::induced_subgraph(x, 1:5), 2, method = "exponential"
  ),
  privatize_edges(edges_of(x), 60, 3, 2),
  privatize_edges(edges_of(x), 60, 3, 2, directed = TRUE),
  privatize_file(
    x, withr::local_tempfile(), 4, 2, keep = "type", vertex_order = "name",
    compress = TRUE, shard_edges = 100, title = "t", description = "d",
    details = NULL
  ),
  privatize_file(across(x), withr::local_tempfile(), 2, bipartite = TRUE),
  privatize_file(x, withr::local_tempfile(), 2, levels = 1:2),
  privatize_file(x, withr::local_tempfile(), 2, levels = 1:3),
  privatize_spectrum(x, 2),
  privatize_spectrum(x, 2, levels = 1:2),
  privatize_spectrum(x, 2, levels = 1:3),
  privatize_spectrum(arcs(x), 2),
  privatize_spectrum(x, 2, 2, index = 2:3, sort = FALSE),
  privatize_spectrum(x, 2, 2, index = 3:4),
  privatize_spectrum(x, 2, method = "bounded_laplace"),
  privatize_spectrum(x, 2, method = "bounded_laplace", delta = 0.01),
  privatize_statistics(x, 2, 2, statistics = "edges", level = 0.9),
  privatize_statistics(x, 2, statistics = "mixing", groups = thirds(x)),
  privatize_statistics(
    x, 2, statistics = c("edges", "degrees"), shares = 1:2
  ),
  synthesize_graph(x, 1),
  synthesize_graph(x, 3, keep = "type", vertex_order = "input"),
  synthesize_graph(x, 3, keep = "type", attributes = character()),
  synthesize_graph(across(x), 2, bipartite = TRUE),
  synthesize_graph(arcs(x), 3),
  synthesize_graph(x, 2, keep = "type", levels = 1:2),
  synthesize_graph(x, 2, keep = "type", levels = 1:3),
  synthesize_graph(x, 8, levels = 1:2),
  synthesize_graph(x, 6, 2),
  synthesize_graph(x, 12)
)

# Those, with every statistic in the table, and all arguments named.
spending_calls <- function() {
  calls <- listed_calls
  for (unit in privacy_units) {
    for (cap in c(list(NULL), if (unit$whole_vertex) c(3, 40))) {
      calls <- c(calls, statistics_calls(unit$name, cap))
    }
  }
  lapply(calls, function(call) match.call(get(as.character(call[[1]])), call))
}

# All the table's statistics for a unit, on each kind of graph that they take.
statistics_calls <- function(unit, cap) {
  inputs <- list(quote(x), quote(arcs(x)), quote(across(x)))
  kinds <- list("undirected", "directed", c("directed", "bipartite"))
  Map(function(input, kind) {
    served <- Filter(function(statistic) {
      unit %in% names(statistic$queries) &&
        !any(kind %in% names(statistic$not_for))
    }, statistic_table())
    rlang::expr(privatize_statistics(
      !!input, 2, statistics = !!names(served), groups = "type", unit = !!unit,
      max_degree = !!cap, shares = !!seq_along(served),
      bipartite = !!("bipartite" %in% kind)
    ))
  }, inputs, kinds)
}

# Graphs that agree in all that is public, and differ in all else: clusters, a
# hub with a loop, a ring, no edges and all edges, each with its own weights.
sensitive_graphs <- function() {
  graphs <- withr::with_seed(1, list(
    planted(3, 20, 0.5, 0.02),
    igraph::add_edges(igraph::make_star(60, "undirected"), c(2, 2)),
    igraph::make_ring(60), no_edges(60), igraph::make_full_graph(60)
  ))
  Map(function(graph, weights) {
    graph <- with_names(undirected(t(edges_of(graph)), 60), unordered_ids(60))
    igraph::V(graph)$type <- 1:60 %% 2 == 0
    weights <- rep_len(weights, igraph::ecount(graph))
    igraph::set_edge_attr(graph, "weight", value = weights)
  }, graphs, list(1:2, 1, 2, 1, 2:1))
}

unordered_ids <- function(n) paste0("v", (seq_len(n) * 37)^2 %% 10007)

# The result of one of those calls on `graph`, with the further arguments `...`.
run_spending <- function(call, graph, ...) {
  with_arcs <- function(edges) {
    arcs <- igraph::make_graph(t(edges), n = igraph::vcount(graph))
    igraph::vertex_attr(arcs) <- igraph::vertex_attr(graph)
    arcs
  }
  edges <- edges_of(graph)
  # As arcs, a third of the ties are returned, or all in a regular graph.
  share <- if (stats::sd(igraph::degree(graph)) == 0) 1 else 1 / 3
  back <- edges[seq_len(share * nrow(edges)), 2:1, drop = FALSE]
  frame <- rlang::env(
    x = graph, arcs = function(x) with_arcs(rbind(edges, back)),
    across = \(x) with_arcs(edges[rowSums(edges) %% 2 == 1, , drop = FALSE]),
    thirds = \(x) stats::setNames(rep_len(1:3, 60), igraph::V(x)$name)
  )
  if (!is.null(call$output)) call$output <- withr::local_tempfile()
  result <- suppressWarnings(
    quietly(eval(rlang::call_modify(call, ...), frame)),
    classes = "graphveil_warning_symmetric"
  )
  if (is.null(call$output)) {
    return(result)
  }
  files <- list.files(result, all.files = TRUE, recursive = TRUE)
  lapply(stats::setNames(file.path(result, files), files), readBin, "raw", 1e7)
}

# Calls that take paths, or need several blocks, as only larger graphs do. Flips
# are made to be sparse in the last.
run_larger <- function(run) {
  withr::local_seed(1)
  pairs <- undirected(seq_len(600))
  islands <- igraph::disjoint_union(pairs, igraph::sample_gnm(900, 2000))
  wide <- igraph::set_edge_attr(igraph::make_ring(400), "weight", value = 1)
  heavy <- school(900, 20, 0.3)
  heavy <- igraph::set_edge_attr(heavy, "weight", value = 1)
  found <- list(
    run(quote(synthesize_graph(x, 2, keep = "sex", levels = 1:4)), heavy),
    run(quote(synthesize_graph(x, 2)), islands),
    run(quote(synthesize_graph(x, 1, keep = "sex")), school(900, 20, 0.3)),
    run(quote(privatize_graph(x, 1)), wide),
    run(quote(privatize_graph(x, 1, levels = 1:2)), wide),
    run(quote(privatize_file(x, output = "", 2, shard_edges = 100)), wide),
    run(quote(privatize_file(x, output = "", 2, levels = 1:2)), wide)
  )
  local_wrapped("keep_probability", function(keep) function(...) 0.3)
  c(found, list(run(quote(synthesize_graph(x, 4)), wide)))
}

# What a draw is asked, apart from the graph and the key.
question_of <- function(grant, arguments) {
  c(grant[c("epsilon", "adjacency", "unit")], arguments)
}
