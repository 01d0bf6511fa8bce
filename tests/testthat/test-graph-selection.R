# A graph with an order of its own, which its release sorts by name.
graph <- withr::with_seed(1, {
  igraph::permute(school(60, 4), sample(60))
})
ids <- igraph::V(graph)$name
grade <- as.character(igraph::V(graph)$grade)
release <- suppressWarnings(quietly(privatize_graph(graph, Inf)))
nameless <- function(graph) igraph::delete_vertex_attr(graph, "name")

expect_unnamed <- function(code) {
  expect_warning(quietly(code), class = "graphveil_warning_unnamed")
}

test_that("values with vertex names follow those, in any order", {
  named <- stats::setNames(grade, ids)
  expect_silent(table <- estimate_assortativity(release, named))
  expect_equal(table$estimate, assortativity_by(graph, "grade"))
  ends <- matrix(grade[edges_of(graph)] == "7", ncol = 2)
  for (a in list(
    named == "7", which(named == "7"), ids[grade == "7"],
    igraph::V(graph)[grade == 7]
  )) {
    expect_silent(cut <- estimate_cut(release, a))
    expect_equal(cut$estimate, sum(ends[, 1] != ends[, 2]))
  }
})

test_that("values without names get a warning, and the release's order", {
  folder <- write_release(release, withr::local_tempfile())
  for (form in list(release, folder)) {
    expect_unnamed(estimate_mixing(form, grade))
    expect_unnamed(estimate_assortativity(form, factor(grade)))
    expect_unnamed(estimate_assortativity(form, 1:60, scale = "numeric"))
    expect_unnamed(estimate_cut(form, grade == "7"))
    expect_unnamed(estimate_cut(form, 1:5))
    expect_unnamed(estimate_cut(form, sort(ids)[1], 2:5))
  }
  expect_unnamed(table <- estimate_assortativity(release, grade[order(ids)]))
  expect_equal(table$estimate, assortativity_by(graph, "grade"))
})

test_that("an order that is not in doubt gets no warning", {
  kept <- release_of(graph, 2)
  expect_silent(estimate_mixing(kept, igraph::V(kept)$sex))
  expect_silent(estimate_mixing(kept, factor(igraph::V(kept)$grade)))
  expect_unnamed(estimate_mixing(kept, igraph::V(graph)$sex))
  expect_silent(estimate_mixing(kept, rep("all", 60)))
  expect_silent(estimate_mixing(release_of(nameless(graph), 2), grade))
  expect_silent(
    privatize_statistics(graph, 1, statistics = "mixing", groups = grade)
  )
})

test_that("graphs that are matched by position get the same warning", {
  expect_silent(expect_identical(edge_distance(graph, release), 0))
  expect_unnamed(edge_distance(nameless(graph), release))
  expect_unnamed(edge_distance(graph, nameless(release)))
  expect_unnamed(compare_graphs(nameless(graph), release))
  expect_unnamed(exponential_probability(nameless(release), graph, 1))
  sorted <- igraph::permute(graph, rank(ids))
  expect_silent(expect_identical(edge_distance(sorted, nameless(release)), 0))
})

test_that("a value labelled as missing is neither a number nor a group", {
  coded <- replace(igraph::V(graph)$grade, 1:6, c(98L, 99L, -1L))
  # As haven makes it, whether or not haven is loaded.
  labelled <- structure(
    coded,
    na_values = -1L, na_range = c(98L, 99L),
    class = c("haven_labelled_spss", "haven_labelled", "vctrs_vctr", "integer")
  )
  plain <- replace(coded, 1:6, NA)
  with_grade <- function(grade) {
    graph <- nameless(graph)
    igraph::vertex_attr(graph) <- list(grade = grade)
    graph
  }
  both <- function(use) {
    lapply(list(labelled, plain), function(grade) {
      withr::with_seed(1, quietly(use(with_grade(grade))))
    })
  }
  for (use in list(
    \(x) igraph::vertex_attr(privatize_graph(x, 2, keep = "grade")),
    \(x) edges_of(synthesize_graph(x, 2, keep = "grade", seed = 1)),
    \(x) edges_of(denoise_graph(as_release(x, 3))),
    \(x) compare_graphs(x, x)
  )) {
    results <- both(use)
    expect_identical(results[[1]], results[[2]])
  }
  graph <- with_grade(labelled)
  marked <- as_release(graph, 3)
  expect_refusal(estimate_mixing(marked, "grade"), "vertex 1.*SPSS")
  expect_refusal(estimate_mixing(marked, labelled), "vertex 1.*SPSS")
  expect_refusal(
    estimate_assortativity(marked, labelled, scale = "numeric"), "SPSS"
  )
  expect_refusal(
    privatize_statistics(graph, 1, statistics = "mixing", groups = "grade"),
    "SPSS"
  )
})
