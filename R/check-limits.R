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

pair_count <- function(n) {
  n * (n - 1) / 2
}

edge_limit <- function(call) {
  # An R matrix has fewer than 2^31 rows.
  min(size_limit("graphveil.max_edges", 1e8, call), 2e9)
}

# `edge_bytes` is the memory that the caller's result needs for each edge.
check_release_size <- function(n, kind, spend, edge_bytes, call) {
  limit <- edge_limit(call)
  q <- change_probability(spend$epsilon, spend$adjacency, kind)
  pairs <- all_pairs(n, kind)
  if (q * pairs <= limit) {
    return(invisible())
  }
  enough <- spend$adjacency * log(other_states(kind) * (pairs / limit - 1))
  stop_graphveil(
    "This release would have about {format_count(q * pairs)} edges
     ({format_bytes(q * pairs * edge_bytes)}); the limit is
     {format_count(limit)}.",
    c(
      "With {format_count(n)} vertices, {.code epsilon = {spend$epsilon}} flips
       {signif(100 * q, 2)}% of all pairs.",
      paste0(
        "Use {.fn synthesize_graph}, {.fn privatize_file}, or {.arg epsilon} of
         at least ", ceiling(10 * enough) / 10, "."
      ),
      "The limit is {.code options(graphveil.max_edges)}."
    ),
    call, "size"
  )
}

dense_limit <- function(call) {
  size_limit("graphveil.max_dense_vertices", 20000, call)
}

# `way_out` is a string that names another route.
check_dense_size <- function(n, way_out, call) {
  limit <- dense_limit(call)
  if (n > limit) {
    stop_graphveil(
      "A dense spectrum of {format_count(n)} vertices would need
       {format_bytes(8 * pair_count(n + 1))}; the limit is
       {format_count(limit)} vertices.",
      c(way_out, "Or raise {.code options(graphveil.max_dense_vertices)}."),
      call, "size"
    )
  }
}
