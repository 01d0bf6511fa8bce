# Each kind on three vertices: its pairs, a graph, and the release's arguments.
small_kinds <- function() {
  sided <- function(graph) {
    igraph::set_vertex_attr(graph, "type", value = c(TRUE, FALSE, TRUE))
  }
  weighted <- function(graph) igraph::set_edge_attr(graph, "weight", value = 5)
  arc <- igraph::make_graph(c(2, 1), n = 3)
  edge <- undirected(1:2, 3)
  ordered <- rbind(c(1, 1, 2, 2, 3, 3), c(2, 3, 1, 3, 1, 2))
  list(
    list(graph = arc, pairs = ordered, args = list()),
    list(
      graph = sided(edge), pairs = rbind(1:2, 2:3),
      args = list(bipartite = TRUE)
    ),
    list(
      graph = sided(arc), pairs = ordered[, -c(2, 5)],
      args = list(bipartite = TRUE)
    ),
    list(
      graph = weighted(edge), pairs = utils::combn(3, 2),
      args = list(levels = c(5, 2))
    ),
    list(
      graph = weighted(sided(arc)), pairs = ordered[, -c(2, 5)],
      args = list(bipartite = TRUE, levels = c(2, 5))
    )
  )
}

release_of <- function(kind, epsilon, seed, graph = kind$graph) {
  arguments <- list(graph, epsilon, vertex_order = "input", seed = seed)
  do.call(privatize_graph, c(arguments, kind$args))
}

# The state of each pair: 0 for no edge, else the rank of its weight.
states_of <- function(graph, kind) {
  weight <- igraph::edge_attr(graph, "weight")
  state <- matrix(0, 3, 3)
  state[edges_of(graph)] <- if (is.null(weight)) 1 else match(weight, c(2, 5))
  state[t(kind$pairs)]
}

# Every output, a row each, with its weight under the exponential mechanism.
enumerate <- function(kind, epsilon) {
  states <- 0:max(length(kind$args$levels), 1)
  outputs <- as.matrix(expand.grid(rep(list(states), ncol(kind$pairs))))
  weight <- exp(-epsilon * colSums(t(outputs) != states_of(kind$graph, kind)))
  list(
    outputs = outputs, probability = weight / sum(weight), base = length(states)
  )
}

test_that("each kind follows the enumerated exponential mechanism", {
  for (kind in small_kinds()) {
    law <- enumerate(kind, 1)
    ids <- vapply(1:1200, function(seed) {
      states <- states_of(release_of(kind, 1, seed), kind)
      sum(states * law$base^(seq_along(states) - 1))
    }, 0)
    expect_frequencies(tabulate(ids + 1, nrow(law$outputs)), law$probability)
  }
})

test_that("the exact tools give each kind's law", {
  for (kind in small_kinds()) {
    law <- enumerate(kind, 0.5)
    table <- do.call(
      exponential_distribution, c(list(kind$graph, 1, 2), kind$args)
    )
    expect_equal(table$probability, law$probability)
    for (seed in 1:3) {
      output <- release_of(kind, 0, seed)
      states <- states_of(output, kind)
      row <- table[1 + sum(states * law$base^(seq_along(states) - 1)), ]
      arguments <- c(list(output, kind$graph, 1, 2), kind$args)
      expect_equal(do.call(exponential_probability, arguments), row$probability)
      expect_equal(
        edge_distance(output, kind$graph, weighted = law$base > 2), row$distance
      )
    }
  }
})

test_that("the exponential method samples and states each kind's law", {
  for (kind in small_kinds()[c(1, 2, 4, 5)]) {
    law <- enumerate(kind, 1)
    space <- check_kind(
      kind$graph, isTRUE(kind$args$bipartite), kind$args$levels, NULL
    )
    input <- graph_of_states(kind$graph, NULL, space, NULL)
    ids <- vapply(1:600, function(seed) {
      drawn <- meter_exponential(paid_meter(input, 2, 2, seed, "exponential"))
      state <- replace(matrix(0, 3, 3), t(drawn$edges), drawn$level)
      sum(state[t(kind$pairs)] * law$base^(seq_len(ncol(kind$pairs)) - 1))
    }, 0)
    expect_frequencies(tabulate(ids + 1, nrow(law$outputs)), law$probability)

    kind$args$method <- "exponential"
    expect_equal(
      privacy_info(release_of(kind, 1, 1))$flip_probability,
      flip_probability(1, levels = kind$args$levels)
    )
    exact <- release_of(kind, 100, 1)
    expect_identical(states_of(exact, kind), states_of(kind$graph, kind))
    expect_equal(quietly(estimate_edges(exact))$estimate, 1)
  }
})

