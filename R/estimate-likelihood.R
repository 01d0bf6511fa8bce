# Maximises a likelihood that may level off, and profiles it.
#
# A `problem` is a list of misfit(theta), which gives the `value`, `gradient`
# and `hessian` of half the deviance; a `gram` matrix, by which a step in theta
# has the mean square of its effect on the log odds; and a `centre` to start at.
#
# Noise makes the likelihood flat where ties are very rare, so that its maximum
# can be at infinity. A weak ridge about the centre keeps each search finite,
# and draws it back from a plateau. It moves a coefficient by about a millionth
# of its variance.

weak_ridge <- 1e-6

# A point: a list of `theta`, the misfit's `value`, and the `total` and
# `hessian` with the ridge. The coefficients `held` keep their `start`.
maximise <- function(problem, start, held = integer(), ridge = weak_ridge) {
  free <- setdiff(seq_along(start), held)
  gram <- problem$gram
  last <- NULL
  basis <- if (length(free) > 0) {
    backsolve(chol(gram[free, free]), diag(length(free)))
  }
  at <- function(z) {
    theta <- start
    if (length(z) > 0) theta[free] <- theta[free] + basis %*% z
    if (!identical(theta, last$theta)) {
      misfit <- problem$misfit(theta)
      pull <- ridge * drop(gram %*% (theta - problem$centre))
      last <<- list(
        theta = theta, value = misfit$value, gradient = misfit$gradient + pull,
        total = misfit$value + sum(pull * (theta - problem$centre)) / 2,
        hessian = misfit$hessian + ridge * gram
      )
    }
    last
  }
  if (length(free) == 0) {
    return(at(NULL))
  }
  # nlminb() keeps to a trust region, and its tolerance is relative.
  at(stats::nlminb(
    numeric(length(free)), function(z) 1 + at(z)$total,
    function(z) crossprod(basis, at(z)$gradient[free]),
    function(z) crossprod(basis, at(z)$hessian[free, free] %*% basis),
    control = list(rel.tol = 1e-12, iter.max = 500, eval.max = 1000)
  )$par)
}

# A point with its `covariance`. Curvature below the ridge's is rounding error.
with_covariance <- function(point, problem) {
  basis <- backsolve(chol(problem$gram), diag(length(point$theta)))
  parts <- eigen(crossprod(basis, point$hessian %*% basis), symmetric = TRUE)
  axes <- basis %*% parts$vectors
  point$covariance <- axes %*% (t(axes) / pmax(parts$values, weak_ridge))
  point
}

# A list of the `problem`, its `best` point, one `penalised` by a strong ridge,
# and the `profile` of each coefficient, as from profile_terms().
fit_likelihood <- function(problem, level) {
  first <- maximise(problem, problem$centre, ridge = 1)
  fit <- list(problem = problem, penalised = with_covariance(first, problem))
  start <- first$theta
  # A likelihood with several peaks can show a higher one while it is profiled.
  for (attempt in 1:5) {
    fit$best <- with_covariance(maximise(problem, start), problem)
    fit$profile <- profile_terms(fit, seq_along(start), level)
    if (fit$profile$peak$total > fit$best$total - 1e-3) break
    start <- fit$profile$peak$theta
  }
  fit
}

# The best point whose coefficient `j` is `value`. The search starts from the
# point `near`, and from the penalised fit if the profile is not quadratic.
held_point <- function(fit, j, value, near = fit$best) {
  from <- function(point, covariance) {
    slope <- covariance[, j] / covariance[j, j]
    start <- point$theta + (value - point$theta[j]) * slope
    maximise(fit$problem, replace(start, j, value), j)
  }
  best <- fit$best
  point <- from(near, best$covariance)
  wald <- abs(value - best$theta[j]) / sqrt(best$covariance[j, j])
  if (abs(deviance_root(point, best) - wald) > 0.3) {
    other <- from(fit$penalised, fit$penalised$covariance)
    if (other$total < point$total) point <- other
  }
  point
}

deviance_root <- function(point, best) {
  sqrt(max(2 * (point$value - best$value), 0))
}

# For the coefficients `terms`, matrices of the `limits` and of whether the
# likelihood is `flat` to infinity on each side, and the highest `peak` seen.
profile_terms <- function(fit, terms, level) {
  progress <- new_progress("Finding intervals")
  units <- sqrt(diag(chol2inv(chol(fit$problem$gram))))
  started <- Sys.time()
  ends <- do.call(c, lapply(seq_along(terms), function(k) {
    if (Sys.time() > started + 1) progress((k - 1) / length(terms))
    lapply(c(-1, 1), function(side) {
      profile_end(fit, terms[k], side, normal_quantile(level), units[terms[k]])
    })
  }))
  field <- function(name) {
    matrix(unlist(lapply(ends, `[[`, name)), ncol = 2, byrow = TRUE)
  }
  peaks <- c(list(fit$best), lapply(ends, `[[`, "peak"))
  list(
    limits = field("limit"), flat = field("flat"),
    peak = peaks[[which.min(vapply(peaks, `[[`, 0, "total"))]]
  )
}

# Walks out on one `side` until the root of the deviance reaches `z`, or stops
# rising. A step of one `unit` moves the log odds by about 1.
profile_end <- function(fit, j, side, z, unit) {
  best <- near <- peak <- fit$best
  root_at <- function(distance) {
    point <- held_point(fit, j, best$theta[j] + side * distance, near)
    if (point$total < peak$total) peak <<- point
    root <- deviance_root(point, best)
    if (root < z) near <<- point
    root
  }
  # Odds that have moved by a factor of exp(40) have reached their limit.
  far <- 40 * unit + abs(best$theta[j] - fit$problem$centre[j])
  inner <- c(distance = 0, root = 0)
  distance <- min(1.05 * z * sqrt(best$covariance[j, j]), 4 * unit)
  repeat {
    root <- root_at(distance)
    if (root >= z) {
      distance <- stats::uniroot(
        function(x) root_at(x) - z, c(inner[[1]], distance),
        f.lower = inner[[2]] - z, f.upper = root - z, tol = 1e-5 * distance
      )$root
      # A long step can land on a false peak, which a short one does not find.
      root <- root_at(1.001 * distance)
      if (root > z - 0.01) break
    }
    if (distance > far * if (root^2 < inner[[2]]^2 + 0.01) 1 else 100) {
      return(list(limit = side * Inf, flat = root^2 < 1e-3, peak = peak))
    }
    inner <- c(distance, root)
    distance <- 2.5 * distance
  }
  list(limit = best$theta[j] + side * distance, flat = FALSE, peak = peak)
}

# The signed root of the likelihood ratio against each coefficient being 0.
ratio_statistics <- function(fit) {
  theta <- fit$best$theta
  sign(theta) * vapply(seq_along(theta), function(j) {
    deviance_root(held_point(fit, j, 0), fit$best)
  }, 0)
}
