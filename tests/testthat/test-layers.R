r_layers <- list(
  base = character(),
  graph = "base",
  release = c("graph", "base"),
  exact = c("graph", "base"),
  read = c("graph", "base"),
  model = c("exact", "graph", "base"),
  core = c("release", "graph", "base"),
  privatize = c("core", "model", "read", "release", "exact", "graph", "base"),
  estimate = c("model", "release", "exact", "graph", "base")
)
r_layers$study <- r_layers$hooks <- names(r_layers)

cpp_layers <- list(
  support = character(),
  graph = "support",
  storage = "support",
  text = "support",
  random = "support",
  spectrum = c("graph", "support"),
  counts = c("graph", "support"),
  model = c("counts", "graph", "support"),
  mechanism = c("random", "graph", "support")
)
cpp_layers$bridge <- names(cpp_layers)

test_that("R calls follow the layers, and no files form a cycle", {
  uses <- r_uses(source_root())
  expect_gt(nrow(uses), 300)
  expect_identical(uses$name[is.na(uses$to)], character())
  expect_identical(anyDuplicated(names(attr(uses, "home"))), 0L)
  expect_identical(against_layers(uses, r_layers), character())
  expect_identical(files_in_cycles(uses), character())
  expect_false("hooks" %in% layer_of(uses$to))
  # ::: and get() would hide a call from this test.
  code <- unlist(lapply(
    list.files(file.path(source_root(), "R"), "-", full.names = TRUE), readLines
  ))
  hidden <- "graphveil::|\\b(get0?|match.fun|getFromNamespace|.Call)\\("
  expect_identical(grep(hidden, code, value = TRUE), character())
})

test_that("C++ includes follow the layers, and no files form a cycle", {
  uses <- cpp_uses(source_root())
  expect_gt(nrow(uses), 100)
  inner <- uses[grepl("/", uses$from), ]
  expect_identical(against_layers(inner, cpp_layers), character())
  expect_identical(files_in_cycles(uses), character())
  stages <- paste0(
    "model", c("/common", "/fit", "/draw", "/levels", "/rewire", "")
  )
  stage <- function(file) match(dirname(file), stages)
  expect_true(all(stage(uses$from) >= stage(uses$to), na.rm = TRUE))

  reached <- all_uses(uses)
  reached <- reached[grepl("[.]cpp$", reached$from), ]
  users <- function(to) unique(layer_of(reached$from[grepl(to, reached$to)]))
  # The oracle in the exact layer is a mechanism, but has no key and no secret.
  keyed <- c("core", "study", "hooks")
  expect_setequal(users("^(mechanism|random)/"), c(keyed, "exact"))
  expect_setequal(users("^bridge/core"), keyed)
  expect_false("core" %in% users("^(model|counts)/"))
})

test_that("rule 8: only the meter makes keys, holds edges and draws", {
  uses <- r_uses(source_root())
  # Experiments rehearse the samplers, and their results are not releases.
  uses <- uses[layer_of(uses$from) != "study", ]
  users <- function(pattern) unique(uses$from[grepl(pattern, uses$name)])
  expect_identical(users("^(noise_key|cpp_hold)$"), "core-meter.R")
  expect_identical(users("^(ask|cpp_draw_.*)$"), "core-draws.R")
  expect_identical(users("^(meter_jobs|cpp_run_job)$"), "core-shards.R")
  expect_identical(users("^charge_budget$"), "core-meter.R")
})

test_that("a call against the layers, and a cycle, are found", {
  root <- withr::local_tempdir()
  sources <- list(
    "R/base-a.R" = "low <- function() stop(\"{high()}\")",
    "R/graph-b.R" = "high <- function(x = low) lapply(1, cpp_draw)",
    "R/graph-c.R" = "other <- function(high) high()",
    "src/core-d.cpp" = "int cpp_draw() {",
    "src/model/e.h" = "#include \"random/f.h\"",
    "src/random/f.h" = "#include \"model/e.h\""
  )
  for (name in names(sources)) {
    path <- file.path(root, name)
    dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
    writeLines(sources[[name]], path)
  }
  expect_setequal(
    against_layers(r_uses(root), r_layers),
    c("base-a.R graph-b.R high", "graph-b.R core-d.cpp cpp_draw")
  )
  expect_setequal(files_in_cycles(r_uses(root)), c("base-a.R", "graph-b.R"))
  expect_length(against_layers(cpp_uses(root), cpp_layers), 2)
  expect_length(files_in_cycles(cpp_uses(root)), 2)
})

test_that("the contributors' guide lists the whole core", {
  guide <- file.path(source_root(), "CONTRIBUTING.md")
  skip_if_not(file.exists(guide))
  lines <- readLines(guide)
  rows <- grep("^\\| [0-9]+ \\|", lines, value = TRUE)
  withr::local_dir(source_root())
  named <- unlist(regmatches(rows, gregexpr("(R|src)/[^`]+", rows)))
  listed <- lapply(named, Sys.glob)
  expect_identical(named[lengths(listed) == 0], character())
  files <- list.files(c("R", "src"), full.names = TRUE, recursive = TRUE)
  core <- grep(
    "^(R/core-|src/(core-.*cpp|bridge|random/|mechanism/))", files, value = TRUE
  )
  # The model's bridge carries public evidence only.
  expect_identical(setdiff(core, unlist(listed)), "src/bridge/model.h")
})
