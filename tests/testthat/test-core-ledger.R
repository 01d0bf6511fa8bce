spend_from <- function(budget, epsilon) {
  privatize_edges(cbind(1, 2), 3, epsilon, budget = budget)
}

local_ledger <- function(frame = parent.frame()) {
  file.path(withr::local_tempdir(.local_envir = frame), "ledger.txt")
}

test_that("a ledger that was moved, spent and deleted does not reset", {
  file <- local_ledger()
  moved <- local_ledger()
  privacy_budget(1, file = file)
  file.rename(file, moved)
  spend_from(privacy_budget(1, file = moved), 1)
  unlink(moved)
  for (path in c(file, moved)) {
    expect_refusal(privacy_budget(1, file = path), "is missing")
  }
})

test_that("spending alone marks a ledger whose lock was cleared away", {
  file <- local_ledger()
  budget <- privacy_budget(1, file = file)
  unlink(setdiff(list.files(dirname(file), full.names = TRUE), file))
  spend_from(budget, 1)
  unlink(file)
  expect_refusal(privacy_budget(1, file = file), "is missing")
})

test_that("an older copy of a ledger is refused", {
  file <- local_ledger()
  budget <- privacy_budget(1, file = file)
  fresh <- readLines(file)
  spend_from(budget, 1)
  spent <- readLines(file)
  writeLines(fresh, file)
  expect_refusal(privacy_budget(1, file = file), "older copy")
  expect_refusal(spend_from(budget, 1), "older copy")
  expect_refusal(budget_remaining(budget), "older copy")
  unlink(paste0(file, ".lock"))
  expect_refusal(privacy_budget(1, file = file), "older copy")
  # A copy that was spent apart has as many rows, but not the same ones.
  fork <- local_file(fresh)
  spend_from(privacy_budget(file = fork), 0.01)
  file.copy(fork, file, overwrite = TRUE)
  expect_refusal(privacy_budget(1, file = file), "older copy")
  file.copy(
    privacy_budget(1, file = local_ledger())$file, file, overwrite = TRUE
  )
  expect_refusal(privacy_budget(1, file = file), "another ledger")
  writeLines(spent, file)
  expect_identical(budget_remaining(budget)[["epsilon"]], 0)
})

test_that("a mark in the lock file, or a broken link, shows a lost ledger", {
  file <- local_ledger()
  writeLines("This name has a ledger.", paste0(file, ".lock"))
  expect_refusal(privacy_budget(1, file = file), "is missing")

  skip_on_os("windows")
  real <- local_ledger()
  link <- local_ledger()
  privacy_budget(1, file = real)
  file.symlink(real, link)
  spend_from(privacy_budget(1, file = link), 1)
  unlink(real)
  expect_refusal(privacy_budget(1, file = link), "is missing")
})

test_that("a lock is open to those who may replace the ledger, and no more", {
  skip_on_os("windows")
  modes <- c("700" = "600", "755" = "600", "770" = "660", "1777" = "600")
  for (folder in names(modes)) {
    file <- local_ledger()
    budget <- privacy_budget(1, file = file)
    Sys.chmod(c(dirname(file), file), c(folder, "640"), use_umask = FALSE)
    spend_from(budget, 0.5)
    expect_identical(
      format(file.mode(paste0(file, c("", ".seen", ".lock")))),
      c("640", rep(modes[[folder]], 2))
    )
  }
})

test_that("two accounts of one group share a ledger", {
  skip_without_processes()
  skip_if_not(Sys.info()[["user"]] == "root" && nzchar(Sys.which("setpriv")))
  # The accounts get a copy of the package, as they may not see this one.
  home <- withr::local_tempdir(tmpdir = dirname(tempdir()))
  for (package in c("graphveil", "filelock")) {
    file.copy(system.file(package = package), home, recursive = TRUE)
  }
  folder <- file.path(home, "team")
  dir.create(folder)
  system2("chmod", c("-R", "a+rX", home))
  system2("chgrp", c("61000", folder))
  Sys.chmod(folder, "770", use_umask = FALSE)
  run_as <- function(user, code) {
    code <- sprintf(
      "library(graphveil); Sys.umask('007'); f <- '%s/ledger'; %s", folder, code
    )
    suppressWarnings(system2(
      "setpriv",
      c(
        paste0(c("--reuid=", "--regid="), user), "--groups=61000",
        file.path(R.home("bin"), "Rscript"), "-e", shQuote(code)
      ),
      stdout = TRUE, stderr = TRUE,
      env = c(paste0(c("R_LIBS=", "HOME="), home), "TMPDIR=", "R_TESTS=")
    ))
  }
  withr::local_dir(home)
  skip_if_not(identical(run_as(61001, "cat(1)"), "1"))
  spend <- paste(
    "b <- privacy_budget(4, file = f);",
    "x <- privatize_edges(cbind(1, 2), 3, 1, budget = b);",
    "cat(budget_remaining(b)[1])"
  )
  expect_identical(run_as(61001, spend), "3")
  expect_match(run_as(61002, spend), "may not read", all = FALSE)
  system2("chgrp", c("61000", file.path(folder, "ledger")))
  expect_identical(run_as(61002, spend), "2")
  expect_identical(run_as(61001, spend), "1")
  expect_identical(run_as(61002, spend), "0")
})

