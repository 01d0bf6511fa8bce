# Weights as users hold them.

test_that("labelled weights are their numbers", {
  plain <- with_weight(karate(), rep(c(1, 2), 39))
  labelled <- plain
  # A class that only haven, were it loaded, could turn into numbers.
  igraph::edge_attr(labelled)$weight <- structure(
    rep(c(1, 2), 39), labels = c(a = 1, b = 2),
    class = c("haven_labelled", "vctrs_vctr", "double")
  )
  expect_identical(edge_weights(labelled), rep(c(1, 2), 39))
  expect_equal(edge_distance(plain, labelled, weighted = TRUE), 0)
})

test_that("weights that went through GraphML compare as equal", {
  graph <- with_weight(karate(), rep(c(1 / 3, 1, 3), 26))
  file <- withr::local_tempfile()
  igraph::write_graph(graph, file, "graphml")
  copy <- igraph::read_graph(file, "graphml")
  expect_equal(edge_distance(graph, copy, weighted = TRUE), 0)
  found <- withr::with_seed(1, compare_graphs(graph, copy))
  expect_identical(found$value[endsWith(found$metric, "_ks")], numeric(3))
})

test_that("sums of weights scale with the levels, however large or small", {
  tables <- lapply(2^c(0, 600, -600), function(unit) {
    graph <- with_weight(karate(), unit * rep(1:2, 39))
    release <- as_release(graph, 6, levels = unit * 1:2)
    as.matrix(estimate_degrees(release, weighted = TRUE)[-1]) / unit
  })
  expect_length(unique(tables), 1)
})

test_that("a missing weight is not sent to round_weights()", {
  graph <- with_weight(karate(), c(NA, rep(1, 77)))
  expect_refusal(privatize_graph(graph, 1, levels = 1), "Set the missing")
})
