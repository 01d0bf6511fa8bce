# Decides how synthesis reads the structure: by flips, or by degrees and groups.
# The arguments are as in privatize-shares.R.

# A vertex's sway is its degree times the rate. It can pick one more group for
# the first of these, and afford one more pass for the second.
sway_per_group <- 3.5
sway_per_pass <- 12

# A measurement that the others rest on, or that comes as an afterthought, gets
# at most this share of the rate that is left.
side_share <- 0.1

# The chance that flips at `rate` keep an edge, or 0 if they would not pay.
flip_keep <- function(rate, space, m) {
  # Communities show once the mean degree is so many times the noise in a row.
  clear <- 1.5
  # Otherwise, flips must show real edges: among more false ties than this, or
  # at a lower rate, degrees and groups say more.
  most_false_ties <- 160
  least_rate <- 1.5
  # The pairs that may be released, which keeps time and memory linear.
  most_pairs <- 2e6 + 2.5 * (node_count(space) + m)

  q <- stats::plogis(-rate)
  false <- q * all_pairs(space$n, space)
  ties <- 2 * c(real = m, false = false) / node_count(space)
  room <- most_pairs / (false + m)
  shown <- ties[["real"]] * (1 - 2 * q) > clear *
    sqrt(ties[["false"]] * (1 - q))
  real <- rate >= least_rate && ties[["false"]] <= most_false_ties
  if (room >= 1 && (shown || real)) {
    return(1 - q)
  }
  if (real) min(room, 0.5) else 0
}

# The rate for each node's degree, beside flips that `keep` so many edges. It is
# bought only if a small rate gives half of the flips' noise.
spare_degree_rate <- function(rate, space, m, keep) {
  small <- min(0.3, 2 * side_share * rate)
  variance <- 2 * (exp(-rate) * all_pairs(space$n, space) + (1 - keep) * m) /
    (node_count(space) * keep)
  if (laplace_variance(small / 2) < variance / 4) small else NA
}

# The same beside groups: noise of a quarter of the mean degree, within bounds.
degree_rate <- function(rate, space, m) {
  # Less would blur the hubs, and at more the degrees are all but exact.
  bounds <- c(0.4, 2)
  most_share <- 0.45
  wanted <- max(5 * node_count(space) / m, bounds[1], side_share * rate)
  min(wanted, bounds[2], most_share * rate)
}

# The numbers of `groups` and `passes`, and the `counting` rate for the edges
# between groups. A small graph has few groups to find. Hubs seed them in one
# pass; where degrees are even, it takes several.
group_search <- function(rate, space, m, typical) {
  most_passes <- 4
  even <- 1.3
  # Noise of a fifteenth of a cell's mean, within two shares of the rate.
  per_cell <- 10
  shares <- c(1 / 50, 1 / 6)

  sway <- rate * 2 * m / space$n
  passes <- min(floor(sway / sway_per_pass) + 1, most_passes)
  if (typical >= even * 2 * m / node_count(space)) passes <- 1
  groups <- floor(min(
    sway / (sway_per_group * passes) + 0.5, sqrt(space$n) / 2, most_table_groups
  ))
  counting <- min(
    max(per_cell * groups^2 / m, shares[1] * rate), shares[2] * rate
  )
  list(groups = as.integer(groups), passes = passes, counting = counting)
}
