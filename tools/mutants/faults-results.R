# Faults by which a saved result or condition would hold the input or the seed.

conditions <- "R/base-conditions.R"
plots <- "R/release-table-plot.R"

mutant(
  "an error keeps its call", "saved-results",
  c(conditions, "without_arguments(rlang::error_call(call))", "call")
)
mutant(
  "an error keeps its backtrace", "saved-results",
  c(conditions, " trace = bare_trace(call),", "")
)
mutant(
  "a warning keeps its frame", "saved-results",
  c(conditions, "cli::cli_warn(", "cli::cli_warn(frame = env,")
)
mutant(
  "a ggplot keeps its caller's frame", "saved-results",
  c(
    plots, "about <- table_about(object)",
    "about <- table_about(object); picture$plot_env <- environment()"
  )
)
mutant(
  "a base plot returns its call", "saved-results",
  c(plots, "invisible(x)", "invisible(structure(x, call = sys.call()))")
)
mutant(
  "a checked number keeps its attributes", "saved-results",
  c("R/base-arguments.R", "x <- as.double(x)", "x <- x + 0")
)
mutant(
  "an experiment keeps its setting", "saved-results",
  c(
    "R/study-experiment.R", "result$error <- scores[1, ]",
    "result$error <- scores[1, ]; attr(result, 'graph') <- setting$graph"
  )
)
mutant(
  "any serial names pass as a roster", "core-order",
  c("R/core-order.R", "differs_from_edge_order(numbers, edges)", "TRUE")
)
