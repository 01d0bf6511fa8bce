# `make test-ergm` installs ergm and runs these.
skip_if_not(Sys.getenv("GRAPHVEIL_TEST_ERGM") == "true", "see make test-ergm")

# ergm reports its progress, and warns if it lacks an optional solver.
quietly <- function(code) {
  withCallingHandlers(suppressMessages(code), warning = function(warning) {
    if (grepl("Rglpk", conditionMessage(warning))) rlang::cnd_muffle(warning)
  })
}

# A graph as a statnet user would hold it, made without this package.
statnet_of <- function(graph) {
  v <- igraph::vertex_attr(graph)
  hours <- if (!is.null(igraph::E(graph)$hours)) "hours"
  ties <- igraph::as_adjacency_matrix(graph, attr = hours, sparse = FALSE)
  order <- seq_along(v$name)
  if (!is.null(v$type)) {
    ties <- ties[!v$type, v$type]
    order <- order(v$type)
  }
  network::network(
    ties, lapply(v, `[`, order),
    directed = igraph::is_directed(graph), bipartite = !is.null(v$type),
    ignore.eval = FALSE, names.eval = "hours", matrix.type = "adjacency"
  )
}

statnet_setting <- function(kind) {
  setting <- term_setting(kind)
  setting$advice <- statnet_of(setting$advice)
  setting$network <- network::set.network.attribute(
    statnet_of(setting$graph), c("kin", "help"),
    list(setting$near, setting$advice)
  )
  setting
}

test_that("the stored coefficients of every term are ergm's", {
  use_english_order(environment())
  found <- term_coefficients(statnet_setting, function(formula, setting) {
    quietly(ergm::ergm(formula, basis = setting$network, eval.loglik = FALSE))
  })
  # After adding a case, set this to write the fixture anew.
  if (Sys.getenv("GRAPHVEIL_WRITE_ERGM") == "true") {
    path <- test_path("fixtures", "ergm-terms.csv")
    utils::write.csv(found, path, row.names = FALSE)
  }
  expect_ergm_values(found)
})

# The statistics that ergm finds for the terms as estimate_model() writes them.
written_statistics <- function(release, formula) {
  frame <- environment()
  use_english_order(frame)
  flipped <- open_modelled(release, frame)
  site <- ergm_site(flipped, frame)
  codes <- lapply(formula_calls(formula, frame), function(call) {
    term <- exact_term(call, environment(formula), flipped, frame)
    ergm_term(call, term, environment(formula), site)
  })
  quietly(ergm::summary_formula(ergm_formula(codes, site)))
}

ergm_only_terms <- list(
  undirected = expression(
    nodefactor(~ age > 0, levels = ergm::LARGEST), nodecov(c("age", "grade")),
    nodefactor(~ round(age / 2), levels = -ergm::SMALLEST(few)),
    kstar(2:few, "sex"), nodecov(~ poly(age, few)),
    nodefactor(ergm::COLLAPSE_SMALLEST(~ round(age / 2), few, "rest")),
    nodefactor("grade", levels = function(l) few), mm(sex ~ age > few / 2),
    nodefactor("grade", levels = ~ .levels > 4 * few),
    nodemix("sex", levels2 = diag(2) == 1), nodecov("years" ~ twice(age)),
    absdiffcat(~ long[grade]), nodecov(I(years)), absdiffcat(~ round(years)),
    nodefactor("sex"):nodecov("age"), offset(edgecov(near)), dyadcov(near),
    hamming(advice), localtriangle(advice), dyadcov(advice, "hours"),
    F(~ gwesp(0.25, fixed = TRUE), ~ !nodematch("sex")),
    F(~ edgecov(advice, "hours"), ~ absdiff("grade") < few),
    S(~ nodecov(~ age * few), ~ grade %in% c(8, 4 + few + 3)),
    Sum(list(few ~ edges, ~ edgecov(near)), "both"),
    For(~ absdiff("age", pow = i), i = 1:few), gwdegree(few / 4, fixed = TRUE)
  ),
  directed = expression(
    mutual(by = "band"), mutual("grade", diff = TRUE, keep = 1:2),
    dyadcov(near + t(near)), hamming(advice), nodeicov(I(years))
  ),
  bipartite = expression(
    b1star(2, "sex"), b2cov(I(years)), b1nodematch("band", diff = TRUE),
    offset(edgecov(advice, "hours")), b2cov(I(second))
  )
)

