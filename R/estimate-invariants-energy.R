# The Laplacian energy, which is the sum of |eigenvalue - mean degree|.
#
# It is also the greatest, over k, of twice the amount by which the top k
# eigenvalues exceed k mean degrees. Each such excess is linear in the spectrum,
# so noise leaves it unbiased, but raises the greatest of them.

# The excess for each k, of ascending `values` past the first. It grows with the
# top k and falls with the others, so bounds on it take those from `others`.
energy_excess <- function(values, others = values) {
  share <- seq_along(values) / (length(values) + 1)
  rest <- sum(others) - cumsum(rev(others))
  2 * ((1 - share) * cumsum(rev(values)) - share * rest)
}

# The estimate and its two limits, for `seen` from seen_spectrum().
#
# For each of many noises, one multiple of the fitted spectrum gives just the
# greatest excess that was seen. Quantiles of its energy are the estimate and
# the lower limit. The upper limit is the greatest of each excess's own, since
# the spectrum may have a gap at the mean degree that the fit smooths over.
estimate_energy <- function(seen, level) {
  low <- seen$band[, 1]
  high <- seen$band[, 2]
  least <- max(energy_excess(low, high), 0)
  most <- max(energy_excess(high, low))
  fitted <- energy_excess(seen$fit)
  if (!seen$plain) {
    return(c(max(fitted), least, most))
  }
  count <- length(fitted)
  cuts <- round(seq.int(1, count, length.out = min(count, 100)))
  cuts <- which(seq_len(count) %in% c(cuts, which.max(fitted)))
  noise <- seen$scale * excess_noise(cuts)
  observed <- energy_excess(seen$noisy)[cuts]
  multiple <- Inf
  for (k in seq_along(cuts)) {
    room <- max(observed) + c(noise[, k], -noise[, k])
    multiple <- pmin.int(multiple, room / fitted[cuts[k]])
  }
  # So few noises cannot show a far tail, which is taken to be a Laplace law's.
  miss <- max(1 - level, 0.02)
  stretch <- log1p(-level) / log(miss)
  row <- max(fitted) * stats::quantile(multiple, c(1, miss) / 2, names = FALSE)
  errors <- sqrt(colMeans(noise * noise))
  k <- which.max(observed + normal_quantile(level) * errors)
  margin <- stats::quantile(abs(noise[, k]), 1 - miss, names = FALSE)
  limits <- c(row[1], observed[k]) + stretch * c(row[2] - row[1], margin)
  confine(c(row[1], limits), least, most)
}

# What Laplace noise of scale 1 adds to the excess, with a column for each k in
# `cuts`, which end at the last. The rows come from a Weyl sequence, so that
# one release always gives one answer.
excess_noise <- function(cuts, rows = 1000) {
  sizes <- diff(c(0, cuts))
  sums <- matrix(0, rows, length(cuts))
  total <- 0
  for (k in seq_along(cuts)) {
    turns <- seq_len(rows)^2 * sqrt(k + pi)
    place <- 2 * (turns - floor(turns)) - 1
    total <- total + sqrt(sizes[k]) * sign(place) * log1p(-abs(place))
    sums[, k] <- total
  }
  2 * (sums - outer(total, cuts / (max(cuts) + 1)))
}
