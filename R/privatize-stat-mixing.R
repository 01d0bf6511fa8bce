# The edges within and between public groups.

mixing_statistic <- function() {
  queries <- list(mixing = mixing_query())
  new_statistic(
    "The edges within and between groups",
    list(edge = queries, vertex = queries), mixing_rows,
    gives = c("edges", "assortativity"), groups = 1
  )
}

mixing_query <- function() {
  laplace_query(
    "mixing", parameters = group_parameters, stored = stored_mixing,
    edge_cells = function(setting) table_cells(setting)$pairs > 0
  )
}

# The cells of a mixing table, with the `place` of each in the meter's answer.
table_cells <- function(setting) {
  k <- nlevels(setting$groups)
  cells <- group_pairs(as.integer(setting$groups), k, setting$space)
  cells$place <- if (setting$space$directed) {
    k * (cells$from - 1) + cells$to
  } else {
    class_cell(cells$from - 1, cells$to - 1)
  }
  cells[order(cells$place), ]
}

# A cell without pairs is known to be empty.
mixing_rows <- function(answers, setting) {
  cells <- table_cells(setting)
  cells <- cells[order(cells$from, cells$to), ]
  answer <- answers$mixing
  answer$values <- answer$values[cells$place] * (cells$pairs > 0)
  rows <- count_rows(cells$place, answer, 0, cells$pairs, setting$level)
  rows$error <- rows$error * (cells$pairs > 0)
  rows[c("term", "cells")] <- mixing_terms(
    cells, levels(setting$groups), setting$space$directed
  )
  c(rows, list(quantity = "edges between groups"))
}

# What estimate_model() needs of the table.
stored_mixing <- function(answer, public, setting) {
  group <- as.integer(setting$groups)
  sizes <- side_sizes(group, nlevels(setting$groups), setting$space$side)
  list(
    attribute = public$name, rate = answer$rate,
    groups = list(
      value = public$values, size = rowSums(sizes), second_side = sizes[, 2]
    ),
    noisy = mixing_rows(list(mixing = answer), setting)$estimate
  )
}
