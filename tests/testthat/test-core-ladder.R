# The ladder's law on -`top` to `top`, by laying out its rungs.
ladder_law <- function(width, rate, top) {
  rungs <- 0:top
  weight <- rep(exp(-rate * rungs), width + rungs)[seq_len(top + 1)]
  total <- 2 * sum((width + 0:1e4) * exp(-rate * 0:1e4)) - 1
  c(rev(weight[-1]), weight) / total
}

ladder_of <- function(rate, floor, name = "triangles") {
  used <- NULL
  local_listener(function(answer, grant, ...) {
    used <<- answer$used
    answer
  })
  meter_counts(paid_meter(karate(), rate), name, rate, floor = floor)
  used
}

test_that("a ladder samples its law, whose tails the intervals know", {
  for (case in list(c(0.7, 1, 3), c(0.3, 9, 4), c(2.5, 4, 11))) {
    used <- ladder_of(case[1], case[2])
    width <- ceiling(max(case[2:3]) / used$steps)
    law <- ladder_law(width, used$rate, 600)
    noise <- cpp_ladder_noise(test_key(1), 1e5, case[1], case[2], case[3], 1)
    expect_frequencies(tabulate(noise + 601, 1201), law)
    tails <- 1 - cumsum(law[601:1000] * rep(1:2, c(1, 399)))
    expect_close(ladder_tail(1:400, width, used$rate), tails, 1e-12)
    expect_equal(ladder_margin(width, used$rate, 0.3), sum(tails > 0.3))
  }
})

test_that("no output of a ladder passes the loss that the meter works out", {
  for_all(30, function(case) {
    rate <- exp(stats::runif(1, -2, 1.5))
    floor <- sample(c(1:5, 20), 1)
    growth <- case %% 2 + 1
    used <- ladder_of(rate, floor, c("triangles", "wedges")[growth])
    loss <- draw_loss(used, list(adjacency = 1, unit = privacy_units$edge))
    worst <- max(vapply(floor + (-1:6), function(reach) {
      laws <- lapply(pmax(reach + c(0, growth), floor), function(x) {
        log(ladder_law(ceiling(x / used$steps), used$rate, 400))
      })
      shift <- max(reach, floor)
      max(abs(laws[[1]][1:(801 - shift)] - laws[[2]][-seq_len(shift)]))
    }, 0))
    expect_lte(worst, loss)
    expect_gt(worst, 0.35 * loss)
    expect_close(loss / rate, 1, 1e-9)
  })
})

test_that("a ladder with a high floor comes near its epsilon in the audit", {
  pages <- igraph::make_full_bipartite_graph(2, 12)
  books <- lapply(list(pages, igraph::add_edges(pages, 1:2)), bare_graph)
  for (floor in list(c(triangles = 10), c(wedges = 20))) {
    score <- function(graph, seed) {
      meter <- paid_meter(graph, 1, seed = seed)
      meter_counts(meter, names(floor), 1, floor = floor)$values
    }
    expect_audited(audit(score, books[[1]], books[[2]], 1500), 1, 0.35)
  }
})

test_that("the meter refuses a ladder with fewer steps than its growth", {
  used <- replace(ladder_of(1, 5, "wedges"), "steps", 1)
  spend <- list(adjacency = 1, unit = privacy_units$edge)
  expect_identical(draw_loss(used, spend), Inf)
})
