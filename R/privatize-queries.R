# What a statistic is made of, and the ways to ask the meter for a count.
#
# A `setting` is a list of the graph's `space`, the `level`, the factor `groups`
# or NULL, and the `cap` or NULL.

# about         Its description in the help.
# queries       For each unit that it serves, a list of queries. Their names go
#               into seeded keys, and one name is one query in all statistics.
# rows          function(answers, setting); see model-statistics.R.
# gives         The other statistics that follow from its answers at no cost.
# groups        The fewest groups that it needs.
# max_vertices  The most vertices that it takes.
# uses_arcs     FALSE if it is measured on the graph without directions.
# not_for       Why it refuses some kinds of graph, named by kind.
new_statistic <- function(about, queries, rows, gives = NULL, groups = 0,
                          max_vertices = Inf, uses_arcs = TRUE,
                          not_for = NULL) {
  known <- c("undirected", "directed", "bipartite")
  c(as.list(environment()), list(kinds = setdiff(known, names(not_for))))
}

# Asks for `count` with Laplace noise, at this `share` of a statistic's epsilon.
# parameters(setting, epsilon, spend) lists the count's public settings, and the
# answer keeps them. It also keeps edge_cells(setting): which of its values add
# up to the edges. A chosen cap is multiplied by `headroom`. stored(answer,
# public, setting) is what a table keeps of the answer.
laplace_query <- function(count, share = 1, parameters = function(...) list(),
                          edge_cells = function(setting) NULL, headroom = 2L,
                          stored = NULL) {
  measure <- function(meter, name, epsilon, setting) {
    given <- parameters(setting, epsilon, meter$spend)
    answer <- rlang::exec(
      bounded_counts, meter, count, epsilon, !!!given,
      max_degree = setting$cap, part = name
    )
    c(answer, given, list(edge_cells = edge_cells(setting)))
  }
  list(measure = measure, share = share, headroom = headroom, stored = stored)
}

group_parameters <- function(setting, ...) {
  list(
    group = as.integer(setting$groups) - 1L, groups = nlevels(setting$groups)
  )
}

# Asks for the count of its name with a ladder's noise. Its reach, the most that
# one edge moves it in this graph, is asked for first, and sets the ladder's
# floor. That is at most max_reach(n).
ladder_query <- function(max_reach, share = 1) {
  reach_share <- 0.15
  measure <- function(meter, name, epsilon, setting) {
    most <- max(max_reach(setting$space$n), 1)
    reach_name <- paste0(name, "_reach")
    reach <- bounded_counts(meter, reach_name, reach_share * epsilon)
    answer <- bounded_counts(
      meter, name, (1 - reach_share) * epsilon,
      floor = confine(reach$values, 1, min(most, 2^30))
    )
    c(answer, list(reach = reach, max_reach = most))
  }
  list(measure = measure, share = share)
}

# As meter_counts(). Below a rate of 1e-15, noise hides any count that a graph
# can have. The values are then taken as 0, so that no sum of them overflows.
bounded_counts <- function(...) {
  answer <- meter_counts(...)
  if (answer$rate < 1e-15) answer$values[] <- 0
  replace(answer, "rate", max(answer$rate, 1e-15))
}

# The most neighbours that a node can have.
most_degree <- function(space) {
  side <- space$side
  as.integer(if (is.null(side)) space$n - 1 else max(sum(side), sum(!side)))
}
