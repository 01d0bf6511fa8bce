# The number of triangles, with directions ignored.

triangles_statistic <- function() {
  new_statistic(
    "Their number", list(edge = list(triangles = triangles_query())),
    triangle_row, uses_arcs = FALSE, not_for = c(
      bipartite = "Such a graph has no triangles, as all its cycles are even."
    )
  )
}

triangles_query <- function(share = 1) {
  ladder_query(function(n) n - 2, share)
}

triangle_row <- function(answers, setting) {
  level <- setting$level
  found <- ladder_reading(
    answers$triangles, choose(setting$space$n, 3), 1 - level
  )
  list(
    term = "triangles", estimate = found$estimate,
    error = found$margin / normal_quantile(level), limits = found$limits
  )
}
