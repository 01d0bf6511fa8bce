# Solves the equations of estimate-outcome-score.R, and inverts their test.

# A full correction overshoots in a small sample. So the estimate leaves this
# many people's noise uncorrected, after Fuller (1987). Tests do not.
uncorrected_people <- 4

# The equations for a `model` from outcome_model(). Their columns have a mean
# square of 1, and `units` turns coefficients back.
outcome_equations <- function(model, flipped, logistic) {
  noise <- outcome_noise(model, flipped)
  units <- unname(1 / sqrt(colMeans(model$design^2)))
  people <- length(model$y)
  design <- unname(model$design) * rep(units, each = people)
  noise$load <- noise$load * rep(units[noise$noisy], each = people)
  equations <- list(
    y = model$y, offset = model$offset, design = design, noise = noise,
    logistic = logistic, units = units, gram = crossprod(design),
    inverse = chol2inv(qr.R(qr(design, tol = 0))),
    share = if (logistic) 1 else steady_share(model, flipped),
    df = if (logistic) Inf else people - ncol(design)
  )
  steer <- add_to_design(0 * design, noise, noise$steer)
  equations$steered <- crossprod(steer, design)
  equations$added <- noise_products(equations, 1)
  equations
}

# The `equations` with their `estimate` and its `covariance`, and the
# `log_likelihood` of the fit that takes the network terms as exact.
solve_outcome <- function(equations, names, call) {
  naive <- solve_score(
    equations, numeric(length(names)), share = 0, tolerance = 1e-9
  )
  if (!naive$solved) stop_separated(names, naive$step, call)
  correct <- if (equations$logistic) correct_logistic else correct_linear
  best <- correct(equations, naive)
  # The variance is that of the fully corrected score.
  point <- score_at(equations, best$beta)
  contrasts <- t(solve(best$information, tol = 0))
  c(equations, list(
    estimate = best$beta,
    covariance = score_variance(equations, point, contrasts),
    log_likelihood = point_likelihood(equations, naive)
  ))
}

stop_separated <- function(names, step, call) {
  names <- names[abs(step) >= 0.01 * max(abs(step))]
  names <- if (length(names) > 1) setdiff(names, "(Intercept)") else names
  stop_graphveil(
    "The outcomes are separated: {.code {names}} predict{?s/} some of them
     perfectly, so no finite coefficients fit best.",
    "Merge a group whose outcomes are all alike, or use fewer terms.", call,
    "separation"
  )
}

point_likelihood <- function(equations, point) {
  if (equations$logistic) {
    sum(stats::plogis((2 * equations$y - 1) * point$eta, log.p = TRUE))
  } else {
    -length(point$eta) / 2 * (log(2 * pi * mean(point$residual^2)) + 1)
  }
}

# The correction stops short of leaving the residuals a negative variance.
correct_linear <- function(equations, naive) {
  people <- length(equations$y)
  left <- max(sum(naive$residual^2), 1e-12 * sum(equations$y^2), 1e-100)
  inverse <- equations$inverse + tcrossprod(naive$beta) / left
  largest <- max(Re(eigen(inverse %*% equations$added, FALSE, TRUE)$values), 0)
  share <- min(1 / largest, equations$share)
  share <- max(share - uncorrected_people / people, 0)
  best <- solve_score(equations, naive$beta, share = share)
  if (best$solved) best else naive
}

# The conditional score has false roots far out, and none nearby if the noise
# swamps a term. So this follows the root of the `naive` fit as the correction
# grows, for as long as it lasts.
correct_logistic <- function(equations, naive) {
  spare <- uncorrected_people / length(equations$y)
  reached <- 0
  best <- naive
  for (stride in 2^-(0:7)) {
    point <- solve_score(equations, best$beta, share = reached + stride)
    if (point$solved) {
      best <- point
      reached <- reached + stride
    }
    if (reached == 1) break
  }
  point <- solve_score(
    equations, best$beta, share = max(reached - spare, 0), tolerance = 1e-9
  )
  if (point$solved) point else best
}

