path <- edges_of(cbind(1:3, 2:4))
cycle <- rbind(path, c(1L, 4L))
closes_cycle <- function(release) as.numeric(2 %in% pair_index(release, 4))

test_that("flips pass the audit on both sampling paths", {
  for (epsilon in c(1, 3.5)) {
    score <- function(edges, seed) {
      closes_cycle(privatize_edges(edges, 4, epsilon, seed = seed))
    }
    expect_audited(audit(score, path, cycle, 2000), epsilon, 0.7)
  }
})

test_that("both graph methods pass the audit two edges apart", {
  for (method in c("erdos_renyi", "exponential")) {
    score <- function(graph, seed) {
      release <- privatize_graph(graph, 2, 2, method = method, seed = seed)
      sum(pair_index(release, 3) < 2)
    }
    expect_audited(audit(score, no_edges(3), undirected(c(1, 2, 1, 3)), 900), 2)
  }
})

test_that("the audit catches broken flips", {
  overspent <- function(edges, seed) {
    closes_cycle(privatize_edges(edges, 4, 2, seed = seed))
  }
  never_deletes <- function(edges, seed) {
    closes_cycle(rbind(edges, privatize_edges(edges, 4, 1, seed = seed)))
  }
  real_edges_first <- function(edges, seed) {
    release <- pair_index(privatize_edges(edges, 4, 1, seed = seed), 4)
    match(2, release[order(!release %in% pair_index(edges, 4))], 0)
  }
  for (broken in list(overspent, never_deletes, real_edges_first)) {
    expect_gt(audit(broken, path, cycle, 1500), 1)
  }
})

# Many releases of the eigenvalues at `index`, scored by which of two spectra
# they lie nearer to.
audit_spectrum <- function(graphs, index, method, adjacency = 1, spend = 1,
                           delta = 0) {
  truths <- lapply(graphs, function(graph) eigen_spectrum(graph)[index])
  request <- list(
    joint = method == "joint", n = igraph::vcount(graphs[[1]]), epsilon = spend,
    adjacency = adjacency, delta = delta
  )
  scores <- lapply(1:2, function(side) {
    noisy <- cpp_noisy_spectra(truths[[side]], request, test_key(side), 3e4)
    colSums(abs(noisy - truths[[1]]) - abs(noisy - truths[[2]]))
  })
  epsilon_lower_bound(scores[[1]], scores[[2]], delta)
}

one_edge <- list(no_edges(12), undirected(1:2, 12))
two_edges <- list(no_edges(12), undirected(1:4, 12))

test_that("both spectrum methods pass the audit", {
  expect_audited(audit_spectrum(one_edge, 2:12, "joint"), 1, 0.8)
  expect_audited(audit_spectrum(two_edges, 11:12, "joint", 2), 1, 0.6)
  # The baseline reaches its worst loss only at the end of its interval, and
  # never for several eigenvalues at once, so the audit stays further below it.
  baseline <- "bounded_laplace"
  expect_audited(audit_spectrum(one_edge, 12, baseline), 1, 0.6)
  expect_audited(audit_spectrum(two_edges, 11:12, baseline, 2), 1, 0.1)
  expect_audited(audit_spectrum(one_edge, 12, baseline, delta = 0.05), 1, 0.4)
  score <- function(graph, seed) {
    as.vector(privatize_spectrum(graph, 2, index = 12, seed = seed))
  }
  expect_audited(audit(score, one_edge[[1]], one_edge[[2]], 900), 2)
})

test_that("the audit catches broken spectrum noise", {
  expect_gt(audit_spectrum(one_edge, 12, "joint", spend = 1.3), 1)
  expect_gt(audit_spectrum(two_edges, 11:12, "joint"), 1)
  # Confining noise of the unconfined scale, 2 / epsilon.
  confined <- lapply(c(0, 200), function(value) {
    cpp_discrete_laplace(3e4, value, 1 / 200, 1200, test_key(value))
  })
  expect_gt(epsilon_lower_bound(confined[[1]], confined[[2]]), 1)
})

test_that("privatize_spectrum() passes the audit two edges apart", {
  score <- function(graph, seed) {
    sum(privatize_spectrum(graph, 2, 2, index = 11:12, seed = seed))
  }
  expect_audited(audit(score, two_edges[[1]], two_edges[[2]], 900), 2, 0.4)
})

test_that("levels pass the audit at A = 3", {
  # Each row is three pairs, whose weights are all 1 in one input and 2 in the
  # other.
  scores <- lapply(1:2, function(weight) {
    graph <- igraph::make_full_graph(200)
    graph <- igraph::set_edge_attr(graph, "weight", value = weight)
    release <- privatize_graph(graph, 2, 3, levels = 1:2, seed = weight)
    state <- numeric(19902)
    state[pair_index(release, 200) + 1] <- 3 - 2 * igraph::E(release)$weight
    rowSums(matrix(state, ncol = 3))
  })
  expect_audited(epsilon_lower_bound(scores[[1]], scores[[2]]), 2, 0.7)
})
