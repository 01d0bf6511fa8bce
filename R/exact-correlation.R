# The correlation of a vertex attribute across edges, as a ratio for fieller().
#
# With m edges, and sums over them of the values x at their tails and y at their
# heads, it is C(x, y) / sqrt(C(x, x) C(y, y)), where
# C(x, y) = sum(x y) - sum(x) sum(y) / m. An undirected edge runs half each way.
#
# Power sums are a 9 by 9 matrix with sum(x^a y^b) in row a + 1, column b + 1.

# The powers 0 to 8 of `values`, in columns. Centring and scaling leave the
# correlation alone, and keep its sums from cancelling or overflowing.
value_powers <- function(values) {
  values <- values / max(abs(values))
  values <- values - mean(values)
  outer(values / sqrt(mean(values^2)), 0:8, "^")
}

# The power sums over pairs that lead `from` rows of `powers` `to` others.
# They are added in batches, to bound the memory.
power_sums <- function(powers, from, to, weights = rep(1, length(from))) {
  total <- matrix(0, ncol(powers), ncol(powers))
  for (batch in seq_len(ceiling(length(from) / 1e5))) {
    at <- ((batch - 1) * 1e5 + 1):min(batch * 1e5, length(from))
    total <- total + crossprod(
      weights[at] * powers[from[at], , drop = FALSE],
      powers[to[at], , drop = FALSE]
    )
  }
  total
}

# The sums of the products of each two monomials x^a y^b.
product_sums <- function(sums, a, b) {
  matrix(sums[cbind(c(outer(a, a, "+")), c(outer(b, b, "+"))) + 1], length(a))
}

# The power sums over all the pairs of a `kind` of graph.
pair_power_sums <- function(powers, kind) {
  ordered <- if (is.null(kind$side)) {
    tcrossprod(colSums(powers)) - crossprod(powers)
  } else {
    across <- outer(colSums(powers * kind$side), colSums(powers * !kind$side))
    across + t(across)
  }
  if (kind$directed) ordered else ordered / 2
}

# `sums` are unbiased power sums over the edges. `noise` has the power sums over
# all pairs, each weighted by the variance with which it was read. The ratio's
# `step` is how many standard errors a typical pair moves it by.
correlation_ratio <- function(sums, noise, directed) {
  # The six sums that matter, by their powers of x and of y.
  a <- c(one = 0, x = 1, y = 0, xx = 2, yy = 0, xy = 1)
  b <- c(0, 0, 1, 0, 2, 1)
  # Each column makes one of them from the six.
  parts <- diag(6)
  if (!directed) parts <- (parts + parts[, c(1, 3, 2, 5, 4, 6)]) / 2
  colnames(parts) <- names(a)
  total <- drop(sums[cbind(a, b) + 1] %*% parts)
  covariance <- product_sums(noise, a, b)
  undefined <- list(
    top = 0, bottom = 0, variance = c(1, 0, 1) * noise[1], step = 0
  )
  edges <- total[["one"]]
  if (edges < 1e-9) {
    return(undefined)
  }
  # C(u, v) without its second-order bias, and its gradient.
  comoment <- function(u, v) {
    means <- total[c(u, v)] / edges
    centred <- parts[, c(u, v)] - outer(parts[, "one"], means)
    bias <- drop(centred[, 1] %*% covariance %*% centred[, 2]) / edges
    list(
      value = total[[paste0(u, v)]] - edges * prod(means) + bias,
      slope = parts[, paste0(u, v)] - means[[2]] * parts[, u] -
        means[[1]] * centred[, 2]
    )
  }
  top <- comoment("x", "y")
  tails <- comoment("x", "x")
  heads <- comoment("y", "y")
  # A spread within rounding error of 0 is none.
  if (any(c(tails$value, heads$value) <= 1e-12 * abs(total[c("xx", "yy")]))) {
    return(undefined)
  }
  bottom <- sqrt(tails$value * heads$value)
  slopes <- cbind(
    top$slope,
    (heads$value * tails$slope + tails$value * heads$slope) / (2 * bottom)
  )
  effect <- drop(slopes %*% c(1, -confine(top$value / bottom, -1, 1)))
  square <- c(outer(effect, effect))
  fourth <- product_sums(noise, c(outer(a, a, "+")), c(outer(b, b, "+")))
  variance <- sum(square * covariance)
  list(
    top = top$value, bottom = bottom,
    variance = crossprod(slopes, covariance %*% slopes)[c(1, 2, 4)],
    step = if (variance > 0) {
      sqrt(max(square %*% fourth %*% square, 0)) / variance
    } else {
      0
    }
  )
}
