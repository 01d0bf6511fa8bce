# The levels of a weighted graph, as the posterior model takes them.

# Levels get whole scores from 0 to this, and those of one score form a class.
top_score <- 15L

# Weights are measured in these many steps of the largest.
weight_steps <- 2^20

# Each level's score. If all are positive, it follows the logarithm, and in part
# the weight itself, as the heaviest ties are the most unevenly spread.
level_scores <- function(levels) {
  linear_share <- 0.2
  stretch <- function(x) (x - x[1]) / (max(x) - x[1])
  place <- if (levels[1] > 0) {
    (1 - linear_share) * stretch(log(levels)) + linear_share * stretch(levels)
  }
  # Levels can also be so close that their logarithms are equal.
  if (is.null(place) || anyNA(place)) place <- stretch(seq_along(levels))
  as.integer(round(top_score * place))
}

# The levels in whole steps.
level_steps <- function(levels) {
  as.integer(round(levels / max(abs(levels)) * weight_steps))
}

# The LevelEvidence of src/model/common/evidence.h, with its readings in `...`.
# `groups` is a list of public factors. A single level leaves nothing to model.
level_evidence <- function(levels, groups, ...) {
  if (length(levels) < 2) {
    return(NULL)
  }
  scores <- level_scores(levels)
  attributes <- lapply(groups, function(groups) {
    list(group = as.integer(groups) - 1L, groups = nlevels(groups))
  })
  evidence <- list(
    weights = level_steps(levels) / weight_steps, centre = 0,
    has_readings = FALSE,
    class_of = match(scores, unique(scores)) - 1L,
    scores = unique(scores) / top_score, attributes = attributes
  )
  replace(evidence, ...names(), list(...))
}
