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
