# The posteriors of the totals under heavy noise, and the warning of that noise.

closure_mean <- function(value, sd, typical, upper = 1) {
  cpp_posterior_closure(list(value = value, variance = sd^2), typical, upper)
}

# The estimators that the warning of `code` points to, or NULL without one.
pointers <- function(code) {
  found <- rlang::catch_cnd(quietly(code), "graphveil_warning_swamped")
  text <- if (!is.null(found)) conditionMessage(found)
  unlist(regmatches(text, gregexpr("estimate_[a-z]+", as.character(text))))
}

test_that("the closure is its posterior mean, by simulation from the prior", {
  for_all(12, function(case) {
    typical <- stats::runif(1, 0.005, 0.6)
    sd <- 10^stats::runif(1, -1.5, 0.5)
    value <- stats::runif(1, 0, 0.8) + stats::rnorm(1, 0, sd / 2)
    laplace <- (stats::rexp(75000) - stats::rexp(75000)) / 2
    shares <- c(
      stats::plogis(stats::qlogis(typical) + laplace),
      typical + (1 - typical) * stats::rbeta(25000, 1, 3)
    )
    expected <- stats::weighted.mean(shares, stats::dnorm(value, shares, sd))
    found <- closure_mean(300 * value, 300 * sd, 300 * typical, 300)
    expect_close(found / 300, expected, 0.005)
  })
})

test_that("the closure rises with its reading, without a jump", {
  values <- seq(-2, 3, 0.01)
  for (sd in c(0.15, 0.5, 5)) {
    steps <- diff(vapply(values, closure_mean, 0, sd, 0.03))
    expect_gte(min(steps), 0)
    expect_lt(max(steps), 0.015)
  }
})

test_that("a precise closure is kept, and any other stays within its range", {
  expect_close(closure_mean(0.4, 1e-3, 0.02), 0.4, 1e-4)
  expect_identical(closure_mean(0.4, 0, 0.02), 0.4)
  expect_identical(closure_mean(3, 1, 1, upper = 0), 0)
  cases <- expand.grid(
    value = c(-1e12, -1, 0, 1, 2, 1e12), sd = 10^c(-9, -5, 0, 15),
    typical = c(0, 0.5, 1, 2)
  )
  found <- mapply(closure_mean, cases$value, cases$sd, cases$typical)
  expect_true(all(found >= 0 & found <= 1))
})

test_that("a low reading of the edges gives the median of a flat prior", {
  space <- simple_graph(igraph::make_empty_graph(400, FALSE), NULL)
  for (value in c(-200, 0, 100)) {
    evidence <- list(space = space, edges = list(value = value, variance = 1e4))
    median <- stats::qnorm((1 + stats::pnorm(0, value, 100)) / 2, value, 100)
    expect_close(cpp_model_fit(evidence, 1)$edges / median, 1, 0.04)
  }
})

test_that("releases that hide the triangles give draws that are alike", {
  withr::local_seed(1)
  graph <- igraph::sample_smallworld(1, 100, 8, 0.05)
  found <- vapply(1:20, function(seed) {
    release <- privatize_graph(graph, 0.5, seed = seed)
    igraph::transitivity(despite_noise(denoise_graph(release)))
  }, 0)
  expect_lt(stats::sd(found), 0.1)
})

test_that("a graph without clustering gets none where the release can tell", {
  withr::local_seed(1)
  graph <- igraph::sample_gnp(150, 0.08)
  errors <- vapply(1:12, function(seed) {
    draw <- denoise_graph(privatize_graph(graph, 2, seed = seed))
    igraph::transitivity(draw) - igraph::transitivity(graph)
  }, 0)
  expect_lt(mean(abs(errors)), 0.03)
})

test_that("the warning names what the estimators find uncertain", {
  seen <- character()
  for_all(40, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 40, stats::runif(1, 0.05, 0.4))
    two_mode <- igraph::is_bipartite(graph)
    release <- quietly(privatize_graph(
      graph, stats::runif(1, 0.3, 3), bipartite = two_mode, seed = case
    ))
    edges <- estimate_edges(release)
    few <- if (edges$std.error > edges$estimate / 5) "estimate_edges"
    vague <- !two_mode &&
      !isTRUE(quietly(estimate_transitivity(release))$std.error <= 0.1)
    expected <- c(few, if (vague) "estimate_transitivity")
    expect_identical(pointers(denoise_graph(release)), expected)
    expect_identical(pointers(estimate_spectrum(release)), few)
    seen <<- c(seen, toString(expected))
  })
  expect_length(unique(seen), 4)
})

test_that("a count that is known to be 0 gives no warning", {
  for (n in c(0:3, 30)) {
    for (epsilon in c(12, 1000)) {
      graph <- igraph::make_empty_graph(n, FALSE)
      release <- privatize_graph(graph, epsilon, seed = 1)
      expect_no_warning(denoise_graph(release))
    }
  }
})

test_that("denoising counts the triangles once", {
  release <- privatize_graph(karate(), 0.5, seed = 1)
  counts <- 0
  local_wrapped("triangle_moments", function(moments) {
    function(...) {
      counts <<- counts + 1
      moments(...)
    }
  })
  expect_warning(denoise_graph(release), class = "graphveil_warning_swamped")
  expect_identical(counts, 1)
})

test_that("a bootstrap does not repeat the warning for each draw", {
  withr::local_seed(1)
  release <- privatize_graph(karate(), 0.5, seed = 1)
  warned <- 0
  suppressWarnings(withCallingHandlers(
    estimate_statistic(release, igraph::ecount),
    graphveil_warning_swamped = function(warning) warned <<- warned + 1
  ))
  expect_lte(warned, 1)
})
