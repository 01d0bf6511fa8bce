# Each kind of result, given to each function that takes results.

graph <- withr::with_seed(1, planted(2, 10, 0.7, 0.1))
release <- privatize_graph(graph, 3, seed = 1)
groups <- rep(c("a", "b"), each = 10)
edges <- privatize_edges(edges_of(graph), 20, 3, seed = 1)

takers <- list(
  edges = estimate_edges, degrees = estimate_degrees,
  cut = \(x) estimate_cut(x, 1:10),
  mixing = \(x) estimate_mixing(x, groups_for(x)),
  assortativity = \(x) estimate_assortativity(x, groups_for(x)),
  triangles = estimate_triangles, transitivity = estimate_transitivity,
  spectrum = \(x) estimate_spectrum(x, method = "debiased"),
  communities = estimate_communities, denoise = \(x) edges_of(denoise_graph(x)),
  model = \(x) stats::coef(estimate_model(x, ~edges)),
  outcome = \(x) tidy(estimate_outcome(x, sin(1:20) ~ 0 + degree())),
  statistic = \(x) estimate_statistic(x, igraph::ecount),
  eigenvalues = estimate_eigenvalues, info = privacy_info,
  compare = \(x) compare_graphs(graph, x),
  pseudonymize = \(x) igraph::ecount(pseudonymize(x)),
  distance = \(x) edge_distance(graph, x),
  write = \(x) privacy_info(write_release(x, withr::local_tempfile()))
)

groups_for <- function(x) {
  if (is.null(statistics_or_null(x, NULL))) groups
}

# `refusals` has a pattern for each taker that refuses `x`, and `otherwise` is
# for all those that are not named in `works`. Returns the others' results.
expect_taken <- function(x, works = names(takers), otherwise = NULL, ...) {
  refusals <- list(...)
  refusals[setdiff(names(takers), c(works, names(refusals)))] <- otherwise
  for (name in names(refusals)) {
    expect_refusal(takers[[name]](x), refusals[[name]])
  }
  lapply(takers[setdiff(names(takers), names(refusals))], function(take) {
    expect_no_warning(result <- withr::with_seed(1, quietly(take(x))))
    result
  })
}

test_that("a flipped graph gives the same answers in each of its forms", {
  no_spectrum <- "must be a private spectrum"
  truth <- expect_taken(release, eigenvalues = no_spectrum)
  folder <- expect_taken(
    write_release(release, withr::local_tempfile()),
    eigenvalues = no_spectrum, distance = "read_release", write = "read_release"
  )
  expect_identical(folder, truth[names(folder)])
  matrix <- expect_taken(
    edges,
    eigenvalues = no_spectrum, distance = "as_release", write = "as_release"
  )
  expect_identical(matrix, truth[names(matrix)])
  expect_identical(edges_of(as_release(edges, 3)), edges_of(release))
})

test_that("an edited or older matrix of edges is refused", {
  for (value in c(20L, 21L, NA)) {
    expect_refusal(estimate_edges(replace(edges, 1, value)), "was edited")
  }
  attr(edges, "graphveil") <- info_stamp(privacy_info(edges))
  expect_refusal(estimate_edges(edges), "number of vertices.*as_release")
})

test_that("a drawn graph is measured directly, not estimated from", {
  for (drawn in list(denoise_graph(release), synthesize_graph(graph, 3))) {
    expect_taken(
      drawn, c("info", "compare", "pseudonymize", "distance", "write"),
      "not a flipped one",
      eigenvalues = "must be a private spectrum"
    )
  }
})

test_that("numbers answer what they hold, as do their folders", {
  table <- privatize_statistics(
    graph, 3, statistics = c("mixing", "triangles"), groups = groups
  )
  spectrum <- privatize_spectrum(graph, 3)
  answered <- c("edges", "mixing", "assortativity", "triangles", "model")
  for (case in list(
    list(table, answered, "table of (statistics|estimates)|private spectrum"),
    list(spectrum, "eigenvalues", "estimate_eigenvalues")
  )) {
    works <- c(case[[2]], "info")
    truth <- expect_taken(case[[1]], c(works, "write"), case[[3]])
    folder <- expect_taken(
      write_release(case[[1]], withr::local_tempfile()), works,
      paste0(case[[3]], "|read_release")
    )
    expect_equal(folder, truth[names(folder)])
  }
})

test_that("each result that is not a graph prints, tidies and plots", {
  skip_if(isNamespaceLoaded("broom"), "broom tidies plain numbers itself.")
  withr::local_pdf(NULL)
  budget <- privacy_budget(5)
  spectrum <- privatize_spectrum(graph, 3, budget = budget)
  drawable <- list(
    spectrum, estimate_spectrum(release), laplacian_spectrum(graph),
    estimate_degrees(release), compare_graphs(graph, release),
    plan_release(20, 50, 1:3), spectrum_experiment(graph, 1:2, 2)
  )
  for (x in c(drawable, list(budget, privacy_info(release)))) {
    expect_output(print(x))
    expect_identical(class(tidy(x)), "data.frame")
    rows <- if (is.atomic(x) || is.data.frame(x)) NROW(x) else 1L
    expect_identical(nrow(tidy(x)), rows)
  }
  for (x in drawable) expect_silent(plot(x))
  for (x in drawable[4:7]) expect_refusal(plot(x, FALSE), "given by name")
  expect_identical(
    tidy(spectrum, conf.level = 0.8),
    tidy(estimate_eigenvalues(spectrum, level = 0.8))
  )
  expect_identical(tidy(spectrum)$estimate, as.vector(spectrum))
  expect_identical(tidy(drawable[[2]])$estimate, drawable[[2]])
  expect_identical(tidy(budget)$epsilon, 3)
  expect_refusal(tidy(diag(2)), "must be a spectrum")
})

test_that("no label depends on print options", {
  values <- rep(c(0.5, 1e5), 10)
  labels <- function() {
    table <- privatize_statistics(
      graph, 2.5, statistics = c("mixing", "degrees"), groups = values, seed = 1
    )
    mixing <- estimate_mixing(release, values, level = 0.975)
    list(
      table, estimate_mixing(table), tidy(mixing), confint(mixing),
      estimate_degrees(with_names(release, 1:20 / 2)),
      if (rlang::is_installed("ggplot2")) ggplot2::autoplot(mixing)$labels
    )
  }
  expect_identical(
    withr::with_options(list(OutDec = ",", scipen = -5, digits = 2), labels()),
    labels()
  )
})
