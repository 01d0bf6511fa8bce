# Runs the tests of the package in argument 1 that match each alternative of
# argument 2 in turn. At the first failure it prints that test's name, and quits
# with status 3.

arguments <- commandArgs(trailingOnly = TRUE)
Sys.setenv(NOT_CRAN = "true")
reporter <- R6::R6Class(
  inherit = testthat::Reporter,
  public = list(add_result = function(context, test, result) {
    if (inherits(result, c("expectation_failure", "expectation_error"))) {
      cat(conditionMessage(result), "\n", test, "\n", sep = "")
      quit(status = 3)
    }
  })
)
for (filter in unique(strsplit(arguments[2], "|", fixed = TRUE)[[1]])) {
  testthat::test_dir(
    file.path(arguments[1], "tests", "testthat"),
    filter = filter, package = "graphveil", load_package = "installed",
    reporter = reporter$new()
  )
}
