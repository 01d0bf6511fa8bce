# Predicts the mean of x among each person's true ties (regression calibration).
#
# A ratio has no unbiased estimate with a usable variance. But a regression on
# its expectation, given the release and the covariates, has the right slope.
# That takes a prior, which is fitted to the release: any law for the degrees,
# and for a person's peers a mean that is linear in the covariates, a variance
# between people and one within.

# The prior is fitted again without each of so many groups of people.
jackknife_groups <- 20

# Noise hides how many people have no ties, whose peer mean is 0. So it is also
# fitted from starts in which their odds are so many times higher and lower.
isolate_doubt <- 3

# A variable, as in estimate-outcome-noise.R, for the people in `rows`. It has
# whose x is `known`, the variance that it `missed` and its `jackknife`
# deviations. Its instrument is its value plus `steer`, and moves `by_sum` and
# `by_count` of the unbiased ties. It is `shaky` if it rests on the prior.
predict_peer_mean <- function(x, flipped, rows, covariates) {
  known <- as.double(!is.na(x))
  side <- vertex_sides(flipped)
  centres <- vapply(c(FALSE, TRUE), function(own) {
    if (any(known[side == own] > 0)) mean(x[side == own], na.rm = TRUE) else 0
  }, 0)
  sent <- ifelse(known > 0, x - centres[1 + side], 0)
  sums <- released_sums(flipped, cbind(known, sent, sent^2))
  pool <- possible_sums(flipped, known)
  # Leaving out a person's own x moves the mean of the others a little.
  shift <- ratio_or_zero(possible_sums(flipped, sent), pool)
  spread <- ratio_or_zero(possible_sums(flipped, sent^2), pool) - shift^2
  people <- data.frame(
    pool, count = sums[, 1], sum = sums[, 2] - sums[, 1] * shift,
    squares = sums[, 3] - 2 * shift * sums[, 2] + sums[, 1] * shift^2,
    centre = shift + centres[1 + if (is.null(flipped$side)) 0 else !side],
    spread = pmax(spread, 0)
  )
  none <- numeric(flipped$n)
  variable <- list(
    value = (people$count > 0) * people$centre +
      ratio_or_zero(people$sum, people$count),
    sent = sent, received = none, known = known, missed = none, steer = none,
    by_sum = none, by_count = none, shaky = FALSE
  )
  if (is_noiseless(flipped)) {
    return(variable)
  }
  variable$jackknife <- matrix(0, length(rows), jackknife_groups + 1)
  open <- which(pool[rows] > 0)
  for (part in split(open, side[rows][open])) {
    at <- rows[part]
    found <- calibrate(people[at, ], covariates[part, , drop = FALSE], flipped)
    variable$jackknife[part, ] <- found$jackknife
    variable$shaky <- variable$shaky || found$shaky
    found$by_count <- found$by_count - found$by_sum * shift[at]
    for (name in c("value", "missed", "steer", "by_sum", "by_count")) {
      variable[[name]][at] <- found[[name]]
    }
  }
  variable
}

# The same for `people` who choose from one pool.
calibrate <- function(people, covariates, flipped) {
  size <- nrow(people)
  parts <- qr(cbind(1, covariates))
  basis <- qr.Q(parts)[, seq_len(parts$rank), drop = FALSE] * sqrt(size)
  group <- seq_len(size) %% jackknife_groups + 1
  # The first three fits keep everyone, and differ in their tilt.
  kept <- outer(group, c(0, 0, 0, seq_len(jackknife_groups)), "!=") | size == 1
  tilt <- c(1, isolate_doubt, 1 / isolate_doubt, rep(1, jackknife_groups))
  strata <- degree_strata(people$count, basis)
  moments <- degree_posteriors(
    people$count, max(people$pool), strata, kept, tilt, flipped
  )
  fits <- lapply(seq_len(ncol(kept)), function(k) {
    ties <- moments(k)
    prior <- peer_prior(people, ties, basis, kept[, k])
    c(peer_posterior(people, ties, prior), list(prior = prior))
  })
  values <- matrix(vapply(fits, `[[`, numeric(size), "value"), size)
  others <- values[, -(1:3), drop = FALSE]
  # Where x is far from 0, the prediction is mostly the chance of having no
  # ties, which rests on the prior. The instrument heeds that only when sure.
  prior <- fits[[1]]$prior
  prior$between <- max(prior$between, 0)
  instrument <- function(ties) {
    peer_posterior(people, ties, prior, trust = (1 - ties$any)^2)
  }
  steady <- instrument(moments(1))
  more <- instrument(moments(1, more = 1))
  slope <- 1 - flipped$q - flipped$lose
  doubt <- (values[, 2] - values[, 3]) / 2
  list(
    value = values[, 1], missed = fits[[1]]$missed,
    steer = steady$value - values[, 1], by_sum = slope * more$gain,
    by_count = slope * (more$value - steady$value),
    shaky = is_shaky(people, doubt, qr.resid(parts, values[, 1])),
    jackknife = cbind(
      doubt, (others - rowMeans(others)) * sqrt(1 - 1 / jackknife_groups),
      deparse.level = 0
    )
  )
}

