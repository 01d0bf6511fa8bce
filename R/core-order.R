# Orders that a release must keep, but that could follow the edges. Only the
# user can know whether they do, so each is reported, and only to the curator.

# The numbers in labels such as 0, 1, 2 or "v001", "v002", which software gives
# to vertices as it meets them. NULL for other labels. Some may have been
# renamed or deleted since: the numbers may span `spread` times their count.
serial_numbers <- function(labels, spread) {
  text <- as.character(spell_names(labels[!is.na(labels)]))
  form <- sub("[0-9]+", "0", text, useBytes = TRUE)
  form <- match(form, form)
  text <- text[form == which.max(tabulate(form))]
  digits <- sub("^[^0-9]*([0-9]*).*", "\\1", text, useBytes = TRUE)
  numbers <- suppressWarnings(as.double(digits))
  serial <- length(numbers) > 0.9 * length(form) && !anyNA(numbers) &&
    !anyDuplicated(numbers) && diff(range(numbers)) < spread * length(labels)
  if (isTRUE(serial)) numbers
}

is_sorted_column <- function(values) {
  values <- as.vector(values[!is.na(values)])
  if (is.character(values)) values <- name_order(values)
  if (is.raw(values)) values <- as.integer(values)
  !is.complex(values) && !is.unsorted(values)
}

# Whether over a quarter of the vertices, and three at least, have values in
# `columns` that no other vertex has.
singles_out <- function(columns) {
  group <- 0
  for (values in lapply(columns, unclass)) {
    pair <- complex(real = group, imaginary = match(values, values))
    group <- match(pair, pair)
  }
  sum(tabulate(group) == 1) > max(length(group) / 4, 2)
}

# Whether the `numbers` of the vertices cannot have been given as a list of the
# `edges` met them, row by row or column by column.
differs_from_edge_order <- function(numbers, edges) {
  n <- length(numbers)
  place <- rank(as.double(numbers))
  low <- pmin(place[edges[, 1]], place[edges[, 2]])
  high <- pmax(place[edges[, 1]], place[edges[, 2]])
  degree <- tabulate(c(low, high), n)
  tied <- degree > 0
  # Row by row, each vertex is tied to an earlier one or to the next. In a
  # random order, one of degree d lacks such a tie about once in d + 1. Some
  # edges may have been deleted since.
  reached <- tabulate(c(high, low[high == low + 1]), n) > 0
  by_row <- sum(tied & !reached) <= sum(1 / (degree[tied] + 1)) / 4
  # Column by column, those who never send come last, and have no ties among
  # them. Chance would put this many ties among the last that have none.
  last <- sum(tied & seq_len(n) > max(low[low < high], 0))
  missing_ties <- length(low) * choose(last, 2) / choose(sum(tied), 2)
  !by_row && isTRUE(missing_ties < 3)
}

# Whether `values` could be the real ids, kept as an attribute.
is_id_column <- function(values) {
  known <- unclass(values)[!is.na(values)]
  whole <- !is.double(known) || all(known == trunc(known))
  whole && !is_sorted_column(values) &&
    length(unique(known)) > max(0.9 * length(known), length(values) / 4)
}

# Whether serial names are a roster's own ids. Those start above 0, have no
# other ids beside them, and do not follow the `edges`, which may be unknown.
is_numbered_roster <- function(numbers, kept, edges) {
  length(numbers) == length(kept[[1]]) && min(numbers) > 0 &&
    !any(vapply(kept, is_id_column, TRUE)) && !is.null(edges) &&
    differs_from_edge_order(numbers, edges)
}

# Sorting by name does nothing where the names are absent or are only positions.
# Kept attributes then show who has each number. `input` holds the names in
# the input's order, and `edges` is NULL or its matrix of edges.
report_vertex_order <- function(released, input, edges = NULL) {
  kept <- released[names(released) != "name"]
  if (all(vapply(kept, is_sorted_column, TRUE))) {
    return(invisible())
  }
  identifying <- singles_out(kept)
  numbers <- if (identifying) serial_numbers(input, spread = 10)
  if (!is.null(input) && is.null(numbers)) {
    return(invisible())
  }
  moved <- !identical(input, released[["name"]])
  text <- c(
    "The vertices have no names beyond their numbers, so the release shows
     {.field {names(kept)}} in that order. If they were numbered from the edges,
     that reveals edges at any {.arg epsilon}.",
    i = "If so, set the {.field name} attribute to a public id.",
    # Where sorting moved the vertices, the input's order may be the leak.
    i = if (!moved) "If their order is public, use
                     {.code vertex_order = \"input\"}."
  )
  # Numbers that came in no order are more likely ids than positions.
  if (identifying && !all(moved, is.unsorted(numbers)) &&
        !is_numbered_roster(numbers, kept, edges)) {
    warn_graphveil(text, "order")
  } else {
    inform_graphveil(text, "order")
  }
}

# A kept attribute that holds former positions would undo the sorting. Among
# fewer than ten vertices, any numbers might look like that.
report_positions <- function(released) {
  kept <- released[names(released) != "name"]
  kept <- Filter(function(x) !is.object(x) | is.factor(x), kept)
  for (name in if (!is.null(released[["name"]])) names(kept)) {
    numbers <- serial_numbers(as.vector(kept[[name]]), spread = 1.1)
    if (length(numbers) >= 10 && is.unsorted(numbers) &&
          !identical(numbers, serial_numbers(released$name, Inf))) {
      warn_graphveil(
        c(
          "{.field {name}} numbers the vertices. If the numbers follow the order
           of an edge list, they reveal edges at any {.arg epsilon}.",
          i = "Unless it is a public id, leave it out of {.arg keep}."
        ),
        "order"
      )
    }
  }
}

# An ordered factor keeps the order of its levels. `released` and `input` are
# its values in the two orders of the vertices. Levels that come in the order
# of `released` add nothing to it, if that is `shown`.
report_level_order <- function(released, input, name, shown = TRUE) {
  as_met <- function(values) {
    identical(unique(as.integer(values[!is.na(values)])), seq_len(count))
  }
  count <- nlevels(released)
  if (!is.ordered(released) || is_sorted_column(levels(released)) ||
        (shown && as_met(released))) {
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

# Sorting the levels of an unordered factor can change the one that a model
# takes as its reference.
report_first_level <- function(released, input, name) {
  first <- c(levels(released)[1], levels(input)[1])
  if (length(first) == 2 && anyDuplicated(as_utf8(first)) == 0) {
    inform_graphveil(
      c(
        "The levels of {.field {name}} were sorted, as their order can reveal
         edges. Its reference level is now {.val {first[1]}}, not
         {.val {first[2]}}.",
        i = "If the order is public, make it an ordered factor. An analyst can
             also use {.fn relevel}."
      ),
      "levels"
    )
  }
}
