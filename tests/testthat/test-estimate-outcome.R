# What estimate_outcome() accepts, and its answers without noise. Those with
# noise are in test-estimate-outcome-noise.R.

# People with ties and two outcomes, as a `graph` and as a table of `vertices`.
study <- function(n = 60, directed = FALSE, bipartite = FALSE) {
  graph <- with_ties(people(n, directed, bipartite), 0.12)
  score <- 0.2 * igraph::degree(graph) + stats::rnorm(n)
  igraph::V(graph)$score <- score
  igraph::V(graph)$passed <- stats::runif(n) < 0.5
  list(graph = graph, vertices = igraph::as_data_frame(graph, "vertices"))
}

# `formula` for lm(), with the network terms as sums over a dense matrix.
on_matrix <- function(formula, graph) {
  a <- unname(named_adjacency(graph))
  exposure <- function(x) {
    if (is.factor(x)) x <- outer(x, levels(x)[-1], "==")
    drop(a %*% replace(x, is.na(x), 0))
  }
  environment(formula) <- list2env(list(
    degree = \() rowSums(a) + igraph::is_directed(graph) * colSums(a),
    idegree = \() colSums(a), odegree = \() rowSums(a), exposure = exposure,
    peer_mean = \(x) exposure(x) / pmax(exposure(!is.na(x)), 1)
  ))
  formula
}

example <- withr::with_seed(1, study())
exact <- release_of(example$graph, Inf)
noisy <- release_of(example$graph, 4)

test_that("without noise it is lm(), for every kind and form of term", {
  formulas <- c(
    score ~ sex + degree(), score ~ age * exposure(age) + offset(grade / 2),
    score ~ 0 + sex + sex:peer_mean(age) + poly(grade, 2),
    score ~ exposure(factor(grade)) + peer_mean(sex == "f"),
    score ~ idegree() + odegree():factor(grade)
  )
  for_all(4, function(kind) {
    case <- study(directed = kind %% 2 == 0, bipartite = kind > 2)
    case$vertices$score[1:3] <- case$vertices$age[3:6] <- NA
    release <- release_of(case$graph, Inf)
    for (formula in formulas[seq_len(5 - kind %% 2)]) {
      fit <- quietly(
        estimate_outcome(release, formula, data = case$vertices[60:1, ])
      )
      truth <- stats::lm(on_matrix(formula, case$graph), case$vertices)
      expect_equal(
        as.matrix(tidy(fit)[-1]),
        cbind(stats::coef(summary(truth)), stats::confint(truth)),
        ignore_attr = TRUE, tolerance = 1e-5
      )
      expect_equal(stats::vcov(fit), stats::vcov(truth), ignore_attr = TRUE)
      expect_equal(stats::BIC(fit), stats::BIC(truth))
    }
  })
})

test_that("without noise it is glm(), with its likelihood-ratio tests", {
  formula <- passed ~ sex + degree() + peer_mean(age) + offset(age / 3)
  fit <- estimate_outcome(exact, formula, family = binomial)
  truth <- stats::glm(
    on_matrix(formula, example$graph), stats::binomial(), example$vertices,
    control = list(epsilon = 1e-14)
  )
  expect_equal(stats::coef(fit), stats::coef(truth))
  expect_equal(stats::vcov(fit), stats::vcov(truth), tolerance = 1e-6)
  expect_equal(stats::AIC(fit), stats::AIC(truth))
  design <- stats::model.matrix(truth)
  ratio <- function(j, value) {
    offset <- truth$offset + value * design[, j]
    held <- stats::glm.fit(
      design[, -j], truth$y, offset = offset, family = stats::binomial()
    )
    held$deviance - truth$deviance
  }
  expect_equal(tidy(fit)$statistic^2, mapply(ratio, 1:4, 0), tolerance = 1e-4)
  expect_equal(
    mapply(ratio, 1:4, stats::confint(fit, level = 0.8)),
    rep(stats::qchisq(0.8, 1), 8), tolerance = 1e-4
  )
  named <- stats::update(fit, factor(passed) ~ ., family = "binomial")
  expect_equal(stats::coef(named), stats::coef(fit))
})

