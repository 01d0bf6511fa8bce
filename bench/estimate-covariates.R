# Time and memory of estimate_model() where nearly all pairs differ. Each fit is
# set beside one evaluation of a likelihood over the same pairs in vectorised R.

source("bench/common.R")
describe_machine()

# A release of 4000 people, whose ties grow rarer with the gap in their ages.
prepare <- function(formula, epsilon, directed = FALSE, bipartite = FALSE) {
  set.seed(1)
  n <- 4000
  age <- runif(n, 20, 70)
  type <- seq_len(n) %% 2 == 0
  ends <- matrix(sample.int(n, 3e5, TRUE), 2)
  kept <- runif(ncol(ends)) < exp(-abs(age[ends[1, ]] - age[ends[2, ]]) / 5)
  if (bipartite) kept <- kept & type[ends[1, ]] != type[ends[2, ]]
  ends <- ends[, kept]
  if (directed) ends <- cbind(ends, ends[2:1, runif(ncol(ends)) < 0.3])
  graph <- igraph::simplify(igraph::make_graph(ends, n, directed = directed))
  igraph::vertex_attr(graph) <- c(
    list(age = age, income = rnorm(n), sex = sample(c("f", "m"), n, TRUE)),
    if (bipartite) list(type = type)
  )
  environment(formula) <- environment()
  if ("distance" %in% all.vars(formula)) {
    environment(formula)$distance <- vapply(age, \(x) sqrt(abs(x - age)), age)
  }
  list(formula = formula, release = graphveil::privatize_graph(
    graph, epsilon,
    keep = c("age", "income", "sex"), bipartite = bipartite, seed = 1
  ))
}

# Processor seconds on one thread.
work <- function(input) {
  options(graphveil.threads = 1)
  age <- igraph::V(input$release)$age
  plain <- system.time(for (i in seq_along(age)) {
    sum(log(0.9 - 0.8 * plogis(-4 - abs(age[i] - age[seq_len(i - 1)]) / 5)))
  })
  fit <- system.time(graphveil::estimate_model(input$release, input$formula))
  c(fit = sum(fit[1:2]), plain = sum(plain[1:2]))
}

cases <- list(
  absdiff = list(~ edges + absdiff("age"), 5),
  `absdiff, epsilon 1` = list(~ edges + absdiff("age"), 1),
  `four terms` = list(
    ~ edges + absdiff("age") + nodecov("income") + nodematch("sex"), 5
  ),
  `dense edgecov` = list(~ edges + edgecov(distance), 5),
  directed = list(~ edges + absdiff("age") + nodeicov("income"), 5, TRUE),
  mutual = list(~ edges + mutual + absdiff("age"), 5, TRUE),
  bipartite = list(~ edges + absdiff("age") + b1cov("income"), 5, FALSE, TRUE)
)
for (name in names(cases)) {
  run <- do.call(peak_growth, c(list(prepare, work), cases[[name]]))
  report_times(paste(name, "/ one pass in R"), run$result)
  report(paste0(name, ", seconds"), run$result[["fit"]], "", at_most = 10)
  report(paste0(name, ", MB"), run$bytes / 1e6, "with the input", at_most = 500)
}
