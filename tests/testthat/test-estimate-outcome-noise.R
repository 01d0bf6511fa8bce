# estimate_outcome() on releases with noise.

# The equations of a fit, which give its estimates and tests without the cost of
# its intervals. `data` is in the order of the release.
equations_of <- function(release, formula, data, logistic = FALSE) {
  flipped <- open_release(release, NULL)
  flipped$vertices <- as.list(data)
  terms <- outcome_terms(formula, names(data), NULL)
  model <- outcome_model(terms, flipped, logistic, NULL)
  outcome_equations(model, flipped, logistic)
}

test_that("over every release, the normal equations average to the true ones", {
  # Each pair is absent or has one of two weights, so gains and losses differ.
  x <- c(1, -2, 0.5)
  table <- data.frame(x, y = c(3, 1, 2))
  pairs <- cbind(c(1, 1, 2), c(2, 3, 3))
  states <- as.matrix(expand.grid(0:2, 0:2, 0:2))
  original <- c(2, 0, 1)
  chance <- exp(colSums(t(states) == original)) / (exp(1) + 2)^3
  parts <- apply(states, 1, function(state) {
    graph <- undirected(t(pairs[state > 0, , drop = FALSE]), 3)
    graph <- igraph::set_edge_attr(graph, "weight", value = state[state > 0])
    release <- as_release(graph, 1, levels = 1:2)
    found <- equations_of(release, y ~ 0 + degree() + exposure(x), table)
    units <- found$units
    c(
      (found$gram - found$added) / outer(units, units),
      crossprod(found$design, table$y) / units
    )
  })
  truth <- cbind(c(1, 2, 1), c(x[2], x[1] + x[3], x[2]))
  expect_equal(
    drop(parts %*% chance), c(crossprod(truth), crossprod(truth, table$y))
  )
})

test_that("the score's variance allows for a flip touching two people", {
  # Outcomes follow the degrees exactly, so flips are all the noise. Each adds
  # to two degrees, and so doubles the variance of their sum.
  for (kind in 1:4) {
    withr::local_seed(kind)
    graph <- graph_of_kind(kind, 30, 0.3)
    table <- data.frame(y = igraph::degree(graph))
    found <- equations_of(release_of(graph, 2), y ~ degree(), table)
    point <- score_at(found, c(0, 1) / found$units)
    point$residual[] <- 0
    type <- igraph::vertex_attr(graph)$type
    pairs <- if (kind > 2) sum(type) * sum(!type) else choose(30, 2)
    pairs <- pairs * (1 + igraph::is_directed(graph))
    one_pair <- stats::dlogis(2) / tanh(1)^2
    expect_equal(
      drop(score_variance(found, point, cbind(1:0))), 4 * pairs * one_pair
    )
  }
})

# For new outcomes and releases of `graph`, the statistics against the true
# coefficients, which should be standard normal. `terms(a, x)` are the true
# network terms of `formula`, and a standard deviation of each adds `size`.
true_statistics <- function(graph, formula, terms, logistic = FALSE, runs = 30,
                            x = stats::rbinom(n, 1, 0.4), size = 1) {
  n <- igraph::vcount(graph)
  design <- cbind(1, x, terms(named_adjacency(graph), x))
  beta <- c(0, 0.3, size / apply(design[, -(1:2), drop = FALSE], 2, stats::sd))
  beta[1] <- -mean(design %*% beta)
  sapply(seq_len(runs), function(seed) {
    y <- design %*% beta + if (logistic) stats::rlogis(n) else stats::rnorm(n)
    table <- data.frame(x, y = c(if (logistic) y > 0 else y))
    found <- equations_of(release_of(graph, 3, seed), formula, table, logistic)
    found <- solve_outcome(found, colnames(design), NULL)
    last <- length(beta)
    score_statistic(found, last, beta[last] / found$units[last])
  })
}

expect_standard <- function(z) {
  expect_lt(abs(mean(z)), 3 / sqrt(length(z)))
  expect_lt(abs(log(stats::sd(z))), 3.5 / sqrt(2 * length(z)))
}

# Degrees vary widely, and a tenth of the people name nobody.
uneven <- function(kind, n = 120) {
  graph <- igraph::make_empty_graph(n, directed = kind %% 2 == 0)
  if (kind > 2) igraph::V(graph)$type <- seq_len(n) %% 3 == 0
  pairs <- all_dyads(graph)
  activity <- stats::rexp(n) * (stats::runif(n) > 0.1)
  with_ties(graph, 0.08 * activity[pairs$i] * activity[pairs$j]^0.5)
}

test_that("tests of degrees and exposures hold their level", {
  withr::local_seed(1)
  for (kind in c(1, 4)) {
    graph <- uneven(kind)
    expect_standard(true_statistics(
      graph, y ~ x + degree() + exposure(x),
      \(a, x) cbind(igraph::degree(graph), a %*% x)
    ))
  }
  expect_standard(true_statistics(
    uneven(2), y ~ x + x:idegree(), \(a, x) x * colSums(a), logistic = TRUE
  ))
  expect_standard(true_statistics(
    uneven(1), y ~ x + exposure(x), \(a, x) a %*% x, logistic = TRUE
  ))
})

