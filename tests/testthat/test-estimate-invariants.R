# The five properties of a connected graph, with no use of its spectrum where
# there is another way.
true_invariants <- function(graph, time = 1) {
  weighted <- if (igraph::is_weighted(graph)) "weight"
  ties <- igraph::as_adjacency_matrix(graph, attr = weighted, sparse = FALSE)
  n <- nrow(ties)
  laplacian <- diag(rowSums(ties)) - ties
  inverse <- solve(laplacian + 1 / n)
  resistance <- outer(diag(inverse), diag(inverse), "+") - 2 * inverse
  heat <- diag(n) - time * laplacian / 2^30
  for (k in 1:30) heat <- heat %*% heat
  values <- eigen(laplacian, symmetric = TRUE)$values
  c(
    sum(resistance) / 2, determinant(laplacian[-1, -1, drop = FALSE])$modulus,
    sum(svd(laplacian - diag(sum(ties) / n, n))$d), sum(diag(heat)),
    values[n - 1] / values[1]
  )
}

exact_invariants <- function(graph, ..., time = 1) {
  spectrum <- suppressWarnings(privatize_spectrum(graph, Inf, ...))
  estimate_invariants(spectrum, time = time)
}

# For each property, the share of releases whose interval holds the `truth`.
invariant_coverage <- function(graph, epsilon, truth, runs, ..., level = 0.95) {
  rowMeans(vapply(seq_len(runs), function(seed) {
    spectrum <- privatize_spectrum(graph, epsilon, ..., seed = seed)
    table <- estimate_invariants(spectrum, level = level)
    table$conf.low <= truth + 1e-6 & truth - 1e-6 <= table$conf.high
  }, logical(5)))
}

karate <- igraph::make_graph("Zachary")

test_that("without noise, the properties are exact", {
  for (graph in list(karate, igraph::make_lattice(c(3, 4)))) {
    table <- exact_invariants(graph, time = 0.4)
    expect_named(
      table, c("term", "estimate", "std.error", "conf.low", "conf.high")
    )
    expect_identical(table$term, c(
      "kirchhoff", "log_spanning_trees", "energy", "heat_trace", "eigenratio"
    ))
    expect_equal(table$estimate, true_invariants(graph, 0.4), tolerance = 1e-6)
    expect_equal(table$conf.low, table$estimate)
    expect_equal(table$conf.high, table$estimate)
    expect_equal(table$std.error, rep(0, 5))
  }
  expect_equal(
    exact_invariants(igraph::make_full_graph(9))$estimate,
    c(8, 7 * log(9), 16, 1 + 8 * exp(-9), 1)
  )
  path <- exact_invariants(igraph::make_ring(30, circular = FALSE))
  expect_equal(path$estimate[1:2], c((30^3 - 30) / 6, 0))
  apart <- exact_invariants(igraph::make_ring(3) + igraph::make_ring(3))
  expect_equal(apart$estimate, c(Inf, -Inf, 8, 2 + 4 * exp(-3), 0))
  expect_identical(apart$conf.low[1:2], apart$conf.high[1:2])
  expect_identical(apart$std.error[1:2], c(0, 0))
})

test_that("a reading is unbiased inside its bracket, and known below it", {
  noise <- seq(-30, 30, by = 1e-3) + 5e-4
  weight <- exp(-abs(noise)) / sum(exp(-abs(noise)))
  curves <- list(
    reciprocal_curve(0.5), minus_log_curve(0.5), decay_curve(1.5, 0.5)
  )
  for (curve in curves) {
    for (x in c(0.2, 0.75, 2, 4)) {
      readings <- unbiased_readings(x + noise / 2, curve, curve$floor, 4, 0.5)
      expect_close(
        sum(weight * readings) + unseen_part(x, curve, 0.5), curve$f(x), 1e-4
      )
    }
  }
})

