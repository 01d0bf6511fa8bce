# How far edges stay within public groups, beyond chance. For a vertex, a whole
# table of mixing would be noisy, so it comes from a few sums.

assortativity_statistic <- function() {
  new_statistic(
    "[igraph::assortativity_nominal()]",
    list(
      edge = list(mixing = mixing_query()),
      vertex = list(
        matches = laplace_query("matches", 0.7, group_parameters, \(x) TRUE),
        volumes = laplace_query("volumes", 0.3, group_parameters)
      )
    ),
    assortativity_row, gives = "edges", groups = 2
  )
}

assortativity_row <- function(answers, setting) {
  directed <- setting$space$directed
  if (is.null(answers$matches)) {
    answer <- answers$mixing
    real <- answer$edge_cells
    ratio <- assortativity_ratio(table_cells(setting), list(
      value = answer$values * real,
      variance = laplace_variance(answer$rate) * real
    ), directed)
  } else {
    answer <- answers$matches
    ratio <- matched_ratio(answer, chance_reading(answers$volumes, directed))
  }
  ratio_row("assortativity", ratio, answer$rate, c(-1, 1), setting$level)
}

# The share of edges that chance would put within groups, from their ends.
chance_reading <- function(volumes, directed) {
  noise <- laplace_variance(volumes$rate)
  ends <- matrix(volumes$values, ncol = 1 + directed)
  groups <- nrow(ends)
  totals <- colSums(ends)
  if (min(totals) <= 3 * sqrt(groups * noise)) {
    # All that is known is that it lies between 0 and 1.
    return(list(value = 1 / groups, variance = 1 / 4))
  }
  shares <- ends / rep(totals, each = groups)
  # Without directions the two factors share their noise, which biases them.
  own <- groups * noise / totals[1]^2 * !directed
  value <- (sum(shares[, 1] * shares[, ncol(ends)]) - own) / (1 - own)
  value <- confine(value, (1 - directed) / groups, 1)
  spread <- noise / min(totals)^2
  list(value = value, variance = (2 - directed) * spread * (
    (2 - directed) * sum((shares - value)^2) + groups * spread
  ))
}

# Assortativity from the edges between groups and within, and a reading of
# chance.
matched_ratio <- function(matches, chance) {
  edges <- sum(matches$values)
  expected <- chance$value * edges
  top <- c(0, 1) - chance$value
  bottom <- 1 - chance$value
  list(
    top = matches$values[2] - expected, bottom = edges - expected,
    variance = edges^2 * chance$variance + laplace_variance(matches$rate) *
      c(sum(top^2), sum(top * bottom), 2 * bottom^2)
  )
}
