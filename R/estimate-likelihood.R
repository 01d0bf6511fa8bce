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
#
# Where misfit() is slow, a quick `rough` one may guide the search. It only
# says where to look: every answer comes from the misfit itself.

weak_ridge <- 1e-6

# A point: a list of `theta`, the misfit's `value`, and the `total`, `gradient`
# and `hessian` with the ridge. The coefficients `held` keep their `start`, and
# then the value may be out by about `slack`.
maximise <- function(problem, start, held = integer(), ridge = weak_ridge,
                     slack = 1e-5) {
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
  callCC(function(finish) {
    hessian <- function(z) {
      point <- at(z)
      bend <- crossprod(basis, point$hessian[free, free] %*% basis)
      # Only the best point of all needs its own curvature.
      end <- if (length(held) > 0) {
        last_step(point, bend, basis, free, problem, slack)
      }
      if (is.null(end)) bend else finish(end)
    }
    # nlminb() keeps to a trust region, and its tolerance is relative.
    at(stats::nlminb(
      numeric(length(free)), function(z) 1 + at(z)$total,
      function(z) crossprod(basis, at(z)$gradient[free]), hessian,
      control = list(rel.tol = 1e-12, iter.max = 500, eval.max = 1000)
    )$par)
  })
}

# The inverse of a symmetric matrix, or NULL unless it is positive definite.
definite_inverse <- function(x) {
  tryCatch(chol2inv(chol(x)), error = function(error) NULL)
}

