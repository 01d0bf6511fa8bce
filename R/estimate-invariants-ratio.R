# The eigenratio: the second eigenvalue over the last.

# The estimate and its two limits, for `seen` from seen_spectrum().
estimate_eigenratio <- function(seen, level) {
  last <- length(seen$fit)
  over <- function(a, b) if (a > 0) min(a / b, 1) else 0
  limits <- c(
    over(seen$band[1, 1], seen$band[last, 2]),
    over(seen$band[1, 2], seen$band[last, 1])
  )
  if (last == 1) {
    # With two vertices, the second eigenvalue is the last.
    limits <- as.double(seen$band > 0)
  } else if (seen$plain) {
    limits <- eigenratio_limits(seen$noisy, seen$scale, level)
  }
  c(over(seen$fit[1], seen$fit[last]), limits)
}

# The lower limit rests on the two values alone, as either may stand apart from
# the rest. The ratio is at most that of the means of the lowest and highest 4,
# 16, ... values, and these share a third of the upper limit's chance of a miss.
eigenratio_limits <- function(noisy, scale, level) {
  chance <- (1 - level) / 2
  from_runs <- function(run, chance) {
    # The error is one sum of Laplace noise at a ratio of 0, and two at 1.
    margin <- scale * max(
      laplace_sum_quantile(run, chance),
      laplace_sum_quantile(2 * run, chance) / sqrt(2)
    )
    ends <- seq_len(run)
    fieller_limits(sum(noisy[ends]), sum(rev(noisy)[ends]), margin)
  }
  runs <- 4^(0:4)
  runs <- runs[2 * runs <= length(noisy)]
  pooled <- length(runs) - 1
  shares <- if (pooled > 0) c(2, rep(1 / pooled, pooled)) / 3 else 1
  uppers <- mapply(from_runs, runs, shares * chance)[2, ]
  c(from_runs(1, chance)[1], min(uppers))
}

# The ratios r from 0 to 1 with |above - r below| <= margin sqrt(1 + r^2). They
# are the slopes of the lines through 0 that pass that near (below, above).
fieller_limits <- function(above, below, margin) {
  below <- max(below, 0)
  distance <- sqrt(above^2 + below^2)
  if (distance <= margin) {
    return(c(0, 1))
  }
  angles <- atan2(above, below) + c(-1, 1) * asin(margin / distance)
  ifelse(angles < pi / 4, tan(pmax(angles, 0)), 1)
}
