# Refusals of graphs that are too large for a job. Every refusal depends on
# public values only.

# `edge_bytes` is the memory that the caller's result needs for each edge.
check_release_size <- function(n, kind, spend, edge_bytes, call) {
  limit <- edge_limit(call)
  if (n^2 <= limit) {
    return(invisible())
  }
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

# `way_out` is a string that names another route.
check_enumerable <- function(n, kind, way_out, call) {
  states <- other_states(kind) + 1
  pairs <- all_pairs(n, kind)
  if (states^pairs > 2^21) {
    stop_graphveil(
      "{.arg graph} has {format_count(n)} vertices, and so
       {states}^{format_count(pairs)} possible outputs; the limit is 7 vertices
       for a plain graph, or 2^21 outputs.",
      way_out, call, "size"
    )
  }
}
