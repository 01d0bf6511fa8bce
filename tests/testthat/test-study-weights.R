with_random_weights <- function(graph, levels = c(1, 4, 16)) {
  weight <- levels[sample.int(length(levels), igraph::ecount(graph), TRUE)]
  igraph::set_edge_attr(graph, "weight", value = weight)
}

metrics_of <- function(...) {
  result <- quietly(compare_graphs(...))
  stats::setNames(result$value, result$metric)
}

test_that("the rows on weights agree with matrices and ks.test()", {
  for_all(4, function(case) {
    graph <- with_random_weights(graph_of_kind(case, 30, 0.4))
    graph <- with_names(graph, 1:30)
    igraph::V(graph)$team <- team <- rep(c("a", "b", "c"), 10)
    release <- privatize_graph(
      graph, 3, levels = c(1, 4, 16), bipartite = case > 2, seed = case
    )
    both <- lapply(list(graph, release), function(x) {
      w <- igraph::as_adjacency_matrix(x, attr = "weight", sparse = FALSE)
      mixing <- prop.table(rowsum(t(rowsum(w, team)), team))
      chance <- sum(rowSums(mixing) * colSums(mixing))
      if (igraph::is_directed(x)) w <- w + t(w)
      list(
        weights = igraph::E(x)$weight, strengths = rowSums(w),
        spectrum = eigen(diag(rowSums(w)) - w, only.values = TRUE)$values,
        assortativity = (sum(diag(mixing)) - chance) / (1 - chance)
      )
    })
    a <- both[[1]]
    b <- both[[2]]
    ks <- function(x, y) suppressWarnings(stats::ks.test(x, y))$statistic[[1]]
    expected <- c(
      total_weight = abs(sum(b$weights) / sum(a$weights) - 1),
      weight_ks = ks(a$weights, b$weights),
      strength_ks = ks(a$strengths, b$strengths),
      strength_correlation = stats::cor(a$strengths, b$strengths),
      weighted_spectrum = mean(
        abs(b$spectrum / a$spectrum - 1)[a$spectrum > 1e-8]
      ),
      weighted_assortativity_team = abs(b$assortativity - a$assortativity)
    )
    moved <- igraph::permute(release, sample.int(30))
    values <- withr::with_seed(1, metrics_of(graph, moved))
    expect_equal(values[names(expected)], expected)

    bare <- lapply(list(graph, moved), igraph::delete_edge_attr, "weight")
    plain <- withr::with_seed(1, metrics_of(bare[[1]], bare[[2]]))
    expect_identical(values[seq_along(plain)], plain)
  })
})

test_that("an outbreak on separate ties has the size that theory gives", {
  withr::local_seed(1)
  withr::local_options(graphveil.max_dense_vertices = 10)
  ties <- function(weight) {
    igraph::set_edge_attr(undirected(1:1000), "weight", value = weight)
  }
  result <- quietly(compare_graphs(ties(2), ties(6)))
  sizes <- vapply(attr(result, "profiles"), function(profile) {
    profile$numbers[["weighted_outbreak"]]
  }, 0)
  # A tie of the original passes with chance 1/6, and one three times as heavy
  # fails only if three such ties would.
  expect_close(1000 * unname(sizes) - 1, 1 - (5 / 6)^c(1, 3), 0.01)
  expect_identical(metrics_of(ties(2), ties(2))[["weighted_outbreak"]], 0)
  expect_identical(result$value[result$metric == "weighted_spectrum"], NA_real_)
})

test_that("weights that cannot be compared are left out, with one message", {
  graph <- withr::with_seed(1, with_random_weights(karate()))
  lost <- igraph::set_edge_attr(graph, "weight", 1, NA)
  for (other in list(karate(), lost)) {
    messages <- capture_messages(result <- compare_graphs(graph, other))
    expect_length(messages, 1)
    expect_match(messages, "weights were ignored, as `release`")
    expect_identical(nrow(result), 15L)
  }
  expect_identical(metrics_of(graph, no_edges(34))[["total_weight"]], 1)
  expect_identical(metrics_of(no_edges(34), graph)[["total_weight"]], Inf)
})

test_that("negative weights leave only the sums, and all of it is shown", {
  withr::local_seed(1)
  graph <- with_random_weights(karate())
  igraph::V(graph)$half <- rep(c("a", "b"), each = 17)
  negative <- igraph::set_edge_attr(graph, "weight", value = -1)
  expect_message(signed <- compare_graphs(negative, graph), "at least 0")
  expect_identical(signed$metric[is.nan(signed$value)], c(
    "weighted_spectrum", "weighted_outbreak", "weighted_assortativity_half"
  ))
  total <- sum(igraph::E(graph)$weight)
  expect_equal(signed$value[signed$metric == "total_weight"], total / 78 + 1)

  folder <- withr::local_tempfile()
  write_release(privatize_graph(graph, 99, levels = 4^(0:2), seed = 1), folder)
  same <- compare_graphs(graph, folder)
  expect_equal(tail(tidy(same)$value, 7), c(0, 0, 0, 1, 0, 0, 0))
  expect_output(
    print(same), paste("total_weight", "[0.]+", total, total, sep = " +")
  )
  withr::local_pdf(NULL)
  plot(same, attributes = character())
  expect_gt(graphics::par("usr")[4], max(igraph::strength(graph)))
  expect_identical(plot(signed), signed)
  expect_invisible(plot(quietly(compare_graphs(graph, negative))))
})
