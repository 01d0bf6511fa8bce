# What a release tells the posterior model, and whether that is enough.

# Whether the chance that any pair was flipped is negligible.
is_noiseless <- function(flipped) {
  flipped$q * all_pairs(flipped$n, flipped) < 1e-9
}

# `groups` is a list of public factors.
release_evidence <- function(flipped, groups, call) {
  flips <- flipped[c("edges", "q", "lose")]
  list(
    space = new_bare_graph(NULL, flipped$n, kind = flipped), flips = flips,
    edges = edge_readings(flipped, flips), pivot = flipped$n,
    attributes = lapply(groups, mixing_readings, flipped, flips),
    mutual = if (flipped$directed) mutual_reading(flipped),
    closure = if (is.null(flipped$side)) closure_reading(flipped, call)
  )
}

# With the pivot at n, the closure is 3 / n times the number of triangles.
closure_reading <- function(flipped, call) {
  moments <- flipped[["moments"]]
  if (is.null(moments)) moments <- triangle_moments(flipped, call)
  scale <- 3 / flipped$n
  list(
    value = scale * moments$triangles,
    variance = scale^2 * moments$triangle_variance
  )
}

# Past these standard errors, the model's prior decides much of a draw. That of
# the edges is relative. bench/denoise-steadiness.R measures what they let by.
max_edge_error <- 0.2
max_transitivity_error <- 0.1

# A count with a smaller standard error is known, even if it is 0.
known_count_error <- 0.5

# Warns if the release says too little about the edges or the triangles. Returns
# `flipped` with its `moments`, so that the model need not count them again.
check_evidence <- function(flipped, call) {
  edges <- hides_edges(flipped)
  triangles <- FALSE
  if (is.null(flipped$side) && !is_noiseless(flipped)) {
    flipped$moments <- triangle_moments(flipped, call)
    triangles <- hides_triangles(flipped$moments)
  }
  if (edges || triangles) warn_hidden(edges, triangles)
  flipped
}

hides_edges <- function(flipped) {
  pairs <- all_pairs(flipped$n, flipped)
  edges <- flip_reading(nrow(flipped$edges), pairs, flipped)
  sqrt(edges$variance) > max(max_edge_error * edges$value, known_count_error)
}

# The width of the interval would be a worse guide: a reading far below 0 gives
# a short one, however strong the noise.
hides_triangles <- function(moments) {
  if (sqrt(moments$triangle_variance) <= known_count_error) {
    return(FALSE)
  }
  found <- fieller(transitivity_ratio(moments), 1, c(0, 1))
  moments$wedges <= 0 || !isTRUE(found$error <= max_transitivity_error)
}

warn_hidden <- function(edges, triangles) {
  warn_graphveil(
    c(
      "{.arg release} is too noisy to support all of this result.",
      x = if (edges) {
        "It does not show how many edges the original has, so the result rests
         on a guess. {.fn estimate_edges} gives the range that is possible."
      },
      x = if (triangles) {
        "It does not show how clustered the original is, so the triangles are
         largely a guess. {.fn estimate_transitivity} gives the range that is
         possible."
      }
    ),
    "swamped"
  )
}
