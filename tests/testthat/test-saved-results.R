# Privacy rule 3: nothing that a user might save holds the input or the seed.
# Each secret has bytes of its own, which are sought in the serialised results.

secrets <- c(
  seed = "canary-seed", graph = "canary-graph", attribute = "canary-attribute"
)

secret_graph <- withr::with_seed(1, {
  graph <- igraph::sample_gnm(30, 90)
  igraph::vertex_attr(graph) <- list(
    name = sprintf("p%02d", 1:30), grade = rep(c("a", "b", "c"), 10),
    note = paste(secrets[["attribute"]], 1:30)
  )
  igraph::set_graph_attr(graph, "title", secrets[["graph"]])
})

# Edges also travel without their graph, in a matrix or in igraph's own vectors.
edge_bytes <- local({
  edges <- edges_of(secret_graph)
  sorted <- edges[order(edges[, 1], edges[, 2]), ]
  runs <- list(edges[1:20, 1], edges[1:20, 1] - 1L, sorted[1:20, 2])
  lapply(c(runs, lapply(runs, as.double)), writeBin, raw(), endian = "big")
})

leaks_in <- function(x) {
  bytes <- serialize(x, NULL)
  holds <- function(part) length(grepRaw(part, bytes, fixed = TRUE)) > 0
  found <- c(vapply(secrets, holds, NA), edges = any(sapply(edge_bytes, holds)))
  names(which(found))
}

# How each input is made. `hiding(x)` puts the graph among x's attributes.
recipes <- alist(
  release = privatize_graph(graph, 2, keep = "grade", seed = seed),
  arcs = privatize_graph(
    igraph::make_graph(t(edges_of(graph))), 2, seed = seed
  ),
  spectrum = privatize_spectrum(graph, 2, seed = seed),
  statistics = privatize_statistics(
    graph, 2,
    statistics = c("mixing", "degrees"), groups = "grade", seed = seed
  ),
  mixing = estimate_mixing(
    privatize_graph(graph, 2, seed = seed), hiding(grade)
  ),
  band = estimate_eigenvalues(privatize_spectrum(graph + "z", 2, seed = seed)),
  folder = privatize_file(graph, tempfile(tmpdir = "."), 2, seed = seed),
  comparison = compare_graphs(graph, privatize_graph(graph, 2, seed = seed)),
  experiment = spectrum_experiment(graph, 1:2, 2, seed = seed),
  fit = estimate_model(privatize_graph(graph, 2, seed = seed), ~edges),
  regression = estimate_outcome(
    privatize_graph(graph, 40, seed = seed), y ~ degree(),
    data = hiding(data.frame(name = sprintf("p%02d", 1:30), y = sin(1:30)))
  ),
  plan = plan_release(hiding(30), 90, 1:3),
  info = privacy_info(privatize_graph(graph, 2, seed = seed)),
  budget = (function(budget) {
    privatize_graph(graph, 1, budget = budget, seed = seed)
    budget
  })(privacy_budget(5))
)

