groups <- rep(c("a", "b -- c", "d"), c(20, 13, 1))

test_that("a table prints what it was made with, alone or bound", {
  local_settings(plain_settings)
  release <- release_of(karate(), 2.5)
  edges <- estimate_edges(release, level = 0.9)
  expect_s3_class(edges, c("graphveil_estimates", "data.frame"), exact = TRUE)
  expect_output(print(edges), "epsilon = 2.5, with 90% intervals")
  bound <- rbind(edges, NULL, estimate_triangles(release_of(karate(), 4)))
  expect_named(
    bound, c("term", "estimate", "std.error", "conf.low", "conf.high")
  )
  expect_output(print(bound), "epsilon = 2.5 or 4, with 90 or 95% intervals")
  expect_identical(class(rbind(edges, as.data.frame(edges))), "data.frame")
  expect_output(print(bound[2:3]), "std.error")
})

test_that("a part of a table keeps its facts, and a changed one claims none", {
  local_settings(plain_settings)
  table <- privatize_statistics(
    karate(), 2, statistics = "mixing", groups = groups, unit = "vertex",
    max_degree = 5
  )
  part <- subset(table, term != "a -- a")
  expect_output(print(part), "epsilon = 2, .*capped at 5")
  expect_identical(tidy(part)$pairs, tidy(table)$pairs[-1])
  expect_identical(privacy_info(part), privacy_info(table))
  added <- scaled <- table
  added[7, ] <- estimate_edges(release_of(karate(), 9), level = 0.5)
  scaled$estimate <- scaled$estimate / 561
  for (x in list(added, scaled)) {
    expect_false(any(grepl("epsilon", utils::capture.output(x))))
    expect_identical(colnames(stats::confint(x)), c("conf.low", "conf.high"))
    expect_refusal(privacy_info(x), "bound to another, or edited")
    expect_refusal(write_release(x, withr::local_tempfile()), "or edited")
  }
})

test_that("confint() gives the limits, at their own level only", {
  table <- estimate_mixing(release_of(karate(), 2.5), groups, level = 0.9)
  limits <- stats::confint(table)
  expect_identical(dimnames(limits), list(table$term, c("5 %", "95 %")))
  expect_identical(c(limits), c(table$conf.low, table$conf.high))
  expect_identical(
    stats::confint(table, "a -- d", 0.9), limits[3, , drop = FALSE]
  )
  expect_refusal(stats::confint(table, level = 0.95), "not all known to")
  expect_refusal(stats::confint(table, "z"), "one of the terms")
  expect_refusal(stats::confint(table[1:2]), "lost its column")
})

test_that("tidy() adds the groups and densities, however rows are moved", {
  release <- release_of(karate(), Inf)
  mixing <- estimate_mixing(release, groups)
  table <- tidy(rbind(estimate_edges(release), mixing)[c(3, 1, 7, 2), ])
  expect_identical(class(table), "data.frame")
  expect_identical(table$to, c("b -- c", NA, "d", "a"))
  a <- adjacency_of(karate())
  expect_equal(
    table$density, c(mean(a[1:20, 21:33]), NA, NA, sum(a[1:20, 1:20]) / 380)
  )
  expect_named(tidy(estimate_edges(release)), names(mixing))
  # One term with two meanings has no known pairs.
  clash <- rbind(mixing, estimate_mixing(release, rep(c("a", "d"), 17)))
  expect_identical(which(!is.na(tidy(clash)$pairs)), c(2L, 4L, 5L))
  noisy <- tidy(estimate_mixing(release_of(karate(), 0.2), 1:34 %% 8))
  densities <- unlist(noisy[c("density", "density.low", "density.high")])
  expect_identical(range(densities), c(0, 1))
})

test_that("every kind of result plots, and leaves the device as it was", {
  local_settings(plain_settings)
  withr::local_seed(1)
  withr::local_pdf(NULL)
  release <- release_of(with_ties(people(40, TRUE), 0.02), 2)
  mixing <- estimate_mixing(release, "grade")
  results <- list(
    mixing, estimate_degrees(release), estimate_edges(release)[c(1, NA), ],
    rbind(mixing, estimate_edges(release), estimate_reciprocity(release)),
    estimate_eigenvalues(privatize_spectrum(karate(), 2)),
    without_swamp_warning(estimate_model(release, ~ edges + nodemix("sex")))
  )
  before <- graphics::par("mfrow", "mar", "oma")
  for (x in results) expect_identical(plot(x, col = "red"), x)
  expect_identical(graphics::par("mfrow", "mar", "oma"), before)
  expect_refusal(plot(mixing[0, ]), "no rows")

  skip_if_not_installed("ggplot2")
  for (x in results) expect_silent(print(ggplot2::autoplot(x)))
  tiles <- ggplot2::autoplot(mixing)$data
  expect_identical(
    tiles$density[tiles$from == "7" & tiles$to == "9"], tidy(mixing)$density[3]
  )
})

test_that("no two cells of mixing share a term, whatever the groups' names", {
  for_all(20, function(case) {
    directed <- case %% 2 == 0
    pieces <- c("a", "\"a\"", "\\", if (directed) " -> " else " -- ")
    labels <- unique(c("a", paste0("a", pieces[4], "a"), replicate(20, {
      paste(sample(pieces, sample(3, 1), TRUE), collapse = "")
    })))
    graph <- igraph::make_full_graph(length(labels), directed)
    table <- tidy(estimate_mixing(release_of(graph, Inf), labels))
    expect_identical(anyDuplicated(table$term), 0L)
    expect_equal(table$estimate, as.double(table$from != table$to))
  })
  groups <- c("a", "a -- b", "b -- c", "c")
  table <- privatize_statistics(
    igraph::make_ring(4), 1, statistics = "mixing", groups = groups
  )
  expect_identical(table$term[c(1, 3, 7)], c(
    "a -- a", "\"a\" -- \"b -- c\"", "\"a -- b\" -- \"c\""
  ))
})
