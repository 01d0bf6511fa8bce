pairs <- cbind(1:20, 2:21)
csv <- function(rows) {
  charToRaw(paste0(pairs[rows, 1], ",", pairs[rows, 2], "\n", collapse = ""))
}
text <- c(charToRaw("from,to\n"), csv(1:20))
read_pairs <- function(path) {
  unname(edges_of(quietly(read_network(path, vertices = 1:21))) + 0L)
}
one_file <- function(...) zip_of(list(edges.csv = text), ...)

test_that("a damaged archive gives the right graph or a refusal", {
  archives <- list(
    one_file(), one_file(method = 0), one_file(zip64 = TRUE),
    one_file(streamed = TRUE), gzip_bytes(text)
  )
  truth <- read_pairs(local_file(text))
  expect_equal(truth, pairs)
  for (bytes in archives) {
    expect_identical(read_pairs(local_file(bytes)), truth)
    seen <- outcomes(damaged_versions(bytes, 20, 3), read_pairs, truth)
    expect_false("wrong" %in% seen)
  }
  expect_refusal(
    read_pairs(local_file(flip_bit(one_file(method = 0), 8 * 47 + 1))),
    "edges.csv.*CRC", "graphveil_error_file"
  )
})

test_that("the archives of these tests are what R's own unzip reads", {
  for (bytes in list(one_file(), one_file(zip64 = TRUE, streamed = TRUE))) {
    out <- utils::unzip(local_file(bytes), exdir = withr::local_tempdir())
    expect_identical(file_bytes(out), text)
  }
})

test_that("a gzip file of several streams is read whole or refused", {
  first <- gzip_bytes(c(charToRaw("from,to\n"), csv(1:9)))
  both <- c(first, gzip_bytes(csv(10:20)))
  for (bytes in list(both, c(both, raw(3e5)), c(both, gzip_bytes(raw())))) {
    expect_equal(read_pairs(local_file(bytes)), pairs)
  }
  damaged <- c(
    lapply(8 * length(first) + c(0, 7, 8, 15), flip_bit, bytes = both),
    list(both[seq_len(length(first) + 1)])
  )
  for (bytes in damaged) {
    expect_refusal(read_pairs(local_file(bytes)), "incomplete gzip")
  }
})

test_that("plain and gzipped bytes arrive whole at any size", {
  withr::local_seed(1)
  for (size in c(0, 1, 2^17 + -1:1, 2^18, 5e5)) {
    bytes <- as.raw(sample(32:255, size, TRUE))
    for (stored in list(bytes, gzip_bytes(bytes))) {
      file <- cpp_read_file(local_file(stored), 1e9, Inf, identity)
      expect_identical(file[1:2], list(bytes = bytes, problem = ""))
    }
  }
})

test_that("a workbook whose cells or part names changed is refused", {
  skip_if_not_installed("readxl")
  parts <- withr::local_tempdir()
  utils::unzip(test_path("fixtures", "office.xlsx"), exdir = parts)
  bytes <- zip_of(files_in(parts), method = 0)
  read <- function(bytes) {
    suppressWarnings(quietly(read_network(local_file(bytes))))
  }
  expect_identical(
    igraph::as_edgelist(read(bytes)),
    igraph::as_edgelist(read(file_bytes(test_path("fixtures", "office.xlsx"))))
  )
  last <- function(text) max(grepRaw(text, bytes, fixed = TRUE, all = TRUE))
  expect_refusal(read(flip_bit(bytes, 8 * (last("</v>") - 2))), "CRC")
  expect_refusal(read(flip_bit(bytes, 8 * last("styles.xml"))), "damaged")
})

test_that("a zip that cannot be read says why", {
  refused <- function(bytes, ...) {
    expect_refusal(read_pairs(local_file(bytes)), ...)
  }
  refused(one_file(flags = 1), "encrypted")
  refused(one_file(method = 9), "Deflate64")
  refused(utils::head(one_file(), -30), "incomplete zip")
  from_mac <- list("__MACOSX/._edges.csv" = raw(9), edges.csv = text)
  expect_equal(read_pairs(local_file(zip_of(from_mac))), pairs)
  for (type in c("bzip2", "xz")) {
    refused(memCompress(text, type), paste(type, "is not read"))
  }
})

test_that("a zip compressed by bzip2 is read, and checked", {
  path <- test_path("fixtures", "bzip2.zip")
  expect_equal(read_pairs(path), pairs)
  seen <- outcomes(
    damaged_versions(file_bytes(path), 15, 1), read_pairs, read_pairs(path)
  )
  expect_false("wrong" %in% seen)
})

test_that("a file that cannot be opened is named, with the reason", {
  expect_refusal(read_network(tempdir()), "is a folder", "graphveil_error_file")
  skip_on_os("windows")
  link <- withr::local_tempfile()
  file.symlink(withr::local_tempfile(), link)
  expect_refusal(read_network(link), "link to something")
  expect_refusal(read_network(local_file(text), vertices = link), "link to")
  path <- local_file(text)
  Sys.chmod(path, "000")
  skip_if(file.access(path, 4) == 0, "this account may read anything")
  expect_refusal(read_network(path), "permissions", "graphveil_error_file")
})
