# Orders that a release must keep, but that could follow the edges. Only the
# user can know whether they do, so each is reported. None of this looks at the
# edges, or heeding a warning would itself depend on them.

# The numbers in labels such as 0, 1, 2 or "n0", "n1", "n2", which software
# gives to vertices as it meets them. NULL for any other labels.
serial_numbers <- function(labels) {
  if (anyNA(labels) || (is.numeric(labels) && any(labels != trunc(labels)))) {
    return(NULL)
  }
  text <- as.character(spell_names(labels))
  strip <- function(pattern) sub(pattern, "", text, useBytes = TRUE)
  digits <- strip("^.*[^0-9]")
  serial <- length(unique(strip("[0-9]+$"))) == 1 &&
    all(grepl("^(0|[1-9][0-9]*)$", digits))
  # Some vertices may have been deleted since.
  if (serial && max(as.double(digits)) <= 2 * length(text)) as.double(digits)
}

is_sorted_column <- function(values) {
  values <- as.vector(values[!is.na(values)])
  if (is.character(values)) values <- name_order(values)
  is.raw(values) || is.complex(values) || !is.unsorted(values)
}

# The share of the vertices whose values in `columns` no other vertex has.
share_singled_out <- function(columns) {
  group <- 0
  for (values in lapply(columns, unclass)) {
    pair <- complex(real = group, imaginary = match(values, values))
    group <- match(pair, pair)
  }
  mean(tabulate(group)[group] == 1)
}

# Sorting by name does nothing where the names are absent or are only positions.
# Kept attributes then show who stands next to whom.
report_vertex_order <- function(released) {
  names <- released[["name"]]
  kept <- Filter(Negate(is_sorted_column), released[names(released) != "name"])
  if (length(kept) == 0 ||
        (!is.null(names) && is.null(serial_numbers(names)))) {
    return(invisible())
  }
  text <- c(
    "The vertices have no names beyond their numbers, so the release shows
     {.field {names(kept)}} in that order. If they were numbered from the edges,
     that reveals edges at any {.arg epsilon}.",
    i = "Set the {.field name} attribute to a public id, and they are sorted by
         it. If their order is public, use {.code vertex_order = \"input\"}."
  )
  if (share_singled_out(kept) > 1 / 4) {
    warn_graphveil(text, "order")
  } else if (is.null(names)) {
    inform_graphveil(text, "order")
  }
}

# A kept attribute that counts the input's vertices would undo their sorting.
# Among fewer than ten, any numbers might do so by chance.
report_positions <- function(kept) {
  for (name in names(kept)) {
    values <- as.vector(kept[[name]])
    numbers <- if (!anyDuplicated(values)) serial_numbers(values)
    if (length(numbers) >= 10 && !is.unsorted(numbers)) {
      warn_graphveil(
        c(
          "{.field {name}} numbers the vertices in the input's order. If that
           order came from the edges, it reveals edges at any {.arg epsilon}.",
          i = "Leave it out of {.arg keep}. If the order is public, use
               {.code vertex_order = \"input\"}."
        ),
        "order"
      )
    }
  }
}

# An ordered factor keeps the order of its levels. `released` and `input` are
# its values in the two orders of the vertices.
report_level_order <- function(released, input, name) {
  as_met <- function(values) {
    identical(unique(as.integer(values[!is.na(values)])), seq_len(count))
  }
  count <- nlevels(released)
  if (!is.ordered(released) || is_sorted_column(levels(released)) ||
        as_met(released)) {
    return(invisible())
  }
  text <- c(
    "The release shows the order of the levels of {.field {name}}. If that came
     from the edges, it reveals edges at any {.arg epsilon}.",
    i = "Unless it is a public scale, store {.field {name}} as text."
  )
  # A scale is short: the months are among the longest.
  if (count > 12 || (count > 2 && as_met(input))) {
    warn_graphveil(text, "order")
  } else {
    inform_graphveil(text, "order")
  }
}
