# What a person's count of released ties says of their true ones, under a law of
# the degrees that is fitted to the release.

# Groups of people, each with a law of its own. There is one, unless the
# covariates plainly predict the counts. `basis` has orthogonal columns.
degree_strata <- function(count, basis) {
  size <- length(count)
  spare <- size - ncol(basis)
  fitted <- drop(basis %*% crossprod(basis, count)) / size
  explained <- sum((fitted - mean(count))^2)
  plain <- ncol(basis) > 1 && spare > 0 && explained / (ncol(basis) - 1) >
    stats::qf(0.99, ncol(basis) - 1, spare) * sum((count - fitted)^2) / spare
  if (!plain) {
    return(rep(1, size))
  }
  place <- rank(round(fitted, 6)) / size
  ceiling(place * confine(size %/% 60, 1, 8))
}

# Matrices with a row for each released count and a column for each degree: its
# `likelihood`, and that times the mean of
# * `any`: whether there is a true tie;
# * `real`: the weight of the true peer mean in the released sum;
# * `chance`: the variance of a mean of that many peers, over that of one;
# * `lost` and `false`: the same for what lost and false ties do to the sum.
count_likelihoods <- function(counts, degrees, pool, flipped) {
  wide <- function(x) matrix(x, length(counts), length(degrees), byrow = TRUE)
  degree <- wide(degrees)
  others <- pmax(pool - degree, 1)
  chance <- wide(ifelse(degrees > 0, 1 / degrees - 1 / pool, 0))
  # The number of lost ties is summed over some 8 standard deviations.
  centre <- round(degrees * flipped$lose)
  stride <- pmax(round(sqrt(centre) / 3), 1)
  Reduce(function(sums, step) {
    lost <- centre + step * stride
    true <- wide(degrees - lost)
    false <- counts - true
    likelihood <- wide(stride * stats::dbinom(lost, degrees, flipped$lose)) *
      stats::dbinom(false, pool - degree, flipped$q)
    # False ties avoid the true peers, and so lean away from their mean.
    real <- true - false * degree / others
    means <- list(
      likelihood = 1, any = degree > 0, real = real, real2 = real^2,
      chance = chance, real_chance = real * chance,
      real2_chance = real^2 * chance,
      lost = true * wide(lost / pmax(degrees, 1)),
      false = false * (1 - false / others)
    )
    Map(function(mean, sum) sum + likelihood * mean, means, sums)
  }, -12:12, list(0))
}

# The law of the `degrees`, in a column for each column of `seen`, which tallies
# the `counts`. It starts as the negative binomial with the right moments, and
# steps of EM take it as far from that as the noise lets them. The start's odds
# of no ties are multiplied by `tilt`, which has a number for each column.
degree_laws <- function(seen, tilt, counts, degrees, likelihood, pool,
                        flipped) {
  reading <- flip_reading(counts, pool, flipped)
  people <- pmax(colSums(seen), 1)
  average <- function(x) colSums(seen * x) / people
  noise <- average(reading$variance)
  mean <- average(reading$value)
  variance <- average(reading$value^2) - mean^2 - noise
  mean <- confine(mean, sqrt(noise / people) + 1e-3, pool)
  size <- mean^2 / pmax(variance - mean, mean / 100)
  each <- function(x) rep(x, each = length(degrees))
  law <- matrix(
    stats::dnbinom(degrees, each(pmax(size, 0.5)), mu = each(mean)),
    length(degrees)
  ) * c(1, diff(degrees))
  law[1, ] <- law[1, ] * tilt
  # No degree is ruled out, so a hub is taken for what it is.
  least <- 1e-6 / (1 + degrees)^2
  for (step in 1:30) {
    law <- law + least
    ratio <- seen / (likelihood %*% law + 1e-300)
    law <- law * crossprod(likelihood, ratio) / each(people)
  }
  law + least
}

# A function of a column of `kept`, which says whom the law is fitted to. It
# gives each person's posterior means of what count_likelihoods() lists, were
# their `count` to have so many `more`.
degree_posteriors <- function(count, pool, strata, kept, tilt, flipped) {
  counts <- sort(unique(pmin(c(count, count + 1), pool)))
  reading <- flip_reading(counts, pool, flipped)
  top <- max(reading$value + 3 * sqrt(reading$variance), 1)
  degrees <- c(0:40, seq(0, top, length.out = 100), reading$value, counts)
  degrees <- sort(unique(round(confine(degrees, 0, pool))))
  table <- count_likelihoods(counts, degrees, pool, flipped)
  row <- match(count, counts)
  groups <- split(seq_along(count), strata)
  laws <- lapply(groups, function(group) {
    seen <- apply(kept[group, , drop = FALSE], 2, function(keep) {
      tabulate(row[group][keep], length(counts))
    })
    seen <- matrix(seen, length(counts))
    degree_laws(seen, tilt, counts, degrees, table$likelihood, pool, flipped)
  })
  stratum <- as.integer(factor(strata))
  function(k, more = 0) {
    law <- vapply(laws, function(law) law[, k], degrees)
    at <- pmin(row + more, length(counts)) + length(counts) * (stratum - 1)
    total <- table$likelihood %*% law + 1e-300
    lapply(table[-1], function(x) (x %*% law / total)[at])
  }
}
