release <- privatize_graph(karate(), 2, seed = 1)

# A copy of the folder as it stood before and after each step of writing `x`,
# which is what a killed process leaves.
killed_folders <- function(x, home) {
  folder <- file.path(home, "whole")
  copies <- character()
  keep <- function() {
    copy <- file.path(home, length(copies))
    dir.create(copy)
    file.copy(folder, copy, recursive = TRUE)
    copies <<- c(copies, file.path(copy, "whole"))
  }
  # Every new file, new folder and move is followed by a flush.
  local_wrapped("cpp_flush", function(flush) function(...) keep())
  # Windows cannot copy a file that is locked.
  local_wrapped("lock_staging", function(lock) function(...) NULL)
  write_release(x, folder)
  copies
}

test_that("after a kill at any step, the read says so and the retry works", {
  for (x in list(release, privatize_spectrum(karate(), 2, seed = 1))) {
    home <- withr::local_tempdir()
    folders <- killed_folders(x, home)
    whole <- files_in(file.path(home, "whole"))
    expect_gt(length(folders), 10)
    for (folder in folders) {
      if (file.exists(file.path(folder, "manifest.json"))) {
        expect_refusal(write_release(x, folder), "is finished")
      } else {
        expect_refusal(read_release(folder), "cut short")
        if (file.exists(staging_path(folder, "manifest.json"))) {
          expect_refusal(write_release(x, folder), "cut short.*now whole")
        } else {
          write_release(x, folder)
        }
      }
      files <- files_in(folder)
      expect_identical(names(files), names(whole))
      same <- names(files) != "manifest.json"
      expect_identical(files[same], whole[same])
      expect_false(dir.exists(staging_path(folder)))
      expect_identical(privacy_info(folder), privacy_info(x))
    }
  }
})

test_that("a retry never deletes or replaces a user's file", {
  for (folder in killed_folders(release, withr::local_tempdir())) {
    own <- file.path(folder, "README.md")
    if (file.exists(own)) next
    writeLines("mine", own)
    expect_refusal(write_release(release, folder), "already holds|in the way")
    expect_identical(readLines(own), "mine")
  }
})

test_that("a killed process frees the folder, and a live one does not", {
  skip_without_processes()
  folder <- withr::local_tempfile()
  ready <- withr::local_tempfile()
  writer <- callr::r_bg(function(release, folder, ready) {
    pause <- bquote({
      file.create(.(ready))
      Sys.sleep(60)
    })
    trace("close_folder", pause, where = asNamespace("graphveil"))
    graphveil::write_release(release, folder)
  }, list(release, folder, ready))
  withr::defer(writer$kill())
  wait_until(function() file.exists(ready))
  expect_refusal(write_release(release, folder), "still writing")
  writer$kill()
  zip <- local_file(zip_of(files_in(folder, "r/")))
  expect_refusal(read_release(zip), "cut short")
  expect_refusal(privatize_file(karate(), folder, 1), "cut short")
  write_release(release, folder)
  expect_identical(edges_of(read_release(folder)), edges_of(release))
})

test_that("tables without a manifest are explained, and left alone", {
  folder <- saved(release)
  unlink(file.path(folder, "manifest.json"))
  before <- snapshot(folder)
  expect_refusal(read_release(folder), "tables, but no.*cut short")
  expect_refusal(write_release(release, folder), "cut short.*delete them")
  expect_identical(snapshot(folder), before)
})

test_that("a failed write leaves nothing, and Finder's files are no obstacle", {
  folder <- withr::local_tempfile()
  local({
    local_wrapped("cpp_write_shard", function(write) function(...) stop("full"))
    expect_refusal(write_release(release, folder), "Could not write")
  })
  expect_false(file.exists(folder))
  dir.create(folder)
  file.create(file.path(folder, ".DS_Store"))
  write_release(release, folder)
  expect_identical(privacy_info(folder), privacy_info(release))
})
