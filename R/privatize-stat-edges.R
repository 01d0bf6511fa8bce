# The number of edges.

edges_statistic <- function() {
  queries <- list(edges = laplace_query("edges", edge_cells = \(setting) TRUE))
  new_statistic(
    "Their number", list(edge = queries, vertex = queries), edge_row
  )
}

# It comes from the least noisy counts that add up to it.
edge_row <- function(answers, setting) {
  sources <- Filter(function(answer) !is.null(answer$edge_cells), answers)
  rows <- lapply(sources, function(answer) {
    counts <- answer$values[answer$edge_cells]
    answer$values <- sum(counts)
    count_rows(
      "edges", answer, 0, all_pairs(setting$space$n, setting$space),
      setting$level, length(counts)
    )
  })
  rows[[which.min(vapply(rows, `[[`, 0, "error"))]]
}
