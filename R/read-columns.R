# Picks the columns of an edge list that hold the endpoints and the weights.

# The positions of the two endpoint columns, and of the weights if there are
# any. `layout` is from find_layout(), and `given` holds the user's arguments.
choose_columns <- function(layout, given, path, call) {
  locate <- function(columns, arg) {
    if (is.numeric(columns)) {
      return(columns)
    }
    found <- match(tolower(columns), tolower(layout$header))
    if (anyNA(found)) {
      stop_graphveil(
        "{.arg {arg}} names {describe(columns[is.na(found)][1])}, which is not
         in the header of {.file {path}}.",
        "Give positions, or set {.code header = TRUE}.", call
      )
    }
    found
  }
  ends <- if (!is.null(given$columns)) {
    locate(given$columns, "columns")
  } else if (!is.null(layout$header)) {
    headed_ends(layout$header)
  } else {
    check_unheaded(layout, path, call)
    1:2
  }
  weight <- if (is.null(given$weight)) {
    default_weight(layout)
  } else if (!isFALSE(given$weight)) {
    locate(given$weight, "weight")
  }
  c(ends, utils::head(setdiff(weight, ends), 1))
}

headed_ends <- function(header) {
  word <- header_word(header)
  first_of <- function(words) stats::na.omit(match(words, word))[1]
  # "start" and "end" are more often times than vertices.
  plain <- c(
    first_of(setdiff(from_words, "start")), first_of(setdiff(to_words, "end"))
  )
  if (!anyNA(plain)) {
    return(plain)
  }
  twice <- word[duplicated(word) & word %in% vertex_words][1]
  # Row names stand under an empty heading.
  first <- 1:2 + (length(header) > 2 && !nzchar(header[1]))
  ends <- Find(Negate(anyNA), list(
    which(word == twice)[1:2], match(c("start", "end"), word), first
  ))
  if (sum(nzchar(header)) > 2) {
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

# Refuses the tables whose first two columns are unlikely to be the endpoints.
check_unheaded <- function(layout, path, call) {
  cells <- layout$sample
  if (ncol(cells) < 3) {
    return(invisible())
  }
  if (all(cells %in% 0:1) && nrow(cells) == min(ncol(cells), 300)) {
    stop_graphveil(
      "{.file {path}} looks like an adjacency matrix, not a list of edges.",
      "Use {.fn igraph::graph_from_adjacency_matrix}, or give {.arg columns}.",
      call, "file"
    )
  }
  worded <- any(grepl("^[[:alpha:]]", cells[, 3]) & !is_number(cells[, 1]))
  if (worded && !nzchar(layout$dialect$sep) && !all(nzchar(cells))) {
    stop_graphveil(
      "The rows of {.file {path}} have varying numbers of words, so names with
       spaces cannot be told from extra columns.",
      "Quote the names, or give {.arg sep} or {.arg columns}.", call, "file"
    )
  }
}

default_weight <- function(layout) {
  word <- header_word(layout$header)
  if (!is.null(layout$header)) {
    return(c(which(word == "weight"), which(word %in% weight_words)))
  }
  if (ncol(layout$sample) > 2 && all(is_number(layout$sample[, 3]))) 3
}

# Warns of cells that were left out, but may belong to edges. `wanted` are the
# columns in use, and `wide` the lines with more cells than the header.
warn_of_unused <- function(layout, wanted, wide, path) {
  cells <- layout$sample
  ids <- cells[, intersect(wanted[1:2], seq_len(ncol(cells)))]
  unused <- cells[, -wanted, drop = FALSE]
  filled <- unused[nzchar(unused)]
  # Weights and times fill their columns; a list of neighbours is ragged.
  suspect <- !all(is_number(filled)) ||
    (is.null(layout$header) && mean(nzchar(unused)) < 0.9)
  listed <- length(filled) > 2 && suspect && mean(filled %in% ids) > 0.5
  if (length(wide) > 0 || listed) {
    warn_graphveil(
      c(
        if (listed) {
          "Unused columns of {.file {path}} hold vertices, as an adjacency
           list's do."
        } else {
          "Line {wide[1]} of {.file {path}} has more cells than the header."
        },
        i = "Each row gave one edge, from columns {wanted[1:2]}. If that is
             right, say so with {.arg columns}."
      ),
      "columns"
    )
  }
}
