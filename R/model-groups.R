# Turns public vertex attributes into the groups whose mixing the model keeps.
# These rules look at the attributes alone, never at an edge.

# Numbers with at most this many values, such as grades, need no bins.
max_unbinned <- 12
# More bins than this would spread the edges over too many cells.
max_bins <- 8

# A named list of factors without NA. `vertices` lists the public attributes,
# and `chosen` is the user's argument `attributes`.
mixing_groups <- function(vertices, chosen, bipartite, call) {
  present <- setdiff(names(vertices), c("name", if (bipartite) "type"))
  present <- present[vapply(vertices[present], is.atomic, NA)]
  check_chosen(chosen, present, call)
  used <- if (is.null(chosen)) present else unique(chosen)
  groups <- lapply(vertices[used], attribute_groups)
  unusable <- used[lengths(groups) == 0]
  if (!is.null(chosen) && length(unusable) > 0) {
    stop_graphveil(
      "{.arg attributes} names {.val {unusable[1]}}, which forms no groups: it
       is the same for all vertices, or tells them apart like an id.",
      "Leave it out, or merge its values into a few groups.", call
    )
  }
  labels <- Map(paste0, used, lapply(groups, names))[lengths(groups) > 0]
  rlang::set_names(
    as.list(unlist(unname(groups), recursive = FALSE)),
    make.unique(as.character(unlist(labels)))
  )
}

check_chosen <- function(chosen, present, call) {
  if (!is.null(chosen) && (!is.character(chosen) || anyNA(chosen))) {
    stop_must_be(
      chosen, "attributes", "names of vertex attributes",
      "Give NULL for all that form groups, or {.code character()} for none.",
      call
    )
  }
  unknown <- setdiff(chosen, present)
  if (length(unknown) > 0) {
    stop_graphveil(
      "{.arg attributes} names {.val {unknown[1]}}, which is not a kept
       attribute, or is the name or side of the vertices.",
      c(
        lookalike_hint(unknown[1], present),
        "Only attributes that were made public with {.arg keep} can be used."
      ),
      call
    )
  }
}

# A list of up to two factors, named by a suffix for their labels. Whole numbers
# with many values may be codes or a quantity, so they are grouped in both ways.
attribute_groups <- function(values) {
  numeric <- !is.factor(values) && typeof(values) %in% c("integer", "double")
  known <- values[!is.na(values)]
  distinct <- length(unique(known))
  many <- numeric && distinct > max_unbinned
  whole <- !numeric || all(unclass(known) == round(unclass(known)))
  by_value <- (whole || !many) && distinct <= max(length(known) / 2, 1)
  groups <- list(
    if (by_value) value_groups(values),
    if (many && !(whole && is_serial(known))) value_bins(values)
  )
  names(groups) <- c("", if (by_value) " (binned)" else "")
  groups[vapply(groups, nlevels, 0L) > 1]
}

# Distinct whole numbers that fill half of their range are ids, unless they are
# dates or times.
is_serial <- function(known) {
  !inherits(known, c("Date", "POSIXct", "difftime")) && !anyDuplicated(known) &&
    diff(range(as.double(known))) < 2 * length(known)
}

# `code` numbers the `labels`, and is NA for a missing value.
with_missing <- function(code, labels) {
  labels <- make.unique(c(labels, if (anyNA(code)) "NA"))
  structure(
    replace(code, is.na(code), length(labels)),
    levels = labels, class = "factor"
  )
}

value_groups <- function(values) {
  if (is.raw(values) || is.complex(values)) values <- as.character(values)
  if (is.character(values)) values <- as_utf8(values)
  known <- unique(values[!is.na(values)])
  known <- known[if (is.character(known)) name_order(known) else order(known)]
  with_missing(match(values, known), as.character(known))
}

# Bins of about equal size, with ten vertices or more in each if there are 20.
value_bins <- function(values) {
  known <- sort(values)
  bins <- min(max(length(known) %/% 10, 2), max_bins)
  starts <- unique(known[(seq_len(bins) - 1) * (length(known) %/% bins) + 1])
  label <- function(digits) format(starts, digits = digits, trim = TRUE)
  enough <- Find(function(x) !anyDuplicated(label(x)), 3:14, nomatch = 15)
  with_missing(
    findInterval(as.double(values), as.double(starts)),
    paste0(label(enough), "+")
  )
}
