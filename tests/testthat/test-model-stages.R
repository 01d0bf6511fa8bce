# Each stage of the model runs alone here, on evidence that is made by hand.

exactly <- function(value) list(value = value, variance = 0)

# Evidence with the exact edges and degrees of `graph`, and the parts in `...`.
evidence_of <- function(graph, ...) {
  space <- simple_graph(graph, NULL)
  a <- adjacency_of(graph)
  degrees <- c(rowSums(a), if (space$directed) colSums(a))
  utils::modifyList(list(
    space = space, edges = exactly(igraph::ecount(graph)),
    degrees = c(exactly(degrees), rate = 50), pivot = space$n
  ), list(...))
}

flips_of <- function(graph, epsilon) {
  release <- open_release(privatize_graph(graph, epsilon, seed = 1), NULL)
  release[c("edges", "q", "lose")]
}

mixing_of <- function(graph, name) {
  space <- simple_graph(graph, NULL)
  groups <- factor(igraph::vertex_attr(graph, name))
  flips <- list(edges = space$edges, q = 0, lose = 0)
  mixing_readings(groups, space, flips)
}

closure_of <- function(graph) {
  exactly(3 * count_triangles(graph) / igraph::vcount(graph))
}

stage <- function(evidence, name, candidates = NULL, edges = NULL, seed = 1) {
  if (is.null(candidates) && name != "list") {
    candidates <- merged(stage(evidence, "list"))
  }
  given <- list(candidates = candidates, edges = edges)
  cpp_model_stage(evidence, name, given, seed)
}

# Candidates as the later stages take them: sorted, and each pair once.
merged <- function(candidates) {
  keys <- candidates$from * 1e4 + candidates$to
  sums <- rowsum(candidates$odds, keys)
  keys <- sort(unique(keys))
  list(from = keys %/% 1e4, to = keys %% 1e4, odds = sums[, 1])
}

chance <- function(candidates) candidates$odds / (1 + candidates$odds)

expected_degrees <- function(candidates, n) {
  ends <- factor(c(candidates$from, candidates$to), seq_len(n))
  as.vector(tapply(rep(chance(candidates), 2), ends, sum, default = 0))
}

test_that("a total is its posterior median, or a precise reading itself", {
  for_all(20, function(case) {
    reading <- list(value = stats::runif(1, -20, 35), variance = 100)
    typical <- stats::runif(1, 1, 90)
    density <- function(t) {
      stats::dnorm(100 * stats::plogis(t), reading$value, 10) *
        exp(-abs(t - stats::qlogis(typical / 100)) / 2)
    }
    grid <- seq(-30, 30, 0.001)
    median <- cpp_posterior_total(reading, typical, 100)
    below <- grid < stats::qlogis(median / 100)
    expect_close(sum(density(grid[below])) / sum(density(grid)), 0.5, 0.03)
  })
  total <- function(...) cpp_posterior_total(list(...), 7, 100)
  expect_identical(total(value = 50, variance = 100), 50)
  expect_close(total(value = 1e9, variance = 1e30), 7, 0.2)
})

test_that("shrinking beats the readings, and leaves precise ones alone", {
  withr::local_seed(1)
  truth <- 20 * sample(c(0.1, 4), 400, replace = TRUE)
  readings <- list(value = truth + stats::rnorm(400, 0, 20), variance = 400)
  shrunk <- cpp_shrink_counts(readings, rep(20, 400))
  expect_gt(min(shrunk), 0)
  expect_lt(mean((shrunk - truth)^2), 0.6 * 400)
  expect_close(
    cpp_shrink_counts(exactly(c(1e4, 3e5)), c(5e4, 5e4)) / c(1e4, 3e5),
    c(1, 1), 0.01
  )
})

