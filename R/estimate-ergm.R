# Hands a model with dependent terms to the ergm package.

# `term` is the call of the first term that needs it.
check_ergm <- function(term, flipped, call) {
  site <- list(call = term, frame = call)
  if (flipped$directed && !is.null(flipped$side)) {
    stop_term(
      site, "only ergm could fit the term, and it takes no directed bipartite
       network.", "Use the terms listed in {.code ?estimate_model}.", "kind"
    )
  }
  if (!requireNamespace("ergm", quietly = TRUE)) {
    stop_term(
      site, "the term has no exact likelihood here, and so needs the {.pkg ergm}
       package, which is not installed.",
      c(
        "Check its spelling and arguments against {.code ?estimate_model}.",
        "Or run {.code install.packages(\"ergm\")}."
      ), "dependency"
    )
  }
  check_installed("codetools", "A fit by ergm", call)
}

ergm_advice <- "{.code ?estimate_model} says what to try, under Other terms."

# The parts of a fitted model. `exact` is NULL, or the fit of the exact `terms`.
fit_by_ergm <- function(calls, terms, env, exact, flipped, level, control,
                        call) {
  site <- ergm_site(with_edges(flipped, call), call)
  codes <- Map(ergm_term, calls, terms, list(env), list(site))
  names <- Map(coefficient_names, codes, terms, list(site))
  names <- distinct_names(unlist(names))
  if (!is.null(exact)) warn_if_swamped(exact, flipped)
  run <- function(control) {
    control <- ergm_control(control, site)
    in_ergm(
      run_ergm(ergm_formula(codes, site), control, flipped),
      "could not fit the model", ergm_advice, "convergence", call
    )
  }
  pairs <- all_pairs(flipped$n, flipped)
  # With more pairs, chains of so many sweeps would be slow.
  staged <- length(control) == 0 && !is_noiseless(flipped) && pairs <= 1e5
  if (is.null(control[["init"]])) {
    control$init <- ergm_start(exact, names, call)
  }
  control$init <- in_order(control$init, names, call)
  stalled <- FALSE
  fit <- withCallingHandlers(
    {
      found <- if (staged) staged_fit(run, control$init, pairs)
      if (is.null(found)) run(control) else found
    },
    message = function(message) {
      stalled <<- stalled || grepl(
        "did not converge", conditionMessage(message)
      )
    }
  )
  covariance <- stats::vcov(fit)
  dimnames(covariance) <- list(names, names)
  converged <- !stalled && !isTRUE(fit$failure) && all(is.finite(covariance))
  if (!converged) {
    warn_graphveil(
      c("ergm did not converge, so do not report this fit.", i = ergm_advice),
      "convergence"
    )
  }
  estimate <- stats::setNames(stats::coef(fit), names)
  list(
    coefficients = estimate, covariance = covariance,
    limits = normal_limits(estimate, sqrt(diag(covariance)), level),
    method = "ergm", converged = converged, log_likelihood = NA_real_,
    ergm = fit
  )
}

# Settings for chains that make about `sweeps` proposals for each pair. Through
# noise, a released tie that a chain has dropped is proposed again only once in
# two sweeps. ergm's adaptive chains lengthen erratically on that.
fixed_chains <- function(pairs, sweeps, draws) {
  # Small networks mix no faster than this.
  pairs <- max(pairs, 5000)
  interval <- round(sweeps * pairs / draws)
  list(
    MCMLE.effectiveSize = NULL,
    MCMLE.samplesize = draws, obs.MCMLE.samplesize = draws,
    MCMLE.interval = interval, obs.MCMLE.interval = interval,
    MCMLE.burnin = 10 * pairs, obs.MCMLE.burnin = 10 * pairs
  )
}

