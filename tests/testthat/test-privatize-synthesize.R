test_that("synthesis passes the audit with flips and with groups", {
  path <- undirected(c(1, 2, 2, 3, 3, 4, 4, 5))
  closed <- igraph::add_edges(path, c(1, 3))
  score <- function(epsilon) {
    function(graph, seed) {
      1 %in% pair_index(synthesize_graph(graph, epsilon, seed = seed), 5) + 0
    }
  }
  expect_audited(audit(score(0.5), path, closed, 450), 0.5, 0)
  expect_audited(audit(score(4), path, closed, 450), 4, 0.1)
  expect_gt(audit(score(8), path, closed, 450), 2)
})

test_that("any graph and epsilon give a simple graph, within the budget", {
  regimes <- character()
  for_all(80, function(case) {
    graph <- random_graph(c(0:4, 10, 30, 150))
    n <- igraph::vcount(graph)
    epsilon <- sample(c(0, 1e-300, 1e-4, 0.1, 1, 3, 10, 1000, 1e300), 1)
    adjacency <- sample(c(1, 1, 3), 1)
    synthetic <- synthesize_graph(graph, epsilon, adjacency, seed = case)
    expect_equal(igraph::vcount(synthetic), n)
    expect_true(igraph::is_simple(synthetic))
    expect_false(is.unsorted(pair_index(synthetic, n), strictly = TRUE))
    parts <- privacy_info(synthetic)$parts
    expect_lte(sum(parts), epsilon)
    if (n > 1) expect_gte(sum(parts), 0.999 * epsilon)
    if (epsilon >= 1000) expect_identical(edge_distance(graph, synthetic), 0)
    regimes <<- union(regimes, names(parts))
  })
  expect_setequal(
    regimes, c("edges", "degrees", "closure", "flips", "groups", "group_edges")
  )
})

test_that("at epsilon 0 the output does not depend on the input", {
  expect_identical(
    edges_of(synthesize_graph(no_edges(34), 0, seed = 1)),
    edges_of(synthesize_graph(karate(), 0, seed = 1))
  )
  expect_lt(igraph::ecount(synthesize_graph(no_edges(5000), 0, seed = 1)), 1e5)
})

test_that("synthesis beats PrivGraph's published errors on the paper's graph", {
  graph <- ego_686()
  peers <- utils::read.csv(
    system.file("extdata", "peers.csv", package = "graphveil")
  )
  peers <- peers[peers$graph == "ego686" & peers$method == "privgraph", ]
  withr::local_seed(1)
  for (row in 1:3) {
    values <- vapply(1:11, function(seed) {
      synthetic <- synthesize_graph(graph, peers$epsilon[row], seed = seed)
      compare_graphs(graph, synthetic)$value[1:6]
    }, numeric(6))
    margin <- unlist(peers[row, 4:9]) - apply(values, 1, stats::median)
    expect_true(all(margin * c(1, 1, 1, 1, 1, -1) > 0))
  }
})

test_that("error falls with epsilon, to nearly nothing at 20", {
  graph <- withr::with_seed(1, igraph::sample_smallworld(1, 1000, 5, 0.05))
  distances <- vapply(c(0.5, 4, 8, 20), function(epsilon) {
    edge_distance(graph, synthesize_graph(graph, epsilon, seed = 1))
  }, 0)
  expect_false(is.unsorted(rev(distances), strictly = TRUE))
  expect_lt(distances[4], 5)
})

test_that("a large sparse graph keeps its size, clustering and communities", {
  graph <- withr::with_seed(1, planted(4, 1500, 0.015, 0.0003))
  synthetic <- synthesize_graph(graph, 3, seed = 1)
  expect_true("groups" %in% names(privacy_info(synthetic)$parts))
  expect_close(igraph::ecount(synthetic) / igraph::ecount(graph), 1, 0.01)
  expect_lt(degree_ks(graph, synthetic), 0.05)
  expect_gt(igraph::modularity(synthetic, rep(1:4, each = 1500)), 0.25)

  ring <- withr::with_seed(1, igraph::sample_smallworld(1, 6000, 5, 0.05))
  expect_close(
    igraph::transitivity(synthesize_graph(ring, 1, seed = 1)),
    igraph::transitivity(ring), 0.05
  )
})

test_that("synthesis treats its input as privatize_graph() does", {
  messy <- undirected(c(1, 2, 2, 1, 3, 3, 2, 3))
  igraph::vertex_attr(messy) <- list(name = c("c", "b", "a"), x = 1:3, y = 4:6)
  run <- evaluate_promise(synthesize_graph(messy, Inf, keep = "x"))
  expect_length(run$messages, 3)
  expect_match(run$warnings, "not private")
  expect_identical(edges_of(run$result), cbind(1:2, 2:3))
  expect_identical(
    igraph::vertex_attr(run$result), list(name = c("a", "b", "c"), x = 3:1)
  )
  expect_refusal(synthesize_graph(karate(), -1), "`epsilon` must")
  expect_refusal(synthesize_graph(karate(), 1, 0.5), "`adjacency` must")
  expect_refusal(synthesize_graph(karate(), 1, groups = 3), "Unknown argument")
  expect_output(print(privacy_info(synthesize_graph(karate(), 1))), "degrees")
})

test_that("the degrees match the noisy size even at a tiny epsilon", {
  star <- igraph::make_star(3000, "undirected")
  for (seed in 1:4) {
    expect_lt(igraph::ecount(synthesize_graph(star, 0.001, seed = seed)), 2e5)
  }
})

test_that("leftover degree does not join hubs that the flips keep apart", {
  hubs <- igraph::make_full_bipartite_graph(5, 2000)
  expect_lt(count_triangles(synthesize_graph(hubs, 14, seed = 1)), 1000)
})

test_that("a sparse graph keeps its size and degrees at either extreme", {
  graph <- withr::with_seed(1, igraph::sample_gnm(5000, 7000))
  noisy <- synthesize_graph(graph, 0.1, seed = 1)
  expect_lt(degree_ks(graph, noisy), 0.35)
  sharp <- synthesize_graph(graph, 10, seed = 1)
  expect_close(igraph::ecount(sharp) / 7000, 1, 0.01)
})
