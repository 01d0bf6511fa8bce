exactly <- function(graph, ...) {
  suppressWarnings(
    privatize_statistics(graph, Inf, ...),
    classes = "graphveil_warning_not_private"
  )
}

# igraph's value for each row of these `statistics`.
true_rows <- function(graph, statistics, groups) {
  a <- adjacency_of(graph)
  directed <- igraph::is_directed(graph)
  type <- igraph::vertex_attr(graph)$type
  sides <- if (is.null(type)) list(TRUE) else list(!type, type)
  unlist(lapply(statistics, function(statistic) {
    switch(statistic,
      edges = igraph::ecount(graph),
      degrees = lapply(c(
        list(rowSums(a)), if (directed) list(colSums(a))
      ), \(d) {
        lapply(sides, function(own) {
          stats::ecdf(d[own])(0:if (is.null(type)) nrow(a) - 1 else sum(!own))
        })
      }),
      triangles = count_triangles(graph),
      transitivity = igraph::transitivity(ties_of(graph)),
      reciprocity = igraph::reciprocity(graph),
      mixing = {
        table <- rowsum(t(rowsum(a, groups)), groups)
        diag(table) <- diag(table) / (2 - directed)
        table[directed | lower.tri(table, diag = TRUE)]
      },
      assortativity = igraph::assortativity_nominal(graph, as.integer(groups)),
      components = igraph::count_components(graph),
      spectral_radius = eigen(a)$values[1]
    )
  }), use.names = FALSE)
}

suited <- function(graph) {
  directed <- igraph::is_directed(graph)
  c(
    "edges", "degrees", "mixing", "assortativity", "components",
    if (directed) "reciprocity" else "spectral_radius",
    if (is.null(igraph::vertex_attr(graph)$type)) c("triangles", "transitivity")
  )
}

test_that("with no noise, each statistic is igraph's, for each kind and unit", {
  for_all(16, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 25, stats::runif(1, 0.1, 0.6))
    groups <- factor(sample(rep_len(1:3, 25)))
    for (unit in c("edge", "vertex")) {
      statistics <- sample(
        if (unit == "edge") suited(graph) else suited(graph)[1:4]
      )
      own <- if (case > 8) rep(1, length(statistics))
      table <- exactly(
        graph, statistics = statistics, groups = groups, unit = unit,
        shares = own, bipartite = case %% 4 >= 2
      )
      truth <- true_rows(graph, statistics, groups)
      expect_close(unlist(table[c(2, 4, 5)]), rep(truth, 3), 1e-5)
    }
  })
})

test_that("every interval covers, at any epsilon and for each kind", {
  for_all(6, function(case) {
    graph <- if (case %% 3 == 0) {
      graph_of_kind(3, 60, 0.15)
    } else {
      school(60, 4, c(NA, 0.4)[case %% 3])
    }
    groups <- factor(sample(rep_len(1:3, 60)))
    unit <- c("edge", "vertex")[1 + (case > 3)]
    statistics <- if (unit == "edge") suited(graph) else suited(graph)[1:4]
    truth <- true_rows(graph, statistics, groups)
    for (epsilon in if (unit == "edge") c(2, 20) else 60) {
      covered <- rowMeans(sapply(1:80, function(seed) {
        covers(privatize_statistics(
          graph, epsilon, statistics = statistics, groups = groups, unit = unit,
          max_degree = if (unit == "vertex") max(igraph::degree(graph)),
          shares = if (seed %% 2 == 0) rep(1, length(statistics)),
          bipartite = case %% 3 == 0, seed = seed
        ), truth)
      }))
      expect_gt(min(covered), 0.86)
      expect_gt(mean(covered[covered < 1]), 0.94)
    }
  })
})

