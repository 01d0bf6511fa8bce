# Runs the tests against the installed package. An argument filters the files.
# With GRAPHVEIL_TEST_SETTINGS=true, each test runs under a locale and print
# options that must not reach the data.

# tools/setup.sh compiles locales here if the system lacks them. LOCPATH hides
# the system's own, but for C.UTF-8.
locales <- file.path(Sys.getenv("GRAPHVEIL_CACHE"), "locales")
if (nzchar(Sys.getenv("GRAPHVEIL_CACHE")) && dir.exists(locales)) {
  Sys.setenv(LOCPATH = locales, LC_ALL = "C.UTF-8")
  invisible(Sys.setlocale("LC_ALL", "C.UTF-8"))
}

use_odd_settings <- function() {
  options(scipen = -5, OutDec = ",", digits = 3)
  made <- suppressWarnings(c(
    Sys.setlocale("LC_ALL", "tr_TR.UTF-8"),
    Sys.setlocale("LC_NUMERIC", "de_DE.UTF-8")
  ))
  if (!all(nzchar(made))) stop("This needs tr_TR.UTF-8 and de_DE.UTF-8.")
}

# Its praise fails in Turkish.
reporter <- testthat::SummaryReporter$new(show_praise = FALSE)
if (Sys.getenv("GRAPHVEIL_TEST_SETTINGS") == "true") {
  use_odd_settings()
  # testthat resets OutDec and LC_COLLATE just before it starts each test.
  resetter <- R6::R6Class(
    inherit = testthat::Reporter,
    public = list(start_test = function(context, test) use_odd_settings())
  )
  reporter <- testthat::MultiReporter$new(list(resetter$new(), reporter))
}

Sys.setenv(NOT_CRAN = "true")
cat("Testing with igraph", format(packageVersion("igraph")), "\n")
filter <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(filter) > 0) filter[1],
  package = "graphveil", load_package = "installed",
  reporter = reporter, stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error | results$warning > 0
cat(sprintf(
  "%d passed, %d failed, %d skipped\n",
  sum(!failed & !results$skipped), sum(failed), sum(results$skipped)
))
quit(status = as.integer(any(failed)))
