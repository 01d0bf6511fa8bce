test_that("fits saved by the released version still work", {
  local_settings(plain_settings)
  for (saved in readRDS(test_path("fixtures", "fits-1.rds"))) {
    fit <- saved$fit
    expect_identical(
      utils::capture.output(print(fit), summary(fit)), saved$printed
    )
    expect_equal(tidy(fit, conf.level = 0.8), saved$tidy, tolerance = 1e-5)
    expect_equal(
      igraph::as_edgelist(stats::simulate(fit, seed = 1)[[1]]), saved$drawn
    )
  }
})

# Ways to make a fit with the original or the seed in reach.
risky_fits <- list(
  frame = function(graph, release, seed) {
    estimate_model(release, ~ edges + nodecov(~ age^2))
  },
  call = function(graph, release, seed) {
    quietly(estimate_model(
      privatize_graph(graph, 5, seed = "CANARY-seed"), ~edges
    ))
  },
  left_side = function(graph, release, seed) {
    quietly(estimate_model(
      privatize_graph(graph, 5, seed = "CANARY-seed"),
      privatize_graph(graph, 5, seed = "CANARY-seed") ~ edges
    ))
  },
  table = function(graph, release, seed) {
    table <- privatize_statistics(
      graph, 5, statistics = "mixing", groups = "sex", seed = seed
    )
    estimate_model(table, ~ edges + nodematch("sex"))
  },
  do_call = function(graph, release, seed) {
    release$source <- graph
    do.call(estimate_model, list(
      release, ~ edges + nodematch("sex"), level = structure(0.9, from = graph),
      control = list(seed = seed, init = structure(1:2, from = graph))
    ))
  },
  settings = function(graph, release, seed) {
    do.call(estimate_model, list(
      release, ~edges, control = list(MCMC.prop = ~sparse)
    ))
  },
  inlined = function(graph, release, seed) {
    kin <- igraph::delete_edges(graph, 1:100)
    sex <- structure("sex", from = graph)
    square <- function(x) x^2
    estimate_model(release, eval(bquote(
      ~ edges + edgecov(.(kin)) + nodematch(.(c(sex))) + nodecov(.(~age)) +
        nodecov(~ .(square)(age)) + absdiff("age", .(structure(2, at = graph)))
    )))
  },
  source = function(graph, release, seed) {
    code <- "~ edges + nodecov(~ sapply(age, function(x) { x^2 })) # CANARY"
    estimate_model(release, eval(parse(text = code, keep.source = TRUE)))
  },
  seed_in_term = function(graph, release, seed) {
    degrees <- function(...) igraph::degree(quietly(privatize_graph(...)))
    estimate_model(
      release, ~ edges + nodecov(~ degrees(graph, 1, seed = "CANARY-seed"))
    )
  },
  attributes = function(graph, release, seed) {
    vertices <- igraph::vertex_attr(release)
    attr(vertices$age, "from") <- graph
    vertices$friends <- rep(list(graph), 40)
    igraph::vertex_attr(release) <- vertices
    near <- structure(named_adjacency(graph)[40:1, 40:1], from = graph)
    near[] <- abs(row(near) - col(near)) < 9
    estimate_model(release, ~ edges + nodecov("age") + edgecov(near))
  }
)

test_that("privacy rule 3: no fit holds the original or the seed", {
  for (make in risky_fits) {
    fit <- without_swamp_warning(beside_secrets(make))
    expect_no_canary(fit)
    expect_no_canary(list(
      summary(fit), tidy(fit), glance(fit), stats::simulate(fit),
      stats::formula(fit), stats::logLik(fit)
    ))
  }
})

test_that("privacy rule 3: nor does a plot of a fit, or an updated fit", {
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  expect_no_canary(beside_secrets(function(graph, release, seed) {
    fit <- estimate_model(release, ~edges)
    list(
      plot(fit, main = seed), ggplot2::autoplot(fit, graph),
      stats::update(fit, ~ . + nodematch("sex"))
    )
  }))
})

test_that("privacy rule 4: a fit does not show the order of a covariate", {
  withr::local_seed(1)
  release <- release_of(with_ties(people(30), 0.3), 3)
  kin <- with_ties(people(30), 0.3)
  fit <- function(x) estimate_model(release, ~ edges + edgecov(x))$patterns
  shuffled <- igraph::permute(kin, sample(30))
  expect_identical(fit(shuffled), fit(kin))
  expect_identical(fit(named_adjacency(shuffled)), fit(kin))
})

test_that("update() and formula() work without the caller's environment", {
  withr::local_seed(1)
  releases <- list(wave = release_of(with_ties(people(30), 0.3), 3))
  near <- named_adjacency(with_ties(people(30), 0.3))
  model <- ~ edges + edgecov(near)
  fit <- estimate_model(releases[["wave"]], model, level = 0.8)
  expect_identical(deparse(stats::formula(fit)), "~edges + edgecov(near)")
  expect_equal(tidy(stats::update(fit)), tidy(fit))
  wider <- estimate_model(
    releases$wave, ~ edges + edgecov(near) + nodecov("age"), level = 0.8
  )
  for (change in c(~ . + nodecov("age"), . ~ . + nodecov("age"))) {
    expect_equal(tidy(stats::update(fit, change)), tidy(wider))
  }
  expect_equal(stats::update(fit, level = 0.5)$level, 0.5)
  expect_identical(stats::update(wider, evaluate = FALSE), wider$call)

  fit <- do.call(estimate_model, list(releases$wave, model, level = 0.8))
  expect_refusal(stats::update(fit, ~ . - edges), "not keep the `<release>`")
  expect_equal(
    tidy(stats::update(fit, ~ . + nodecov("age"), release = releases$wave)),
    tidy(wider)
  )
})
