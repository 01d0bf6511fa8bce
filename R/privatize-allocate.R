# Decides what synthesis measures, and how much of epsilon each part gets. This
# code never holds the graph: it sees public numbers and the meter's answers.

# The evidence for the posterior model; R/model-posterior.R describes it.
gather_evidence <- function(meter, n, epsilon, adjacency) {
  # A part gets what its precision needs, within two shares of epsilon.
  afford <- function(needed, least, most) {
    min(max(needed * adjacency, least * epsilon), most * epsilon)
  }

  edges <- meter_counts(meter, "edges", afford(max(20 / n, 0.04), 0.02, 0.1))
  edges <- as_reading(edges)
  m <- min(max(edges$value, n / 2), pair_count(n))
  # The smaller the degrees, the more their noise matters.
  degrees <- meter_counts(
    meter, "degrees", afford(min(max(5 * n / m, 0.4), 2), 0.08, 0.35)
  )
  closing <- afford(500 / m, 0.04, 0.1)
  typical <- degree_at_edge(degrees, n, m)
  # The closure's noise grows with its pivot, so that rises past the typical
  # degree only where there is precision to spare.
  spare <- min(max(closing / adjacency * m / 500, 1), 4)
  pivot <- ceiling(min(typical * spare, n))
  closure <- meter_counts(meter, "closure", closing, pivot = pivot)
  evidence <- list(
    n = n, edges = edges, degrees = degrees, pivot = pivot,
    closure = as_reading(closure, unit = 2^-10)
  )

  rate <- meter_left(meter) / adjacency
  if (flips_pay(rate, n, m)) {
    flips <- meter_flips(meter, meter_left(meter), by_column = FALSE)
    return(c(evidence, list(flips = flips)))
  }
  search <- group_search(rate, n, m, typical)
  groups <- search$groups
  counting <- afford(10 * groups^2 / m, 0.01, 0.08)
  weight <- pmin(pmax(degrees$values, 0), n - 1)
  group <- meter_groups(
    meter, max(meter_left(meter) - counting, 0), groups, search$passes, weight
  )
  c(evidence, list(
    groups = groups, group = group,
    group_edges = meter_counts(
      meter, "group_edges", meter_left(meter),
      group = group, groups = groups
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

# The mean degree at the end of an edge, with the noise's share taken off.
degree_at_edge <- function(degrees, n, m) {
  squares <- sum(degrees$values^2) - n * laplace_variance(degrees$rate)
  min(max(squares / (2 * m), 2 * m / n), 20 * m / n)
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

# The numbers of `groups` and `passes`. A vertex can pick among more groups the
# more its neighbours sway it, and a small graph has few to find. Hubs seed the
# groups in one pass; where degrees are even, it takes several.
group_search <- function(rate, n, m, typical) {
  degree <- 2 * m / n
  sway <- rate * degree
  passes <- if (typical < 1.3 * degree) min(floor(sway / 12) + 1, 4) else 1
  groups <- min(round(sway / (3.5 * passes)), sqrt(n) / 2, 64)
  list(groups = as.integer(max(groups, 2)), passes = passes)
}
