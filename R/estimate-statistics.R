# What the estimators can say from a table of privatize_statistics().

# The table that `release` is, or whose folder it names. Otherwise NULL.
statistics_or_null <- function(release, call) {
  numbers <- if (!missing(release)) numbers_or_self(release, "release", call)
  if (is_statistics(numbers)) numbers
}

check_table_unweighted <- function(weighted, call) {
  if (check_flag(weighted, "weighted", call)) {
    stop_graphveil(
      "{.code weighted = TRUE} needs weights, and {.arg release} is a table of
       statistics, whose counts say nothing of them.",
      "Ask the curator for a release from {.fn privatize_graph} with
       {.arg levels}.", call, "kind"
    )
  }
}

is_published <- function(table, term, level) {
  term %in% table$term && isTRUE(all.equal(table_about(table)$level, level))
}

# The row that the curator published for `term`.
published_row <- function(table, term, level, call) {
  if (!term %in% table$term) {
    stop_graphveil(
      "{.arg release} is a table of statistics without {term}.",
      "Ask the curator for {.code statistics = \"{term}\"}.", call, "release"
    )
  }
  if (!is_published(table, term, level)) {
    stop_graphveil(
      "{.arg release} is a table of statistics that has {term} at another
       level only.",
      "Use {.code level = {table_about(table)$level}}.", call, "release"
    )
  }
  row <- table[match(term, table$term), ]
  structure(row, graphveil = NULL, row.names = 1L)
}

# A table's groups cannot be chosen, so `groups` may only name them.
check_table_groups <- function(groups, table, call) {
  attribute <- stored_answers(table)$attribute
  if (!missing(groups) && !is.null(groups) &&
        !(rlang::is_string(groups) && as_utf8(groups) %in% attribute)) {
    stop_graphveil(
      "{.arg release} is a table of statistics, whose groups the curator
       chose.", "Leave out {.arg groups}.", call
    )
  }
}

# A result of open_table() with the `rate` of its noise, and its `cells` with
# the `value` and `variance` of each one's edges.
open_mixing <- function(table, call) {
  mixing <- open_table(table, call)
  mixing$rate <- mixing$mixing$rate
  mixing$cells <- group_pairs(mixing$group, max(mixing$group), mixing)
  mixing$cells$value <- mixing$mixing$noisy
  mixing$cells$variance <- laplace_variance(mixing$rate) *
    (mixing$cells$pairs > 0)
  mixing
}

# estimate_table(), with the table's cap on degrees.
derived_table <- function(term, estimate, error, limits, mixing, level, ...) {
  table <- estimate_table(
    term, estimate, error, limits, mixing$info$epsilon, level, ...
  )
  attr(table, "about")$caps <- mixing$info$max_degree
  table
}

table_mixing <- function(table, groups, level, call) {
  mixing <- open_mixing(table, call)
  check_table_groups(groups, table, call)
  cells <- mixing$cells
  labels <- as_utf8(as.character(mixing$mixing$groups$value))
  rows <- mixing_terms(cells, labels, mixing$directed)
  margin <- laplace_margin(mixing$rate, (1 - level) / 2)
  derived_table(
    rows$term, cells$value, sqrt(cells$variance),
    limits_around(cells$value, margin, 0, cells$pairs), mixing, level,
    "edges between groups", rows$cells
  )
}

table_edges <- function(table, level, call) {
  if (is_published(table, "edges", level) || is.null(stored_answers(table))) {
    return(published_row(table, "edges", level, call))
  }
  mixing <- open_mixing(table, call)
  pairs <- mixing$cells$pairs
  total <- list(values = sum(mixing$cells$value), rate = mixing$rate)
  row <- count_rows("edges", total, 0, sum(pairs), level, sum(pairs > 0))
  derived_table("edges", row$estimate, row$error, row$limits, mixing, level)
}

table_assortativity <- function(table, groups, scale, level, call) {
  check_table_groups(groups, table, call)
  values <- stored_answers(table)$groups$value
  numeric <- identical(scale, "numeric")
  if (is.null(scale)) inform_nominal(values)
  published <- is.null(values) || is_published(table, "assortativity", level)
  if (published && !numeric) {
    return(published_row(table, "assortativity", level, call))
  }
  mixing <- open_mixing(table, call)
  cells <- mixing$cells
  ratio <- if (numeric) {
    powers <- value_powers(check_numeric_groups(values, call))
    correlation_ratio(
      power_sums(powers, cells$from, cells$to, cells$value),
      power_sums(powers, cells$from, cells$to, cells$variance), mixing$directed
    )
  } else {
    check_several_groups(factor(seq_along(values)), call)
    assortativity_ratio(cells, cells, mixing$directed)
  }
  found <- fieller(ratio, laplace_quantile(mixing$rate, level), c(-1, 1))
  derived_table(
    "assortativity", found$estimate, found$error, found$limits, mixing, level
  )
}
