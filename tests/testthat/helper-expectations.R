# Runs `property(case)` under the seeds 1 to `cases`, and names a failing one.
for_all <- function(cases, property) {
  for (case in seq_len(cases)) {
    withCallingHandlers(
      withr::with_seed(case, property(case)),
      expectation_failure = function(failure) message("Failed for case ", case)
    )
  }
}

expect_refusal <- function(code, pattern, class = "graphveil_error") {
  error <- expect_error(code, class = class)
  expect_s3_class(error, "graphveil_error")
  expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
}

# A chi-squared test, with the cells that expect under 5 counts pooled.
expect_frequencies <- function(counts, probabilities) {
  expected <- sum(counts) * probabilities / sum(probabilities)
  cell <- ifelse(expected < 5, 0, seq_along(counts))
  expected <- tapply(expected, cell, sum)
  statistic <- sum((tapply(counts, cell, sum) - expected)^2 / expected)
  p_value <- stats::pchisq(statistic, length(expected) - 1, lower.tail = FALSE)
  expect_gt(p_value, 1e-4)
}

# Exact two-sided binomial tests of all `counts` together.
expect_binomial <- function(counts, size, p) {
  tails <- pmin(
    stats::pbinom(counts, size, p),
    stats::pbinom(counts - 1, size, p, lower.tail = FALSE)
  )
  expect_gt(min(tails) * 2 * length(counts), 1e-4)
}

expect_close <- function(actual, expected, absolute) {
  expect_length(actual, length(expected))
  expect_lte(max(abs(actual - expected), 0), absolute)
}

quietly <- function(code) suppressMessages(code)

# For tests that use a release with too much noise on purpose.
despite_noise <- function(code) {
  suppressWarnings(code, classes = "graphveil_warning_swamped")
}

test_key <- function(seed) as.vector(openssl::sha256(charToRaw(format(seed))))

# A file with `content`, which is lines of text or raw bytes.
local_file <- function(content, frame = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = frame)
  if (!is.raw(content)) {
    content <- charToRaw(paste0(content, "\n", collapse = ""))
  }
  writeBin(content, path)
  path
}

# Tests that start other R processes, which must load an installed graphveil.
skip_without_processes <- function() {
  skip_on_cran()
  skip_if_not_installed("callr")
  skip_if_not(file.exists(system.file("Meta", package = "graphveil")))
}

wait_until <- function(condition) {
  deadline <- Sys.time() + 60
  while (!condition() && Sys.time() < deadline) Sys.sleep(0.005)
  expect_true(condition())
}
