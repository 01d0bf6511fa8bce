# Vertex names, their public order, and the attributes that a release keeps.

vertex_names <- function(graph, arg, call) {
  check_names(igraph::vertex_attr(graph)[["name"]], arg, call)
}

# NULL, or distinct names as a bare numeric or UTF-8 vector.
check_names <- function(names, arg, call) {
  if (is.null(names)) {
    return(NULL)
  }
  hint <- "Give each vertex its own name, or remove the {.field name}
           attribute."
  if (!is.atomic(names)) {
    stop_graphveil(
      "The vertex names of {.arg {arg}} must be strings or numbers.", hint, call
    )
  }
  names <- if (is_plain_numeric(names)) {
    as.vector(names)
  } else {
    as_utf8(as.character(names))
  }
  if (anyNA(names)) {
    stop_graphveil(
      "Vertex {which(is.na(names))[1]} of {.arg {arg}} has the name NA.",
      hint, call
    )
  }
  if (anyDuplicated(names)) {
    stop_graphveil(
      "{.arg {arg}} has the duplicate vertex name
       {describe(names[anyDuplicated(names)])}.", hint, call
    )
  }
  names
}

# Numerical order where all names are whole numbers, else the order of their
# bytes. The result never depends on the order in which the names come. Text is
# as from as_utf8().
name_order <- function(names) {
  if (is.numeric(names)) {
    if (all(names == trunc(names))) {
      return(order(names))
    }
    return(order(as.character(names), names, method = "radix"))
  }
  matches <- function(pattern, x = names) {
    grepl(pattern, x, perl = TRUE, useBytes = TRUE)
  }
  # as.character() writes 100000 as "1e+05".
  exponent <- "^-?[1-9](\\.[0-9]{1,4})?e\\+(0[5-9]|[1-9][0-9])\\z"
  worded <- !all(matches("^-?[0-9]", utils::head(names, 100)))
  scientific <- if (!worded) !matches("^-?[0-9]+\\z")
  if (worded || !all(matches(exponent, names[scientific]))) {
    # Radix sorting goes by bytes, but refuses text that is not UTF-8.
    if (!all(validUTF8(names))) Encoding(names) <- "bytes"
    return(order(names, method = "radix"))
  }
  value <- as.numeric(names)
  if (all(abs(value) < 2^53)) {
    return(order(value, names, method = "radix"))
  }
  # Doubles cannot tell such long numbers apart, so compare their digits.
  digits <- replace(names, scientific, sprintf("%.0f", value[scientific]))
  digits <- sub("^-?0*", "", digits)
  size <- match(digits, digits[order(nchar(digits), digits, method = "radix")])
  order(sign(value) * size, names, method = "radix")
}

# Names as strings. Whole numbers keep all their digits, and get no exponent.
spell_names <- function(names) {
  if (!is.numeric(names)) {
    return(names)
  }
  whole <- names == trunc(names)
  ifelse(whole, sprintf("%.0f", names + 0), as.character(names))
}
