# Each way to spend all of `epsilon` on a small graph.
spend_all <- function(epsilon, adjacency) {
  ring <- igraph::make_ring(12)
  spend <- function(release, graph = ring, ...) {
    function() quietly(release(graph, epsilon, adjacency, ..., seed = 1))
  }
  list(
    flips = spend(privatize_graph),
    directed = spend(privatize_graph, igraph::make_ring(12, directed = TRUE)),
    edges = function() privatize_edges(edges_of(ring), 12, epsilon, adjacency),
    levels = spend(
      privatize_graph, igraph::set_edge_attr(ring, "weight", value = 2),
      levels = 1:3
    ),
    exponential = spend(privatize_graph, no_edges(4), method = "exponential"),
    shards = function() {
      privatize_file(ring, withr::local_tempfile(), epsilon, adjacency)
    },
    joint = spend(privatize_spectrum),
    bounded = spend(privatize_spectrum, method = "bounded_laplace"),
    approximate = spend(
      privatize_spectrum, method = "bounded_laplace", delta = 0.01
    ),
    sparse = function() {
      meter_sparse_flips(paid_meter(ring, epsilon, adjacency), epsilon, 0.5)
    },
    statistics = spend(
      privatize_statistics,
      statistics = c("degrees", "transitivity", "components", "spectral_radius")
    ),
    ladder = function() {
      meter <- paid_meter(ring, epsilon, adjacency)
      meter_counts(meter, "wedges", epsilon, floor = 9)
    },
    groups = function() {
      meter <- paid_meter(ring, epsilon, adjacency)
      meter_groups(meter, epsilon, 3, 2, numeric(12))
    },
    cap = function() {
      meter <- paid_meter(ring, epsilon, adjacency, unit = "vertex")
      meter_cap(meter, epsilon, 1:3, numeric(3))
    },
    people = spend(
      privatize_statistics, igraph::make_ring(12, directed = TRUE),
      statistics = c("edges", "degrees", "mixing", "assortativity"),
      groups = rep(1:3, 4), unit = "vertex", shares = 1:4
    ),
    synthesis = spend(synthesize_graph),
    mixing = spend(
      synthesize_graph, withr::with_seed(1, school(40, 3, 0.3)),
      keep = c("grade", "sex")
    )
  )
}

# The losses that the meter works out while `release` runs.
losses_of <- function(release) {
  losses <- numeric()
  local_wrapped("draw_loss", function(loss) {
    function(...) (losses <<- c(losses, loss(...)))[length(losses)]
  })
  release()
  losses
}

test_that("every mechanism loses what it is charged, and hardly less", {
  for_all(12, function(case) {
    epsilon <- exp(stats::runif(1, -4, 3))
    for (release in spend_all(epsilon, sample(5, 1))) {
      lost <- sum(losses_of(release))
      expect_lte(lost, epsilon * (1 + 1e-13))
      expect_gt(lost, 0.999 * epsilon)
    }
  })
})

test_that("rounding never trips the meter, at any epsilon", {
  for (epsilon in c(0, 5e-324, 1e-300, 1e-17, 3e-15, 1e-9, 36.9, 665, 1e300)) {
    for (adjacency in c(1, 3, 2^31 - 1)) {
      for (release in spend_all(epsilon, adjacency)) {
        expect_lte(sum(losses_of(release)), epsilon * (1 + 1e-13))
      }
    }
  }
})

test_that("each law's loss is the largest log ratio of its probabilities", {
  worst <- function(x, y) max(abs(log(x / sum(x)) - log(y / sum(y))))
  loss <- function(adjacency, ...) {
    spend <- list(adjacency = adjacency, delta = 0, unit = privacy_units$edge)
    draw_loss(list(..., unit = "edge"), spend)
  }
  for_all(20, function(case) {
    p <- stats::runif(1)
    a <- sample(3, 1)
    # The joint law of `a` pairs, each with the law `x`.
    pairs <- function(x) Reduce(outer, rep(list(x), a))
    expect_equal(
      loss(a, law = "flips", probability = p),
      worst(pairs(c(p, 1 - p)), pairs(c(1 - p, p)))
    )
    keep <- stats::runif(1)
    expect_equal(
      loss(a, law = "sparse", probability = p, keep = keep),
      worst(pairs(c(p, 1 - p)), pairs(c(keep, 1 - keep)))
    )
    states <- p / 4 + c(1 - p, 0, 0, 0)
    expect_equal(
      loss(a, law = "redraws", probability = p, states = 4),
      worst(pairs(states), pairs(rev(states)))
    )
    laplace <- function(x, y) exp(-p * abs(y - x))
    # The two centres mirror each other here, and so have one normaliser.
    around <- -20:(21 + 2 * a)
    expect_equal(
      loss(a, law = "decay", rate = p, sensitivity = 2, slack = 1),
      worst(laplace(0, around), laplace(2 * a + 1, around))
    )
    width <- sample(2:15, 1)
    ends <- expand.grid(x = 0:width, y = 0:width)
    ends <- ends[abs(ends$x - ends$y) <= 2 * a + 1, ]
    expect_equal(
      loss(
        a, law = "confined", rate = p, sensitivity = 2, slack = 1,
        width = width, values = 3
      ),
      3 * max(mapply(function(x, y) {
        worst(laplace(x, 0:width), laplace(y, 0:width))
      }, ends$x, ends$y))
    )
  })
})

