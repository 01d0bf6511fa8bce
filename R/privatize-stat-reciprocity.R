# The share of arcs that are returned.

reciprocity_statistic <- function() {
  new_statistic(
    "[igraph::reciprocity()]",
    list(edge = list(dyads = laplace_query("dyads", edge_cells = \(...) TRUE))),
    reciprocity_row, gives = "edges", not_for = c(
      undirected = "Every tie without a direction is mutual, so there is nothing
                    to measure. Leave it out."
    )
  )
}

# The answer has the pairs with an arc, and those with two.
reciprocity_row <- function(answers, setting) {
  answer <- answers$dyads
  ratio <- list(
    top = 2 * answer$values[2], bottom = sum(answer$values),
    variance = c(4, 2, 2) * laplace_variance(answer$rate)
  )
  ratio_row("reciprocity", ratio, answer$rate, c(0, 1), setting$level)
}
