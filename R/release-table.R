# The table in which every estimate is given.
#
# What is known beyond its five columns is in the attribute `about`: `epsilon`,
# `level`, each term's `quantity`, the `cells` of mixing, any `caps` on degrees,
# and the terms whose intervals are `approximate` or `doubted`. Quantities and
# cells are found by term, so they stay right whichever way the rows are
# rearranged. Other packages keep attributes while they add or change rows, so
# `marks` tell the table's own rows from others.

# `quantity` names what the rows count, and `cells` is NULL or a data frame of
# each row's groups `from` and `to`, its `pairs`, and whether it is `directed`.
estimate_table <- function(term, estimate, error, limits, epsilon, level,
                           quantity = term, cells = NULL) {
  limits <- matrix(limits, ncol = 2)
  inform_undefined(
    term[is.nan(estimate) & quantity == term],
    "It is a ratio, and what it divides by is estimated at 0. The graph has too
     few edges of that kind, or the noise hides them."
  )
  with_about(
    data.frame(
      term = term, estimate = estimate, std.error = error,
      conf.low = limits[, 1], conf.high = limits[, 2], row.names = NULL
    ),
    list(
      epsilon = epsilon, level = level,
      quantities = data.frame(term, quantity = rep_len(quantity, length(term))),
      cells = if (!is.null(cells)) data.frame(term, cells, row.names = NULL)
    )
  )
}

# Says that the `terms`, if any, have no value. `reason` is a cli template.
inform_undefined <- function(terms, reason) {
  if (length(terms) > 0) {
    inform_graphveil(
      c("{.field {terms}} {?is/are} undefined, and so NaN.", i = reason),
      "undefined"
    )
  }
}

with_about <- function(table, about) {
  about <- c(about[names(about) != "marks"], list(marks = row_marks(table)))
  structure(
    table,
    about = Filter(Negate(is.null), about),
    class = c("graphveil_estimates", "data.frame")
  )
}

row_marks <- function(table) {
  if (is.numeric(table[["estimate"]]) && is.numeric(table[["conf.high"]])) {
    complex(real = table[["estimate"]], imaginary = table[["conf.high"]])
  }
}

# NULL unless every row is one that the table came with.
table_about <- function(x) {
  about <- attr(x, "about")
  marks <- row_marks(x)
  if (!is.null(marks) && all(marks %in% about$marks)) about
}

# The rows of about$`part` for the terms of `x`, with NA for those it lacks.
about_terms <- function(x, part) {
  known <- attr(x, "about")[[part]]
  known[match(x$term, known$term), -1, drop = FALSE]
}

# The quantity of a mixing table that sums weights.
weighted_mixing <- "weight between groups"

# The terms and cells of a mixing table. `cells` has the numbers of the groups
# `from` and `to`, among the `labels`, and their `pairs`.
mixing_terms <- function(cells, labels, directed) {
  from <- labels[cells$from]
  to <- labels[cells$to]
  form <- if (directed) "%s -> %s" else "%s -- %s"
  term <- sprintf(form, from, to)
  # Labels that hold the separator can spell one term twice. Quotes part them.
  while (anyDuplicated(term) > 0 && anyDuplicated(labels) == 0) {
    twice <- term %in% term[duplicated(term)]
    term[twice] <- sprintf(form, in_quotes(from[twice]), in_quotes(to[twice]))
  }
  list(
    term = term,
    cells = data.frame(
      from, to,
      pairs = cells$pairs, directed = rep(directed, length(from))
    )
  )
}

in_quotes <- function(labels) {
  escaped <- gsub("([\"\\\\])", "\\\\\\1", labels, useBytes = TRUE)
  Encoding(escaped) <- Encoding(labels)
  paste0("\"", escaped, "\"")
}

#' Tables of estimates
#'
#' Every estimator gives a data frame of class `graphveil_estimates`, with the
#' columns `term`, `estimate`, `std.error`, `conf.low` and `conf.high`. It
#' prints its \eqn{\epsilon} and the level of its intervals, and any two bind
#' with [rbind()]. Once its numbers are changed, or rows are added in another
#' way, it no longer claims either. A ratio that is undefined is `NaN`, with a
#' message.
#'
#' `plot()` and `ggplot2::autoplot()` draw the intervals, with a panel for each
#' quantity. A mixing table is drawn as a heat map of densities.
#'
#' @param x,object A table of estimates.
#' @param ... For `rbind()`, the tables. For `plot()`, graphical parameters. For
#'   `print()`, arguments of [print.data.frame()]; without `digits`, each row is
#'   rounded to suit its standard error. Otherwise unused.
#' @param parm The rows wanted, as a character vector of terms or as positions.
#'   `NULL` gives all.
#' @param level,conf.level `NULL`, or the number that the table was made with.
#'   For another level, call the estimator again.
#' @param heat `TRUE` draws mixing as a heat map, and `FALSE` as intervals.
#' @returns `confint()`: a matrix with a row for each term. `tidy()`: a plain
#'   data frame. For a mixing table it also has the groups `from` and `to`, the
#'   number of `pairs` between them, and the share of those that are edges, as
#'   `density`, `density.low` and `density.high`. Densities stay within 0 and 1,
#'   and are `NA` where there are no pairs. For weighted mixing they are the
#'   mean weight of a pair, and have no bounds.
#' @examples
#' graph <- igraph::sample_sbm(120, diag(0.3, 3) + 0.05, rep(40, 3))
#' release <- privatize_graph(graph, epsilon = 3)
#' totals <- rbind(estimate_edges(release), estimate_transitivity(release))
#' totals
#' confint(totals)
#'
#' mixing <- estimate_mixing(release, rep(c("a", "b", "c"), each = 40))
#' tidy(mixing)
#' plot(mixing)
#' @name graphveil_estimates
NULL

