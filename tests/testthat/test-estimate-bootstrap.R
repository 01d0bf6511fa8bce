karate_release <- function(epsilon = 4) {
  privatize_graph(karate(), epsilon, seed = 1)
}

# The result of `code`, and the text of its warnings and messages by class.
heard <- function(code) {
  said <- character()
  listen <- function(condition) {
    text <- gsub("\\s+", " ", conditionMessage(condition))
    said <<- c(said, rlang::set_names(text, class(condition)[1]))
    rlang::cnd_muffle(condition)
  }
  list(
    table = withCallingHandlers(code, warning = listen, message = listen),
    said = said
  )
}

statistic_of <- function(...) heard(estimate_statistic(...))$table

# A function that gives `odd(graph)` at the calls numbered `when`.
odd_at <- function(when, odd, usual = igraph::ecount) {
  calls <- 0
  function(graph) {
    calls <<- calls + 1
    if (calls %in% when) odd(graph) else usual(graph)
  }
}

test_that("a simulated release has the law of randomised response", {
  withr::local_seed(1)
  side <- c(TRUE, FALSE, TRUE)
  kinds <- list(
    list(), list(directed = TRUE), list(side = side),
    list(side = side, directed = TRUE), list(levels = c(0, 2.5)),
    list(side = side, levels = c(-1, 1, 4))
  )
  for (kind in kinds) {
    states <- function(bare) {
      level <- if (is.null(kind$levels)) 1 else match(bare$weight, kind$levels)
      replace(matrix(0, 3, 3), bare$edges, level)
    }
    draw <- new_bare_graph(rbind(1:2, 2:3), 3, kind)
    draw$weight <- kind$levels[2:1]
    pair <- if (draw$directed) diag(3) == 0 else upper.tri(diag(3))
    if (!is.null(kind$side)) pair <- pair & outer(side, side, "!=")
    base <- max(length(kind$levels), 1) + 1
    shown <- replicate(1000, c(states(simulated_release(draw, 0.3))))
    expect_true(all(shown[!pair, ] == 0))
    outputs <- t(expand.grid(rep(list(seq_len(base) - 1), sum(pair))))
    chance <- ifelse(outputs == states(draw)[pair], 0.7, 0.3 / (base - 1))
    ids <- base^(seq_len(sum(pair)) - 1) %*% shown[pair, ] + 1
    expect_frequencies(tabulate(ids, ncol(outputs)), apply(chance, 2, prod))
  }
})

test_that("a simulated release is canonical, at any size", {
  for_all(12, function(case) {
    n <- if (case > 10) 1e5 else sample(2:30, 1)
    side <- if (case %% 3 == 0) seq_len(n) %% 2 == 0
    draw <- new_bare_graph(rbind(1:2), n, list(
      directed = case %% 2 == 0, side = side
    ))
    q <- min(0.3, 1e3 / n^2)
    edges <- simulated_release(draw, q)$edges
    expect_identical(
      edges, cpp_simple_edges(replace(draw, "edges", list(edges)))$edges
    )
    if (n > 30) expect_binomial(nrow(edges), all_pairs(n, draw), q)
  })
})

test_that("rivals are simple graphs of their draw's kind", {
  for_all(12, function(case) {
    kind <- case %% 4 + 1
    graph <- graph_of_kind(kind, sample(6:40, 1), (case > 4) * runif(1, 0, 0.4))
    igraph::E(graph)$weight <- sample(c(1, 5), igraph::ecount(graph), TRUE)
    release <- quietly(privatize_graph(
      graph, 3,
      bipartite = kind > 2, levels = c(1, 5), seed = case
    ))
    flipped <- with_weights(open_release(release, NULL), NULL)
    draws <- release_draws(flipped, 4, case, NULL)
    for (rival in rival_draws(draws)) {
      edges <- rival$draw$edges
      expect_identical(edges, cpp_simple_edges(rival$draw)$edges)
      expect_true(all(flipped$side[edges[, 1]] != flipped$side[edges[, 2]]))
      expect_identical(sum(rival$draw$weight %in% c(1, 5)), nrow(edges))
      expect_lte(nrow(edges), nrow(draws[[rival$source]]$edges))
    }
  })
})

