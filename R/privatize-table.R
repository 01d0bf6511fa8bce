# The statistics that privatize_statistics() offers. Each is a file
# privatize-stat-*.R, whose counts are a header in src/mechanism/stats/.

statistic_table <- function() {
  list(
    edges = edges_statistic(),
    degrees = degrees_statistic(),
    triangles = triangles_statistic(),
    transitivity = transitivity_statistic(),
    reciprocity = reciprocity_statistic(),
    mixing = mixing_statistic(),
    assortativity = assortativity_statistic(),
    components = components_statistic(),
    spectral_radius = spectral_radius_statistic()
  )
}

# The same as a section of the help page.
statistics_help <- function() {
  rows <- vapply(statistic_table(), function(statistic) {
    needs <- c(
      if (statistic$groups > 0) "Needs `groups`",
      sprintf("Not for %s graphs", names(statistic$not_for))
    )
    paste(
      statistic$about, toString(needs), toString(names(statistic$queries)),
      sep = " | "
    )
  }, "")
  c(
    "@section Statistics:", "| Name | What it is | Limits | `unit` |",
    "| --- | --- | --- | --- |", sprintf("| `\"%s\"` | %s |", names(rows), rows)
  )
}