test_that("so do tests of peer means, even if x is far from 0", {
  withr::local_seed(1)
  means <- function(a, x) a %*% x / pmax(rowSums(a), 1)
  formula <- y ~ x + peer_mean(x)
  expect_standard(true_statistics(uneven(2), formula, means, runs = 20))
  expect_standard(true_statistics(uneven(3), formula, means, TRUE, runs = 15))
  # Nobody lacks ties, which the release cannot show.
  ages <- stats::rnorm(120, 15)
  z <- true_statistics(
    igraph::sample_pa(120, m = 3, directed = FALSE), formula, means,
    runs = 15, x = ages
  )
  expect_lt(abs(mean(z)), 0.8)
})

test_that("a peer mean that mostly tells who has ties is warned of", {
  withr::local_seed(1)
  graph <- uneven(2)
  table <- data.frame(x = stats::rnorm(120, 15), y = stats::rnorm(120))
  fit <- function(formula, epsilon) {
    release <- release_of(graph, epsilon)
    without_swamp_warning(estimate_outcome(release, formula, data = table))
  }
  expect_warning(
    fit(y ~ peer_mean(x), 2), "peer_mean\\(x\\).* far off",
    class = "graphveil_warning_uncentred"
  )
  expect_no_warning(fit(y ~ peer_mean(x - mean(x, na.rm = TRUE)), 2))
  expect_no_warning(fit(y ~ peer_mean(x), 8))
})

test_that("the estimate undoes the shrinking, in any units", {
  withr::local_seed(1)
  graph <- uneven(2, 200)
  x <- stats::rnorm(200)
  a <- named_adjacency(graph)
  igraph::V(graph)$x <- x
  igraph::V(graph)$y <- drop(0.5 * a %*% x + stats::rnorm(200))
  release <- release_of(graph, 3)
  fit <- tidy(estimate_outcome(release, y ~ exposure(x)))[2, ]
  raw <- stats::lm(igraph::V(graph)$y ~ I(named_adjacency(release) %*% x))
  expect_true(covers(fit, 0.5))
  expect_lt(stats::confint(raw)[2, 2], fit$conf.low)
  moved <- estimate_outcome(release, I(1e6 * y + 1e7) ~ exposure(x / 1e3))
  expect_equal(
    stats::confint(moved)[2, ] / 1e9, c(fit$conf.low, fit$conf.high),
    ignore_attr = TRUE, tolerance = 1e-5
  )
})

test_that("the degrees steady the spread of a random exposure", {
  withr::local_seed(1)
  graph <- uneven(2)
  table <- data.frame(x = stats::rbinom(120, 1, 0.4), y = stats::rnorm(120))
  truth <- sum((named_adjacency(graph) %*% table$x)^2)
  errors <- sapply(1:30, function(seed) {
    release <- release_of(graph, 1.5, seed)
    found <- equations_of(release, y ~ 0 + exposure(x), table)
    (c(found$gram) - c(1, found$share) * c(found$added)) / found$units^2 - truth
  })
  expect_lt(sum(errors[2, ]^2), sum(errors[1, ]^2))
})

test_that("an interval is unbounded where the release cannot tell", {
  withr::local_seed(1)
  graph <- with_ties(people(80), 0.05)
  igraph::V(graph)$y <- igraph::degree(graph) + stats::rnorm(80) > 4
  release <- release_of(graph, 0.2)
  for (formula in c(y ~ degree(), y ~ peer_mean(age))) {
    for (family in c("gaussian", "binomial")) {
      expect_warning(
        fit <- estimate_outcome(release, formula, family = family),
        class = "graphveil_warning_swamped"
      )
      expect_true(any(is.infinite(stats::confint(fit)[2, ])))
      expect_output(print(summary(fit)), "too noisy")
    }
  }
})

test_that("any small release gives a sound fit or a clear refusal", {
  formulas <- c(
    y ~ degree(), y ~ peer_mean(x), y ~ x * exposure(x),
    y ~ peer_mean(x) + degree()
  )
  for_all(12, function(case) {
    n <- sample(c(4, 8, 25), 1)
    graph <- graph_of_kind(sample(4, 1), n, sample(c(0, 0.3, 1), 1))
    release <- release_of(graph, sample(c(0.1, 2, 8, 25), 1))
    table <- data.frame(y = stats::rbinom(n, 1, 0.5), x = c(NA, sample(n - 1)))
    fit <- tryCatch(
      suppressWarnings(
        quietly(estimate_outcome(
          release, formulas[[case %% 4 + 1]], data = table,
          family = sample(c("gaussian", "binomial"), 1)
        )),
        classes = c("graphveil_warning_swamped", "graphveil_warning_uncentred")
      ),
      graphveil_error = function(error) NULL
    )
    if (!is.null(fit)) {
      rows <- tidy(fit)
      expect_true(all(covers(rows, rows$estimate) & rows$std.error >= 0))
    }
  })
})
