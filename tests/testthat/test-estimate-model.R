# A formula for `graph` with every term that suits it, and glm()'s covariates.
every_term <- function(graph) {
  v <- igraph::vertex_attr(graph)
  n <- igraph::vcount(graph)
  pairs <- all_dyads(graph)
  i <- pairs$i
  j <- pairs$j
  near <- matrix(stats::rbinom(n^2, 2, 0.2), n, dimnames = list(v$name, v$name))
  if (!igraph::is_directed(graph)) near <- near + t(near)
  x <- cbind(
    edges = 1, nodematch.room = v$room[i] == v$room[j],
    nodematch.grade = v$grade[i] == v$grade[j],
    absdiff2.age = (v$age[i] - v$age[j])^2, edgecov.near = near[cbind(i, j)]
  )
  shared <- ~ edges + nodematch("room") + nodematch("grade") +
    absdiff("age", pow = 2) + edgecov(near)
  if (!is.null(v$type)) {
    first <- ifelse(v$type[i], j, i)
    second <- i + j - first
    own <- ~ . + b1factor("sex") + b2cov("age")
    x <- cbind(
      x, b1factor.sex.m = v$sex[first] == "m", b2cov.age = v$age[second]
    )
  } else if (igraph::is_directed(graph)) {
    own <- ~ . + nodemix("sex") + nodeocov("age") + nodeifactor("grade")
    x <- cbind(
      x,
      mix.sex.m.f = v$sex[i] > v$sex[j], mix.sex.f.m = v$sex[i] < v$sex[j],
      mix.sex.m.m = v$sex[i] == "m" & v$sex[j] == "m", nodeocov.age = v$age[i],
      nodeifactor.grade.8 = v$grade[j] == 8,
      nodeifactor.grade.9 = v$grade[j] == 9
    )
  } else {
    own <- ~ . + nodemix("sex") + nodecov(~ age^3) +
      nodefactor("grade", levels = I(7))
    x <- cbind(
      x,
      mix.sex.f.m = v$sex[i] != v$sex[j],
      mix.sex.m.m = v$sex[i] == "m" & v$sex[j] == "m",
      `nodecov.age^3` = v$age[i]^3 + v$age[j]^3,
      nodefactor.grade.7 = (v$grade[i] == 7) + (v$grade[j] == 7)
    )
  }
  list(formula = stats::update(shared, own), x = x, pairs = pairs)
}

tied <- function(graph, pairs) adjacency_of(graph)[as.matrix(pairs)]

test_that("with no noise, every kind of fit is glm()'s", {
  for_all(8, function(case) {
    empty <- people(60, case %% 2 == 0, case %% 4 >= 2)
    graph <- with_ties(empty, 0.4)
    model <- every_term(graph)
    fit <- estimate_model(release_of(graph, Inf), model$formula)
    truth <- stats::glm(
      tied(graph, model$pairs) ~ 0 + model$x, stats::binomial,
      epsilon = 1e-12
    )
    expect_named(stats::coef(fit), colnames(model$x))
    expect_close(stats::coef(fit), stats::coef(truth), 1e-5)
    expect_close(stats::vcov(fit), stats::vcov(truth), 1e-6)
    expect_close(stats::AIC(fit), stats::AIC(truth), 1e-6)
    expect_equal(stats::nobs(fit), nrow(model$pairs))
  })
})

test_that("estimates, limits and tests follow the likelihood, pair by pair", {
  for_all(4, function(case) {
    graph <- with_ties(people(70, case %% 2 == 0, case > 2), 0.35)
    release <- release_of(graph, 2.5, case)
    model <- every_term(graph)
    y <- tied(release, model$pairs)
    q <- flip_probability(2.5)
    misfit <- function(theta) {
      p <- q + (1 - 2 * q) * stats::plogis(model$x %*% theta)
      -sum(stats::dbinom(y, 1, p, log = TRUE))
    }
    fit <- estimate_model(release, model$formula, level = 0.9)
    theta <- stats::coef(fit)
    deviance_at <- function(value) {
      held <- stats::nlminb(theta[-3], \(x) misfit(append(x, value, 2)))
      2 * (held$objective - misfit(theta))
    }
    expect_close(stats::nlminb(0 * theta, misfit)$par, theta, 1e-3)
    expect_close(stats::logLik(fit), -misfit(theta), 1e-6)
    expect_close(
      solve(stats::optimHess(theta, misfit)), stats::vcov(fit), 1e-4
    )
    limits <- c(stats::confint(fit)[3, ], stats::confint(fit, 3, 0.5))
    expect_close(
      vapply(limits, deviance_at, 0), stats::qchisq(c(.9, .9, .5, .5), 1), 1e-3
    )
    expect_close(tidy(fit)$statistic[3]^2, deviance_at(0), 1e-3)
  })
})