test_that("coefficients are named as by lm()", {
  fit <- estimate_outcome(
    exact, score ~ sex * degree() + exposure(sex) + peer_mean(factor(grade))
  )
  expect_named(stats::coef(fit), c(
    "(Intercept)", "sexm", "degree()", "exposure(sex)m",
    paste0("peer_mean(factor(grade))", 8:9), "sexm:degree()"
  ))
})

test_that("data are matched to vertices by name, or warned of", {
  fit <- function(data, formula = y ~ exposure(x)) {
    unname(stats::coef(estimate_outcome(noisy, formula, data = data)))
  }
  truth <- fit(NULL, score ~ exposure(age))
  table <- with(example$vertices, data.frame(name, y = score, x = age))
  turned <- table[c(31:60, 1:30), ]
  expect_equal(fit(turned), truth)
  expect_equal(fit(turned, y ~ . - x + exposure("x")), truth)
  expect_equal(fit(data.frame(turned[-1], row.names = turned$name)), truth)
  expect_message(
    found <- fit(stats::setNames(turned, c("id", "y", "x"))), "column.*id"
  )
  expect_equal(found, truth)
  outside <- stats::setNames(turned$y, turned$name)
  expect_equal(fit(NULL, outside ~ exposure(age)), truth)
  expect_warning(found <- fit(table[-1]), class = "graphveil_warning_unnamed")
  expect_equal(found, truth)
  expect_message(found <- fit(table[-1, ]), "leaves out ties to the 1 vertex")
  table[1, -1] <- NA
  expect_equal(found, quietly(fit(table)))
  expect_refusal(fit(table[c(1, 1:60), ]), "p0001.* is repeated")
  expect_refusal(fit(transform(table, name = 1:60)), "not the name")
  expect_refusal(fit(table[1:9, -1]), "9 rows and no vertex names")
  expect_refusal(fit(as.list(table)), "must be a data frame")
})

test_that("a column of ids is found, and its faults are named", {
  fit <- function(data, release = noisy) {
    stats::coef(quietly(estimate_outcome(release, y ~ degree(), data = data)))
  }
  table <- with(example$vertices, data.frame(y = score, ID = name))
  truth <- stats::coef(estimate_outcome(noisy, score ~ degree()))
  turned <- data.frame(table[60:1, ], row.names = NULL)
  expect_equal(fit(turned), truth)
  expect_refusal(fit(turned[c(1, 1:59), 2:1]), "p0060.* is repeated")
  turned$ID[1:2] <- NA
  expect_refusal(fit(turned[2:1]), "NA.* is not the name")

  nameless <- release_of(igraph::delete_vertex_attr(example$graph, "name"), Inf)
  table$ID <- 1:60
  truth <- stats::lm(table$y ~ igraph::degree(example$graph))$coefficients
  expect_equal(fit(table[60:1, ], nameless), truth, ignore_attr = TRUE)
  expect_warning(fit(table[60:1, 1, drop = FALSE], nameless), "reordered")
})

test_that("other measures of a release are warned of, but not its attributes", {
  expect_warning(
    estimate_outcome(noisy, score ~ igraph::betweenness(noisy)),
    class = "graphveil_warning_uncorrected"
  )
  expect_no_warning(
    fit <- estimate_outcome(noisy, score ~ exposure(igraph::V(noisy)$age))
  )
  expect_equal(
    tidy(fit)[-1], tidy(estimate_outcome(noisy, score ~ exposure(age)))[-1]
  )
  expect_no_warning(estimate_outcome(exact, score ~ igraph::betweenness(exact)))
})

test_that("a folder gives the same fit", {
  folder <- write_release(noisy, withr::local_tempfile())
  fit <- function(release) {
    tidy(estimate_outcome(release, score ~ degree() + peer_mean(age)))
  }
  expect_equal(fit(folder), fit(noisy))
})

test_that("a factor's level for gaps is summed like any other", {
  fit <- function(formula) unname(stats::coef(estimate_outcome(noisy, formula)))
  expect_equal(
    fit(score ~ exposure(addNA(ifelse(age > 0, NA, "young")))),
    fit(score ~ exposure(age > 0))
  )
})

