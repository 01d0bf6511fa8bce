# Version 0.1.0 wrote these fixtures with LC_NUMERIC set to de_DE.UTF-8. The
# spectrum and statistics in releases.rds are what it was given to write.
comma_fixture <- function(name) test_path("fixtures", "commas-3", name)
made <- readRDS(comma_fixture("releases.rds"))

ring <- igraph::make_ring(6)
igraph::vertex_attr(ring) <- list(
  name = c("a", "b,1", "c", "d", "e", "f"),
  score = c(0.5, 1 / 3, -2, 15 / 1e8, 1000444 / 1e6 - 2^-52, NA),
  count = c(1L, 100000L, 3L, NA, 5L, 6L), grade = rep(c("x", "y"), 3),
  x = c(1, 1.2, 1, 1, 1, 1), y = c(2.5, 5, 1, 1, 1, 1)
)

test_that("folders with decimal commas open exactly", {
  release <- read_release(comma_fixture("graph"))
  expected <- privatize_graph(ring, 1.5, seed = 1)
  expect_identical(igraph::vertex_attr(release), igraph::vertex_attr(ring)[1:4])
  expect_identical(edges_of(release), edges_of(expected))
  expect_equal(privacy_info(release), privacy_info(expected), tolerance = 1e-15)
  # This one's manifest has no fraction, so only its table shows the commas.
  exact <- read_release(comma_fixture("exact"))
  expect_identical(igraph::V(exact)$score, igraph::V(ring)$score)
  expect_identical(read_release(comma_fixture("spectrum")), made$spectrum)
  statistics <- read_release(comma_fixture("statistics"))
  expect_identical(c(statistics), c(made$statistics))
  expect_identical(privacy_info(statistics), privacy_info(made$statistics))
})

test_that("a row with two readings is refused, with the true cause", {
  folder <- comma_fixture("unclear")
  expect_refusal(read_release(folder), "decimal commas.*row 1.*write_release")
  expect_identical(privacy_info(folder)$epsilon, 1.5)
})

test_that("any table with decimal commas is read exactly or refused", {
  local_settings(plain_settings)
  read <- 0
  for_all(40, function(case) {
    number <- function() {
      sample(c(NA, Inf, -3:12, stats::rnorm(30) * 10^(-9:20), 1:9 / 4), 2)
    }
    values <- list(
      a = number(), b = number(), c = c("1,5", NA), d = number(),
      e = sample(c(NA, 1:20), 2), f = c(TRUE, NA), g = number()
    )[sort(sample(7, 4))]
    table <- format_roster(values, 2, NULL, spell = spell_with_comma)
    back <- tryCatch(
      parse_roster(local_file(table$lines), table$columns, 3),
      graphveil_error_damaged = function(error) NULL
    )
    if (!is.null(back)) expect_identical(back, values)
    read <<- read + !is.null(back)
  })
  expect_gt(read, 20)
})

test_that("a saved release whose levels have decimal commas keeps them", {
  release <- igraph::upgrade_graph(made$weighted)
  expect_identical(privacy_info(release)$levels, c(0.5, 2))
  expect_identical(
    igraph::E(read_release(saved(release)))$weight, igraph::E(release)$weight
  )
})

test_that("a plan with decimal commas is finished, with decimal points", {
  folder <- withr::local_tempfile()
  dir.create(progress_path(folder), recursive = TRUE)
  file.copy(comma_fixture("plan.json"), plan_file(folder), copy.mode = FALSE)
  finish <- function(keep) {
    privatize_file(ring, folder, 1.5, keep = keep, seed = 1)
  }
  expect_refusal(finish("x"), "its roster")
  finish(c("x", "y"))
  expect_identical(
    igraph::vertex_attr(read_release(folder)),
    igraph::vertex_attr(ring)[c("name", "x", "y")]
  )
})