test_that("a sum of skewed terms has the quantiles of its law", {
  # Gamma terms of shape 1, of which 12 are convolved and the rest are not.
  nodes <- seq(0.005, 15, by = 0.01)
  weight <- exp(-nodes) / sum(exp(-nodes))
  for (count in c(1, 10, 200)) {
    terms <- matrix(nodes - 1, count, length(nodes), byrow = TRUE)
    for (chance in c(0.025, 0.975)) {
      expect_close(
        sum_quantile(terms, weight, chance) / sqrt(count),
        (stats::qgamma(chance, count) - count) / sqrt(count), 0.1
      )
    }
  }
})

test_that("the energy's fixed noises have the variance of real ones", {
  cuts <- c(1, 5, 20, 21, 60, 99)
  truth <- vapply(cuts, function(k) {
    sqrt(2 * sum((2 * ((1:99 <= k) - k / 100))^2))
  }, numeric(1))
  expect_close(sqrt(colMeans(excess_noise(cuts)^2)) / truth, rep(1, 6), 0.08)
})

test_that("intervals are calibrated on a well-connected graph", {
  graph <- withr::with_seed(1, igraph::sample_gnp(24, 0.6))
  coverage <- invariant_coverage(
    graph, 6, true_invariants(graph), 120,
    level = 0.8
  )
  expect_close(coverage, rep(0.8, 5), 0.11)
})

test_that("intervals hold at the ends of the range, and on fragile graphs", {
  clique <- igraph::make_full_graph(8)
  barbell <- igraph::add_edges(clique + clique, c(1, 9))
  for (graph in list(clique, barbell)) {
    truth <- true_invariants(graph)
    expect_gte(min(invariant_coverage(graph, 3, truth, 30)), 0.85)
  }
  empty <- c(Inf, -Inf, 0, 10, 0)
  expect_gte(min(invariant_coverage(no_edges(10), 3, empty, 30)), 0.85)
  bounded <- invariant_coverage(
    barbell, 100, true_invariants(barbell), 30,
    method = "bounded_laplace"
  )
  expect_gte(min(bounded), 0.9)
})

test_that("any graph and noise give ordered, possible values", {
  withr::local_seed(1)
  for (case in 1:60) {
    n <- sample(c(2, 3, 5, 12), 1)
    spectrum <- privatize_spectrum(
      igraph::sample_gnp(n, sample(c(0, 0.4, 1), 1)),
      sample(c(0, 1e-3, 0.3, 3, 300, 1e5, 1e12), 1),
      method = sample(c("joint", "bounded_laplace"), 1, prob = c(3, 1)),
      seed = case
    )
    table <- estimate_invariants(
      spectrum,
      level = sample(c(0.01, 0.5, 0.95, 1 - 1e-9), 1),
      time = sample(c(1e-9, 1, 1e9), 1)
    )
    expect_false(anyNA(table))
    expect_true(all(is.finite(table$estimate)))
    expect_true(all(table$conf.low <= table$estimate))
    expect_true(all(table$estimate <= table$conf.high))
    expect_true(all(table$conf.low >= c(n - 1, -Inf, 0, 1, 0) - 1e-9))
    most <- c(Inf, (n - 2) * log(n), n^2 / 2, n, 1)
    expect_true(all(table$conf.high <= most + 1e-9))
  }
})

test_that("an unbounded interval is printed, bound and drawn", {
  table <- estimate_invariants(privatize_spectrum(karate, 2.5, seed = 1))
  expect_identical(unname(confint(table)[cbind(1:2, 2:1)]), c(Inf, -Inf))
  expect_identical(tidy(table)$std.error[1:2], c(Inf, Inf))
  expect_output(print(table), "epsilon = 2.5.*kirchhoff.*Inf.*-Inf")
  apart <- exact_invariants(no_edges(3))
  both <- rbind(table, apart)
  expect_output(print(both), "epsilon = 2.5 or Inf")
  withr::local_pdf(NULL)
  for (x in list(table, apart, both)) expect_no_warning(plot(x))
  skip_if_not_installed("ggplot2")
  for (x in list(table, apart)) expect_no_warning(print(ggplot2::autoplot(x)))
})

