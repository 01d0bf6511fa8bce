# Doubles from random bits, so that no parser has had a hand in them.
random_doubles <- function(count) {
  x <- readBin(as.raw(sample(0:255, 8 * count, TRUE)), "double", count)
  x[is.finite(x)]
}

# R reads the first one last digit too low where it has a long double.
awkward_numbers <- c(1.000444, 1000444 / 1e6, log(5), 1 / 3, 0.1)

test_that("text is read as the nearest double", {
  # A quotient of two exact doubles is correctly rounded.
  digits <- 1e6 + 0:99999
  expect_identical(
    parse_numbers(sprintf("%.0f.%06.0f0", digits %/% 1e6, digits %% 1e6)),
    digits / 1e6
  )
  expect_identical(
    parse_numbers(
      c("9007199254740993", "9007199254740993.0000001", "5.0e-324")
    ),
    c(2^53, 2^53 + 2, 2^-1074)
  )
  expect_identical(
    parse_numbers(c("Inf", "-Inf", "NaN", "NA", "", "1x", NA)),
    c(Inf, -Inf, NaN, NA, NA, NA, NA)
  )
})

test_that("unmarked short text is read as R reads it", {
  text <- c(sprintf("1.%05d1", 0:99999), "1.000444", "1e-300", "1.5e+200")
  expect_identical(parse_numbers(text), as.double(text))
  # Up to four decimals need no mark, as the parsers agree.
  expect_identical(as.double(sprintf("%.4f", 1:2e5 / 1e4)), 1:2e5 / 1e4)
  expect_identical(
    spell_exactly(c(0.25, 12, 123456 / 1e6, 1 / 1e6, -15 / 1e7, 1 / 3)),
    c("0.25", "12", "0.1234560", "1.0e-06", "-1.50e-06", "0.33333333333333331")
  )
})

test_that("any double survives text, and JSON", {
  # jsonlite follows LC_NUMERIC, which an exported function would set aside.
  local_settings(plain_settings)
  for_all(5, function(case) {
    x <- c(random_doubles(2000), round(stats::runif(5000), 7), awkward_numbers)
    expect_identical(parse_numbers(spell_exactly(x)), x)
    file <- withr::local_tempfile()
    write_checked_json(list(x = as.list(x)), file, NULL)
    expect_identical(as.double(unlist(read_checked_json(file, NULL)$x)), x)
  })
})

test_that("any epsilon resumes its release, and reopens its ledger", {
  for (epsilon in awkward_numbers) {
    file <- withr::local_tempfile()
    folder <- withr::local_tempfile()
    budget <- privacy_budget(epsilon, epsilon / 7, file = file)
    expect_identical(unname(budget_remaining(budget)), epsilon / c(1, 7))
    interrupt_stream(
      folder, epsilon, budget = budget, input = karate(), done = 0
    )
    budget <- privacy_budget(epsilon, epsilon / 7, file = file)
    stream(folder, epsilon, budget = budget, input = karate())
    expect_identical(privacy_info(read_release(folder))$epsilon, epsilon)
    other <- epsilon * (1 + 1e-9)
    expect_refusal(stream(folder, other, input = karate()), "its epsilon")
    expect_refusal(privacy_budget(other, file = file), "cannot change")
  }
})

test_that("weights, levels and attributes come back to the last digit", {
  withr::local_seed(1)
  x <- unique(c(awkward_numbers, 1 + 2^-52 * 0:2, random_doubles(200)))
  graph <- igraph::set_edge_attr(
    igraph::make_ring(length(x)), "weight", value = x
  )
  igraph::vertex_attr(graph) <- list(x = x)
  release <- privatize_graph(
    graph, 1000, levels = x, keep = "x", vertex_order = "input"
  )
  copy <- read_release(write_release(release, withr::local_tempfile()))
  expect_identical(privacy_info(copy)$levels, sort(x))
  expect_identical(igraph::edge_attr(copy), igraph::edge_attr(release))
  expect_identical(igraph::vertex_attr(copy), list(x = x))
})

test_that("stored numbers are spelt and read alike under a decimal comma", {
  x <- withr::with_seed(1, c(random_doubles(500), awkward_numbers, 1.5e-6, Inf))
  text <- spell_exactly(x)
  local_settings(german_numbers)
  expect_identical(spell_exactly(x), text)
  expect_identical(parse_numbers(text), x)
  expect_identical(cpp_parse_numbers(c("0.5", "0,5")), c(0.5, NA))
  expect_identical(plain_number(0.25), "0.25")
})

test_that("stored text with a decimal comma is read as the nearest double", {
  expect_identical(
    parse_numbers(c("-0,5", "1,000444", "1,5.0e-06", "1,5.0", "1,2,3", ",")),
    c(-0.5, 1000444 / 1e6, 15 / 1e7, NA, NA, NA)
  )
})
