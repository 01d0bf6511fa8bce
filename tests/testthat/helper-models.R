# Vertices with attributes of each sort, and no ties.
people <- function(n, directed = FALSE, bipartite = FALSE) {
  graph <- igraph::make_empty_graph(n, directed = directed)
  igraph::vertex_attr(graph) <- list(
    name = sprintf("p%04d", seq_len(n)), grade = sample(rep_len(7:9, n)),
    sex = sample(rep_len(c("f", "m"), n)), age = round(stats::rnorm(n), 1),
    room = sample(rep_len(seq_len(n %/% 3), n))
  )
  if (bipartite) igraph::V(graph)$type <- sample(seq_len(n) <= n / 3)
  graph
}

# Every pair that could be tied, as the columns `i` and `j`.
all_dyads <- function(graph) {
  n <- igraph::vcount(graph)
  pairs <- expand.grid(i = seq_len(n), j = seq_len(n))
  type <- igraph::vertex_attr(graph)$type
  apart <- if (is.null(type)) TRUE else type[pairs$i] != type[pairs$j]
  directed <- igraph::is_directed(graph)
  pairs[apart & (pairs$i < pairs$j | (directed & pairs$i > pairs$j)), ]
}

# `graph` with each of all_dyads() tied at its `chance`.
with_ties <- function(graph, chance) {
  pairs <- all_dyads(graph)
  igraph::add_edges(graph, t(pairs[stats::runif(nrow(pairs)) < chance, ]))
}

# A directed graph from the model edges + nodematch("grade") + mutual.
with_mutual_ties <- function(graph, theta) {
  pairs <- t(utils::combn(igraph::vcount(graph), 2))
  grade <- igraph::V(graph)$grade
  odds <- exp(theta[1] + theta[2] * (grade[pairs[, 1]] == grade[pairs[, 2]]))
  point <- stats::runif(nrow(pairs)) * (1 + 2 * odds + odds^2 * exp(theta[3]))
  state <- (point > 1) + (point > 1 + odds) + (point > 1 + 2 * odds)
  igraph::add_edges(
    graph, t(rbind(pairs[state %% 2 == 1, ], pairs[state >= 2, 2:1]))
  )
}

release_of <- function(graph, epsilon, seed = 1) {
  kept <- igraph::vertex_attr_names(graph)
  suppressWarnings(quietly(privatize_graph(
    graph, epsilon,
    keep = setdiff(kept, c("name", "type")), bipartite = "type" %in% kept,
    seed = seed
  )))
}

without_swamp_warning <- function(code) {
  suppressWarnings(code, classes = "graphveil_warning_swamped")
}

covers <- function(table, truth) {
  table$conf.low <= truth & truth <= table$conf.high
}

named_adjacency <- function(graph) {
  igraph::as_adjacency_matrix(graph, sparse = FALSE)
}

# Calls fit(graph, release, seed) as a curator might, beside the secrets. The
# original is in an order of its own, and has attributes that were not kept.
beside_secrets <- function(fit, directed = FALSE) {
  withr::local_seed(1)
  graph <- igraph::permute(with_ties(people(40, directed), 0.3), sample(40))
  igraph::V(graph)$diagnosis <- "CANARY-vertex"
  igraph::E(graph)$note <- "CANARY-edge"
  seed <- "CANARY-seed"
  release <- quietly(
    privatize_graph(graph, 5, keep = c("grade", "sex", "age"), seed = seed)
  )
  fit(graph, release, seed)
}

expect_no_canary <- function(x) {
  bytes <- suppressWarnings(serialize(x, NULL))
  expect_identical(grepRaw("CANARY", bytes, fixed = TRUE), integer())
}
