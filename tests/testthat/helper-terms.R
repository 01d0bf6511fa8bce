# Terms that must mean what they mean in ergm. fixtures/ergm-terms.csv has
# ergm's coefficients for each, and test-estimate-ergm.R checks that it is
# current.

any_kind_terms <- expression(
  edges, nodefactor("grade"), nodefactor("grade", 2),
  nodefactor("grade", base = c(1, 3)), nodefactor("grade", 0),
  nodefactor("grade", -2), nodefactor("grade", levels = 2),
  nodefactor("grade", levels = -2), nodefactor("grade", levels = 3:2),
  nodefactor("grade", levels = NULL), nodefactor("grade", levels = TRUE),
  nodefactor("grade", levels = c(TRUE, FALSE)), nodefactor("grade", lev = 1),
  nodefactor("grade", levels = I(c(10, 8))), nodefactor("grade", levels = "9"),
  nodefactor("band"), nodefactor("code"), nodefactor("smokes"),
  nodefactor(c("sex", "grade")), nodefactor(c("grade", "smokes")),
  nodefactor(~ age > 0), nodefactor(attr = ~ toupper(sex), b = 2),
  nodecov("age"), nodemain("age"), nodecov("smokes"), nodecov(~ age^2 / 2),
  nodecov(~ scale(grade)), absdiff("age"), absdiff("age", 2),
  absdiff(pow = 0.5, ~ grade - age), nodematch("grade"), match("sex"),
  nodematch("band", TRUE), nodematch("grade", TRUE, 2:3),
  nodematch("grade", FALSE, -1), nodematch("grade", keep = 2),
  nodematch("grade", TRUE, NULL, c(3, 1)), nodematch("sex", levels = "m"),
  nodematch(c("sex", "smokes"), diff = TRUE), nodemix("grade"),
  nodemix("grade", 1:2), nodemix("grade", base = 3), nodemix("grade", 0),
  nodemix("grade", -(2:3)), nodemix("band", levels2 = NULL),
  nodemix("grade", levels2 = c(4, 2)), nodemix("sex", levels2 = c(TRUE, FALSE)),
  edgecov(near), edgecov(2 * near), edgecov(near, "close"), edgecov("kin"),
  edgecov("kin", "family"), edgecov(advice), edgecov(advice, "hours"),
  edgecov("help"), edgecov(attrname = "hours", "help")
)
one_mode_terms <- expression(
  nodemix("grade", levels = -1), nodemix("band", 2, levels = c("b", "<a")),
  nodemix("grade", NULL, NULL, NULL, 3:2, TRUE)
)
ergm_cases <- list(
  undirected = c(any_kind_terms, one_mode_terms),
  directed = c(any_kind_terms, one_mode_terms, expression(
    nodeifactor("grade"), nodeifactor("grade", 2), nodeofactor("band"),
    nodeofactor("grade", 3), nodeofactor("grade", levels = 3), nodeicov("age"),
    nodeocov(~ -age)
  )),
  bipartite = c(any_kind_terms[-c(8, 10, 11)], expression(
    b1factor("grade"), b1factor("grade", 2), b2factor("band"),
    b2factor("grade", 0), b2factor("grade", levels = -3), b1cov("age"),
    b2cov(~ age^2), nodemix("grade", 1, 2:3),
    nodemix("grade", b1levels = -1, b2levels = I(c(10, 8)), levels2 = -2)
  ))
)

# An environment with a `graph` of that `kind`, its noiseless `release`, and the
# covariates that the terms name.
term_setting <- function(kind) {
  withr::local_seed(1)
  empty <- people(72, kind == "directed", kind == "bipartite")
  more <- list(
    grade = 8:10, band = c("b", "C", "<a"), code = c("7", "10", "8"),
    smokes = c(TRUE, FALSE)
  )
  for (name in names(more)) {
    igraph::vertex_attr(empty, name) <- sample(rep_len(more[[name]], 72))
  }
  graph <- with_ties(empty, 0.4)
  advice <- with_ties(empty, 0.3)
  igraph::E(advice)$hours <- sample(5, igraph::ecount(advice), TRUE)
  near <- named_adjacency(with_ties(empty, 0.3))
  type <- igraph::V(empty)$type
  if (!is.null(type)) near <- near[!type, type]
  release <- igraph::set_graph_attr(release_of(graph, Inf), "kin", near)
  release <- igraph::set_graph_attr(release, "help", advice)
  rlang::env(graph = graph, release = release, near = near, advice = advice)
}

# A row for each coefficient that fit(formula, setting) gives for ergm_cases.
term_coefficients <- function(setting_of, fit) {
  do.call(rbind, lapply(names(ergm_cases), function(kind) {
    setting <- setting_of(kind)
    do.call(rbind, lapply(ergm_cases[[kind]], function(term) {
      formula <- rlang::new_formula(NULL, term, setting)
      estimate <- stats::coef(fit(formula, setting))
      data.frame(
        kind, term = deparse1(term), name = names(estimate),
        estimate = round(unname(estimate), 6)
      )
    }))
  }))
}

expect_ergm_values <- function(found) {
  stored <- utils::read.csv(test_path("fixtures", "ergm-terms.csv"))
  expect_identical(found[1:3], stored[1:3])
  expect_close(found$estimate, stored$estimate, 1e-4)
}