# Short chains bring the coefficients near from `init`, and long ones go on
# until ergm's own test of convergence is met. It is NULL if ergm fails.
staged_fit <- function(run, init, pairs) {
  pilot <- c(fixed_chains(pairs, 12, 256), list(
    init = init, MCMLE.maxit = 10, MCMLE.termination = "Hummel",
    MCMLE.last.boost = 1
  ))
  tryCatch(
    {
      start <- stats::coef(suppressWarnings(suppressMessages(run(pilot))))
      if (all(is.finite(start))) {
        run(c(fixed_chains(pairs, 240, 1024), list(init = unname(start))))
      }
    },
    graphveil_error = function(error) NULL
  )
}

ergm_formula <- function(codes, site) {
  rlang::new_formula(quote(.release), join_terms(codes), site$store)
}

coefficient_names <- function(code, term, site) {
  if (!is.null(term)) {
    return(term$names)
  }
  in_ergm(
    ergm::param_names(ergm::ergm_model(ergm_formula(list(code), site))),
    "could not read the formula", "Check that each term suits this kind of
    network.", "term", site$frame
  )
}

# ergm's fit can keep the frame that it was called from, so that is a new one.
run_ergm <- function(formula, control, flipped) {
  noise <- if (is_noiseless(flipped)) {
    quote(.)
  } else {
    call("dyadnoise", flipped$q, flipped$lose)
  }
  frame <- rlang::new_environment(parent = baseenv(), list(
    formula = formula, control = control,
    noise = rlang::new_formula(NULL, noise, baseenv())
  ))
  fit <- eval(quote(ergm::ergm(
    formula,
    obs.constraints = noise, eval.loglik = FALSE, control = control
  )), frame)
  frame$control <- NULL
  # The chain's seed may be the one that the release was made with.
  fit$control["seed"] <- list(NULL)
  if (!is.numeric(fit$control$parallel)) fit$control$parallel <- 0
  fit
}

ergm_control <- function(control, site) {
  control <- ergm_settings(control, site)
  if (is.object(control)) {
    return(control)
  }
  in_ergm(
    do.call(ergm::control.ergm, control), "refused {.arg control}",
    "See {.code ?ergm::control.ergm}.", "argument", site$frame
  )
}

# The exact coefficients, and 0 for the others. A swamped fit gives its
# penalised ones, which are finite.
ergm_start <- function(exact, names, call) {
  fixed <- names[startsWith(names, "offset(")]
  if (length(fixed) > 0) {
    stop_graphveil(
      "{.code {fixed[1]}} needs the value at which it is fixed.",
      "Give every coefficient's start in {.code control = list(init = )}, with
       that value for the offset.", call, "term"
    )
  }
  known <- exact$coefficients
  if (!all(is.finite(exact$limits))) known[] <- exact$likelihood$penalised$theta
  unname(c(0, known)[match(names, names(known), 0L) + 1])
}

# `init` by position, as ergm's names may repeat, and NA where it has no value.
in_order <- function(init, names, call) {
  if (is.null(names(init))) {
    return(as.vector(init))
  }
  unknown <- setdiff(names(init), names)
  if (length(unknown) > 0) {
    stop_graphveil(
      "{.code control$init} names {.val {unknown[1]}}, which is not a
       coefficient.", "The model has {.val {names}}.", call
    )
  }
  as.vector(init[names])
}

in_ergm <- function(code, problem, hint, kind, call) {
  tryCatch(code, error = function(error) {
    stop_graphveil(
      paste0("ergm ", problem, ": {conditionMessage(error)}"), hint, call, kind
    )
  })
}

# A list of `count` matrices of edges, drawn from a fit by ergm.
ergm_draws <- function(fit, count) {
  check_installed("ergm", "Drawing from this model", NULL)
  order <- statnet_order(fit$space)
  networks <- stats::simulate(fit$ergm, nsim = count, simplify = FALSE)[[1]]
  lapply(unname(networks), function(network) {
    matrix(order[network::as.edgelist(network)], ncol = 2)
  })
}
