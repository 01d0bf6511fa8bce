# Numbers as they are stored in text. R's own parser can miss the nearest double
# by a last digit or two, and differently on each kind of processor, so every
# number that is written is read by the C library's, which jsonlite also uses.
#
# Format 1 also allows short text that stands for whatever R's parser makes of
# it. The two differ only from five decimals on, or with an exponent. Such text
# never ends its digits with a zero, so a zero there marks the nearest double.
#
# Stored text can also have a decimal comma, from a session whose LC_NUMERIC had
# one: "0,5", or with the mark "1,5.0e-06". It stands for the nearest double.

is_unmarked <- function(text) {
  open <- grepl("[.][0-9]{4,}[1-9]$|[1-9]e", text, perl = TRUE)
  digits <- gsub("^[-0.]*|[.]|e.*", "", text[open], perl = TRUE)
  replace(open, open, nchar(digits) <= 15)
}

# NA where `text` is not a number.
parse_numbers <- function(text) {
  text <- as.character(text)
  numbers <- cpp_parse_numbers(text)
  old <- which(!is.na(numbers) & is_unmarked(text))
  numbers[old] <- as.double(text[old])
  other <- which(is.na(numbers))
  replace(numbers, other, cpp_parse_numbers(sub(
    "^(-?[0-9]+),([0-9]+)([.]0(?=e))?", "\\1.\\2", text[other],
    perl = TRUE, useBytes = TRUE
  )))
}

# sprintf() of numbers alone, with a decimal point whatever LC_NUMERIC is.
sprintf_point <- function(format, ...) {
  mark <- Sys.localeconv()[["decimal_point"]]
  text <- sprintf(format, ...)
  if (mark == ".") text else sub(mark, ".", text, fixed = TRUE)
}

# 15 digits where those are nearest to the number, and otherwise 17.
spell_exactly <- function(x) {
  x <- as.double(x)
  text <- sprintf_point("%.15g", x)
  inexact <- which(cpp_parse_numbers(text) != x)
  text[inexact] <- sprintf_point("%.17g", x[inexact])
  open <- which(is_unmarked(text))
  text[open] <- sub("^([^.]*)e", "\\1.e", text[open])
  replace(text, open, sub("^([^e]*)", "\\10", text[open]))
}

# identical(), but for the last digits in which two machines' readings of one
# typed number can differ.
is_same_value <- function(x, y) {
  identical(x, y) || (
    is.double(x) && is.double(y) && length(x) == length(y) &&
      isTRUE(all(abs(x / y - 1) <= 1e-14))
  )
}
