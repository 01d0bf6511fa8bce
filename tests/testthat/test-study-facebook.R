test_that("ego 686 has the published counts and eigenvalues", {
  graph <- ego_686()
  expect_equal(c(igraph::vcount(graph), igraph::ecount(graph)), c(168, 1656))
  expect_equal(sum(igraph::count_triangles(graph)) / 3, 7945)
  expect_equal(max(igraph::degree(graph)), 77)
  expect_close(
    laplacian_spectrum(graph)[c(2, 168)], c(0.263944269801, 78.115100023980),
    1e-11
  )
  expect_false(is.unsorted(as.numeric(igraph::V(graph)$name)))
})

test_that("the combined graph is whole, and has no layout", {
  skip_if_not_installed("threejs")
  graph <- facebook_ego("combined")
  expect_equal(igraph::ecount(graph), 88234)
  expect_identical(igraph::vertex_attr(graph), list(name = paste(0:4038)))
  expect_length(igraph::graph_attr_names(graph), 0)
  expect_refusal(facebook_ego("0"), "`network` must")
})
