test_that("every count is unbiased over the oracle's whole distribution", {
  epsilon <- 1.3
  groups <- c("a", "b", "a", "c")
  estimates <- vapply(0:63, function(id) {
    release <- as_release(graph_from_id(id, 4), epsilon)
    table <- rbind(
      estimate_edges(release), estimate_degrees(release),
      estimate_cut(release, 1:2), estimate_cut(release, 1, 3:4),
      estimate_mixing(release, groups), estimate_triangles(release)
    )
    c(table$estimate, table$std.error[1:13])
  }, numeric(27))
  for (id in 0:63) {
    graph <- graph_from_id(id, 4)
    a <- adjacency_of(graph)
    truth <- c(
      sum(a) / 2, rowSums(a), sum(a[1:2, 3:4]), sum(a[1, 3:4]),
      a[1, 3], sum(a[c(1, 3), 2]), sum(a[c(1, 3), 4]), 0, a[2, 4], 0,
      count_triangles(graph)
    )
    p <- exponential_distribution(graph, epsilon)$probability
    expect_close(drop(estimates[1:14, ] %*% p), truth, 1e-10)
    variances <- drop((estimates[1:13, ] - truth[1:13])^2 %*% p)
    expect_close(estimates[15:27, 1]^2, variances, 1e-10)
  }
})

test_that("triangles, wedges and their estimated covariances are unbiased", {
  epsilon <- 0.9
  moments <- vapply(0:1023, function(id) {
    edges <- edges_of(graph_from_id(id, 5))
    q <- flip_probability(epsilon)
    found <- cpp_triangle_moments(edges, 5, FALSE, q, q, 1, identity)
    c(found$value[1:2], found$variance[1:2], found$covariance)
  }, numeric(5))
  for_all(25, function(case) {
    graph <- random_graph(5)
    p <- exponential_distribution(graph, epsilon)$probability
    truth <- c(count_triangles(graph), sum(choose(igraph::degree(graph), 2)))
    errors <- moments[1:2, ] - truth
    covariance <- errors %*% (p * t(errors))
    expect_close(drop(moments %*% p), c(truth, covariance[c(1, 4, 2)]), 1e-8)
  })
})

# The exact coverage of the interval for a count of `truth` among `pairs`.
exact_coverage <- function(truth, pairs, q, level) {
  law <- stats::convolve(
    stats::dbinom(0:truth, truth, 1 - q),
    rev(stats::dbinom(0:(pairs - truth), pairs - truth, q)),
    type = "open"
  )
  counts <- which(law > 1e-10) - 1
  table <- count_table(
    "", counts, rep(pairs, length(counts)), list(q = q, lose = q), level, NULL
  )
  sum(law[counts + 1][table$conf.low <= truth & truth <= table$conf.high])
}

test_that("count intervals have their level, or more where counts are coarse", {
  for_all(40, function(case) {
    pairs <- sample(c(1, 5, 30, 167, 2000), 1)
    level <- sample(c(0.5, 0.9, 0.95, 0.99), 1)
    q <- flip_probability(stats::runif(1, 0.05, 8))
    expect_gt(
      exact_coverage(sample(0:pairs, 1), pairs, q, level), level - 0.002
    )
  })
  for (epsilon in c(1, 2.5, 5)) {
    coverage <- exact_coverage(1656, 14028, flip_probability(epsilon), 0.95)
    expect_close(coverage, 0.955, 0.006)
  }
})

test_that("triangle and transitivity intervals cover the truth", {
  graph <- ego_686()
  truth <- c(7945, igraph::transitivity(graph))
  for (epsilon in c(1, 5)) {
    covered <- vapply(1:300, function(seed) {
      release <- privatize_graph(graph, epsilon, seed = seed)
      table <- rbind(
        estimate_triangles(release), estimate_transitivity(release)
      )
      table$conf.low <= truth & truth <= table$conf.high
    }, logical(2))
    expect_binomial(rowSums(covered), 300, 0.95)
  }
})

