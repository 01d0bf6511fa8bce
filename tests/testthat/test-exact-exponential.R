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
