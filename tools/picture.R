# Draws the README's picture, from a simulated school.

library(graphveil)
library(igraph, warn.conflicts = FALSE)
set.seed(1)

grade <- rep(1:4, each = 40)
school <- sample_sbm(160, diag(0.2, 4) + 0.006, rep(40, 4))
V(school)$name <- sprintf("id%06d", sort(sample(999999, 160)))
V(school)$grade <- grade
flipped <- privatize_graph(school, 2.5, keep = "grade", seed = 1)
graphs <- list(
  "Confidential" = school, "privatize_graph()" = flipped,
  "synthesize_graph()" = synthesize_graph(school, 2.5, keep = "grade", seed = 1)
)
counts <- sprintf("%d ties", vapply(graphs, ecount, 0))
real <- ecount(intersection(school, flipped))
counts[2] <- sprintf("%s, of which %d are real", counts[2], real)

# As a PNG, a tangle of edges takes three times the room.
jpeg("man/figures/releases.jpg", 1200, 440, res = 130, quality = 80)
par(mfrow = c(1, 3), mar = c(2, 0, 2, 0))
for (k in 1:3) {
  plot(
    graphs[[k]],
    main = names(graphs)[k], vertex.label = NA, vertex.size = 6,
    vertex.frame.color = NA, edge.color = "#00000025",
    vertex.color = palette.colors(8)[c(2, 3, 4, 8)][grade]
  )
  mtext(counts[k], 1, 0.3, cex = 0.8)
}
invisible(dev.off())
