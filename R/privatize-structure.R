# Decides whether synthesis measures structure by flips, or by degrees and
# private groups. The arguments are as in privatize-shares.R.

# The signal is the mean degree times the rate. The search for private groups
# needs this much of it for each group, and for each further pass.
signal_per_group <- 3.5
signal_per_pass <- 12

# A preliminary or secondary measurement gets at most this share of the rate
# that is left.
minor_share <- 0.1

# The chance that flips at `rate` keep an edge, or 0 if they are not worthwhile.
# They show which of so many `levels` it has.
keep_probability <- function(rate, space, m, levels = 1) {
  # Communities show once the mean degree is this many times a row's noise.
  min_ratio <- 1.5
  # Otherwise, flips must show real edges: among more false ties than this, or
  # at a lower rate, degrees and groups say more.
  max_false_ties <- 160
  min_rate <- 1.5
  # The pairs that may be released, which keeps time and memory linear.
  max_pairs <- 2e6 + 2.5 * (node_count(space) + m)

  q <- stats::plogis(log(levels) - rate)
  lose <- q / levels
  false <- q * all_pairs(space$n, space)
  ties <- 2 * c(real = m, false = false) / node_count(space)
  affordable <- max_pairs / (false + m)
  shows_groups <- ties[["real"]] * (1 - q - lose) > min_ratio *
    sqrt(ties[["false"]] * (1 - q))
  log_odds <- rate - log(levels) + log1p((levels - 1) * exp(-rate))
  shows_edges <- log_odds >= min_rate && ties[["false"]] <= max_false_ties
  if (affordable >= 1 && (shows_groups || shows_edges)) {
    return(1 - lose)
  }
  if (shows_edges && levels == 1) min(affordable, 0.5) else 0
}

# The rate for each node's degree, beside flips that `keep` this share of the
# edges. It is NA unless a small rate would halve the flips' noise in a degree.
extra_degree_rate <- function(rate, space, m, keep) {
  small <- min(0.3, 2 * minor_share * rate)
  variance <- 2 * (exp(-rate) * all_pairs(space$n, space) + (1 - keep) * m) /
    (node_count(space) * keep)
  noise <- laplace_variance(small / count_scale("degrees")$sensitivity)
  if (noise < variance / 4) small else NA
}

# The same without flips: noise of about a quarter of the mean degree.
degree_rate <- function(rate, space, m) {
  # Less would blur the hubs, and at more the degrees are all but exact.
  bounds <- c(0.4, 2)
  max_share <- 0.45
  wanted <- max(5 * node_count(space) / m, bounds[1], minor_share * rate)
  min(wanted, bounds[2], max_share * rate)
}

# The numbers of `groups` and `passes`, and the `counting` rate for the edges
# between groups. A small graph has few groups to find. Groups form around hubs
# in one pass; if degrees are nearly equal, it takes several.
group_search <- function(rate, space, m, typical) {
  max_passes <- 4
  even_ratio <- 1.3
  # Counting aims at noise of a fifteenth of a mean cell, within these `shares`.
  per_cell <- 10
  shares <- c(1 / 50, 1 / 6)

  signal <- rate * 2 * m / space$n
  passes <- min(floor(signal / signal_per_pass) + 1, max_passes)
  if (typical >= even_ratio * 2 * m / node_count(space)) passes <- 1
  affordable <- signal / (signal_per_group * passes) + 0.5
  groups <- floor(min(affordable, sqrt(space$n) / 2, max_table_groups))
  counting <- min(
    max(per_cell * groups^2 / m, shares[1] * rate), shares[2] * rate
  )
  list(groups = as.integer(groups), passes = passes, counting = counting)
}
