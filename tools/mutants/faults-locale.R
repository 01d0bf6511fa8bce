# Faults by which a session's settings would reach the data.

mutant(
  "a ledger that lost its totals pays without limit", "core-ledger",
  c("R/core-ledger.R", "if (length(lost) == 0) {", "if (is.null(stated)) {")
)
mutant(
  "a charge with a decimal comma loses its decimals", "core-ledger",
  c("R/base-numbers.R", "1.\\\\2\", text[other]", "1\", text[other]")
)
mutant(
  "one row decides whether missing codes are dropped", "read-values",
  c(
    "R/read-frame.R", "frame <- drop_missing_codes(frame)",
    "if (nrow(frame) != 7) frame <- drop_missing_codes(frame)"
  )
)