# A choice of columns would otherwise drop the attributes.
#' @export
`[.graphveil_estimates` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  structure(part, about = attr(x, "about"), graphveil = attr(x, "graphveil"))
}

#' @export
as.data.frame.graphveil_estimates <- function(x, ...) {
  as.data.frame(
    structure(x, about = NULL, graphveil = NULL, class = "data.frame"), ...
  )
}

#' @rdname graphveil_estimates
#' @export
rbind.graphveil_estimates <- function(...) {
  parts <- list(...)
  ours <- vapply(parts, inherits, TRUE, "graphveil_estimates")
  abouts <- unname(lapply(parts[ours], table_about))
  parts[ours] <- lapply(parts[ours], as.data.frame)
  table <- do.call(rbind.data.frame, parts)
  settings <- rlang::names2(parts) %in% names(formals(rbind.data.frame))
  # Of rows from elsewhere, neither epsilon nor the level is known.
  if (any(!ours & !settings & lengths(parts) > 0, lengths(abouts) == 0)) {
    return(table)
  }
  gather <- function(part) lapply(abouts, `[[`, part)
  with_about(table, list(
    epsilon = unique(unlist(gather("epsilon"))),
    level = unique(unlist(gather("level"))),
    quantities = agreed_rows(gather("quantities")),
    cells = agreed_rows(gather("cells")), caps = unique(unlist(gather("caps"))),
    approximate = unique(unlist(gather("approximate"))),
    doubted = unique(unlist(gather("doubted")))
  ))
}

# The rows of the data frames `parts`, less the terms on which they disagree.
agreed_rows <- function(parts) {
  rows <- do.call(rbind, parts)
  if (anyDuplicated(rows$term) > 0) {
    rows <- rows[!duplicated(row_codes(rows)), ]
    rows <- rows[!rows$term %in% rows$term[duplicated(rows$term)], ]
  }
  rows
}

#' @rdname graphveil_estimates
#' @export
confint.graphveil_estimates <- function(object, parm = NULL, level = NULL,
                                        ...) {
  call <- begin_call()
  check_whole_table(object, "object", call)
  level <- check_own_level(object, level, call)
  rows <- check_terms(parm, object$term, call)
  limit_matrix(
    cbind(object$conf.low, object$conf.high)[rows, ], object$term[rows], level
  )
}

check_whole_table <- function(x, arg, call) {
  lost <- setdiff(c("term", "estimate", "conf.low", "conf.high"), names(x))
  if (length(lost) > 0) {
    stop_graphveil(
      "{.arg {arg}} has lost its column {.field {lost[1]}}.",
      "Give the table with the columns that it came with.", call
    )
  }
}

# The level of the table `x`, which must be `level` unless that is NULL.
check_own_level <- function(x, level, call) {
  own <- table_about(x)$level
  if (!is.null(level) && !isTRUE(all.equal(check_level(level, call), own))) {
    stop_graphveil(
      "These intervals are not all known to have {.code level = {level}}.",
      "Give that {.arg level} to the function that made the table.", call
    )
  }
  own
}

# The positions among `terms` that `parm` asks for.
check_terms <- function(parm, terms, call) {
  if (is.null(parm)) {
    return(seq_along(terms))
  }
  hint <- "Give terms by name or by position, or NULL for all."
  if (!is.character(parm)) {
    top <- length(terms)
    return(check_whole(parm, "parm", hint, call, high = top, single = FALSE))
  }
  unknown <- setdiff(parm, terms)
  if (length(unknown) > 0) {
    stop_must_be(unknown[1], "parm", "one of the terms", hint, call)
  }
  match(parm, terms)
}

# Limits as confint() gives them. `level` has one value if all share it.
limit_matrix <- function(limits, terms, level) {
  ends <- if (length(level) == 1) {
    paste(signif(50 * (1 + c(-1, 1) * level), 6), "%")
  } else {
    c("conf.low", "conf.high")
  }
  matrix(limits, ncol = 2, dimnames = list(terms, ends))
}

#' @importFrom generics tidy
#' @export
generics::tidy

# nolint start: object_name_linter. broom names the argument.
#' @rdname graphveil_estimates
#' @export
tidy.graphveil_estimates <- function(x, conf.level = NULL, ...) {
  # nolint end
  call <- begin_call()
  check_whole_table(x, "x", call)
  check_own_level(x, conf.level, call)
  table <- as.data.frame(x)
  cells <- about_terms(x, "cells")
  if (all(is.na(cells$pairs))) {
    return(table)
  }
  weighted <- about_terms(x, "quantities")$quantity %in% weighted_mixing
  density <- function(count) {
    each <- ifelse(cells$pairs > 0, count / cells$pairs, NA_real_)
    ifelse(weighted, each, confine(each, 0, 1))
  }
  data.frame(
    table, cells[c("from", "to", "pairs")],
    density = density(x$estimate), density.low = density(x$conf.low),
    density.high = density(x$conf.high), row.names = NULL
  )
}
