# The error and coverage of estimate_outcome(), and its answers in two studies.
# Usage: Rscript bench/outcomes.R GRAPHS ATTRIBUTED STUDIES [RELEASES]

source("bench/common.R")
arguments <- commandArgs(trailingOnly = TRUE)
releases <- if (is.na(arguments[4])) 400 else as.integer(arguments[4])
set.seed(1)

# A function that gives `people` with the network terms of `graph` as columns.
term_maker <- function(graph) {
  a <- as_adjacency_matrix(graph, sparse = FALSE)
  function(people) {
    sums <- drop(a %*% people$x)
    data.frame(
      people, degree = degree(graph), idegree = colSums(a),
      odegree = rowSums(a), exposure = sums,
      peer_mean = sums / pmax(rowSums(a), 1)
    )
  }
}

term_call <- function(term) {
  paste0(term, if (endsWith(term, "degree")) "()" else "(x)")
}

# The row of tidy() for the network `term`, from a new release of `graph`.
private_fit <- function(graph, epsilon, people, term, family, others = "x") {
  release <- privatize_graph(graph, epsilon, seed = sample.int(1e9, 1))
  fit <- suppressWarnings(classes = "graphveil_warning_swamped", {
    formula <- reformulate(c(others, term_call(term)), "y")
    estimate_outcome(release, formula, data = people, family = family)
  })
  name <- term_call(term)
  list(release = release, row = c(coef(fit)[[name]], confint(fit, name)))
}

plain_fit <- function(people, term, family, others = "x") {
  coef(glm(reformulate(c(others, term), "y"), family, people))[[term]]
}

# Without names, a release keeps the order of the vertices.
nameless <- function(graph) delete_vertex_attr(graph, "name")

attributed <- attributed_networks()
dixon <- nameless(attributed$dixon)
village <- nameless(study_network("village"))

cat("dixon, y = 0.5 exposure(x) + 0.3 x + noise, against lm() on it\n")
with_terms <- term_maker(dixon)
for (epsilon in c(2.5, 4)) {
  errors <- replicate(releases, {
    people <- with_terms(data.frame(x = rbinom(vcount(dixon), 1, 0.4)))
    people$y <- 0.5 * people$exposure + 0.3 * people$x + rnorm(nrow(people))
    fit <- private_fit(dixon, epsilon, people, "exposure", gaussian())
    raw <- term_maker(fit$release)(people[c("x", "y")])
    c(fit$row[1], plain_fit(raw, "exposure", gaussian())) -
      plain_fit(people, "exposure", gaussian())
  })
  error <- apply(abs(errors), 1, median)
  report(
    sprintf("100 x median error at epsilon = %g", epsilon), 100 * error[1],
    sprintf("raw release %.1f", 100 * error[2]),
    at_most = if (epsilon == 4) 3 else 8.5
  )
}

# Medians over releases. `holds` is the share of intervals with the original's
# estimate in them.
show_study <- function(title, graph, people, term, family, others) {
  original <- glm(
    reformulate(c(others, term), "y"), family, term_maker(graph)(people)
  )
  truth <- coef(original)[[term]]
  limits <- suppressMessages(confint(original, term))
  cat(sprintf(
    "\n%s\noriginal %.3f (%.3f, %.3f)\n", title, truth, limits[1], limits[2]
  ))
  print(digits = 3, t(vapply(c(2.5, 4, 6), function(epsilon) {
    runs <- replicate(releases %/% 10, {
      fit <- private_fit(graph, epsilon, people, term, family, others)
      raw <- term_maker(fit$release)(people)
      c(plain_fit(raw, term, family, others), fit$row)
    })
    middle <- apply(runs, 1, median)
    c(
      epsilon = epsilon, setNames(middle, c("raw", "estimate", "low", "high")),
      holds = mean(runs[3, ] <= truth & truth <= runs[4, ]),
      unbounded = mean(is.infinite(runs[4, ] - runs[3, ]))
    )
  }, numeric(7))))
}

households <- as_data_frame(village, "vertices")
show_study(
  "village: takeup ~ leader + exposure(leader)", village,
  with(households, data.frame(y = takeup, x = leader)),
  "exposure", binomial(), "x"
)

read_s50 <- function(part) {
  read.csv(file.path(arguments[3], paste0("s50-", part, ".csv")))
}
girls <- read_s50("vertices")
s50 <- graph_from_data_frame(subset(read_s50("edges"), wave == 1), TRUE, girls)
show_study(
  "s50: alcohol2 ~ alcohol1 + peer_mean(alcohol1)", nameless(s50),
  with(girls, data.frame(y = alcohol2, x = alcohol1)),
  "peer_mean", gaussian(), "x"
)
show_study(
  "s50: alcohol2 ~ alcohol1 + exposure(alcohol1 >= 4)", nameless(s50),
  with(girls, data.frame(y = alcohol2, x = 1 * (alcohol1 >= 4), alcohol1)),
  "exposure", gaussian(), "alcohol1"
)

# A standard deviation of the term adds 0.7 to the outcome or its log odds.
coverage_runs <- function(graph, term, family) {
  with_terms <- term_maker(graph)
  n <- vcount(graph)
  vapply(rep_len(c(2.5, 4), releases), function(epsilon) {
    people <- with_terms(data.frame(x = rbinom(n, 1, 0.4)))
    truth <- 0.7 / sd(people[[term]])
    eta <- truth * (people[[term]] - mean(people[[term]])) + 0.3 * people$x
    people$y <- eta + if (family == "gaussian") rnorm(n) else rlogis(n)
    if (family == "binomial") people$y <- people$y > 0
    row <- private_fit(graph, epsilon, people, term, family)$row
    c(row[2] <= truth && truth <= row[3], any(is.infinite(row)), row[1] / truth)
  }, numeric(3))
}

cat(sprintf(
  "\nCoverage (%%) at epsilon = 2.5 and 4 in turn; a row's own error is %.1f\n",
  100 * sqrt(0.95 * 0.05 / releases)
))
terms <- c("degree", "exposure", "peer_mean")
cases <- list(
  dixon = list(dixon, c(terms, "idegree", "odegree")),
  village = list(village, terms)
)
for (family in c("gaussian", "binomial")) {
  covered <- NULL
  for (name in names(cases)) {
    for (term in cases[[name]][[2]]) {
      runs <- coverage_runs(cases[[name]][[1]], term, family)
      covered <- c(covered, runs[1, ])
      report(
        paste(family, name, term_call(term)), 100 * mean(runs[1, ]),
        sprintf(
          "unbounded %.0f%%, median estimate over truth %.2f",
          100 * mean(runs[2, ]), median(runs[3, ])
        ),
        at_least = 93, at_most = 97
      )
    }
  }
  report(
    paste(family, "pooled"), 100 * mean(covered), "",
    at_least = 93, at_most = 97
  )
}
