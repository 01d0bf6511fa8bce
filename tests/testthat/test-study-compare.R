test_that("the metrics agree with igraph, LAPACK and ecdf()", {
  withr::local_seed(1)
  graph <- with_names(planted(3, 20, 0.8, 0.02), paste(1:60))
  release <- privatize_graph(graph, 4, seed = 1)
  result <- compare_graphs(graph, igraph::permute(release, sample.int(60)))
  ratio <- function(f) abs(f(release) / f(graph) - 1)
  gap <- function(f) abs(f(release) - f(graph))
  top <- function(x) order(-igraph::page_rank(x)$vector)[1:6]
  expect_equal(stats::setNames(result$value, result$metric), c(
    spectrum = mean(
      abs(eigen_spectrum(release) / eigen_spectrum(graph) - 1)[-1]
    ),
    edges = ratio(igraph::ecount), triangles = ratio(count_triangles),
    transitivity = ratio(igraph::transitivity),
    degree_ks = degree_ks(graph, release), ari = 1,
    assortativity = gap(igraph::assortativity_degree),
    modularity = gap(function(x) igraph::modularity(x, rep(1:3, each = 20))),
    mean_distance = ratio(igraph::mean_distance),
    central_overlap = mean(top(graph) %in% top(release))
  ))
  expect_output(print(result), "not private")

  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
  expect_gt(graphics::par("usr")[4], max(eigen_spectrum(release)))
})

test_that("tiny, empty and large graphs give numbers or NaN, never errors", {
  for (n in 0:3) {
    result <- compare_graphs(no_edges(n), no_edges(n))
    expect_identical(result$value[2:4], c(0, 0, NaN))
  }
  withr::local_options(graphveil.max_dense_vertices = 10)
  ring <- igraph::make_ring(5001)
  expect_message(result <- compare_graphs(ring, ring), "left out")
  expect_identical(result$value[c(1, 9)], c(NA, 0))
  expect_refusal(compare_graphs(karate(), no_edges(3)), "34 vertices, but")
})

test_that("the adjusted Rand index agrees with igraph, and takes any graph", {
  for_all(10, function(case) {
    a <- sample(4, 30, replace = TRUE)
    b <- replace(a, 1:case, 5)
    expect_equal(adjusted_rand(a, b), igraph::compare(a, b, "adjusted.rand"))
  })
  expect_identical(compare_graphs(karate(), no_edges(34))$value[6], 0)
})
