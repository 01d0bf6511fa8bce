paw <- function() undirected(c(1, 2, 1, 3, 2, 3, 3, 4))
flip_plan <- function(n, q) cpp_flip_plan(new_bare_graph(NULL, n), q)

test_that("each sampling path follows the oracle's whole distribution", {
  edges <- edges_of(paw())
  for (epsilon in c(0, 1, 3.5)) {
    plan <- flip_plan(4, flip_probability(epsilon))
    expect_identical(plan$by_words, epsilon < 3.5)
    ids <- vapply(seq_len(4000), function(seed) {
      graph_id(privatize_edges(edges, 4, 2 * epsilon, 2, seed = seed), 4)
    }, 0)
    law <- exponential_distribution(paw(), epsilon)$probability
    expect_frequencies(tabulate(ids + 1, 64), law)
  }
})

test_that("the exponential sampler follows the enumerated distribution", {
  input <- bare_graph(paw())
  ids <- vapply(seq_len(4000), function(seed) {
    meter <- paid_meter(input, 2, 2, seed, "exponential")
    graph_id(t(meter_exponential(meter)$edges), 4)
  }, 0)
  expect_frequencies(
    tabulate(ids + 1, 64), exponential_distribution(paw(), 1)$probability
  )
})

for (epsilon in c(1, 3.4, 3.5)) {
  test_that(paste("pairs at boundaries flip independently at", epsilon), {
    n <- 520
    pairs <- choose(n, 2)
    q <- flip_probability(epsilon)
    block <- flip_plan(n, q)$block_size
    expect_gt(pairs, 2 * block)
    input <- withr::with_seed(1, edges_of(igraph::sample_gnp(n, 0.1)))
    linked <- logical(pairs)
    linked[pair_index(input, n) + 1] <- TRUE
    cuts <- c(2, 64, n - 1, 1024, block, 2 * block, block + 64, pairs - 2)
    watched <- unique(c(outer(-1:2, cuts, "+")))

    draws <- 400
    totals <- numeric(pairs)
    flips <- vapply(seq_len(draws), function(seed) {
      release <- privatize_edges(input, n, epsilon, seed = seed)
      flipped <- linked
      at <- pair_index(release, n) + 1
      flipped[at] <- !flipped[at]
      totals <<- totals + flipped
      flipped[watched]
    }, logical(length(watched)))

    expect_binomial(totals, draws, q)
    expect_binomial(totals[watched], draws, q)
    expect_binomial(sum(totals[linked]), draws * sum(linked), q)
    expect_frequencies(
      tabulate(totals + 1, draws + 1), stats::dbinom(0:draws, draws, q)
    )
    together <- tcrossprod(flips)
    expect_binomial(together[upper.tri(together)], draws, q^2)
  })
}

for (epsilon in c(0, 2.5, 4, 7)) {
  test_that(paste("a large release shows no pattern at", epsilon), {
    n <- if (epsilon < 5) 1500 else 2e4
    pairs <- choose(n, 2)
    q <- flip_probability(epsilon)
    block <- flip_plan(n, q)$block_size
    at <- pair_index(privatize_edges(edges_of(NULL), n, epsilon, seed = 2), n)
    expect_binomial(length(at), pairs, q)
    expect_frequencies(tabulate(at %% 1024 + 1, 1024), rep(1, 1024))
    whole <- pairs %/% block
    expect_binomial(tabulate(at %/% block + 1, whole), block, q)
    for (lag in c(1, 63, 64, 1024, block)) {
      # Taking every other stretch keeps the pairs of pairs disjoint.
      stretches <- pairs %/% (2 * lag)
      first <- at[at %/% lag %% 2 == 0 & at < 2 * lag * stretches]
      expect_binomial(sum((first + lag) %in% at), stretches * lag, q^2)
    }
  })
}

test_that("pair indices past 2^32 and 2^53 keep their vertices", {
  for (n in c(1e5, .Machine$integer.max)) {
    edges <- edges_of(rbind(c(1, 2), c(1, n), c(n - 2, n), c(n - 1, n)))
    expect_identical(edges_of(privatize_edges(edges[4:1, 2:1], n, 1000)), edges)
  }
  n <- .Machine$integer.max
  release <- privatize_edges(edges_of(NULL), n, 35, seed = 1)
  expect_lt(abs(nrow(release) / (choose(n, 2) * exp(-35)) - 1), 0.1)
  # The smaller of two uniform numbers is Beta(1, 2).
  expect_gt(stats::ks.test(release[, 1] / n, "pbeta", 1, 2)$p.value, 1e-4)
  expect_binomial(sum(release[, 2] %% 2), nrow(release), 0.5)
})

test_that("a release is canonical, and is the input plus flips of its own", {
  for_all(60, function(case) {
    graph <- random_graph(c(2:20, 400))
    n <- igraph::vcount(graph)
    epsilon <- sample(c(0, 0.5, 3, 4, 9), 1)
    input <- edges_of(graph)
    shuffled <- input[sample.int(nrow(input)), 2:1, drop = FALSE]
    release <- privatize_edges(shuffled + 0, n, epsilon, seed = case)
    expect_type(release, "integer")
    expect_true(all(release[, 1] < release[, 2]))

    flips <- pair_index(privatize_edges(input[0, ], n, epsilon, seed = case), n)
    edges <- pair_index(input, n)
    expect_identical(
      pair_index(release, n),
      sort(c(setdiff(edges, flips), setdiff(flips, edges)))
    )
    expect_identical(
      edges_of(privatize_graph(graph, epsilon, seed = case)), edges_of(release)
    )
  })
})

test_that("a seeded release is the same for 1 and 2 threads", {
  input <- withr::with_seed(1, edges_of(igraph::sample_gnm(3000, 2e4)))
  for (epsilon in c(2, 6)) {
    release <- function(threads) {
      withr::local_options(graphveil.threads = threads)
      privatize_edges(input, 3000, epsilon, seed = "threads")
    }
    expect_identical(release(1), release(2))
  }
})

test_that("the probability in use is q rounded toward one half", {
  used <- function(...) {
    privacy_info(privatize_edges(edges_of(NULL), 2, ...))$flip_probability
  }
  for_all(100, function(case) {
    epsilon <- exp(stats::runif(1, -20, 6))
    adjacency <- sample(1:7, 1)
    q <- stats::plogis(-epsilon / adjacency)
    expect_gt(used(epsilon, adjacency), q)
    expect_lt(used(epsilon, adjacency), min(q * (1 + 1e-12), 0.5))
  })
  expect_identical(used(0), 0.5)
  expect_gt(used(1000), 0)
  expect_gt(used(.Machine$double.xmax), 0)
})

test_that("a long call reports progress, and stops when that fails", {
  seen <- numeric()
  halt <- function(done) {
    seen <<- c(seen, done)
    rlang::abort("halt", class = "test_halt")
  }
  ring <- bare_graph(igraph::make_ring(100))
  expect_error(
    cpp_flipped_spectra(ring, 0.1, test_key(1), 5e4, 2, halt),
    class = "test_halt"
  )
  expect_length(seen, 1)
  expect_true(seen >= 0 && seen < 1)
})
