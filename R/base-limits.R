# The package's options, and refusals of jobs that pass them. Every refusal
# depends on public values only.

option_hint <- "Set it with {.fn options}, or to NULL for the default."

thread_count <- function(call) {
  check_whole(
    getOption("graphveil.threads", 2), "graphveil.threads", option_hint, call,
    high = 1024
  )
}

size_limit <- function(option, default, call) {
  check_numbers(
    getOption(option, default), option, "a positive number",
    function(x) x > 0, option_hint, call
  )
}

edge_limit <- function(call) {
  # An R matrix has fewer than 2^31 rows.
  min(size_limit("graphveil.max_edges", 1e8, call), 2e9)
}

dense_limit <- function(call) {
  size_limit("graphveil.max_dense_vertices", 20000, call)
}
