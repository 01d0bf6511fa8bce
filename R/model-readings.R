# Readings: unbiased estimates of counts, from flips and from Laplace noise.
#
# A reading is a list of a `value` and its `variance`, which may be vectors, or
# NULL for none. `flips` is a list of canonical `edges`, the chance `q` that an
# absent edge appears, and the chance `lose` that a real one vanishes.

# A table over more groups would have thousands of nearly empty cells.
max_table_groups <- 64

# `counts` is an answer of the meter. The reading keeps its `rate`.
laplace_reading <- function(counts) {
  value <- counts$step * counts$values
  variance <- counts$step^2 * laplace_variance(counts$rate)
  list(value = value, rate = counts$rate, variance = variance + 0 * value)
}

# The edges among a number of `pairs`, of which `released` are in the flips.
flip_reading <- function(released, pairs, flips) {
  gain <- flips$q
  lose <- flips$lose
  slope <- 1 - gain - lose
  value <- (released - pairs * gain) / slope
  # The truth drops out of the variance if `gain` and `lose` are equal.
  edges <- pmin(pmax(value, 0), pairs)
  variance <- edges * lose * (1 - lose) + (pairs - edges) * gain * (1 - gain)
  list(value = value, variance = variance / slope^2)
}

# The precision-weighted mean of independent readings of the same quantities.
combine_readings <- function(...) {
  Reduce(function(a, b) {
    share <- ifelse(a$variance > 0, a$variance / (a$variance + b$variance), 0)
    list(
      value = a$value + share * (b$value - a$value),
      variance = share * b$variance
    )
  }, Filter(Negate(is.null), list(...)))
}

scale_reading <- function(factor, reading) {
  if (!is.null(reading)) {
    list(value = factor * reading$value, variance = factor^2 * reading$variance)
  }
}

# The total of the elements `at`.
sum_reading <- function(reading, at) {
  if (!is.null(reading)) {
    list(value = sum(reading$value[at]), variance = sum(reading$variance[at]))
  }
}

# The edges in each lane (src/graph/nodes.h), from flips and Laplace readings.
edge_readings <- function(space, flips = NULL, edges = NULL, degrees = NULL) {
  lane <- node_lanes(space)
  pairs <- lane_pairs(space)
  by_degrees <- if (!is.null(degrees)) {
    lapply(degrees[c("value", "variance")], function(x) rowsum(x, lane)[, 1])
  }
  combine_readings(
    edges,
    if (!is.null(flips)) {
      flip_reading(
        tabulate(lane[flips$edges[, 1]], length(pairs)), pairs, flips
      )
    },
    if (!is.null(degrees)) {
      list(value = by_degrees$value / 2, variance = by_degrees$variance / 4)
    }
  )
}

# The readings of mixing on the factor `groups`, as an Attribute of
# src/model/common/evidence.h. `matches` and `table` are Laplace readings.
mixing_readings <- function(groups, space, flips = NULL, matches = NULL,
                            table = NULL) {
  group <- as.integer(groups) - 1L
  k <- nlevels(groups)
  flipped <- NULL
  if (!is.null(flips)) {
    same <- sum(group[flips$edges[, 1]] == group[flips$edges[, 2]])
    inside <- pairs_within(group, k, space)
    flipped <- flip_reading(
      c(nrow(flips$edges) - same, same),
      c(all_pairs(space$n, space) - inside, inside), flips
    )
  }
  cells <- if (k <= max_table_groups) class_pairs(group, k, space)
  total <- function(within) {
    combine_readings(
      sum_reading(matches, within + 1), sum_reading(flipped, within + 1),
      sum_reading(table, cells$pairs > 0 & cells$within == within)
    )
  }
  list(
    group = group, groups = k, between = total(FALSE), within = total(TRUE),
    cells = combine_readings(table, if (!is.null(flips) && !is.null(cells)) {
      class <- node_classes(group, k, space)
      links <- node_links(flips$edges, space)
      cell <- class_cell(class[links[, 1]], class[links[, 2]])
      flip_reading(tabulate(cell, length(cells$pairs)), cells$pairs, flips)
    })
  )
}