test_that("mutual ties have the likelihood of the four states of a dyad", {
  for_all(3, function(case) {
    graph <- with_mutual_ties(people(50, TRUE), c(-1.5, 0.7, 1.5))
    near <- matrix(stats::rbinom(2500, 1, 0.2), 50)
    rownames(near) <- igraph::V(graph)$name
    epsilon <- c(2, 4, Inf)[case]
    release <- release_of(graph, epsilon)
    v <- igraph::vertex_attr(graph)
    y <- adjacency_of(release)
    q <- flip_probability(epsilon)
    misfit <- function(theta) {
      odds <- exp(
        theta[1] + theta[2] * outer(v$room, v$room, "==") + theta[4] * v$age +
          theta[5] * near
      )
      total <- function(absent, present) {
        absent * t(absent) + odds * present * t(absent) +
          t(odds * present) * absent +
          exp(theta[3]) * odds * present * t(odds * present)
      }
      seen <- total(ifelse(y, q, 1 - q), ifelse(y, 1 - q, q))
      -sum(log(seen / total(0 * y + 1, 0 * y + 1))[upper.tri(y)])
    }
    fit <- estimate_model(
      release,
      ~ edges + nodematch("room") + mutual + nodeocov("age") + edgecov(near)
    )
    theta <- stats::coef(fit)
    expect_close(stats::nlminb(0 * theta, misfit)$par, theta, 1e-3)
    expect_close(stats::logLik(fit), -misfit(theta), 1e-6)
    expect_close(solve(stats::optimHess(theta, misfit)), stats::vcov(fit), 1e-4)
  })
})

test_that("folded groups count pairs as enumeration does", {
  for_all(12, function(case) {
    graph <- people(240, case %% 2 == 0, case %% 4 >= 2)
    igraph::V(graph)$club <- sample(60, 240, replace = TRUE)
    graph <- with_ties(graph, 0.3)
    fit <- without_swamp_warning(estimate_model(
      release_of(graph, Inf),
      ~ edges + nodematch("room") + nodematch("club") + nodematch("sex") +
        nodecov("grade")
    ))
    expect_gt(length(fit$patterns$layout$folded), 0)
    v <- igraph::vertex_attr(graph)
    pairs <- all_dyads(graph)
    same <- function(x) x[pairs$i] == x[pairs$j]
    key <- 2^(5:7) %*% rbind(same(v$room), same(v$club), same(v$sex)) +
      v$grade[pairs$i] + v$grade[pairs$j]
    found <- c(0, 2^(5:7), 1) %*% fit$patterns$forward
    expect_equal(fit$patterns$dyads, tabulate(key)[found])
    expect_equal(sum(fit$patterns$dyads), nrow(pairs))
  })
})

test_that("intervals cover the model that a graph was drawn from", {
  withr::local_seed(1)
  truth <- c(-2.5, 1, 1.5)
  empty <- people(120, TRUE)
  for (epsilon in c(1, 5)) {
    covered <- vapply(1:100, function(seed) {
      release <- release_of(with_mutual_ties(empty, truth), epsilon, seed)
      limits <- stats::confint(without_swamp_warning(
        estimate_model(release, ~ edges + nodematch("grade") + mutual)
      ))
      limits[, 1] <= truth & truth <= limits[, 2]
    }, logical(3))
    expect_binomial(rowSums(covered), 100, 0.95)
  }
})

