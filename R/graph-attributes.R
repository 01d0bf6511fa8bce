# Vertex attributes with nothing else attached.

# `values[order]`, without the extra attributes in which edges could hide. The
# levels of a factor often come in order of first appearance, so `sort_levels`
# sorts them, unless the factor is an ordered one.
bare_subset <- function(values, order, sort_levels) {
  values <- plain_values(values)[order]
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

# `x`, with a plain NA for each value that SPSS or Stata labels as missing. Its
# attributes stay. It reads haven's attributes, and does not need haven loaded.
drop_labelled_missing <- function(x) {
  if (!is.atomic(x) || is.factor(x) || length(x) == 0) {
    return(x)
  }
  values <- as.vector(unclass(x))
  absent <- values %in% attr(x, "na_values", exact = TRUE)
  range <- attr(x, "na_range", exact = TRUE)
  if (length(range) == 2) {
    absent <- absent | values >= range[1] & values <= range[2]
  }
  # Stata's missing values are NA already, but carry a tag with its own label.
  if (is.double(values) && !inherits(x, "integer64")) {
    absent <- absent | is.na(values) & !is.nan(values)
  }
  if (!any(absent, na.rm = TRUE)) {
    return(x)
  }
  values[which(absent)] <- NA
  attributes(values) <- attributes(x)
  values
}

# `x` as it is, unless haven labelled it: then its bare values, with their names
# and with NA for those labelled as missing.
plain_values <- function(x) {
  x <- drop_labelled_missing(x)
  if (inherits(x, "haven_labelled")) {
    x <- unclass(x)
    attributes(x) <- list(names = names(x))
  }
  x
}
