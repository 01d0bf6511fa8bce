# What every function that spends privacy checks first.

# A "spend": a list of the mechanism's name and its checked privacy arguments.
check_spend <- function(mechanism, epsilon, adjacency, budget, seed, call,
                        delta = 0) {
  if (!is.null(budget)) check_budget(budget, call)
  # The meter reads this later, when an error would waste the budget.
  thread_count(call)
  list(
    mechanism = mechanism, epsilon = check_epsilon(epsilon, call),
    delta = check_delta(delta, call),
    adjacency = check_adjacency(adjacency, call), budget = budget,
    seed = check_seed(seed, call), unit = privacy_units$edge
  )
}
