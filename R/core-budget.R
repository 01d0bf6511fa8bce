# Budgets, in this process or in a ledger file, and the charges to them.

# The ledgers of budgets without a file, by id.
open_budgets <- new.env(parent = emptyenv())

# The share by which rounding may carry a sum of losses past its limit.
budget_tolerance <- 1e-12

check_budget <- function(budget, call) {
  if (missing(budget) || !inherits(budget, "graphveil_budget")) {
    stop_must_be(
      budget, "budget", "a budget", "Make one with {.fn privacy_budget}.", call
    )
  }
}

# A budget with the one-row ledger `totals`, or else that of a `file` that
# exists. `given` says which of the four totals the user stated.
open_budget <- function(totals, file, given, call) {
  if (is.null(file)) {
    open_budgets[[totals$id]] <- list(process = Sys.getpid(), ledger = totals)
  } else {
    stored <- update_ledger(file, call, first = if (given[1]) totals)[1, ]
    totals <- check_same_totals(stored, totals, given, file, call)
  }
  structure(list(id = totals$id, file = file), class = "graphveil_budget")
}

# Returns `stored`.
check_same_totals <- function(stored, totals, given, file, call) {
  fields <- c("epsilon", "delta", "adjacency", "unit")
  same <- mapply(is_same_value, stored[fields], totals[fields])
  differs <- fields[given & !same]
  if (length(differs) > 0) {
    stop_graphveil(
      "The ledger {.file {file}} has {differs[1]} {stored[[differs[1]]]}, not
       {totals[[differs[1]]]}.",
      "Totals cannot change. Give only {.arg file} to open it.", call, "budget"
    )
  }
  stored
}

load_ledger <- function(budget, call) {
  if (is.null(budget$file)) {
    held <- open_budgets[[budget$id]]
    if (!identical(held$process, Sys.getpid())) {
      stop_graphveil(
        "{.arg budget} is a copy of a budget in another R process, which would
         not see this spending.",
        "Give {.fn privacy_budget} a {.arg file} to share it.", call, "budget"
      )
    }
    return(held$ledger)
  }
  check_own_ledger(read_ledger(budget$file, call), budget, call)
}

# Returns `ledger`.
check_own_ledger <- function(ledger, budget, call) {
  if (ledger$id[1] != budget$id) {
    stop_corrupt_ledger(budget$file, "was replaced by another ledger", call)
  }
  ledger
}

ledger_remaining <- function(ledger) {
  totals <- c(epsilon = ledger$epsilon[1], delta = ledger$delta[1])
  left <- totals - c(sum(ledger$epsilon_charged), sum(ledger$delta_charged))
  replace(left, left <= budget_tolerance * totals, 0)
}

charge_budget <- function(spend, what, id, call) {
  budget <- spend$budget
  charged <- function(ledger) {
    add_charge(check_own_ledger(ledger, budget, call), spend, what, id, call)
  }
  if (is.null(budget$file)) {
    ledger <- charged(load_ledger(budget, call))
    open_budgets[[budget$id]]$ledger <- ledger
  } else {
    update_ledger(budget$file, call, charged)
  }
}

add_charge <- function(ledger, spend, what, id, call) {
  if (id %in% ledger$id) {
    return(ledger)
  }
  promised <- privacy_unit(ledger$unit[1], call)
  if (!promised$name %in% spend$unit$protects) {
    stop_graphveil(
      "{.arg budget} protects {promised$plural}, but this release protects only
       {spend$unit$plural}.",
      "Nothing was released or charged. Use {.fn privatize_statistics} with
       {.code unit = \"{promised$name}\"}, or a budget for
       {spend$unit$plural}.", call, "budget"
    )
  }
  cost <- convert_spend(spend, ledger$adjacency[1])
  after <- rbind(ledger, ledger_row(
    what, id, spend$epsilon, spend$delta, spend$adjacency, spend$unit$name, cost
  ))
  spent <- c(sum(after$epsilon_charged), sum(after$delta_charged))
  totals <- c(ledger$epsilon[1], ledger$delta[1])
  over <- which(is.na(spent) | spent > totals * (1 + budget_tolerance))[1]
  if (!is.na(over)) {
    stop_graphveil(
      "This release would cost {c('epsilon', 'delta')[over]}
       {signif(cost[over], 6)}, but the budget has
       {signif(ledger_remaining(ledger)[[over]], 6)} left.",
      "Nothing was released or charged. Ask for less, or reuse an earlier
       release.", call, "budget"
    )
  }
  after
}

# The epsilon and delta of `spend` for graphs `adjacency` edges apart, or that
# many vertices.
convert_spend <- function(spend, adjacency) {
  ratio <- adjacency / spend$adjacency
  # These mechanisms lose epsilon / A for each edge, or vertex.
  linear <- c("erdos_renyi", "exponential", "synthetic", "statistics")
  if (spend$mechanism %in% linear) {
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
