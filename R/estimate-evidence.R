# What a release tells the posterior model.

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
  moments <- triangle_moments(flipped, call)
  scale <- 3 / flipped$n
  list(
    value = scale * moments$triangles,
    variance = scale^2 * moments$triangle_variance
  )
}
