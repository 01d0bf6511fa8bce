# Nothing leaves a release unless it is public or was paid for.

# The parts of an answer that the audits cover. All else must be public.
audited <- c("edges", "level", "noisy", "values", "place", "group", "jobs")

public_part <- function(answer) {
  noisy <- names(answer) %in% audited
  sized <- noisy & !names(answer) %in% c("edges", "level")
  list(
    answer[!noisy], attributes(answer), lengths(answer[sized]),
    lapply(answer[noisy], function(x) setdiff(names(attributes(x)), "dim"))
  )
}

# Runs `call` on all `graphs`, and plays the first one's answers back to the
# others. Their questions, the public part of their own answers, their results
# and their ledgers must then be the same. Returns the names of its parts.
expect_replayed <- function(call, graphs) {
  tape <- list()
  heard <- list()
  local_listener(function(answer, grant, arguments) {
    played <- length(heard) + 1
    heard[[played]] <<- c(question_of(grant, arguments), public_part(answer))
    if (played > length(tape)) tape[[played]] <<- serialize(answer, NULL)
    unserialize(tape[[played]])
  })
  ids <- 0
  local_wrapped("random_id", \(id) function() sprintf("%032d", ids <<- ids + 1))
  runs <- lapply(graphs, function(graph) {
    heard <<- list()
    ids <<- 0
    budget <- privacy_budget(99, 0.5)
    result <- run_spending(call, graph, seed = 1, budget = budget)
    list(
      heard = heard, bytes = release_bytes(result),
      ledger = load_ledger(budget, NULL)[-1],
      parts = if (igraph::is_igraph(result)) names(privacy_info(result)$parts)
    )
  })
  expect_gt(length(tape), 0)
  for (run in runs[-1]) expect_identical(run, runs[[1]], info = deparse1(call))
  runs[[1]]$parts
}

test_that("the calls use every function that spends, and all its arguments", {
  calls <- spending_calls()
  calls <- split(calls, vapply(calls, \(call) as.character(call[[1]]), ""))
  arguments <- sapply(getNamespaceExports("graphveil"), \(x) names(formals(x)))
  spenders <- Filter(\(x) all(c("epsilon", "budget") %in% x), arguments)
  expect_setequal(names(calls), names(spenders))
  for (name in names(spenders)) {
    # How a file is read falls under privacy rule 7, which has its own tests.
    reading <- if (name == "privatize_file") arguments$read_network
    elsewhere <- c("...", "seed", "budget", reading)
    used <- unlist(lapply(calls[[name]], names))
    expect_identical(setdiff(spenders[[name]], c(used, elsewhere)), character())
  }
})

test_that("rule 6: the same paid answers give the same bytes on any input", {
  parts <- lapply(spending_calls(), expect_replayed, sensitive_graphs())
  expect_true("flips" %in% unlist(parts))
})

test_that("rule 6 holds on the paths that only larger graphs take", {
  parts <- run_larger(function(call, graph) {
    other <- igraph::delete_edges(graph, seq(1, igraph::ecount(graph), 2))
    expect_replayed(call, list(graph, other))
  })
  expect_setequal(unlist(parts), c(
    "edges", "tails", "components", "islands", "mutual", "closure", "gap",
    "matches_sex", "mixing_sex", "degrees", "degree_mixing", "groups",
    "group_edges", "sparse_flips", "total_weight", "levels", "strengths",
    "overlap", "weight_matches_sex", "weight_mixing_sex"
  ))
})
