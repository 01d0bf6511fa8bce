# What the benchmarks share. Run each from the top of the checkout.

suppressPackageStartupMessages({
  library(igraph)
  library(graphveil)
})
options(cli.progress_show_after = Inf)

seconds <- function(job) {
  gc()
  start <- Sys.time()
  job()
  as.numeric(Sys.time() - start, units = "secs")
}

# The median seconds of each function in `...`. They take turns, so that a busy
# moment on the machine falls on all of them.
race <- function(rounds, ...) {
  jobs <- list(...)
  times <- replicate(rounds, vapply(jobs, seconds, numeric(1)))
  apply(matrix(times, length(jobs), dimnames = list(names(jobs))), 1, median)
}

# Prints a ratio beside its target, which is a floor or a ceiling.
report <- function(work, ratio, detail, at_least = NULL, at_most = NULL) {
  target <- c(sprintf(">= %g", at_least), sprintf("<= %g", at_most))
  met <- all(ratio >= at_least, ratio <= at_most)
  verdict <- if (length(target)) paste(target, if (met) "met" else "MISSED")
  verdict <- toString(verdict)
  cat(sprintf("%-56s %7.2f  %-13s %s\n", work, ratio, verdict, detail))
}

report_times <- function(work, times, ...) {
  detail <- paste(sprintf("%s %.3g s", names(times), times), collapse = ", ")
  report(work, times[[1]] / times[[2]], detail, ...)
}

# The edges of a uniform random graph, as an integer matrix in random order.
random_edges <- function(n, m) {
  edges <- as_edgelist(sample_gnm(n, m), names = FALSE)[sample.int(m), ]
  storage.mode(edges) <- "integer"
  edges
}

# The bytes by which a new R process grows at its peak, from before `prepare()`
# makes the input until `work(input)` ends. Linux only.
peak_growth <- function(prepare, work, ...) {
  callr::r(function(prepare, work, ...) {
    memory <- function(field) {
      line <- grep(field, readLines("/proc/self/status"), value = TRUE)
      1024 * as.numeric(gsub("[^0-9]", "", line))
    }
    loadNamespace("graphveil")
    before <- memory("VmRSS")
    result <- work(prepare(...))
    list(bytes = memory("VmHWM") - before, result = result)
  }, list(prepare, work, ...))
}

describe_machine <- function() {
  cat(
    R.version.string, "| igraph", format(packageVersion("igraph")), "|",
    parallel::detectCores(), "cores |", basename(La_library()), "\n"
  )
}