# A case is a call, or the name of the test file that has it.
exports <- alist(
  as_release = as_release(release, hiding(2)),
  bounded_laplace_scale = bounded_laplace_scale(hiding(1), 2, 0, hiding(9)),
  budget_remaining = budget_remaining(budget),
  build_network = build_network(hiding(cbind(1:3, 2:4)), vertices = 1:4),
  compare_graphs = compare_graphs(graph, release),
  denoise_graph = denoise_graph(release),
  edge_distance = edge_distance(graph, release),
  estimate_assortativity = estimate_assortativity(release, hiding(1:30)),
  estimate_communities = estimate_communities(release, hiding(2)),
  estimate_cut = estimate_cut(release, igraph::V(graph)[1:4]),
  estimate_degrees = estimate_degrees(release, hiding(0.9)),
  estimate_edges = estimate_edges(statistics),
  estimate_eigenvalues = estimate_eigenvalues(spectrum, hiding(2)),
  estimate_invariants = estimate_invariants(spectrum, time = hiding(2)),
  estimate_mixing = estimate_mixing(release, hiding(grade)),
  estimate_model = "test-estimate-model-saved",
  estimate_outcome = estimate_outcome(
    release, hiding(grade == "a") ~ peer_mean(hiding(grade == "b")),
    data = hiding(data.frame(z = hiding(1:30))), family = hiding(gaussian())
  ),
  estimate_reciprocity = estimate_reciprocity(arcs),
  estimate_spectrum = estimate_spectrum(release, hiding(3)),
  estimate_statistic = estimate_statistic(
    release, function(x) hiding(igraph::ecount(x)), level = hiding(0.9)
  ),
  estimate_transitivity = estimate_transitivity(release),
  estimate_triangles = estimate_triangles(release),
  exponential_distribution = exponential_distribution(graph - 4:30, 1),
  exponential_probability = exponential_probability(release, graph, hiding(1)),
  facebook_ego = facebook_ego(hiding("686")),
  flip_probability = flip_probability(hiding(1)),
  glance = glance(fit),
  laplacian_spectrum = laplacian_spectrum(graph),
  plan_release = plan_release(hiding(30), hiding(90), hiding(1)),
  privacy_budget = privacy_budget(hiding(1)),
  privacy_info = privacy_info(statistics),
  privatize_edges = privatize_edges(
    hiding(edges_of(graph)), hiding(30), hiding(2), seed = seed
  ),
  privatize_file = privatize_file(
    graph, tempfile(tmpdir = "."), hiding(2), keep = "grade", seed = seed
  ),
  privatize_graph = privatize_graph(
    graph, hiding(2), keep = hiding("grade"), budget = budget, seed = seed
  ),
  privatize_spectrum = privatize_spectrum(
    graph, hiding(2), index = hiding(2:3), seed = seed
  ),
  privatize_statistics = privatize_statistics(
    graph, hiding(2),
    statistics = hiding("mixing"), groups = hiding(grade), unit = "vertex",
    max_degree = hiding(9), level = hiding(0.9), seed = seed
  ),
  pseudonymize = pseudonymize(release),
  read_network = read_network(hiding("ties.csv"), vertices = 1:3),
  read_release = read_release(folder),
  round_weights = round_weights(
    igraph::set_edge_attr(igraph::make_ring(3), "weight", value = 4),
    hiding(1:3)
  ),
  spectral_error = spectral_error(spectrum, hiding(1:30)),
  spectrum_experiment = spectrum_experiment(graph, hiding(1), 2, seed = seed),
  synthesize_graph = synthesize_graph(
    graph, hiding(2), keep = "grade", seed = seed
  ),
  tidy = tidy(statistics),
  write_release = write_release(release, tempfile(tmpdir = "."))
)

methods <- alist(
  `[.graphveil_estimates` = statistics[1:2, ],
  as.data.frame.graphveil_estimates = as.data.frame(statistics),
  autoplot.graphveil_estimates = ggplot2::autoplot(mixing, unused = graph),
  autoplot.graphveil_estimates = ggplot2::autoplot(band),
  autoplot.graphveil_estimates = ggplot2::autoplot(statistics),
  confint.graphveil_estimates = confint(statistics),
  plot.graphveil_comparison = plot(comparison),
  plot.graphveil_estimates = plot(statistics),
  plot.graphveil_experiment = plot(experiment),
  plot.graphveil_plan = plot(plan),
  print.graphveil_budget = print(budget),
  print.graphveil_comparison = print(comparison),
  print.graphveil_estimates = print(statistics),
  print.graphveil_privacy_info = print(info),
  print.graphveil_stamp = print(attr(spectrum, "graphveil")),
  rbind.graphveil_estimates = rbind(mixing, statistics),
  tidy.double = tidy(spectrum),
  tidy.graphveil_budget = tidy(budget),
  tidy.graphveil_comparison = tidy(comparison),
  tidy.graphveil_estimates = tidy(mixing),
  tidy.graphveil_experiment = tidy(experiment),
  tidy.graphveil_plan = tidy(plan),
  tidy.graphveil_privacy_info = tidy(info),
  autoplot.graphveil_model = ggplot2::autoplot(fit),
  confint.graphveil_model = confint(fit),
  glance.graphveil_model = glance(fit),
  logLik.graphveil_model = logLik(fit),
  logLik.graphveil_outcome = logLik(regression),
  nobs.graphveil_model = nobs(fit),
  nobs.graphveil_outcome = nobs(regression),
  plot.graphveil_model = plot(fit),
  print.graphveil_model = print(fit),
  print.summary.graphveil_model = print(summary(fit)),
  simulate.graphveil_model = simulate(fit),
  simulate.graphveil_outcome = "test-estimate-outcome",
  summary.graphveil_model = summary(fit),
  summary.graphveil_model = summary(regression),
  tidy.graphveil_model = tidy(fit),
  update.graphveil_model = "test-estimate-model-saved",
  vcov.graphveil_model = vcov(fit)
)

