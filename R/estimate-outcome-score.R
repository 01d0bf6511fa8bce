# The estimating equations of a regression whose network terms are noisy, and
# their variance.
#
# The `equations` are a list of the outcome `y`, its `offset`, the `design`,
# whether the model is `logistic`, and the `noise`, as from outcome_noise().
# Each column of the design that is `noisy` is its `load` times one network
# variable, which its row of `member` marks.

# What a unit of each network variable adds to each person's linear predictor.
variable_slopes <- function(noise, beta) {
  noise$load %*% (beta[noise$noisy] * noise$member)
}

# Each person's matrix times their row of `slopes`. `rows` lists the matrices'
# rows, with a line in each for each person.
times_slopes <- function(rows, slopes) {
  vapply(rows, function(row) rowSums(row * slopes), numeric(nrow(slopes)))
}

# `design` with the `amounts` of each network variable added.
add_to_design <- function(design, noise, amounts) {
  if (length(amounts) > 0) {
    design[, noise$noisy] <- design[, noise$noisy] +
      noise$load * tcrossprod(amounts, noise$member)
  }
  design
}

# What noise adds to the design's cross-products, with a `weight` a person.
noise_products <- function(equations, weight) {
  noise <- equations$noise
  products <- diag(0, ncol(equations$design))
  for (v in seq_along(noise$excess)) {
    own <- noise$member[, v] == 1
    products[noise$noisy[own], noise$noisy] <- crossprod(
      noise$load[, own, drop = FALSE] * weight,
      noise$load * tcrossprod(noise$excess[[v]], noise$member)
    )
  }
  products
}

# The equations at `beta`, with this `share` of their correction: a list of the
# `score`, the `information` at which it falls, and the parts of its variance.
# Its `design` has the instruments, by which the score multiplies residuals.
score_at <- function(equations, beta, share = 1) {
  noise <- equations$noise
  point <- list(
    beta = beta, eta = drop(equations$design %*% beta) + equations$offset
  )
  if (!is.null(noise)) {
    point$slopes <- variable_slopes(noise, beta)
    point$excess <- share * times_slopes(noise$excess, point$slopes)
    point$error <- share * times_slopes(noise$error, point$slopes)
  }
  point$design <- add_to_design(equations$design, noise, share * noise$steer)
  score <- if (equations$logistic) conditional_score else corrected_score
  score(equations, point, share)
}

# The normal equations, less what the noise adds to them (Fuller 1987).
corrected_score <- function(equations, point, share) {
  residual <- equations$y - point$eta
  added <- share * equations$added
  c(point, list(
    residual = residual, weight = 1,
    score = drop(crossprod(point$design, residual) + added %*% point$beta),
    information = equations$gram + share * equations$steered - added
  ))
}

# Under normal noise, the terms moved by (y - 1/2) times their `excess` are
# sufficient for the true ones, and y is logistic in them (Stefanski and Carroll
# 1987). What a predicted peer mean misses flattens the curve instead, as it
# would a probit.
conditional_score <- function(equations, point, share) {
  noise <- equations$noise
  half <- equations$y - 0.5
  gradient <- equations$design
  if (length(point$slopes) > 0) {
    slopes <- point$slopes
    both <- point$excess + share * Reduce(`+`, lapply(
      seq_along(noise$excess), function(v) noise$excess[[v]] * slopes[, v]
    ))
    missed <- pmax(rowSums(slopes * (point$error - point$excess)), 0)
    flatten <- sqrt(1 + pi / 8 * missed)
    point$eta <- (point$eta + half * rowSums(slopes * point$excess)) / flatten
    bend <- (missed > 0) * pi / 16 * point$eta / flatten
    point$design <- add_to_design(point$design, noise, half * point$excess)
    gradient <- add_to_design(
      gradient, noise, half * both - bend * (2 * point$error - both)
    ) / flatten
    point$slopes <- slopes / flatten
  }
  wrong <- stats::plogis(-2 * half * point$eta)
  residual <- 2 * half * wrong
  weight <- wrong * (1 - wrong)
  c(point, list(
    residual = residual, weight = weight,
    score = drop(crossprod(point$design, residual)),
    information = crossprod(point$design * weight, gradient) -
      share * noise_products(equations, wrong / 2)
  ))
}

