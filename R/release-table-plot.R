# Pictures of a table of estimates.

# More rows than these are drawn as a band, without their names.
most_named_rows <- 30

# The rows of each quantity in `x`. Those that make a heat map have their cells.
table_panels <- function(x, heat, call) {
  check_whole_table(x, "x", call)
  heat <- check_flag(heat, "heat", call)
  x <- x[!is.na(x$term), ]
  if (nrow(x) == 0) {
    stop_graphveil("{.arg x} has no rows to plot.", character(), call)
  }
  rows <- tidy.graphveil_estimates(x)
  rows$directed <- about_terms(x, "cells")$directed
  quantity <- about_terms(x, "quantities")$quantity
  if (is.null(quantity)) quantity <- rep(NA, nrow(x))
  rows$quantity <- replace(quantity, is.na(quantity), "estimate")
  rows <- rows[!is_trailing_one(x), ]
  worded <- vapply(rows, is.character, logical(1))
  rows[worded] <- lapply(rows[worded], legible_text)
  panels <- split(rows, factor(rows$quantity, unique(rows$quantity)))
  lapply(panels, function(panel) {
    # The colours of a heat map start at 0, and levels may be negative.
    signed <- any(panel$density.high < 0, na.rm = TRUE)
    if (any(!heat, signed, is.na(panel$pairs), duplicated(panel$term))) {
      panel$pairs <- NULL
    }
    if (panel$quantity[1] %in% c("degree", "strength") &&
          nrow(panel) > most_named_rows) {
      panel <- panel[order(panel$estimate), ]
    }
    panel
  })
}

density_matrix <- function(panel) {
  groups <- unique(c(panel$from, panel$to))
  values <- matrix(NA_real_, length(groups), length(groups))
  at <- cbind(match(panel$from, groups), match(panel$to, groups))
  values[at[!panel$directed, 2:1, drop = FALSE]] <-
    panel$density[!panel$directed]
  values[at] <- panel$density
  structure(pmax(values, 0), dimnames = list(groups, groups))
}

density_title <- function(panel) {
  paste0(
    if (panel$quantity[1] == weighted_mixing) {
      "Mean weight of a pair"
    } else {
      "Share of pairs that are tied"
    },
    if (any(panel$directed)) ", from row to column"
  )
}

format_density <- function(values) {
  formatC(values, digits = 2, format = "fg", flag = "#")
}

band_title <- function(panel) {
  switch(sub(" by .*", "", panel$quantity[1]),
    degree = ,
    strength = "Vertices, by estimate",
    share = "Degree",
    eigenvalue = "Position",
    "Row"
  )
}

band_places <- function(panel) {
  if (band_title(panel) %in% c("Degree", "Position")) {
    as.double(sub(".*[^0-9]", "", panel$term))
  } else {
    seq_len(nrow(panel))
  }
}

#' @rdname graphveil_estimates
#' @export
plot.graphveil_estimates <- function(x, ..., heat = TRUE) {
  call <- begin_call()
  check_dots_named(call)
  panels <- table_panels(x, heat, call)
  columns <- 1 + (length(panels) > 3)
  with_panels(columns, rows = min(ceiling(length(panels) / columns), 5), {
    for (panel in panels) {
      if (!is.null(panel$pairs)) {
        values <- density_matrix(panel)
        top <- max(values, 1e-12, na.rm = TRUE)
        heat_map(values, top, density_title(panel), format_density)
      } else if (nrow(panel) > most_named_rows) {
        draw_band(panel, ...)
      } else {
        draw_intervals(panel, ...)
      }
    }
    about <- table_about(x)
    if (!is.null(about)) {
      graphics::mtext(about_line(about), line = 0.5, outer = TRUE, cex = 0.9)
    }
  })
  invisible(x)
}

finite_range <- function(panel) {
  values <- unlist(panel[c("estimate", "conf.low", "conf.high")])
  if (any(is.finite(values))) range(values, finite = TRUE) else c(-1, 1)
}

draw_band <- function(panel, ...) {
  at <- band_places(panel)
  graphics::par(mar = c(3.8, 4.2, 0.5, 0.8), mgp = c(2.6, 0.7, 0))
  draw_with(graphics::plot, list(
    at, panel$estimate,
    type = "n", ylim = finite_range(panel), xlab = band_title(panel),
    ylab = panel$quantity[1]
  ), ...)
  edge <- graphics::par("usr")[3:4]
  limits <- confine(c(panel$conf.low, rev(panel$conf.high)), edge[1], edge[2])
  colour <- c(list(...)[["col"]], plot_colours(2)[2])[1]
  graphics::polygon(
    c(at, rev(at)), limits,
    col = grDevices::adjustcolor(colour, 0.25), border = NA
  )
  graphics::lines(at, panel$estimate, col = colour, lwd = 2)
}

