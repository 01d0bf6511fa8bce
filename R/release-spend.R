# What every function that spends privacy does first, and just before its noise.

# A "spend": a list of the mechanism's name and its checked privacy arguments.
check_spend <- function(mechanism, epsilon, adjacency, budget, seed, call,
                        delta = 0) {
  if (!is.null(budget)) check_budget(budget, call)
  # The mechanism reads this later, when an error would waste the budget.
  thread_count(call)
  list(
    mechanism = mechanism, epsilon = check_epsilon(epsilon, call),
    delta = check_delta(delta, call),
    adjacency = check_adjacency(adjacency, call), budget = budget,
    seed = check_seed(seed, call)
  )
}

# `what` names the function, for the budget's history. A charge whose string
# `id` the budget has seen is not made again.
charge <- function(spend, what, call, id = random_id()) {
  if (!is.null(spend$budget)) charge_budget(spend, what, id, call)
  if (is.infinite(spend$epsilon)) {
    warn_graphveil(
      "{.code epsilon = Inf} adds no noise: the result is not private.",
      "not_private"
    )
  }
}

# The epsilon and delta of `spend` for graphs `adjacency` edges apart.
convert_spend <- function(spend, adjacency) {
  ratio <- adjacency / spend$adjacency
  if (!spend$mechanism %in% c("joint", "bounded_laplace")) {
    # These mechanisms lose epsilon / A for each edge.
    return(c(spend$epsilon * ratio, 0))
  }
  # Group privacy: a chain of `steps` neighbours joins the two graphs.
  steps <- ceiling(ratio)
  epsilon <- spend$epsilon
  growth <- if (steps == 1 || epsilon == 0) {
    steps
  } else {
    expm1(steps * epsilon) / expm1(min(epsilon, 700))
  }
  c(steps * epsilon, if (spend$delta > 0) spend$delta * growth else 0)
}