test_that("each rival breaks its habit, and keeps the ties that are known", {
  withr::local_seed(1)
  for (directed in c(FALSE, TRUE)) {
    ring <- igraph::make_ring(400, directed)
    draws <- replicate(4, simplify = FALSE, without_repeats(bare_graph(
      igraph::union(ring, igraph::sample_gnm(400, 600, directed))
    )))
    graphs <- lapply(rival_draws(draws)[1:3], function(rival) {
      statistic_input(rival$draw, list())
    })
    source <- statistic_input(draws[[1]], list())
    ratio <- function(k, f) f(graphs[[k]]) / f(source)
    expect_gt(ratio(1, igraph::mean_distance), 3)
    expect_lt(ratio(2, function(graph) sd(igraph::degree(graph))), 0.5)
    expect_identical(sum(igraph::degree(graphs[[3]]) == 0), 20L)
    for (graph in graphs[1:2]) {
      expect_equal(igraph::ecount(igraph::difference(ring, graph)), 0)
    }
  }
})

test_that("a change is hidden only as far as the redraw undoes it", {
  habit <- c("kept", "half", "overshot", "grown", "failed")
  expect_mapequal(
    hidden_changes(rep(1, 5), c(5, 5, -3, 5, NA), c(5, 3, 9, 8, 1), habit),
    c(kept = 0, half = 2, overshot = -4, grown = 0)
  )
})

test_that("a statistic of whole numbers gets a whole estimate and limits", {
  withr::local_seed(1)
  table <- statistic_of(karate_release(3), function(graph) {
    igraph::ecount(graph) + c(0, 1e-6)
  })
  rows <- cbind(table$estimate, confint(table))
  expect_identical(rows[1, ], round(rows[1, ]))
  expect_close(rows[1, ], rows[2, ], 1)
  expect_false(any(rows[2, ] == round(rows[2, ])))
})

test_that("a warning names what the noise hides, and nothing else", {
  withr::local_seed(1)
  f <- function(graph) {
    c(distance = igraph::mean_distance(graph), edges = igraph::ecount(graph))
  }
  grid <- igraph::make_lattice(c(70, 4))
  result <- heard(estimate_statistic(privatize_graph(grid, 4, seed = 1), f))
  expect_named(result$said, "graphveil_warning_model")
  expect_match(result$said, "trusted for distance:")
  expect_gt(f(grid)[["distance"]], 2 * result$table$estimate[1])
  expect_output(print(result$table), "cannot be trusted for: distance[.]")
  expect_no_match(capture.output(result$table[2, ]), "trusted")
  expect_warning(
    estimate_statistic(karate_release(0.3), f), "distance and edges",
    class = "graphveil_warning_swamped"
  )
})

test_that("draws that are all connected do not prove that the original is", {
  withr::local_seed(1)
  graph <- igraph::add_vertices(igraph::sample_gnp(100, 0.15), 1)
  release <- privatize_graph(graph, 2, seed = 1)
  table <- statistic_of(release, igraph::is_connected)
  expect_identical(table$estimate, 1)
  expect_lte(table$conf.low, 0)
})

test_that("what f does on a rival alone is no fault", {
  withr::local_seed(1)
  for (odd in list(stop, warning, function(x) 1:2, function(x) Inf)) {
    f <- odd_at(61:72, function(graph) odd("odd"))
    result <- heard(estimate_statistic(karate_release(), f))
    expect_length(result$said, 0)
    expect_true(all(is.finite(confint(result$table))))
  }
})

test_that("the model is fitted once for all the draws, with progress", {
  sizes <- done <- NULL
  local_wrapped("posterior_draws", function(draw) {
    function(evidence, draws, ...) {
      sizes <<- c(sizes, draws)
      draw(evidence, draws, ...)
    }
  })
  local_wrapped("new_progress", function(original) {
    function(label) {
      function(share) if (grepl("Simulating", label)) done <<- c(done, share)
    }
  })
  withr::with_seed(1, estimate_statistic(karate_release(), igraph::ecount))
  expect_identical(sizes, rep(c(20L, 2L, 1L), c(1, 20, 6)))
  expect_false(is.unsorted(done))
  expect_equal(range(done), c(1 / 3 / 26, 1))
})

test_that("the interval for the edges agrees with the unbiased one", {
  withr::local_seed(1)
  release <- privatize_graph(planted(2, 30, 0.4, 0.1), 3, seed = 1)
  result <- heard(estimate_statistic(release, igraph::ecount))
  exact <- estimate_edges(release)
  expect_length(result$said, 0)
  expect_close(result$table$estimate, exact$estimate, exact$std.error / 2)
  expect_close(result$table$std.error / exact$std.error, 1.15, 0.35)
})

