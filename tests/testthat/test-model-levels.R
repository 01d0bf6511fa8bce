# Weighted graphs from the model, by denoising and by synthesis.

levels <- c(1, 4, 16, 64)

# `graph` with levels that are binomial, with these log odds for each edge.
with_levels <- function(graph, log_odds) {
  chance <- stats::plogis(log_odds)
  level <- 1 + stats::rbinom(igraph::ecount(graph), 3, chance)
  with_weight(graph, levels[level])
}

denoised <- function(graph, epsilon, seed = 1, ...) {
  denoise_graph(
    privatize_graph(graph, epsilon, levels = levels, seed = seed, ...)
  )
}

synthetic <- function(graph, epsilon, seed = 1, ...) {
  synthesize_graph(graph, epsilon, levels = levels, seed = seed, ...)
}

log_weights <- function(graph) log(igraph::E(graph)$weight)

test_that("every kind and any levels give a weighted graph of that kind", {
  sets <- list(
    levels, 7, c(-1, 1), c(0, 0.5, 1e6), 1:40, c(1, 1 + 1e-15), 1e-300 * 1:2,
    c(-1e300, 1e300)
  )
  for_all(32, function(case) {
    levels <- sets[[(case - 1) %/% 4 + 1]]
    graph <- graph_of_kind(case %% 4 + 1, sample(4:30, 1), stats::runif(1)^2)
    picks <- sample.int(length(levels), igraph::ecount(graph), TRUE)
    graph <- with_weight(graph, levels[picks])
    both <- function(release, epsilon) {
      suppressWarnings(release(
        graph, epsilon, levels = levels, seed = case, vertex_order = "input",
        bipartite = !is.null(igraph::vertex_attr(graph)$type)
      ))
    }
    for (epsilon in c(stats::runif(1, 0.1, 8), 20, Inf)) {
      drawn <- list(
        despite_noise(denoise_graph(both(privatize_graph, epsilon))),
        both(synthesize_graph, epsilon)
      )
      for (draw in drawn) {
        expect_same_kind(draw, graph)
        expect_identical(privacy_info(draw)$levels, as.double(levels))
        expect_length(igraph::E(draw)$weight, igraph::ecount(draw))
        expect_true(all(igraph::E(draw)$weight %in% levels))
      }
      for (draw in drawn[c(epsilon >= 20, epsilon == Inf)]) {
        expect_identical(weighted_adjacency(draw), weighted_adjacency(graph))
      }
    }
  })
})

test_that("a tie's level follows how active its ends are", {
  withr::local_seed(1)
  graph <- igraph::sample_gnp(90, 0.4)
  activity <- stats::rnorm(90)
  ends <- matrix(activity[edges_of(graph)], ncol = 2)
  graph <- with_levels(graph, rowSums(ends) - 1)
  truth <- igraph::strength(graph)
  scores <- rowMeans(vapply(1:4, function(seed) {
    release <- privatize_graph(graph, 2.5, levels = levels, seed = seed)
    drawn <- igraph::strength(denoise_graph(release))
    unbiased <- estimate_degrees(release, weighted = TRUE)$estimate
    c(
      gain = stats::sd(drawn - truth) / stats::sd(unbiased - truth),
      total = sum(drawn) / sum(truth),
      spread = stats::sd(drawn) / stats::sd(truth)
    )
  }, numeric(3)))
  expect_lt(scores[["gain"]], 0.75)
  expect_close(scores[c("total", "spread")], c(1, 1), 0.1)
})

test_that("a tie's level follows its groups, with and without flips", {
  withr::local_seed(1)
  graph <- igraph::sample_gnp(300, 0.1)
  igraph::V(graph)$team <- rep(c("a", "b", "c"), 100)
  gap <- function(graph) {
    ends <- matrix(igraph::V(graph)$team[edges_of(graph)], ncol = 2)
    diff(tapply(log_weights(graph), ends[, 1] == ends[, 2], mean))[[1]]
  }
  for (sign in c(1, -1)) {
    same <- edges_of(graph) %*% c(1, -1) %% 3 == 0
    graph <- with_levels(graph, sign * (2 * same - 1))
    sparing <- synthetic(graph, 1, keep = "team", vertex_order = "input")
    expect_false("flips" %in% names(privacy_info(sparing)$parts))
    drawn <- list(
      sparing, synthetic(graph, 5, keep = "team", vertex_order = "input"),
      denoised(graph, 3, keep = "team", vertex_order = "input")
    )
    expect_close(vapply(drawn, gap, 0) / gap(graph), c(1, 1, 1), 0.3)
  }
})

