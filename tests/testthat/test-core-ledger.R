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
  system2("chgrp", c(61000, folder))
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
  system2("chgrp", c(61000, file.path(folder, "ledger")))
  expect_identical(run_as(61002, spend), "2")
  expect_identical(run_as(61001, spend), "1")
  expect_identical(run_as(61002, spend), "0")
})
