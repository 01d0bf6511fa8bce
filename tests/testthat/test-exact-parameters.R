test_that("flip_probability() is vectorised and keeps small values", {
  expect_equal(flip_probability(c(0, log(3), Inf)), c(0.5, 0.25, 0))
  expect_equal(flip_probability(log(9), 2), 0.25)
  expect_equal(log(flip_probability(100)), -100)
  expect_refusal(flip_probability(c(1, -2)), "`epsilon`.*not -2")
})

test_that("the bounded Laplace scale agrees with IBM's diffprivlib 0.6.6", {
  epsilon <- c(0.835 / 167, 2.5 / 167, 1, 2.5)
  scales <- function(delta) {
    vapply(epsilon, bounded_laplace_scale, 0, 2, 0, 168, delta)
  }
  expect_close(
    scales(0), c(794.7302482204, 265.0686183716, 3.2252107918, 1.0605901617),
    1e-7
  )
  expect_close(
    scales(0.05), c(69.9706176913, 59.3190191311, 3.0401166205, 1.0345349878),
    1e-8
  )
})

test_that("the scale is just enough for noise on a grid", {
  for_all(20, function(case) {
    top <- sample(c(30, 200), 1)
    sensitivity <- sample(10:40, 1)
    epsilon <- stats::runif(1, 0.05, 3)
    b <- bounded_laplace_scale(epsilon, sensitivity, 0, top)
    distance <- abs(outer(0:top, 0:top, "-"))
    log_law <- -distance / b - log(rowSums(exp(-distance / b)))
    loss <- max(vapply(0:top + 1, function(x) {
      max(log_law[x, ] - t(log_law[distance[x, ] <= sensitivity, ]))
    }, 0))
    expect_lte(loss, epsilon + 1e-12)
    expect_gt(loss, 0.9 * epsilon)
  })
})

test_that("the scale has its limits, and refuses bad intervals", {
  expect_identical(bounded_laplace_scale(0, 2, 0, 10), Inf)
  expect_identical(bounded_laplace_scale(Inf, 2, 0, 10), 0)
  expect_identical(bounded_laplace_scale(1, 0, 0, 10), 0)
  expect_equal(bounded_laplace_scale(2, 50, -5, 5), 5)
  expect_refusal(bounded_laplace_scale(1, 2, 3, 3), "`upper` must")
  expect_refusal(bounded_laplace_scale(1, -2, 0, 3), "`sensitivity` must")
})
