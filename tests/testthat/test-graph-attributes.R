test_that("values labelled as missing become NA, as haven sees them", {
  skip_if_not_installed("haven")
  cases <- list(
    haven::labelled_spss(c(1, 2, 9, NA), na_values = 9),
    haven::labelled_spss(c(1L, 97L, 99L, -1L), NULL, -1L, c(97L, 99L)),
    haven::labelled_spss(c(1, 1e9, NA), na_range = c(90, Inf)),
    haven::labelled_spss(c("a", "x", "b"), na_values = "x"),
    haven::labelled(c(1, haven::tagged_na("a")), c(no = haven::tagged_na("a")))
  )
  for (x in cases) {
    dropped <- drop_labelled_missing(x)
    expect_identical(attributes(dropped), attributes(x))
    expect_identical(as.vector(is.na(unclass(dropped))), is.na(x))
    expect_identical(unclass(dropped)[!is.na(x)], unclass(x)[!is.na(x)])
  }
  expect_false(any(haven::is_tagged_na(dropped)))
})

test_that("other values are left as they are", {
  cases <- list(
    NULL, c(a = 1, b = NA, c = NaN), factor(c("a", NA)), list(1, 2), "NA",
    as.Date(c("2020-01-01", NA)), matrix(c(1, NA), 1), as.raw(1)
  )
  for (x in cases) expect_identical(drop_labelled_missing(x), x)
})
