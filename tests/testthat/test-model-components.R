# A denoised graph holds together, unless the release shows that it should not.

# The components of a draw from each of several releases.
drawn_components <- function(graph, epsilon, releases = 10) {
  vapply(seq_len(releases), function(seed) {
    release <- release_of(graph, epsilon, seed)
    igraph::count_components(withr::with_seed(seed, denoise_graph(release)))
  }, numeric(1))
}

test_that("draws for a connected network are connected", {
  skip_if_not_installed("threejs")
  expect_lte(sum(drawn_components(facebook_ego(), 2.5, 20) > 1), 1)
})

test_that("so are directed and bipartite ones, with directions ignored", {
  skip_if_not_installed("threejs")
  withr::local_seed(1)
  ego <- facebook_ego()
  ends <- igraph::as_edgelist(ego, names = FALSE)
  # Each vertex has a copy on each side, so triangles connect the two.
  sides <- igraph::make_bipartite_graph(
    rep(c(FALSE, TRUE), each = 168),
    t(rbind(ends, ends[, 2:1])) + c(0, 168)
  )
  for (graph in list(igraph::make_graph(t(ends)), sides)) {
    expect_equal(igraph::count_components(graph), 1)
    expect_lte(sum(drawn_components(graph, 2.5) > 1), 1)
  }
})

test_that("a sparse graph keeps its pieces, and a dense one many isolates", {
  withr::local_seed(1)
  for (directed in c(FALSE, TRUE)) {
    dense <- igraph::add_vertices(igraph::sample_gnp(100, 0.2, directed), 20)
    expect_close(drawn_components(dense, 4, 3), rep(21, 3), 4)
    sparse <- igraph::sample_gnm(300, 300, directed)
    drawn <- despite_noise(drawn_components(sparse, 4, 3))
    expect_close(mean(drawn) / igraph::count_components(sparse), 1, 0.4)
  }
})

test_that("a high epsilon shows even one isolate, or one island", {
  for (size in 1:3) {
    graph <- igraph::disjoint_union(
      igraph::make_graph("Zachary"), igraph::make_full_graph(size)
    )
    expect_identical(drawn_components(graph, 11, 5), rep(2, 5))
  }
})
