test_that("a plan agrees with simulated releases", {
  plan <- plan_release(34, 78, c(1, 4), adjacency = 2)
  real <- pair_index(karate(), 34)
  for (row in 1:2) {
    runs <- vapply(1:1500, function(seed) {
      release <- privatize_edges(
        edges_of(karate()), 34, plan$epsilon[row], 2, seed = seed
      )
      kept <- sum(pair_index(release, 34) %in% real)
      c(kept, nrow(release) - kept, nrow(release), sum(release == 1))
    }, numeric(4))
    slope <- 1 - 2 * plan$flip_probability[row]
    simulated <- c(
      rowMeans(runs[1:2, ]), sum(runs[1, ]) / sum(runs[3, ]),
      apply(runs[3:4, ], 1, stats::sd) / slope
    )
    expect_close(unname(unlist(plan[row, 3:7])) / simulated, rep(1, 5), 0.06)
    # An edge is released this much more often than a non-edge.
    ratio <- simulated[1] / 78 / (simulated[2] / (561 - 78))
    expect_close(plan$odds_factor[row] / ratio, 1, 0.03)
    expect_close(plan$max_belief[row], ratio / (1 + ratio), 0.01)
  }
})

test_that("so does a plan for each other kind of network", {
  for_all(4, function(case) {
    graph <- graph_of_kind(case, 30, 0.3)
    type <- igraph::vertex_attr(graph)$type
    levels <- if (case != 2) 1:3
    igraph::E(graph)$weight <- 2
    plan <- plan_release(
      if (case > 2) c(sum(type), sum(!type)) else 30, igraph::ecount(graph), 2,
      directed = case %% 2 == 0, levels = levels
    )
    watched <- if (case > 2) type == (mean(type) < 0.5) else TRUE
    runs <- lapply(1:250, function(seed) {
      release <- quietly(privatize_graph(
        graph, 2, bipartite = case > 2, levels = levels, seed = seed
      ))
      c(
        igraph::ecount(release), igraph::degree(release, mode = "out")[watched]
      )
    })
    runs <- do.call(rbind, runs)
    q <- privacy_info(quietly(privatize_graph(graph, 2, levels = levels)))[[5]]
    errors <- sqrt(apply(runs, 2, stats::var)) / (1 - q - q / max(levels, 1))
    expect_equal(plan$flip_probability, q)
    expect_close(mean(runs[, 1]) / sum(plan[3:4]), 1, 0.02)
    expect_close(errors[1] / plan$edges_se, 1, 0.15)
    expect_close(mean(errors[-1]) / plan$degree_se, 1, 0.05)
  })
  expect_refusal(plan_release(1:3, 1, 1), "one or two numbers")
  expect_refusal(plan_release(c(2, 3), 7, 1), "from 0 to 6")
})

test_that("a plan's memory covers the object, and its limits are right", {
  release <- privatize_graph(no_edges(1000), 2, seed = 1)
  ratio <- plan_release(1000, 0, 2)$memory / as.numeric(
    utils::object.size(release)
  )
  expect_true(ratio > 1 && ratio < 6)
  expect_identical(plan_release(10, 5, c(0, Inf))$edges_se, c(Inf, 0))
  expect_equal(plan_release(1e6, 0, 0)$false_edges, choose(1e6, 2) / 2)
  expect_refusal(plan_release(10, 46, 1), "`edges` must.*45")
})

test_that("a plan's plot spans its values of epsilon", {
  withr::local_pdf(NULL)
  plot(plan_release(100, 300, 0:5))
  expect_equal(graphics::par("usr")[1:2], c(0.84, 5.16))
  expect_refusal(plot(plan_release(100, 300, 0)), "no row")
})

test_that("a plan gives the noise and the rounding of a set of levels", {
  withr::local_seed(1)
  levels <- c(1, 4, 36)
  plan <- plan_release(30, 90, c(1.5, 4), levels = levels)
  for (row in 1:2) {
    # The law of a released weight, for each state that a pair can have.
    states <- c(0, levels)
    law <- prop.table(exp(plan$epsilon[row] * diag(4)), 1)
    unbiased <- solve(law, states)
    variance <- sum(c(345, 30, 30, 30) * (law %*% unbiased^2 - states^2))
    expect_equal(plan$weight_se[row], sqrt(variance))
    expect_equal(plan$strength_se[row], sqrt(variance * 29 / 435))
  }
  weight <- seq(1, 36, by = 0.001)
  errors <- abs(nearest_level(weight, levels, "log") / weight - 1)
  expect_close(plan$rounding_error, rep(max(errors), 2), 1e-3)
  rounding <- function(x) plan_release(9, 9, 1, levels = x)$rounding_error
  expect_identical(
    vapply(list(5, 0:2, c(-1, 1), c(-9, -1)), rounding, 0), c(0, 1, Inf, 2)
  )
  expect_identical(plan_release(9, 9, c(0, Inf), levels = 2)[[11]], c(Inf, 0))
  expect_named(plan_release(30, 90, 1), names(plan)[1:10])
})