test_that("intervals cover the truth, and beat the raw release", {
  withr::local_seed(1)
  f <- function(graph) {
    c(igraph::transitivity(graph), igraph::mean_distance(graph))
  }
  graph <- planted(3, 20, 0.4, 0.03)
  truth <- f(graph)
  scores <- vapply(1:8, function(seed) {
    release <- privatize_graph(graph, 3, seed = seed)
    table <- statistic_of(release, f)
    c(
      covered = sum(table$conf.low <= truth & truth <= table$conf.high),
      error = sum(abs(table$estimate / truth - 1)),
      raw = sum(abs(f(release) / truth - 1))
    )
  }, numeric(3))
  expect_gte(sum(scores["covered", ]), 14)
  expect_lt(sum(scores["error", ]), sum(scores["raw", ]) / 2)
})

test_that("f sees the kind, names, attributes and weights of the release", {
  for_all(4, function(kind) {
    graph <- with_names(graph_of_kind(kind, 24, 0.4), sprintf("v%02d", 1:24))
    igraph::V(graph)$age <- 24:1 %% 3
    igraph::E(graph)$weight <- sample(c(1, 5), igraph::ecount(graph), TRUE)
    f <- function(g) {
      ends <- igraph::as_edgelist(g, names = FALSE)
      type <- igraph::vertex_attr(g)$type
      stopifnot(
        identical(igraph::vertex_attr(g), igraph::vertex_attr(release)),
        igraph::is_directed(g) == igraph::is_directed(graph),
        length(igraph::graph_attr(g)) == 0, igraph::is_simple(g),
        type[ends[, 1]] != type[ends[, 2]], igraph::E(g)$weight %in% c(1, 5)
      )
      sum(igraph::E(g)$weight)
    }
    release <- privatize_graph(
      graph, 8, 2,
      keep = "age", bipartite = kind > 2, levels = c(1, 5), seed = 1
    )
    result <- heard(estimate_statistic(release, f, level = 0.99))
    expect_length(result$said, 0)
    exact <- estimate_edges(release, weighted = TRUE)
    expect_close(result$table$estimate, exact$estimate, 1.5 * exact$std.error)
    expect_close(result$table$std.error / exact$std.error, 1.3, 0.7)
  })
})

test_that("a folder, a subgraph and an adjacency give what they should", {
  seeded <- function(release) {
    withr::with_seed(1, statistic_of(release, igraph::transitivity))
  }
  release <- karate_release()
  folder <- withr::local_tempfile()
  quietly(write_release(release, folder))
  expect_identical(seeded(folder), seeded(release))
  bare <- function(graph) undirected(t(edges_of(graph)), igraph::vcount(graph))
  expect_equal(
    as.data.frame(seeded(as_release(bare(release), 8, 2))),
    as.data.frame(seeded(as_release(bare(release), 4)))
  )
  part <- igraph::induced_subgraph(release, 1:20)
  expect_equal(seeded(part), seeded(as_release(bare(part), 4)))
})

test_that("a noiseless release gives the exact value", {
  table <- estimate_statistic(karate_release(100), igraph::degree)
  truth <- as.double(igraph::degree(karate()))
  expect_identical(table$term, sprintf("degree[%d]", 1:34))
  for (column in c("estimate", "conf.low", "conf.high")) {
    expect_identical(table[[column]], truth)
  }
  expect_identical(table$std.error, numeric(34))
  expect_no_match(capture.output(table), "approximate")
  undefined <- estimate_statistic(karate_release(100), function(graph) NaN)
  expect_identical(unname(unlist(undefined[-1])), rep(NA_real_, 4))
})

test_that("terms come from the names of the result, or else of the function", {
  terms <- function(value) {
    estimate_statistic(karate_release(100), function(graph) value)$term
  }
  expect_identical(terms(TRUE), "statistic")
  expect_identical(
    terms(c(a = 1, 2, a = 3, "{b}" = 4)), c("a", "statistic[2]", "a.1", "{b}")
  )
  expect_identical(terms(table(c("x", "y"))), c("x", "y"))
  expect_identical(
    terms(rbind(a = 1:2, b = 3:4)),
    paste0("statistic[", c("a, 1", "b, 1", "a, 2", "b, 2"), "]")
  )
})

test_that("the table binds, plots, and says that it is approximate", {
  withr::local_seed(1)
  release <- karate_release()
  table <- statistic_of(release, igraph::transitivity)
  expect_output(print(table), "are approximate[.]")
  both <- rbind(estimate_edges(release), table)
  expect_output(print(both), "approximate for: transitivity[.]")
  expect_no_match(capture.output(both[1, ]), "approximate")
  expect_named(tidy(table), names(estimate_edges(release)))
  withr::local_pdf(NULL)
  expect_identical(plot(both), both)
})

