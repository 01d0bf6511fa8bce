estimators <- list(
  estimate_edges, estimate_degrees, estimate_triangles, estimate_transitivity,
  function(release) estimate_cut(release, 1:3),
  function(release) estimate_mixing(release, rep(1:2, 17)),
  function(release) estimate_assortativity(release, rep(1:2, 17)),
  function(release) tidy(estimate_model(release, ~edges)),
  estimate_spectrum, estimate_communities, denoise_graph
)

test_that("every estimator refuses what is not an untouched flipped graph", {
  withr::local_seed(1)
  release <- privatize_graph(karate(), 3, seed = 1)
  absent <- edges_of(igraph::complementer(release))[1, ]
  edits <- list(
    igraph::delete_edges(release, 1), igraph::add_edges(release, absent),
    igraph::add_edges(release, edges_of(release)[1, ]),
    igraph::add_edges(release, c(1, 1)), igraph::add_vertices(release, 1),
    igraph::add_edges(igraph::delete_edges(release, 1), absent),
    igraph::rewire(release, igraph::keeping_degseq(niter = 20))
  )
  for (estimator in estimators) {
    expect_refusal(estimator(karate()), "not a release")
    expect_refusal(estimator(denoise_graph(release)), "denoised graph")
    expect_refusal(estimator(synthesize_graph(karate(), 1)), "synthetic graph")
    expect_refusal(estimator(privatize_graph(karate(), 0)), "pure noise")
    for (edited in edits) expect_refusal(estimator(edited), "was edited")
  }
  expect_refusal(
    estimate_edges(igraph::set_graph_attr(release, "graphveil_epsilon", 1)),
    "does not match"
  )
})

test_that("a release survives files, renaming and reordering", {
  release <- privatize_graph(with_names(karate(), paste(1:34)), 3, seed = 1)
  file <- withr::local_tempfile()
  igraph::write_graph(release, file, "graphml")
  copies <- list(
    igraph::read_graph(file, "graphml"), unserialize(serialize(release, NULL)),
    igraph::permute(release, 34:1), with_names(release, paste0("x", 1:34))
  )
  for (copy in copies) {
    expect_equal(estimate_triangles(copy), estimate_triangles(release))
  }
})

test_that("the digest in stored releases keeps its value", {
  ring <- privatize_graph(igraph::make_ring(5), 1000)
  expect_identical(
    igraph::graph_attr(ring)$graphveil_fingerprint, "iglaadnaanibajbm"
  )
})

test_that("an induced subgraph is a release of the original's subgraph", {
  release <- privatize_graph(karate(), 1, seed = 1)
  part <- igraph::induced_subgraph(release, 1:20)
  expect_message(
    table <- estimate_edges(part),
    class = "graphveil_message_subgraph"
  )
  whole <- estimate_mixing(release, 1:34 > 20)
  expect_equal(unlist(table[-1]), unlist(whole[1, -1]))
  emptied <- igraph::delete_edges(part, igraph::E(part))
  expect_refusal(estimate_edges(emptied), "0 edges, but flipping")
})

test_that("as_release() marks a flipped edge list, and checks its epsilon", {
  graph <- withr::with_seed(1, igraph::sample_gnp(100, 0.05))
  release <- privatize_graph(graph, 3, 2, seed = 1)
  sent <- undirected(t(edges_of(release)), 100)
  expect_identical(
    estimate_edges(as_release(sent, 3, 2)), estimate_edges(release)
  )
  expect_identical(as_release(release, 3, 2), release)
  expect_refusal(as_release(release, 1), "already a release")
  expect_refusal(as_release(graph, 1), "Check `epsilon`")
  denoised <- despite_noise(denoise_graph(release))
  expect_refusal(as_release(denoised, 3, 2), "denoised")
})

test_that("every estimator takes a folder, and gives what the graph gives", {
  release <- privatize_graph(with_names(karate(), paste(1:34)), 3, seed = 1)
  folder <- write_release(release, withr::local_tempfile())
  for (estimator in estimators) {
    results <- lapply(list(release, folder), function(x) {
      release_bytes(withr::with_seed(1, suppressWarnings(
        estimator(x),
        classes = "graphveil_warning_unnamed"
      )))
    })
    expect_identical(results[[1]], results[[2]])
  }
  withr::local_options(graphveil.max_edges = 10)
  expect_refusal(
    estimate_triangles(folder), "max_edges", "graphveil_error_size"
  )
})
