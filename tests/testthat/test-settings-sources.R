# No source asks the locale what a letter is, or how text sorts.

calls_in <- function(code) {
  if (is.call(code) || is.pairlist(code) || is.expression(code)) {
    inner <- unlist(lapply(as.list(code), calls_in), use.names = FALSE)
    c(if (is.call(code)) list(code), inner)
  }
}

# The name of the function that `call` calls, without its package.
callee <- function(call) sub(".*::", "", deparse1(call[[1]]))

# The calls, and the patterns, that follow LC_CTYPE or LC_TIME.
letter_faults <- function(code) {
  banned <- c(
    "tolower", "toupper", "casefold", "toTitleCase", "make.names", "months",
    "weekdays", "date"
  )
  # The position of `ignore.case`, which may be given without its name.
  place <- c(
    grep = 3, grepl = 3, regexpr = 3, gregexpr = 3, regexec = 3, sub = 4,
    gsub = 4
  )
  calls <- Filter(function(call) {
    unnamed <- sum(!nzchar(rlang::names2(call))) - 1
    callee(call) %in% banned || "ignore.case" %in% names(call) ||
      isTRUE(unnamed >= place[callee(call)]) ||
      (grepl("apply$|^Map$", callee(call)) &&
         any(as.character(call) %in% banned))
  }, calls_in(code))
  classes <- "\\[:[a-z]+:\\]|\\(\\?[a-z]*i|\\\\[wWsSbBUL]|%[aAbBp]($|[ ,%-])"
  strings <- unlist(lapply(code, strings_in))
  c(
    vapply(calls, deparse1, ""),
    grep(classes, strings, value = TRUE, perl = TRUE, useBytes = TRUE)
  )
}

# What calls would sort by LC_COLLATE, if it were text: the name of each
# function with that argument.
sorted_values <- function(code) {
  keys <- lapply(calls_in(code), function(call) {
    name <- callee(call)
    args <- as.list(call)[-1]
    plain <- args[!nzchar(rlang::names2(args))]
    keys <- switch(name,
      sort = , sort.int = , order = , rank = , is.unsorted = , as.factor = ,
      table = , xtabs = , merge = , interaction = , aggregate = ,
      by = if (!identical(args$method, "radix")) plain,
      factor = if (length(plain) < 2 && is.null(args$levels)) plain,
      split = , tapply = , rowsum = , ave = plain[-1][seq_along(plain[-1]) == 1]
    )
    keys <- Filter(Negate(is_never_text), keys)
    sprintf("%s: %s", name, vapply(keys, deparse1, ""))
  })
  unique(unlist(keys))
}

is_never_text <- function(code) {
  is.call(code) && callee(code) %in% c(
    "-", "+", "*", "/", "%%", "%/%", "==", "!=", "!", "factor", "match",
    "seq_along", "seq_len", "tabulate", "which", "as.double", "as.integer"
  )
}

# "name, fault" for what `scan` finds in each of the package's definitions,
# other than the `checked` ones.
scan_sources <- function(scan, checked) {
  files <- list.files(file.path(source_root(), "R"), "-", full.names = TRUE)
  code <- do.call(c, lapply(files, parse, keep.source = FALSE))
  code <- Filter(function(x) rlang::is_call(x, "<-"), code)
  as.character(unlist(lapply(code, function(x) {
    name <- deparse1(x[[2]])
    if (!name %in% checked) sprintf("%s, %s", name, scan(as.expression(x)))
  })))
}

test_that("no R code asks the locale about letters or dates", {
  # Use fold_case() or any_case(), and spell out a class of characters. These
  # see only ASCII, and change the case of no "i".
  checked <- c(
    "is_memory_error", "print.graphveil_comparison", "spreadsheet_signs",
    "syntactic_names", "text_formats"
  )
  expect_identical(scan_sources(letter_faults, checked), character())
})