test_that("the result follows set.seed(), whatever the threads", {
  release <- karate_release()
  louvain <- function(graph) max(igraph::cluster_louvain(graph)$modularity)
  run <- function(seed, threads) {
    withr::local_options(graphveil.threads = threads)
    withr::with_seed(seed, list(statistic_of(release, louvain), runif(1)))
  }
  first <- run(1, 1)
  expect_identical(run(1, 2), first)
  expect_false(identical(run(2, 1)[[1]], first[[1]]))
  # withr puts the kind of generator back only if that had been started.
  withr::local_seed(1)
  withr::local_seed(1, .rng_kind = "L'Ecuyer-CMRG")
  statistic_of(release, louvain)
  expect_identical(RNGkind()[1], "L'Ecuyer-CMRG")
})

test_that("workers find f's globals and packages, and give the same result", {
  skip_without_processes()
  results <- callr::r(function() {
    eval(quote({
      library(igraph)
      power <- 2
      helper <- function(graph) transitivity(graph)^power
      f <- local({
        power <- 3
        function(graph) c(helper(graph), power + stats::runif(1))
      })
      release <- graphveil::privatize_graph(make_graph("Zachary"), 4, seed = 1)
      run <- function() {
        set.seed(1)
        list(graphveil::estimate_statistic(release, f), stats::runif(1))
      }
      alone <- run()
      future::plan(future::multisession, workers = 2)
      shared <- run()
      future::plan(future::sequential)
      list(alone, shared)
    }), globalenv())
  })
  expect_identical(results[[2]], results[[1]])
})

test_that("what goes wrong in f is reported once, with a count", {
  withr::local_seed(1)
  release <- karate_release()
  said <- function(f) heard(estimate_statistic(release, f))$said
  noisy <- said(function(graph) {
    warning("odd {graph}")
    message("busy")
    igraph::ecount(graph)
  })
  expect_length(noisy, 2)
  expect_match(noisy[["graphveil_warning_statistic"]], "60 of 60.*odd [{]graph")
  expect_match(noisy[["graphveil_message_statistic"]], "60 of 60.*busy")
  expect_match(
    said(odd_at(2:3, function(graph) stop("no {luck}")))[[
      "graphveil_warning_failed"
    ]],
    "2 of 60 draws, first with: no [{]luck"
  )
  expect_match(said(odd_at(2, function(graph) "a")), "1 of 60.*not numbers")
  expect_match(
    said(odd_at(1:3, function(graph) NA, function(graph) runif(2))),
    "NA or NaN on 3 of 60"
  )
})

test_that("an f that never works, or changes its shape, is refused", {
  release <- karate_release()
  refused <- function(f, pattern) {
    expect_refusal(
      estimate_statistic(release, f), pattern, "graphveil_error_statistic"
    )
  }
  refused(function(graph) stop("broken {x}"), "every graph.*broken [{]x")
  for (value in list(NULL, "1", factor(1), list(1), numeric(), 1i)) {
    refused(function(graph) value, "not numbers")
  }
  refused(igraph::V, "not numbers")
  refused(odd_at(4:5, function(graph) 1:3), "from 1 to 3 numbers: 2 of 60")
  refused(odd_at(4, function(graph) c(a = 1)), "changes its names")
})

test_that("infinite, missing, huge and constant values get fitting rows", {
  withr::local_seed(1)
  rare <- odd_at(1, function(graph) Inf)
  result <- heard(estimate_statistic(karate_release(), function(graph) {
    edges <- igraph::edge_density(graph)
    c(
      rare = rare(graph), always = -Inf, none = NaN, edges = edges,
      huge = 1e300 * edges, fixed = igraph::vcount(graph)
    )
  }))
  row <- function(term) unlist(result$table[result$table$term == term, -1])
  expect_identical(is.finite(unname(row("rare"))), c(TRUE, FALSE, TRUE, FALSE))
  expect_equal(unname(row("always")), c(-Inf, 0, -Inf, -Inf))
  expect_true(all(is.na(row("none"))))
  expect_equal(row("huge"), 1e300 * row("edges"))
  expect_equal(unname(row("fixed")), c(34, 0, 34, 34))
  expect_match(result$said, "infinite.*rare and always", all = FALSE)
  expect_output(print(result$table), "always")
})

test_that("bad arguments are refused", {
  release <- karate_release()
  expect_refusal(estimate_statistic(release), "`f` is missing")
  expect_refusal(estimate_statistic(release, "ecount"), "must be a function")
  expect_refusal(estimate_statistic(release, sum, level = 95), "level")
  expect_refusal(estimate_statistic(release, sum, mode = "in"), "Unknown")
  expect_refusal(estimate_statistic(release, sum, attributes = "x"), "kept")
  expect_refusal(estimate_statistic(karate(), sum), "not a release")
  expect_refusal(
    estimate_statistic(denoise_graph(release), sum), "not a flipped one"
  )
})
