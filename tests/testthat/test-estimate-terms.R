coefficients_of <- function(release, formula) {
  stats::coef(quietly(estimate_model(release, formula)))
}

refuses_term <- function(release, formula, pattern, kind = "term") {
  expect_refusal(
    estimate_model(release, formula), pattern, paste0("graphveil_error_", kind)
  )
}

test_that("every term and argument gives ergm's names and coefficients", {
  local_settings(plain_settings)
  expect_ergm_values(term_coefficients(term_setting, \(formula, setting) {
    without_swamp_warning(estimate_model(setting$release, formula))
  }))
})

test_that("an argument that ergm would ignore or refuse is refused", {
  release <- term_setting("undirected")$release
  refuses_term(release, ~ nodefactor("grade", 2, -1), "`base` and `levels`")
  refuses_term(release, ~ nodematch("sex", keep = 1, levels = 2), "both `keep`")
  refuses_term(release, ~ nodemix("sex", 1, levels2 = 2), "and `levels2`")
  refuses_term(release, ~ nodefactor("sex", base = "m"), "must hold positions")
  refuses_term(release, ~ nodemix("sex", c("f", "m")), "must hold positions")
  refuses_term(release, ~ nodefactor("sex", c(1, NA)), "unknown group")
  refuses_term(release, ~ nodefactor("grade", 9), "unknown group, of the 3")
  refuses_term(release, ~ nodemix("sex", b2levels = 1), "not bipartite", "kind")
  refuses_term(release, ~ edgecov("kin", 2), "not a string")
  refuses_term(release, ~ edgecov("help", "days"), "no such numeric edge")
  clubs <- term_setting("bipartite")$release
  refuses_term(clubs, ~ nodemix("sex", levels = 1), "is bipartite", "kind")
})

test_that("groups given by value need no name for their argument", {
  release <- term_setting("undirected")$release
  expect_identical(
    coefficients_of(
      release, ~ nodefactor("grade", I(8)) + nodematch("sex", TRUE, "m")
    ),
    coefficients_of(release, ~ nodefactor("grade", levels = 1) +
                      nodematch("sex", TRUE, levels = 2))
  )
})

test_that("the left side can only be the release", {
  release <- same <- term_setting("undirected")$release
  y <- release_of(with_ties(people(72), 0.2), 3)
  for (formula in c(release ~ edges, same ~ edges, . ~ edges)) {
    expect_identical(
      coefficients_of(release, formula), coefficients_of(release, ~edges)
    )
  }
  for (formula in c(y ~ edges, smokes ~ edges, log(age) ~ edges, 1 ~ edges)) {
    refuses_term(release, formula, "left side of `formula`")
  }
})

test_that("a release is refused as a covariate, unless it has no noise", {
  withr::local_seed(1)
  graph <- with_ties(people(30), 0.3)
  release <- release_of(graph, 3)
  other <- with_ties(people(30), 0.3)
  flipped <- release_of(other, 3)
  noisy <- list(
    flipped, denoise_graph(flipped), synthesize_graph(other, 3),
    privatize_edges(edges_of(other), 30, 3)
  )
  for (x in noisy) {
    refuses_term(release, ~ edgecov(x), "itself a release", "release")
    held <- igraph::set_graph_attr(release, "x", x)
    refuses_term(held, ~ edgecov("x"), "itself a release", "release")
  }
  exact <- release_of(other, Inf)
  expect_equal(
    coefficients_of(release, ~ edgecov(exact))[[1]],
    coefficients_of(release, ~ edgecov(other))[[1]]
  )
})

test_that("values in the original's order are matched by name, or warned of", {
  for_all(3, function(case) {
    graph <- with_ties(people(40, case == 2, case == 3), 0.3)
    graph <- igraph::permute(graph, sample(40))
    release <- release_of(graph, 4)
    people <- igraph::as_data_frame(graph, "vertices")
    numbered <- data.frame(people, row.names = NULL)
    years <- people$age
    named <- stats::setNames(years, people$name)
    by_grade <- c(`7` = 7, `8` = 8, `9` = 9)
    fit <- function(attr) unname(coefficients_of(release, ~ nodecov(attr)))
    matched <- c(
      ~named, ~ people$age, ~ numbered$age, ~ named[name],
      ~ igraph::V(graph)$age, ~ igraph::V(release)$age,
      ~ years[match(name, people$name)], ~ named[match(name, people$name)],
      ~ stats::setNames(years, c(people$name)), ~ (named + age) / 2,
      ~ cbind(named), ~ age + by_grade[as.character(grade)] - grade
    )
    for (attr in matched) {
      expect_equal(expect_no_warning(fit(attr)), fit("age"), tolerance = 1e-6)
    }
    for (attr in c(~years, ~ years + grade, ~ seq_len(40))) {
      expect_warning(fit(attr), class = "graphveil_warning_unnamed")
    }
    sorted <- 2 * igraph::V(release)$age
    expect_warning(doubled <- fit(~sorted), "order of the release")
    expect_equal(2 * doubled, fit("age"), tolerance = 1e-6)
    names(named)[1] <- "stranger"
    refuses_term(release, ~ nodecov(~named), "\"stranger\" is repeated, or is")
  })
})

