# The privacy loss of a draw, worked back from what its sampler used. The C++
# core goes the other way, from epsilon to a sampler, so each checks the other.
# The vignette "proofs" proves each law.

# The epsilon lost between graphs that differ in `spend$adjacency` of its units.
draw_loss <- function(used, spend) {
  if (!spend$unit$name %in% privacy_unit(used$unit)$protects) {
    return(Inf)
  }
  p <- used$probability
  # How far neighbours' values can lie apart.
  reach <- spend$adjacency * used$sensitivity + used$slack
  switch(used$law,
    # Each pair flips with probability p.
    flips = spend$adjacency * abs(log1p((1 - 2 * p) / p)),
    # An edge is released with probability `keep`, and another pair with p.
    sparse = spend$adjacency * max(
      abs(log(used$keep / p)), abs(log1p(-p) - log1p(-used$keep))
    ),
    # With probability p, a pair takes one of its states at random.
    redraws = spend$adjacency * log1p(used$states * (1 - p) / p),
    # An output's weight falls by exp(-rate) for each step from the truth.
    decay = used$rate * reach,
    # The same for each rung, where the sum of all weights can change too.
    ladder = spend$adjacency * ladder_loss(used),
    # Decay for each of several values, which stay within 0 and `width`.
    confined = used$values * max(
      confined_loss(used$rate, min(reach, used$width), used$width) +
        log1p(-spend$delta / used$values),
      0
    ),
    # The meter refuses a law that it does not know.
    NA_real_
  )
}

# The proof needs a step for each one by which an edge can move the reach.
ladder_loss <- function(used) {
  rungs <- if (used$steps >= used$sensitivity) used$rate * used$steps else Inf
  rungs + min(rungs, log1p(1 / (used$width - 0.5)))
}

confined_loss <- function(rate, reach, width) {
  if (rate == 0) {
    return(0)
  }
  lost <- function(steps) -expm1(-rate * steps)
  rate * reach +
    log1p(exp(-rate) * lost(reach) * (lost(width - reach) / lost(width + 1)))
}
