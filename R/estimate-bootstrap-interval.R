# From the values of one statistic on the draws to its estimate and interval.
#
# `drawn` has its value on each draw from the release. `redrawn` has a column
# for each of those, with the values on the draws from its simulated release.
# bench/any-statistic.R names the graphs on which the constants were chosen.

# With fewer usable draws than this, a term has no estimate.
fewest_draws <- 5

# Real ties can be far more local than a rival's, so the interval allows for
# this many times what that rival hides.
local_reach <- 1.5

# A term is doubted if that hidden change, or its bias, is more than these
# shares of its margin at 95% and of its value.
doubted_margin_share <- 0.5
doubted_value_share <- 0.02

# The factor on the margin, for a graph of `n` vertices. It starts below 1, as
# the errors include some of the draws' spread. On a larger graph the noise
# averages out, and the faults of the model do not.
margin_factor <- function(n) {
  0.85 * confine(n / 250, 1, 5)^0.25
}

# The change in a statistic that each habit of the model can hide. The arguments
# have an element for each rival: the values on its `source`, on itself and on
# its redraw. What counts is a change from the source that the redraw undoes.
hidden_changes <- function(source, rival, redrawn, habit) {
  known <- is.finite(source) & is.finite(rival) & is.finite(redrawn)
  habits <- unique(habit[known])
  by_habit <- function(x) {
    vapply(habits, function(name) mean(x[known & habit == name]), 0)
  }
  made <- by_habit(rival - source)
  confine(by_habit(rival - redrawn), pmin(made, 0), pmax(made, 0))
}

# The `estimate`, the limits `low` and `high`, and whether they are `doubted`.
# `hidden` is from hidden_changes(), and `factor` from margin_factor().
bootstrap_row <- function(drawn, redrawn, hidden, factor, level) {
  redrawn[!is.finite(redrawn)] <- NA
  usable <- is.finite(drawn) & colSums(!is.na(redrawn)) > 0
  row <- c(estimate = NA, low = NA, high = NA, doubted = 0)
  if (sum(usable) >= fewest_draws) {
    row <- finite_row(
      drawn[usable], redrawn[, usable, drop = FALSE], hidden, factor, level
    )
    row <- with_whole(row, drawn[usable], redrawn)
  }
  with_infinite(row, drawn[!is.na(drawn)])
}

finite_row <- function(drawn, redrawn, hidden, factor, level) {
  # Squares of counts such as that of spanning trees would overflow.
  largest <- max(abs(c(drawn, redrawn, hidden)), 1e-300, na.rm = TRUE)
  unit <- 2^floor(log2(largest))
  drawn <- drawn / unit
  hidden <- hidden / unit
  errors <- colMeans(redrawn / unit, na.rm = TRUE) - drawn
  centre <- mean(drawn)
  spread <- factor * sqrt(stats::var(errors) + stats::var(drawn))
  margin <- function(level) {
    spread * stats::qt((1 + level) / 2, length(drawn) - 1)
  }
  # Medians keep a statistic that takes few values near one of them.
  middle <- stats::median(drawn)
  estimate <- middle - (stats::median(redrawn, TRUE) / unit - middle) / 2
  local <- hidden[names(hidden) == "scattered"]
  shifts <- range(0, -mean(errors), hidden, local_reach * local)
  ends <- range(estimate, centre + shifts + c(-1, 1) * margin(level))
  tolerated <- max(
    doubted_margin_share * margin(0.95), doubted_value_share * abs(centre), 1e-9
  )
  c(
    unit * c(estimate = estimate, low = ends[1], high = ends[2]),
    doubted = any(abs(c(local, mean(errors))) > tolerated)
  )
}

# A statistic that was whole on every draw is rounded, which corrects its limits
# for continuity. An estimate halfway between two numbers goes toward the draws.
with_whole <- function(row, drawn, redrawn) {
  values <- c(drawn, redrawn)
  if (all(values == round(values), na.rm = TRUE)) {
    estimate <- row[["estimate"]]
    row[["estimate"]] <- estimate + 0.01 * sign(mean(drawn) - estimate)
    row <- round(row)
    row[["estimate"]] <- confine(row[["estimate"]], row[["low"]], row[["high"]])
  }
  row
}

# An infinite value among the `known` ones leaves the interval open on its side,
# and is the estimate if most draws have it.
with_infinite <- function(row, known) {
  if (!any(is.infinite(known))) {
    return(row)
  }
  if (is.na(row[["estimate"]])) {
    agreed <- all(known == known[1])
    row[c("low", "high")] <- if (agreed) known[1] else c(-Inf, Inf)
  }
  if (any(known == -Inf)) row[["low"]] <- -Inf
  if (any(known == Inf)) row[["high"]] <- Inf
  middle <- stats::median(known)
  if (is.infinite(middle)) row[["estimate"]] <- middle
  row
}
