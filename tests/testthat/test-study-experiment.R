test_that("the experiment reproduces the paper's figure", {
  figure <- utils::read.csv(
    system.file("extdata", "figure2.csv", package = "graphveil")
  )[c(1, 3, 7), ]
  result <- spectrum_experiment(ego_686(), figure$epsilon, 1000, seed = 1)
  expect_identical(result$method[3:4], c("erdos_renyi", "bounded_laplace"))
  errors <- c(figure$paper_er_error, figure$paper_bl_error)
  expect_close(result$error / errors, rep(1, 6), 0.05)
  variances <- c(figure$check_er_variance, figure$check_bl_variance)
  expect_close(result$variance / variances, rep(1, 6), 0.12)
})

test_that("the joint method reaches its accuracy on the paper's graph", {
  result <- spectrum_experiment(ego_686(), 2.505, methods = "joint", seed = 1)
  expect_lt(result$error, 0.075)
})

test_that("error and variance match their values by enumeration", {
  graph <- undirected(c(1, 2, 2, 3, 3, 4))
  truth <- eigen_spectrum(graph)[-1]
  p <- exponential_distribution(graph, 1)$probability
  spectra <- vapply(0:63, function(id) {
    eigen_spectrum(graph_from_id(id, 4))[-1]
  }, numeric(3))
  result <- spectrum_experiment(
    graph, 2, 20100, methods = "erdos_renyi", adjacency = 2, seed = 1
  )
  error <- mean(abs(spectra / truth - 1) %*% p)
  expect_equal(result$error, error, tolerance = 0.02)
  expect_equal(
    result$variance, mean(spectra^2 %*% p - (spectra %*% p)^2),
    tolerance = 0.03
  )
})

test_that("a seeded experiment is the same for 1 and 2 threads", {
  run <- function(threads) {
    withr::local_options(graphveil.threads = threads)
    spectrum_experiment(karate(), 1:2, 30, seed = 1)
  }
  expect_identical(run(1), run(2))
})

test_that("the plot spans its data and restores the settings", {
  withr::local_pdf(NULL)
  result <- spectrum_experiment(karate(), c(1, 3, Inf), 5, seed = 1)
  before <- graphics::par("mfrow", "mar")
  expect_identical(plot(result, reference = result, log = NULL), result)
  expect_identical(graphics::par("mfrow", "mar"), before)
  expect_equal(graphics::par("usr")[1:2], c(0.92, 3.08))
  expect_refusal(plot(result, reference = 1), "`reference` must")
})

test_that("bad experiments are refused", {
  expect_refusal(spectrum_experiment(karate(), 1, 1), "`replicates` must")
  expect_refusal(spectrum_experiment(karate(), 1, methods = "x"), "`methods`")
  expect_refusal(spectrum_experiment(no_edges(4), 1), "no edges")
})

test_that("a directed graph is studied without its directions", {
  arcs <- igraph::make_graph(c(2, 1, 1, 2, 3, 2, 3, 4))
  expect_message(
    result <- spectrum_experiment(arcs, 2, 5, seed = 1), "without directions"
  )
  expect_identical(result, spectrum_experiment(ties_of(arcs), 2, 5, seed = 1))
})
