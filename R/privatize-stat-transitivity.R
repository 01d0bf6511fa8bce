# The share of wedges, or paths of two edges, that a third edge closes.

transitivity_statistic <- function() {
  new_statistic(
    "[igraph::transitivity()]",
    list(edge = list(
      triangles = triangles_query(0.65),
      wedges = ladder_query(function(n) 2 * (n - 1), 0.35)
    )),
    transitivity_row, gives = "triangles",
    uses_arcs = FALSE, not_for = triangles_statistic()$not_for
  )
}

# Its limits are the extremes over both counts' limits.
transitivity_row <- function(answers, setting) {
  chance <- (1 - setting$level) / 2
  triples <- choose(setting$space$n, 3)
  closed <- ladder_reading(answers$triangles, triples, chance)
  wedges <- ladder_reading(answers$wedges, 3 * triples, chance)
  limits <- 3 * pmax(closed$limits, 0) / rev(wedges$limits)
  limits <- ifelse(rev(wedges$limits) > 0, limits, c(0, 1))
  estimate <- confine(3 * closed$estimate / wedges$estimate, 0, 1)
  limits <- confine(range(limits, estimate, na.rm = TRUE), 0, 1)
  # Limits that both pass an end of the range would meet in a false certainty.
  if (limits[1] == limits[2] && closed$margin + wedges$margin > 0) {
    limits <- c(0, 1)
  }
  list(
    term = "transitivity", estimate = estimate, limits = limits,
    error = implied_error(rbind(limits), setting$level)
  )
}