test_that("triangle intervals err wide when few flips matter", {
  for (epsilon in c(6, 8)) {
    covered <- vapply(1:300, function(seed) {
      table <- estimate_triangles(
        privatize_graph(karate(), epsilon, seed = seed)
      )
      table$conf.low <= 45 && 45 <= table$conf.high
    }, TRUE)
    expect_gt(mean(covered), 0.93)
  }
})

test_that("an interval shows when the noise swamps the signal", {
  release <- privatize_graph(karate(), 0.02, seed = 1)
  for (table in list(estimate_edges(release), estimate_triangles(release))) {
    expect_lte(table$conf.low, 0)
    expect_gt(table$conf.high, 500)
  }
  table <- estimate_transitivity(release)
  expect_true(table$conf.low <= 0 && table$conf.high >= 1)
})

test_that("with no noise the estimates are exact, down to no vertices", {
  release <- suppressWarnings(privatize_graph(karate(), Inf))
  table <- rbind(
    estimate_edges(release), estimate_triangles(release),
    estimate_transitivity(release)
  )
  truth <- c(78, 45, igraph::transitivity(karate()))
  expect_equal(as.data.frame(table), data.frame(
    term = c("edges", "triangles", "transitivity"), estimate = truth,
    std.error = 0, conf.low = truth, conf.high = truth
  ))
  for (n in 0:2) {
    tiny <- privatize_graph(igraph::make_full_graph(n), 1, seed = 1)
    expect_equal(nrow(estimate_degrees(tiny)), n)
    expect_close(estimate_triangles(tiny)$conf.high, 0, 1e-12)
    expect_identical(estimate_transitivity(tiny)$estimate, NaN)
  }
})

by_position <- function(code) {
  suppressWarnings(code, classes = "graphveil_warning_unnamed")
}

test_that("sets and groups come as names, positions, flags or attributes", {
  graph <- with_names(karate(), sprintf("p%02d", 34:1))
  graph <- igraph::set_vertex_attr(graph, "side", value = rep(c("x", "y"), 17))
  release <- quietly(privatize_graph(graph, 1000, keep = "side"))
  truth <- sum(adjacency_of(graph)[1:3, -(1:3)])
  sets <- list(c("p34", "p33", "p32"), 32:34, 1:34 > 31, igraph::V(graph)[1:3])
  for (a in sets) {
    expect_equal(by_position(estimate_cut(release, a))$estimate, truth)
  }

  mixing <- estimate_mixing(release, "side")
  expect_identical(mixing$term, c("x -- x", "x -- y", "y -- y"))
  odd <- 1:34 %% 2 == 1
  expect_equal(mixing$estimate[1], sum(adjacency_of(graph)[odd, odd]) / 2)
  named <- stats::setNames(igraph::V(graph)$side, igraph::V(graph)$name)
  expect_identical(estimate_mixing(release, named), mixing)
  expect_identical(estimate_degrees(release)$term, sprintf("p%02d", 1:34))

  expect_refusal(estimate_cut(release, "nobody"), "\"nobody\", which is not")
  expect_refusal(
    by_position(estimate_cut(release, 1:2, 2:3)), "share the vertex \"p02\""
  )
  expect_refusal(estimate_cut(release, 35), "`a` must")
  expect_refusal(estimate_mixing(release, "age"), "`groups` must")
  expect_refusal(
    by_position(estimate_mixing(release, c(NA, 2:34))), "no group for vertex 1"
  )
  expect_refusal(estimate_edges(release, 95), "`level` must")
})

test_that("values that carry names from the original find their vertices", {
  graph <- with_names(karate(), paste(34:1))
  release <- quietly(privatize_graph(graph, 1000))
  first <- igraph::degree(graph) == 16
  for (a in list(first, which(first))) {
    expect_equal(estimate_cut(release, a)$estimate, 16)
  }
  release <- igraph::delete_vertex_attr(release, "name")
  days <- as.Date("2020-01-01") + 1:34 %% 2
  expect_identical(
    estimate_mixing(release, days)$term[2], "2020-01-01 -- 2020-01-02"
  )
  expect_equal(
    estimate_mixing(release, rep(c(0.3, 0.1 + 0.2), 17))$estimate, 78
  )
  expect_refusal(estimate_mixing(release, raw(34)), "`groups` must")
})
