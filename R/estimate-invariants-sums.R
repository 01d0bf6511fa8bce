# Limits for a sum of f(eigenvalue) over all but the first, where f is convex
# and falls. A `curve` is a list of the function `f`, its derivatives `slope`
# and `bend`, and a `floor`, below which it is too steep to see through the
# noise. `seen` is from seen_spectrum().
#
# For y = x + Laplace noise of scale b, f(y) - b^2 f''(y) has mean f(x). If x is
# known to lie in a bracket, f may be continued outside it in any smooth way.
# The best way makes the reading a constant on each side: f - b f' at the lower
# end, and f + b f' at the upper end.

reciprocal_curve <- function(scale) {
  list(
    f = function(x) 1 / x, slope = function(x) -1 / x^2,
    bend = function(x) 2 / x^3, floor = 1.5 * scale
  )
}

minus_log_curve <- function(scale) {
  list(
    f = function(x) -log(x), slope = function(x) -1 / x,
    bend = function(x) 1 / x^2, floor = scale
  )
}

# Past a `time` of about 1 / `scale`, a reading would rise with its noisy value.
decay_curve <- function(time, scale) {
  list(
    f = function(x) exp(-time * x), slope = function(x) -time * exp(-time * x),
    bend = function(x) time^2 * exp(-time * x),
    floor = if (time * scale <= 1 + 1e-3) 0 else Inf
  )
}

# The readings of `y`, a vector or a matrix with a row for each bracket.
unbiased_readings <- function(y, curve, low, high, scale) {
  inside <- confine(y, low, high)
  side <- sign(y - inside)
  curve$f(inside) + side * scale * curve$slope(inside) -
    (side == 0) * scale^2 * curve$bend(inside)
}

# The `mean` of the sum of the readings, were the spectrum `values`, and the
# `margin` from it to the quantile at `chance`. `read` takes noisy values.
readings_law <- function(values, read, scale, chance) {
  reach <- 4 - log(min(chance, 1 - chance))
  noise <- seq.int(-reach, reach, length.out = 64)
  weight <- exp(-abs(noise)) / sum(exp(-abs(noise)))
  readings <- read(outer(values, scale * noise, "+"))
  means <- drop(readings %*% weight)
  margin <- sum_quantile(readings - means, weight, chance)
  list(mean = sum(means), margin = margin)
}

# A quantile of a sum of independent terms of mean 0. Each is a row of `terms`,
# whose columns have the probabilities `weight`. Rare large readings make the
# sum far from normal, so the terms that vary most are convolved on a grid.
sum_quantile <- function(terms, weight, chance, exact = 12, cells = 512) {
  variances <- drop((terms * terms) %*% weight)
  if (sum(variances) < 1e-290) {
    return(0)
  }
  largest <- utils::head(order(-variances), exact)
  # The grid spans many standard deviations, and a term at most half of it.
  span <- 6 * max(-log(min(chance, 1 - chance)), 4)
  width <- span * sqrt(sum(variances)) / cells
  places <- terms[largest, , drop = FALSE] / width
  places <- confine(places, -cells / 4, cells / 4)
  below <- floor(places)
  mass <- weight[col(places)]
  upward <- mass * (places - below)
  cell <- c(below, below + 1) %% cells + 1 + cells * (c(row(places)) - 1)
  laws <- matrix(0, cells, length(largest))
  laws[unique(cell)] <- rowsum(c(mass - upward, upward), cell, reorder = FALSE)
  waves <- stats::mvfft(laws)
  offsets <- c(seq_len(cells / 2) - 1, -rev(seq_len(cells / 2)))
  # The other terms add up to a normal law.
  rest <- sum(variances[-largest]) / width^2
  wave <- exp(-rest * (2 * pi * offsets / cells)^2 / 2)
  for (k in seq_along(largest)) wave <- wave * waves[, k]
  law <- Re(stats::fft(wave, inverse = TRUE)) / cells
  lower_tail <- cumsum(c(law[offsets < 0], law[offsets >= 0]))
  width * (sum(lower_tail < chance) - cells / 2)
}

# What the readings leave out, on average, of `values` below the curve's floor.
unseen_part <- function(values, curve, scale) {
  floor <- curve$floor
  below <- values[values < floor]
  mean_reading <- curve$f(floor) +
    scale * curve$slope(floor) * expm1((below - floor) / scale)
  sum(curve$f(below) - mean_reading)
}

# Each limit inverts a test. The fitted spectrum is moved in the direction that
# changes the sum fastest, until the readings lie in a tail of their law.
tested_limits <- function(seen, curve, level) {
  scale <- seen$scale
  low <- pmax(seen$brackets[, 1], curve$floor)
  high <- pmax(seen$brackets[, 2], low)
  read <- function(y) unbiased_readings(y, curve, low, high, scale)
  total <- sum(read(seen$noisy))
  slope <- curve$slope(pmax(seen$fit, curve$floor))
  step <- scale * slope / max(sqrt(sum(slope^2)), 1e-300)
  limit <- function(chance) {
    z <- stats::qnorm(chance)
    # Bisection, which ends at the nearer end of the range if it holds no root.
    distance <- -z
    for (width in (1 + abs(z)) / 2^(0:4)) {
      values <- confine(seen$fit + distance * step, 0, seen$top)
      law <- readings_law(values, read, scale, chance)
      distance <- distance - sign(law$mean + law$margin - total) * width
    }
    total - law$margin
  }
  c(
    limit((1 + level) / 2) + unseen_part(seen$band[, 2], curve, scale),
    limit((1 - level) / 2) + unseen_part(seen$band[, 1], curve, scale)
  )
}

# The estimate of the sum and its two limits. Where a few eigenvalues make up
# most of it, their own limits can be the tighter.
estimate_sum <- function(seen, curve, level) {
  limits <- colSums(curve$f(seen$band))[2:1]
  if (seen$plain && curve$floor < seen$top) {
    limits <- confine(tested_limits(seen, curve, level), limits[1], limits[2])
  }
  c(sum(curve$f(seen$fit)), limits)
}