test_that("a covariate without names is warned of, if order is in doubt", {
  withr::local_seed(1)
  graph <- with_ties(people(30), 0.3)
  release <- release_of(graph, 4)
  kin <- with_ties(people(30), 0.3)
  truth <- coefficients_of(release, ~ edgecov(kin))[[1]]
  nameless <- function(x) igraph::delete_vertex_attr(x, "name")
  for (x in list(nameless(kin), adjacency_of(kin))) {
    expect_warning(
      found <- coefficients_of(release, ~ edgecov(x)),
      "`x` has no vertex names", class = "graphveil_warning_unnamed"
    )
    expect_equal(found[[1]], truth)
    expect_no_warning(
      coefficients_of(release_of(nameless(graph), 4), ~ edgecov(x))
    )
  }
  table <- privatize_statistics(graph, 4, statistics = "mixing", groups = "sex")
  refuses_term(table, ~ nodecov(~ rep(1:2, each = 15)), "single vertices")
})

test_that("a bipartite network has one side first, whatever the release has", {
  skip_if_not_installed("network")
  withr::local_seed(1)
  empty <- igraph::delete_vertex_attr(people(30, bipartite = TRUE), "name")
  release <- release_of(with_ties(empty, 0.4), 4)
  sides <- matrix(stats::rbinom(400 / 2, 1, 0.4), 20)
  network <- network::network(sides, bipartite = 20, directed = FALSE)
  expect_equal(
    coefficients_of(release, ~ edgecov(network))[[1]],
    coefficients_of(release, ~ edgecov(sides))[[1]]
  )
})

test_that("values labelled as missing are missing", {
  skip_if_not_installed("haven")
  withr::local_seed(1)
  graph <- with_ties(people(30), 0.3)
  release <- release_of(graph, 4)
  age <- stats::setNames(igraph::V(graph)$age, igraph::V(graph)$name)
  with_income <- function(x) {
    igraph::vertex_attr(release) <- c(
      igraph::vertex_attr(release), list(income = x)
    )
    release
  }
  refused <- list(
    haven::labelled_spss(replace(age, 2, 99), na_values = 99),
    haven::labelled_spss(replace(age, 2, 99), na_range = c(90, Inf)),
    haven::labelled(replace(age, 2, haven::tagged_na("a")))
  )
  for (x in refused) {
    survey <- data.frame(name = names(age), x = unname(x))
    formulas <- c(
      ~ nodecov("income"), ~ nodefactor("income"), ~ nodecov(~x),
      ~ nodecov(~ as.numeric(income) / 2), ~ absdiff(~ as.numeric(survey$x))
    )
    for (formula in formulas) {
      refuses_term(with_income(x), formula, "missing for 1 vertex", "attribute")
    }
  }
  whole <- with_income(haven::labelled_spss(age, c(none = 0), na_values = 99))
  expect_equal(
    coefficients_of(whole, ~ nodecov("income"))[[1]],
    coefficients_of(whole, ~ nodecov("age"))[[1]]
  )
  hours <- c(99, rep(1, igraph::ecount(graph) - 1))
  igraph::edge_attr(graph) <- list(
    hours = haven::labelled_spss(hours, na_values = 99)
  )
  refuses_term(release, ~ edgecov(graph, "hours"), "missing or infinite")
  skip_if_not_installed("network")
  network <- network::set.vertex.attribute(
    network::network.initialize(30), "x", as.list(unname(refused[[1]]))
  )
  expect_identical(which(is.na(igraph::V(from_statnet(network, NULL))$x)), 2L)
})

