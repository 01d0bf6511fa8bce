# Shares epsilon out among the measurements of synthesis. It is arithmetic on
# public numbers and earlier noisy answers. A `rate` is epsilon for each edge of
# the adjacency, `m` a noisy number of edges, and `space` the graph without any.

# What each statistic wants: the rate that leaves noise of a share `aim` of its
# size, but at `most` so much, as a rate r costs flips a factor of exp(-r) in
# real edges. It is not worth taking with noise of a share `useless`.
wants <- rbind(
  tails = c(sensitivity = 2, aim = 0.008, useless = 0.15, most = 0.2),
  components = c(1, 0.01, 0.05, 0.06),
  islands = c(24, 0.06, 0.2, 0.25),
  mutual = c(1, 0.01, 0.5, 0.15),
  closure = c(3, 0.005, 0.3, 0.3),
  gap = c(2, 0.05, 0.3, 0.12),
  matches = c(1, 0.005, 0.5, 0.25),
  mixing = c(1, 0.1, 0.7, 0.2),
  degree_mixing = c(1, 0.03, 0.5, 0.3)
)

# Components with fewer vertices than this are islands.
island_cap <- as.integer(wants["islands", "sensitivity"])

# A rate that no graph misses, and that buys a large one much.
trifle <- 0.03

# The classes of degree end at these shares of the edges' ends. The top ones are
# the narrowest, since hubs weigh most in the assortativity.
class_bounds <- c(4, 8, 12, 14, 15) / 16

# The noise is then a fifteenth of an edge for each vertex, or less.
edge_rate <- function(rate, space) {
  min(max(20 / space$n, trifle), side_share * rate)
}

# For a `statistic` of about `size`. `suffix` tells several of a kind apart.
wish <- function(statistic, size, suffix = NULL) {
  want <- wants[statistic, ]
  rates <- sqrt(2) * want[["sensitivity"]] / (want[c("aim", "useless")] * size)
  data.frame(
    name = paste(c(statistic, suffix), collapse = "_"), want = rates[[1]],
    least = rates[[2]], most = want[["most"]]
  )
}

summary_wishes <- function(space, m) {
  usual_gap <- 1 / 6
  rbind(
    wish("tails", space$n), wish("components", space$n),
    if (space$directed) wish("mutual", m / 2),
    if (is.null(space$side)) wish("closure", m), wish("gap", usual_gap * m)
  )
}

# For each attribute, the edges within and between its groups, and its table.
mixing_wishes <- function(groups, space, m) {
  do.call(rbind, Map(function(groups, index) {
    group <- as.integer(groups) - 1L
    k <- nlevels(groups)
    rbind(
      if (pairs_within(group, k, space) > 0) wish("matches", m, index),
      if (k <= most_table_groups) {
        wish("mixing", m / sum(class_pairs(group, k, space)$pairs > 0), index)
      }
    )
  }, groups, seq_along(groups)))
}

# The rate of each wish that is granted, by name: `scale` times what it wants.
# Together they take at most a `share` of the `rate`, and the least useful drop
# out until the rest are worth taking.
grant_wishes <- function(wishes, rate, share, scale = 1) {
  least <- min(rate / 100, trifle)
  wishes$want <- pmin(scale * pmax(wishes$want, least), wishes$most)
  repeat {
    given <- wishes$want * min(share * rate / sum(wishes$want), 1)
    worth <- given / wishes$least
    if (isTRUE(all(worth >= 1))) {
      return(stats::setNames(given, wishes$name))
    }
    wishes <- wishes[-order(worth, na.last = FALSE)[1], ]
  }
}

summary_rates <- function(rate, space, m, groups) {
  # The summaries' share of the rate. It is halved where ties enough show the
  # structure, which then earns more, and attributes get as much again.
  share <- 0.4
  shown <- rate * 2 * m / space$n >= sway_per_pass
  share <- share * (1 - shown / 2 + (length(groups) > 0))
  wishes <- rbind(summary_wishes(space, m), mixing_wishes(groups, space, m))
  # Wishes are met by half where flips would show few real edges, and threefold
  # where there will be no flips.
  thrifty <- 0.5
  lavish <- 3
  spent <- min(thrifty * sum(pmin(wishes$want, wishes$most)), share * rate)
  real <- stats::plogis(rate + log(m / all_pairs(space$n, space)))
  flips <- flip_keep(rate - spent, space, m) > 0
  grant_wishes(wishes, rate, share, if (flips) thrifty + real else lavish)
}

# Islands may be half a vertex off the usual size. So their vertices are counted
# where there are `components` enough for that to move the giant by 5%.
island_rate <- function(rate, space, components) {
  if (isTRUE(components / 2 > 0.05 * space$n)) {
    grant_wishes(wish("islands", space$n), rate, side_share)
  }
}

class_rate <- function(rate, space, m) {
  k <- length(class_bounds) + 1
  cells <- if (part_count(space) == 1) k * (k + 1) / 2 else k^2
  grant_wishes(wish("degree_mixing", m / cells), rate, side_share)
}

# Classes of vertices by their noisy degrees `weight`.
degree_classes <- function(weight) {
  order <- order(weight)
  below <- (cumsum(weight[order]) - weight[order]) / max(sum(weight), 1)
  factor(findInterval(below, class_bounds)[order(order)])
}

# A degree that few ends of edges pass by much. Without a reading of the
# `tails`, degrees are taken to be exponential.
typical_degree <- function(tails, space, m) {
  # Capping the degrees at this share of it leaves this share of the ends.
  held <- 0.9
  # A few hubs may hold more, but the closure's noise grows with the result.
  most <- 10
  mean <- 2 * m / node_count(space)
  if (is.null(tails)) {
    return(2 * mean)
  }
  ends <- cumsum(rowSums(matrix(tails$value, ncol = part_count(space))))
  cap <- c(which(ends >= held * 2 * m), Inf)[1]
  min(max(cap / held, mean), most * mean)
}

# The pivot rises past the typical degree where the closure, which is measured
# at `rate`, has precision to spare.
closure_pivot <- function(typical, space, m, rate) {
  enough <- 1500
  most <- 3
  spare <- min(max(rate * m / enough, 1, na.rm = TRUE), most)
  # With half of its arcs mutual, a vertex has 3/2 of a node's neighbours.
  as.integer(ceiling(min(typical * (1 + space$directed / 2) * spare, space$n)))
}