# An unbounded interval runs to the edge, and ends in an arrow.
draw_intervals <- function(panel, ...) {
  at <- rev(seq_len(nrow(panel)))
  labels <- abbreviate_labels(panel$term, 28)
  named <- !identical(panel$term, panel$quantity)
  graphics::par(
    mar = c(2.2 + 1.4 * named, 1.5 + 0.5 * max(nchar(labels), 12), 0.5, 1),
    mgp = c(2.2, 0.7, 0)
  )
  colour <- c(list(...)[["col"]], plot_colours(2)[2])[1]
  draw_with(graphics::plot, list(
    panel$estimate, at,
    xlim = grDevices::extendrange(finite_range(panel)),
    ylim = range(at) + c(-0.5, 0.5), yaxt = "n", ylab = "", pch = 19,
    col = colour, xlab = if (named) panel$quantity[1] else ""
  ), ...)
  graphics::axis(2, at, labels, tick = FALSE)
  if (panel$quantity[1] == "coefficient") {
    graphics::abline(v = 0, col = "grey60", lty = 3)
  }
  edge <- grDevices::extendrange(graphics::par("usr")[1:2], f = -0.015)
  low <- confine(panel$conf.low, edge[1], edge[2])
  high <- confine(panel$conf.high, edge[1], edge[2])
  graphics::segments(low, at, high, col = colour, lwd = 2)
  limits <- c(panel$conf.low, panel$conf.high)
  open <- is.infinite(limits)
  graphics::points(
    c(low, high)[open], rep(at, 2)[open],
    pch = ifelse(limits[open] < 0, "<", ">"), col = colour, cex = 1.3
  )
}

# nolint start: object_name_linter. lintr cannot see a suggested generic.
#' @rdname graphveil_estimates
#' @exportS3Method ggplot2::autoplot
autoplot.graphveil_estimates <- function(object, ..., heat = TRUE) {
  # nolint end
  call <- begin_call()
  check_dots_named(call)
  panels <- table_panels(object, heat, call)
  panel <- panels[[1]]
  picture <- if (length(panels) == 1 && !is.null(panel$pairs)) {
    gg_heat(panel)
  } else if (length(panels) == 1 && nrow(panel) > most_named_rows) {
    gg_band(panel)
  } else {
    columns <- c("term", "estimate", "conf.low", "conf.high", "quantity")
    gg_intervals(do.call(rbind, lapply(panels, `[`, columns)))
  }
  about <- table_about(object)
  picture + ggplot2::labs(caption = if (!is.null(about)) about_line(about))
}

# ggplot2::aes() for the columns that the strings in `...` name.
gg_columns <- function(...) {
  do.call(ggplot2::aes, lapply(list(...), as.name))
}

gg_heat <- function(panel) {
  values <- density_matrix(panel)
  groups <- rownames(values)
  tiles <- data.frame(
    from = factor(groups[row(values)], rev(groups)),
    to = factor(groups[col(values)], groups), density = as.vector(values)
  )
  ggplot2::ggplot(tiles, gg_columns(x = "to", y = "from", fill = "density")) +
    ggplot2::geom_tile() +
    ggplot2::scale_fill_gradientn(
      colours = heat_colours(), limits = c(0, NA), na.value = "grey85"
    ) +
    ggplot2::labs(title = density_title(panel), x = NULL, y = NULL)
}

gg_band <- function(panel) {
  panel$at <- band_places(panel)
  colour <- plot_colours(2)[2]
  ggplot2::ggplot(panel, gg_columns(x = "at", y = "estimate")) +
    ggplot2::geom_ribbon(
      gg_columns(ymin = "conf.low", ymax = "conf.high"),
      fill = colour, alpha = 0.25
    ) +
    ggplot2::geom_line(colour = colour) +
    ggplot2::labs(x = band_title(panel), y = panel$quantity[1])
}

gg_intervals <- function(rows) {
  terms <- make.unique(rows$term, sep = " #")
  rows$term <- factor(terms, rev(terms))
  rows$quantity <- factor(rows$quantity, unique(rows$quantity))
  colour <- plot_colours(2)[2]
  ggplot2::ggplot(rows, gg_columns(y = "term")) +
    ggplot2::geom_linerange(
      gg_columns(xmin = "conf.low", xmax = "conf.high"),
      colour = colour, na.rm = TRUE
    ) +
    ggplot2::geom_point(
      gg_columns(x = "estimate"), rows[is.finite(rows$estimate), ],
      colour = colour
    ) +
    ggplot2::facet_wrap("quantity", ncol = 1, scales = "free") +
    ggplot2::scale_y_discrete(
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(x = NULL, y = NULL)
}