test_that("the degrees' law is recovered from noise, and better with tails", {
  withr::local_seed(1)
  graph <- igraph::sample_pa(1500, m = 2, directed = FALSE)
  truth <- igraph::degree(graph)
  noisy <- truth + stats::rgeom(1500, 0.2) - stats::rgeom(1500, 0.2)
  evidence <- evidence_of(
    graph, degrees = list(value = noisy, variance = 40, rate = -log(0.8))
  )
  distance <- function(x) {
    max(abs(stats::ecdf(x)(0:100) - stats::ecdf(truth)(0:100)))
  }
  means <- cpp_model_fit(evidence, 1)$degrees
  expect_close(sum(means), sum(truth), 0.5)
  expect_lt(mean((means - truth)^2), 0.3 * 40)
  assigned <- stage(evidence, "degrees")
  expect_close(sum(assigned) / sum(truth), 1, 0.02)
  expect_lt(distance(assigned), distance(noisy) / 1.5)
  evidence$tails <- c(exactly(colSums(outer(truth, 1:50, ">="))), rate = 50)
  expect_lt(distance(stage(evidence, "degrees")), 0.03)
})

test_that("equal groups get equal volumes where degrees are unknown", {
  withr::local_seed(1)
  graph <- igraph::sample_gnm(500, 1000)
  flips <- flips_of(graph, 0.3)
  groups <- factor(rep(1:10, 50))
  evidence <- evidence_of(graph, flips = flips)
  evidence$degrees <- NULL
  evidence$attributes <- list(mixing_readings(groups, evidence$space, flips))
  expect_lt(max(tapply(stage(evidence, "degrees"), groups, sum)), 1.5 * 200)
})

test_that("clusters follow planted groups, also among senders and receivers", {
  withr::local_seed(1)
  for (directed in c(FALSE, TRUE)) {
    rates <- diag(0.25, 3) + 0.01
    graph <- igraph::sample_sbm(240, rates, rep(80, 3), directed = directed)
    fit <- cpp_model_fit(evidence_of(graph, flips = flips_of(graph, 2)), 1)
    found <- table(fit$clusters, rep(rep(1:3, each = 80), 1 + directed))
    expect_gt(sum(apply(found, 1, max)) / sum(found), 0.97)
  }
  graph <- igraph::sample_gnp(240, 0.05)
  fit <- cpp_model_fit(evidence_of(graph, flips = flips_of(graph, 1)), 1)
  expect_length(unique(fit$clusters), 1)
})

test_that("exact readings of mixing are taken as they are", {
  graph <- withr::with_seed(1, school(200, 4))
  mixing <- mixing_of(graph, "grade")
  fit <- cpp_model_fit(evidence_of(graph, attributes = list(mixing)), 1)
  grade <- igraph::V(graph)$grade
  ties <- rowsum(t(rowsum(adjacency_of(graph), grade)), grade)
  diag(ties) <- diag(ties) / 2
  expect_equal(fit$mixings[[1]]$within, sum(diag(ties)))
  expect_equal(fit$mixings[[1]]$cells, ties[upper.tri(ties, TRUE)])
})

test_that("listed candidates keep each pair's posterior probability", {
  # All degrees are equal, so every pair has the prior 4 / 99.
  ring <- igraph::connect(igraph::make_ring(100), 2)
  flips <- flips_of(ring, 1)
  evidence <- evidence_of(ring, flips = flips)
  released <- pair_index(flips$edges, 100)
  sums <- rowMeans(sapply(1:40, function(seed) {
    pairs <- stage(evidence, "list", seed = seed)
    shown <- pair_index(cbind(pairs$from, pairs$to), 100) %in% released
    tapply(chance(pairs), shown, sum)
  }))
  posterior <- stats::plogis(stats::qlogis(4 / 99) + c(-1, 1))
  pairs <- c(4950 - length(released), length(released))
  expect_close(sums / (pairs * posterior), c(1, 1), 0.04)
})

