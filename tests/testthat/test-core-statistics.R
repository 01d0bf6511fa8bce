# The measurements of privatize_statistics() that protect an edge.

test_that("triangles, wedges and their reaches are a matrix's, with hubs too", {
  for_all(12, function(case) {
    n <- c(30, 700)[case %% 2 + 1]
    graph <- igraph::sample_gnm(n, floor(n * stats::runif(1, 0.5, 3)))
    # Two vertices that share little but hubs.
    for (hub in seq_len(case %% 5)) {
      fans <- c(n - 0:1, sample(10:(n - 2), n / 2))
      graph <- igraph::simplify(igraph::add_edges(graph, rbind(hub, fans)))
    }
    a <- adjacency_of(graph)
    common <- a %*% a * (1 - diag(n))
    count <- function(name) exact_count(graph, name, floor = 1)
    expect_equal(count("triangles"), c(sum(common * a) / 6, max(common, 1)))
    expect_equal(
      count("wedges"), c(sum(common) / 2, sum(sort(-rowSums(a))[1:2] * -1))
    )
  })
  # Two leaves of a hub share it and two others, which no other pair matches.
  star <- igraph::make_star(400, "undirected") + no_edges(2)
  star <- igraph::add_edges(star, c(2, 401, 3, 401, 2, 402, 3, 402))
  expect_equal(exact_count(star, "triangles", floor = 1)[2], 3)
})

test_that("the reach is found where two vertices share only hubs", {
  for (hubs in 3:5) {
    # Each hub has 500 leaves of its own, and the last two vertices.
    n <- 501 * hubs + 2
    leaves <- rbind(seq_len(hubs), hubs + seq_len(500 * hubs))
    shared <- rbind(seq_len(hubs), rep(n - 0:1, each = hubs))
    graph <- undirected(c(leaves, shared), n)
    expect_equal(exact_count(graph, "triangles_reach"), hubs)
    for (floor in 1:6) {
      found <- exact_count(graph, "triangles", floor = floor)
      expect_equal(found[2], max(hubs, floor))
    }
  }
})

test_that("the spectral radius is within its slack, on awkward graphs too", {
  withr::local_seed(1)
  clique <- igraph::make_full_graph(12)
  graphs <- c(lapply(1:10, function(case) random_graph()), list(
    no_edges(3), igraph::make_lattice(400), igraph::make_lattice(c(20, 20)),
    igraph::make_star(300, "undirected"),
    igraph::make_tree(300, 3, "undirected"),
    igraph::add_edges(clique + igraph::make_lattice(400), 12:13),
    igraph::sample_k_regular(300, 11) + igraph::make_star(124, "undirected")
  ))
  for (graph in graphs) {
    truth <- 2^20 * eigen(adjacency_of(graph), TRUE, TRUE)$values[1]
    for (slack in c(1, 2^15)) {
      short <- truth - exact_count(graph, "radius", slack = slack)
      expect_close(short, (slack + 1) / 2, (slack + 1) / 2 + 1e-6)
    }
  }
})