test_that("a factor's first level is the reference", {
  local_settings(plain_settings)
  withr::local_seed(1)
  release <- release_of(with_ties(people(60), 0.4), 4)
  vertices <- igraph::vertex_attr(release)
  vertices$year <- factor(vertices$grade, c(6, 9, 7, 8), c("n", "z", "x", "y"))
  igraph::vertex_attr(release) <- vertices
  found <- coefficients_of(release, ~ edges + nodefactor("year"))
  expect_named(found, c("edges", "nodefactor.year.x", "nodefactor.year.y"))
  expect_equal(
    unname(found),
    unname(coefficients_of(release, ~ edges + nodefactor("grade", 3)))
  )
  expect_named(
    coefficients_of(release, ~ nodefactor(c("year", "sex"), levels = 1:3)),
    paste0("nodefactor.year.sex.", c("z.f", "z.m", "x.f"))
  )
})

test_that("labels with dots or dashes name each coefficient once", {
  withr::local_seed(1)
  graph <- with_ties(people(80, TRUE), 0.4)
  for (mark in c(".", " -- ")) {
    labels <- c("a", paste0("a", mark, "b"), paste0("b", mark, "c"), "c")
    igraph::V(graph)$room <- code <- rep(1:4, 20)
    igraph::V(graph)$one <- labels[code]
    igraph::V(graph)$two <- labels[c(3, 4, 1, 2)[code]]
    release <- release_of(graph, Inf)
    mixing <- estimate_model(release, ~ nodemix("one", levels2 = TRUE))
    expect_identical(anyDuplicated(rownames(summary(mixing)$coefficients)), 0L)
    expect_equal(
      unname(stats::coef(mixing)),
      unname(coefficients_of(release, ~ nodemix("room", levels2 = TRUE)))
    )
    table <- privatize_statistics(
      graph, 100, statistics = "mixing", groups = "one", seed = 1
    )
    expect_equal(
      coefficients_of(table, ~ nodemix("one", levels2 = TRUE)),
      stats::coef(mixing), tolerance = 1e-4
    )
    expect_equal(
      coefficients_of(release, ~ nodematch(c("one", "two")))[[1]],
      coefficients_of(release, ~ nodematch("room"))[[1]]
    )
  }
  expect_identical(
    join_labels(list(c("a.b", "a", "a"), c("c", "b.c", "c"))),
    c("\"a.b\".\"c\"", "\"a\".\"b.c\"", "a.c")
  )
  expect_named(
    coefficients_of(release, ~ match("sex", keep = 1) + match("sex", keep = 2)),
    c("nodematch.sex", "nodematch.sex#1")
  )
})

test_that("an unknown level that looks like a known one gets the hint", {
  withr::local_seed(1)
  graph <- with_ties(people(30), 0.3)
  igraph::V(graph)$town <- rep(c("Zo\u00eb", "Ann"), 15)
  release <- release_of(graph, 4)
  asked <- "Zoe\u0308"
  refuses_term(release, ~ nodefactor("town", levels = asked), "looks the same")
  refuses_term(release, ~ nodemix("town", levels = "Bo"), "groups are \"Ann\"")
})

test_that("names and the order of groups ignore the locale and print options", {
  skip_if_not(capabilities("ICU"))
  withr::local_seed(1)
  graph <- with_ties(people(90), 0.4)
  towns <- c("\u00c5s", "Chur", "Dax", "ida", "Iva", "Zug")
  igraph::V(graph)$town <- sample(rep(towns, 15))
  igraph::V(graph)$dose <- rep(c(0.5, 2.5, 1e5), 30)
  release <- release_of(graph, Inf)
  formula <- ~ nodefactor("town") + absdiff("age", 1.5) + nodefactor("dose") +
    nodematch(~ factor(town), TRUE, levels = 1) + nodecov(~ age / 0.5)
  expected <- c(
    paste0("nodefactor.town.", towns[-1]), "absdiff1.5.age",
    "nodefactor.dose.2.5", "nodefactor.dose.1e+05",
    paste0("nodematch.factor(town).", towns[1]), "nodecov.age/0.5"
  )
  withr::local_options(OutDec = ",", scipen = -5, digits = 1)
  withr::local_collate("C")
  for (locale in c("ASCII", "sv_SE", "cs_CZ", "tr_TR")) {
    icuSetCollate(locale = locale)
    # An expectation may itself reset the collator, so both come last.
    before <- sort(towns)
    found <- coefficients_of(release, formula)
    after <- sort(towns)
    expect_named(found, expected)
    expect_identical(after, before)
  }
})
