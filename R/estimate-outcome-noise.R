# The network variables of an outcome model, and what is known of their noise.
#
# A variable is a list of a `value` for each vertex, and what that vertex adds
# to the sum of one who names it (`sent`) or whom it names (`received`). A peer
# mean has more; see predict_peer_mean().

# For each vertex, the sums of the columns of `values` over those whom it names
# in the release, or for `end = 2` over those who name it.
released_sums <- function(flipped, values, end = 1) {
  values <- as.matrix(values)
  flipped$tally(function(edges) {
    sums <- 0 * values
    for (from in if (flipped$directed) end else 1:2) {
      part <- rowsum(values[edges[, 3 - from], , drop = FALSE], edges[, from])
      found <- tabulate(edges[, from], flipped$n) > 0
      sums[found, ] <- sums[found, ] + part
    }
    sums
  })
}

# For each vertex, the sum of `values` over all that it could be tied to.
possible_sums <- function(flipped, values) {
  side <- flipped$side
  if (is.null(side)) {
    sum(values) - values
  } else {
    ifelse(side, sum(values[!side]), sum(values[side]))
  }
}

# The same with `worth[1]` times a value for a pair that the release lacks, and
# `worth[2]` times it for one that it has.
pair_sums <- function(flipped, sent, received, worth) {
  one_way <- function(values, end) {
    if (all(values == 0)) {
      return(values)
    }
    extra <- if (worth[2] != worth[1]) released_sums(flipped, values, end)[, 1]
    worth[1] * possible_sums(flipped, values) + diff(worth) * (extra %||% 0)
  }
  one_way(sent, 1) + if (flipped$directed) one_way(received, 2) else 0
}

# The unbiased estimate of a tie, if the release lacks it and if it has it.
tie_estimates <- function(flipped) {
  (0:1 - flipped$q) / (1 - flipped$q - flipped$lose)
}

# The unbiased estimate of that estimate's variance. Without weights it is the
# same either way.
tie_variances <- function(flipped) {
  q <- flipped$q
  lose <- flipped$lose
  c(q * (1 - lose), lose * (1 - q)) / (1 - q - lose)^2
}

is_peer_mean <- function(variable) !is.null(variable$missed)

# The mean of each vertex's value of `a` times its error in `b`. A sum's error
# is independent of the truth, and a peer mean's of the release.
excess_product <- function(a, b, flipped) {
  covariance <- function(sent, received = 0 * sent) {
    pair_sums(
      flipped, sent * b$sent, received * b$received, tie_variances(flipped)
    )
  }
  if (is_peer_mean(b)) {
    numeric(flipped$n)
  } else if (is_peer_mean(a)) {
    a$by_sum * covariance(a$sent) + a$by_count * covariance(a$known)
  } else {
    covariance(a$sent, a$received)
  }
}

# The covariance of the errors of two peer means.
missed_product <- function(a, b) {
  size <- sqrt(sum(a$sent^2) * sum(b$sent^2))
  alike <- if (size > 0) sum(a$sent * b$sent) / size else identical(a, b)
  sqrt(a$missed * b$missed) * alike
}

# The noise of a `model` from outcome_model(), for the people in it. Each has a
# matrix of the variables' `excess` products, and one of their `error`
# covariances. A pair's noise reaches a value and its error by their scales.
outcome_noise <- function(model, flipped) {
  variables <- model$variables
  rows <- model$rows
  columns <- function(x, part) {
    vapply(x, function(one) part(one)[rows], numeric(length(rows)))
  }
  excess <- lapply(variables, function(a) {
    columns(variables, function(b) excess_product(a, b, flipped))
  })
  peers <- vapply(variables, is_peer_mean, TRUE)
  error <- lapply(seq_along(variables), function(v) {
    row <- excess[[v]]
    for (w in which(peers)) {
      row[, w] <- if (peers[v]) {
        missed_product(variables[[v]], variables[[w]])[rows]
      } else {
        excess[[w]][, v]
      }
    }
    row
  })
  share <- flipped$count / all_pairs(flipped$n, flipped)
  variance <- sum(c(1 - share, share) * tie_variances(flipped))
  ones <- rep(1, flipped$n)
  side <- flipped$side[rows]
  incoming <- if (flipped$directed) "received" else "sent"
  c(model[c("noisy", "load", "member")], list(
    excess = excess, error = error,
    steer = columns(variables, function(a) a$steer %||% (0 * ones)),
    sent = columns(variables, function(a) a$sent),
    received = columns(variables, function(a) a[[incoming]]),
    value_scale = columns(variables, function(a) a$by_sum %||% ones),
    error_scale = columns(variables, function(a) {
      whole <- variance * possible_sums(flipped, a$sent^2)
      if (is_peer_mean(a)) sqrt(ratio_or_zero(a$missed, whole)) else ones
    }),
    sides = if (is.null(side)) list(TRUE) else list(side, !side),
    pair_variance = variance * (1 + flipped$directed),
    jackknife = lapply(variables, function(a) a$jackknife)
  ))
}

ratio_or_zero <- function(top, bottom) {
  ifelse(bottom > 0, top / bottom, 0)
}