# Whether x is over two standard deviations from 0, and the `doubt` about who
# has no ties is over a fifth of what the prediction has `beyond` covariates.
is_shaky <- function(people, doubt, beyond) {
  isTRUE(
    mean(people$centre^2) > 4 * mean(people$spread) &&
      stats::sd(doubt) > stats::sd(beyond) / 5 && stats::sd(beyond) > 0
  )
}

# Warns of the `terms`, given as text, whose predictions are shaky.
warn_if_shaky <- function(terms) {
  for (term in terms) {
    warn_graphveil(c(
      "The coefficient of {.code {term}} may be far off, even by half.",
      i = "Its values are far from 0, which is the peer mean of a vertex without
           ties. So it mostly tells who has ties, and the noise hides that.",
      i = "Centre the values, as in
           {.code peer_mean(x - mean(x, na.rm = TRUE))}."
    ), "uncentred")
  }
}

# The variance of a released sum: its `fixed` part, and what multiplies the
# variances `between` and `within` people. `lean` is the mean of their peers,
# less that of the pool.
sum_variance <- function(people, ties, lean) {
  list(
    fixed = pmax(ties$real2 - ties$real^2, 0) * lean^2 +
      ties$false * people$spread,
    between = ties$real2, within = ties$real2_chance + ties$lost
  )
}

# The prior of the peers' x, by moments, from the people who are `kept`. Where
# the release says little, it is drawn toward peers chosen at random.
peer_prior <- function(people, ties, basis, kept) {
  spread <- mean(people$spread)
  if (spread == 0) {
    return(list(lean = 0, between = 0, total = 0))
  }
  rough <- people$count + 1 + ties$real2 / 10
  weight <- kept * ties$real / rough
  ridge <- diag(ncol(basis), ncol(basis))
  lean <- drop(basis %*% solve(
    crossprod(basis, basis * weight * ties$real) + ridge,
    crossprod(basis, weight * people$sum)
  ))
  extra <- people$squares - people$count * people$spread - ties$real * lean^2
  total <- spread + sum(weight * extra) / (sum(weight * ties$real) + 2)
  total <- max(total, spread / 100)
  parts <- sum_variance(people, ties, lean)
  extra <- (people$sum - ties$real * lean)^2 - parts$fixed -
    total * parts$within
  rise <- parts$between - parts$within
  weight <- kept * rise / rough^2
  between <- sum(weight * extra) / (sum(weight * rise) + 8)
  list(lean = lean, between = min(between, total), total = total)
}

# The best prediction that is linear in the released sum, given the count. It is
# a list of its `value`, its `gain` on that sum and the variance `missed`. With
# less `trust`, having no ties moves the mean only that share of the way to 0.
peer_posterior <- function(people, ties, prior, trust = 1) {
  lean <- prior$lean
  mean <- people$centre + lean
  fall <- (1 - ties$any) * mean * trust
  parts <- sum_variance(people, ties, lean)
  random <- parts$fixed + prior$total * parts$within
  rise <- parts$between - parts$within
  # An estimate below 0 may stand, since cutting it off would bias the gain.
  between <- pmax(prior$between, -ratio_or_zero(random / 2, rise))
  within <- prior$total - between
  covariance <- ties$real * (between + fall * lean) + within * ties$real_chance
  gain <- ratio_or_zero(covariance, random + between * rise)
  own <- ties$any * (between + fall * mean) + within * ties$chance
  list(
    value = mean - fall + gain * (people$sum - ties$real * lean),
    gain = gain, missed = pmax(own - gain * covariance, 0)
  )
}
