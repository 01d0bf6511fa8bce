test_that("each count has the sensitivity that the vignette proves", {
  proved <- list(
    edge = c(
      edges = 1, group_edges = 1, mixing = 1, matches = 1, degrees = 2,
      tails = 2, mutual = 1, dyads = 1, all_components = 1, components = 7,
      gap = 2048, closure = 3072, triangles_reach = 1, triangles = 1,
      wedges_reach = 2, wedges = 2, radius = 2^20 + 11 + 2, level_edges = 2,
      total_score = 13, node_scores = 26, match_scores = 13, group_scores = 13,
      overlap_scores = 3075
    ),
    vertex = c(
      edges = 5, matches = 10, mixing = 15, tails = 10, volumes = 10, harms = 1
    )
  )
  for (unit in names(proved)) {
    for (directed in c(FALSE, TRUE)) {
      claimed <- sapply(names(proved[[unit]]), function(name) {
        count_scale(
          name, cap = 7, slack = 11, max_degree = 5, groups = 3, unit = unit,
          directed = directed, scores = c(-4, 9)
        )$sensitivity
      })
      nodes <- if (directed && unit == "vertex") 2 else 1
      expect_identical(claimed, nodes * proved[[unit]])
    }
  }
})

test_that("each statistic has the value that igraph and a matrix give", {
  local_settings(plain_settings)
  for_all(24, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 25, stats::runif(1)^2 / 2)
    side <- igraph::vertex_attr(graph)$type
    directed <- igraph::is_directed(graph)
    bare <- bare_graph(graph, NULL, list(directed = directed, side = side))
    value <- function(...) exact_count(bare, ...)
    a <- adjacency_of(graph)
    degrees <- c(rowSums(a), if (directed) colSums(a))
    expect_equal(sum(value(name = "edges")), igraph::ecount(graph))
    expect_equal(value(name = "degrees"), degrees)
    part <- factor(node_parts(bare), seq_len(part_count(bare)) - 1)
    expect_equal(
      value(name = "tails", top = 5),
      as.vector(vapply(split(degrees, part), function(x) {
        colSums(outer(x, 1:5, ">="))
      }, numeric(5)))
    )
    if (directed) expect_equal(value(name = "mutual"), sum(a * t(a)) / 2)
    sizes <- igraph::components(graph)$csize
    expect_equal(
      value(name = "components", cap = 4), sum(pmin(sizes[sizes > 1], 4))
    )
    gaps <- (outer(rowSums(a), colSums(a), "-") /
               outer(rowSums(a), colSums(a), "+"))^2
    expect_close(
      value(name = "gap"), 1024 * sum(gaps[a > 0]) / (2 - directed) - 0.5, 0.501
    )
    group <- sample(0:2, 25, replace = TRUE)
    same <- outer(group, group, "==")
    expect_equal(
      value(name = "matches", group = group),
      c(sum(a * !same), sum(a * same)) / (2 - directed)
    )
    expect_equal(
      value(name = "closure", pivot = 3),
      exact_count(undirected(t(edges_of(graph)), 25), "closure", pivot = 3)
    )
  })
})

test_that("sums of scores have the values that a matrix gives", {
  for_all(12, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 25, stats::runif(1) / 2)
    graph <- with_weight(graph, sample(3, igraph::ecount(graph), TRUE))
    directed <- igraph::is_directed(graph)
    kind <- list(directed = directed, levels = 1:3)
    bare <- levelled_graph(graph, NULL, kind, NULL)
    scores <- c(-2, 1, 7)
    value <- function(...) exact_count(bare, ..., scores = scores)
    level <- weighted_adjacency(graph)
    s <- matrix(c(0, scores)[level + 1], 25)
    expect_equal(
      value(name = "level_edges", levels = 3, group = c(0, 1, 1), groups = 2),
      c(sum(level == 1), sum(level > 1)) / (2 - directed)
    )
    expect_equal(value(name = "total_score"), sum(s) / (2 - directed))
    expect_equal(
      value(name = "node_scores"), c(rowSums(s), if (directed) colSums(s))
    )
    group <- sample(0:1, 25, replace = TRUE)
    same <- outer(group, group, "==")
    expect_equal(
      value(name = "match_scores", group = group),
      c(sum(s * !same), sum(s * same)) / (2 - directed)
    )
    tied <- level + t(level) > 0
    degree <- pmax(rowSums(tied), 1)
    overlap <- tied %*% tied / outer(degree, degree, pmax)
    expect_close(
      value(name = "overlap_scores"), 1024 * sum(s * overlap) / 14, 1.001
    )
  })
})

