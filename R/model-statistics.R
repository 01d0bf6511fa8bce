# Turns the noisy counts of privatize_statistics() into rows with intervals.
#
# Rows are a list of `term`, `estimate`, `error` and `limits`, with a `quantity`
# where that is not the term, and the `cells` of a mixing table.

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

ratio_row <- function(term, ratio, rate, range, level) {
  c(term = term, fieller(ratio, laplace_quantile(rate, level), range))
}

# The `estimate`, `margin` and `limits` of a count from a ladder, which is at
# most `top`. The noise's width is secret, so a fifth of the `chance` of a miss
# goes to bounding it.
ladder_reading <- function(answer, top, chance) {
  reach <- answer$reach
  bound <- min(
    reach$values + laplace_margin(reach$rate, chance / 5), answer$max_reach
  )
  widest <- max(ceiling(bound / answer$steps), answer$width)
  widths <- unique(round(seq(answer$width, widest, length.out = 100)))
  margin <- ladder_margin(widths, answer$rate, 0.8 * chance)
  list(
    estimate = answer$values, margin = margin,
    limits = limits_around(answer$values, margin, 0, top)
  )
}
