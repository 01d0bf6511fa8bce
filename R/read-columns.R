# Picks a table's columns, from the arguments and the header alone.

# The positions of `columns`, which the argument `arg` gave.
locate_columns <- function(columns, arg, header, given) {
  if (is.numeric(columns)) {
    return(as.integer(columns))
  }
  found <- match(columns, header)
  found[is.na(found)] <- match(
    fold_case(columns[is.na(found)]), fold_case(header)
  )
  if (anyNA(found) || anyDuplicated(found)) {
    columns <- columns[is.na(found) | duplicated(found)]
    stop_graphveil(
      "{.arg {arg}} names {describe(columns[1])}, which is not
       in the header of {given$source}.",
      c(
        lookalike_hint(columns[1], header),
        "Give positions, or use {.arg skip} and {.code header = TRUE}."
      ),
      given$call
    )
  }
  found
}

# The columns of the endpoints where there is no header.
default_ends <- function(given) {
  if (is.numeric(given$columns)) as.integer(given$columns[1:2]) else 1:2
}

choose_ends <- function(header, given) {
  if (!is.null(given$columns)) {
    return(locate_columns(given$columns, "columns", header, given))
  }
  if (is.null(header)) {
    return(1:2)
  }
  ends <- named_ends(header)
  if (identical(ends, 2:1)) warn_reversed(header, given)
  plain <- any(header_word(header[ends[1]]) %in% setdiff(from_words, "start"))
  # Row names stand under an empty heading.
  if (is.null(ends)) ends <- 1:2 + (length(header) > 2 && !nzchar(header[1]))
  if (!plain && sum(nzchar(header)) > 2) {
    inform_graphveil(
      c(
        "Took {.val {header[ends]}} as the endpoints.",
        i = "If that is wrong, give {.arg columns}."
      ),
      "columns"
    )
  }
  ends
}

# Without a roster, nothing shows that "target,source" is no edge.
warn_reversed <- function(header, given) {
  unsure <- is.null(c(given$roster, given$header))
  if (unsure && given$directed && given$unit == "line") {
    warn_graphveil(
      c(
        "The first row of {given$source}, {.val {header[1:2]}}, was taken as a
         header, and so reverses every edge.",
        i = "Confirm that with {.arg vertices} or {.code header = TRUE}."
      ),
      "header"
    )
  }
}

# The position of the weights, or none.
choose_weight <- function(header, ends, given) {
  word <- header_word(header)
  found <- if (isFALSE(given$weight)) {
    NULL
  } else if (!is.null(given$weight)) {
    locate_columns(given$weight, "weight", header, given)
  } else if (is.null(header)) {
    3L
  } else {
    c(which(word == "weight"), which(word %in% weight_words))
  }
  utils::head(setdiff(found, ends), 1)
}

# The respondents' column, and then those of their nominations. With none of
# those, they are all the others.
choose_nominations <- function(header, given) {
  if (!is.null(given$columns)) {
    return(locate_columns(given$columns, "columns", header, given))
  }
  if (is.null(header)) {
    return(1L)
  }
  runs <- numbered_columns(header)
  if (any(names(runs) %in% nominee_words)) {
    runs <- runs[names(runs) %in% nominee_words]
  }
  if (length(runs) > 1) {
    stop_reading(
      given, "has several runs of nominations: {.val {names(runs)}}.",
      "Use {.code shape = \"nominations\"}, and as {.arg columns} give the
       respondent's and those of one run."
    )
  }
  others <- setdiff(which(nzchar(header)), unlist(runs))
  ego <- c(intersect(respondent_column(header), others), others, 1L)[1]
  alters <- if (length(runs) == 1) runs[[1]] else others
  alters <- setdiff(alters, ego)
  inform_graphveil(
    c(
      "Read one row of nominations per person: {.val {header[ego]}} names
       {.val {header[alters]}}.",
      i = "If that is wrong, give {.arg shape} and {.arg columns}."
    ),
    "columns"
  )
  c(ego, alters)
}
