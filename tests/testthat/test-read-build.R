test_that("a data frame keeps its ids, weights and other columns", {
  calls <- data.frame(
    when = as.Date("2020-01-01") + 1:4, to = factor(c("b", "a", "100000", NA)),
    from = c("a", "b", "a", "z"), weight = 1 / 3 + 0:3
  )
  expect_warning(
    graph <- quietly(build_network(calls, directed = TRUE)),
    "NA for an endpoint"
  )
  expect_identical(names_of(graph), c("100000", "a", "b", "z"))
  expect_identical(named_edges(graph), c("a~100000", "a~b", "b~a"))
  expect_identical(
    igraph::edge_attr(graph), as.list(calls[c(3, 1, 2), c(4, 1)])
  )
  numbers <- quietly(build_network(data.frame(a = c(1e5, 2), b = 2:3)))
  expect_identical(names_of(numbers), c("2", "3", "100000"))
  expect_refusal(build_network(data.frame(a = 2^60, b = 1)), "too long")
  expect_refusal(
    build_network(calls[1:3, ], vertices = c("a", "b")), "on row 3"
  )
  expect_equal(igraph::vcount(build_network(calls[0, ], vertices = 1:2)), 2)
  for (shape in c("edges", "incidence")) {
    expect_refusal(build_network(data.frame(), shape = shape), "too few")
  }
  expect_refusal(build_network(calls, columns = c(1, 5)), "only 4 columns")
  bare <- quietly(
    build_network(unname(data.frame(1:0, 1)), shape = "incidence")
  )
  expect_equal(igraph::ecount(bare), 3)
  expect_refusal(build_network(karate()), "needs no building")
  expect_refusal(build_network(), "`x` is missing")
  expect_refusal(build_network(calls, shape = "list"), "`shape`")
})

test_that("merging mutual ties is reported, unless it was asked for", {
  ties <- data.frame(from = c(1, 2, 2), to = c(2, 1, 3))
  said <- function(...) {
    evaluate_promise(build_network(ties, vertices = 1:3, ...))$messages
  }
  expect_match(said(), "1 tie went both ways.*directed = TRUE", all = FALSE)
  expect_no_match(said(directed = FALSE), "both ways")
})

test_that("dense and sparse matrices give igraph's graph", {
  skip_if_not_installed("Matrix")
  for_all(10, function(case) {
    directed <- case %% 2 == 0
    graph <- igraph::sample_gnp(sample(3:30, 1), 0.3, directed = directed)
    dense <- adjacency_of(graph)
    sparse <- Matrix::Matrix(dense, sparse = TRUE)
    for (x in list(
      dense, dense > 0, sparse, sparse > 0,
      Matrix::Matrix(dense, sparse = FALSE)
    )) {
      built <- quietly(build_network(x, directed = directed))
      expect_identical(adjacency_of(built), dense)
    }
    built <- quietly(
      build_network(as.data.frame(dense), shape = "matrix", directed = directed)
    )
    expect_identical(adjacency_of(built), dense)
  })
})

test_that("a matrix's shape comes from its size and labels, or is asked for", {
  build <- function(...) named_edges(quietly(build_network(...)))
  expect_identical(build(cbind(1:3, 2:4)), c("1~2", "2~3", "3~4"))
  expect_identical(build(cbind(c("a", "b"), c("b", "c"))), c("a~b", "b~c"))
  expect_identical(
    build(cbind(from = 1:3, to = 2:4, weight = 5)), c("1~2", "2~3", "3~4")
  )
  for (x in list(cbind(1:2, 2:3), matrix(1, 4, 3), cbind(0:1, c(1, 1, 0, 1)))) {
    expect_refusal(build(x), "`shape`")
  }
  expect_identical(build(cbind(1:2, 2:3), shape = "edges"), c("1~2", "2~3"))
  crosses <- rbind(a = c(a = "", b = "x"), b = c("x", ""))
  expect_identical(build(crosses), "a~b")
  lines <- c(",Ann Lee,2", "Ann Lee,0,1", "2,1,0")
  expect_identical(build(utils::read.csv(text = lines)), "2~Ann Lee")
  named <- utils::read.csv(text = lines, row.names = 1)
  expect_identical(build(named, shape = "matrix"), "2~Ann Lee")
})

statnet <- function(directed) {
  skip_if_not_installed("network")
  x <- network::network.initialize(4, directed = directed)
  network::set.vertex.attribute(x, "vertex.names", c("d", "c", "b", "a"))
  network::set.vertex.attribute(x, "grade", c(7, 8, 9), 1:3)
  network::add.edges(x, c(4, 2, 1), c(3, 1, 3))
  network::set.edge.attribute(x, "weight", c(9, 2, 3))
  network::set.edge.attribute(x, "kind", c("x", "y", "z"))
  network::delete.edges(x, 1)
}

test_that("a statnet network keeps its direction, order and attributes", {
  for (directed in c(TRUE, FALSE)) {
    x <- statnet(directed)
    graph <- build_network(x)
    expect_equal(adjacency_of(graph), unname(network::as.sociomatrix(x)))
    expect_identical(igraph::is_directed(graph), directed)
    expect_identical(
      igraph::vertex_attr(graph),
      list(name = c("d", "c", "b", "a"), grade = c(7, 8, 9, NA))
    )
    expect_setequal(
      paste(weights_of(graph), igraph::E(graph)$kind), c("2 y", "3 z")
    )
    expect_warning(build_network(x, directed = !directed), "own direction")
  }
  network::set.edge.attribute(x, "na", TRUE, 2)
  expect_warning(
    expect_equal(igraph::ecount(build_network(x)), 1), "1 missing tie"
  )
  sided <- network::network(
    rbind(c(1, 0, 1), c(0, 1, 0)), bipartite = 2, directed = FALSE
  )
  graph <- quietly(build_network(sided))
  expect_identical(igraph::V(graph)$type, 1:5 > 2)
  expect_identical(named_edges(graph), c("1~3", "1~5", "2~4"))
  expect_equal(igraph::vcount(build_network(network::network.initialize(3))), 3)
  expect_refusal(
    build_network(network::network.initialize(3, hyper = TRUE)), "hypergraph"
  )
})

test_that("the curator's functions take a network as they take its graph", {
  x <- statnet(FALSE)
  for (use in list(
    function(x) privatize_graph(x, 1, keep = "grade", levels = 2:3, seed = 1),
    function(x) synthesize_graph(x, 1, keep = "grade", seed = 1),
    function(x) privatize_spectrum(x, 1, seed = 1), laplacian_spectrum,
    function(x) {
      read_release(privatize_file(x, withr::local_tempfile(), 1, seed = 1))
    },
    function(x) withr::with_seed(1, compare_graphs(x, x)),
    function(x) spectrum_experiment(x, 1, 2, seed = 1),
    function(x) exponential_distribution(x, 1)
  )) {
    expect_identical(
      release_bytes(quietly(use(x))),
      release_bytes(quietly(use(build_network(x))))
    )
  }
})
