# Reads a delimited edge list.
#
# Every format's reader returns a "listing": `from` and `to` (strings, or
# integers that stand for their own digits), and optionally `line`, `weight`,
# and `vertices`, a list of vertex attributes that starts with `name`.

read_edge_list <- function(text, given, call) {
  layout <- find_layout(text, given, call)
  wanted <- choose_columns(layout, given, text$path, call)
  width <- if (!is.null(layout$header)) max(which(nzchar(layout$header)), 2)
  cells <- read_cells(
    text, layout$skip, max(wanted), layout$dialect, call, width
  )
  if (is.null(given$columns)) {
    warn_of_unused(layout, wanted, cells$wide, text$path)
  }
  listing <- list(
    from = cells$columns[[wanted[1]]], to = cells$columns[[wanted[2]]],
    line = cells$line
  )
  if (is.character(listing$from)) {
    check_endpoints(listing, layout, text$path, call)
    check_comments(cells$comments, listing, layout$dialect, text$path, call)
    if (is.null(layout$header) && is.null(given$header)) {
      listing$doubtful_header <- stands_alone(listing)
    }
  }
  if (length(wanted) == 3) {
    listing$weight <- parse_weights(cells, wanted[3], given, text$path, call)
  }
  listing
}

check_endpoints <- function(listing, layout, path, call) {
  lines <- listing$line[!nzchar(listing$from) | !nzchar(listing$to)]
  if (length(lines) > 0) {
    stop_graphveil(
      "{.file {path}} has a missing endpoint on line {lines[1]}.",
      c(
        if (length(lines) > 1) "So have {length(lines) - 1} later line{?s}.",
        "Complete or remove the row. If the cells were split wrongly, give
         {.arg sep}; if it is a title or header, {.arg skip}."
      ),
      call, "file"
    )
  }
  header <- layout$header
  again <- which(listing$from == header[1] & listing$to == header[2])
  if (length(again) > 0) {
    stop_graphveil(
      "The header of {.file {path}} comes again among its rows.",
      "Remove the repeat, or use {.code header = FALSE} if those are vertices.",
      call, "file"
    )
  }
}

# Ids such as hashtags start like comments, and their rows would vanish.
check_comments <- function(comments, listing, dialect, path, call) {
  ids <- unique(c(listing$from, listing$to))
  marked <- ids[substr(ids, 1, 1) %in% dialect$comment]
  if (length(marked) > 0) {
    stop_graphveil(
      "{.file {path}} has the vertex {describe(marked[1])}, so lines that start
       like it may be edges, not comments.",
      "Use {.code comment = character()} to read every line.", call, "file"
    )
  }
  warn_of_comments(comments, path)
}

# `comments` stand among the rows, and are named by their lines. A remark has a
# space after its mark; an id such as "#dee" or "#N/A" has none.
warn_of_comments <- function(comments, path) {
  rowlike <- names(comments)[grepl("^\\s*\"?.[[:alnum:]]", comments)]
  if (length(rowlike) > 0) {
    warn_graphveil(
      c(
        "Line {rowlike[1]} of {.file {path}} was passed over as a comment, but
         looks like a row.",
        i = "Use {.code comment = character()} to read every line."
      ),
      "comment"
    )
  }
}

# Whether the first row is words that no other row has, as a header's would be.
stands_alone <- function(listing) {
  first <- c(listing$from[1], listing$to[1])
  length(listing$from) > 2 && !any(is_number(first)) &&
    sum(listing$from %in% first, listing$to %in% first) == 2
}

# Weights that the user did not ask for are dropped if they are not numbers.
parse_weights <- function(cells, column, given, path, call) {
  text <- cells$columns[[column]]
  if (is.integer(text)) {
    return(as.double(text))
  }
  distinct <- unique(text)
  commas <- grep(",", distinct, fixed = TRUE, value = TRUE)
  # "1,500" could have a decimal comma or a thousands separator.
  unclear <- all(grepl("^-?[1-9][0-9]{0,2},[0-9]{3}$", commas))
  bad <- c(distinct[!is_number(distinct)], if (unclear) commas)
  if (length(bad) == 0) {
    return(
      as.double(sub(",", ".", distinct, fixed = TRUE))[match(text, distinct)]
    )
  }
  lose_weights(
    paste0(
      "the weight ", describe(bad[1]),
      sprintf(" on line %d", cells$line[match(bad[1], text)]),
      " is not clearly a number"
    ),
    given, call
  )
}

# Returns NULL. `reason` is a string.
lose_weights <- function(reason, given, call) {
  if (!is.null(given$weight)) {
    stop_graphveil(
      "The weights cannot be read: {reason}.",
      "Correct the file, or use {.code weight = FALSE}.", call, "file"
    )
  }
  inform_graphveil("Weights were left out: {reason}.", "weights")
  NULL
}
