#' Tidy the other results
#'
#' `tidy()` gives a plain data frame for each result that is not a graph, a
#' [table of estimates][graphveil_estimates] or a [model][graphveil_model].
#'
#' @param x One of these:
#' * A result of [privatize_spectrum()], which gives the rows of
#'   [estimate_eigenvalues()].
#' * A result of [estimate_spectrum()] or [laplacian_spectrum()], which gives
#'   the same columns without intervals. It is a plain vector that does not know
#'   its positions in the spectrum, so its terms are `"value1"`, `"value2"` and
#'   so on. Another package's method for plain numbers takes precedence.
#' * A result of [compare_graphs()], [spectrum_experiment()] or
#'   [plan_release()], which gives its rows.
#' * A result of [privacy_info()], which gives one row without `levels` and
#'   `parts`.
#' * A [privacy_budget()], which gives a row for each charge.
#' @param conf.level A number between 0 and 1: the coverage of the intervals.
#' @param ... Unused.
#' @returns A data frame.
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' spectrum <- privatize_spectrum(karate, epsilon = 2.5, index = 2:4)
#' tidy(spectrum)
#' tidy(privacy_info(spectrum))
#' @name graphveil_tidiers
NULL

# A spectrum has no class, so that it compares and computes as plain numbers.
# nolint start: object_name_linter. broom names the argument.
#' @rdname graphveil_tidiers
#' @export
tidy.double <- function(x, conf.level = 0.95, ...) {
  # nolint end
  rival <- utils::getS3method("tidy", "numeric", TRUE, asNamespace("generics"))
  if (!is_spectrum(x) && !is.null(rival)) {
    return(NextMethod())
  }
  call <- begin_call()
  if (!is.null(dim(x))) {
    stop_must_be(x, "x", "a spectrum", "Give a vector of eigenvalues.", call)
  }
  if (!is.null(stored_answers(x))) {
    level <- check_level(conf.level, call)
    return(as.data.frame(estimate_eigenvalues(x, level = level)))
  }
  unknown <- rep(NA_real_, length(x))
  data.frame(
    term = sprintf("value%d", seq_along(x)), estimate = as.vector(x),
    std.error = unknown, conf.low = unknown, conf.high = unknown
  )
}

plain_rows <- function(x) {
  list2DF(lapply(x, identity))
}

#' @rdname graphveil_tidiers
#' @export
tidy.graphveil_comparison <- function(x, ...) {
  plain_rows(x)
}

#' @rdname graphveil_tidiers
#' @export
tidy.graphveil_experiment <- function(x, ...) {
  plain_rows(x)
}

#' @rdname graphveil_tidiers
#' @export
tidy.graphveil_plan <- function(x, ...) {
  plain_rows(x)
}

#' @rdname graphveil_tidiers
#' @export
tidy.graphveil_privacy_info <- function(x, ...) {
  plain_rows(unclass(x)[!names(x) %in% c("levels", "parts")])
}

#' @rdname graphveil_tidiers
#' @export
tidy.graphveil_budget <- function(x, ...) {
  call <- begin_call()
  ledger <- load_ledger(x, call)
  plain_rows(ledger[-1, names(ledger) != "id"])
}