# The variance of each person's residual in a linear model: the model's own,
# which cannot be negative, and what the network terms miss.
residual_variances <- function(equations, point) {
  missed <- pmax(rowSums(point$slopes * point$error), 0)
  explained <- sum(point$score * (equations$inverse %*% point$score))
  total <- (sum(point$residual^2) - explained) / equations$df
  max(total - mean(missed), 0) + missed
}

# The covariance of the sums of the score that the columns of `contrasts` give.
score_variance <- function(equations, point, contrasts) {
  noise <- equations$noise
  h <- point$design %*% contrasts
  own <- if (equations$logistic) {
    crossprod(h * sqrt(point$weight))
  } else {
    excess <- noise$load * tcrossprod(point$excess, noise$member)
    crossprod(h * sqrt(residual_variances(equations, point))) +
      crossprod(excess %*% contrasts[noise$noisy, , drop = FALSE])
  }
  h <- h * point$weight
  shared <- shared_flips(noise, point, contrasts, h)
  # It is an estimate, and may not cancel what is surely there.
  floor <- min(1, (diag(own) / (-2 * diag(shared)))[diag(shared) < 0])
  own + floor * shared + prior_variance(noise, point, h)
}

# The covariance between people, from each flip that touches two. It multiplies
# a pair's variance by how both scores move with that pair.
shared_flips <- function(noise, point, contrasts, h) {
  variables <- seq_len(ncol(noise$member))
  moves <- lapply(variables, function(v) {
    own <- contrasts[noise$noisy, , drop = FALSE] * noise$member[, v]
    noise$load %*% own * (point$residual * noise$value_scale[, v]) -
      h * (point$slopes[, v] * noise$error_scale[, v])
  })
  total <- diag(0, ncol(h))
  sides <- noise$sides
  for (side in seq_along(sides)) {
    first <- noise$received * sides[[side]]
    second <- noise$sent * rev(sides)[[side]]
    for (v in variables) {
      ends <- vapply(moves, crossprod, numeric(ncol(h)), second[, v])
      total <- total +
        tcrossprod(crossprod(moves[[v]], first), matrix(ends, ncol(h)))
    }
  }
  if (length(sides) == 1 && length(variables) > 0) {
    # Nobody is paired with themselves.
    with_self <- function(values) {
      Reduce(`+`, lapply(variables, function(v) moves[[v]] * values[, v]))
    }
    total <- total - crossprod(with_self(noise$sent), with_self(noise$received))
  }
  noise$pair_variance * (total + t(total)) / 2
}

# What the score owes to having fitted the prior of the peer means.
prior_variance <- function(noise, point, h) {
  peers <- which(lengths(noise$jackknife) > 0)
  if (length(peers) == 0) {
    return(0)
  }
  tcrossprod(Reduce(`+`, lapply(peers, function(v) {
    crossprod(h * point$slopes[, v], noise$jackknife[[v]])
  })))
}

# Newton's method from `start`, in which the coefficients `held` stay. The last
# point has its `step`, and is `solved` if it is a root at which the score falls
# in every direction.
solve_score <- function(equations, start, held = integer(), share = 1,
                        tolerance = 1e-6) {
  free <- setdiff(seq_along(start), held)
  step <- 0 * start
  for (iteration in 1:30) {
    point <- score_at(equations, start, share)
    information <- point$information[free, free, drop = FALSE]
    if (!is_positive(information)) break
    step[free] <- solve_free(information, point$score[free])
    if (!equations$logistic) {
      return(c(score_at(equations, start + step, share), solved = TRUE))
    }
    change <- equations$design %*% step
    if (max(abs(change)) < tolerance) {
      return(c(point, solved = TRUE))
    }
    start <- start + step / max(1, sqrt(mean(change^2)) / 2)
  }
  c(point, list(step = step, solved = FALSE))
}

solve_free <- function(a, b) {
  if (length(a) == 0) numeric() else solve(a, b, tol = 0)
}

is_positive <- function(x) {
  length(x) == 0 || all(is.finite(x)) &&
    all(Re(eigen(x, FALSE, only.values = TRUE)$values) > 0) &&
    rcond(x) > 1e-18
}
