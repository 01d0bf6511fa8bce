# Decides what synthesis measures, and how much of epsilon each part gets. This
# code never holds the graph: it sees public numbers and the meter's answers.

# The evidence for the posterior model; R/estimate-posterior.R describes it.
gather_evidence <- function(meter, n, epsilon, adjacency) {
  # A part gets what its precision needs, within two shares of epsilon.
  afford <- function(needed, least, most) {
    min(max(needed * adjacency, least * epsilon), most * epsilon)
  }

  edges <- meter$count("edges", afford(max(20 / n, 0.04), 0.02, 0.1))
  edges <- as_reading(edges)
  m <- min(max(edges$value, n / 2), pair_count(n))
  # The smaller the degrees, the more their noise matters.
  degrees <- meter$count(
    "degrees", afford(min(max(5 * n / m, 0.4), 2), 0.08, 0.35)
  )
  closing <- afford(500 / m, 0.04, 0.1)
  pivot <- closure_pivot(degrees, n, m, closing / adjacency)
  closure <- meter$count("closure", closing, pivot = pivot)
  evidence <- list(
    n = n, edges = edges, degrees = degrees, pivot = pivot,
    closure = as_reading(closure, unit = 2^-10)
  )

  rate <- meter$left() / adjacency
  if (flips_pay(rate, n, m)) {
    return(c(evidence, list(flips = meter$flips(meter$left()))))
  }
  groups <- group_count(rate, n, m)
  counting <- afford(10 * groups^2 / m, 0.01, 0.08)
  weight <- pmin(pmax(degrees$values, 0), n - 1)
  group <- meter$groups(max(meter$left() - counting, 0), groups, weight)
  c(evidence, list(
    groups = groups, group = group,
    group_edges = meter$count(
      "group_edges", meter$left(), group = group, groups = groups
    )
  ))
}

laplace_variance <- function(rate) {
  0.5 / sinh(max(rate, 1e-100) / 2)^2
}

as_reading <- function(count, unit = 1) {
  list(
    value = unit * count$values,
    variance = unit^2 * laplace_variance(count$rate)
  )
}

# The degree up to which a vertex's triangles count in full. The noise grows with
# it, so it starts from the mean degree at the end of an edge, and rises only
# where `rate`, the closure's epsilon for each edge, leaves precision to spare.
closure_pivot <- function(degrees, n, m, rate) {
  squares <- sum(degrees$values^2) - n * laplace_variance(degrees$rate)
  typical <- min(max(squares / (2 * m), 2 * m / n), 20 * m / n)
  ceiling(min(typical * min(max(rate * m / 500, 1), 4), n))
}

# `rate` is the epsilon left for each edge, and `m` a noisy number of edges.
flips_pay <- function(rate, n, m) {
  q <- stats::plogis(-rate)
  size <- n + m
  small <- q * pair_count(n) <= min(20 * size, 4e6 + 2 * size)
  # Communities show once the mean degree passes the noise in a row.
  clear <- 2 * m / n * (1 - 2 * q) > sqrt(n * q * (1 - q))
  small && clear
}

# A vertex can pick among more groups the more its neighbours sway it. A small
# graph has few communities to find.
group_count <- function(rate, n, m) {
  sway <- rate * 2 * m / n
  as.integer(max(min(round(sway / 3.5), sqrt(n) / 2, 64), 2))
}
