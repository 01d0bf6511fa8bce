# R's own vectors as columns; read-table.R describes those.

# Stata and SPSS store a category as a number with a label.
is_labelled <- function(values) {
  inherits(values, "haven_labelled")
}

# A data frame, or a list of columns, with NA for values labelled as missing.
# The labels alone decide that, so no row changes how another is read.
drop_missing_codes <- function(columns) {
  for (k in which(vapply(columns, is_labelled, TRUE))) {
    columns[[k]] <- drop_labelled_missing(columns[[k]])
  }
  columns
}

# The labels of the values that are not missing.
valid_labels <- function(values) {
  labels <- attr(values, "labels", exact = TRUE)
  codes <- drop_labelled_missing(structure(
    c(labels, NA),
    na_values = attr(values, "na_values", exact = TRUE),
    na_range = attr(values, "na_range", exact = TRUE)
  ))
  labels[which(!is.na(codes))]
}

# A factor if every value has a label. Labels on only some, such as "never" on
# 0, leave the numbers.
unlabel <- function(values) {
  values <- drop_labelled_missing(values)
  labels <- valid_labels(values)
  for (note in c("label", "format.stata", "format.spss", "display_width")) {
    attr(values, note) <- NULL
  }
  if (!is_labelled(values)) {
    return(values)
  }
  values <- as.vector(unclass(values))
  if (all(values %in% c(labels, NA))) {
    factor(names(labels)[match(values, labels)], unique(names(labels)))
  } else {
    values
  }
}

# A column as in read-table.R, where a missing value is the empty text. With
# `by_label`, a value that has a label is spelt by it.
frame_column <- function(values, by_label, given) {
  labels <- if (by_label) attr(values, "labels", exact = TRUE)
  if (is_labelled(values)) values <- as.vector(unclass(values))
  if (!is.atomic(values) || !is.null(dim(values))) {
    stop_reading(
      given, "has a column that holds a list or a matrix.",
      "Give each cell one value, or pick other columns with {.arg columns}."
    )
  }
  distinct <- unique(values)
  number <- if (is_plain_numeric(distinct) || is.logical(distinct)) {
    as.double(distinct)
  }
  text <- as.character(
    if (is_plain_numeric(distinct)) spell_names(distinct) else distinct
  )
  found <- match(distinct, labels, 0)
  text[found > 0] <- names(labels)[found]
  text[is.na(distinct)] <- ""
  list(text = as_utf8(text), code = match(values, distinct), number = number)
}

# Ids go by their labels if all their `columns` have some, as each column may
# number them in its own way. A roster that knows none of those goes by number.
uses_labels <- function(columns, given) {
  labels <- lapply(columns, function(x) names(attr(x, "labels", exact = TRUE)))
  all(lengths(labels) > 0) &&
    (is.null(given$roster) || any(unlist(labels) %in% given$roster$name))
}

# Columns of ids, with one `text` for all.
id_columns <- function(columns, given) {
  columns <- lapply(columns, frame_column, uses_labels(columns, given), given)
  if (any(
    abs(c(0, unlist(lapply(columns, `[[`, "number")))) >= 2^53, na.rm = TRUE
  )) {
    stop_reading(
      given, "has ids too long to be held exactly as numbers.",
      "Load them as text."
    )
  }
  text <- unique(
    c("", unlist(lapply(columns, `[[`, "text"), use.names = FALSE))
  )
  lapply(unname(columns), function(column) {
    list(
      text = text, code = data.table::chmatch(column$text, text)[column$code]
    )
  })
}