test_that("closing triads finds cliques among false ties", {
  withr::local_seed(1)
  cliques <- rep(list(igraph::make_full_graph(6)), 10)
  graph <- igraph::disjoint_union(
    c(cliques, list(igraph::sample_gnm(600, 900)))
  )
  evidence <- evidence_of(
    graph, flips = flips_of(graph, 4), closure = closure_of(graph)
  )
  evidence$degrees <- NULL
  before <- merged(stage(evidence, "list"))
  after <- stage(evidence, "triads", before)
  expect_close(sum(chance(after)) / sum(chance(before)), 1, 0.01)
  found <- function(pairs) {
    clique <- lapply(pairs[1:2], function(v) (v - 1) %/% 6)
    sum(chance(pairs)[clique$to < 10 & clique$from == clique$to]) / 150
  }
  expect_lt(found(before), 1 / 3)
  expect_gt(found(after), 2 / 3)
})

test_that("planted cliques are complete, and lie within one group", {
  graph <- igraph::disjoint_union(rep(list(igraph::make_full_graph(5)), 40))
  igraph::V(graph)$half <- rep(1:2, each = 100)
  evidence <- evidence_of(
    graph, closure = closure_of(graph),
    attributes = list(mixing_of(graph, "half"))
  )
  none <- list(from = 1, to = 2, odds = 1)
  pairs <- lapply(stage(evidence, "cliques", none), `[`, -1)
  cliques <- undirected(rbind(pairs$from, pairs$to), 200)
  expect_true(igraph::isomorphic(cliques, graph))
  expect_identical(pairs$from > 100, pairs$to > 100)
})

test_that("calibrated candidates expect the degrees, mixing and gap", {
  local_settings(plain_settings)
  graph <- withr::with_seed(1, school(300, 5))
  gap <- exact_count(graph, "gap") / 1024
  mixing <- mixing_of(graph, "grade")
  pairs <- stage(
    evidence_of(graph, attributes = list(mixing), gap = exactly(0.7 * gap)),
    "calibrate"
  )
  degrees <- igraph::degree(graph)
  expect_lt(mean(abs(expected_degrees(pairs, 300) - degrees)), 0.4)
  same <- mixing$group[pairs$from] == mixing$group[pairs$to]
  expect_close(sum(chance(pairs)[same]) / mixing$within$value, 1, 0.04)
  ends <- cbind(degrees[pairs$from], degrees[pairs$to])
  gaps <- ((ends[, 1] - ends[, 2]) / pmax(rowSums(ends), 1))^2
  expect_close(sum(chance(pairs) * gaps) / gap, 0.7, 0.07)
})

test_that("selection takes sure pairs, and has its edges even with none", {
  for_all(10, function(case) {
    graph <- igraph::sample_gnp(40, stats::runif(1, 0.1, 1))
    evidence <- evidence_of(graph)
    edges <- evidence$space$edges
    sure <- list(
      from = edges[, 1], to = edges[, 2], odds = rep(1e9, nrow(edges))
    )
    expect_identical(stage(evidence, "select", sure), edges)
    drawn <- undirected(t(stage(evidence, "select", lapply(sure, `[`, 0))), 40)
    expect_same_kind(drawn, graph)
    expect_equal(igraph::ecount(drawn), nrow(edges))
    expect_lt(mean(abs(igraph::degree(drawn) - igraph::degree(graph))), 1.5)
  })
})

test_that("reweighting reaches more triangles than chance gives, or fewer", {
  graph <- withr::with_seed(1, igraph::sample_gnm(150, 1500))
  for (ratio in c(0.6, 1.3)) {
    closure <- exactly(ratio * closure_of(graph)$value)
    drawn <- stage(evidence_of(graph, closure = closure), "reweight")
    triangles <- count_triangles(undirected(t(drawn), 150))
    expect_close(triangles / count_triangles(graph), ratio, 0.04)
  }
})

