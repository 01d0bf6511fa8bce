ring <- igraph::make_ring(10)
release <- privatize_graph(ring, 3, seed = 1)

test_that("a value that needs a name is told which", {
  expect_refusal(
    privatize_statistics(ring, 1, "edges"), "^`statistics` must be given by"
  )
  expect_refusal(estimate_degrees(release, "in"), "^`mode` must be given by")
  expect_refusal(estimate_degrees(release, 0.9, "in"), "^`mode` must be given")
  expect_refusal(estimate_spectrum(release, "debiased"), "^`method` must be")
  expect_refusal(estimate_spectrum(release, 2, "largest"), "^`which` must be")
  expect_refusal(privatize_graph(ring, 1, "input"), "^`vertex_order` must be")
  expect_refusal(privatize_spectrum(ring, 1, 2:3), "by name.*`index`")
  expect_refusal(privacy_budget("ledger.csv"), "by name.*`file`")
  expect_refusal(
    privatize_statistics(ring, epsilon = 1, "edges"), "^`statistics` must be"
  )
  expect_refusal(lapply(list(release), estimate_degrees, "in"), "^`mode`")
  expect_refusal(do.call(estimate_degrees, list(release, "in")), "^`mode`")
})

test_that("every function with dots says to name a value in any later place", {
  exports <- setdiff(getNamespaceExports("graphveil"), c("tidy", "glance"))
  checked <- 0
  for (name in exports) {
    defaults <- formals(name)
    dots <- match("...", names(defaults))
    if (is.na(dots)) next
    required <- sum(vapply(defaults[seq_len(dots - 1)], rlang::is_missing, NA))
    # These functions take a string in their third place.
    takes_string <- name %in% c("laplacian_spectrum", "estimate_cut")
    places <- setdiff(required:(dots - 1), if (takes_string) 2)
    for (count in places) {
      for (value in list("text", TRUE, list(1))) {
        expect_refusal(
          do.call(name, c(as.list(rep(1, count)), list(value))),
          "must be given by name"
        )
      }
    }
    checked <- checked + 1
  }
  expect_gt(checked, 15)
})

test_that("a named argument keeps its own error, and good calls work", {
  expect_refusal(estimate_degrees(release, level = "in"), "^`level` must be")
  expect_refusal(estimate_degrees(release, lev = "in"), "^`level` must be")
  forward <- function(...) estimate_degrees(...)
  expect_refusal(forward(release, level = "in"), "^`level` must be")
  expect_refusal(estimate_degrees(release, 2), "^`level` must be")
  optional <- function(level) estimate_spectrum(release, NULL, method = level)
  expect_length(optional("debiased"), 10)
  expect_identical(forward(release, 0.9), forward(level = 0.9, release))
})

test_that("a cut takes its second set of vertices by position", {
  release <- privatize_graph(karate(), 3, seed = 1)
  for (b in list(5:8, 1:34 %in% 5:8)) {
    expect_identical(
      estimate_cut(release, 1:4, b, 0.9),
      estimate_cut(release, a = 1:4, b = 5:8, level = 0.9)
    )
  }
})
