# From the values of one statistic on the draws to its estimate and interval.
#
# `drawn` has its value on each draw from the release. `redrawn` has a column
# for each of those, with the values on the draws from its simulated release.

# With fewer usable draws than this, a term has no estimate.
fewest_draws <- 5

# A bias of more than so many standard deviations is not trusted.
most_drift <- 2

# The `estimate`, the limits `low` and `high`, and whether they are `doubted`.
bootstrap_row <- function(drawn, redrawn, level) {
  redrawn[!is.finite(redrawn)] <- NA
  usable <- is.finite(drawn) & colSums(!is.na(redrawn)) > 0
  row <- c(estimate = NA, low = NA, high = NA, doubted = 0)
  if (sum(usable) >= fewest_draws) {
    row <- finite_row(drawn[usable], redrawn[, usable, drop = FALSE], level)
  }
  with_infinite(row, drawn[!is.na(drawn)])
}

finite_row <- function(drawn, redrawn, level) {
  # Squares of counts such as that of spanning trees would overflow.
  unit <- 2^floor(log2(max(abs(drawn), abs(redrawn), 1e-300, na.rm = TRUE)))
  drawn <- drawn / unit
  errors <- colMeans(redrawn / unit, na.rm = TRUE) - drawn
  centre <- mean(drawn)
  bias <- mean(errors)
  spread <- sqrt(stats::var(errors) + stats::var(drawn))
  margin <- spread * stats::qt((1 + level) / 2, length(drawn) - 1)
  ends <- range(centre, centre - 2 * bias) + c(-margin, margin)
  c(
    unit * c(estimate = centre - bias / 2, low = ends[1], high = ends[2]),
    doubted = abs(bias) > most_drift * spread + 1e-9
  )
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
