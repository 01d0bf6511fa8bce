# What a statistic is made of, and the ways to ask the meter for a count.
#
# A `setting` is a list of the graph's `space`, the `level`, the factor `groups`
# or NULL, and the `cap` or NULL.

# `about` describes it in the help. `queries` has, for each unit that it serves,
# a list of queries; their names go into seeded keys and privacy_info(), and a
# name means one query in all statistics. rows(answers, setting) gives its rows,
# as in model-statistics.R. Its answers also give the statistics in `gives`. It
# needs at least so many `groups`, and takes at most `max_vertices`. `not_for`
# has a sentence for each kind of graph that it refuses.
new_statistic <- function(about, queries, rows, gives = NULL, groups = 0,
                          max_vertices = Inf, not_for = NULL) {
  kinds <- setdiff(c("undirected", "directed", "bipartite"), names(not_for))
  as.list(environment())
}

# Asks for `count` with Laplace noise, at this `share` of a statistic's epsilon.
# settings(setting, share, spend) lists the count's public settings, and the
# answer keeps them. It also keeps edge_cells(setting): which of its values add
# up to the edges. A chosen cap is multiplied by `headroom`. stored(answer,
# public, setting) is what a table keeps of the answer.
laplace_query <- function(count, share = 1, settings = function(...) list(),
                          edge_cells = function(setting) NULL, headroom = 2L,
                          stored = NULL) {
  ask <- function(meter, name, share, setting) {
    given <- settings(setting, share, meter$spend)
    answer <- rlang::exec(
      meter_counts, meter, count, share, !!!given,
      max_degree = setting$cap, part = name
    )
    c(usable(answer), given, list(edge_cells = edge_cells(setting)))
  }
  list(ask = ask, share = share, headroom = headroom, stored = stored)
}

group_settings <- function(setting, ...) {
  list(
    group = as.integer(setting$groups) - 1L, groups = nlevels(setting$groups)
  )
}

# Asks for the count of its name with a ladder's noise. The count's reach, which
# is at most max_reach(n), is asked for first, and sets the ladder's floor.
ladder_query <- function(max_reach, share = 1) {
  reach_share <- 0.15
  ask <- function(meter, name, share, setting) {
    most <- max(max_reach(setting$space$n), 1)
    reach <- meter_counts(meter, paste0(name, "_reach"), reach_share * share)
    floor <- confine(usable(reach)$values, 1, min(most, 2^30))
    share <- (1 - reach_share) * share
    answer <- meter_counts(meter, name, share, floor = floor)
    c(usable(answer), list(reach = usable(reach), max_reach = most))
  }
  list(ask = ask, share = share)
}

# An answer with hopeless noise taken as 0, so that no sum of it overflows.
usable <- function(answer) {
  # At a lower rate, noise hides any count that a graph can have.
  least_rate <- 1e-15
  if (answer$rate < least_rate) {
    answer$values[] <- 0
    answer$rate <- least_rate
  }
  answer
}

# The most neighbours that a node can have.
most_degree <- function(space) {
  side <- space$side
  as.integer(if (is.null(side)) space$n - 1 else max(sum(side), sum(!side)))
}
