# Faults in streaming a weighted release.

mutant(
  "weighted shards: the seeded key is that of privatize_graph()",
  "privatize-file-levels",
  c("R/core-draws.R", "if (!is.null(levels)) meter$charged", "NULL")
)
mutant(
  "weighted shards: the states repeat the stream that picks the pairs",
  "core-keys",
  c("src/mechanism/levels.h", "own_states(key, 1, 0)", "own_states(key, 0, 0)")
)
mutant(
  "weighted shards: the plan ignores adjacency, unmetered",
  "privatize-file-levels",
  c("R/core-plan.R", "spend$adjacency, levels)", "1, levels)"),
  c("R/core-loss.R", "redraws = spend$adjacency *", "redraws =")
)