test_that("each kind passes the audit", {
  for (kind in small_kinds()[c(1, 2, 4)]) {
    neighbour <- if (is.null(kind$args$levels)) {
      igraph::delete_edges(kind$graph, 1)
    } else {
      igraph::set_edge_attr(kind$graph, "weight", value = 2)
    }
    changed <- which(states_of(kind$graph, kind) != 0)
    score <- function(graph, seed) {
      states_of(release_of(kind, 1.5, seed, graph), kind)[changed]
    }
    expect_audited(audit(score, kind$graph, neighbour, 750), 1.5)
  }
})

test_that("the counts are unbiased for each kind", {
  for (kind in small_kinds()) {
    law <- enumerate(kind, 1)
    estimates <- apply(law$outputs, 1, function(states) {
      graph <- igraph::add_edges(
        igraph::delete_edges(kind$graph, 1), kind$pairs[, states > 0]
      )
      if (!is.null(kind$args$levels)) {
        igraph::edge_attr(graph) <- list(weight = c(2, 5)[states])
      }
      release <- do.call(as_release, c(list(graph, 1), kind$args))
      rbind(
        estimate_edges(release), estimate_degrees(release),
        estimate_cut(release, 2), estimate_cut(release, 1, 2),
        estimate_mixing(release, c("a", "a", "b"))
      )$estimate
    })
    truth <- if (igraph::is_directed(kind$graph)) {
      c(1, 1, 0, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0)
    } else {
      c(1, 1, 1, 0, 1, 1, 1, 0, 0)
    }
    expect_close(drop(estimates %*% law$probability), truth, 1e-10)
  }
})

test_that("any kind keeps its edges without noise, and its pairs with it", {
  for_all(40, function(case) {
    n <- sample(c(0:5, 30, 420), 1)
    directed <- case %% 2 == 0
    bipartite <- case %% 4 < 2 && n > 0
    side <- stats::runif(n) < 0.4
    allowed <- (if (bipartite) {
      outer(side, side, "!=")
    } else {
      matrix(TRUE, n, n)
    }) &
      (if (directed) diag(n) == 0 else upper.tri(diag(n)))
    edges <- which(allowed & stats::runif(n^2) < 0.2, arr.ind = TRUE)
    graph <- igraph::make_graph(t(edges), n = n, directed = directed)
    graph <- with_names(graph, paste(sample.int(n)))
    graph <- igraph::set_vertex_attr(graph, "type", value = side)
    weight <- sample(c(-1, 0.1, 7), nrow(edges), replace = TRUE)
    graph <- igraph::set_edge_attr(graph, "weight", value = weight)
    levels <- if (case %% 3 == 0) c(7, 0.1, -1)
    release <- function(epsilon) {
      quietly(privatize_graph(
        graph, epsilon, bipartite = bipartite, levels = levels, seed = case
      ))
    }

    exact <- release(1000)
    expect_identical(quietly(edge_distance(exact, graph)), 0)
    if (!is.null(levels) && nrow(edges) > 0) {
      ends <- igraph::as_edgelist(graph)
      weights <- igraph::as_adjacency_matrix(
        exact, attr = "weight", sparse = FALSE
      )
      expect_identical(weights[ends], weight)
    }
    for (epsilon in c(0, 5)) {
      noisy <- release(epsilon)
      ends <- edges_of(noisy)
      expect_true(igraph::is_simple(noisy))
      expect_false(is.unsorted(ends[, 1] * n + ends[, 2]))
      if (bipartite) {
        expect_true(
          all(
            igraph::V(noisy)$type[ends[, 1]] != igraph::V(noisy)$type[ends[, 2]]
          )
        )
      }
    }
    states <- max(length(levels), 1)
    expect_binomial(
      igraph::ecount(release(0)), sum(allowed), states / (states + 1)
    )
  })
})

