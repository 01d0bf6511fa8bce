test_that("edge_distance() counts the pairs that differ", {
  for_all(30, function(case) {
    x <- random_graph()
    n <- igraph::vcount(x)
    y <- random_graph(n)
    expected <- sum(adjacency_of(x) != adjacency_of(y)) / 2
    expect_identical(edge_distance(x, y), expected)
    names <- paste0("v", seq_len(n))
    moved <- igraph::permute(with_names(y, names), sample.int(n))
    expect_identical(edge_distance(with_names(x, names), moved), expected)
  })
})

test_that("edge_distance() needs the same vertices", {
  expect_refusal(edge_distance(no_edges(2), no_edges(3)), "2 vertices, but")
  named <- function(names) with_names(undirected(1:2, 3), names)
  expect_refusal(
    edge_distance(named(c("a", "b", "c")), named(c("a", "b", "d"))), "\"c\""
  )
  expect_identical(
    edge_distance(named(c(1, 1e5, 3)), named(c("100000", "1", "3"))), 0
  )
})

test_that("enumeration, the closed form and independent flips agree", {
  for_all(15, function(case) {
    graph <- random_graph(2:5)
    n <- igraph::vcount(graph)
    epsilon <- stats::rexp(1, 0.3)
    adjacency <- sample(3, 1)
    table <- exponential_distribution(graph, epsilon, adjacency)
    expect_identical(table$id, seq_len(2^choose(n, 2)) - 1L)
    expect_identical(table$id[table$distance == 0] + 0, graph_id(graph, n))
    q <- 1 / (1 + exp(epsilon / adjacency))
    flips <- q^table$distance * (1 - q)^(choose(n, 2) - table$distance)
    expect_close(table$probability / flips, rep(1, nrow(table)), 1e-12)
    row <- table[sample.int(nrow(table), 1), ]
    output <- graph_from_id(row$id, n)
    expect_equal(edge_distance(output, graph), row$distance)
    expect_equal(
      exponential_probability(output, graph, epsilon, adjacency, log = TRUE),
      log(row$probability)
    )
  })
})

test_that("enumeration covers 0 to 7 vertices and any epsilon", {
  expect_identical(exponential_distribution(no_edges(0), 1)$probability, 1)
  pair <- undirected(1:2)
  expect_identical(exponential_distribution(pair, Inf)$probability, c(0, 1))
  expect_identical(exponential_distribution(pair, 0)$probability, c(0.5, 0.5))
  table <- exponential_distribution(igraph::make_ring(7), 1)
  expect_equal(
    as.vector(rowsum(table$probability, table$distance)),
    stats::dbinom(0:21, 21, stats::plogis(-1))
  )
  expect_refusal(exponential_distribution(no_edges(8), 1), "2\\^28")
})

test_that("probabilities are right for millions of vertices", {
  n <- 3e6
  input <- undirected(c(1, n), n)
  output <- undirected(c(2, n), n)
  for (epsilon in c(1, 40)) {
    expect_equal(
      exponential_probability(output, input, epsilon, log = TRUE),
      2 * stats::plogis(-epsilon, log.p = TRUE) +
        (choose(n, 2) - 2) * stats::plogis(epsilon, log.p = TRUE),
      tolerance = 1e-13
    )
  }
  expect_identical(exponential_probability(input, input, Inf), 1)
})

test_that("long numeric names match their own digits only", {
  ring <- function(names) with_names(igraph::make_ring(4), names)
  numbers <- ring(c(1e15 + 1, 1e15 + 2, 3, 4))
  digits <- ring(c("1000000000000001", "1000000000000002", "3", "4"))
  expect_identical(edge_distance(numbers, digits), 0)
  expect_refusal(edge_distance(numbers, ring(c("1e+15", "x", 3, 4))), "not in")
})

test_that("a change of weight is one edge of difference", {
  for_all(12, function(case) {
    graphs <- replicate(2, simplify = FALSE, {
      graph <- with_names(graph_of_kind(case %% 2 + 1, 8, 0.5), letters[1:8])
      weight <- sample(c(-1, 2, 9), igraph::ecount(graph), TRUE)
      igraph::set_edge_attr(graph, "weight", value = weight)
    })
    states <- lapply(
      graphs, igraph::as_adjacency_matrix, attr = "weight", sparse = FALSE
    )
    d <- sum(states[[1]] != states[[2]]) / (2 - case %% 2)
    pairs <- 56 / (2 - case %% 2)
    x <- graphs[[1]]
    y <- igraph::permute(graphs[[2]], sample.int(8))
    expect_identical(expect_silent(edge_distance(x, y, weighted = TRUE)), d)
    q <- 3 / (3 + exp(2))
    expect_equal(flip_probability(4, 2, levels = c(-1, 2, 9)), q)
    expect_equal(
      exponential_probability(x, y, 2, log = TRUE, levels = c(-1, 2, 9)),
      d * log(q / 3) + (pairs - d) * log(1 - q)
    )
  })
  ring <- igraph::set_edge_attr(igraph::make_ring(4), "weight", value = 0)
  expect_identical(edge_distance(ring, no_edges(4), weighted = TRUE), 4)
  expect_refusal(
    edge_distance(ring, igraph::make_ring(4), weighted = TRUE), "`y` has none"
  )
  expect_refusal(edge_distance(ring, ring, weighted = NA), "TRUE or FALSE")
})

test_that("an edge within a side is impossible, and each kind has its limit", {
  graph <- with_names(undirected(1:2, 3), c("a", "b", "c"))
  igraph::V(graph)$type <- c(TRUE, FALSE, FALSE)
  chance <- function(ends) {
    output <- with_names(undirected(ends, 3), c("c", "b", "a"))
    exponential_probability(output, graph, 0, bipartite = TRUE)
  }
  expect_equal(c(chance(1:2), chance(2:3), chance(c(1, 3))), c(0, 0.25, 0.25))
  arcs <- igraph::make_empty_graph(6)
  expect_refusal(exponential_distribution(arcs, 1), "2\\^30")
  expect_refusal(
    privatize_graph(no_edges(6), 1, method = "exponential", levels = 1:2),
    "3\\^15"
  )
})
