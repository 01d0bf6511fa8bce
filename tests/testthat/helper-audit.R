# A lower bound on epsilon that holds with 99.9% confidence.
#
# `x` and `y` are a score of independent outputs on two neighbouring inputs. The
# first third picks the threshold event that best tells them apart. The rest
# bound its two probabilities by Clopper-Pearson intervals.
epsilon_lower_bound <- function(x, y, delta = 0) {
  bound <- function(event, x, y) {
    hits <- function(z) sum(event$sign * z >= event$sign * event$cut)
    a <- hits(if (event$swap) y else x)
    b <- hits(if (event$swap) x else y)
    low <- stats::qbeta(5e-4, a, length(x) - a + 1)
    high <- stats::qbeta(1 - 5e-4, b + 1, length(x) - b)
    log(max(low - delta, 0) / high)
  }
  pilot <- seq_len(length(x) / 3)
  cuts <- stats::quantile(c(x[pilot], y[pilot]), 0:40 / 40, type = 1)
  events <- expand.grid(cut = unique(cuts), sign = c(-1, 1), swap = 0:1)
  events <- split(events, seq_len(nrow(events)))
  best <- which.max(vapply(events, bound, 0, x[pilot], y[pilot]))
  max(bound(events[[best]], x[-pilot], y[-pilot]), 0)
}

# `score(input, seed)` runs a mechanism and reduces its output to a number.
audit <- function(score, input, neighbour, draws) {
  epsilon_lower_bound(
    vapply(seq_len(draws), function(seed) score(input, seed), 0),
    vapply(seq_len(draws), function(seed) score(neighbour, -seed), 0)
  )
}

# The audit finds no violation, and has the power to come near `epsilon`.
expect_audited <- function(bound, epsilon, power = 0.5) {
  expect_lte(bound, epsilon)
  expect_gte(bound, power * epsilon)
}

# Each row of `noise` is discrete Laplace at this `rate`, and unrelated to the
# other rows.
expect_laplace <- function(noise, rate) {
  r <- exp(-rate)
  cuts <- unique(ceiling(c(0.25, 0.5, 1:4) / rate))
  # P(noise >= k) is r^k / (1 + r).
  side <- -diff(c(r^cuts / (1 + r), 0))
  cells <- findInterval(noise, c(rev(1 - cuts), cuts)) + 1
  law <- c(rev(side), 1 - 2 * sum(side), side)
  expect_frequencies(tabulate(cells, length(law)), law)
  expect_lt(max(abs(rowMeans(noise^2) * (1 - r)^2 / (2 * r) - 1)), 0.25)
  for (x in list(noise, abs(noise))) {
    expect_close(stats::cor(t(x)), diag(nrow(x)), 5 / sqrt(ncol(x)))
  }
}
