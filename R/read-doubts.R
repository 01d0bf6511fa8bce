# Checks for signs that an edge list was read in the wrong way. They change
# nothing: they only cause a warning or a refusal. `sample` holds the cells of
# the first `rows`, and `ends` are the positions of the endpoints.

refuse_other_shapes <- function(table, rows, sample, ends, given) {
  width <- max(rows$width, 0)
  plain <- any(header_word(table$header) %in% from_words)
  if (any(width < 3, plain)) {
    return(invisible())
  }
  body <- sample[, -1, drop = FALSE]
  numbers <- !any(is_word(body) & body != "-")
  grid <- any(is_square(sample, length(rows$line), width), is_sparse_grid(body))
  if (all(is.null(given$shape), numbers, grid)) {
    stop_reading(
      given, "looks like an adjacency matrix or an incidence matrix.",
      "Use {.code shape = \"matrix\"} or {.code shape = \"incidence\"}. If each
       row is an edge, give {.arg columns}."
    )
  }
  if (is.null(table$header) && isTRUE(table$spaced)) {
    refuse_ragged_words(rows, sample, given)
  }
}

refuse_ragged_words <- function(rows, sample, given) {
  worded <- ncol(sample) > 2 &&
    any(grepl("^\\p{L}", sample[, 3], perl = TRUE) & !is_number(sample[, 1]))
  if (worded && length(unique(rows$filled)) > 1) {
    stop_reading(
      given,
      "has varying numbers of words in its rows, so names with spaces cannot be
       told from extra columns.",
      c(
        "Quote the names, or give {.arg sep} or {.arg columns}.",
        "For an adjacency list, use {.code shape = \"nominations\"}. If the
         first row heads columns with row names, use {.code header = TRUE}."
      )
    )
  }
}

# Whether `size` rows of this `width` could be an adjacency matrix, with or
# without a column of labels. A few weighted edges can be square too.
is_square <- function(sample, size, width) {
  labels <- width - size
  if (size < 3 || !labels %in% 0:1) {
    return(FALSE)
  }
  body <- sample[, seq_len(ncol(sample)) > labels, drop = FALSE]
  width > 6 || all(body %in% 0:1) || all(diag(body) %in% c(0, "", "NA", "-"))
}

# Whether the cells after the first column are mostly zeros, as no ids are.
is_sparse_grid <- function(body) {
  zero <- matrix(body %in% c("0", "0.0"), nrow(body))
  nrow(body) > 2 && mean(zero) >= 0.3 && any(zero[, 1]) &&
    any(zero[, -1]) &&
    length(unique(body[, 1])) <= if (ncol(body) > 2) 5 else 2
}

# A column of 0 and 1 that was not read may say which rows are ties.
check_all_pairs <- function(table, listing, sample, ends, given) {
  cells <- fold_case(sample)
  count <- function(found) colSums(array(found, dim(sample)))
  zeros <- count(flag_values[cells] %in% 0)
  binary <- count(!cells %in% c(names(flag_values), "", "na")) == 0 & zeros > 0
  # A scale, or a code for no answer, may stand beside the zeros.
  flags <- setdiff(which(binary | zeros > max(1, nrow(sample) / 10)), ends)
  asked <- !is.null(given$weight) && !isFALSE(given$weight)
  if (any(length(flags) == 0, asked, listing$weight %in% 0)) {
    return(invisible())
  }
  if (!is.null(table$header)) flags <- table$header[flags]
  complete <- has_all_pairs(listing)
  if (isFALSE(given$weight)) {
    if (complete) {
      warn_graphveil(
        "Every pair in {given$source} became an edge, as {.code weight = FALSE}
         leaves its 0/1 column unread.", "all_pairs"
      )
    }
  } else if (complete) {
    stop_reading(
      given,
      "lists all pairs, so a 0/1 column marks the ties: {.or {.val {flags}}}.",
      "Name it as {.arg weight}, or use {.code weight = FALSE} if every row is
       an edge."
    )
  } else if (any(binary[-ends])) {
    inform_graphveil(
      c(
        "Every row became an edge, whatever its 0 or 1 in {.val {flags}}.",
        i = "If such a column marks the ties, name it as {.arg weight}."
      ),
      "all_pairs"
    )
  }
}

# Whether nearly all pairs are listed, among the vertices or between two sets.
has_all_pairs <- function(listing) {
  sides <- c(length(unique(listing$from)), length(unique(listing$to)))
  if (min(sides) < 2 || length(listing$from) < 0.4 * prod(sides)) {
    return(FALSE)
  }
  n <- length(union(listing$from, listing$to))
  pairs <- sum(rows_by_pair(cbind(listing$from, listing$to), FALSE)$first)
  pairs >= 0.9 * if (n == sum(sides)) prod(sides) else pair_count(n)
}