test_that("the answer follows from the noisy values alone", {
  spectrum <- privatize_spectrum(karate, 4, seed = 1)
  withr::local_seed(1)
  before <- .Random.seed
  table <- estimate_invariants(spectrum)
  expect_identical(.Random.seed, before)
  folder <- write_release(spectrum, withr::local_tempfile())
  expect_identical(estimate_invariants(folder), table)
  unsorted <- privatize_spectrum(karate, 4, sort = FALSE, seed = 1)
  expect_identical(estimate_invariants(unsorted), table)
  times <- estimate_invariants(spectrum, time = c(0.5, 1))
  expect_identical(times$term[4:5], c("heat_trace_0.5", "heat_trace_1"))
  expect_identical(times$conf.high[-4], table$conf.high)
})

test_that("part of a spectrum gives the eigenratio, or is refused", {
  expect_message(
    table <- exact_invariants(karate, index = c(34, 2)),
    class = "graphveil_message_partial"
  )
  expect_identical(table$term, "eigenratio")
  expect_equal(table$estimate, true_invariants(karate)[5])
  ends <- privatize_spectrum(karate, 50, index = c(2, 34), seed = 1)
  limits <- confint(quietly(estimate_invariants(ends)))
  expect_close(unname(limits[1, ]), rep(table$estimate, 2), 0.02)
  expect_refusal(exact_invariants(karate, index = 2), "only some eigenvalues")
  expect_identical(nrow(exact_invariants(karate, index = 2:34)), 5L)
})

test_that("tiny graphs are answered, and bad input is refused", {
  lone <- quietly(exact_invariants(no_edges(1)))
  expect_identical(lone$estimate, c(0, 0, 0, 1, NaN))
  expect_equal(
    exact_invariants(igraph::make_full_graph(2))$estimate,
    c(1, 0, 2, 1 + exp(-2), 1)
  )
  expect_refusal(exact_invariants(no_edges(0)), "no vertices")
  spectrum <- privatize_spectrum(karate, 4, seed = 1)
  for (time in list(0, -1, Inf, NA, "1", numeric())) {
    expect_refusal(estimate_invariants(spectrum, time = time), "`time` must be")
  }
  expect_refusal(estimate_invariants(spectrum, level = 95), "`level` must be")
  expect_refusal(estimate_invariants(spectrum, times = 2), "Unknown argument")
  expect_refusal(estimate_invariants(karate), "must be a private spectrum")
  expect_refusal(estimate_invariants(spectrum[-1]), "a private spectrum")
})

test_that("weights and directions give the properties of their Laplacians", {
  withr::local_seed(1)
  graph <- igraph::sample_gnp(16, 0.7)
  weights <- sample(c(0.5, 3, 20), igraph::ecount(graph), replace = TRUE)
  # Light weights pass the bounds that hold for graphs without them.
  for (unit in c(1, 1e-3)) {
    levels <- unit * c(0.5, 3, 20)
    igraph::E(graph)$weight <- unit * weights
    time <- 0.05 / unit
    exact <- exact_invariants(graph, levels = levels, time = time)
    expect_equal(exact$estimate, true_invariants(graph, time), tolerance = 1e-5)
    spectrum <- privatize_spectrum(graph, 20, levels = levels, seed = 1)
    table <- estimate_invariants(spectrum, time = time, level = 0.999)
    expect_true(all(table$conf.low < exact$estimate))
    expect_true(all(exact$estimate < table$conf.high))
    expect_lt(table$conf.high[1] / table$conf.low[1], 1.5)
  }
  arcs <- igraph::make_graph(c(1, 2, 2, 1, 2, 3, 3, 4, 4, 1))
  expect_equal(
    quietly(exact_invariants(arcs))$estimate,
    true_invariants(igraph::make_ring(4)),
    tolerance = 1e-6
  )
})
