test_that("fits saved by the released version still work", {
  for (saved in readRDS(test_path("fixtures", "fits-1.rds"))) {
    fit <- saved$fit
    expect_identical(
      utils::capture.output(print(fit), summary(fit)), saved$printed
    )
    expect_equal(tidy(fit, conf.level = 0.8), saved$tidy, tolerance = 1e-5)
    expect_equal(
      igraph::as_edgelist(stats::simulate(fit, seed = 1)[[1]]), saved$drawn
    )
  }
})
