test_that("with no noise, the ratios are igraph's", {
  for_all(20, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 30, stats::runif(1, 0.1, 0.9))
    groups <- sample(rep_len(1:4, 30))
    release <- release_of(graph, Inf)
    table <- estimate_assortativity(release, groups)
    truth <- igraph::assortativity_nominal(graph, groups)
    if (igraph::is_directed(graph)) {
      table <- rbind(table, estimate_reciprocity(release))
      truth <- c(truth, igraph::reciprocity(graph))
    }
    expect_close(unlist(table[c(2, 4, 5)]), rep(truth, 3), 1e-12)
  })
})

test_that("returned arcs are unbiased over every release", {
  arcs <- which(diag(3) == 0, arr.ind = TRUE)
  states <- as.matrix(expand.grid(rep(list(0:1), 6)))
  ratio_of <- function(state, q, lose) {
    edges <- arcs[state == 1, , drop = FALSE]
    space <- new_bare_graph(edges, 3, list(directed = TRUE))
    reciprocity_ratio(c(space, q = q, lose = lose))
  }
  for_all(10, function(case) {
    truth <- states[sample(64, 1), ]
    q <- 0.3
    lose <- c(0.3, 0.1)[case %% 2 + 1]
    chance <- apply(states, 1, function(state) {
      prod(stats::dbinom(state, 1, ifelse(truth == 1, 1 - lose, q)))
    })
    found <- apply(states, 1, \(state) unlist(ratio_of(state, q, lose)[1:2]))
    graph <- igraph::make_graph(t(arcs[truth == 1, ]), n = 3)
    exact <- c(sum(igraph::which_mutual(graph)), sum(truth))
    expect_close(found %*% chance, exact, 1e-12)
  })
})

test_that("their intervals cover the truth", {
  graph <- withr::with_seed(1, school(200, 5, mutual = 0.4))
  truth <- c(igraph::reciprocity(graph), assortativity_by(graph, "grade"))
  weighted <- igraph::set_edge_attr(graph, "weight", value = 1)
  for (epsilon in c(1.5, 4)) {
    tables <- lapply(1:300, function(seed) {
      release <- if (epsilon < 4) {
        release_of(graph, epsilon, seed)
      } else {
        quietly(privatize_graph(weighted, epsilon, levels = 1:3, seed = seed))
      }
      rbind(
        estimate_reciprocity(release),
        estimate_assortativity(release, igraph::V(graph)$grade)
      )
    })
    expect_binomial(rowSums(sapply(tables, covers, truth)), 300, 0.95)
    spread <- apply(sapply(tables, `[[`, "estimate"), 1, stats::sd)
    errors <- rowMeans(sapply(tables, `[[`, "std.error"))
    expect_close(errors / spread, c(1, 1), 0.15)
  }
})

test_that("no ratio leaves its range, or claims to be exact", {
  for_all(150, function(case) {
    epsilon <- stats::runif(1, 0.1, 2)
    directed <- release_of(graph_of_kind(2, 12, stats::runif(1)), epsilon, case)
    table <- rbind(
      estimate_transitivity(release_of(karate(), epsilon, case)),
      estimate_reciprocity(directed),
      estimate_assortativity(directed, rep(1:3, 4))
    )
    ordered <- cbind(c(0, 0, -1), as.matrix(table[c(4, 2, 5)]), 1)
    expect_false(any(apply(ordered, 1, is.unsorted)))
    expect_true(all(table$conf.low < table$conf.high))
  })
})

test_that("a ratio that has no meaning is refused", {
  release <- release_of(karate(), 2)
  expect_refusal(
    estimate_reciprocity(release), "undirected", "graphveil_error_kind"
  )
  expect_refusal(estimate_assortativity(release, rep(1, 34)), "1 group,")
  expect_refusal(estimate_assortativity(release, "grade"), "`keep`")
})