test_that("a term means the same when it goes to ergm", {
  for (kind in names(ergm_cases)) {
    ours <- term_setting(kind)
    theirs <- statnet_setting(kind)
    v <- igraph::vertex_attr(ours$graph)
    years <- stats::setNames(v$age, v$name)
    for (setting in list(ours, theirs)) {
      rlang::env_bind(setting, few = 2, long = 1:100, twice = \(x) 2 * x)
    }
    ours$years <- sample(years)
    ours$second <- rev(years[v$type])
    ours$advice <- igraph::permute(ours$advice, sample(72))
    theirs$years <- years[network::network.vertex.names(theirs$network)]
    theirs$second <- years[v$type]
    for (term in c(ergm_cases[[kind]], ergm_only_terms[[kind]])) {
      truth <- local({
        use_english_order(environment())
        formula <- rlang::new_formula(quote(network), term, theirs)
        quietly(ergm::summary_formula(formula))
      })
      formula <- rlang::new_formula(NULL, term, ours)
      found <- written_statistics(ours$release, formula)
      expect_equal(found, truth, label = paste(kind, deparse1(term)))
    }
  }
})

test_that("ergm's terms get no release, and no doubtful order in silence", {
  setting <- term_setting("undirected")
  release <- setting$release
  other <- release_of(setting$advice, 3)
  for (formula in c(
    ~ edgecov(other) + triangle, ~ dyadcov(other), ~ hamming(other),
    ~ offset(edgecov(other)), ~ edges:edgecov(other),
    ~ F(~ edgecov(other), ~ nodematch("sex")),
    ~ For(~ edgecov(x), x = list(other))
  )) {
    expect_refusal(estimate_model(release, formula), "itself a release")
  }
  near <- unname(setting$near)
  years <- 1:72
  unnamed <- c(~ dyadcov(near), ~ nodecov(I(years)), ~ smalldiff(~years, 2))
  for (formula in unnamed) {
    expect_warning(
      written_statistics(release, formula), class = "graphveil_warning_unnamed"
    )
  }
  expect_refusal(
    estimate_model(release, ~ nodecov(function(nw) years)), "too large"
  )
  expect_refusal(estimate_model(release, ~ offset(edges) + triangle), "fixed")
  vertices <- igraph::vertex_attr(release)
  vertices$sex <- factor(vertices$sex, c("m", "f"))
  igraph::vertex_attr(release) <- vertices
  expect_named(
    written_statistics(release, ~ nodefactor("sex")), "nodefactor.sex.f"
  )
  expect_warning(
    written_statistics(release, ~ mm("sex")), class = "graphveil_warning_levels"
  )
})

test_that("privacy rule 3: ergm's fit holds no original and no seed", {
  fit <- beside_secrets(directed = TRUE, function(graph, release, seed) {
    kin <- graph
    igraph::V(kin)$name <- sprintf("p%04d", 1:40)
    igraph::E(kin)$hours <- sample(3, igraph::ecount(kin), TRUE)
    years <- structure(igraph::V(graph)$age, names = igraph::V(graph)$name)
    cut <- structure(0, from = graph)
    last <- function(levels) length(levels)
    control <- ergm::control.ergm(
      MCMC.prop = ~sparse, seed = 271828, MCMLE.maxit = 1,
      MCMLE.termination = "none", MCMLE.effectiveSize = NULL,
      MCMC.samplesize = 200, MCMC.interval = 100, MCMC.burnin = 1000,
      obs.MCMC.samplesize = 200, obs.MCMC.interval = 100,
      init = c(-1, 0, 0, 0, 0, 0, 0.1, 0.5),
      obs.MCMC.impute.min_informative = function(nw) 100
    )
    suppressWarnings(quietly(estimate_model(
      release,
      ~ edges + mutual(same = ~ age > cut) + nodeicov(~ years^2) +
        nodeofactor("grade", levels = last) + edgecov(kin) +
        F(~ edgecov(kin, "hours"), ~ nodematch("sex")) +
        gwesp(cutoff = 40),
      control = control
    )))
  })
  expect_no_canary(list(fit, summary(fit), stats::simulate(fit)))
  expect_null(fit$ergm$control$seed)
  fit <- unserialize(serialize(fit, NULL))
  expect_length(stats::simulate(fit, 2), 2)
  expect_named(stats::coef(fit$ergm), names(stats::coef(fit)))
})

