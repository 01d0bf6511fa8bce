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
    draw <- despite_noise(denoise_graph(release))
    expect_equal(igraph::vcount(draw), n)
    expect_false(is.unsorted(pair_index(draw, n), strictly = TRUE))
    expect_true(igraph::is_simple(draw))
    if (epsilon >= 15) expect_identical(edge_distance(draw, release), 0)
    values <- despite_noise(estimate_spectrum(release))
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

test_that("a release of any kind gives a draw of that kind", {
  for_all(60, function(case) {
    kind <- case %% 3 + 2
    n <- sample(c(1:4, 10, 30, 80), 1)
    graph <- graph_of_kind(kind, n, stats::runif(1)^2)
    igraph::V(graph)$group <- sample(c(1:3, NA), n, replace = TRUE)
    epsilon <- sample(c(1e-6, 0.1, 1, 3, 8, 15, 25, 1000), 1)
    release <- suppressWarnings(privatize_graph(
      graph, epsilon,
      keep = "group", bipartite = kind > 2, vertex_order = "input", seed = case
    ), "graphveil_warning_symmetric")
    draw <- despite_noise(denoise_graph(release))
    expect_same_kind(draw, graph)
    expect_identical(
      privacy_info(draw)$bipartite, privacy_info(release)$bipartite
    )
    if (epsilon >= 15) expect_identical(edge_distance(draw, release), 0)
  })
})

test_that("denoising keeps the mixing and mutual ties that a release shows", {
  withr::local_seed(1)
  graph <- school(300, 6, 0.5)
  release <- privatize_graph(graph, 3, keep = c("grade", "sex"), seed = 1)
  draw <- denoise_graph(release)
  for (name in c("grade", "sex")) {
    expect_close(
      assortativity_by(draw, name), assortativity_by(graph, name), 0.06
    )
  }
  expect_close(igraph::reciprocity(draw), igraph::reciprocity(graph), 0.06)
  expect_lt(degree_ks(graph, draw, mode = "out"), 0.1)
  expect_gt(
    overlap(graph, draw),
    overlap(graph, denoise_graph(release, attributes = character()))
  )
  expect_refusal(denoise_graph(release, attributes = "race"), "not a kept")
  expect_refusal(denoise_graph(release, "sex"), "must be empty")
})

test_that("a release that is all noise invents no mixing", {
  withr::local_seed(1)
  graph <- igraph::sample_gnm(500, 1000)
  igraph::V(graph)$group <- rep(1:10, 50)
  found <- vapply(1:9, function(seed) {
    release <- privatize_graph(
      graph, 0.3, keep = "group", vertex_order = "input", seed = seed
    )
    assortativity_by(despite_noise(denoise_graph(release)), "group")
  }, 0)
  expect_lt(abs(stats::median(found)), 0.05)
})

test_that("the posterior spectrum uses the attributes that it is given", {
  withr::local_seed(1)
  graph <- planted(2, 150, 0.04, 0.0004)
  graph <- igraph::add_edges(graph, rbind(1:300, c(2:150, 1, 152:300, 151)))
  graph <- igraph::set_vertex_attr(
    igraph::simplify(graph), "half", value = 1:300 > 150
  )
  release <- privatize_graph(
    graph, 1.5, keep = "half", vertex_order = "input", seed = 1
  )
  used <- list()
  local_wrapped("posterior_draws", function(draws) {
    function(...) (used <<- c(used, list(draws(...))))[[length(used)]]
  })
  estimate_spectrum(release, 2)
  estimate_spectrum(release, 2, attributes = character())
  across <- vapply(used, function(draws) {
    mean(rowSums(draws[[1]]$edges > 150) == 1)
  }, 0)
  expect_lt(across[1], 0.15)
  expect_gt(across[2], 2 * across[1])
})

test_that("a directed release gives unbiased mutual pairs", {
  withr::local_seed(1)
  graph <- school(120, 8, 0.5)
  a <- adjacency_of(graph)
  open_flips <- function(graph, seed) {
    open_release(privatize_graph(graph, 1.2, seed = seed), NULL)
  }
  readings <- sapply(1:200, function(seed) {
    unlist(mutual_reading(open_flips(graph, seed)))
  })
  expect_gt(stats::t.test(readings[1, ], mu = sum(a * t(a)) / 2)$p.value, 1e-3)
  expect_close(stats::var(readings[1, ]) / mean(readings[2, ]), 1, 0.3)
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

test_that("the posterior spectrum says 0 only where the release shows it", {
  second <- function(graph, epsilon, seeds = 1:6) {
    vapply(seeds, function(seed) {
      release <- privatize_graph(graph, epsilon, seed = seed)
      despite_noise(withr::with_seed(seed, estimate_spectrum(release, 3)))[2:3]
    }, numeric(2))
  }
  for (epsilon in c(1, 2.5, 5)) {
    found <- second(karate(), epsilon)[1, ]
    expect_gt(min(found), 0)
    expect_close(log(stats::median(found) / 0.469), 0, log(4))
  }
  cliques <- igraph::make_full_graph(15) + igraph::make_full_graph(15)
  expect_identical(sign(second(cliques, 10)), matrix(c(0, 1), 2, 6))
  scattered <- undirected(1:20, 100)
  expect_identical(second(scattered, 4), matrix(0, 2, 6))
})

test_that("the components that a release shows are seldom too many", {
  for_all(6, function(case) {
    graph <- list(
      igraph::make_tree(60, 2, "undirected"), igraph::sample_gnp(60, 0.02)
    )[[case %% 2 + 1]]
    epsilon <- c(3, 5, 7)[(case + 1) %/% 2]
    shown <- vapply(1:100, function(seed) {
      release <- privatize_graph(graph, epsilon, seed = seed)
      evident_components(open_release(release, NULL))
    }, 0)
    expect_lte(sum(shown > igraph::count_components(graph)), 10)
  })
})