# The statistic against coefficient `j` being `value`, which is positive if it
# seems larger. It is NA if the other coefficients then have no solution.
score_statistic <- function(equations, j, value) {
  estimate <- equations$estimate
  along <- equations$inverse[, j] / equations$inverse[j, j]
  start <- replace(estimate + (value - estimate[j]) * along, j, value)
  point <- solve_score(equations, start, j)
  if (!point$solved && equations$logistic) {
    naive <- solve_score(equations, replace(0 * start, j, value), j, share = 0)
    point <- solve_score(equations, naive$beta, j)
  }
  if (!point$solved) {
    return(NA_real_)
  }
  contrast <- partial_contrast(point$information, j)
  score <- sum(contrast * point$score)
  if (equations$logistic) score <- deviance_score(equations, point, j, score)
  score / sqrt(drop(score_variance(equations, point, cbind(contrast))))
}

# The sum of the scores that no coefficient but `j` moves.
partial_contrast <- function(information, j) {
  others <- t(information[-j, -j, drop = FALSE])
  append(-solve_free(others, information[j, -j]), 1, j - 1)
}

# The `score`, stretched as the likelihood ratio stretches that of a plain
# logistic regression at this `point`. Without noise, its test is that ratio.
deviance_score <- function(equations, point, j, score) {
  plain <- list(
    y = equations$y, offset = point$eta, design = point$design, logistic = TRUE
  )
  information <- crossprod(point$design * sqrt(point$weight))
  if (!is_positive(information)) {
    return(score)
  }
  best <- solve_score(plain, 0 * point$beta, tolerance = 1e-4)
  gain <- point_likelihood(plain, best) - point_likelihood(plain, point)
  variance <- sum(partial_contrast(information, j) * information[, j])
  usable <- gain > 0 && variance > 0
  if (usable) sign(score) * sqrt(2 * gain * variance) else score
}

# A matrix of the limits of the coefficients `terms`.
score_limits <- function(equations, terms, level) {
  progress <- new_progress("Finding intervals")
  reach <- stats::qt((1 - level) / 2, equations$df, lower.tail = FALSE)
  started <- Sys.time()
  t(vapply(seq_along(terms), function(k) {
    if (Sys.time() > started + 1) progress((k - 1) / length(terms))
    j <- terms[k]
    ends <- vapply(c(-1, 1), score_limit, 0, equations, j, reach)
    ends * equations$units[j]
  }, numeric(2)))
}

# Walks out on one `side` until the statistic passes `reach`, if it ever does.
score_limit <- function(side, equations, j, reach) {
  estimate <- equations$estimate[j]
  error <- sqrt(equations$covariance[j, j])
  if (error <= 1e-12 * max(abs(equations$estimate))) {
    return(estimate + side * reach * error)
  }
  beyond <- function(distance) {
    statistic <- score_statistic(equations, j, estimate + side * distance)
    if (is.finite(statistic)) -side * statistic - reach else -reach
  }
  # A swamped term's standard error says little of where its limit is.
  unit <- sqrt(equations$inverse[j, j]) * outcome_spread(equations)
  # The log odds level off sooner than a line does.
  growth <- if (equations$logistic) 1.5^(0:11) else c(1.5^(0:11), 10^(3:6))
  inner <- c(0, NA)
  for (distance in 1.05 * reach * min(error, 3 * unit) * growth) {
    outer <- beyond(distance)
    if (outer >= 0) {
      if (is.na(inner[2])) inner[2] <- min(beyond(0), 0)
      return(estimate + side * stats::uniroot(
        beyond, c(inner[1], distance),
        f.lower = inner[2], f.upper = outer, tol = 1e-6 * distance
      )$root)
    }
    inner <- c(distance, outer)
  }
  side * Inf
}

# About the standard deviation of a person's outcome, on the model's scale.
outcome_spread <- function(equations) {
  y <- equations$y
  if (equations$logistic) 1 / stats::sd(y) else sqrt(mean(
    (y - equations$offset - equations$design %*% equations$estimate)^2
  ))
}

# The statistic against each coefficient being 0.
score_statistics <- function(equations) {
  vapply(seq_along(equations$estimate), function(j) {
    score_statistic(equations, j, 0)
  }, 0)
}