test_that("noise in a closure that hubs fix adds no triangles", {
  n <- 600
  pivot <- 100
  others <- withr::with_seed(1, igraph::sample_gnm(n - 2, 1800))
  a <- 1 - diag(n)
  a[-(1:2), -(1:2)] <- adjacency_of(others)
  graph <- igraph::graph_from_adjacency_matrix(a, "undirected")
  credit <- a %*% (a / pmax(rowSums(a), pivot))
  # The reading is too high by as much as 500 triangles add.
  reading <- sum(a * pmin(credit, 1)) / 2 + 500 * 3 / pivot
  added <- vapply(c(10, 1), function(sd) {
    closure <- list(value = reading, variance = sd^2)
    evidence <- evidence_of(graph, closure = closure, pivot = pivot)
    drawn <- undirected(t(posterior_draws(evidence, 1, 1, NULL)[[1]]$edges), n)
    count_triangles(drawn) - count_triangles(graph)
  }, 0)
  expect_close(added, c(0, 500), 100)
})

test_that("rewiring keeps every degree, and meets all targets at once", {
  withr::local_seed(1)
  for (mutual in c(NA, 0.4)) {
    graph <- school(200, 1.5, mutual)
    start <- igraph::rewire(graph, igraph::keeping_degseq(niter = 1e4))
    a <- adjacency_of(graph)
    parts <- sum(igraph::components(graph)$csize > 1) + 4
    evidence <- evidence_of(
      graph,
      attributes = list(mixing_of(graph, "sex")), closure = exactly(60 / 200),
      mutual = exactly(sum(a * t(a)) / 2), components = exactly(parts),
      island_cap = 24
    )
    edges <- stage(evidence, "rewire", edges = simple_graph(start, NULL)$edges)
    drawn <- igraph::add_edges(
      igraph::delete_edges(graph, igraph::E(graph)), t(edges)
    )
    expect_same_kind(drawn, graph)
    for (mode in c("in", "out")) {
      expect_identical(
        igraph::degree(drawn, mode = mode), igraph::degree(graph, mode = mode)
      )
    }
    expect_close(
      assortativity_by(drawn, "sex"), assortativity_by(graph, "sex"), 0.02
    )
    expect_close(igraph::reciprocity(drawn), igraph::reciprocity(graph), 0.01)
    expect_equal(count_triangles(drawn), 20)
    expect_equal(sum(igraph::components(drawn)$csize > 1), parts)
  }
})

test_that("rewiring joins large components that the evidence does not show", {
  graph <- withr::with_seed(1, planted(3, 40, 0.2, 0))
  evidence <- evidence_of(graph, island_cap = 24)
  edges <- stage(evidence, "rewire", edges = evidence$space$edges)
  expect_equal(giant(undirected(t(edges), 120)), 1)
  expect_gt(overlap(graph, edges), 0.98)
})

test_that("rewiring makes islands in which all are tied", {
  withr::local_seed(1)
  for (directed in c(FALSE, TRUE)) {
    clique <- igraph::make_full_graph(4, directed)
    graph <- igraph::disjoint_union(rep(list(clique), 30))
    start <- igraph::rewire(graph, igraph::keeping_degseq(niter = 1e4))
    evidence <- evidence_of(
      graph,
      components = exactly(30), islands = exactly(120), island_cap = 24
    )
    edges <- stage(evidence, "rewire", edges = simple_graph(start, NULL)$edges)
    sizes <- igraph::components(igraph::make_graph(t(edges)))$csize
    expect_gte(sum(sizes == 4), 24)
  }
})

test_that("the spectrum's backward step is the transpose of its forward one", {
  # Three priors are for equal weights, and four for unequal ones.
  for (k in 0:6) {
    lightest <- if (k < 4) 0.1 else 1
    step <- cpp_spectrum_step(c(0.5, 1), c(3, 6), 6, k %% 4, lightest)
    forward <- simplify2array(step$forward)
    expect_close(forward, t(simplify2array(step$backward)), 1e-15)
    # A step can leave the bands, but cannot add probability.
    expect_gte(min(forward), 0)
    expect_close(max(colSums(forward)), 0.95, 0.05)
  }
})

