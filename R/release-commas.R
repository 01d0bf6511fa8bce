# Opens what version 0.1.0 stored where LC_NUMERIC had a decimal comma. It wrote
# 0.5 as 0,5 and 1.5e-07 as 1,5.0e-07, without quotes, and took its checksums of
# that text. So the text is known to be whole, and only its commas are in doubt.

# The text that was written for each number in `x`.
spell_with_comma <- function(x) {
  text <- sprintf("%.15g", as.double(x))
  inexact <- which(cpp_parse_numbers(text) != x)
  text[inexact] <- sprintf("%.17g", x[inexact])
  text <- sub(".", ",", text, fixed = TRUE)
  sub("^(-?[0-9,]{0,14}[1-9])e", "\\1.0e", text, perl = TRUE)
}

with_decimal_point <- function(text) {
  sub(",([0-9]+)([.]0)?", ".\\1", text, perl = TRUE)
}

# A manifest has one value on each line, so no comma there is in doubt.
mend_json_commas <- function(lines) {
  sub(
    "^( *\"(?:[^\"\\\\]|\\\\.)*\": -?[0-9]+),([0-9]+)(?:[.]0)?", "\\1.\\2",
    lines,
    perl = TRUE
  )
}

stop_decimal_commas <- function(path, problem, call) {
  stop_graphveil(
    "{.file {path}} was written with decimal commas, and {problem}.",
    c(
      "graphveil 0.1.0 did that where {.code LC_NUMERIC} was not {.val C}. The
       file is as it was written, so another copy will not help.",
      "Its curator can save the same release again with {.fn write_release},
       which costs no privacy."
    ),
    call, "damaged"
  )
}

# A table's cells as a matrix with a column for each row, once the numbers that
# a comma split are joined. `cells` is from read_own_cells(), and `columns`
# is as in the manifest. A row must have just one reading.
join_split_numbers <- function(cells, columns, path, call) {
  types <- column_types(cells, columns)
  widths <- tabulate(cells$line)
  before <- (cumsum(widths) - widths)[-1]
  commas <- widths[-1] - length(types)
  fits <- cell_fits(cells)
  # ways[[k]][, j + 1] counts each row's readings of the columns before k that
  # take j decimal commas.
  used <- 0:max(commas)
  ways <- list(outer(before, used, function(row, j) as.double(j == 0)))
  for (k in seq_along(types)) {
    at <- outer(before + k, used, "+")
    whole <- ways[[k]] * (fits[[types[k]]][at] %in% TRUE)
    splits <- types[k] %in% c("double", "fraction")
    split <- ways[[k]] * (splits & fits$split[at] %in% TRUE)
    ways[[k + 1]] <- whole + cbind(0, split[, -length(used), drop = FALSE])
  }
  count <- function(k) ways[[k]][cbind(seq_along(commas), pmax(commas, 0) + 1)]
  unclear <- which(count(length(types) + 1) != 1 | commas < 0)
  if (length(unclear) > 0) {
    stop_decimal_commas(path, sprintf(
      "in row %d they cannot be told from those between cells", unclear[1]
    ), call)
  }
  table <- matrix(cells$text[seq_along(types)], length(types), length(widths))
  for (k in rev(seq_along(types))) {
    last <- before + k + commas
    split <- count(k) == 0 | !fits[[types[k]]][last]
    table[k, -1] <- ifelse(split, fits$joined[last - 1], cells$text[last])
    commas <- commas - split
  }
  table
}

# Each column's R type, or "text", or "fraction" for the standard errors of
# statistics. Those are square roots, and never whole unless they are 0.
column_types <- function(cells, columns) {
  c("integer", vapply(columns, function(column) {
    if (column$type == "character" || !is.null(column$levels)) {
      "text"
    } else if (cells$text[1] == "row" && column$name == "std.error") {
      "fraction"
    } else {
      column$type
    }
  }, ""))
}

# For each type, whether each cell could be a whole value of it. `split` says
# whether a cell and the next could be one number, and `joined` is its text.
cell_fits <- function(cells) {
  empty <- is.na(cells$text)
  bare <- replace(cells$text, cells$quoted | empty, "")
  is_number <- function(text) {
    spell_with_comma(cpp_parse_numbers(with_decimal_point(text))) == text
  }
  pairs <- paste(bare, c(bare[-1], ""), sep = ",")
  list(
    text = empty | cells$quoted,
    logical = empty | bare %in% c("TRUE", "FALSE"),
    integer = empty | grepl("^(0|-?[1-9][0-9]{0,9}|-?[1-9]e[+]0[5-9])$", bare),
    # Before a long run of digits, a 0 is the start of a fraction too.
    fraction = empty |
      (is_number(bare) & !grepl("^([1-9][0-9]*,|0,[0-9]{12})", pairs)),
    double = empty | is_number(bare), split = is_number(pairs),
    joined = spell_exactly(cpp_parse_numbers(with_decimal_point(pairs)))
  )
}
