# Steadies the estimate of an exposure's effect in a linear model.
#
# Most of its error comes from the spread of the true exposures, a small
# difference of large numbers. The degrees give a second guess at that spread,
# which is right if ties pay no heed to x. The estimate leans toward the guess
# by less than a standard error, and by ever less as the data grow. Tests and
# intervals do not use it.

# The guess's doubt, as a share of the spread.
spread_doubt <- 0.5

# The share of the noise that the estimate should correct. It is 1 unless the
# `model` from outcome_model() has one network column, and that is an exposure.
steady_share <- function(model, flipped) {
  if (!is_lone_exposure(model) || is_noiseless(flipped)) {
    return(1)
  }
  exposure <- model$variables[[1]]
  rows <- model$rows
  covariates <- qr(model$design[, -model$noisy, drop = FALSE])
  squares <- function(x) sum(qr.resid(covariates, x[rows])^2)
  ones <- rep(1, flipped$n)
  pool <- possible_sums(flipped, ones)
  average <- function(x) ratio_or_zero(possible_sums(flipped, x), pool)
  mean <- average(exposure$sent)
  degree <- network_variable("odegree", ones, flipped)
  by_degree <- squares(mean * degree$value) -
    sum((mean^2 * excess_product(degree, degree, flipped))[rows])
  by_chance <- sum(((average(exposure$sent^2) - mean^2) * degree$value)[rows])
  guess <- max(by_degree, 0) + max(by_chance, 0)
  noise <- excess_product(exposure, exposure, flipped)[rows]
  spread <- squares(exposure$value) - sum(noise)
  variance <- 2 * sum(noise^2) + 4 * mean(noise) * max(spread, 0)
  weight <- variance / (variance + (spread_doubt * max(spread, guess))^2)
  1 + ratio_or_zero(weight * (spread - guess), sum(noise))
}

is_lone_exposure <- function(model) {
  length(model$variables) == 1 && length(model$noisy) == 1 &&
    all(model$load == 1) && !is_peer_mean(model$variables[[1]]) &&
    length(unique(model$variables[[1]]$sent)) > 1
}
