# Vertex attributes with nothing else attached.

# `values[order]`, without the extra attributes in which edges could hide. The
# levels of a factor often come in order of first appearance, so `sort_levels`
# sorts them, unless the factor is an ordered one.
bare_subset <- function(values, order, sort_levels) {
  values <- values[order]
  meaningful <- c("levels", "class", "tzone", "units")
  attributes(values) <- lapply(
    attributes(values)[intersect(names(attributes(values)), meaningful)],
    as.vector
  )
  if (is.factor(values)) {
    levels(values) <- as_utf8(levels(values))
    if (sort_levels && !is.ordered(values)) {
      values <- factor(values, levels(values)[name_order(levels(values))])
    }
  }
  if (is.character(values)) as_utf8(values) else values
}
