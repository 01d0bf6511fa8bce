# Private spectra of weighted and directed graphs.

heavy_karate <- function(unit = 1) {
  with_weight(karate(), unit * rep(c(1, 3, 10), 26))
}

# The exact spectrum that a meter holds, in its own units.
held_spectrum <- function(bare) {
  spend <- list(
    mechanism = "joint", epsilon = Inf, delta = 0, adjacency = 1,
    unit = privacy_unit("edge")
  )
  meter <- new_meter(bare, spend, NULL, with_spectrum = TRUE)
  meter$charged <- Inf
  meter_spectrum(meter, seq_len(bare$n))$noisy
}

test_that("one pair moves a spectrum by just as much as the noise hides", {
  for (kind in list(
    list(n = 4, directed = FALSE, levels = c(0.1, 7)),
    list(n = 3, directed = FALSE, levels = c(0, 1 / 3, 2, 9)),
    list(n = 3, directed = TRUE, levels = c(0.1, 7)),
    list(n = 3, directed = TRUE)
  )) {
    n <- kind$n
    pairs <- which(diag(n) == 0, arr.ind = TRUE)[, 2:1]
    if (!kind$directed) pairs <- pairs[pairs[, 1] < pairs[, 2], ]
    base <- other_states(kind) + 1
    states <- as.matrix(expand.grid(rep(list(1:base - 1), nrow(pairs))))
    spectra <- suppressWarnings(apply(states, 1, function(state) {
      bare <- new_bare_graph(pairs[state > 0, , drop = FALSE], n, kind)
      if (!is.null(kind$levels)) bare$level <- as.integer(state[state > 0])
      held_spectrum(bare)
    }), classes = "graphveil_warning_symmetric")
    expect_lte(max(spectra), n)
    steps <- round(2^24 * spectra)
    furthest <- 0
    for (pair in seq_len(nrow(pairs))) {
      for (rise in seq_len(base - 1)) {
        from <- which(states[, pair] + rise < base)
        moves <- steps[, from + rise * base^(pair - 1)] - steps[, from]
        furthest <- max(furthest, colSums(abs(moves)))
      }
    }
    empty <- new_bare_graph(pairs[0, ], n, kind)
    meter <- paid_meter(empty, 1, mechanism = "joint", with_spectrum = TRUE)
    allowed <- 2^24 * meter_spectrum(meter, 2:n)$scale
    expect_lte(furthest, allowed)
    expect_gt(furthest, allowed * (1 - 1e-5))
  }
})

test_that("without noise, each kind gives the spectrum that LAPACK does", {
  for_all(40, function(case) {
    n <- sample(2:20, 1)
    graph <- igraph::sample_gnp(n, stats::runif(1), directed = case %% 2 == 0)
    graph <- with_names(graph, sample(letters, n))
    unit <- 10^sample(c(-300, -5, 0, 5, 300), 1)
    levels <- c(0, 0.3, 1, 17)
    graph <- with_weight(graph, sample(levels, igraph::ecount(graph), TRUE))
    exact <- function(graph, ...) {
      suppressWarnings(quietly(privatize_spectrum(graph, Inf, ...)))
    }
    scaled <- with_weight(graph, unit * igraph::E(graph)$weight)
    expect_close(
      exact(scaled, levels = unit * levels) / unit, weighted_spectrum(graph),
      1e-10
    )
    ties <- igraph::simplify(undirected(t(edges_of(graph)), n))
    expect_close(exact(graph), eigen_spectrum(ties), 1e-11)
  })
})

# The lower bound on epsilon from the draw that privatize_spectrum() makes,
# repeated with other keys.
audit_release <- function(graphs, ...) {
  keys <- withr::with_seed(1, as.raw(sample(0:255, 32 * 8000, TRUE)))
  keys <- split(keys, rep(1:8000, each = 32))
  scores <- list()
  local_wrapped("cpp_draw_spectrum", function(draw) {
    function(grant, ...) {
      own <- keys[4000 * length(scores) + 1:4000]
      scores[[length(scores) + 1]] <<- vapply(own, function(key) {
        sum(draw(replace(grant, "key", list(key)), ...)$noisy)
      }, 0)
      draw(grant, ...)
    }
  })
  for (graph in graphs) quietly(privatize_spectrum(graph, 1, ..., index = 6))
  epsilon_lower_bound(scores[[1]], scores[[2]])
}

test_that("weighted and directed spectra pass the audit", {
  arcs <- function(ends, weight) {
    with_weight(igraph::make_graph(ends, 6), weight)
  }
  none <- igraph::make_empty_graph(6)
  ties <- list(no_edges(6), with_weight(undirected(1:2, 6), 50))
  for (method in c("joint", "bounded_laplace")) {
    # The baseline reaches its worst loss only at the end of its interval.
    power <- if (method == "joint") 0.6 else 0.3
    audited <- function(graphs, ...) {
      expect_audited(audit_release(graphs, method = method, ...), 1, power)
    }
    audited(ties, levels = c(2, 50))
    audited(list(none, arcs(1:2, 50)), levels = c(2, 50))
    audited(list(none, arcs(1:2, 50)))
  }
})

