test_that("the metrics agree with igraph, LAPACK and ecdf()", {
  withr::local_seed(1)
  graph <- with_names(planted(3, 20, 0.8, 0.02), paste(1:60))
  release <- privatize_graph(graph, 4, seed = 1)
  result <- compare_graphs(graph, igraph::permute(release, sample.int(60)))
  ratio <- function(f) abs(f(release) / f(graph) - 1)
  gap <- function(f) abs(f(release) - f(graph))
  top <- function(x) order(-igraph::page_rank(x)$vector)[1:6]
  expect_equal(stats::setNames(result$value, result$metric)[-12], c(
    spectrum = mean(
      abs(eigen_spectrum(release) / eigen_spectrum(graph) - 1)[-1]
    ),
    edges = ratio(igraph::ecount), triangles = ratio(count_triangles),
    transitivity = ratio(igraph::transitivity),
    degree_ks = degree_ks(graph, release), ari = 1,
    assortativity = gap(igraph::assortativity_degree),
    modularity = gap(function(x) igraph::modularity(x, rep(1:3, each = 20))),
    mean_distance = ratio(igraph::mean_distance),
    central_overlap = mean(top(graph) %in% top(release)), giant = gap(giant),
    clustering = gap(function(x) igraph::transitivity(x, "average")),
    core = ratio(function(x) max(igraph::coreness(x))),
    overlap = igraph::ecount(igraph::intersection(graph, release)) /
      igraph::ecount(graph)
  ))
  expect_output(print(result), "not private")

  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
  expect_gt(graphics::par("usr")[4], max(eigen_spectrum(release)))
})

test_that("an outbreak on a random graph has the size that theory gives", {
  withr::local_seed(1)
  withr::local_options(graphveil.max_dense_vertices = 10)
  graph <- igraph::sample_gnm(6000, 12000)
  result <- quietly(compare_graphs(graph, no_edges(6000)))
  # The share s of a giant at mean degree 2 solves s = 1 - exp(-2 s).
  expect_close(result$value[result$metric == "outbreak"], 0.7968, 0.015)
  expect_identical(quietly(compare_graphs(graph, graph))$value[12], 0)
})

test_that("directed and bipartite graphs and attributes get their own rows", {
  local_settings(plain_settings)
  withr::local_seed(1)
  graph <- school(80, 4, 0.5)
  release <- privatize_graph(graph, 3, keep = c("grade", "sex"), seed = 1)
  result <- compare_graphs(graph, igraph::permute(release, sample.int(80)))
  gap <- function(f, ...) abs(f(release, ...) - f(graph, ...))
  values <- stats::setNames(result$value, result$metric)
  expect_equal(values[c(3, 7, 16:20)], c(
    triangles = abs(count_triangles(release) / count_triangles(graph) - 1),
    assortativity = gap(igraph::assortativity_degree),
    in_degree_ks = degree_ks(graph, release, mode = "in"),
    out_degree_ks = degree_ks(graph, release, mode = "out"),
    reciprocity = gap(igraph::reciprocity),
    assortativity_grade = gap(assortativity_by, "grade"),
    assortativity_sex = gap(assortativity_by, "sex")
  ))
  expect_output(
    print(result[18, ]), format(igraph::reciprocity(graph), digits = 3)
  )
  expect_length(compare_graphs(graph, release, attributes = "sex")$value, 19)

  shown <- list()
  local_wrapped("heat_map", function(draw) {
    function(values, ...) {
      shown <<- c(shown, list(values))
      draw(values, ...)
    }
  })
  withr::local_pdf(NULL)
  plot(result)
  expect_length(shown, 4)
  ties <- rowsum(
    t(rowsum(t(adjacency_of(graph)), igraph::V(graph)$sex)),
    igraph::V(graph)$sex
  )
  expect_equal(shown[[3]], prop.table(ties, 1), ignore_attr = TRUE)
  expect_refusal(plot(result, attributes = "race"), "known choice")

  graph <- graph_of_kind(3, 60, 0.2)
  release <- privatize_graph(graph, 1, bipartite = TRUE, seed = 1)
  type <- igraph::V(graph)$type
  expect_equal(compare_graphs(graph, release)$value[-(1:15)], c(
    degree_ks(graph, release, v = which(!type)),
    degree_ks(graph, release, v = which(type))
  ))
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

test_that("plots take the user's graphical parameters over their own", {
  withr::local_pdf(NULL)
  graph <- igraph::set_vertex_attr(no_edges(200), "x", value = rep(1:100, 2))
  comparison <- compare_graphs(graph, graph)
  for (result in list(
    comparison, plan_release(100, 500, 1:3),
    spectrum_experiment(karate(), 1:2, 2, seed = 1)
  )) {
    expect_identical(plot(result, col = 1:2, lwd = 3, xlab = "x"), result)
  }
  expect_refusal(plot(comparison, attributes = "x"), "too many groups")
})
