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
}

# The vertices in statnet's order, which has one side first.
statnet_order <- function(space) {
  if (is.null(space$side)) seq_len(space$n) else order(space$side)
}

as_statnet <- function(flipped) {
  order <- statnet_order(flipped)
  network <- network::network.initialize(
    flipped$n,
    directed = flipped$directed,
    bipartite = if (is.null(flipped$side)) FALSE else sum(!flipped$side)
  )
  ends <- matrix(match(flipped$edges, order), ncol = 2)
  network <- network::add.edges(network, ends[, 1], ends[, 2])
  for (name in setdiff(names(flipped$vertices), "na")) {
    values <- flipped$vertices[[name]][order]
    if (is.object(values)) values <- as.character(values)
    network <- network::set.vertex.attribute(network, name, values)
  }
  network
}

# The matrix of an `edgecov` term, in statnet's order.
statnet_matrix <- function(pairs, space) {
  values <- matrix(0, space$n, space$n)
  values[cbind(pairs$from, pairs$to)] <- pairs$value
  side <- space$side
  if (is.null(side)) values else values[!side, side, drop = FALSE]
}

# The formula of these `calls` for the release. An exact `edgecov` is replaced
# by its matrix, as matched to the vertices.
ergm_formula <- function(calls, terms, env, flipped) {
  network <- as_statnet(flipped)
  for (k in which(lengths(lapply(terms, `[[`, "special")) > 0)) {
    label <- sub("edgecov.", "", terms[[k]]$names, fixed = TRUE)
    network <- network::set.network.attribute(
      network, label, statnet_matrix(terms[[k]]$special, flipped)
    )
    calls[[k]] <- call("edgecov", label)
  }
  right <- Reduce(function(a, b) call("+", a, b), calls)
  rlang::new_formula(
    quote(.release), right, rlang::env(env, .release = network)
  )
}

ergm_advice <- "{.code ?estimate_model} says what to try, under Other terms."

# The parts of a fitted model. `exact` is NULL, or the fit of the exact `terms`.
fit_by_ergm <- function(calls, terms, env, exact, flipped, level, control,
                        call) {
  formula <- ergm_formula(calls, terms, env, with_edges(flipped, call))
  names <- in_ergm(
    ergm::param_names(ergm::ergm_model(formula)), "could not read the formula",
    "Check that each term suits this kind of network.", "term", call
  )
  if (!is.null(exact)) warn_if_swamped(exact, flipped)
  if (is.null(control[["init"]])) control$init <- ergm_start(exact, names)
  noise <- if (is_noiseless(flipped)) {
    ~.
  } else {
    eval(bquote(~ dyadnoise(.(flipped$q), .(flipped$lose))), baseenv())
  }
  stalled <- FALSE
  fit <- withCallingHandlers(
    in_ergm(ergm::ergm(
      formula,
      obs.constraints = noise, eval.loglik = FALSE,
      control = ergm_control(control)
    ), "could not fit the model", ergm_advice, "convergence", call),
    message = function(message) {
      stalled <<- stalled || grepl(
        "did not converge", conditionMessage(message)
      )
    }
  )
  covariance <- stats::vcov(fit)
  converged <- !stalled && !isTRUE(fit$failure) && all(is.finite(covariance))
  if (!converged) {
    warn_graphveil(
      c("ergm did not converge, so do not report this fit.", i = ergm_advice),
      "convergence"
    )
  }
  estimate <- stats::coef(fit)
  list(
    coefficients = estimate, covariance = covariance,
    limits = normal_limits(estimate, sqrt(diag(covariance)), level),
    method = "ergm", converged = converged, log_likelihood = NA_real_,
    ergm = fit
  )
}

ergm_control <- function(control) {
  if (is.object(control)) control else do.call(ergm::control.ergm, control)
}

# The exact coefficients, and 0 for the others. A swamped fit is tamed first.
ergm_start <- function(exact, names) {
  known <- exact$coefficients
  if (!all(is.finite(exact$limits))) known[] <- exact$likelihood$tame$theta
  place <- match(names, names(known), 0L)
  stats::setNames(c(0, known)[place + 1], names)
}

in_ergm <- function(code, problem, hint, kind, call) {
  tryCatch(code, error = function(error) {
    stop_graphveil(
      "ergm {problem}: {conditionMessage(error)}", hint, call, kind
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
