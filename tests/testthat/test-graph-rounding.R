star_with <- function(weight, mode = "undirected") {
  star <- igraph::make_star(length(weight) + 1, mode)
  igraph::set_edge_attr(star, "weight", value = weight)
}

rounded_weights <- function(weight, ...) {
  igraph::E(quietly(round_weights(star_with(weight), ...)))$weight
}

test_that("each weight takes its nearest level", {
  withr::local_seed(1)
  for (trial in 1:10) {
    levels <- exp(stats::rnorm(sample(5, 1), sd = 2))
    weight <- c(levels, exp(stats::rnorm(40, sd = 3)))
    nearest <- function(f) {
      levels[apply(abs(outer(f(weight), f(levels), "-")), 1, which.min)]
    }
    expect_identical(rounded_weights(weight, levels), nearest(log))
    expect_identical(rounded_weights(-weight, -levels), -nearest(log))
    expect_identical(
      rounded_weights(weight, levels, scale = "linear"), nearest(identity)
    )
  }
  expect_identical(rounded_weights(c(30, 31), c(15, 60)), c(15, 60))
  expect_identical(
    rounded_weights(c(-9, -1, 0, 1, 3), c(-3, 0, 4)), c(-3, 0, 0, 0, 4)
  )
})

test_that("repeats add up, and loops and zeros go", {
  for (directed in c(FALSE, TRUE)) {
    graph <- igraph::make_graph(c(3, 4, 1, 2, 2, 1, 3, 3, 1, 4), 5, directed)
    igraph::edge_attr(graph) <- list(weight = c(9, 2, 2, 5, 0), row = 1:5)
    igraph::V(graph)$name <- letters[5:1]
    rounded <- quietly(round_weights(graph, c(2, 4)))
    expect_identical(
      igraph::edge_attr(rounded),
      if (directed) {
        list(weight = c(4, 2, 2), row = 1:3)
      } else {
        list(weight = c(4, 4), row = 1:2)
      }
    )
    expect_identical(igraph::V(rounded)$name, letters[5:1])
    release <- quietly(privatize_graph(rounded, 50, levels = c(2, 4)))
    expect_equal(sum(igraph::E(release)$weight), 8)
  }
  empty <- igraph::make_empty_graph(3)
  expect_equal(igraph::vcount(round_weights(empty, 1)), 3)
})

test_that("one pair's weight changes no other pair's level", {
  withr::local_seed(2)
  weight <- stats::rexp(20, 0.1)
  before <- rounded_weights(weight, 4^(0:3))
  for (other in c(0, 1e-9, 1e9)) {
    after <- rounded_weights(c(weight, other), 4^(0:3))
    expect_identical(after[1:20], before)
  }
})

test_that("the cost goes to the console alone", {
  graph <- star_with(c(1, 3, 20))
  message <- expect_message(
    rounded <- round_weights(graph, c(1, 4)),
    class = "graphveil_message_rounding"
  )
  # Strengths go from 24, 1, 3, 20 to 9, 1, 4, 4.
  for (part in c("2 of 3", "from 24 to 9", "by 67%", "1 weight was past")) {
    expect_match(conditionMessage(message), part, fixed = TRUE)
  }
  expect_identical(igraph::graph_attr(rounded), igraph::graph_attr(graph))
  expect_silent(round_weights(rounded, c(1, 4)))
})

test_that("weights that cannot be rounded are refused", {
  refused <- function(code, text) {
    expect_error(code, text, class = "graphveil_error")
  }
  refused(rounded_weights(c(1, NA), 1), "finite")
  refused(rounded_weights(c("a", "b"), 1), "finite")
  refused(rounded_weights(c(1, -9), 0:3), "no level is negative")
  refused(rounded_weights(1), "`levels` is missing")
  refused(rounded_weights(1, NULL), "`levels` must be")
  refused(rounded_weights(1, 1, scale = "rank"), "`scale`")
  refused(round_weights(igraph::make_ring(3), 1), "no edge attribute")
})
