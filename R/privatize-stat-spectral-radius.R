# The largest eigenvalue of the adjacency matrix.

spectral_radius_statistic <- function() {
  query <- laplace_query("radius", parameters = radius_parameters)
  new_statistic(
    "The top adjacency eigenvalue", list(edge = list(spectral_radius = query)),
    radius_row, not_for = c(
      directed = "One arc can close so many cycles that it rises from 0 to about
                  n / (2 log n), and noise to hide that would swamp it. Drop
                  the directions, which can only raise it."
    )
  )
}

# The solver's tolerance, in steps: a thirty-second of what one edge does, or of
# the noise if that is less, but far above rounding error.
radius_parameters <- function(setting, epsilon, spend) {
  step <- count_scale("radius", slack = 1)$step
  noise <- 1 / (32 * (epsilon / spend$adjacency))
  tolerance <- confine(max(noise, 2^-46 * setting$space$n^2), step, 1 / 32)
  list(slack = as.integer(ceiling(tolerance / step)))
}

# The answer is up to `slack` + 1 steps too low.
radius_row <- function(answers, setting) {
  answer <- answers$spectral_radius
  margin <- laplace_margin(answer$rate, (1 - setting$level) / 2)
  values <- answer$values + c(0, -margin, margin + answer$slack + 1)
  values <- confine(values * answer$step, 0, setting$space$n - 1)
  list(
    term = "spectral_radius", estimate = values[1], limits = values[2:3],
    error = sqrt(laplace_variance(answer$rate)) * answer$step
  )
}