test_that("a fit has the methods of a model", {
  fit <- estimate_outcome(noisy, score ~ age + degree())
  expect_output(print(fit), "score ~ age \\+ degree\\(\\), by linear")
  expect_output(print(summary(fit)), "60 vertices, 60 with an outcome")
  expect_identical(glance(fit)$AIC, NA_real_)
  expect_refusal(stats::logLik(fit), "no likelihood")
  expect_refusal(stats::simulate(fit), "cannot be simulated")
  # A term's interval ends at 0 at the level of its test.
  level <- 1 - tidy(fit)$p.value[3]
  expect_close(min(abs(stats::confint(fit, "degree()", level))), 0, 1e-5)
  expect_equal(
    tidy(stats::update(fit, ~ . - age, level = 0.8)),
    tidy(estimate_outcome(noisy, score ~ degree()), conf.level = 0.8)
  )
  withr::local_pdf(NULL)
  expect_silent(plot(fit))
  expect_message(
    estimate_outcome(exact, score ~ peer_mean(score)), "on both sides"
  )
})

test_that("what cannot be corrected or fitted is refused", {
  refusals <- list(
    "transforms a network term" = c(
      score ~ log(degree()), score ~ I(age * exposure(age)),
      score ~ exposure(degree()), score ~ offset(degree())
    ),
    "multiplies network terms" = c(score ~ degree() * exposure(age)),
    "random effect" = c(score ~ degree() + (1 | grade)),
    "cannot be the outcome" = c(degree() ~ age),
    "no argument is taken" = c(score ~ igraph::degree(noisy)),
    "must be directed" = c(score ~ idegree(), score ~ odegree()),
    "one argument" = c(score ~ exposure(), score ~ peer_mean(age, grade)),
    "nothing to sum" = c(score ~ exposure(age * NA)),
    "limit is 20" = c(score ~ exposure(name)),
    "height.* failed" = c(score ~ height, score ~ exposure(height)),
    "not a value for each" = c(score ~ I(1:3), score ~ mean),
    "infinite" = c(score ~ I(1 / (grade - 7))),
    "one number" = c(sex ~ degree(), cbind(score, age) ~ degree()),
    "does not vary" = c(I(0 * age) ~ degree(), score ~ I(age * NA)),
    "collinear" = c(score ~ degree() + exposure(grade > 0)),
    "0 for everyone" = c(score ~ exposure(grade < 0)),
    "more vertices" = c(score ~ name, score ~ 0),
    "formula with an outcome" = list(~ degree(), "score ~ age")
  )
  for (reason in names(refusals)) {
    for (formula in refusals[[reason]]) {
      expect_refusal(quietly(estimate_outcome(noisy, formula)), reason)
    }
  }
  fit <- function(...) estimate_outcome(noisy, ...)
  expect_refusal(fit(score ~ age, family = "binomial"), "must be 0 or 1")
  expect_refusal(fit(age > 0 ~ age, family = "binomial"), "separated: .age")
  expect_refusal(fit(passed ~ age, family = stats::poisson), "poisson")
  expect_refusal(fit(passed ~ age, family = binomial("probit")), "this link")
  expect_refusal(fit(passed ~ age, family = 1), "must be a family")
  expect_refusal(fit(score ~ age, weights = 1), "weights")
})

test_that("privacy rule 3: no fit holds the original or the seed", {
  expect_no_canary(beside_secrets(function(graph, release, seed) {
    degrees <- function(...) igraph::degree(quietly(privatize_graph(...)))
    table <- igraph::as_data_frame(graph, "vertices")
    fits <- list(
      estimate_outcome(release, age ~ peer_mean(sex), data = table),
      estimate_outcome(release, age ~ degrees(graph, 1, seed = "CANARY-seed")),
      do.call(estimate_outcome, list(
        release, sex == "f" ~ degree(), data = table, family = binomial()
      ))
    )
    list(
      fits, lapply(fits, summary),
      tryCatch(stats::simulate(fits[[1]]), error = identity)
    )
  }))
})
