# Faults in the exponential mechanism over other kinds of graph, in finishing
# a bipartite folder, and in rounding weights.

exponential <- "src/mechanism/exponential.h"

mutant(
  "the exponential method counts a change of weight by its size",
  "privatize-kinds",
  c(
    exponential, "if (a % base_ != b % base_) ++differing;",
    "differing += std::abs(static_cast<int>(a % base_ - b % base_));"
  )
)
mutant(
  "the exponential method never proposes the last states", "privatize-kinds",
  c(
    exponential, "uniform_up_to(stream, ids.count() - 1)",
    "uniform_up_to(stream, ids.count() / 2)"
  )
)
mutant(
  "a bipartite folder can be finished over all pairs", "privatize-file",
  c("R/core-plan.R", "union(names(wanted), names(found))", "names(wanted)")
)
mutant(
  "rounding looks at the other weights", "graph-rounding",
  c(
    "R/graph-rounding.R", "below <- findInterval(weight, levels)",
    "weight <- weight * min(1, 1e3 / max(weight, 1))
     below <- findInterval(weight, levels)"
  )
)
