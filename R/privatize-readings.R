# Asks the meter for one of the readings of synthesis. A `rate` is epsilon
# divided by the adjacency.

rate_left <- function(meter) {
  meter_left(meter) / meter$spend$adjacency
}

# A reading of `statistic`, or NULL if its `rate` is NA. `part` names the draw.
measure_counts <- function(meter, statistic, rate, ..., part = statistic) {
  if (length(rate) > 0 && !is.na(rate)) {
    share <- min(rate * meter$spend$adjacency, meter_left(meter))
    laplace_reading(
      meter_counts(meter, statistic, unname(share), ..., part = part)
    )
  }
}