test_that("a swamped term is named, and its interval is unbounded", {
  withr::local_seed(1)
  empty <- people(90)
  grade <- igraph::V(empty)$grade
  pairs <- all_dyads(empty)
  same <- grade[pairs$i] == grade[pairs$j]
  graph <- with_ties(empty, 0.3 * same)
  q <- flip_probability(2)
  infinite <- vapply(1:12, function(seed) {
    release <- release_of(graph, 2, seed)
    expect_warning(
      fit <- estimate_model(release, ~ edges + nodematch("grade")),
      "swamps", class = "graphveil_warning_swamped"
    )
    # The pairs between grades are binomial, and alone decide `edges`.
    y <- tied(release, pairs)[!same]
    fits <- function(p) sum(stats::dbinom(y, 1, p, log = TRUE))
    best <- max(mean(y), q)
    top <- stats::uniroot(
      \(p) 2 * (fits(best) - fits(p)) - stats::qchisq(0.95, 1), c(best, 0.5),
      tol = 1e-10
    )$root
    log_odds <- function(p) stats::qlogis((p - q) / (1 - 2 * q))
    limits <- unname(stats::confint(fit))
    expect_identical(limits[c(1, 4)], c(-Inf, Inf))
    expect_close(limits[1, 2], log_odds(top), 1e-3)
    expect_equal(stats::coef(fit)[[1]], log_odds(best), tolerance = 1e-2)
    expect_output(print(fit), "too noisy or too sparse to bound: edges")
    expect_false(anyNA(summary(fit)$coefficients))
    is.infinite(stats::coef(fit)[[2]])
  }, TRUE)
  expect_setequal(infinite, c(TRUE, FALSE))

  expect_warning(
    fit <- estimate_model(release_of(empty, Inf), ~ edges + nodecov("grade")),
    "never tied"
  )
  expect_identical(unname(stats::confint(fit)[2, ]), c(-Inf, Inf))
})

test_that("where no tie shows at all, no effect has a limit", {
  withr::local_seed(1)
  graph <- with_ties(people(80), 0.01)
  blind <- 0
  for (seed in 1:25) {
    table <- privatize_statistics(
      graph, 0.001, statistics = "mixing", groups = "sex", seed = seed
    )
    for (release in list(table, release_of(graph, 0.1, seed))) {
      fit <- without_swamp_warning(
        estimate_model(release, ~ edges + nodematch("sex"))
      )
      # With no ties, the effect could be anything.
      empty <- fit$likelihood$problem$misfit(c(-200, 0))$value
      if (2 * (empty - fit$likelihood$best$value) < 3.8) {
        blind <- blind + 1
        expect_identical(unname(stats::confint(fit)[2, ]), c(-Inf, Inf))
      }
    }
  }
  expect_gt(blind, 25)
})

test_that("a model that the release rejects gets a message", {
  release <- release_of(withr::with_seed(1, school(200, 8)), 3)
  expect_message(
    fit <- estimate_model(release, ~ edges + nodecov(~ scale(grade))),
    class = "graphveil_message_misfit"
  )
  expect_output(print(fit), "rejects this model")
  expect_silent(stats::update(fit, ~ edges + nodemix("grade")))
})

test_that("a covariate's origin and unit do not matter", {
  withr::local_seed(1)
  release <- release_of(with_ties(people(60), 0.3), 3)
  plain <- estimate_model(release, ~ edges + nodecov("age"))
  far <- estimate_model(release, ~ edges + nodecov(~ 1e6 * (age + 2000)))
  expect_close(1e6 * stats::confint(far)[2, ], stats::confint(plain)[2, ], 1e-4)
})

