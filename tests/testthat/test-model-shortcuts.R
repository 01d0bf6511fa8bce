# The model learns how rare shortcuts are. The truth is the vertices' places,
# which it never sees.

reach <- 0.085

# 500 points in a square, tied where they lie within `reach`.
geometric <- function(directed = FALSE, bipartite = FALSE) {
  places <- matrix(stats::runif(1000), ncol = 2)
  graph <- igraph::make_empty_graph(500, directed)
  if (bipartite) igraph::V(graph)$type <- seq_len(500) > 250
  apart <- as.matrix(stats::dist(places))
  pairs <- as.matrix(all_dyads(graph))
  near <- apart[pairs] < reach * if (bipartite) sqrt(2) else 1
  list(graph = igraph::add_edges(graph, t(pairs[near, ])), apart = apart)
}

shortcuts_in <- function(graph, space) {
  sum(space$apart[igraph::as_edgelist(graph, names = FALSE)] > 4 * reach)
}

# The median of score(draw) over a draw from each of three releases.
denoised_median <- function(graph, epsilon, score) {
  stats::median(vapply(1:3, function(seed) {
    release <- release_of(graph, epsilon, seed)
    score(withr::with_seed(seed, denoise_graph(release)))
  }, numeric(1)))
}

test_that("a rare count has the quantiles of its posterior", {
  for_all(20, function(case) {
    value <- stats::runif(1, -40, 200)
    sd <- stats::runif(1, 5, 40)
    share <- stats::runif(1, 0.1, 0.9)
    upper <- stats::runif(1, 150, 1000)
    power <- stats::runif(1) * (case %% 2)
    reading <- list(value = value, variance = sd^2)
    found <- cpp_rare_count(reading, upper, power, share)
    mass <- function(to) {
      logs <- seq(log(0.3), log(to), length.out = 1e4)
      mean(stats::dnorm(exp(logs), value, sd) * exp(power * logs)) *
        log(to / 0.3)
    }
    # The grid's steps are at most 2% apart.
    expect_lt(mass(found / 1.03) / mass(upper), share)
    expect_gt(mass(found * 1.03) / mass(upper), share)
  })
})

test_that("a geometric graph of any kind is denoised with few shortcuts", {
  withr::local_seed(1)
  kinds <- list(list(), list(directed = TRUE), list(bipartite = TRUE))
  for (kind in kinds) {
    space <- do.call(geometric, kind)
    # A release shows hundreds of them.
    expect_gt(shortcuts_in(release_of(space$graph, 5), space), 250)
    found <- denoised_median(space$graph, 5, function(draw) {
      shortcuts_in(draw, space)
    })
    expect_lt(found, 10)
  }
})

test_that("its mean distance survives denoising and synthesis", {
  withr::local_seed(2)
  graph <- geometric()$graph
  truth <- igraph::mean_distance(graph)
  expect_close(denoised_median(graph, 6, igraph::mean_distance) / truth, 1, 0.2)
  synthetic <- vapply(1:3, function(seed) {
    igraph::mean_distance(quietly(synthesize_graph(graph, 6, seed = seed)))
  }, numeric(1))
  expect_close(stats::median(synthetic) / truth, 1, 0.2)
})

test_that("so does that of a weighted one", {
  withr::local_seed(3)
  plain <- geometric()$graph
  graph <- with_weight(plain, sample(c(1, 5), igraph::ecount(plain), TRUE))
  found <- vapply(1:3, function(seed) {
    release <- quietly(privatize_graph(graph, 7, levels = c(1, 5), seed = seed))
    igraph::mean_distance(denoise_graph(release), weights = NA)
  }, numeric(1))
  expect_close(stats::median(found) / igraph::mean_distance(plain), 1, 0.2)
})

test_that("real shortcuts are kept in their number", {
  withr::local_seed(4)
  space <- geometric()
  far <- which(space$apart > 4 * reach & upper.tri(space$apart), TRUE)
  graph <- igraph::add_edges(space$graph, t(far[sample(nrow(far), 150), ]))
  found <- denoised_median(graph, 6, function(draw) shortcuts_in(draw, space))
  # Some 250 false ones give that count a standard error of 16.
  expect_close(found, 150, 40)
})

test_that("closed groups keep the few ties between them", {
  withr::local_seed(6)
  graph <- planted(15, 40, 0.2, 0.001)
  found <- vapply(1:9, function(seed) {
    igraph::mean_distance(denoise_graph(release_of(graph, 4, seed)))
  }, numeric(1))
  expect_close(stats::median(found) / igraph::mean_distance(graph), 1, 0.15)
})

test_that("draws with rare shortcuts are simple, whatever the threads", {
  withr::local_seed(5)
  release <- release_of(geometric()$graph, 5)
  draw <- function(threads) {
    withr::local_options(graphveil.threads = threads)
    withr::with_seed(1, denoise_graph(release))
  }
  drawn <- draw(1)
  expect_true(igraph::is_simple(drawn))
  expect_close(igraph::ecount(drawn), estimate_edges(release)$estimate, 1)
  expect_identical(edges_of(drawn), edges_of(draw(2)))
})
