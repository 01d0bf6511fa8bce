# Triangles, wedges, transitive and cyclic triples, from a matrix of arcs `a`
# and one of ties `x`.
triple_counts <- function(a, x = a + t(a) - a * t(a)) {
  common <- x %*% x
  paths <- a %*% a
  c(
    sum(common * x) / 6, (sum(common) - sum(diag(common))) / 2,
    sum(paths * a), sum(paths * t(a)) / 3
  )
}

raw_moments <- function(a, directed, gain, lose, threads = 1) {
  ends <- which(t(a) == 1, arr.ind = TRUE)[, 2:1, drop = FALSE]
  if (!directed) ends <- ends[ends[, 1] < ends[, 2], , drop = FALSE]
  cpp_triangle_moments(ends, nrow(a), directed, gain, lose, threads, identity)
}

test_that("counts and their variances are unbiased for every kind", {
  for (directed in c(FALSE, TRUE)) {
    n <- 5 - directed
    cells <- which(if (directed) diag(n) == 0 else upper.tri(diag(n)))
    states <- as.matrix(expand.grid(rep(list(0:1), length(cells))))
    matrix_of <- function(state) {
      a <- replace(matrix(0, n, n), cells, state)
      if (directed) a else a + t(a)
    }
    counts <- seq_len(2 + 2 * directed)
    for (lose in c(0.3, 0.1)) {
      found <- apply(states, 1, function(state) {
        moments <- raw_moments(matrix_of(state), directed, 0.3, lose)
        c(moments$value[counts], moments$variance[counts], moments$covariance)
      })
      least <- raw_moments(diag(0, n), directed, 0.3, lose)$least_variance
      for_all(12, function(case) {
        state <- stats::rbinom(length(cells), 1, (case - 1) / 11)
        shown <- ifelse(state == 1, 1 - lose, 0.3)
        p <- exp(states %*% log(shown) + (1 - states) %*% log1p(-shown))[, 1]
        truth <- triple_counts(matrix_of(state))[counts]
        errors <- found[counts, ] - truth
        spread <- errors %*% (p * t(errors))
        expect_close(
          drop(found %*% p), c(truth, diag(spread), spread[1, 2]), 1e-7
        )
        expect_true(all(least[counts] <= diag(spread) + 1e-7))
      })
    }
  }
})

# Holds the moments of the released matrix `y` to dense matrix algebra.
expect_dense_moments <- function(y, directed) {
  unbiased <- function(y) (y - 0.03) / (1 - 0.03 - 0.01)
  ties <- function(a, back) if (directed) a + back - a * back else a
  off_diagonal <- function(x) x * (1 - diag(nrow(x)))
  jump <- function(shared) {
    shared <- off_diagonal(shared)
    sum(shared^3) / sum(shared^2)
  }
  a <- off_diagonal(unbiased(y))
  x <- ties(a, t(a))
  moments <- raw_moments(y, directed, 0.03, 0.01, threads = 2)
  expect_identical(moments, raw_moments(y, directed, 0.03, 0.01))
  counts <- seq_len(2 + 2 * directed)
  expect_equal(moments$value[counts], triple_counts(a, x)[counts])
  v <- x^2 - x
  expect_equal(
    moments$variance[1],
    sum(v * (x %*% x)^2) / 2 + sum(v %*% v * (v / 6 - x^2 / 2))
  )
  rise <- off_diagonal(x - ties(unbiased(0), unbiased(0))) * (1 - 0.03 - 0.01)
  expect_equal(moments$jump[1], jump(rise %*% rise))
  if (directed) {
    v <- a^2 - a
    stars <- (crossprod(v) + tcrossprod(v)) * (a + t(a))^2 / 2
    expect_equal(
      moments$variance[3],
      sum(v * (a %*% a + crossprod(a) + tcrossprod(a))^2) -
        sum(v %*% v * a) - sum(stars)
    )
    expect_equal(
      moments$variance[4],
      sum(t(v) * (a %*% a)^2) + sum(v %*% v * t(v / 3 - a^2))
    )
    paths <- y %*% y
    expect_equal(
      moments$jump[3:4],
      c(jump(paths + crossprod(y) + tcrossprod(y)), jump(paths))
    )
  }
}

test_that("both ways of counting agree with dense matrix algebra", {
  for_all(6, function(case) {
    directed <- case > 3
    density <- c(0.002, 0.04, 0.3)[case %% 3 + 1]
    graph <- igraph::sample_gnp(520, density, directed)
    expect_dense_moments(adjacency_of(graph), directed)
  })
})

test_that("any number of hubs leaves the counts exact", {
  # The share of the vertices that each hub is tied to.
  shares <- list(1, c(1, 1), rep(0.7, 3), rep(0.5, 6), 1 / 1:20, rep(0.15, 12))
  for_all(4 * length(shares), function(case) {
    directed <- case %% 2 == 0
    share <- shares[[(case + 3) %/% 4]]
    n <- 260
    chance <- matrix(if (case %% 4 < 2) 0.002 else 0.015, n, n)
    hubs <- sample.int(n, length(share))
    chance[hubs, ] <- share
    tied <- matrix(stats::runif(n^2), n) < pmax(chance, t(chance))
    tied <- tied & upper.tri(tied)
    # An arc goes up, down or both ways.
    state <- if (directed) sample(3, n^2, TRUE) else 3
    expect_dense_moments(tied * (state != 2) + t(tied * (state != 1)), directed)
  })
})

test_that("directed triples are those of the triad census", {
  graph <- withr::with_seed(1, igraph::sample_gnp(30, 0.3, directed = TRUE))
  # Transitive and cyclic triples in each of the 16 types, from 003 to 300.
  transitive <- c(0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 2, 2, 1, 3, 6)
  cyclic <- c(0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 1, 2)
  census <- igraph::triad_census(graph)
  release <- suppressWarnings(privatize_graph(graph, Inf))
  table <- estimate_triangles(release)
  expect_identical(
    table$term, c("triangles", "transitive_triples", "cyclic_triples")
  )
  expect_equal(table$estimate, c(
    sum(census[c(9:10, 12:16)]), sum(census * transitive), sum(census * cyclic)
  ))
  expect_identical(table$conf.low, table$conf.high)
  truth <- triple_counts(adjacency_of(graph))
  expect_equal(estimate_transitivity(release)$estimate, 3 * truth[1] / truth[2])
})

test_that("intervals cover on a directed and weighted release", {
  graph <- withr::with_seed(2, igraph::sample_sbm(
    90, diag(0.35, 3) + 0.03, rep(30, 3),
    directed = TRUE
  ))
  graph <- igraph::set_edge_attr(graph, "weight", value = 2)
  counts <- triple_counts(adjacency_of(graph))
  truth <- c(counts[-2], 3 * counts[1] / counts[2])
  covered <- vapply(1:200, function(seed) {
    release <- privatize_graph(graph, 3.5, levels = 1:3, seed = seed)
    table <- suppressMessages(
      rbind(estimate_triangles(release), estimate_transitivity(release))
    )
    table$conf.low <= truth & truth <= table$conf.high
  }, logical(4))
  expect_binomial(rowSums(covered), 200, 0.95)
})

test_that("a bipartite release is refused, as it has no triangles", {
  graph <- igraph::make_full_bipartite_graph(3, 4)
  release <- privatize_graph(graph, 2, bipartite = TRUE, seed = 1)
  for (estimate in list(estimate_triangles, estimate_transitivity)) {
    expect_error(
      estimate(release), "has no triangles",
      class = "graphveil_error_kind"
    )
  }
})