test_that("the odds of being connected follow the density and the degrees", {
  withr::local_seed(1)
  log_odds <- function(graph) {
    cpp_model_fit(evidence_of(graph, favours_connected = TRUE), 1)$connected
  }
  for (directed in c(FALSE, TRUE)) {
    # Exact degrees far from 0 leave the prior as it is.
    ring <- igraph::make_ring(200, directed)
    ring <- igraph::connect(ring, 2, mode = "out")
    isolates <- 200 * stats::dnbinom(0, size = 4, mu = 4)
    expect_close(log_odds(ring), 3 * (1 - (isolates / 20)^2), 0.1)
    dense <- igraph::sample_gnp(100, 0.2, directed)
    expect_lt(log_odds(igraph::add_vertices(dense, 1)), -5)
  }
  expect_identical(log_odds(igraph::sample_gnm(20, 18)), -Inf)
  expect_identical(cpp_model_fit(evidence_of(ring), 1)$connected, -Inf)
})

# The join stage on `graph`, whose own edges have the `odds`. Every other pair
# has the odds `other`, and no degree is known.
joined <- function(graph, odds, other, seed = 1) {
  evidence <- evidence_of(graph, favours_connected = TRUE)
  evidence$degrees <- NULL
  space <- evidence$space
  pairs <- all_dyads(graph)
  pairs <- pairs[order(pairs$i, pairs$j), ]
  all_odds <- rep(other, nrow(pairs))
  all_odds[adjacency_of(graph)[as.matrix(pairs)] > 0] <- odds
  candidates <- list(
    from = pairs$i, to = pairs$j + space$directed * space$n, odds = all_odds
  )
  edges <- stage(evidence, "join", candidates, space$edges, seed)
  igraph::make_graph(t(edges), space$n, directed = space$directed)
}

test_that("joining moves one link for each stray piece", {
  for_all(10, function(case) {
    directed <- case %% 2 == 0
    sizes <- sample(3, sample(4, 1), replace = TRUE)
    graph <- igraph::disjoint_union(c(
      list(igraph::sample_gnp(40, 0.4, directed)),
      lapply(sizes, igraph::make_full_graph, directed)
    ))
    graph <- igraph::permute(graph, sample(igraph::vcount(graph)))
    drawn <- joined(graph, 10, 0.05, case)
    expect_true(igraph::is_simple(drawn))
    expect_equal(igraph::count_components(drawn), 1)
    expect_equal(igraph::ecount(drawn), igraph::ecount(graph))
    moved <- sum(adjacency_of(drawn) > adjacency_of(graph)) / (2 - directed)
    expect_equal(moved, length(sizes))
  })
})

test_that("joining gives up an unlikely link, but not one that a path needs", {
  # The first edge is a leaf's, and the second lies in a clique.
  graph <- undirected(c(1, 2, utils::combn(2:11, 2)), 12)
  drawn <- joined(graph, c(1e-9, 1e-3, rep(1e6, 44)), 0.05)
  lost <- adjacency_of(graph) > adjacency_of(drawn)
  expect_identical(which(rowSums(lost) > 0), 2:3)
})

test_that("joining leaves two halves apart, and many closed groups", {
  cliques <- function(sizes) {
    igraph::disjoint_union(lapply(sizes, igraph::make_full_graph))
  }
  pieces <- function(sizes, other) {
    igraph::count_components(joined(cliques(sizes), 100, other))
  }
  expect_equal(pieces(c(20, 20), 0.05), 2)
  expect_equal(pieces(c(60, rep(4, 6)), 1e-6), 7)
  expect_equal(pieces(c(60, rep(4, 6)), 0.05), 1)
})
