# Enough vertices for a pairwise model, each with an age of its own.
all_different <- function(directed = FALSE, bipartite = FALSE, n = 330) {
  graph <- people(n, directed, bipartite)
  igraph::set_vertex_attr(graph, "age", value = stats::rnorm(n))
}

# A value for each pair, of which about `share` are not 0.
pair_values <- function(graph, share) {
  n <- igraph::vcount(graph)
  x <- matrix(stats::rnorm(n^2) * (stats::runif(n^2) < share), n)
  dimnames(x) <- rep(list(igraph::V(graph)$name), 2)
  if (igraph::is_directed(graph)) x else x + t(x)
}

# Minus the log-likelihood of the ties `y` with the covariates `x`, and its
# gradient.
logistic_truth <- function(x, y, q) {
  chance <- function(p) q + (1 - 2 * q) * (y * p + (1 - y) * (1 - p))
  list(
    value = function(theta) -sum(log(chance(stats::plogis(x %*% theta)))),
    slope = function(theta) {
      p <- stats::plogis(x %*% theta)
      drop(crossprod(x, (1 - 2 * y) * (1 - 2 * q) * p * (1 - p) / chance(p)))
    }
  )
}

# The least value of such a `truth` whose coefficient `j` is `value`.
held_truth <- function(truth, start, j, value) {
  whole <- function(x) append(x, value, j - 1)
  stats::nlminb(
    start[-j], \(x) truth$value(whole(x)), \(x) truth$slope(whole(x))[-j]
  )$objective
}

test_that("without noise, a pairwise fit of any kind is glm()'s", {
  for_all(4, function(case) {
    graph <- with_ties(all_different(case %% 2 == 0, case > 2), 0.2)
    v <- igraph::vertex_attr(graph)
    pairs <- as.matrix(all_dyads(graph))
    i <- pairs[, 1]
    j <- pairs[, 2]
    few <- pair_values(graph, 0.01)
    full <- pair_values(graph, 1)
    x <- cbind(
      1, v$age[i] + v$age[j], abs(v$age[i] - v$age[j])^0.5,
      v$room[i] == v$room[j], v$grade[i] == 8 & v$grade[j] == 8, few[pairs],
      full[pairs]
    )
    order <- sample(nrow(full))
    shuffled <- full[order, order]
    formula <- ~ edges + nodecov("age") + absdiff("age", 0.5) +
      nodematch("room") + nodematch("grade", levels = 2) + edgecov(few) +
      edgecov(shuffled)
    if (case <= 2) {
      formula <- stats::update(formula, ~ . + nodemix("sex", levels2 = -1:-2))
      x <- cbind(
        x, if (case == 2) v$sex[i] < v$sex[j], v$sex[i] == "m" & v$sex[j] == "m"
      )
    }
    fit <- estimate_model(release_of(graph, Inf), formula)
    expect_type(fit$patterns, "environment")
    truth <- stats::glm(
      adjacency_of(graph)[pairs] ~ 0 + x, stats::binomial,
      epsilon = 1e-12
    )
    expect_close(stats::coef(fit), stats::coef(truth), 1e-6)
    expect_close(stats::vcov(fit), stats::vcov(truth), 1e-7)
    expect_close(stats::AIC(fit), stats::AIC(truth), 1e-5)
  })
})

test_that("limits and tests follow the likelihood, however strong the noise", {
  local_wrapped("is_worth_guiding", function(original) function(...) TRUE)
  for_all(3, function(case) {
    empty <- all_different()
    v <- igraph::vertex_attr(empty)
    pairs <- as.matrix(all_dyads(empty))
    same <- v$sex[pairs[, 1]] == v$sex[pairs[, 2]]
    x <- cbind(1, abs(v$age[pairs[, 1]] - v$age[pairs[, 2]]), same)
    # The last release has no real ties between the groups.
    odds <- x %*% c(-3, -0.5, 1) - 30 * (case == 3 & !same)
    epsilon <- c(4, 0.7, 2)[case]
    release <- release_of(with_ties(empty, stats::plogis(odds)), epsilon, case)
    truth <- logistic_truth(
      x, adjacency_of(release)[pairs], flip_probability(epsilon)
    )
    fit <- without_swamp_warning(
      estimate_model(release, ~ edges + absdiff("age") + nodematch("sex"))
    )
    best <- stats::nlminb(c(-3, 0, 0), truth$value, truth$slope)
    deviance_at <- function(value, j) {
      # The start keeps the odds within a group as they were.
      start <- best$par + c(0, 0, (j == 1) * (best$par[1] - value))
      2 * (held_truth(truth, start, j, value) - best$objective)
    }
    expect_close(stats::logLik(fit), -best$objective, 1e-3)
    limits <- c(stats::confint(fit)[2, ], stats::confint(fit, 2, 0.5)[2])
    expect_close(
      c(vapply(limits, deviance_at, 0, 2), deviance_at(fit$limits[1, 2], 1)),
      stats::qchisq(c(0.95, 0.95, 0.5, 0.95), 1), 2e-3
    )
    expect_close(tidy(fit)$statistic[2]^2, deviance_at(0, 2), 2e-3)
    expect_identical(
      fit$limits[1, 1] == -Inf, deviance_at(-25, 1) < stats::qchisq(0.95, 1)
    )
    if (case == 3) expect_identical(fit$limits[c(1, 6)], c(-Inf, Inf))
  })
})

