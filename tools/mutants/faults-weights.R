# The measurements of weights in synthesis.

weights <- "src/mechanism/stats/weights.h"
mutant(
  "weights: a change of level moves one class only", "core-contract",
  c(weights, "constant<2>, level_edges", "constant<1>, level_edges")
)
mutant(
  "weights: the range of scores leaves out negative ones", "core-contract",
  c(weights, " - std::min(*low, 0)", "")
)
mutant(
  "weights: the range of scores leaves out no edge", "core-contract",
  c(weights, "std::min(*low, 0)", "*low")
)
mutant(
  "weights: a score counts at one end only", "core-contract",
  c(weights, "score_range<2>", "score_range<1>")
)
mutant(
  "weights: the overlap is over the smaller degree", "core-measurements",
  c("src/graph/overlap.h", "= graph.degree(u);", "= graph.degree(v);")
)
mutant(
  "weights: the overlap's other edges are forgotten", "core-contract",
  c(weights, "constant<(3 << kStepBits) + 3>", "constant<1 << kStepBits>")
)
mutant(
  "weights: a synthesis's key leaves out the levels", "core-keys",
  c(
    "R/privatize-synthesize.R",
    "if (is.null(levels)) kind$side else kind_numbers(kind)", "kind$side"
  )
)
