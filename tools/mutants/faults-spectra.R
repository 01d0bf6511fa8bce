# Private spectra of weighted and directed graphs.

mutant(
  "a weighted edge is taken for half a tie", "privatize-spectrum-kinds",
  c(
    "R/core-draws.R", "spend$delta, space$directed, weighted,",
    "spend$delta, TRUE, weighted,"
  )
)
mutant(
  "an arc without a weight is taken for half a tie", "privatize-spectrum-kinds",
  c(
    "R/core-draws.R", "spend$delta, space$directed, weighted,",
    "spend$delta, space$directed, TRUE,"
  )
)
mutant(
  "a spectrum's key leaves out the levels", "privatize-spectrum-kinds",
  c("R/core-draws.R", "if (weighted) kind_numbers(space), ", "")
)
mutant(
  "a spectrum's levels are those that occur", "core-replay",
  c(
    "R/privatize-spectrum.R", "  bounds <- weight_bounds(kind, n, call)\n",
    "  bounds <- weight_bounds(kind, n, call)
  if (!is.null(bounds)) {
    bounds$lightest <- min(igraph::E(graph)$weight, max(levels))
  }\n"
  )
)
mutant(
  "a spectrum's arcs weigh a whole tie", "privatize-spectrum-kinds",
  c(
    "src/mechanism/spectrum_noise.h", "heaviest_edge(directed, true)",
    "heaviest_edge(directed, false)"
  )
)