test_that("bins guide the search only if they are few, to the same answer", {
  withr::local_seed(1)
  release <- release_of(with_ties(all_different(), 0.05), 2)
  formula <- ~ edges + absdiff("age") + nodecov("age")
  plain <- estimate_model(release, formula)
  expect_null(plain$likelihood$rough)
  local_wrapped("is_worth_guiding", function(original) function(...) TRUE)
  guided <- estimate_model(release, formula)
  expect_type(guided$likelihood$rough, "list")
  expect_equal(tidy(guided), tidy(plain), tolerance = 1e-4)
})

test_that("a weighted release's pairs have the likelihood of its own flips", {
  withr::local_seed(1)
  graph <- with_ties(all_different(), 0.1)
  igraph::E(graph)$weight <- sample(3, igraph::ecount(graph), replace = TRUE)
  release <- quietly(
    privatize_graph(graph, 3, keep = "age", levels = 1:3, seed = 1)
  )
  fit <- quietly(estimate_model(release, ~ edges + absdiff("age")))
  pairs <- as.matrix(all_dyads(graph))
  age <- igraph::V(graph)$age
  gap <- abs(age[pairs[, 1]] - age[pairs[, 2]])
  tied <- adjacency_of(release)[pairs] != 0
  # A pair moves to each of its three other states with this chance.
  move <- 1 / (exp(3) + 3)
  best <- stats::nlminb(c(-2, 0), function(theta) {
    p <- stats::plogis(theta[1] + theta[2] * gap)
    -sum(stats::dbinom(tied, 1, p * (1 - move) + (1 - p) * 3 * move, TRUE))
  })
  expect_close(stats::coef(fit), best$par, 1e-4)
})

test_that("pairwise mutual ties have the likelihood of a dyad's four states", {
  for_all(2, function(case) {
    graph <- all_different(TRUE, case == 2)
    type <- igraph::vertex_attr(graph)$type
    graph <- with_mutual_ties(graph, c(-2, 0.7, 1.5))
    used <- upper.tri(diag(330))
    if (case == 2) {
      used <- used & outer(type, type, "!=")
      ends <- edges_of(graph)
      within <- which(type[ends[, 1]] == type[ends[, 2]])
      graph <- igraph::delete_edges(graph, within)
    }
    few <- pair_values(graph, 0.02)
    full <- pair_values(graph, 1)
    release <- release_of(graph, 3)
    fit <- estimate_model(
      release, ~ edges + mutual + nodeocov("age") + edgecov(few) + edgecov(full)
    )
    y <- adjacency_of(release)
    q <- flip_probability(3)
    real <- ifelse(y, 1 - q, q)
    one <- real[used]
    two <- t(real)[used]
    misfit <- function(theta) {
      odds <- exp(
        theta[1] + theta[3] * igraph::V(graph)$age + theta[4] * few +
          theta[5] * full
      )
      a <- odds[used]
      b <- t(odds)[used]
      both <- a * b * exp(theta[2])
      seen <- (1 - one) * (1 - two + b * two) +
        one * (a * (1 - two) + both * two)
      -sum(log(seen / (1 + a + b + both)))
    }
    theta <- stats::coef(fit)
    expect_close(stats::logLik(fit), -misfit(theta), 1e-6)
    steps <- diag(sqrt(diag(stats::vcov(fit)))) / 100
    slopes <- apply(steps, 1, \(x) misfit(theta + x) - misfit(theta - x)) * 50
    expect_close(slopes, numeric(5), 1e-4)
    expect_close(solve(stats::optimHess(theta, misfit)), stats::vcov(fit), 1e-6)
  })
})

