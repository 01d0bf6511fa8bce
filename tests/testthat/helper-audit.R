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
