test_that("the whole spectrum agrees with LAPACK, with exact zeros", {
  for_all(100, function(case) {
    graph <- random_graph(1:40)
    values <- laplacian_spectrum(graph)
    expect_close(
      values, eigen_spectrum(graph), cpp_eigenvalue_error_bound(length(values))
    )
    expect_equal(sum(values == 0), igraph::components(graph)$no)
  })
  expect_identical(laplacian_spectrum(no_edges(0)), numeric())
})

expect_both_ends <- function(graph, truth, k, absolute = 1e-9) {
  # With no dense route, the sparse one has to succeed by itself.
  withr::local_options(graphveil.max_dense_vertices = 1)
  expect_close(laplacian_spectrum(graph, k), utils::head(truth, k), absolute)
  expect_close(
    laplacian_spectrum(graph, k, "largest"), utils::tail(truth, k), absolute
  )
}

test_that("k eigenvalues include every copy of a repeated one", {
  for (known in known_spectra()) expect_both_ends(known[[1]], known[[2]], 12)
})

test_that("k eigenvalues are right on a long path", {
  truth <- path_spectrum(5000)
  expect_both_ends(path_graph(5000), truth, 4)
  values <- laplacian_spectrum(path_graph(5000), 4)
  expect_close(values[-1] / truth[2:4], rep(1, 3), 1e-9)
})

test_that("k eigenvalues are right on disconnected random graphs", {
  for_all(4, function(case) {
    large <- igraph::sample_gnp(450, 0.03)
    graph <- igraph::disjoint_union(large, large, random_graph(1:6))
    graph <- igraph::permute(graph, sample.int(igraph::vcount(graph)))
    expect_both_ends(graph, eigen_spectrum(graph), sample(1:15, 1))
  })
  expect_both_ends(no_edges(1000), numeric(1000), 3)
})

test_that("weights play no part unless they are asked for", {
  weighted <- igraph::set_edge_attr(karate(), "weight", value = 7)
  expect_message(values <- laplacian_spectrum(weighted), "weights")
  expect_close(values, eigen_spectrum(karate()), 1e-12)
})

test_that("a weighted spectrum agrees with LAPACK at any scale", {
  for_all(60, function(case) {
    n <- sample(2:25, 1)
    ends <- c(1, 2, sample.int(n, 2 * sample(0:40, 1), TRUE))
    graph <- igraph::make_graph(ends, n, directed = case %% 2 == 0)
    weight <- sample(c(0, 0.1, 1, 7.3), igraph::ecount(graph), TRUE)
    truth <- weighted_spectrum(with_weight(graph, weight))
    scale <- 10^sample(c(-300, -20, 0, 20, 300), 1)
    values <- suppressMessages(
      laplacian_spectrum(with_weight(graph, scale * weight), weighted = TRUE)
    )
    expect_close(values / scale, truth, 1e-11)
    joined <- igraph::delete_edges(graph, which(weight == 0))
    expect_equal(sum(values == 0), igraph::components(joined)$no)
  })
})

test_that("k eigenvalues follow the weights", {
  withr::local_seed(1)
  withr::local_options(graphveil.max_dense_vertices = 1)
  for (graph in list(igraph::sample_gnp(420, 0.02), path_graph(420))) {
    weight <- stats::rexp(igraph::ecount(graph))
    truth <- weighted_spectrum(with_weight(graph, weight))
    for (scale in c(1e-300, 1e300)) {
      scaled <- with_weight(graph, scale * weight)
      end <- function(which) {
        laplacian_spectrum(scaled, 5, which, weighted = TRUE) / scale
      }
      expect_close(end("smallest"), truth[1:5], 1e-9)
      expect_close(end("largest"), truth[416:420], 1e-9)
    }
  }
})

test_that("k eigenvalues tell very light ties apart", {
  # Four stars in a row act as a path whose vertices have a mass of 110.
  stars <- Reduce("+", rep(list(igraph::make_star(110, "undirected")), 4))
  graph <- igraph::add_edges(stars, 1 + 110 * c(0, 1, 1, 2, 2, 3))
  graph <- with_weight(graph, rep(c(1, 1e-9), c(4 * 109, 3)))
  values <- laplacian_spectrum(graph, 3, weighted = TRUE)
  expect_close(values / 1e-9 * 110, path_spectrum(4)[1:3], 1e-4)
})

test_that("a directed graph is taken without directions, with a message", {
  graph <- igraph::make_graph(c(1, 2, 2, 1, 3, 2))
  expect_message(
    values <- laplacian_spectrum(graph), "without directions",
    class = "graphveil_message_undirected"
  )
  expect_close(values, c(0, 1, 3), 1e-12)
})

test_that("weights that give no Laplacian are refused", {
  refused <- function(weight, ...) {
    graph <- with_weight(path_graph(3), weight)
    expect_refusal(laplacian_spectrum(graph, weighted = TRUE), ...)
  }
  refused(c(1, -2), "negative weight, -2", "graphveil_error_kind")
  refused(c(1, NA), "finite")
  refused(c(1, 1e308), "overflow")
  expect_refusal(
    laplacian_spectrum(karate(), weighted = TRUE), "has none",
    "graphveil_error_kind"
  )
})

test_that("spectral_error() does not depend on the unit of the weights", {
  for (unit in 10^c(-300, -14, 0, 300)) {
    truth <- unit * c(0, 1e-15, 1, 4)
    expect_equal(spectral_error(unit * c(5, 9, 1.5, 3), truth), 0.375)
  }
})

test_that("impossible spectra are refused", {
  expect_refusal(laplacian_spectrum(karate(), 35), "`k`.*from 1 to 34")
  expect_refusal(laplacian_spectrum(karate(), 2, "middle"), "`which`")
  expect_refusal(
    laplacian_spectrum(no_edges(1e6)), "4 TB.*with `k`", "graphveil_error_size"
  )
})

test_that("spectral_error() averages over the nonzero true values", {
  expect_equal(spectral_error(c(5, 9, 1.5, 3), c(0, 1e-15, 1, 4)), 0.375)
  expect_refusal(spectral_error(1:2, 1:3), "2 values, but `truth` has 3")
  expect_refusal(spectral_error(1, 0), "no nonzero")
  expect_refusal(spectral_error(NA_real_, 1), "`estimate` must be finite")
})