# The point after a Newton step in the coefficients `free`, if the step is so
# short that its end need not be evaluated. The error in what it gains is about
# the gain times its length in log odds. `bend` is the Hessian in their `basis`.
last_step <- function(point, bend, basis, free, problem, slack) {
  inverse <- definite_inverse(bend)
  if (is.null(inverse)) {
    return(NULL)
  }
  slope <- crossprod(basis, point$gradient[free])
  move <- -inverse %*% slope
  gain <- -sum(slope * move) / 2
  if (!isTRUE(gain * max(sqrt(sum(move^2)), 1e-3) < slack)) {
    return(NULL)
  }
  step <- replace(0 * point$theta, free, basis %*% move)
  point$theta <- point$theta + step
  point$gradient <- point$gradient + drop(point$hessian %*% step)
  point$total <- point$total - gain
  away <- point$theta - problem$centre
  point$value <- point$total -
    weak_ridge * sum(away * problem$gram %*% away) / 2
  point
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
# and the `profile` of each coefficient, as from profile_terms(). With a `rough`
# misfit it has a list of that name too, with the first three of those.
fit_likelihood <- function(problem, level, rough = NULL) {
  guide <- problem
  if (!is.null(rough)) guide$misfit <- rough
  first <- with_covariance(maximise(guide, guide$centre, ridge = 1), guide)
  fit <- list(problem = problem, penalised = first)
  start <- first$theta
  # A likelihood with several peaks can show a higher one while it is profiled.
  for (attempt in 1:5) {
    if (!is.null(rough)) {
      best <- with_covariance(maximise(guide, start), guide)
      fit$rough <- list(problem = guide, penalised = first, best = best)
      if (attempt == 1) start <- best$theta
    }
    fit$best <- with_covariance(maximise(problem, start), problem)
    fit$profile <- profile_terms(fit, seq_along(start), level)
    if (fit$profile$peak$total > fit$best$total - 1e-3) break
    start <- fit$profile$peak$theta
  }
  fit
}

# Where to look for the best point whose coefficient `j` is `value`, if the
# likelihood has this `covariance` about `point`.
held_start <- function(point, covariance, j, value) {
  slope <- covariance[, j] / covariance[j, j]
  replace(point$theta + (value - point$theta[j]) * slope, j, value)
}

# The best point whose coefficient `j` is `value`. The search starts from the
# point `near`, and from the penalised fit if the profile is not quadratic.
held_point <- function(fit, j, value, near = fit$best) {
  from <- function(point, covariance) {
    maximise(fit$problem, held_start(point, covariance, j, value), j)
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
      profile_end(fit, terms[k], side, normal_quantile(level), units)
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

# The `limit` of coefficient `j` on one `side`, where the root of the deviance
# reaches `z`; whether it is `flat`; and the highest `peak` seen. The quicker
# ways to find it come first. A step of its unit moves the log odds by about 1.
profile_end <- function(fit, j, side, z, units) {
  best <- fit$best
  reach <- z * sqrt(diag(best$covariance))
  end <- if (all(reach < units / 2)) {
    value <- best$theta[j] + side * reach[j]
    newton_end(fit, j, side, z, held_start(best, best$covariance, j, value))
  }
  if (is.null(end) && !is.null(fit$rough)) {
    end <- guided_end(fit, j, side, z, units[j])
  }
  if (is.null(end)) walk_end(fit, j, side, z, units[j]) else end
}

# Solves for a finite end from a `start` near it, by taking the profile to be
# quadratic there. It is NULL if the start was not near enough.
newton_end <- function(fit, j, side, z, start) {
  for (attempt in 1:4) {
    point <- maximise(fit$problem, start, j)
    root <- deviance_root(point, fit$best)
    slope <- side * point$gradient[j]
    inverse <- definite_inverse(point$hessian[-j, -j, drop = FALSE])
    miss <- abs(root - z)
    if (any(miss > c(0.3, z / 2), slope <= 0, is.null(inverse))) break
    # How the best point moves with coefficient `j`.
    path <- append(-drop(inverse %*% point$hessian[-j, j]), 1, j - 1)
    rise <- z^2 - root^2
    square <- slope^2 + rise * sum(path * point$hessian[, j])
    step <- rise / (slope + sqrt(max(square, 0)))
    start <- point$theta + side * step * path
    moved <- step * sqrt(sum(path * fit$problem$gram %*% path))
    if (miss < 0.05 && miss * moved^2 < 1e-5) {
      return(list(limit = start[j], flat = FALSE, peak = fit$best))
    }
  }
  NULL
}

# The end that the rough misfit points to, or NULL if the real one has none
# like it.
guided_end <- function(fit, j, side, z, unit) {
  guess <- walk_end(fit$rough, j, side, z, unit)
  end <- if (is.finite(guess$limit)) {
    newton_end(fit, j, side, z, guess$near$theta)
  } else {
    point <- maximise(fit$problem, guess$near$theta, j)
    root <- deviance_root(point, fit$best)
    if (root < z) list(limit = side * Inf, flat = root^2 < 1e-3, peak = point)
  }
  if (!is.null(end) && guess$peak$total < fit$rough$best$total - 1e-3) {
    peak <- maximise(fit$problem, guess$peak$theta, j)
    if (peak$total < end$peak$total) end$peak <- peak
  }
  end
}

# Walks out until the root of the deviance reaches `z`, or stops rising. The
# end also has the last point that was `near` enough to lie inside the limit.
walk_end <- function(fit, j, side, z, unit) {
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
      return(list(
        limit = side * Inf, flat = root^2 < 1e-3, peak = peak, near = near
      ))
    }
    inner <- c(distance, root)
    distance <- 2.5 * distance
  }
  limit <- best$theta[j] + side * distance
  list(limit = limit, flat = FALSE, peak = peak, near = near)
}

# The signed root of the likelihood ratio against each coefficient being 0.
ratio_statistics <- function(fit) {
  theta <- fit$best$theta
  sign(theta) * vapply(seq_along(theta), function(j) {
    point <- if (is.null(fit$rough)) {
      held_point(fit, j, 0)
    } else {
      guess <- held_point(fit$rough, j, 0)
      # This leaves the statistic right to about six figures.
      slack <- 1e-5 + 1e-6 * deviance_root(guess, fit$rough$best)^2
      maximise(fit$problem, guess$theta, j, slack = slack)
    }
    deviance_root(point, fit$best)
  }, 0)
}