test_that("edgecov is matched by name, in whatever form it comes", {
  skip_if_not_installed("Matrix")
  withr::local_seed(1)
  empty <- people(40)
  release <- release_of(with_ties(empty, 0.3), 3)
  other <- with_ties(empty, 0.3)
  fit <- function(x, graph = release) {
    unname(stats::coef(estimate_model(graph, ~ edges + edgecov(x))))
  }
  truth <- fit(named_adjacency(other))
  shuffled <- igraph::permute(other, sample(40))
  forms <- list(
    shuffled, igraph::as_adjacency_matrix(shuffled),
    igraph::as_adjacency_matrix(shuffled, sparse = FALSE) > 0,
    named_adjacency(other) + diag(NA, 40)
  )
  for (x in forms) expect_equal(fit(x), truth)
  held <- igraph::set_graph_attr(release, "kin", named_adjacency(other))
  expect_equal(fit("kin", held), truth)

  clubs <- release_of(with_ties(people(45, bipartite = TRUE), 0.4), 3)
  type <- igraph::V(clubs)$type
  square <- matrix(stats::rnorm(45^2), 45)
  square <- square + t(square)
  dimnames(square) <- rep(list(igraph::V(clubs)$name), 2)
  expect_equal(fit(square[!type, type], clubs), fit(square, clubs))
})

test_that("a folder and a weighted release are fitted too", {
  withr::local_seed(1)
  graph <- with_mutual_ties(people(50, TRUE), c(-1.5, 0.7, 1.5))
  release <- release_of(graph, 3)
  folder <- write_release(release, withr::local_tempfile())
  for (formula in c(~ edges + nodematch("grade"), ~ edges + mutual)) {
    expect_equal(
      tidy(estimate_model(folder, formula)),
      tidy(estimate_model(release, formula))
    )
  }
  weighted <- igraph::set_edge_attr(graph, "weight", value = 2)
  release <- quietly(privatize_graph(weighted, 3, levels = 1:3, seed = 1))
  expect_close(
    stats::plogis(stats::coef(quietly(estimate_model(release, ~edges)))),
    estimate_edges(release)$estimate / (50 * 49), 1e-6
  )
})

test_that("simulated graphs follow the fitted model", {
  for_all(4, function(case) {
    graph <- with_ties(people(330, case %% 2 == 0, case > 2), 0.2)
    model <- every_term(graph)
    formula <- ~ edges + nodematch("room") + nodematch("grade") + edgecov(near)
    environment(formula) <- environment(model$formula)
    fit <- estimate_model(release_of(graph, 4), formula)
    fit$likelihood$best$theta <- theta <- c(-3, 3, 1, 0.5)
    p <- stats::plogis(model$x[, c(1:3, 5)] %*% theta)
    drawn <- stats::simulate(fit, 3)
    expect_same_kind(drawn[[1]], graph)
    counts <- rowSums(vapply(drawn, tied, p[, 1], model$pairs))
    expect_binomial(rowsum(counts, p), 3 * table(p), sort(unique(p)))
  })
  withr::local_seed(1)
  graph <- with_mutual_ties(people(150, TRUE), c(-2, 0, 1.5))
  from_girls <- which(igraph::V(graph)$sex[edges_of(graph)[, 1]] == "f")
  graph <- igraph::delete_edges(graph, from_girls[c(TRUE, FALSE)])
  fit <- estimate_model(
    release_of(graph, Inf), ~ edges + mutual + nodeofactor("sex")
  )
  state <- .Random.seed
  drawn <- stats::simulate(fit, 40, seed = 1)
  expect_identical(.Random.seed, state)
  # At the maximum, the expected statistics are the observed ones.
  measure <- function(x) {
    sent <- igraph::degree(x, mode = "out")
    c(rowsum(sent, igraph::V(x)$sex), sum(igraph::which_mutual(x)))
  }
  expect_close(
    rowMeans(sapply(drawn, measure)) / measure(graph), rep(1, 3), .03
  )
})

test_that("a fit reads like a glm", {
  local_settings(plain_settings)
  withr::local_seed(1)
  release <- release_of(with_ties(people(40), 0.3), 3)
  fit <- estimate_model(release, release ~ edges + (nodematch("sex", TRUE)))
  terms <- c("edges", "nodematch.sex.f", "nodematch.sex.m")
  expect_identical(
    dimnames(stats::confint(fit)), list(terms, c("2.5 %", "97.5 %"))
  )
  expect_equal(
    tidy(fit, conf.level = 0.8, exponentiate = TRUE)$conf.low,
    unname(exp(stats::confint(fit, level = 0.8)[, 1]))
  )
  expect_identical(glance(fit)[c(1, 7)], data.frame(epsilon = 3, nobs = 780))
  expect_output(print(summary(fit)), "epsilon = 3, with 95% .*p.value.*780")
  expect_equal(tidy(unserialize(serialize(fit, NULL))), tidy(fit))
})