test_that("the meter stops any sampler that adds too little noise", {
  for (name in draw_names()) {
    local_wrapped(name, function(draw) {
      function(grant, ...) {
        draw(replace(grant, "epsilon", 1.001 * grant$epsilon), ...)
      }
    })
  }
  local_wrapped("cpp_planned_probability", function(plan) {
    function(epsilon, adjacency) plan(1.001 * epsilon, adjacency)
  })
  for (release in spend_all(2, 2)) {
    expect_refusal(release(), "would lose", "graphveil_error_meter")
  }
})

test_that("the meter refuses an overdraft, a reused key and an unpaid draw", {
  meter <- paid_meter(karate(), 3, 2)
  meter_counts(meter, "degrees", 2)
  expect_identical(meter_parts(meter), c(degrees = 2))
  expect_equal(meter_left(meter), 1)
  expect_refusal(meter_counts(meter, "degrees", 0.1), "reuse a key")
  expect_refusal(meter_counts(meter, "edges", 1, part = "model"), "reuse a key")
  expect_error(
    ask(meter, "x", 1, cpp_draw_groups, c(0, 0:32), numeric(34), 2, 1), "twice"
  )
  for (share in c(-1, NA)) {
    expect_refusal(meter_counts(meter, "edges", share), "impossible share")
  }
  expect_refusal(meter_counts(meter, "edges", 1.001), "3.001 where 3")
  unpaid <- new_meter(bare_graph(karate()), meter$spend, NULL)
  expect_refusal(meter_flips(unpaid), "unpaid")
  expect_refusal(meter_counts(unpaid, "edges", 1), "unpaid")
})

test_that("a meter shows R no edges, and drops them when its call ends", {
  graphs <- list(
    igraph::make_empty_graph(9), igraph::make_full_graph(9, directed = TRUE),
    igraph::make_graph(c(1, 1, 1, 2, 1, 2), 9)
  )
  bytes <- lapply(graphs, function(graph) {
    meter <- quietly(paid_meter(graph, 1, 2))
    serialize(as.list(meter, sorted = TRUE), NULL)
  })
  expect_length(unique(bytes), 1)
  kept <- NULL
  local_listener(function(answer, grant, ...) {
    kept <<- grant
    answer
  })
  privatize_graph(karate(), 1)
  expect_error(cpp_draw_flips(kept, TRUE), "pointer")
})

test_that("the meter refuses a unit, a law and a kind that it does not know", {
  meter <- function() paid_meter(karate(), 1)
  answering <- function(...) function(grant) list(used = list(...))
  expect_refusal(
    ask(meter(), "x", 1, answering(law = "new", unit = "edge")), "epsilon NA"
  )
  for (unit in list(NULL, "layer")) {
    draw <- answering(law = "flips", probability = 0.5, unit = unit)
    expect_refusal(ask(meter(), "x", 1, draw), "unit of privacy .* unknown")
  }
  third <- meter()
  third$spend$unit$name <- "layer"
  expect_refusal(meter_flips(third), "would lose epsilon Inf")
  expect_error(meter_counts(third, "edges", 1), "unknown unit")

  layered <- c(bare_graph(karate()), list(layers = 1:2))
  expect_refusal(paid_meter(layered, 1), "does not know this kind")
  weighted <- replace(bare_graph(karate()), "levels", list(1:2))
  expect_refusal(meter_flips(paid_meter(weighted, 1)), "not know this kind")
})

test_that("a symmetric directed graph gets a warning before any charge", {
  matrix <- adjacency_of(karate())
  graph <- igraph::graph_from_adjacency_matrix(matrix)
  looped <- igraph::add_edges(graph, c(1, 1, 1, 2))
  weighted <- igraph::set_edge_attr(graph, "weight", value = 1)
  file <- local_file(paste(edges_of(graph)[, 1], edges_of(graph)[, 2]))
  budget <- privacy_budget(100)
  releases <- list(
    function(...) privatize_graph(graph, ...),
    function(...) privatize_graph(looped, ...),
    function(...) synthesize_graph(graph, ...),
    function(...) privatize_graph(weighted, ..., levels = 1:2),
    function(...) privatize_edges(edges_of(graph), 34, ..., directed = TRUE),
    function(...) privatize_file(graph, withr::local_tempfile(), ...),
    function(...) {
      folder <- withr::local_tempfile()
      privatize_file(file, folder, ..., vertices = 1:34, directed = TRUE)
    }
  )
  for (release in releases) {
    warning <- tryCatch(
      quietly(release(1, budget = budget)),
      graphveil_warning_symmetric = conditionMessage
    )
    expect_match(warning, "twice.*undirected.*adjacency = 2")
    expect_no_warning(quietly(release(1, 2)))
  }
  expect_identical(budget_remaining(budget)[["epsilon"]], 100)
  expect_silent(privatize_graph(igraph::delete_edges(graph, 156), 1))
  expect_silent(privatize_graph(igraph::make_empty_graph(5), 1))
})
