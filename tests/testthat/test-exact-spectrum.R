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

test_that("weights play no part", {
  weighted <- igraph::set_edge_attr(karate(), "weight", value = 7)
  expect_message(values <- laplacian_spectrum(weighted), "weights")
  expect_close(values, eigen_spectrum(karate()), 1e-12)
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
