# Turns the noisy counts of privatize_statistics() into rows with intervals.
#
# `answers` holds what the meter said, by measurement. `setting` is a list of
# the graph's `space`, the `level`, the factor `groups` or NULL, and the `cap`
# or NULL. Rows are a list of `term`, `estimate`, `error` and `limits`, with a
# `quantity` where that is not the term.

# At a lower rate, noise hides any count that a graph can have.
least_rate <- 1e-15

# An answer with hopeless noise taken as 0, so that no sum of it overflows.
usable <- function(answer) {
  if (answer$rate < least_rate) {
    answer$values[] <- 0
    answer$rate <- least_rate
  }
  answer
}

statistic_rows <- function(statistic, answers, setting) {
  switch(statistic,
    edges = edge_row(answers, setting),
    degrees = degree_rows(answers$degrees, setting),
    triangles = triangle_row(answers, setting),
    transitivity = transitivity_row(answers, setting),
    reciprocity = reciprocity_row(answers$dyads, setting),
    mixing = mixing_rows(answers$mixing, setting),
    assortativity = assortativity_row(answers, setting),
    components = count_rows(
      "components", answers$components, 1, setting$space$n, setting$level
    ),
    spectral_radius = radius_row(answers$spectral_radius, setting)
  )
}

# A row for each value of `answer`, each of which is a sum of `summed` counts.
count_rows <- function(term, answer, low, high, level, summed = 1) {
  estimate <- answer$values
  error <- sqrt(laplace_variance(answer$rate)) * sqrt(summed)
  margin <- if (summed > 1) {
    floor(laplace_quantile(answer$rate, level) * error)
  } else {
    laplace_margin(answer$rate, (1 - level) / 2)
  }
  list(
    term = term, estimate = estimate, error = rep(error, length(term)),
    limits = limits_around(estimate, margin, low, high)
  )
}

# It comes from the least noisy counts that add up to it.
edge_row <- function(answers, setting) {
  sources <- intersect(c("edges", "dyads", "matches", "mixing"), names(answers))
  rows <- lapply(sources, function(source) {
    answer <- answers[[source]]
    real <- if (source == "mixing") table_cells(setting)$pairs > 0 else TRUE
    counts <- answer$values[real]
    answer$values <- sum(counts)
    count_rows(
      "edges", answer, 0, all_pairs(setting$space$n, setting$space),
      setting$level, length(counts)
    )
  })
  rows[[which.min(vapply(rows, `[[`, 0, "error"))]]
}

# The cells of a mixing table, with the `place` of each in the meter's answer.
table_cells <- function(setting) {
  k <- nlevels(setting$groups)
  cells <- group_pairs(as.integer(setting$groups), k, setting$space)
  cells$place <- if (setting$space$directed) {
    k * (cells$from - 1) + cells$to
  } else {
    class_cell(cells$from - 1, cells$to - 1)
  }
  cells[order(cells$place), ]
}

# A cell without pairs is known to be empty.
mixing_rows <- function(answer, setting) {
  cells <- table_cells(setting)
  cells <- cells[order(cells$from, cells$to), ]
  answer$values <- answer$values[cells$place] * (cells$pairs > 0)
  rows <- count_rows(cells$place, answer, 0, cells$pairs, setting$level)
  rows$error <- rows$error * (cells$pairs > 0)
  c(rows, list(quantity = "edges between groups", cells = cells))
}

ratio_row <- function(term, ratio, rate, range, level) {
  c(term = term, fieller(ratio, laplace_quantile(rate, level), range))
}

# The answer has the pairs with an arc, and those with two.
reciprocity_row <- function(answer, setting) {
  ratio <- list(
    top = 2 * answer$values[2], bottom = sum(answer$values),
    variance = c(4, 2, 2) * laplace_variance(answer$rate)
  )
  ratio_row("reciprocity", ratio, answer$rate, c(0, 1), setting$level)
}

assortativity_row <- function(answers, setting) {
  directed <- setting$space$directed
  if (is.null(answers$matches)) {
    answer <- answers$mixing
    cells <- table_cells(setting)
    real <- cells$pairs > 0
    ratio <- assortativity_ratio(cells, list(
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

# The most that one edge can move the triangles, or the wedges.
most_reach <- function(count, n) {
  max(if (count == "wedges") 2 * (n - 1) else n - 2, 1)
}

# A list of the `estimate` and `limits` of "triangles" or "wedges". The noise's
# width is secret, so a fifth of the `chance` of a miss goes to bounding it.
ladder_reading <- function(count, answers, n, chance) {
  answer <- answers[[count]]
  reach <- answers[[paste0(count, "_reach")]]
  bound <- min(
    reach$values + laplace_margin(reach$rate, chance / 5), most_reach(count, n)
  )
  widest <- max(ceiling(bound / answer$steps), answer$width)
  widths <- unique(round(seq(answer$width, widest, length.out = 100)))
  margin <- ladder_margin(widths, answer$rate, 0.8 * chance)
  top <- choose(n, 3) * if (count == "wedges") 3 else 1
  list(
    estimate = answer$values, margin = margin,
    limits = limits_around(answer$values, margin, 0, top)
  )
}

triangle_row <- function(answers, setting) {
  level <- setting$level
  found <- ladder_reading("triangles", answers, setting$space$n, 1 - level)
  list(
    term = "triangles", estimate = found$estimate,
    error = found$margin / normal_quantile(level), limits = found$limits
  )
}

# Its limits are the extremes over both counts' limits.
transitivity_row <- function(answers, setting) {
  chance <- (1 - setting$level) / 2
  closed <- ladder_reading("triangles", answers, setting$space$n, chance)
  wedges <- ladder_reading("wedges", answers, setting$space$n, chance)
  limits <- 3 * pmax(closed$limits, 0) / rev(wedges$limits)
  limits <- ifelse(rev(wedges$limits) > 0, limits, c(0, 1))
  estimate <- confine(3 * closed$estimate / wedges$estimate, 0, 1)
  limits <- confine(range(limits, estimate, na.rm = TRUE), 0, 1)
  # Limits that both pass an end of the range would meet in a false certainty.
  if (limits[1] == limits[2] && closed$margin + wedges$margin > 0) {
    limits <- c(0, 1)
  }
  list(
    term = "transitivity", estimate = estimate, limits = limits,
    error = implied_error(rbind(limits), setting$level)
  )
}

# The answer counts steps of 1 / radius_steps, and is up to `slack` + 1 low.
radius_steps <- 2^20

radius_row <- function(answer, setting) {
  margin <- laplace_margin(answer$rate, (1 - setting$level) / 2)
  values <- answer$values + c(0, -margin, margin + answer$slack + 1)
  values <- confine(values / radius_steps, 0, setting$space$n - 1)
  list(
    term = "spectral_radius", estimate = values[1], limits = values[2:3],
    error = sqrt(laplace_variance(answer$rate)) / radius_steps
  )
}
