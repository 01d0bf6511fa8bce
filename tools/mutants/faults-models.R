# Faults by which a saved fit would hold the original, its order or a seed.

fit_faults <- list(
  "a fit keeps its formula's environment" = c(
    "R/estimate-model.R", "formula = public_formula(formula)",
    "formula = formula"
  ),
  "a fit keeps its call as it was written" = c(
    "R/estimate-model.R", "public_call(written, formula, level, control)",
    "written"
  ),
  "a fit keeps what hangs on vertex attributes" = c(
    "R/estimate-model.R", "plain_vertices(flipped$vertices)", "flipped$vertices"
  ),
  "a fit keeps the objects in its formula" = c(
    "R/estimate-model-copies.R", "return(placeholder(class(code)[1]))",
    "return(code)"
  ),
  "a fit keeps a seed in its formula" = c(
    "R/estimate-model-copies.R", "c(\"seed\", \"key\")", "\"key\""
  ),
  "a fit keeps the seed in its settings" = c(
    "R/estimate-model-call.R", "!= \"seed\"", "!= \"\""
  ),
  "a fit keeps the order of a covariate" = c(
    "R/estimate-term-pairs.R", "order(pairs$from, pairs$to)", "TRUE"
  )
)
for (name in names(fit_faults)) {
  mutant(name, "estimate-model-saved", fit_faults[[name]])
}