test_that("no R code sorts text by the locale", {
  # Sort text with name_order() or `method = "radix"`, and give factor() its
  # levels. These sort only numbers, flags or factors, but for sorted_groups(),
  # which has its collation fixed by use_english_order().
  checked <- c(
    "align_values", "alike_blocks", "allocate_epsilon", "as_groups",
    "dense_term", "listed_column", "pairwise_model", "tie_columns",
    "assortativity_ratio", "check_levels", "composition_facts",
    "degree_classes", "dissolve_remainder", "edge_readings",
    "evident_components", "facebook_ego", "fit_spectrum", "is_sorted_column",
    "leading_vectors", "least_relative_error", "likely_edges", "mixing_rows",
    "mixing_shares", "name_order", "named_objects", "numbered_columns",
    "pajek_relation", "parents_of", "plot.graphveil_experiment",
    "plot.graphveil_plan", "privatize_spectrum", "public_groups",
    "public_vertices", "read_nominations", "read_own_cells", "report_positions",
    "report_vertex_order", "rows_by_pair", "secure_order", "sorted_groups",
    "sparse_eigenvalues", "split_components", "statnet_order", "sum_by",
    "table_cells", "table_panels", "take_end", "take_rows", "term_pairs",
    "sum_quantile", "value_bins", "value_groups", "warn_by_position",
    "check_unmatched", "degree_posteriors", "degree_strata",
    "predict_peer_mean", "released_sums", "with_local_ties", "with_isolates",
    "without_repeats"
  )
  expect_identical(scan_sources(sorted_values, checked), character())
})

test_that("no C++ code consults the locale", {
  src <- file.path(source_root(), "src")
  files <- list.files(src, "[.](h|cpp)$", recursive = TRUE)
  banned <- paste0(
    "<c?w?ctype(.h)?>|<c?locale(.h)?>|<regex>|stringstream|\\b(",
    "isw?(alnum|alpha|blank|digit|graph|lower|print|punct|space|upper)|",
    "tow?(lower|upper)|strn?casecmp|strcoll|strftime|strto(d|f|ld)|",
    "sto(d|f|ld)|atof|s?n?printf|sscanf)\\("
  )
  uses <- vapply(files, function(file) {
    any(grepl(banned, readLines(file.path(src, file)), perl = TRUE))
  }, TRUE)
  # It allows for the locale's decimal mark.
  expect_identical(files[uses], "storage/decimal.h")
})

test_that("every exported function sets the user's settings aside", {
  ours <- setdiff(getNamespaceExports("graphveil"), c("tidy", "glance"))
  begins <- vapply(ours, function(name) {
    "begin_call" %in% all.names(body(getExportedValue("graphveil", name))[[2]])
  }, TRUE)
  expect_identical(ours[!begins], character())
})

test_that("no on.exit() drops the restoring of those settings", {
  dropping <- function(code) {
    calls <- calls_in(code)
    exits <- Filter(function(call) callee(call) == "on.exit", calls)
    exits <- Filter(function(call) !isTRUE(call$add), exits)
    if ("begin_call" %in% all.names(code)) vapply(exits, deparse1, "")
  }
  expect_identical(scan_sources(dropping, NULL), character())
  expect_length(dropping(expression(begin_call(), on.exit(f()))), 1)
})

test_that("the scans find each kind of fault", {
  letters_asked <- expression(
    base::tolower(x), lapply(x, toupper), grepl("i", x, TRUE),
    sub("i", "", x, ignore.case = TRUE), grep("(?i)id", x), grep("\\w", x),
    grep("[[:alpha:]]", x), format(x, "%d %b %Y")
  )
  expect_length(letter_faults(letters_asked), length(letters_asked))
  text_sorted <- expression(
    sort(x), order(-n, x), factor(x), split(y, x), table(x), merge(x, x)
  )
  expect_length(sorted_values(text_sorted), length(text_sorted))
  fine <- expression(
    sort(x, method = "radix"), split(y, factor(x, unique(x))),
    sub("[0-9]", "", x, perl = TRUE)
  )
  expect_length(c(letter_faults(fine), sorted_values(fine)), 0)
})