# The frame of a curator's function, which holds the secrets and each input.
curator_frame <- function() {
  graph <- secret_graph
  frame <- list2env(list(
    graph = graph, seed = secrets[["seed"]], grade = igraph::V(graph)$grade,
    hiding = function(x) structure(x, source = graph)
  ), environment())
  for (name in names(recipes)) {
    do.call(delayedAssign, list(name, recipes[[name]], frame, frame))
  }
  frame
}

# `code` as it stands, with its inputs made inline, and through do.call().
ways_to_call <- function(code, frame) {
  inline <- function(code, values) do.call(substitute, list(code, values))
  list(
    plain = code,
    inline = inline(inline(code, recipes), mget(c("graph", "seed"), frame)),
    do.call = call(
      "do.call", code[[1]],
      as.call(c(quote(rlang::dots_list), as.list(code)[-1], list(
        .named = NULL, .preserve_empty = TRUE, .ignore_empty = "none"
      )))
    )
  )
}

# The value of `code`, its conditions, its output, its picture and its files.
everything_from <- function(code, frame) {
  withr::local_pdf(NULL)
  grDevices::dev.control("enable")
  conditions <- list()
  output <- utils::capture.output(value <- withCallingHandlers(
    eval(code, frame),
    condition = function(condition) {
      conditions <<- c(conditions, list(condition))
      tryInvokeRestart("muffleWarning")
      tryInvokeRestart("muffleMessage")
    }
  ))
  files <- if (rlang::is_string(value)) {
    list.files(value, full.names = TRUE, recursive = TRUE, all.files = TRUE)
  }
  list(
    value, conditions, output, grDevices::recordPlot(),
    lapply(files, readBin, "raw", 1e6)
  )
}

test_that("every export and method has a case", {
  expect_setequal(names(exports), getNamespaceExports("graphveil"))
  registered <- getNamespaceInfo("graphveil", "S3methods")
  expect_setequal(names(methods), paste0(registered[, 1], ".", registered[, 2]))
  for (file in unique(Filter(is.character, c(exports, methods)))) {
    expect_true(file.exists(test_path(paste0(file, ".R"))))
  }
})

test_that("each secret is found where it can hide", {
  expect_setequal(leaks_in(curator_frame()), c(names(secrets), "edges"))
  expect_identical(leaks_in(call("f", seed = secrets[["seed"]])), "seed")
  expect_identical(leaks_in(simple_graph(secret_graph, NULL)), "edges")
  expect_identical(leaks_in(edges_of(secret_graph)), "edges")
})

test_that("no result, condition, picture or folder holds a secret", {
  withr::local_dir(withr::local_tempdir())
  writeLines(c("from,to", "1,2"), "ties.csv")
  cases <- Filter(is.call, c(exports, methods))
  needs <- c(autoplot = "ggplot2", facebook_ego = "threejs")
  for (k in seq_along(cases)) {
    needed <- needs[startsWith(names(cases)[k], names(needs))]
    if (!rlang::is_installed(unname(needed))) next
    frame <- curator_frame()
    ways <- ways_to_call(cases[[k]], frame)
    for (way in names(ways)) {
      frame$budget <- eval(recipes$budget, frame)
      expect_identical(
        leaks_in(everything_from(ways[[way]], frame)), character(),
        label = paste("What leaks from", names(cases)[k], way)
      )
    }
  }
})

test_that("no error holds a secret", {
  withr::local_dir(withr::local_tempdir())
  frame <- curator_frame()
  own <- setdiff(names(exports), c("tidy", "glance"))
  for (code in Filter(is.call, exports[own])) {
    code[[2]] <- quote(list(graph, seed))
    for (way in ways_to_call(code, frame)) {
      error <- tryCatch(quietly(eval(way, frame)), error = identity)
      expect_s3_class(error, "graphveil_error")
      expect_identical(leaks_in(error), character(), label = deparse(code)[1])
    }
  }
  misplaced <- tryCatch(
    privatize_graph(secret_graph, 1, secrets[["seed"]]), error = identity
  )
  expect_identical(leaks_in(misplaced), character())
})

test_that("the igraph object of a release reaches only itself", {
  release <- privatize_graph(secret_graph, 2, seed = secrets[["seed"]])
  # A vertex sequence makes igraph store a graph in its environment.
  igraph::V(secret_graph)
  expect_identical(leaks_in(list(release, igraph::V(release))), character())
})
