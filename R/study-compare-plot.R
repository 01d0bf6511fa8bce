#' @rdname compare_graphs
#' @param x A result of `compare_graphs()`.
#' @export
plot.graphveil_comparison <- function(x, ..., attributes = NULL) {
  call <- begin_call()
  check_dots_named(call)
  profiles <- attr(x, "profiles")
  titles <- c(
    degrees = "Degree", spectrum = "Laplacian eigenvalue",
    strengths = "Strength", weighted_spectrum = "Weighted eigenvalue"
  )
  drawable <- function(values) length(values) > 0 && !anyNA(values)
  titles <- titles[vapply(profiles$Original[names(titles)], drawable, TRUE)]
  if (length(titles) == 0) {
    stop_graphveil(
      "{.arg x} holds no degrees to plot.",
      "Plot a whole result of {.fn compare_graphs}.", call
    )
  }
  held <- names(Filter(length, profiles$Original$mixing))
  crowded <- intersect(
    attributes, setdiff(names(profiles$Original$mixing), held)
  )
  if (length(crowded) > 0) {
    stop_graphveil(
      "{.val {crowded[1]}} has too many groups to draw; the limit is
       {max_table_groups}.", "Merge some of its groups.", call, "size"
    )
  }
  curve_rows <- ceiling(length(titles) / 2)
  mixing <- if (is.null(attributes)) {
    utils::head(held, 4 - curve_rows)
  } else if (length(attributes) > 0) {
    check_choice(attributes, "attributes", held, call, several = TRUE)
  }
  colours <- rep_len(c(list(...)[["col"]], plot_colours(2)[2:1]), 2)
  columns <- if (length(mixing) > 0) 2 else min(length(titles), 2)
  with_panels(columns, rows = curve_rows + length(mixing), {
    for (panel in names(titles)) {
      draw_with(graphics::matplot, list(
        do.call(cbind, lapply(profiles, `[[`, panel)),
        type = "l", lty = 1, lwd = 2, col = colours,
        xlab = "Rank", ylab = titles[[panel]]
      ), ...)
    }
    top_legend(names(profiles), colours)
    if (columns * curve_rows > length(titles)) graphics::plot.new()
    for (name in mixing) plot_mixing(profiles, name)
  })
  invisible(x)
}

plot_mixing <- function(profiles, name) {
  tables <- lapply(profiles, function(profile) profile$mixing[[name]])
  top <- max(unlist(tables), 1e-9, na.rm = TRUE)
  for (graph in names(tables)) {
    heat_map(
      tables[[graph]], top,
      paste0(graph, ": shares of ties by ", legible_text(name))
    )
  }
}