test_that("the noise has scale 2A / epsilon times the top level", {
  for (directed in c(FALSE, TRUE)) {
    empty <- igraph::make_empty_graph(400, directed)
    answers <- stored_answers(quietly(privatize_spectrum(
      empty, 3, 2, levels = c(5, 60), sort = FALSE, seed = 1
    )))
    expect_equal(answers$scale, 80, tolerance = 1e-4)
    expect_identical(spectrum_top(answers), 400 * 60 * (1 + directed))
    expect_gt(stats::ks.test(abs(answers$noisy), "pexp", 1 / 80)$p.value, 1e-3)
  }
})

test_that("a seed's noise differs between kinds, and between sets of levels", {
  noise <- function(directed, levels = NULL) {
    empty <- igraph::make_empty_graph(40, directed)
    sign(stored_answers(quietly(
      privatize_spectrum(empty, 1, levels = levels, sort = FALSE, seed = 1)
    ))$noisy)
  }
  signs <- list(
    noise(FALSE), noise(TRUE), noise(FALSE, 1), noise(TRUE, 1), noise(FALSE, 2),
    noise(FALSE, 1:2)
  )
  expect_identical(anyDuplicated(signs), 0L)
})

test_that("a weighted spectrum stays in range at any scale and epsilon", {
  for_all(30, function(case) {
    unit <- 10^sample(c(-300, 0, 300), 1)
    spectrum <- privatize_spectrum(
      heavy_karate(unit), sample(c(0, 1e-300, 1e-9, 1, 1000, 1e300), 1),
      method = sample(c("joint", "bounded_laplace"), 1),
      index = if (case %% 3 == 0) 2:9, levels = unit * c(1, 3, 10), seed = case
    )
    top <- 34 * (unit * 10)
    expect_false(is.unsorted(c(0, spectrum, top)))
    table <- estimate_eigenvalues(spectrum)
    expect_identical(table$estimate, as.vector(spectrum))
    expect_true(all(table$conf.low >= 0 & table$conf.high <= top))
  })
  for (n in 0:2) {
    expect_length(privatize_spectrum(no_edges(n), 1, levels = 2:3), n)
  }
})

test_that("weighted intervals cover, and the model beats isotonic regression", {
  truth <- weighted_spectrum(heavy_karate())[-1]
  runs <- vapply(1:30, function(seed) {
    spectrum <- privatize_spectrum(
      heavy_karate(), 4, levels = c(1, 3, 10), seed = seed
    )
    table <- tidy(spectrum)[-1, ]
    isotonic <- pmax(stats::isoreg(stored_answers(spectrum)$noisy)$yf, 0)
    c(
      mean(table$conf.low <= truth & truth <= table$conf.high),
      spectral_error(spectrum[-1], truth), spectral_error(isotonic, truth)
    )
  }, numeric(3))
  expect_gt(max(truth), 2 * 34)
  expect_gte(mean(runs[1, ]), 0.95)
  expect_lt(mean(runs[2, ]), 0.85 * mean(runs[3, ]))
})

test_that("a weighted spectrum is saved whole, in a format of its own", {
  arcs <- igraph::make_graph(c(1, 2, 2, 1, 2, 3, 4, 1))
  arcs <- with_weight(arcs, c(0.1, 1 / 3, 1 / 3, 0.1))
  budget <- privacy_budget(3)
  expect_message(
    spectrum <- privatize_spectrum(
      arcs, 2, levels = c(0.1, 1 / 3), budget = budget
    ),
    "sum of its arcs"
  )
  expect_identical(tidy(budget)$epsilon, 2)
  expect_identical(
    privacy_info(spectrum)[c("directed", "levels")],
    list(directed = TRUE, levels = c(0.1, 1 / 3))
  )
  folder <- saved(spectrum)
  expect_identical(read_release(folder), spectrum)
  expect_identical(estimate_eigenvalues(folder), estimate_eigenvalues(spectrum))
  expect_match(
    paste(readLines(file.path(folder, "README.md")), collapse = " "),
    "is weighted.*were dropped.*levels: 0.1, 0.333.*exceed 2.666"
  )
  format_of <- function(x) stored_attributes(x)$graphveil_format
  expect_identical(format_of(spectrum), 2)
  expect_identical(format_of(quietly(privatize_spectrum(arcs, 2))), 1)
})

test_that("levels that give no spectrum are refused before any charge", {
  budget <- privacy_budget(3)
  refused <- function(levels, ...) {
    expect_refusal(
      privatize_spectrum(heavy_karate(), 1, levels = levels, budget = budget),
      ...
    )
  }
  refused(c(-1, 1, 3, 10), "negative weight, -1", "graphveil_error_kind")
  refused(0, "no positive weight")
  refused(c(1, 3), "weight 10, which is not in")
  refused(c(1, 3, 10, 1e308), "too large")
  refused(1e-320, "too small")
  refused("1", "`levels` must be")
  expect_identical(nrow(tidy(budget)), 0L)
})
