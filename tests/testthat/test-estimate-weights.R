# A random graph of the kind, with weights from `levels`. The first half of a
# bipartite one is a side.
weighted_case <- function(n, levels, directed = FALSE, bipartite = FALSE,
                          density = 0.4) {
  graph <- igraph::sample_gnp(n, density, directed)
  if (bipartite) {
    type <- seq_len(n) > n / 2
    ends <- igraph::as_edgelist(graph)
    within <- which(type[ends[, 1]] == type[ends[, 2]])
    graph <- igraph::delete_edges(graph, within)
    graph <- igraph::set_vertex_attr(graph, "type", value = type)
  }
  level <- sample.int(length(levels), igraph::ecount(graph), TRUE)
  igraph::set_edge_attr(graph, "weight", value = levels[level])
}

weight_matrix <- function(graph) {
  w <- matrix(0, igraph::vcount(graph), igraph::vcount(graph))
  w[igraph::as_edgelist(graph)] <- c(igraph::E(graph)$weight, numeric())
  if (igraph::is_directed(graph)) w else w + t(w)
}

# Runs `code` while the package's object `name` has another `value`.
with_binding <- function(name, value, code) {
  before <- get(name, asNamespace("graphveil"))
  utils::assignInNamespace(name, value, "graphveil")
  withr::defer(utils::assignInNamespace(name, before, "graphveil"))
  code
}

# Every weighted sum, for the first two vertices against the rest.
all_sums <- function(release, n) {
  rbind(
    estimate_edges(release, weighted = TRUE),
    estimate_degrees(release, weighted = TRUE),
    estimate_degrees(release, mode = "all", weighted = TRUE),
    estimate_cut(release, 1:2, weighted = TRUE),
    estimate_mixing(release, seq_len(n) > 2, weighted = TRUE)
  )
}

# The same from a matrix of weights.
matrix_sums <- function(w, directed) {
  a <- 1:2
  if (directed) {
    c(
      sum(w), colSums(w), rowSums(w), colSums(w) + rowSums(w), sum(w[a, -a]),
      sum(w[a, a]), sum(w[a, -a]), sum(w[-a, a]), sum(w[-a, -a])
    )
  } else {
    c(
      sum(w) / 2, rowSums(w), rowSums(w), sum(w[a, -a]), sum(w[a, a]) / 2,
      sum(w[a, -a]), sum(w[-a, -a]) / 2
    )
  }
}

test_that("sums of weights are unbiased over all releases of three vertices", {
  levels <- c(-2, 5)
  pairs <- utils::combn(3, 2)
  states <- as.matrix(expand.grid(rep(list(0:2), 3)))
  graphs <- apply(states, 1, simplify = FALSE, function(state) {
    graph <- undirected(pairs[, state > 0], 3)
    igraph::set_edge_attr(graph, "weight", value = levels[state])
  })
  found <- vapply(graphs, function(graph) {
    all_sums(as_release(graph, 1.5, levels = levels), 3)$estimate
  }, numeric(11))
  for (k in seq_along(graphs)) {
    p <- exp(1.5 * colSums(t(states) == states[k, ])) / (exp(1.5) + 2)^3
    truth <- matrix_sums(weight_matrix(graphs[[k]]), FALSE)
    expect_close(drop(found %*% p), truth, 1e-9)
  }
})

test_that("every kind, subgraph and folder takes the noise off each pair", {
  for_all(4, function(case) {
    directed <- case %% 2 == 0
    bipartite <- case > 2
    levels <- list(c(0, 1, 4), c(-3, 0.1, 2), c(-1, -7), 2.5)[[case]]
    graph <- weighted_case(14, levels, directed, bipartite)
    release <- privatize_graph(
      graph, 3,
      levels = levels, bipartite = bipartite, seed = case
    )
    side <- if (bipartite) 1:14 > 7 else 1:14
    scale <- exp(3) + length(levels)
    w <- (scale * weight_matrix(release) - sum(levels)) / (exp(3) - 1) *
      outer(side, side, "!=")
    table <- all_sums(release, 14)
    expect_equal(table$estimate, matrix_sums(w, directed))
    expect_true(all(
      table$conf.low <= table$estimate & table$estimate <= table$conf.high
    ))
    folder <- with_binding(
      "default_shard_edges", 8, write_release(release, withr::local_tempfile())
    )
    expect_gt(length(dir(file.path(folder, "edges"))), 1)
    expect_equal(all_sums(folder, 14), table)
    part <- igraph::induced_subgraph(release, 1:10)
    expect_equal(
      quietly(all_sums(part, 10))$estimate, matrix_sums(w[1:10, 1:10], directed)
    )
  })
})

test_that("without noise or weight the sums are exact", {
  for (levels in list(c(0.1, 7), 0)) {
    graph <- withr::with_seed(1, weighted_case(8, levels))
    table <- all_sums(
      suppressWarnings(privatize_graph(graph, Inf, levels = levels)), 8
    )
    truth <- matrix_sums(weight_matrix(graph), FALSE)
    expect_equal(c(table$conf.low, table$conf.high), c(truth, truth))
  }
  for (n in 0:1) {
    release <- privatize_graph(no_edges(n), 2, levels = 1:2, seed = 1)
    expect_equal(estimate_edges(release, weighted = TRUE)$conf.high, 0)
    expect_equal(nrow(estimate_degrees(release, weighted = TRUE)), n)
  }
})