test_that("margins for integer noise hold their level exactly", {
  for (rate in c(0.05, 0.5, 1, 1.5, 1.99, 2.5, 3.7, 5)) {
    one <- exp(-rate * abs(-400:400))
    law <- one <- one / sum(one)
    for (level in c(0.8, 0.95, 0.99)) {
      margin <- laplace_margin(rate, (1 - level) / 2)
      expect_gte(sum(one[abs(-400:400) <= margin]), level)
      expect_lt(sum(one[abs(-400:400) < margin]), level)
    }
    for (k in 1:4) {
      if (k > 1) law <- stats::convolve(law, one, type = "open")
      reach <- laplace_quantile(rate, 0.95) * sqrt(k * laplace_variance(rate))
      expect_gte(sum(law[abs(seq(-400 * k, 400 * k)) <= reach]), 0.945)
    }
  }
})

test_that("the paper's graph gets the accuracy that is promised", {
  graph <- ego_686()
  error <- function(statistic, unit) {
    truth <- true_rows(graph, statistic)
    stats::median(vapply(1:101, function(seed) {
      table <- privatize_statistics(
        graph, 1, statistics = statistic, unit = unit, seed = seed
      )
      max(abs(table$estimate - truth)) / max(truth)
    }, 0))
  }
  expect_lte(error("edges", "edge"), 0.0007)
  expect_lte(error("triangles", "edge"), 0.013)
  expect_lte(error("degrees", "edge"), 0.06)
  expect_lte(error("edges", "vertex"), 0.12)
  expect_lte(error("degrees", "vertex"), 0.30)
})

test_that("a graph without edges has no ratios, in either unit", {
  for (unit in c("edge", "vertex")) {
    table <- exactly(
      no_edges(20), statistics = "assortativity", groups = 1:20 %% 2,
      unit = unit
    )
    expect_identical(
      unlist(table[c(2, 4, 5)], use.names = FALSE), c(NaN, -1, 1)
    )
  }
})

test_that("a ladder's noise vanishes as epsilon grows", {
  table <- privatize_statistics(karate(), 1000, statistics = "triangles")
  expect_identical(unlist(table[-1], use.names = FALSE), c(45, 0, 45, 45))
})

test_that("epsilon is shared evenly, and what follows is free", {
  graph <- withr::with_seed(1, school(30, 3, 0.5))
  parts <- function(statistics, ...) {
    privacy_info(privatize_statistics(
      graph, 6, statistics = statistics, groups = "grade", ...
    ))$parts
  }
  expect_equal(
    parts(c("edges", "degrees", "components")),
    c(components = 2, degrees = 2, edges = 2)
  )
  expect_equal(parts(c("edges", "mixing", "assortativity")), c(mixing = 6))
  expect_equal(parts(c("edges", "reciprocity")), c(dyads = 6))
  expect_equal(parts(c("triangles", "transitivity")), parts("transitivity"))
  expect_equal(sum(parts("transitivity")), 6)
  expect_equal(
    parts(c("edges", "mixing"), shares = c(mixing = 2, edges = 1)),
    c(edges = 2, mixing = 4)
  )
  expect_equal(parts(c("edges", "mixing"), shares = 0:1), c(mixing = 6))
  expect_equal(parts("edges", unit = "vertex"), c(cap = 2.1, edges = 3.9))
  expect_equal(parts("edges", unit = "vertex", max_degree = 5), c(edges = 6))
  table <- privatize_statistics(
    graph, 1, statistics = c("edges", "mixing"), groups = "sex"
  )
  expect_identical(table$estimate[1], sum(table$estimate[-1]))
})

test_that("a cap that binds loses edges, and the table says so", {
  star <- igraph::make_star(50, "undirected")
  table <- exactly(
    star, statistics = c("edges", "degrees"), unit = "vertex", max_degree = 5
  )
  expect_equal(
    table$estimate[1:7], c(5, 44, 49, 49, 49, 49, 50) / c(1, rep(50, 6))
  )
  expect_true(all(table$conf.high[-1] >= true_rows(star, "degrees")))
  expect_output(print(rbind(table, table)), "capped at 5.*88 rows .* not shown")
  expect_identical(
    privacy_info(table)[c("unit", "max_degree")],
    list(unit = "vertex", max_degree = 5)
  )
  expect_refusal(privacy_info(rbind(table, table)), "not a release")
  withr::local_pdf(NULL)
  expect_identical(plot(table), table)
})