test_that("the overlap comes near its bound of 3 in a large clique", {
  whole <- igraph::make_full_graph(200)
  values <- vapply(list(whole, igraph::delete_edges(whole, 1)), function(x) {
    exact_count(x, "overlap_scores", scores = 1)
  }, 0)
  expect_close(-diff(values) / 1024, 2.98, 0.02)
})

test_that("the gap comes near its bound of 1.77 between hubs", {
  # A link moves the gap most where each end has 3.7 times its neighbours'
  # degree.
  apart <- igraph::disjoint_union(
    igraph::make_full_bipartite_graph(108, 400),
    igraph::make_full_bipartite_graph(3, 11)
  )
  gap <- function(graph) exact_count(graph, "gap") / 1024
  moved <- gap(igraph::add_edges(apart, c(1, 509))) - gap(apart)
  expect_close(moved, 1.7, 0.07)
  expect_lte(1024 * moved, count_scale("gap")$sensitivity)
})

test_that("the closure has its defined value, and its bound on hard cases", {
  for_all(30, function(case) {
    graph <- random_graph()
    pivot <- sample.int(20, 1)
    a <- adjacency_of(graph)
    credits <- pmin(a %*% (a / pmax(rowSums(a), pivot)), 1)
    expect_close(
      exact_count(graph, "closure", pivot = pivot),
      1024 * sum(credits * a) / 2 - 0.5, 0.501
    )
  })
  # The spine of a book closes every page at once.
  pages <- igraph::make_full_bipartite_graph(2, 300)
  for (pivot in c(1, 10, 300)) {
    book <- exact_count(igraph::add_edges(pages, 1:2), "closure", pivot = pivot)
    expect_close(book, 3 * 1024 - 6, 6)
    expect_lte(book, count_scale("closure")$sensitivity)
  }
})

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

test_that("sparse flips have their law, and pass the audit at A = 3", {
  # Each row is three pairs. Blocks of pairs begin at 65,536.
  released <- lapply(c(0, 1, 0.5), function(density) {
    graph <- withr::with_seed(1, igraph::sample_gnp(400, density))
    flips <- meter_sparse_flips(paid_meter(graph, 9, 3, seed = density), 2, 0.4)
    expect_false(is.unsorted(pair_index(flips$edges, 400), strictly = TRUE))
    list(
      shown = 0:79799 %in% pair_index(flips$edges, 400),
      edge = 0:79799 %in% pair_index(graph, 400)
    )
  })
  scores <- lapply(
    released[1:2], function(x) rowSums(matrix(x$shown, ncol = 3))
  )
  expect_audited(epsilon_lower_bound(scores[[1]], scores[[2]]), 2, 0.8)

  # Neighbouring pairs are independent, whichever of them are edges.
  chance <- matrix(ifelse(released[[3]]$edge, 0.4, 0.4 * exp(-2 / 3)), 2)
  shown <- matrix(released[[3]]$shown, 2)
  for (at in split(seq_len(39900), list(chance[1, ], chance[2, ]))) {
    p <- chance[, at[1]]
    expect_frequencies(
      tabulate(1 + shown[1, at] + 2 * shown[2, at], 4),
      as.vector(outer(c(1 - p[1], p[1]), c(1 - p[2], p[2])))
    )
  }
})

test_that("sparse flips on a huge directed graph stay sparse", {
  ring <- igraph::make_ring(1e5, directed = TRUE)
  flips <- meter_sparse_flips(paid_meter(ring, 6), 6, 0.001)
  real <- sum(flips$edges[, 2] == flips$edges[, 1] %% 1e5 + 1)
  expect_binomial(real, 1e5, 0.001)
  expect_binomial(nrow(flips$edges) - real, 1e5 * (1e5 - 2), 0.001 * exp(-6))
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

test_that("bad groups fail whichever edges there are", {
  for (graph in list(no_edges(3), undirected(c(1, 3)))) {
    for (group in list(c(0, 1, -1), c(0, 1, 3), c(0, 1, NA), 0:1)) {
      expect_error(exact_count(graph, "matches", group = group), "not fit")
      expect_error(
        exact_count(graph, "group_edges", group = group, groups = 2),
        "not fit"
      )
    }
  }
})

test_that("one seed gives unrelated flips and groups at two settings", {
  draws <- lapply(c(2, 2.5), function(share) {
    meter <- paid_meter(no_edges(300), 9, settings = share)
    list(
      flips = pair_index(t(meter_flips(meter, share)$edges), 300),
      groups = meter_groups(meter, share, 2, 1, numeric(300))
    )
  })
  flips <- lapply(draws, `[[`, "flips")
  expect_binomial(
    sum(flips[[2]] %in% flips[[1]]), length(flips[[2]]), stats::plogis(-2)
  )
  expect_binomial(sum(draws[[1]]$groups == draws[[2]]$groups), 300, 0.5)
})
