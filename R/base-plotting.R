# The look that the package's plots share.

# Colours that stay distinct with colour blindness.
plot_colours <- function(n) {
  rep_len(unname(grDevices::palette.colors(8))[c(7, 6, 4, 2, 8, 3, 1)], n)
}

# Evaluates `code` with `count` panels side by side under room for a legend.
with_panels <- function(count, code) {
  old <- graphics::par(
    mfrow = c(1, count), mar = c(4, 4.8, 0.5, 0.8), oma = c(0, 0, 2, 0),
    las = 1, mgp = c(3.2, 0.7, 0)
  )
  on.exit(graphics::par(old))
  code
}

top_legend <- function(labels, colours) {
  graphics::legend(
    graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(1, "ndc"), labels,
    col = colours, lwd = 2, seg.len = 1.2, horiz = TRUE, xjust = 0.5,
    bty = "n", xpd = NA, cex = 0.9, text.width = NA
  )
}