# Warns of columns that look more like ids than those that were read. `third` is
# NULL, or the column after the ends. Returns hints for ids outside the roster.
doubt_columns <- function(table, rows, sample, ends, third, given) {
  better <- if (!is.null(third)) better_ends(rows$columns, third, given)
  if (!is.null(better)) {
    code <- deparse(c(ends, max(ends) + 1)[better] + 0)
    if (better[1] == 2) code <- paste0(ends[2], ":", ends[2] + 1)
    text <- paste(
      if (better[1] == 2) "The first column looks like times or row numbers,"
      else "The second column looks like a kind of tie,",
      "not ids. If so, use {.code columns =", paste0(code, "}.")
    )
    if (!is.null(given$roster)) {
      return(text)
    }
    warn_graphveil(
      c(text, i = "If not, say so with {.arg columns}."), "columns"
    )
    return(NULL)
  }
  warn_of_unused(table, rows, sample, ends, given)
  if (max(rows$filled, 0) > 2) "For other endpoints, give {.arg columns}."
}

warn_of_unused <- function(table, rows, sample, ends, given) {
  headed <- if (!is.null(table$header)) max(which(nzchar(table$header)), 2)
  wide <- if (max(rows$filled, 0) > c(headed, Inf)[1]) {
    rows$line[rows$filled > headed]
  }
  listed <- holds_vertices(sample, ends, is.null(table$header))
  if (listed || length(wide) > 0) {
    warn_graphveil(
      c(
        if (listed) {
          "Unused columns of {given$source} hold vertices, as an adjacency
           list's do."
        } else {
          "Line {wide[1]} of {given$source} has more cells than the header."
        },
        i = "Each row gave one edge, from columns {ends}. If that is right, say
             so with {.arg columns}.",
        i = if (listed) "If not, use {.code shape = \"nominations\"}."
      ),
      "columns"
    )
  }
}

# Of the two `columns` that were read and a `third`, the two that share far more
# of their values, or that the roster has. NULL if there are none.
better_ends <- function(columns, third, given) {
  if (length(third$code) < 4 || any(!nzchar(third$text)[third$code])) {
    return(NULL)
  }
  ids <- lapply(list(columns[[1]], columns[[2]], third), function(column) {
    column$text[tabulate(column$code, length(column$text)) > 0]
  })
  if (!is.null(given$roster)) {
    known <- vapply(ids, function(x) all(x %in% given$roster$name), TRUE)
    return(if (sum(known) == 2 && known[3]) which(known))
  }
  shared <- function(a, b) {
    both <- sum(ids[[a]] %in% ids[[b]])
    both / (length(ids[[a]]) + length(ids[[b]]) - both)
  }
  best <- which.max(c(shared(1, 3), shared(2, 3)))
  if (shared(best, 3) >= max(0.4, 2 * shared(1, 2))) c(best, 3)
}

# Whether the columns beside the `ends` seem to list further neighbours.
holds_vertices <- function(sample, ends, unheaded) {
  if (max(ends) > ncol(sample)) {
    return(FALSE)
  }
  unused <- sample[, -ends, drop = FALSE]
  filled <- unused[nzchar(unused)]
  # Weights and times fill their columns, and repeat or lie outside the ids.
  ragged <- unheaded && mean(nzchar(unused)) < 0.9
  one_row_each <- all(
    nrow(sample) > 4, !duplicated(sample[, ends[1]]),
    unused != sample[, ends[1]], unused != sample[, ends[2]],
    length(unique(filled)) > nrow(sample) / 2
  )
  length(filled) > 2 && mean(filled %in% sample[, ends]) > 0.5 &&
    any(!is_number(filled), ragged, one_row_each)
}

# Warns if the first row is words that no other row has, as a header's would be,
# or if there is no row at all.
doubt_first_row <- function(listing, rows, given) {
  if (length(rows$line) == 0) {
    warn_graphveil("{given$source} is empty, so it gave no edges.", "empty")
  }
  first <- c(listing$from[1], listing$to[1])
  if (!is.null(c(given$header, given$roster$name)) || length(rows$line) < 3 ||
        any(is_number(listing$ids[first]))) {
    return(invisible())
  }
  if (sum(listing$from %in% first, listing$to %in% first) == 2) {
    warn_graphveil(
      c(
        "The first row of {given$source}, {.val {listing$ids[first]}}, was
         read as an edge but could be a header.",
        i = "Say which with {.arg header}."
      ),
      "header"
    )
  }
}
