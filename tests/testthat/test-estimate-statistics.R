statistics_of <- function(graph, statistics, epsilon = 2, seed = 1, ...) {
  suppressWarnings(quietly(privatize_statistics(
    graph, epsilon,
    statistics = statistics, groups = "grade", seed = seed,
    bipartite = "type" %in% igraph::vertex_attr_names(graph), ...
  )))
}

graded <- function(kind) {
  grade <- sample(c(7, 8, 12), 40, TRUE)
  igraph::set_vertex_attr(graph_of_kind(kind, 40, 0.3), "grade", value = grade)
}

test_that("a mixing table gives what the curator would, at any level", {
  for_all(4, function(kind) {
    graph <- graded(kind)
    cap <- if (kind == 1) list(unit = "vertex", max_degree = 30)
    make <- function(...) do.call(statistics_of, c(list(graph, ...), cap))
    table <- make("mixing")
    folder <- write_release(table, withr::local_tempfile())
    # The others follow from mixing, so the noise is the same.
    whole <- if (kind == 1) "mixing" else c("mixing", "edges", "assortativity")
    wanted <- make(whole, level = 0.8)
    for (form in list(table, folder)) {
      found <- rbind(
        estimate_mixing(form, level = 0.8), estimate_edges(form, 0.8),
        estimate_assortativity(form, "grade", 0.8, scale = "nominal")
      )
      expect_equal(tidy(found)[seq_len(nrow(wanted)), ], tidy(wanted))
      expect_identical(attr(found, "about")$caps, cap$max_degree)
    }
  })
})

test_that("without noise, it gives igraph's numeric assortativity", {
  for_all(4, function(kind) {
    graph <- graded(kind)
    table <- statistics_of(graph, "mixing", Inf)
    expect_equal(
      estimate_assortativity(table, scale = "numeric")$estimate,
      igraph::assortativity(graph, igraph::V(graph)$grade)
    )
  })
})

test_that("numeric assortativity from a table covers the truth", {
  graph <- withr::with_seed(1, school(200, 5, mutual = 0.4))
  truth <- igraph::assortativity(graph, igraph::V(graph)$grade)
  covered <- vapply(1:60, function(seed) {
    table <- statistics_of(graph, "mixing", 0.3, seed)
    covers(estimate_assortativity(table, level = 0.8, scale = "numeric"), truth)
  }, TRUE)
  expect_binomial(sum(covered), 60, 0.8)
})

test_that("a published row is given as it is, and no other is made up", {
  graph <- withr::with_seed(1, graded(2))
  terms <- c("edges", "triangles", "transitivity", "reciprocity")
  table <- statistics_of(graph, c(terms, "assortativity"))
  expect_identical(tidy(table), tidy(rbind(
    estimate_edges(table), estimate_triangles(table),
    estimate_transitivity(table), estimate_reciprocity(table),
    estimate_assortativity(table, scale = "nominal")
  )))
  expect_refusal(estimate_triangles(table, 0.9), "level = 0.95")
  edges <- statistics_of(graph, "edges")
  expect_refusal(estimate_mixing(edges), "without mixing")
  expect_refusal(estimate_assortativity(edges), "without assortativity")
  expect_refusal(estimate_assortativity(edges, scale = "numeric"), "without")
  mixing <- statistics_of(graph, "mixing")
  expect_refusal(estimate_triangles(mixing), "without triangles")
  expect_refusal(estimate_mixing(mixing, "sex"), "Leave out `groups`")
  expect_refusal(estimate_mixing(mixing, rep(1:2, 20)), "Leave out `groups`")
  expect_message(
    estimate_assortativity(mixing), class = "graphveil_message_nominal"
  )
})
