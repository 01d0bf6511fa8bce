#' @rdname spectrum_experiment
#' @param x A result of `spectrum_experiment()`.
#' @param reference `NULL`, or a data frame with the columns of `x`. Its rows
#'   are drawn as open circles, for comparison.
#' @param log A character vector: the panels, of `"error"` and `"variance"`,
#'   that get a logarithmic axis. `NULL` gives neither one.
#' @export
plot.graphveil_experiment <- function(x, ..., reference = NULL,
                                      log = c("error", "variance")) {
  call <- begin_call()
  check_dots_named(call)
  titles <- c(error = "Mean relative error", variance = "Mean variance")
  columns <- c("method", "epsilon", names(titles))
  if (!is.null(reference) &&
        !(is.data.frame(reference) && all(columns %in% names(reference)))) {
    stop_must_be(
      reference, "reference", "a data frame like `x`",
      "Give it the columns method, epsilon, error and variance.", call
    )
  }
  if (!is.null(log)) check_choice(log, "log", names(titles), call, TRUE)
  points <- rbind(x[columns], reference[columns])
  points <- points[is.finite(points$epsilon), ]
  if (nrow(points) == 0) {
    stop_graphveil(
      "{.arg x} has no finite {.arg epsilon} to plot.",
      "Run the experiment with finite values.", call
    )
  }
  methods <- unique(points$method)
  colours <- stats::setNames(plot_colours(length(methods)), methods)

  with_panels(length(titles), {
    for (panel in names(titles)) {
      values <- points[[panel]]
      draw_with(graphics::plot, list(
        points$epsilon, values,
        type = "n", xlab = expression(epsilon), ylab = titles[[panel]],
        log = if (panel %in% log && all(values > 0)) "y" else ""
      ), ...)
      for (method in methods) {
        rows <- x[x$method == method, ]
        rows <- rows[order(rows$epsilon), ]
        graphics::lines(
          rows$epsilon, rows[[panel]],
          type = "o", pch = 20, lwd = 1.5, col = colours[[method]]
        )
      }
      graphics::points(
        reference$epsilon, reference[[panel]],
        cex = 1.7, col = colours[as.character(reference$method)]
      )
    }
    labels <- experiment_labels[methods]
    top_legend(ifelse(is.na(labels), methods, labels), colours)
  })
  invisible(x)
}