test_that("a model that cannot be fitted is refused, with its cause", {
  withr::local_seed(1)
  graph <- with_ties(people(30), 0.3)
  igraph::V(graph)$race <- c(NA, NA, rep("a", 28))
  igraph::V(graph)$school <- "one"
  release <- release_of(graph, 3)
  refused <- function(formula, pattern, kind, x = release) {
    expect_refusal(
      estimate_model(x, formula), pattern, paste0("graphveil_error_", kind)
    )
  }
  refused(~ nodematch("income"), "\"income\" is not.*\"grade\"", "attribute")
  refused(~ nodematch("{stop()}"), "\"\\{stop\\(\\)\\}\" is not", "attribute")
  refused(~ nodefactor("race"), "missing for 2 vertices", "attribute")
  refused(~ nodecov("sex"), "finite numbers", "attribute")
  refused(~ nodecov(~ 1:3), "not a value for each", "attribute")
  refused(~ nodematch(grade), "in quotes", "term")
  refused(~nodematch, "attribute is missing", "term")
  refused(~ nodefactor("school"), "pick no group", "term")
  refused(~ nodefactor("grade", levels = 7), "unknown group", "term")
  refused(~ nodefactor("grade", levels = 1.5), "unknown group", "term")
  refused(~ 1 + edges, "`1` is not a term", "term")
  refused(~ edges + nodematch("school"), "follows from `edges`", "collinear")
  refused(
    ~ edges + nodefactor("sex") + nodemix("sex"),
    "`mix.sex.m.m` follows from `nodefactor.sex.m` and `mix.sex.f.m`",
    "collinear"
  )
  refused(~ edges + nodematch("name"), "0 for every pair", "collinear")
  refused(~ edges + mutual, "undirected", "kind")
  refused(~ nodeicov("age"), "undirected", "kind")
  refused(~ b1cov("age"), "not bipartite", "kind")
  refused(~ edgecov(diag(3)), "3 by 3", "term")
  near <- named_adjacency(graph)
  refused(~ edgecov(near * lower.tri(near)), "not symmetric", "term")
  refused(~ edgecov(near * NA), "missing or infinite", "term")
  strangers <- matrix(1, 30, 30, dimnames = list(1:30, NULL))
  refused(~ edgecov(strangers), "\"1\" is repeated, or is not", "term")
  refused("edges", "must be a formula", "argument")
  refused(~ nodemix("name"), "464 coefficients", "size")
  refused(~edges, "synthetic graph", "release", synthesize_graph(karate(), 1))
  refused(~edges, "no pairs", "argument", privatize_graph(no_edges(1), 1))
  many <- igraph::set_vertex_attr(no_edges(20001), "x", value = 1:20001)
  refused(~ nodecov("x"), "2e8 pairs.*Round", "size", release_of(many, 12))
  skip_if(requireNamespace("ergm", quietly = TRUE))
  refused(~ edges + gwesp(0.25), "gwesp.*ergm package", "dependency")
})
test_that("what privatize_edges() returns is fitted as its graph is", {
  withr::local_seed(1)
  graph <- with_mutual_ties(people(40, TRUE), c(-1.5, 0, 1.5))
  sent <- privatize_edges(edges_of(graph), 40, 3, directed = TRUE, seed = 1)
  release <- as_release(igraph::make_graph(t(sent), n = 40), 3)
  age <- igraph::V(graph)$age
  formula <- ~ edges + mutual + nodeocov(~age)
  fit <- estimate_model(sent, formula)
  expect_equal(tidy(fit), tidy(estimate_model(release, formula)))
  expect_equal(igraph::vcount(stats::simulate(fit)[[1]]), 40)
})