# Version 0.1.0 wrote these under a negative `scipen`, a decimal comma, or both.
harmed_ledger <- function(name, frame = parent.frame()) {
  file <- local_ledger(frame)
  stored <- test_path("fixtures", "settings", paste0("ledger-", name, ".txt"))
  file.copy(stored, file, copy.mode = FALSE)
  file
}

test_that("ledgers that a session's settings reached open whole, and spend", {
  truth <- list(
    `1-scipen` = list(c(3.5, 1 / 1e6), c(0.25, 0.5), c(0, 0)),
    `2-scipen` = list(c(3, 0), 0.5, 0),
    `1-comma` = list(c(3.5, 0.25), c(0.5, 1 / 3, 1), c(0, 0, 15 / 1e7)),
    `2-comma` = list(c(3, 0), 0.5, 0),
    `1-mixed` = list(c(4, 0), c(1, 0.5, 0.25), c(0, 0, 0))
  )
  spend <- function(budget, epsilon) {
    privatize_statistics(
      igraph::make_ring(5), epsilon,
      statistics = "edges", unit = "vertex", max_degree = 2, budget = budget
    )
  }
  for (name in names(truth)) {
    file <- harmed_ledger(name)
    totals <- truth[[name]][[1]]
    charges <- truth[[name]][2:3]
    lines <- readLines(file)
    damaged <- local_file(sub("\t0([.,])5\t", "\t0\\14\t", lines))
    expect_refusal(privacy_budget(file = damaged), "checksum")

    budget <- privacy_budget(totals[1], totals[2], file = file)
    left <- totals - vapply(charges, sum, 0)
    expect_equal(unname(budget_remaining(budget)), left, tolerance = 1e-14)
    expect_refusal(spend(budget, left[1] + 0.001), "would cost")
    spend(budget, 1)
    ledger <- read_ledger(file, NULL)
    expect_identical(ledger$epsilon_charged, c(0, charges[[1]], 1))
    expect_identical(ledger$delta_charged, c(0, charges[[2]], 0))
    # The spend leaves a ledger that version 0.1.0 reads too.
    expect_identical(
      readLines(file)[1], paste0(ledger_title, substr(name, 1, 1))
    )
    expect_false(any(grepl(",", readLines(file)[-1], fixed = TRUE)))
  }
})

test_that("a ledger that lost its totals pays nothing until they are stated", {
  file <- harmed_ledger("1-lost-totals")
  lines <- readLines(file)
  saved <- structure(
    list(id = strsplit(lines[3], "\t")[[1]][8], file = file),
    class = "graphveil_budget"
  )
  expect_refusal(spend_from(saved, 0.1), "lost its total epsilon and delta")
  expect_refusal(budget_remaining(saved), "lost its total")
  expect_refusal(privacy_budget(file = file), "lost its total")
  expect_refusal(privacy_budget(3.5, file = file), "lost its total")
  expect_identical(readLines(file), lines)
  privacy_budget(3.5, 1e-6, file = file)
  spend_from(saved, 0.5)
  expect_identical(budget_remaining(saved), c(epsilon = 1.5, delta = 1e-6))
  expect_refusal(privacy_budget(9, 1e-6, file = file), "cannot change")

  # This one has paid 2 of its 1.5.
  budget <- privacy_budget(1.5, file = harmed_ledger("1-lost-epsilon"))
  expect_identical(budget_remaining(budget), c(epsilon = 0, delta = 0))
  expect_refusal(spend_from(budget, 0.1), "would cost")
})

test_that("a charge that is no number is refused, whatever the checksum", {
  lines <- utils::head(readLines(harmed_ledger("2-comma")), -1)
  lines <- gsub("0,5", "NA", lines, fixed = TRUE)
  file <- local_file(c(lines, paste("sha256", digest_lines(lines))))
  expect_refusal(privacy_budget(file = file), "charge that is not a number")
})
