release <- privatize_graph(karate(), 2, seed = 1)
edges_in <- function(path) edges_of(read_release(path))

test_that("a release opens from a zip, one level up, or its manifest", {
  home <- withr::local_tempdir()
  folder <- write_release(release, file.path(home, "our release"))
  dir.create(file.path(home, "__MACOSX", "our release"), recursive = TRUE)
  windows <- files_in(saved(release, compress = TRUE), "donn\x82es/")
  names(windows) <- gsub("/", "\\", names(windows), fixed = TRUE,
                         useBytes = TRUE)
  mac <- c(
    list("r/" = raw(), "r/.DS_Store" = raw(5)), files_in(folder, "r/"),
    list("__MACOSX/r/._manifest.json" = raw(5))
  )
  zips <- list(
    zip_of(files_in(folder)), zip_of(windows), zip_of(mac, streamed = TRUE),
    zip_of(files_in(folder, "paper/data/r/"), method = 0, zip64 = TRUE)
  )
  paths <- c(
    home, file.path(folder, "manifest.json"),
    vapply(zips, local_file, "", environment())
  )
  for (path in paths) {
    expect_identical(edges_in(path), edges_of(release))
    expect_identical(privacy_info(path), privacy_info(release))
    expect_identical(estimate_edges(path), estimate_edges(release))
  }
  spectrum <- privatize_spectrum(karate(), 2, seed = 1)
  zip <- local_file(zip_of(files_in(saved(spectrum), "s/")))
  expect_identical(read_release(zip), spectrum)
})

test_that("nothing in a zip is written to disk, whatever its name", {
  home <- withr::local_tempdir()
  files <- c(files_in(saved(release)), list("../outside.txt" = raw(1)))
  zip <- local_file(zip_of(files))
  withr::local_dir(home)
  before <- snapshot(tempdir())
  expect_identical(edges_in(zip), edges_of(release))
  expect_identical(snapshot(tempdir()), before)
})

test_that("several releases, or none, are refused", {
  home <- withr::local_tempdir()
  expect_refusal(read_release(home), "it is empty")
  for (name in c("b", "a")) write_release(release, file.path(home, name))
  for (path in c(home, local_file(zip_of(files_in(home))))) {
    expect_refusal(privacy_info(path), "2 release folders: .a.* and .b")
  }
  expect_refusal(
    read_release(local_file(zip_of(list(a.txt = raw(1))))), "no .manifest.json"
  )
  expect_refusal(
    read_release(file.path(home, "a", "vertices.csv")), "or a zip of one"
  )
  writeLines("{\"name\": \"an app\"}", file.path(home, "manifest.json"))
  expect_refusal(read_release(home), "not the manifest of a release")
})

test_that("a damaged or oversized zip never gives another release", {
  bytes <- zip_of(files_in(saved(release))[-1], zip64 = TRUE)
  seen <- outcomes(damaged_versions(bytes, 25, 3), edges_in, edges_of(release))
  expect_false("wrong" %in% seen)
  expect_true("refused" %in% seen)
  files <- files_in(saved(release))
  bytes <- zip_of(files[order(names(files) == "vertices.csv")])
  # The top bit of the last entry's size.
  entry <- max(grepRaw("PK\001\002", bytes, fixed = TRUE, all = TRUE))
  expect_refusal(
    read_release(local_file(flip_bit(bytes, 8 * (entry + 26) + 7))),
    "vertices.csv.*limit.*2 GB", "graphveil_error_size"
  )
})

test_that("a file of a folder that cannot be opened is named", {
  names <- c("manifest.json", "vertices.csv", "edges/part-00001.csv")
  refused <- function(names, change, reason) {
    for (name in names) {
      folder <- saved(release)
      path <- file.path(folder, name)
      change(path)
      expect_refusal(read_release(folder), paste0(name, ".*", reason))
      Sys.chmod(path, "700")
    }
  }
  refused(names, function(x) c(unlink(x), dir.create(x)), "is a folder")
  skip_on_os("windows")
  refused(names, function(x) c(unlink(x), file.symlink("gone", x)), "a link")
  locked <- local_file("")
  Sys.chmod(locked, "000")
  skip_if(file.access(locked, 4) == 0, "this account may read anything")
  refused(c(names, "edges", ""), function(x) Sys.chmod(x, "000"), "permissions")
  expect_refusal(read_release(locked), "permissions", "graphveil_error_file")
})
