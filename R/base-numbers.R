# Numbers as they are stored in text. R's own parser can miss the nearest double
# by a last digit or two, and differently on each kind of processor, so every
# stored number goes through the C library's, which jsonlite also uses.

# NA where `text` is not a number.
parse_numbers <- function(text) {
  cpp_parse_numbers(as.character(text))
}

# 15 digits where those read back as the same number, and otherwise 17.
spell_exactly <- function(x) {
  x <- as.double(x)
  text <- sprintf("%.15g", x)
  inexact <- which(parse_numbers(text) != x)
  replace(text, inexact, sprintf("%.17g", x[inexact]))
}

# identical(), but for the last digits in which two readings of one typed number
# can differ.
is_same_value <- function(x, y) {
  if (!is.double(x) || !is.double(y) || length(x) != length(y)) {
    return(identical(as.vector(x), as.vector(y)))
  }
  x <- as.vector(unclass(x))
  y <- as.vector(unclass(y))
  close <- x == y | abs(x - y) <= 1e-14 * pmin(abs(x), abs(y))
  identical(is.na(x), is.na(y)) && all(close[!is.na(x)])
}