test_that("intervals hold their level where the noise is lumpy", {
  for_all(12, function(case) {
    levels <- list(c(3, 15, 60, 240), c(-10, 0, 1, 3.3), 1:4)[[case %% 3 + 1]]
    epsilon <- c(2, 4, 6, 7)[case %% 4 + 1]
    lose <- 1 / (exp(epsilon) + 4)
    truth <- c(50, 14, 6, 3, 1)
    counts <- Reduce(`+`, lapply(1:5, function(state) {
      chance <- replace(rep(lose, 5), state, 1 - 4 * lose)
      t(stats::rmultinom(if (case > 3) 1500 else 400, truth[state], chance))
    }))
    flipped <- list(levels = levels, q = 4 * lose, lose = lose)
    table <- weight_table(
      "", counts[, -1], rep(74, nrow(counts)), flipped, 0.95, NULL
    )
    total <- sum(truth[-1] * levels)
    covered <- mean(table$conf.low <= total & total <= table$conf.high)
    expect_close(covered, 0.957, 0.03)
  })
})

test_that("the standard error is that of the sum's exact law", {
  states <- c(0, -2, 1, 9)
  chance <- matrix(0.05, 4, 4) + diag(0.8, 4)
  each <- chance %*% states^2 - (chance %*% states)^2
  flipped <- list(levels = states[-1], q = 0.15, lose = 0.05)
  expect_equal(
    released_variance(cbind(3, 2, 4), 20, flipped), sum(c(11, 3, 2, 4) * each)
  )
})

test_that("leaving weights out is said once, and changes nothing else", {
  graph <- withr::with_seed(1, weighted_case(20, 1:2, directed = TRUE))
  release <- privatize_graph(graph, 4, levels = 1:2, seed = 1)
  groups <- rep(c("a", "b"), 10)
  sums <- list(
    estimate_edges, estimate_degrees,
    function(x, ...) estimate_cut(x, 1:3, ...),
    function(x, ...) estimate_mixing(x, groups, ...)
  )
  others <- list(
    estimate_triangles, estimate_transitivity, estimate_reciprocity,
    function(x) estimate_assortativity(x, groups),
    function(x) estimate_model(x, ~ edges + mutual)
  )
  plain <- privatize_graph(igraph::make_ring(20), 4, seed = 1)
  for (estimate in c(sums, others)) {
    said <- capture_messages(estimate(release))
    expect_length(grep("weights were ignored", said), 1)
  }
  for (estimate in sums) {
    expect_identical(
      expect_silent(estimate(release, weighted = FALSE)),
      quietly(estimate(release))
    )
    expect_refusal(
      estimate(plain, weighted = TRUE), "has none", "graphveil_error_kind"
    )
    expect_refusal(estimate(release, weighted = NA), "`weighted` must")
  }
  table <- privatize_statistics(karate(), 1, statistics = "edges", seed = 1)
  for (estimate in sums[c(1, 4)]) {
    expect_refusal(
      estimate(table, weighted = TRUE), "table of statistics",
      "graphveil_error_kind"
    )
  }
})

test_that("weighted mixing has the mean weight of a pair as its density", {
  graph <- igraph::make_full_graph(6)
  graph <- igraph::set_edge_attr(graph, "weight", value = 7)
  release <- privatize_graph(graph, 1000, levels = c(1, 7), seed = 1)
  mixing <- estimate_mixing(release, 1:6 > 3, weighted = TRUE)
  expect_equal(tidy(mixing)$density, c(7, 7, 7))
  withr::local_pdf(NULL)
  expect_identical(plot(mixing), mixing)
})

test_that("the seal covers weights, wherever they are read", {
  levels <- c(0.1, 1 / 3, 5)
  for_all(2, function(case) {
    graph <- weighted_case(15, levels, directed = case == 2)
    release <- privatize_graph(graph, 3, levels = levels, seed = 1)
    total <- function(x) estimate_edges(x, weighted = TRUE)
    file <- withr::local_tempfile()
    igraph::write_graph(release, file, "graphml")
    copies <- list(
      release, igraph::read_graph(file, "graphml"),
      igraph::permute(release, sample(15)), pseudonymize(release),
      read_release(write_release(release, withr::local_tempfile()))
    )
    for (copy in copies) {
      expect_equal(total(copy), total(release))
      weight <- igraph::E(copy)$weight
      swap <- c(which.min(weight), which.max(weight))
      edits <- list(
        replace(weight, swap, weight[rev(swap)]), replace(weight, swap[1], 5),
        2 * weight
      )
      for (edit in edits) {
        edited <- igraph::set_edge_attr(copy, "weight", value = edit)
        expect_refusal(total(edited), "weights .* were edited")
      }
    }
    edited <- igraph::set_edge_attr(release, "weight", value = 5)
    expect_refusal(pseudonymize(edited), "were edited")
    expect_refusal(write_release(edited, withr::local_tempfile()), "edited")
    expect_identical(
      estimate_edges(edited, weighted = FALSE),
      estimate_edges(release, weighted = FALSE)
    )
    older <- igraph::delete_graph_attr(release, "graphveil_level_fingerprint")
    expect_identical(total(older), total(release))

    # An older version copies the seal into a folder without checking it.
    folder <- with_binding(
      "check_level_seal", function(...) NULL,
      write_release(edited, withr::local_tempfile())
    )
    expect_refusal(total(folder), "were edited")
    expect_refusal(with_weights(open_release(folder, NULL), NULL), "edited")
  })
})