test_that("a tie's level follows its shared neighbours, either way", {
  withr::local_seed(1)
  graph <- igraph::simplify(igraph::sample_smallworld(1, 400, 15, 0.12))
  shared <- function(graph) {
    (adjacency_of(graph) %*% adjacency_of(graph))[edges_of(graph)]
  }
  slope <- function(graph) stats::cor(shared(graph), log_weights(graph))
  for (sign in c(1, -1)) {
    graph <- with_levels(graph, sign * scale(shared(graph))[, 1])
    sparing <- synthetic(graph, 2)
    expect_true("overlap" %in% names(privacy_info(sparing)$parts))
    drawn <- vapply(list(sparing, denoised(graph, 3.5)), slope, 0)
    expect_close(drawn / slope(graph), c(1, 1), 0.4)
  }
})

test_that("denoising restores some likeness of a mutual tie's two weights", {
  withr::local_seed(1)
  ties <- with_levels(igraph::sample_gnp(80, 0.3), 0)
  ends <- rbind(edges_of(ties), edges_of(ties)[, 2:1])
  graph <- igraph::make_graph(t(ends))
  graph <- with_weight(graph, rep(igraph::E(ties)$weight, 2))
  release <- privatize_graph(graph, 6, 2, levels = levels, seed = 1)
  likeness <- vapply(list(release, denoise_graph(release)), function(x) {
    weights <- weighted_adjacency(x)
    mutual <- weights * t(weights) * adjacency_of(graph) > 0
    stats::cor(log(weights[mutual]), log(t(weights)[mutual]))
  }, 0)
  expect_gt(likeness[2], likeness[1] + 0.05)
})

test_that("synthesis keeps the total weight and the ties at each level", {
  withr::local_seed(1)
  graph <- with_levels(igraph::sample_gnm(2000, 8000), -1)
  counts <- function(graph) tabulate(match(igraph::E(graph)$weight, levels), 4)
  for (epsilon in c(1, 4, 8)) {
    drawn <- synthetic(graph, epsilon)
    expect_close(sum(privacy_info(drawn)$parts), epsilon, 1e-9)
    expect_close(counts(drawn), counts(graph), 150)
    totals <- levels %*% cbind(counts(drawn), counts(graph))
    expect_close(totals[1] / totals[2], 1, 0.03)
  }
})

test_that("false ties do not pass for heavy ones where communities are faint", {
  withr::local_seed(1)
  graph <- with_levels(planted(4, 150, 0.06, 0.004), -0.7)
  gaps <- vapply(1:4, function(seed) {
    release <- privatize_graph(graph, 4, levels = levels, seed = seed)
    unbiased <- estimate_edges(release, weighted = TRUE)
    drawn <- sum(igraph::E(denoise_graph(release))$weight)
    (drawn - unbiased$estimate) / unbiased$std.error
  }, 0)
  expect_lt(abs(mean(gaps)), 1.2)
})

test_that("a weighted draw follows set.seed(), on any number of threads", {
  graph <- withr::with_seed(1, with_levels(igraph::sample_gnp(300, 0.1), 0))
  drawn <- lapply(c(1, 2, 2), function(threads) {
    withr::local_options(graphveil.threads = threads)
    weighted_adjacency(withr::with_seed(1, denoised(graph, 4)))
  })
  expect_length(unique(drawn), 1)
})

test_that("a weighted folder is denoised as its graph is, and saved again", {
  graph <- withr::with_seed(1, with_levels(karate(), 0))
  release <- privatize_graph(graph, 4, levels = levels, seed = 1)
  folders <- c(withr::local_tempfile(), withr::local_tempfile())
  write_release(release, folders[1])
  drawn <- lapply(list(release, folders[1]), function(x) {
    withr::with_seed(1, denoise_graph(x))
  })
  write_release(drawn[[1]], folders[2])
  drawn <- c(drawn, list(read_release(folders[2])))
  expect_length(unique(lapply(drawn, weighted_adjacency)), 1)
  expect_refusal(denoise_graph(with_weight(release, 2)), "edited")
  expect_refusal(synthetic(with_weight(graph, 2), 1), "not in `levels`")
})