test_that("dyads with few patterns are still counted together, and tested", {
  withr::local_seed(1)
  empty <- igraph::set_vertex_attr(people(400), "rank", value = sample(400))
  pairs <- all_dyads(empty)
  rank <- igraph::V(empty)$rank
  gap <- abs(rank[pairs$i] - rank[pairs$j])
  graph <- with_ties(empty, ifelse(gap %% 2 == 0, 0.3, 0.1))
  expect_message(
    estimate_model(release_of(graph, 3), ~ edges + absdiff("rank")),
    class = "graphveil_message_misfit"
  )
  fit <- estimate_model(release_of(graph, Inf), ~ edges + absdiff("rank"))
  truth <- stats::glm(
    adjacency_of(graph)[as.matrix(pairs)] ~ gap, stats::binomial
  )
  expect_close(stats::coef(fit), stats::coef(truth), 1e-6)
  expect_close(stats::AIC(fit), stats::AIC(truth), 1e-5)
})

test_that("a dense covariate is matched by name, and checked", {
  withr::local_seed(1)
  graph <- with_ties(all_different(bipartite = TRUE, n = 690), 0.1)
  release <- release_of(graph, 3)
  type <- igraph::V(release)$type
  square <- pair_values(release, 1)
  fit <- function(x) estimate_model(release, ~ edges + edgecov(x))
  crossing <- square[sample(which(!type)), sample(which(type))]
  expect_equal(tidy(fit(crossing)), tidy(fit(square)))
  # Privacy rule 4: the fit does not show the order of the matrix.
  expect_identical(
    as.list(fit(crossing)$patterns), as.list(fit(square[!type, type])$patterns)
  )
  space <- open_release(release, NULL)
  for (x in list(crossing, square)) {
    term <- exact_term(quote(edgecov(x)), environment(), space, NULL)
    expect_identical(term_matrix(term, space), unname(square[!type, type]))
  }
  expect_refusal(fit(square * lower.tri(square)), "not symmetric")
  expect_refusal(fit(replace(crossing, 5, NA)), "missing or infinite")
  expect_refusal(fit(square[-1, ]), "689 by 690")
  expect_refusal(fit(0 * square + 2), "collinear")
  expect_refusal(fit(square * 1e200), "too large")
})

test_that("graphs drawn from a pairwise fit have the observed statistics", {
  for_all(3, function(case) {
    graph <- with_ties(all_different(case > 1, case == 3), 0.1)
    few <- abs(pair_values(graph, 0.02))
    graph <- igraph::simplify(igraph::add_edges(graph, t(
      all_dyads(graph)[few[as.matrix(all_dyads(graph))] > 0.5, ]
    )))
    formula <- ~ edges + absdiff("age") + edgecov(few)
    if (case == 2) formula <- stats::update(formula, ~ . + mutual)
    fit <- estimate_model(release_of(graph, Inf), formula)
    drawn <- stats::simulate(fit, 30)
    expect_same_kind(drawn[[1]], graph)
    measure <- function(x) {
      ends <- edges_of(x)
      age <- igraph::V(x)$age
      c(
        nrow(ends), sum(abs(age[ends[, 1]] - age[ends[, 2]])), sum(few[ends]),
        if (case == 2) sum(igraph::which_mutual(x))
      )
    }
    found <- sapply(drawn, measure)
    errors <- apply(found, 1, stats::sd) / sqrt(30)
    expect_lt(max(abs(rowMeans(found) - measure(graph)) / errors), 4)
    withr::local_options(graphveil.max_edges = 100)
    expect_refusal(stats::simulate(fit), "limit is 100")
  })
})

test_that("a pairwise fit is the same from a folder and on any threads", {
  withr::local_seed(1)
  release <- release_of(with_ties(all_different(TRUE), 0.05), 4)
  folder <- write_release(release, withr::local_tempfile())
  fit <- function(x, threads) {
    withr::local_options(graphveil.threads = threads)
    tidy(estimate_model(x, ~ edges + nodeicov("age")))
  }
  expect_identical(fit(release, 2), fit(release, 1))
  expect_equal(fit(folder, 1), fit(release, 1))
})

test_that("privacy rule 3: a saved pairwise fit is small, and has no secret", {
  fit <- local({
    withr::local_seed(1)
    graph <- with_ties(all_different(n = 700), 0.02)
    igraph::V(graph)$diagnosis <- "CANARY-vertex"
    release <- quietly(privatize_graph(graph, 5, keep = "age", seed = "CANARY"))
    release$source <- graph
    estimate_model(release, ~ edges + nodecov("age"))
  })
  expect_no_canary(fit)
  bytes <- serialize(fit, NULL)
  expect_lt(length(bytes), 8 * stats::nobs(fit))
  saved <- unserialize(bytes)
  expect_identical(tidy(saved, conf.level = 0.8), tidy(fit, conf.level = 0.8))
  expect_identical(
    edges_of(stats::simulate(saved, seed = 1)[[1]]),
    edges_of(stats::simulate(fit, seed = 1)[[1]])
  )
})