test_that("ergm's dyadnoise agrees with the exact likelihood", {
  withr::local_seed(1)
  graph <- with_mutual_ties(people(60, TRUE), c(-2.5, 1, 1.5))
  release <- release_of(graph, 3)
  near <- named_adjacency(with_ties(people(60, TRUE), 0.3))
  exact <- estimate_model(
    release, ~ edges + nodematch("grade") + edgecov(near) + mutual
  )
  # This form of the same term is not known here.
  fit <- quietly(estimate_model(
    release, ~ edges + nodematch("grade") + edgecov(near) + mutual(same = NULL)
  ))
  expect_identical(
    glance(fit)[2:3], data.frame(method = "ergm", converged = TRUE)
  )
  errors <- sqrt(diag(stats::vcov(exact)))
  expect_named(stats::coef(fit), names(errors))
  expect_lt(max(abs(stats::coef(fit) - stats::coef(exact)) / errors), 0.4)
  expect_close(sqrt(diag(stats::vcov(fit))) / errors, rep(1, 4), 0.25)
  expect_same_kind(stats::simulate(fit, 2)[[2]], graph)
})

test_that("gwesp comes out as on the original", {
  withr::local_seed(1)
  empty <- people(70)
  formula <- ~ edges + nodematch("grade") + gwesp(0.25, fixed = TRUE)
  network <- as_statnet(open_release(release_of(empty, Inf), NULL))
  drawn <- stats::simulate(formula, coef = c(-4.5, 1.2, 0.9), basis = network)
  graph <- igraph::add_edges(empty, t(network::as.edgelist(drawn)))
  truth <- quietly(estimate_model(release_of(graph, Inf), formula))
  fit <- quietly(estimate_model(release_of(graph, 5), formula))
  expect_true(all(covers(tidy(fit), stats::coef(truth))))
  expect_gt(stats::confint(fit, 3, level = 0.9)[1], 0)
  expect_output(print(summary(fit)), "fitted by ergm")
  # The pilot has left gwesp near its answer, and not at 0.
  moved <- abs(stats::coef(fit) - fit$ergm$coef.init)
  expect_lt(moved[[3]], stats::coef(fit)[[3]] / 2)
  expect_identical(fit$ergm$control$MCMLE.termination, "confidence")
})

test_that("a bipartite release goes to ergm and comes back in its own order", {
  withr::local_seed(1)
  graph <- with_ties(people(45, bipartite = TRUE), 0.3)
  fit <- quietly(estimate_model(release_of(graph, 4), ~ edges + b1star(2)))
  expect_named(stats::coef(fit), c("edges", "b1star2"))
  expect_same_kind(stats::simulate(fit)[[1]], graph)
})

test_that("ergm's failures are classed, and say what to do", {
  withr::local_seed(1)
  release <- release_of(with_mutual_ties(people(40, TRUE), c(-3, 1, 3)), 4)
  expect_refusal(
    estimate_model(release, ~ edges + nodemach("sex")), "nodemach",
    "graphveil_error_term"
  )
  expect_warning(
    fit <- quietly(estimate_model(
      release, ~ edges + mutual(same = NULL), control = list(MCMLE.maxit = 1)
    )),
    "what to try", class = "graphveil_warning_convergence"
  )
  expect_output(print(fit), "did not converge")
})