test_that("a table is saved whole, with labels that stay text", {
  graph <- withr::with_seed(1, graph_of_kind(4, 20, 0.3))
  labels <- rep_len(c("=1+1", "NA", "", "O\"Neil, é"), 20)
  tables <- list(
    privatize_statistics(karate(), 0, statistics = suited(karate())[-(3:4)]),
    privatize_statistics(
      graph, 2, statistics = suited(graph), groups = labels, bipartite = TRUE
    ),
    exactly(
      graph, statistics = c("mixing", "edges"), unit = "vertex",
      groups = factor(labels)
    )
  )
  for (table in tables) {
    folder <- write_release(table, withr::local_tempfile())
    expect_identical(read_release(folder), table)
  }
  expect_refusal(estimate_degrees(folder), "no graph, but the statistics")
  expect_refusal(estimate_degrees(table), "table of statistics")
  table$extra <- 1
  expect_refusal(write_release(table, withr::local_tempfile()), "five columns")
})

test_that("the order of vertices or of a factor's levels does not show", {
  tables <- lapply(list(c("b", "a", "unused"), c("a", "b")), function(levels) {
    groups <- factor(rep(c("b", "a"), 17), levels)
    privatize_statistics(
      karate(), 1, statistics = "mixing", groups = groups, seed = 1
    )
  })
  expect_identical(tables[[1]], tables[[2]])
  alike <- lapply(list(
    c(0.3, 0.1 + 0.2, -0, 0), c(0.1 + 0.2, 0.3, 0, -0)
  ), \(x) {
    table <- privatize_statistics(
      no_edges(4), 1, statistics = "mixing", groups = x, seed = 1
    )
    serialize(table, NULL)
  })
  expect_identical(alike[[1]], alike[[2]])
  met <- factor(rep_len(c("c", "a", "b"), 34), c("c", "a", "b"), ordered = TRUE)
  expect_warning(
    privatize_statistics(karate(), 1, statistics = "mixing", groups = met),
    class = "graphveil_warning_order"
  )
})

test_that("a model from a noiseless mixing table is that of the graph", {
  for_all(4, function(case) {
    graph <- with_ties(people(60, case %% 2 == 0, case > 2), 0.3)
    formula <- ~ edges + nodematch("grade") + nodecov("grade")
    table <- exactly(
      graph, statistics = "mixing", groups = "grade", bipartite = case > 2
    )
    expect_equal(
      tidy(
        estimate_model(write_release(table, withr::local_tempfile()), formula)
      ),
      tidy(estimate_model(release_of(graph, Inf), formula)),
      tolerance = 1e-4
    )
    if (case > 2) {
      expect_refusal(
        estimate_model(table, ~ edges + b1cov("grade")), "counts together"
      )
    }
  })
})

test_that("a model from a noisy table has the likelihood of a convolution", {
  withr::local_seed(1)
  graph <- with_ties(people(60), 0.2)
  table <- privatize_statistics(
    graph, 0.3, statistics = "mixing", groups = "grade", seed = 1
  )
  cells <- tidy(table)
  misfit <- function(theta) {
    p <- stats::plogis(theta[1] + theta[2] * (cells$from == cells$to))
    -sum(log(mapply(function(y, pairs, p) {
      noise <- tanh(0.15) * exp(-0.3 * abs(y - 0:pairs))
      sum(stats::dbinom(0:pairs, pairs, p) * noise)
    }, cells$estimate, cells$pairs, p)))
  }
  fit <- estimate_model(table, ~ edges + nodematch("grade"))
  theta <- stats::coef(fit)
  expect_close(stats::nlminb(c(-1, 0), misfit)$par, theta, 1e-4)
  expect_close(stats::logLik(fit), -misfit(theta), 1e-8)
  expect_close(solve(stats::optimHess(theta, misfit)), stats::vcov(fit), 1e-6)
  expect_length(stats::simulate(fit), 1)
  expect_refusal(estimate_model(table, ~ nodematch("sex")), "has \"grade\"")
  expect_refusal(estimate_model(table, ~ edges + triangle), "says nothing")
  edges <- privatize_statistics(graph, 1, statistics = "edges")
  expect_refusal(estimate_model(edges, ~edges), "without mixing")
})

