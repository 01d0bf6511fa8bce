# Gives the ids of a listing their vertices; read-listing.R describes it.

# A list of the `vertices`, and of the `edges` as a matrix of their positions.
number_vertices <- function(listing, given) {
  ids <- listing$ids
  linked <- tabulate(listing$from, length(ids)) +
    tabulate(listing$to, length(ids)) > 0
  used <- which(replace(linked, listing$present, TRUE))
  place <- integer(length(ids))
  if (is.null(given$roster)) {
    if (!is.null(listing$vertices)) used <- seq_along(ids)
    if (!isTRUE(listing$ordered)) used <- used[name_order(ids[used])]
    vertices <- if (is.null(listing$vertices)) {
      list(name = ids[used])
    } else if (isTRUE(listing$ordered)) {
      listing$vertices
    } else {
      lapply(listing$vertices, `[`, used)
    }
    place[used] <- seq_along(used)
    if (!isTRUE(listing$numbered)) warn_of_totals(ids, listing, given)
    report_no_roster(listing, linked, length(used), given)
  } else {
    vertices <- given$roster
    place[used] <- data.table::chmatch(ids[used], vertices$name)
    if (anyNA(place)) stop_outside(listing, is.na(place), given)
  }
  if (!isTRUE(listing$numbered)) warn_lookalikes(vertices$name)
  edges <- c(place[listing$from], place[listing$to])
  dim(edges) <- c(length(listing$from), 2)
  list(vertices = with_sides(vertices, listing), edges = edges)
}

with_sides <- function(vertices, listing) {
  if (!is.null(listing$side_of) && is.null(vertices[["type"]])) {
    side <- listing$side_of(vertices$name)
    if (!anyNA(side)) vertices$type <- side
  }
  vertices
}

# `outside` says which of the listing's ids the roster lacks.
stop_outside <- function(listing, outside, given) {
  row <- which(outside[listing$from] | outside[listing$to])[1]
  codes <- c(listing$from[row], listing$to[row], which(outside))
  strays <- listing$ids[outside]
  holds <- function(values) all(strays %in% spell_names(values))
  column <- names(Filter(holds, Filter(is.atomic, given$roster)))
  column <- sub("_1$", "", legible_text(as.character(column)))
  id <- listing$ids[codes[which(outside[codes])[1]]]
  lookalike <- lookalike_hint(id, given$roster$name)
  stop_reading(
    given,
    "has {length(strays)} id{?s} outside {.arg vertices}, first
     {describe(id)}{where}.",
    c(
      if (length(column) > 0) {
        "They match the roster's column {.field {column[1]}}. Make that the
         roster's first column."
      } else if (is.null(lookalike)) {
        "Add them to the roster, or remove their edges."
      },
      lookalike,
      if (all(sub("[.]0+$", "", legible_text(strays)) %in% given$roster$name)) {
        "Ids are text, so 2.0 is not 2. Export them as whole numbers."
      },
      listing$hints, if (row %in% 1) listing$header_hint
    ),
    env = rlang::env(
      where = if (is.na(row)) "" else paste0(
        " in edge ", row, sprintf(", on %s %d", given$unit, listing$line[row])
      )
    )
  )
}

# Besides text that looks alike, a column with gaps gets its whole numbers
# written as 2.0.
warn_lookalikes <- function(names) {
  plain <- names
  valid <- validUTF8(names)
  float <- which(valid & grepl(".0", names, fixed = TRUE, useBytes = TRUE))
  plain[float] <- sub("^(-?[0-9]+)[.]0+$", "\\1", names[float])
  if (has_other_spellings(names[valid])) {
    plain[valid] <- as_it_looks(plain[valid])
  } else if (length(float) == 0) {
    return(invisible())
  }
  if (anyDuplicated(plain)) {
    warn_graphveil(
      c(
        "The vertices {.val {names[plain == plain[anyDuplicated(plain)]]}} look
         like one, but are spelt with different characters.",
        i = "If they are one, correct the input."
      ),
      "lookalike"
    )
  }
}

# Whether normalising could change `names`. Their letters are far fewer than
# they.
has_other_spellings <- function(names) {
  points <- cpp_code_points(names)
  letters <- intToUtf8(points, multiple = TRUE)
  # Marks, and the parts of Korean syllables, join the letter before them.
  any(points %in% 0x1100:0x11ff | grepl("\\p{M}", letters, perl = TRUE)) ||
    any(as_it_looks(letters) != letters)
}

# Totals stand in the last row or column of a matrix or of nominations.
warn_of_totals <- function(ids, listing, given) {
  last <- c(
    utils::tail(listing$present, 1), length(ids), listing$column_place[1] - 1
  )
  totals <- Filter(is_total_or_fence, ids[last])
  if (length(totals) > 0) {
    warn_graphveil(
      c(
        "{describe(totals[1])} in {given$source} was read as a vertex.",
        i = "If it is none, remove its row or column."
      ),
      "totals"
    )
  }
}

# `linked` says which ids have an edge, and `count` is the number of vertices.
report_no_roster <- function(listing, linked, count, given) {
  declared <- !is.null(listing$vertices)
  if (isTRUE(given$needs_roster) && !declared) {
    stop_graphveil(
      "{.arg vertices} is missing, and an edge list shows only those who have an
       edge.",
      "Give the full roster, or {.code vertices = NULL} to reveal that.",
      given$call
    )
  }
  if (!declared || (all(linked) && count > 0)) {
    inform_graphveil(
      c(
        if (declared) {
          "All {count} vertices have an edge. If they were taken from an edge
           list, a release would reveal that."
        } else {
          "The {count} vertices were read off the edges, so a release would
           reveal who has an edge."
        },
        i = "Give the full roster as {.arg vertices}, isolated people included."
      ),
      "roster"
    )
  }
}
