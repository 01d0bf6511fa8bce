test_that("with no noise, the ratios are igraph's", {
  for_all(20, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 30, stats::runif(1, 0.1, 0.9))
    groups <- sample(rep_len(1:4, 30))
    release <- release_of(graph, Inf)
    table <- estimate_assortativity(release, factor(groups))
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
  grade <- factor(igraph::V(graph)$grade)
  names(grade) <- igraph::V(graph)$name
  weighted <- igraph::set_edge_attr(graph, "weight", value = 1)
  for (epsilon in c(1.5, 4)) {
    tables <- lapply(1:300, function(seed) {
      release <- if (epsilon < 4) {
        release_of(graph, epsilon, seed)
      } else {
        quietly(privatize_graph(weighted, epsilon, levels = 1:3, seed = seed))
      }
      quietly(rbind(
        estimate_reciprocity(release),
        estimate_assortativity(release, grade)
      ))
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
    table <- quietly(rbind(
      estimate_transitivity(release_of(karate(), epsilon, case)),
      estimate_reciprocity(directed),
      estimate_assortativity(directed, gl(3, 1, 12)),
      estimate_assortativity(directed, 1:12, scale = "numeric")
    ))
    ordered <- cbind(c(0, 0, -1, -1), as.matrix(table[c(4, 2, 5)]), 1)
    expect_false(any(apply(ordered, 1, is.unsorted, na.rm = TRUE)))
    expect_true(all(table$conf.low < table$conf.high))
  })
})

test_that("a ratio that has no meaning is refused", {
  release <- release_of(karate(), 2)
  expect_refusal(
    estimate_reciprocity(release), "undirected", "graphveil_error_kind"
  )
  expect_refusal(estimate_assortativity(release, rep("a", 34)), "1 group,")
  expect_refusal(estimate_assortativity(release, "grade"), "`keep`")
})

numeric_assortativity <- function(release, values) {
  estimate_assortativity(release, values, scale = "numeric")
}

test_that("with no noise, numeric assortativity is igraph's on any scale", {
  for_all(12, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 30, stats::runif(1, 0.1, 0.9))
    values <- round(8 * stats::rexp(30))
    release <- release_of(graph, Inf)
    truth <- igraph::assortativity(graph, values)
    for (given in list(values, 1e9 - values, 1e200 * values)) {
      table <- numeric_assortativity(release, given)
      expect_close(unlist(table[c(2, 4, 5)]), rep(truth, 3), 1e-6)
    }
  })
})

test_that("numeric assortativity has the error and coverage that it claims", {
  for_all(4, function(kind) {
    full <- graph_of_kind(kind, 80, 1)
    pairs <- edges_of(full)
    age <- stats::rnorm(80)
    gap <- abs(age[pairs[, 1]] - age[pairs[, 2]])
    real <- stats::runif(nrow(pairs)) < 0.5 * exp(-gap)
    graph <- igraph::delete_edges(full, which(!real))
    truth <- igraph::assortativity(graph, age)
    # A weighted release loses an edge less often than it gains one.
    flipped <- list(
      q = 0.1, lose = if (kind == 1) 0.02 else 0.1, directed = kind %% 2 == 0,
      side = igraph::vertex_attr(full)$type
    )
    found <- replicate(300, {
      shown <- stats::runif(length(real)) <
        ifelse(real, 1 - flipped$lose, flipped$q)
      flipped$tally <- function(count) count(pairs[shown, ])
      unlist(fieller(flipped_correlation(age, flipped), 1.96, c(-1, 1)))
    })
    expect_binomial(sum(found[3, ] <= truth & truth <= found[4, ]), 300, 0.95)
    expect_close(mean(found[2, ]) / stats::sd(found[1, ]), 1, 0.15)
    expect_close(mean(found[1, ]), truth, stats::sd(found[1, ]) / 4)
  })
})

test_that("numbers are not taken as labels without a word", {
  release <- release_of(karate(), 2)
  age <- rep(20:36, 2)
  expect_message(
    table <- estimate_assortativity(release, age),
    class = "graphveil_message_nominal"
  )
  expect_message(
    privatize_statistics(
      karate(), 1, statistics = "assortativity", groups = age
    ),
    class = "graphveil_message_nominal"
  )
  expect_silent(same <- list(
    estimate_assortativity(release, age, scale = "nominal"),
    estimate_assortativity(release, factor(age))
  ))
  expect_identical(same, list(table, table))
  expect_refusal(numeric_assortativity(release, factor(age)), "finite numbers")
  expect_refusal(numeric_assortativity(release, age / 0), "finite numbers")
  expect_refusal(numeric_assortativity(release, age * 0), "1 group,")
})

test_that("a ratio that is undefined comes with a message", {
  arcless <- igraph::make_empty_graph(6)
  groups <- rep(c("a", "b"), 3)
  expect_undefined <- function(code) {
    expect_message(table <- code, class = "graphveil_message_undefined")
    expect_identical(table$estimate, NaN)
  }
  empty <- release_of(arcless, Inf)
  expect_undefined(estimate_reciprocity(empty))
  expect_undefined(estimate_assortativity(empty, groups))
  expect_undefined(numeric_assortativity(empty, 1:6))
  expect_undefined(estimate_transitivity(release_of(no_edges(6), Inf)))
  alike <- release_of(undirected(c(1, 2, 2, 3), 6), Inf)
  expect_undefined(numeric_assortativity(alike, c(0.1, 0.1, 0.1, 4:6)))
  for (statistic in c("reciprocity", "assortativity", "transitivity")) {
    expect_undefined(suppressWarnings(privatize_statistics(
      arcless, Inf, statistics = statistic, groups = groups
    )))
  }
  ring <- igraph::make_ring(6)
  expect_message(
    compare_graphs(ring, ring), "assortativity",
    class = "graphveil_message_undefined"
  )
})

test_that("the interval allows for rare flips at an extreme value", {
  graph <- withr::with_seed(1, igraph::sample_gnp(60, 0.2))
  values <- c(40, seq(0, 1, length.out = 59))
  graph <- igraph::add_edges(igraph::delete_edges(graph, 1), c(1, 2))
  graph <- igraph::simplify(graph)
  values[2] <- 30
  truth <- igraph::assortativity(graph, values)
  covered <- vapply(1:150, function(seed) {
    release <- privatize_graph(graph, 7, seed = seed)
    covers(numeric_assortativity(release, values), truth)
  }, TRUE)
  expect_gte(mean(covered), 0.95)
})