test_that("a request that cannot be met is refused, and costs nothing", {
  budget <- privacy_budget(10)
  refused <- function(pattern, ..., graph = karate()) {
    expect_refusal(
      privatize_statistics(graph, 1, ..., budget = budget), pattern
    )
  }
  refused("`statistics` is missing")
  refused("known choice, not \"diameter\"", statistics = "diameter")
  refused(
    "\"triangles\" and \"components\" cannot .* `unit = \"vertex\"`",
    statistics = c("edges", "triangles", "components"), unit = "vertex"
  )
  refused("\"reciprocity\" .* undirected", statistics = "reciprocity")
  refused(
    "\"spectral_radius\" .* directed", statistics = "spectral_radius",
    graph = igraph::make_graph(1:4)
  )
  refused(
    "no triangles", statistics = "transitivity", bipartite = TRUE,
    graph = igraph::make_full_bipartite_graph(2, 3)
  )
  refused("needs `groups`", statistics = "mixing")
  refused("not \"grade\"", statistics = "mixing", groups = "grade")
  refused("no group for vertex 1", statistics = "mixing", groups = c(NA, 2:34))
  refused("1 group,", statistics = "assortativity", groups = rep(1, 34))
  refused(
    "limit is 2000", statistics = "mixing", groups = 1:2001,
    graph = no_edges(2001)
  )
  refused("only for", statistics = "edges", max_degree = 3)
  refused(
    "`max_degree` must", statistics = "edges", unit = "vertex", max_degree = 0
  )
  refused("does not match", statistics = "edges", shares = 1:2)
  refused(
    "\"edges\" has no share", statistics = c("edges", "degrees"), shares = 0:1
  )
  refused("no pair", statistics = "edges", graph = no_edges(1))
  refused("`level` must", statistics = "edges", level = 95)
  expect_identical(budget_remaining(budget)[["epsilon"]], 10)
})

test_that("a budget for edges takes both units, and one for vertices one", {
  spend <- function(budget, unit, ...) {
    privatize_statistics(
      karate(), 1, ..., statistics = "edges", unit = unit, budget = budget
    )
    budget_remaining(budget)[["epsilon"]]
  }
  files <- c(withr::local_tempfile(), withr::local_tempfile())
  for (file in list(NULL, files)) {
    edges <- privacy_budget(9, adjacency = 2, file = file[1])
    expect_equal(c(spend(edges, "vertex"), spend(edges, "edge", 4)), c(7, 6.5))
    people <- privacy_budget(3, file = file[2], unit = "vertex")
    expect_equal(spend(people, "vertex"), 2)
    folder <- withr::local_tempfile()
    releases <- list(
      function(...) privatize_statistics(..., statistics = "edges"),
      privatize_graph, synthesize_graph, privatize_spectrum,
      function(graph, ...) privatize_file(graph, folder, ...)
    )
    for (release in releases) {
      expect_refusal(
        release(karate(), 1, budget = people), "protects only edges",
        "graphveil_error_budget"
      )
    }
    expect_output(print(people), "2 of 3 left.*unit: vertex")
  }
  expect_identical(
    vapply(files, function(file) readLines(file, 1), "", USE.NAMES = FALSE),
    paste("graphveil privacy ledger, format", 1:2)
  )
  expect_equal(spend(privacy_budget(file = files[2]), "vertex"), 1)
  expect_refusal(
    privacy_budget(file = files[1], unit = "vertex"),
    "has unit edge, not vertex"
  )
})

test_that("a release or a ledger with an unknown unit is refused", {
  table <- privatize_statistics(karate(), 1, statistics = "edges")
  attr(table, "graphveil")$graphveil_unit <- "layer"
  expect_refusal(privacy_info(table), "unit of privacy \"layer\" is unknown")
  budget <- privacy_budget(5)
  open_budgets[[budget$id]]$ledger$unit <- "layer"
  expect_refusal(privatize_graph(karate(), 1, budget = budget), "is unknown")
})
