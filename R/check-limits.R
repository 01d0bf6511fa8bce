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

# `edge_bytes` is the memory that the caller's result needs for each edge.
check_release_size <- function(n, epsilon, adjacency, edge_bytes, call) {
  # An R matrix has fewer than 2^31 rows.
  limit <- min(size_limit("graphveil.max_edges", 1e8, call), 2e9)
  q <- stats::plogis(-epsilon / adjacency)
  flips <- q * pair_count(n)
  if (flips <= limit) {
    return(invisible())
  }
  stop_graphveil(
    "This release would have about {edges} edges ({bytes}); the limit is
     {limit}.",
    c(
      "With {n} vertices, {.code epsilon = {epsilon}} flips {percent}% of all
       pairs.",
      "Use {.arg epsilon} of at least {enough}, release fewer vertices, or
       raise {.code options(graphveil.max_edges)}."
    ),
    call, "size",
    env = rlang::env(
      edges = format_count(flips), bytes = format_bytes(flips * edge_bytes),
      limit = format_count(limit), n = format_count(n),
      percent = signif(100 * q, 2),
      enough = ceiling(10 * adjacency * log(pair_count(n) / limit - 1)) / 10
    )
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
