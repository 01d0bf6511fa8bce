# Unbiased sums of weights, and their intervals.
#
# A pair is in one of the states 0 (no edge) and `levels`, and moves to each
# other one with chance `lose`. So the pairs in each state have unbiased counts,
# and so has the sum of their weights.
#
# The law of its error depends a little on those counts. Each limit of an
# interval takes the counts that are likely if the sum is at that limit. The law
# is normal where flips are many. Elsewhere it is skewed and lumpy, and is found
# from its characteristic function.

# A law counts as normal if its standard deviation is so many of the largest
# changes that one flip can make.
normal_flips <- 5

# The points of the lattice on which any other law is found.
lattice_points <- 1024

# As count_table(). `counts` has a column for each level.
weight_table <- function(term, counts, pairs, flipped, level, call, ...) {
  # In this unit, no square of a level overflows or vanishes.
  unit <- 2^floor(log2(max(abs(flipped$levels), .Machine$double.xmin)))
  levels <- flipped$levels <- flipped$levels / unit
  slope <- 1 - flipped$q - flipped$lose
  edges <- (counts - pairs * flipped$lose) / slope
  estimate <- drop(edges %*% levels)
  error <- sqrt(released_variance(edges, pairs, flipped)) / slope
  sums <- list(
    edges = edges, pairs = pairs, estimate = estimate, error = error,
    released = drop(counts %*% levels)
  )
  progress <- new_progress("Finding intervals")
  limit <- function(side) {
    found <- weight_limit(sums, side, flipped, level, function(done) {
      progress((done + (side > 0)) / 2)
    })
    confine(found, pairs * min(levels, 0), pairs * max(levels, 0))
  }
  estimate_table(
    term, unit * estimate, unit * error,
    unit * cbind(pmin(limit(-1), estimate), pmax(limit(1), estimate)),
    flipped$info$epsilon, level, ...
  )
}

# The variance of each released sum, for a row of `edges` at each level among
# so many `pairs`. It is linear in the edges, but kept to possible values.
released_variance <- function(edges, pairs, flipped) {
  states <- c(0, flipped$levels)
  redrawn <- flipped$q + flipped$lose
  gap <- states - mean(states)
  each <- redrawn * (mean(gap^2) + (1 - redrawn) * gap^2)
  confine(
    pairs * each[1] + drop(edges %*% (each[-1] - each[1])),
    pairs * min(each), pairs * max(each)
  )
}

# The lower limits of the `sums` if `side` is -1, and the upper if it is 1.
weight_limit <- function(sums, side, flipped, level, progress) {
  levels <- flipped$levels
  slope <- 1 - flipped$q - flipped$lose
  z <- normal_quantile(level)
  span <- diff(range(0, levels))
  if (span == 0) {
    return(sums$estimate)
  }
  # The errors of the counts go with that of the sum, each as its level.
  edges <- sums$edges + outer(side * z * sums$error, levels / sum(levels^2))
  spread <- sqrt(released_variance(edges, sums$pairs, flipped))
  limit <- sums$estimate + side * z * spread / slope
  rows <- which(spread > 0 & spread < normal_flips * span)
  if (length(rows) == 0) {
    return(limit)
  }
  states <- whole_states(edges[rows, , drop = FALSE], sums$pairs[rows])
  code <- row_codes(as.data.frame(states))
  first <- which(!duplicated(code))
  reach <- (z + 4) * spread[rows[first]] + max(z, 2) * span
  change <- extreme_changes(
    states[first, , drop = FALSE], reach, -side, flipped, level, progress
  )[match(code, code[first]), , drop = FALSE]
  found <- sums$estimate[rows] - (change[, "value"] - change[, "mean"]) / slope
  # A likely change, such as none at all, must not be missed by a hair.
  exact <- sums$released[rows] - change[, "value"]
  outside <- change[, "chance"] > (1 - level) / 10 & side * (exact - found) > 0
  replace(limit, rows, ifelse(outside, exact, found))
}

# Possible numbers of pairs in each state, near the estimated `edges`. They are
# rounded to about 1 in 256 of the pairs, so that many rows share one law.
whole_states <- function(edges, pairs) {
  step <- 2^pmax(round(log2(pairs)) - 8, 0)
  edges <- pmax(edges, 0)
  edges <- round(edges * pmin(pairs / rowSums(edges), 1) / step)
  step * cbind(pmax(round(pairs / step) - rowSums(edges), 0), edges)
}

# Flips change a sum of weights. For each row of `states`, this gives the `mean`
# change, and the `value` and `chance` of the least (`end` is -1) or greatest
# (1) that a test accepts. Changes beyond `reach` of the mean are negligible.
extreme_changes <- function(states, reach, end, flipped, level, progress) {
  weights <- c(0, flipped$levels)
  span <- diff(range(weights))
  # Many sets of levels lie exactly on a lattice of 240 steps, or 120, or 60.
  coarseness <- pmax(ceiling(log2(480 * reach / span / lattice_points)), 0)
  found <- matrix(
    0, nrow(states), 3,
    dimnames = list(NULL, c("value", "mean", "chance"))
  )
  done <- 0
  for (power in unique(coarseness)) {
    step <- span / 240 * 2^power
    places <- round(weights / step)
    margin <- 2 * max(abs(places * step - weights)) + 1e-9 * span
    logs <- log_characteristic(places, flipped$lose)
    drift <- flipped$lose * (sum(places) - length(places) * places)
    for (row in which(coarseness == power)) {
      centre <- sum(states[row, ] * drift)
      changes <- round(centre) + seq_len(lattice_points) - lattice_points / 2
      chance <- Re(stats::fft(exp(drop(logs %*% states[row, ]))))
      chance <- pmax(chance[changes %% lattice_points + 1], 0) / lattice_points
      last <- blaker_range(chance, level)[1 + (end > 0)]
      found[row, ] <- c(
        step * changes[last] + end * margin, step * centre, chance[last]
      )
      done <- done + 1
      if (done %% 1000 == 0) progress(done / nrow(states))
    }
  }
  found
}

# The log characteristic function of one pair's change, at the frequencies of
# the lattice. It has a column for each state, which lie at `places`.
log_characteristic <- function(places, lose) {
  turns <- exp(2i * pi * outer(seq_len(lattice_points) - 1, places) /
                 lattice_points)
  value <- 1 - lose * length(places) + lose * rowSums(turns) * Conj(turns)
  log(replace(value, value == 0, 1e-300))
}

# The first and last of the outcomes with these chances that Blaker's test
# accepts. It rejects the thinnest tails first, so that what one side cannot use
# of 1 - level goes to the other. It rejects one outcome more if that brings it
# nearer to 1 - level, and passes that by at most a fifth.
blaker_range <- function(chance, level) {
  below <- cumsum(chance)
  rank <- order(pmin(below, 1 - below + chance), method = "radix")
  excess <- cumsum(chance[rank]) - (1 - level)
  accepted <- excess > pmin(chance[rank] / 2, (1 - level) / 5)
  range(rank[accepted], rank[length(rank)])
}
