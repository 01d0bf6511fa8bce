# Divides epsilon among the statistics, and asks the meter for their counts.
# model-statistics.R describes the `setting` and the answers.

# The measurements behind each statistic, with their parts of its share.
statistic_recipes <- list(
  edge = list(
    edges = c(edges = 1), degrees = c(degrees = 1),
    triangles = c(triangles = 1),
    transitivity = c(triangles = 0.65, wedges = 0.35),
    reciprocity = c(dyads = 1), mixing = c(mixing = 1),
    assortativity = c(mixing = 1), components = c(components = 1),
    spectral_radius = c(spectral_radius = 1)
  ),
  vertex = list(
    edges = c(edges = 1), degrees = c(degrees = 1), mixing = c(mixing = 1),
    assortativity = c(matches = 0.7, volumes = 0.3)
  )
)

# The statistics from whose counts each of these follows.
statistic_sources <- list(
  edges = c("mixing", "assortativity", "reciprocity"),
  triangles = "transitivity", assortativity = "mixing"
)

# The part of epsilon that chooses a cap, and of a count's share that bounds the
# width of its ladder.
cap_share <- 0.35
reach_share <- 0.15

follows <- function(statistics, paid) {
  vapply(statistics, \(name) any(statistic_sources[[name]] %in% paid), TRUE)
}

# The part of epsilon for each measurement. `shares` has the statistics that
# pay.
measurement_shares <- function(shares, unit) {
  shares <- shares / max(shares)
  parts <- unlist(
    unname(Map(`*`, statistic_recipes[[unit]][names(shares)], shares))
  )
  vapply(split(parts, names(parts)), sum, 0) / sum(parts)
}

# A list of the `answers` by measurement, and the `cap`.
measure_statistics <- function(meter, shares, setting) {
  epsilon <- meter_left(meter)
  if (meter$spend$unit == "vertex" && is.null(setting$cap)) {
    setting$cap <- choose_cap(meter, cap_share * epsilon, names(shares))
    epsilon <- (1 - cap_share) * epsilon
  }
  answers <- unname(Map(function(name, share) {
    measure_one(meter, name, share * epsilon, setting)
  }, names(shares), shares))
  list(answers = do.call(c, answers), cap = setting$cap)
}

# A named list of the answers for one measurement.
measure_one <- function(meter, name, share, setting) {
  count <- function(statistic, ...) {
    usable(meter_counts(
      meter, statistic, share, ...,
      max_degree = setting$cap, part = name
    ))
  }
  if (name %in% c("triangles", "wedges")) {
    return(measure_by_ladder(meter, name, share))
  }
  rlang::set_names(list(switch(name,
    degrees = measure_degrees(count, meter, share, setting$cap),
    components = count("pieces"),
    spectral_radius = {
      slack <- radius_slack(share / meter$spend$adjacency, meter$space$n)
      c(count("radius", slack = slack), slack = slack)
    },
    matches = ,
    volumes = ,
    mixing = count(
      name,
      group = as.integer(setting$groups) - 1L, groups = nlevels(setting$groups)
    ),
    count(name)
  )), name)
}

measure_by_ladder <- function(meter, name, share) {
  reach_name <- paste0(name, "_reach")
  reach <- usable(meter_counts(meter, reach_name, reach_share * share))
  floor <- confine(reach$values, 1, min(most_reach(name, meter$space$n), 2^30))
  answer <- meter_ladder(meter, name, (1 - reach_share) * share, floor)
  rlang::set_names(list(reach, usable(answer)), c(reach_name, name))
}

# The most neighbours that a node can have.
most_degree <- function(space) {
  side <- space$side
  as.integer(if (is.null(side)) space$n - 1 else max(sum(side), sum(!side)))
}

measure_degrees <- function(count, meter, share, cap) {
  space <- meter$space
  if (is.null(cap)) {
    return(count("tails", top = most_degree(space)))
  }
  reach <- 2 * cap * (1 + space$directed) * meter$spend$adjacency
  bin <- degree_bins(cap, reach / share / space$n)
  c(count("tails", group = bin, groups = max(bin) + 1L), list(bin = bin))
}

# The tolerance of the spectral radius, in steps: a thirty-second of what one
# edge does, or of the noise if that is less, but far above rounding error.
radius_slack <- function(rate, n) {
  tolerance <- confine(max(1 / (32 * rate), 2^-46 * n^2), 2^-20, 1 / 32)
  as.integer(ceiling(tolerance * radius_steps))
}

# The candidates rise by a factor of sqrt(2), and their weights lean toward the
# low ones, which need less noise. A cap that is too low loses edges unseen,
# while one too high only widens the intervals, so the choice is doubled.
# Degrees alone mind their few hubs less.
choose_cap <- function(meter, share, measurements) {
  most <- most_degree(meter$space)
  if (is.infinite(share)) {
    return(most)
  }
  caps <- unique(pmin(as.integer(round(2^seq(2, 29, 0.5))), most))
  chosen <- caps[meter_cap(meter, share, caps, 0.75 * log(caps))]
  min(chosen * if (identical(measurements, "degrees")) 1L else 2L, most)
}
