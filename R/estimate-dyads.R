# What a flipped directed graph says about the two arcs of each pair.

# Whether each row of canonical `edges` has its reverse among them.
has_reverse <- function(edges, n) {
  pair_key(edges[, 2], edges[, 1], n) %in% pair_key(edges[, 1], edges[, 2], n)
}

# Reciprocity as a ratio for fieller(): the arcs that are returned, over all
# arcs. Each arc has an unbiased estimate, independent of its reverse's, so
# their product is unbiased too.
reciprocity_ratio <- function(flipped) {
  q <- flipped$q
  slope <- 1 - q - flipped$lose
  pairs <- all_pairs(flipped$n, flipped)
  released <- nrow(flipped$edges)
  arcs <- flip_reading(released, pairs, flipped)
  both <- sum(has_reverse(flipped$edges, flipped$n))
  returned <- (both - 2 * q * released + q^2 * pairs) / slope^2
  # The dyads with no arc, one and two, and an estimate's variance by its truth.
  real <- min(max(arcs$value, 0), pairs)
  two <- min(max(returned, 0, 2 * real - pairs), real) / 2
  one <- real - 2 * two
  v <- c(q * (1 - q), flipped$lose * (1 - flipped$lose)) / slope^2
  spread <- (pairs / 2 - one - two) * v[1]^2 + one * v[1] * (1 + v[2]) +
    two * v[2] * (2 + v[2])
  list(
    top = returned, bottom = arcs$value,
    variance = c(4 * spread, 2 * one * v[1] + 4 * two * v[2], arcs$variance)
  )
}

# The pairs with both arcs.
mutual_reading <- function(flipped) {
  ratio <- reciprocity_ratio(flipped)
  list(value = ratio$top / 2, variance = ratio$variance[1] / 4)
}

# The pairs that show both arcs, as an undirected open release of the graph
# without directions. Few of them are false, though they lose most one-way ties.
mutual_flips <- function(flipped) {
  q <- flipped$q
  keep <- 1 - flipped$lose
  ratio <- reciprocity_ratio(flipped)
  reciprocity <- confine(ratio$top / max(ratio$bottom, 1), 0, 1)
  mutual_share <- reciprocity / (2 - reciprocity)
  both <- flipped$edges[has_reverse(flipped$edges, flipped$n), , drop = FALSE]
  c(
    merge_pairs(both, NULL, flipped$n, list(side = flipped$side)),
    q = q^2, lose = 1 - keep * (q + (keep - q) * mutual_share)
  )
}
