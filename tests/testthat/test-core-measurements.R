statistic <- function(graph, ...) {
  cpp_exact_statistic(bare_graph(graph), list(...))
}

test_that("each statistic keeps its sensitivity on all graphs of 5 vertices", {
  graphs <- lapply(
    0:1023, function(id) simple_graph(graph_from_id(id, 5), NULL)
  )
  queries <- c(
    list(list(name = "edges"), list(name = "degrees")),
    list(list(name = "group_edges", group = c(0, 1, 2, 0, 1), groups = 3)),
    lapply(1:5, function(pivot) list(name = "closure", pivot = pivot))
  )
  for (query in queries) {
    results <- lapply(graphs, cpp_exact_statistic, query)
    values <- do.call(cbind, lapply(results, `[[`, "values"))
    worst <- max(vapply(2^(0:9), function(bit) {
      without <- which(bitwAnd(0:1023, bit) == 0)
      moves <- values[, without + bit, drop = FALSE] - values[, without]
      max(colSums(abs(moves)))
    }, 0))
    expect_lte(worst, results[[1]]$sensitivity)
    expect_gt(worst, results[[1]]$sensitivity / 2)
  }
})

test_that("the closure has its defined value, and its bound on hard cases", {
  for_all(30, function(case) {
    graph <- random_graph()
    pivot <- sample.int(20, 1)
    a <- adjacency_of(graph)
    credits <- pmin(a %*% (a / pmax(rowSums(a), pivot)), 1)
    expect_close(
      statistic(graph, name = "closure", pivot = pivot)$values,
      1024 * sum(credits * a) / 2 - 0.5, 0.501
    )
  })
  # The spine of a book closes every page at once.
  pages <- igraph::make_full_bipartite_graph(2, 300)
  for (pivot in c(1, 10, 300)) {
    book <- statistic(
      igraph::add_edges(pages, 1:2), name = "closure", pivot = pivot
    )
    expect_close(book$values, 3 * 1024 - 6, 6)
  }
})

# Two books without their spines, and with them. Each spine moves every
# statistic by all of its sensitivity, or very nearly.
pages <- igraph::make_full_bipartite_graph(2, 12)
pages <- undirected(t(edges_of(igraph::disjoint_union(pages, pages))))
books <- lapply(
  list(pages, igraph::add_edges(pages, c(1, 2, 15, 16))), bare_graph
)

# Each statistic's settings, and its sensitivity as the vignette proves it.
measurements <- list(
  edges = list(sensitivity = 1),
  degrees = list(sensitivity = 2),
  closure = list(sensitivity = 3072, settings = list(pivot = 1)),
  group_edges = list(
    sensitivity = 1, settings = list(group = rep(0:1, each = 14), groups = 2)
  )
)

for (name in names(measurements)) {
  test_that(paste(name, "get Laplace noise, and pass the audit at A = 2"), {
    settings <- measurements[[name]]$settings
    truths <- lapply(books, function(graph) {
      cpp_exact_statistic(graph, c(list(name = name), settings))$values
    })
    answers <- function(side, epsilon, draws) {
      matrix(ncol = draws, vapply(seq_len(draws), function(draw) {
        meter <- paid_meter(books[[side]], 9, 2, seed = 2 * draw + side)
        do.call(meter_counts, c(list(meter, name, epsilon), settings))$values
      }, truths[[1]]))
    }
    bound <- function(noisy) {
      scores <- lapply(noisy, function(x) {
        colSums(abs(x - truths[[1]]) - abs(x - truths[[2]]))
      })
      epsilon_lower_bound(scores[[1]], scores[[2]])
    }
    noisy <- lapply(1:2, answers, 2, 1500)
    expect_audited(bound(noisy), 2, 0.6)
    expect_gt(bound(lapply(1:2, answers, 4, 1500)), 2)

    # P(|noise| >= k) is 2 r^k / (1 + r).
    sensitivity <- measurements[[name]]$sensitivity
    r <- exp(-2 / (2 * sensitivity))
    cuts <- unique(ceiling(sensitivity * c(0.25, 0.5, 1:4)))
    sizes <- abs(noisy[[1]] - truths[[1]])
    expect_frequencies(
      tabulate(findInterval(sizes, cuts) + 1, length(cuts) + 1),
      -diff(c(1, 2 * r^cuts / (1 + r), 0))
    )
  })
}

test_that("flips within synthesis keep to their share, at A = 3", {
  # Each row is three pairs, which are all edges in one input.
  scores <- lapply(list(no_edges(100), igraph::make_full_graph(100)), \(graph) {
    meter <- paid_meter(graph, 9, 3, seed = igraph::ecount(graph))
    released <- t(meter_flips(meter, 2)$edges)
    rowSums(matrix(0:4949 %in% pair_index(released, 100), ncol = 3))
  })
  expect_audited(epsilon_lower_bound(scores[[1]], scores[[2]]), 2, 0.6)
  expect_binomial(sum(scores[[1]]), 4950, stats::plogis(-2 / 3))
})

# With no weights, the groups of disjoint sets of vertices are independent. This
# gives a column for each of many copies of the graph on `n` with these `ends`.
groups_of_copies <- function(ends, n, copies, epsilon, groups, passes) {
  graph <- undirected(outer(ends, n * (1:copies - 1), "+"), n * copies)
  meter <- paid_meter(graph, 99, 2, seed = length(ends))
  matrix(meter_groups(meter, epsilon, groups, passes, numeric(n * copies)), n)
}

test_that("a group is chosen as by the largest score plus exponential noise", {
  # Last of all, vertex 2 scores 1 for vertex 1's group and 0 for the others.
  for (passes in 1:3) {
    group <- groups_of_copies(1:2, 2, 2e4, 3, 3, passes)
    rate <- 3 / (2 * (2 * passes - 1))
    wins <- function(x) stats::dexp(x) * stats::pexp(x + rate)^2
    expect_binomial(
      sum(group[1, ] == group[2, ]), 2e4, stats::integrate(wins, 0, Inf)$value
    )
  }
})

test_that("the groups pass the audit at A = 2, and overspent ones fail it", {
  bound <- function(epsilon, passes) {
    scores <- lapply(list(numeric(), 1:4), function(ends) {
      group <- groups_of_copies(ends, 4, 3e4, epsilon, 2, passes)
      (group[1, ] == group[2, ]) + (group[3, ] == group[4, ])
    })
    epsilon_lower_bound(scores[[1]], scores[[2]])
  }
  expect_audited(bound(2, 1), 2, 0.8)
  expect_gt(bound(2.6, 1), 2)
  # Only the last of an edge's three choices shows, so a third is the most.
  expect_audited(bound(2, 2), 2, 0.25)
  expect_gt(bound(7.5, 2), 2)
})

test_that("the groups pass the audit with weights, and so with dither", {
  graphs <- lapply(list(no_edges(4), undirected(1:4)), bare_graph)
  score <- function(graph, seed) {
    meter <- paid_meter(graph, 2, 2, seed)
    group <- meter_groups(meter, 2, 2, 1, c(1.5, 1.4, 1.3, 1.2))
    (group[1] == group[2]) + (group[3] == group[4])
  }
  expect_audited(audit(score, graphs[[1]], graphs[[2]], 1500), 2, 0.4)
})
