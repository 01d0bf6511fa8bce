# Measures the weights of a graph for synthesis. Sums of the levels' scores
# are measured, and flips show each pair's level where they pay. The arguments
# are as in privatize-shares.R.

# A reading of the total weight, in units of the largest level.
measure_total_weight <- function(meter, m) {
  max_share <- 0.15
  steps <- level_steps(meter$space$levels)
  guess <- m * exp(mean(log(pmax(abs(steps), 1))))
  asked <- request("total_weight", guess, NULL, "total_score", scores = steps)
  rate <- allocate_epsilon(asked, rate_left(meter), max_share)
  scale_reading(1 / weight_steps, measure_counts(
    meter, "total_score", rate, scores = steps, part = "total_weight"
  ))
}

# A typical pattern moves a tie's score by this share of its range.
score_effect <- 0.1

# The requests for how scores follow shared neighbours and groups, or NULL.
score_requests <- function(space, m, groups) {
  rbind(
    if (is.null(space$side)) {
      ways <- 1 + space$directed
      request("overlap", score_effect * m / (3 * ways), NULL, "overlap_scores")
    },
    do.call(rbind, Map(function(groups, index) {
      group <- as.integer(groups) - 1L
      k <- nlevels(groups)
      wish <- function(name, size) {
        request(name, score_effect * size, index, "group_scores", scores = 0:1)
      }
      rbind(
        if (pairs_within(group, k, space) > 0) wish("weight_matches", m / 2),
        if (k <= max_table_groups) {
          wish("weight_mixing", m / sum(class_pairs(group, k, space)$pairs > 0))
        }
      )
    }, groups, seq_along(groups)))
  )
}

# The evidence of levels from Laplace noise, given the reading of the `total`.
# Flips that will have their levels `shown` say enough of the strengths.
measure_scores <- function(meter, m, groups, total, shown) {
  # Each step's share of the rate that is left. Flips need most of it.
  shares <- c(levels = 0.1, patterns = 0.2, strengths = 0.15) / (1 + 2 * shown)
  space <- meter$space
  evidence <- level_evidence(
    space$levels, groups, has_readings = TRUE, total = total
  )
  classes <- length(evidence$scores)
  asked <- request("levels", m / classes, count = "level_edges")
  allocate <- function(asked, step) {
    if (!is.null(asked)) allocate_epsilon(asked, rate_left(meter), shares[step])
  }
  evidence$counts <- measure_counts(
    meter, "level_edges", allocate(asked, "levels"),
    levels = length(space$levels), group = evidence$class_of, groups = classes,
    part = "levels"
  )
  # Less their mean, a vertex's scores say little of its degree.
  counts <- pmax(c(evidence$counts$value, numeric(classes))[1:classes], 1)
  centre <- round(top_score * sum(counts * evidence$scores) / sum(counts))
  evidence$centre <- centre / top_score
  scores <- as.integer(level_scores(space$levels) - centre)

  rates <- allocate(score_requests(space, m, groups), "patterns")
  read <- function(part, count, ..., unit = 1) {
    scale_reading(unit / top_score, measure_counts(
      meter, count, rates[part], scores = scores, ..., part = part
    ))
  }
  evidence$overlap <- read(
    "overlap", "overlap_scores", unit = (1 + space$directed) * max(abs(scores))
  )
  evidence$attributes <- Map(function(attribute, index) {
    parts <- paste0(c("weight_matches_", "weight_mixing_"), index)
    matches <- read(parts[1], "match_scores", group = attribute$group)
    c(attribute, list(
      between = sum_reading(matches, 1), within = sum_reading(matches, 2),
      cells = read(
        parts[2], "group_scores",
        group = node_classes(attribute$group, attribute$groups, space),
        groups = attribute$groups * part_count(space)
      )
    ))
  }, evidence$attributes, seq_along(groups))
  if (!shown) {
    size <- score_effect * 2 * m / sqrt(node_count(space))
    asked <- request("strengths", size, NULL, "node_scores", scores = 0:1)
    rates <- allocate(asked, "strengths")
    evidence$strengths <- read("strengths", "node_scores")
  }
  evidence
}
