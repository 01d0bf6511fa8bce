test_that("the debiased spectrum inverts the expected Laplacian", {
  q <- flip_probability(2)
  a <- adjacency_of(karate())
  expected <- (a * (1 - q) + (1 - a) * q) * (1 - diag(34))
  values <- rev(eigen(diag(rowSums(expected)) - expected)$values)
  expect_close(debias_spectrum(values, 34, q), eigen_spectrum(karate()), 1e-10)

  graph <- withr::with_seed(1, igraph::sample_gnp(600, 0.1))
  release <- privatize_graph(graph, 2, seed = 1)
  whole <- pmax(eigen_spectrum(release) - 600 * q, 0) / (1 - 2 * q)
  withr::local_options(graphveil.max_dense_vertices = 1)
  debiased <- function(...) estimate_spectrum(release, ..., method = "debiased")
  expect_close(debiased(3), whole[1:3], 1e-8)
  expect_close(debiased(3, which = "largest"), whole[598:600], 1e-8)
  expect_refusal(debiased(), "with `k`")
})

test_that("the posterior spectrum reaches its accuracy on the paper's graph", {
  result <- spectrum_experiment(
    ego_686(), c(0.835, 2.505, 5.01), 15,
    methods = c("posterior", "debiased"), seed = 1
  )
  expect_true(all(result$error[1:3] < c(0.30, 0.11, 0.045)))
  # A separate prototype in plain R gave these for the debiased method.
  expect_close(result$error[4:6] / c(0.50, 0.17, 0.056), rep(1, 3), 0.2)
  expect_refusal(
    spectrum_experiment(karate(), 0, methods = "debiased"), "epsilon = 0"
  )
})

test_that("the summary of draws has the least relative error", {
  for_all(20, function(case) {
    draws <- stats::rexp(7)
    loss <- function(x) sum(abs(x - draws) / draws)
    expect_equal(loss(least_relative_error(t(draws))), min(sapply(draws, loss)))
  })
})

test_that("a denoised graph has the original's edges, degrees and triangles", {
  graph <- ego_686()
  errors <- withr::with_seed(1, vapply(1:15, function(seed) {
    draw <- denoise_graph(privatize_graph(graph, 2.5, seed = seed))
    abs(c(
      igraph::ecount(draw) / 1656 - 1, degree_ks(graph, draw),
      count_triangles(draw) / 7945 - 1
    ))
  }, numeric(3)))
  expect_true(all(apply(errors, 1, stats::median) < c(0.03, 0.10, 0.15)))
})

test_that("any release gives a simple graph, a spectrum and a partition", {
  for_all(60, function(case) {
    graph <- if (case %% 10 == 0) {
      igraph::make_full_graph(case / 2)
    } else {
      random_graph(c(0:4, 10, 30, 80))
    }
    n <- igraph::vcount(graph)
    epsilon <- sample(c(1e-6, 0.1, 1, 3, 8, 15, 25, 1000), 1)
    release <- privatize_graph(graph, epsilon, seed = case)
    draw <- denoise_graph(release)
    expect_equal(igraph::vcount(draw), n)
    expect_false(is.unsorted(pair_index(draw, n), strictly = TRUE))
    expect_true(igraph::is_simple(draw))
    if (epsilon >= 15) expect_identical(edge_distance(draw, release), 0)
    values <- estimate_spectrum(release)
    expect_length(values, n)
    expect_false(is.unsorted(c(0, values, n)))
    expect_length(quietly(estimate_communities(release))$membership, n)
    if (n == 0) {
      return()
    }
    k <- sample.int(n, 1)
    found <- suppressWarnings(estimate_communities(release, k))
    expect_setequal(found$membership, seq_len(k))
  })
})

test_that("post-processing follows set.seed(), for any number of threads", {
  graph <- withr::with_seed(1, planted(3, 400, 0.1, 0.01))
  graph <- with_names(graph, paste(1:1200))
  release <- privatize_graph(graph, 2, seed = 1)
  draw <- function(seed, threads) {
    withr::local_options(graphveil.threads = threads)
    withr::with_seed(seed, denoise_graph(release))
  }
  first <- draw(1, 1)
  expect_identical(edges_of(draw(1, 2)), edges_of(first))
  expect_gt(edge_distance(draw(2, 2), first), 0)
  expect_identical(igraph::vertex_attr(first), igraph::vertex_attr(graph))
})

test_that("planted communities are recovered, with or without k", {
  for_all(4, function(case) {
    k <- case + 1
    graph <- with_names(planted(k, 80, 0.35, 0.02), paste(seq_len(80 * k)))
    release <- privatize_graph(graph, 2, seed = case)
    truth <- rep(seq_len(k), each = 80)
    for (given in list(NULL, k)) {
      found <- estimate_communities(release, given)
      expect_length(found, k)
      expect_gt(igraph::compare(found$membership, truth, "adjusted.rand"), 0.95)
      expect_named(igraph::membership(found), paste(seq_len(80 * k)))
    }
  })
})

test_that("noise is not passed off as communities", {
  withr::local_seed(1)
  release <- privatize_graph(igraph::sample_gnp(300, 0.03), 1, seed = 1)
  expect_message(found <- estimate_communities(release), "No community")
  expect_length(found, 1)
  expect_warning(estimate_communities(release, 3), "may be arbitrary")

  sparse <- igraph::sample_gnp(500, 0.02)
  graph <- igraph::disjoint_union(igraph::make_full_graph(60), sparse)
  expect_message(
    found <- estimate_communities(privatize_graph(graph, 1, seed = 1)),
    class = "graphveil_message_unplaced"
  )
  expect_length(unique(found$membership[1:60]), 1)
  expect_gt(sum(igraph::sizes(found) == 1), 300)
  expect_refusal(estimate_communities(release, 301), "`k` must")
})
