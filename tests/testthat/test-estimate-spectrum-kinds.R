# Spectra and communities from directed, bipartite and weighted releases.

# The spectrum of the symmetric matrix of `ties`, by LAPACK.
spectrum_of <- function(ties) {
  diag(ties) <- 0
  sort(eigen(diag(rowSums(ties)) - ties, TRUE, only.values = TRUE)$values)
}

ties_without_directions <- function(graph, weighted) {
  arcs <- if (weighted) weighted_adjacency(graph) else adjacency_of(graph)
  if (!igraph::is_directed(graph)) {
    return(arcs)
  }
  if (weighted) arcs + t(arcs) else pmax(arcs, t(arcs))
}

test_that("a release without noise gives the spectrum of its ties", {
  for_all(16, function(case) {
    levels <- c(0, 0.5, 3)
    graph <- graph_of_kind(case %% 4 + 1, 20, stats::runif(1) / 3)
    graph <- with_weight(graph, sample(levels, igraph::ecount(graph), TRUE))
    sides <- !is.null(igraph::vertex_attr(graph)$type)
    release <- privatize_graph(
      graph, 60, levels = levels, bipartite = sides, vertex_order = "input"
    )
    for (weighted in c(FALSE, TRUE)) {
      truth <- spectrum_of(ties_without_directions(graph, weighted))
      for (method in c("posterior", if (!sides) "debiased")) {
        found <- quietly(
          estimate_spectrum(release, method = method, weighted = weighted)
        )
        expect_close(found, truth, 1e-9)
      }
    }
  })
})

test_that("the debiased spectrum is that of the pairs' unbiased estimates", {
  for_all(8, function(case) {
    levels <- c(1, 2, 5)
    graph <- igraph::sample_gnp(25, 0.5, directed = case %% 2 == 0)
    graph <- with_weight(graph, sample(levels, igraph::ecount(graph), TRUE))
    release <- privatize_graph(graph, 2, levels = levels, seed = case)
    other <- 1 / (exp(2) + 3)
    slope <- (exp(2) - 1) * other
    arcs <- (adjacency_of(release) - 3 * other) / slope
    weights <- (weighted_adjacency(release) - 8 * other) / slope
    ways <- 1 + igraph::is_directed(graph)
    if (ways == 2) {
      arcs <- arcs + t(arcs) - arcs * t(arcs)
      weights <- weights + t(weights)
    }
    found <- lapply(c(FALSE, TRUE), function(weighted) {
      quietly(
        estimate_spectrum(release, method = "debiased", weighted = weighted)
      )
    })
    expect_close(found[[1]], sort(confine(spectrum_of(arcs), 0, 25)), 1e-8)
    expect_close(
      found[[2]], sort(confine(spectrum_of(weights), 0, 125 * ways)), 1e-8
    )
  })
})

test_that("the posterior spectrum beats the release's own, for every kind", {
  withr::local_seed(1)
  for (kind in 1:4) {
    graph <- graph_of_kind(kind, 80, 0.25)
    graph <- with_weight(graph, 3^stats::rbinom(igraph::ecount(graph), 2, 0.3))
    release <- privatize_graph(
      graph, 3, levels = c(1, 3, 9), seed = 1, vertex_order = "input",
      bipartite = !is.null(igraph::vertex_attr(graph)$type)
    )
    for (weighted in c(FALSE, TRUE)) {
      spectra <- lapply(list(graph, release), function(x) {
        spectrum_of(ties_without_directions(x, weighted))
      })
      found <- quietly(estimate_spectrum(release, weighted = weighted))
      expect_lt(
        spectral_error(found, spectra[[1]]),
        spectral_error(spectra[[2]], spectra[[1]]) / 2
      )
    }
  }
})

test_that("the pairs that leave a component are counted for every kind", {
  for_all(8, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 14, 0.08)
    side <- igraph::vertex_attr(graph)$type
    directed <- igraph::is_directed(graph)
    piece <- igraph::components(graph)$membership
    possible <- if (is.null(side)) TRUE else outer(side, side, "!=")
    leaving <- rowsum(rowSums(outer(piece, piece, "!=") & possible), piece)
    bare <- simplified(
      bare_graph(graph, NULL, list(directed = directed, side = side)), NULL
    )
    expect_equal(sort(pairs_leaving(bare)), sort((1 + directed) * leaving[, 1]),
                 ignore_attr = TRUE)
  })
})

test_that("communities use both flips of a pair", {
  withr::local_seed(1)
  ties <- edges_of(planted(3, 50, 0.25, 0.02))
  mutual <- igraph::make_graph(t(rbind(ties, ties[-1, 2:1])), n = 150)
  # One flip of each pair shows no groups at this epsilon.
  scores <- vapply(list(undirected(t(ties), 150), mutual), function(graph) {
    release <- privatize_graph(graph, 1.3, seed = 1)
    found <- quietly(estimate_communities(release))
    adjusted_rand(igraph::membership(found), rep(1:3, each = 50))
  }, 0)
  expect_lt(scores[1], 0.2)
  expect_gt(scores[2], 0.6)

  random <- privatize_graph(igraph::sample_gnp(150, 0.1, TRUE), 1.3, seed = 1)
  # No groups are found: all are in one community, or each by itself.
  expect_true(length(quietly(estimate_communities(random))) %in% c(1, 150))
})

test_that("weights show communities that the ties do not", {
  withr::local_seed(1)
  graph <- igraph::sample_gnp(90, 0.4)
  team <- rep(1:3, 30)
  same <- team[edges_of(graph)[, 1]] == team[edges_of(graph)[, 2]]
  graph <- with_weight(graph, ifelse(same, 10, 1))
  release <- privatize_graph(graph, 4, levels = c(1, 10), seed = 1)
  found <- estimate_communities(release, weighted = TRUE)
  expect_gt(adjusted_rand(igraph::membership(found), team), 0.95)

  graph <- with_weight(graph, sample(igraph::E(graph)$weight))
  release <- privatize_graph(graph, 4, levels = c(1, 10), seed = 1)
  expect_length(quietly(estimate_communities(release, weighted = TRUE)), 1)
})

test_that("what has no meaning is refused, with the reason", {
  signed <- with_weight(karate(), rep(c(-1, 1), 39))
  signed <- privatize_graph(signed, 4, levels = c(-1, 1), seed = 1)
  kind <- "graphveil_error_kind"
  expect_refusal(estimate_spectrum(signed, weighted = TRUE), "negative", kind)
  expect_refusal(estimate_communities(signed, weighted = TRUE), "shares", kind)
  sides <- igraph::make_full_bipartite_graph(4, 5)
  sides <- privatize_graph(sides, 4, bipartite = TRUE, seed = 1)
  expect_refusal(estimate_spectrum(sides, method = "debiased"), "alike", kind)
  expect_refusal(estimate_spectrum(sides, weighted = TRUE), "has none", kind)
})

test_that("a few clubs show the communities of many people", {
  withr::local_seed(1)
  teams <- list(rep(1:3, each = 200), rep(1:3, each = 4))
  chance <- ifelse(outer(teams[[1]], teams[[2]], "=="), 0.8, 0.01)
  joined <- which(stats::runif(length(chance)) < chance, arr.ind = TRUE)
  graph <- undirected(rbind(joined[, 1], 600 + joined[, 2]), 612)
  igraph::V(graph)$type <- 1:612 > 600
  release <- quietly(privatize_graph(graph, 2, bipartite = TRUE, seed = 1))
  found <- igraph::membership(estimate_communities(release))
  expect_gt(adjusted_rand(found, unlist(teams)), 0.7)
})
