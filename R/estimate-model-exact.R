# Fits the terms that have an exact likelihood.

# The parts of a fitted model that the exact likelihood gives.
fit_exactly <- function(terms, flipped, level, call) {
  folding <- best_folding(terms, flipped)
  if (is_pairwise(terms, flipped, folding, call)) {
    patterns <- pairwise_model(terms, flipped, call)
    evidence <- pairwise_evidence(patterns, flipped, call)
  } else {
    patterns <- model_patterns(terms, flipped, folding, call)
    gram <- check_gram(pattern_gram(patterns, call), patterns$names, call)
    gather <- if (is.null(flipped$mixing)) flip_evidence else table_evidence
    evidence <- c(gather(patterns, flipped, call), list(gram = gram))
  }
  pairs <- all_pairs(flipped$n, flipped)
  edges <- evidence$edges
  if (is.null(edges)) edges <- flip_reading(flipped$count, pairs, flipped)
  edges <- max(edges$value, sqrt(edges$variance))
  density <- confine(edges, 0.5, pairs - 0.5) / pairs
  likelihood <- fit_likelihood(list(
    misfit = evidence$misfit, gram = evidence$gram,
    centre = (patterns$names == "edges") * stats::qlogis(density)
  ), level, evidence$rough)
  c(read_likelihood(likelihood, patterns$names), list(
    method = "exact", converged = TRUE, patterns = patterns,
    log_likelihood = evidence$saturated - likelihood$best$value,
    misfit = is_misfit(evidence, likelihood$best)
  ))
}

# Whether the deviance rejects the model, where it has a known law.
is_misfit <- function(evidence, best) {
  spare <- evidence$free_counts - length(best$theta)
  isTRUE(spare > 0) &&
    stats::pchisq(2 * best$value, spare, lower.tail = FALSE) < 1e-3
}

misfit_text <- paste(
  "The release rejects this model, so the coefficients may lie far from those",
  "of the same model on the original. Add terms; see ?estimate_model."
)

# The `misfit` and `saturated` of table_evidence(), for a flipped release. If
# noise and counts are both large enough to test the fit, it has the number of
# `free_counts`.
flip_evidence <- function(patterns, flipped, call,
                          states = released_states(patterns, flipped, call)) {
  seen <- states > 0
  shares <- states / rep(patterns$dyads, each = nrow(states))
  testable <- !is_noiseless(flipped) &&
    stats::median(colSums(states[-1, , drop = FALSE])) >= 5
  list(
    free_counts = if (testable) length(states) - ncol(states),
    misfit = flip_misfit(
      patterns, states, flipped$q, flipped$lose, thread_count(call)
    ),
    saturated = sum(states[seen] * log(shares[seen]))
  )
}

flip_misfit <- function(patterns, states, gain, lose, threads) {
  data <- list(
    forward = patterns$forward, backward = patterns$backward, states = states,
    mutual = match("mutual", patterns$names, 1L), gain = gain, lose = lose
  )
  force(threads)
  function(theta) cpp_tie_misfit(data, theta, threads)
}

# As flip_evidence() with a `gram`, for a pairwise model. Unless its dyads turn
# out to have few patterns, the misfit of their bins may be its `rough` guide.
pairwise_evidence <- function(model, flipped, call) {
  ties <- tie_columns(model, with_edges(flipped, call)$edges)
  bins <- binned_dyads(model, ties)
  binned <- if (!is.null(bins)) flip_evidence(bins, flipped, call, bins$states)
  if (isTRUE(bins$exact)) {
    gram <- check_gram(pattern_gram(bins, call), model$names, call)
    return(c(binned, list(gram = gram)))
  }
  threads <- thread_count(call)
  even <- pairwise_misfit(model, ties, 0, 0, threads)
  dyads <- dyad_count(flipped, model$mutual)
  gram <- 4 * even(numeric(length(model$names)))$hessian / dyads
  list(
    misfit = pairwise_misfit(model, ties, flipped$q, flipped$lose, threads),
    gram = check_gram(gram, model$names, call), saturated = 0,
    rough = if (is_worth_guiding(dyads, length(bins$dyads))) binned$misfit
  )
}

# A bin costs as much as three dyads, and a swamped search visits it more often.
is_worth_guiding <- function(dyads, bins) {
  dyads > 20 * bins
}

# The gram matrix of a problem is the information in one noiseless dyad of each
# pattern, at even odds.
pattern_gram <- function(patterns, call) {
  size <- length(patterns$dyads)
  states <- matrix(c(1, 0, if (!is.null(patterns$backward)) c(0, 0)))
  misfit <- flip_misfit(
    patterns, states[, rep(1, size), drop = FALSE], 0, 0, thread_count(call)
  )
  4 * misfit(numeric(length(patterns$names)))$hessian / size
}

# `gram`, unless the terms are collinear.
check_gram <- function(gram, names, call) {
  scale <- sqrt(diag(gram))
  if (!all(is.finite(gram)) || any(scale == 0)) {
    bad <- which(!is.finite(scale) | scale == 0)[1]
    stop_graphveil(
      paste(
        "{.code {names[bad]}} is",
        if (isTRUE(scale[bad] == 0)) "0 for every pair," else "too large,",
        "so its coefficient cannot be estimated."
      ),
      "Drop it with {.arg levels}, merge its group, or rescale it.", call,
      "collinear"
    )
  }
  scaled <- gram / outer(scale, scale)
  parts <- qr(scaled, tol = 1e-11)
  if (parts$rank < length(names)) {
    extra <- parts$pivot[parts$rank + 1]
    names <- names[c(extra, which(abs(qr.coef(parts, scaled[, extra])) > 1e-6))]
    stop_graphveil(
      "The terms are collinear: {.code {names[1]}} follows from
       {.code {names[-1]}}.",
      "Drop one of them, or leave out a group with {.arg levels}. Centre a
       covariate that varies little beside its size.", call, "collinear"
    )
  }
  gram
}

# The `coefficients`, their `covariance` and `limits`, and the `likelihood`.
read_likelihood <- function(likelihood, names) {
  flat <- likelihood$profile$flat
  lost <- flat[, 1] | flat[, 2]
  theta <- likelihood$best$theta
  theta[lost] <- c(-Inf, Inf, NA)[flat[lost, 1] + 2 * flat[lost, 2]]
  covariance <- likelihood$best$covariance
  covariance[lost, ] <- covariance[, lost] <- NA
  diag(covariance)[lost] <- Inf
  dimnames(covariance) <- list(names, names)
  list(
    coefficients = stats::setNames(theta, names), covariance = covariance,
    limits = likelihood$profile$limits, likelihood = likelihood
  )
}

unbounded_terms <- function(fit) {
  names(fit$coefficients)[rowSums(is.infinite(fit$limits)) > 0]
}

warn_if_swamped <- function(fit, flipped) {
  terms <- unbounded_terms(fit)
  if (length(terms) == 0) {
    return(invisible())
  }
  warn_graphveil(c(
    paste(
      if (is.infinite(flipped$info$epsilon)) {
        "Some kind of pair is never tied, or always, which leaves"
      } else {
        "The noise swamps some kind of pair, which leaves"
      },
      "the interval{cli::qty(terms)}{?s} of {.code {terms}} unbounded."
    ),
    i = "Report the finite limit, merge groups, or use fewer terms.",
    i = if (length(terms) > 1 && length(terms) == length(fit$coefficients)) {
      "That is every interval. If a covariate is continuous, even the finite
       limits may be wrong: report none of the fit."
    }
  ), "swamped")
}
