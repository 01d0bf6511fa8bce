weighted_release <- function() {
  graph <- with_names(igraph::make_ring(4), c("1-2", "a", "b", "c"))
  igraph::V(graph)$id <- 123456789012 + 1:4
  igraph::E(graph)$weight <- 1 / 3
  quietly(privatize_graph(graph, 9, keep = "id", levels = 1 / 3, seed = 1))
}

# Expects a refusal once the text of the file `name` is change(text).
expect_cause <- function(name, change, cause, release = weighted_release()) {
  folder <- saved(release)
  path <- file.path(folder, name)
  changed <- change(rawToChar(file_bytes(path)))
  writeBin(if (is.raw(changed)) changed else charToRaw(changed), path)
  for (path in c(folder, local_file(zip_of(files_in(folder))))) {
    expect_refusal(
      read_release(path), paste0(name, ".*", cause), "graphveil_error_damaged"
    )
  }
}

swap <- function(from, to) function(text) gsub(from, to, text)

test_that("a table that a spreadsheet saved is refused, with the signs", {
  changes <- list(
    "quotes dropped" = swap("\"", ""),
    "quotes added" = swap("^vertex", "\"vertex\""),
    "semicolons for commas" = swap(",", ";"),
    "tabs for commas" = swap(",", "\t"),
    "a byte-order mark" = function(x) c(as.raw(c(239, 187, 191)), charToRaw(x)),
    "UTF-16" = function(x) c(as.raw(255:254), rbind(charToRaw(x), raw(1))),
    "other line endings" = swap("\n", "\r"),
    "rounded numbers" = swap("12345678901.", "1.23457E+11"),
    dates = swap("\"1-2\"", "02-Jan"),
    "other line endings, quotes dropped" = function(text) {
      gsub("\n", "\r\n", gsub("\"", "", text))
    }
  )
  for (sign in names(changes)) {
    expect_cause(
      "vertices.csv", changes[[sign]],
      paste0("saved it again \\(", sign, "\\).*copy it again")
    )
  }
  shard <- "edges/part-00001.csv"
  expect_cause(shard, swap("0[.]3+1", "0.333333333"), "\\(rounded numbers\\)")
  expect_cause(shard, swap(",", ";"), "\\(semicolons for commas\\)")
  spectrum <- privatize_spectrum(karate(), 2, seed = 1)
  expect_cause("spectrum.csv", swap("\"", ""), "quotes dropped", spectrum)
})

test_that("other changes are not blamed on a spreadsheet", {
  expect_cause("vertices.csv", swap("\"a\"", "\"z\""), "checksum does not")
  expect_cause("edges/part-00001.csv", swap("1,2", "1,3"), "checksum does not")
  expect_cause("vertices.csv", function(text) {
    "version https://git-lfs.github.com/spec/v1\n"
  }, "git lfs pull")
})

test_that("a shard that a sheet cut off is recognised", {
  bytes <- charToRaw(paste0("from,to\n", strrep("1,2\n", 2^20 - 1)))
  expect_match(spreadsheet_signs(bytes, list(edges = 2e6), NULL), "1,048,576")
})

test_that("an unpacked or converted file is named", {
  folder <- saved(weighted_release(), compress = TRUE)
  packed <- shards_in(folder)
  writeLines(readLines(packed), packed)
  expect_refusal(read_release(folder), "csv.gz.*it was unpacked.*leave it")
  file.rename(packed, sub("[.]gz$", "", packed))
  expect_refusal(read_release(folder), "was unpacked, as .part-00001.csv")
  causes <- c(tab = "original format", xlsx = "spreadsheet", csv.gz = "gzipped")
  for (ending in names(causes)) {
    folder <- saved(weighted_release())
    paths <- file.path(folder, paste0("vertices.", c("csv", ending)))
    file.rename(paths[1], paths[2])
    expect_refusal(read_release(folder), causes[[ending]])
  }
})

test_that("a manifest with Windows endings and a byte-order mark opens", {
  release <- weighted_release()
  path <- file.path(saved(release), "manifest.json")
  text <- paste0(readLines(path), "\r\n", collapse = "")
  writeBin(c(as.raw(c(239, 187, 191)), charToRaw(text)), path)
  expect_identical(privacy_info(path), privacy_info(release))
})
