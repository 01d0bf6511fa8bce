# Divides epsilon among the measurements of synthesis, using only public numbers
# and earlier noisy answers. A `rate` is epsilon divided by the adjacency, `m` a
# noisy number of edges, and `space` the graph without its edges.

# Each statistic requests the rate at which its relative error is `target`, and
# is dropped if that error would exceed `useless`. It gets at most `max_rate`,
# since spending a rate r cuts the real edges that flips show by exp(-r).
precision_table <- rbind(
  tails = c(target = 0.008, useless = 0.15, max_rate = 0.2),
  components = c(0.01, 0.05, 0.06),
  islands = c(0.06, 0.2, 0.25),
  mutual = c(0.01, 0.5, 0.15),
  closure = c(0.005, 0.3, 0.3),
  gap = c(0.05, 0.3, 0.12),
  matches = c(0.005, 0.5, 0.25),
  mixing = c(0.1, 0.7, 0.2),
  degree_mixing = c(0.03, 0.5, 0.3),
  total_weight = c(0.01, 0.5, 0.3),
  levels = c(0.02, 0.7, 0.3),
  strengths = c(0.02, 0.7, 1),
  overlap = c(0.1, 1, 0.2),
  weight_matches = c(0.05, 0.7, 0.2),
  weight_mixing = c(0.2, 0.7, 0.2)
)

# Components with fewer vertices than this are islands.
island_cap <- 24L

# A rate too small to harm other measurements, yet precise on a large graph.
min_epsilon <- 0.03

# The degree classes end at these cumulative shares of the sum of degrees. The
# top ones are the narrowest, since hubs weigh most in the assortativity.
class_bounds <- c(4, 8, 12, 14, 15) / 16

# The rate for the number of edges: it aims at noise of at most n / 15.
edge_rate <- function(rate, space) {
  min(max(20 / space$n, min_epsilon), minor_share * rate)
}

# The request of a `statistic` of about `size`, which is measured by `count`
# with the settings `...`. `suffix` ends its name.
request <- function(statistic, size, suffix = NULL, count = statistic, ...) {
  row <- precision_table[statistic, ]
  noise <- sqrt(2) * do.call(prod, count_scale(count, ...))
  rates <- noise / (row[c("target", "useless")] * size)
  data.frame(
    name = paste(c(statistic, suffix), collapse = "_"), rate = rates[[1]],
    min_rate = rates[[2]], max_rate = row[["max_rate"]]
  )
}

summary_requests <- function(space, m) {
  mean_gap <- 1 / 6
  rbind(
    request("tails", space$n), request("components", space$n, cap = 1),
    if (space$directed) request("mutual", m / 2),
    if (is.null(space$side)) request("closure", m), request("gap", mean_gap * m)
  )
}

# For each attribute, the edges within and between its groups, and its table.
mixing_requests <- function(groups, space, m) {
  do.call(rbind, Map(function(groups, index) {
    group <- as.integer(groups) - 1L
    k <- nlevels(groups)
    rbind(
      if (pairs_within(group, k, space) > 0) request("matches", m, index),
      if (k <= max_table_groups) {
        cells <- sum(class_pairs(group, k, space)$pairs > 0)
        request("mixing", m / cells, index)
      }
    )
  }, groups, seq_along(groups)))
}

# The rate of each request that is met, by name: `scale` times what it asks.
# Together they take at most a `share` of the `rate`. The least useful are
# dropped until each of the rest gets its `min_rate`.
allocate_epsilon <- function(requests, rate, share, scale = 1) {
  lowest <- min(rate / 100, min_epsilon)
  requests$rate <- pmin(scale * pmax(requests$rate, lowest), requests$max_rate)
  repeat {
    given <- requests$rate * min(share * rate / sum(requests$rate), 1)
    margin <- given / requests$min_rate
    if (isTRUE(all(margin >= 1))) {
      return(stats::setNames(given, requests$name))
    }
    requests <- requests[-order(margin, na.last = FALSE)[1], ]
  }
}

summary_rates <- function(rate, space, m, groups) {
  # The summaries' share of the rate. It is halved if degrees are high enough to
  # show groups, which then repay more. Attributes add the same share again.
  share <- 0.4
  groups_visible <- rate * 2 * m / space$n >= signal_per_pass
  share <- share * (1 - groups_visible / 2 + (length(groups) > 0))
  asked <- rbind(summary_requests(space, m), mixing_requests(groups, space, m))
  # Requests are scaled by `low` if flips would show few real edges, by more as
  # they show more, and by `high` if there will be no flips.
  low <- 0.5
  high <- 3
  spent <- min(low * sum(pmin(asked$rate, asked$max_rate)), share * rate)
  real_share <- stats::plogis(rate + log(m / all_pairs(space$n, space)))
  flips <- keep_probability(rate - spent, space, m) > 0
  allocate_epsilon(asked, rate, share, if (flips) low + real_share else high)
}

# A guess of the islands' mean size may be off by half a vertex. So their
# vertices are counted if that could move the giant component by 5% of n.
island_rate <- function(rate, space, components) {
  if (isTRUE(components / 2 > 0.05 * space$n)) {
    wanted <- request("islands", space$n, NULL, "components", cap = island_cap)
    allocate_epsilon(wanted, rate, minor_share)
  }
}

degree_mixing_rate <- function(rate, space, m) {
  k <- length(class_bounds) + 1
  cells <- if (part_count(space) == 1) k * (k + 1) / 2 else k^2
  wanted <- request("degree_mixing", m / cells, count = "group_edges")
  allocate_epsilon(wanted, rate, minor_share)
}

# Classes of vertices by their noisy degrees `weight`.
degree_classes <- function(weight) {
  order <- order(weight)
  below <- (cumsum(weight[order]) - weight[order]) / max(sum(weight), 1)
  factor(findInterval(below, class_bounds)[order(order)])
}

# A degree that few vertices exceed by much. Without a reading of the `tails`,
# degrees are taken to be exponential.
typical_degree <- function(tails, space, m) {
  # Degrees capped at this share of the result keep this share of their sum.
  coverage <- 0.9
  # A limit in mean degrees, since the closure's noise grows with the result.
  max_ratio <- 10
  mean <- 2 * m / node_count(space)
  if (is.null(tails)) {
    return(2 * mean)
  }
  ends <- cumsum(rowSums(matrix(tails$value, ncol = part_count(space))))
  cap <- c(which(ends >= coverage * 2 * m), Inf)[1]
  min(max(cap / coverage, mean), max_ratio * mean)
}

# The closure's `pivot` (src/graph/closure.h) is the typical degree, or up to
# three times that if its `rate` gives more precision than is needed.
closure_pivot <- function(typical, space, m, rate) {
  sufficient <- 1500
  max_ratio <- 3
  ratio <- min(max(rate * m / sufficient, 1, na.rm = TRUE), max_ratio)
  # With half of its arcs mutual, a vertex has 3/2 of a node's neighbours.
  as.integer(ceiling(min(typical * (1 + space$directed / 2) * ratio, space$n)))
}