test_that("weighted intervals cover, and directed degrees come by mode", {
  graph <- withr::with_seed(1, igraph::sample_gnp(400, 0.1, directed = TRUE))
  graph <- igraph::set_edge_attr(graph, "weight", value = 2)
  release <- privatize_graph(graph, 3, levels = 1:4, seed = 1)
  for (mode in c("in", "out", "all")) {
    table <- estimate_degrees(release, mode = mode)
    truth <- igraph::degree(graph, mode = mode)
    expect_binomial(
      sum(table$conf.low <= truth & truth <= table$conf.high), 400, 0.955
    )
    expect_close(stats::sd((table$estimate - truth) / table$std.error), 1, 0.12)
  }
  expect_identical(
    estimate_degrees(release)$term[c(1, 401)], c("in:1", "out:1")
  )
})

test_that("a directed edge matrix gives the edges of the directed graph", {
  graph <- withr::with_seed(1, igraph::sample_gnp(50, 0.1, directed = TRUE))
  expect_identical(
    edges_of(
      privatize_edges(edges_of(graph), 50, 2, directed = TRUE, seed = 1)
    ),
    edges_of(privatize_graph(graph, 2, seed = 1))
  )
})

test_that("a directed graph is not compared with an undirected one", {
  arc <- igraph::make_graph(1:2)
  expect_refusal(compare_graphs(arc, undirected(1:2)), "Only one")
  expect_refusal(edge_distance(arc, undirected(1:2)), "Only one")
})

test_that("kinds survive GraphML, and edits to them are noticed", {
  file <- withr::local_tempfile()
  for (kind in small_kinds()) {
    release <- release_of(kind, 1000, 1)
    igraph::write_graph(release, file, "graphml")
    copy <- igraph::read_graph(file, "graphml")
    expect_equal(privacy_info(copy), privacy_info(release))
    expect_equal(estimate_edges(copy)$estimate, 1)
  }
  release <- release_of(small_kinds()[[2]], 1000, 1)
  moved <- igraph::set_vertex_attr(release, "type", 3, FALSE)
  expect_refusal(estimate_edges(moved), "was edited")
  expect_refusal(
    estimate_edges(igraph::delete_vertex_attr(release, "type")), "was edited"
  )
})

test_that("bad sides and weights are refused", {
  path <- undirected(c(1, 2, 2, 3, 2, 1))
  sided <- function(type) igraph::set_vertex_attr(path, "type", value = type)
  expect_refusal(privatize_graph(path, 1, bipartite = TRUE), "attribute type")
  expect_refusal(
    privatize_graph(sided(c(1, NA, 0)), 1, bipartite = TRUE), "every"
  )
  expect_refusal(
    privatize_graph(sided(c(1, 0, 0)), 1, bipartite = TRUE), "Edge 2"
  )
  weigh <- function(weight, levels = 1:2) {
    privatize_graph(
      igraph::set_edge_attr(path, "weight", value = weight), 1, levels = levels
    )
  }
  expect_refusal(weigh(c(1, 3, 1)), "Edge 2 has the weight 3")
  expect_refusal(weigh(c(1, NA, 1)), "weight NA")
  expect_refusal(weigh(c(1, 2, 2)), "Edge 3 repeats")
  expect_refusal(weigh(1, numeric()), "`levels` is empty")
  expect_refusal(privatize_graph(path, 1, levels = 1), "attribute weight")
})

test_that("a tbl_graph is taken, and other objects are told their conversion", {
  for (spend in list(privatize_graph, synthesize_graph)) {
    expect_refusal(spend(data.frame(1, 2), 1), "build_network.*directed = TRUE")
    expect_refusal(spend(diag(2), 1), "build_network")
    skip_if_not_installed("tidygraph")
    expect_identical(
      edges_of(spend(tidygraph::as_tbl_graph(karate()), 2, seed = 1)),
      edges_of(spend(karate(), 2, seed = 1))
    )
  }
})
