# Checks of plain arguments. Each returns its value without attributes, and
# takes the frame `call` of the function that the user called.

stop_must_be <- function(x, arg, what, hint, call) {
  if (missing(x)) {
    stop_graphveil("{.arg {arg}} is missing; it must be {what}.", hint, call)
  }
  stop_graphveil("{.arg {arg}} must be {what}, not {describe(x)}.", hint, call)
}

is_plain_numeric <- function(x) {
  is.numeric(x) && !inherits(x, "integer64")
}

# `valid` is a vectorised predicate, and `what` says in words what it accepts.
check_numbers <- function(x, arg, what, valid, hint, call, single = TRUE) {
  if (missing(x) || !is_plain_numeric(x) || (single && length(x) != 1)) {
    stop_must_be(x, arg, what, hint, call)
  }
  x <- as.double(x)
  bad <- is.na(x) | !valid(x)
  if (any(bad)) stop_must_be(x[bad][1], arg, what, hint, call)
  x
}

check_whole <- function(x, arg, hint, call, low = 1,
                        high = .Machine$integer.max, single = TRUE) {
  as.integer(check_numbers(
    x, arg,
    paste(
      if (single) "a whole number" else "whole numbers",
      if (high < .Machine$integer.max) {
        paste("from", low, "to", high)
      } else {
        paste("of at least", low, "and below 2^31")
      }
    ),
    function(x) x >= low & x <= high & x == trunc(x), hint, call, single
  ))
}

check_epsilon <- function(epsilon, call, single = TRUE) {
  check_numbers(
    epsilon, "epsilon",
    if (single) "a single number of at least 0" else "numbers of at least 0",
    function(x) x >= 0,
    "Use a value such as {.code epsilon = 1}; smaller is more private.",
    call, single
  ) + 0 # Adding zero turns -0 into 0.
}

check_delta <- function(delta, call) {
  check_numbers(
    delta, "delta", "a single number from 0 to below 1",
    function(x) x >= 0 & x < 1,
    "Use {.code delta = 0} for pure differential privacy.", call
  )
}

check_adjacency <- function(adjacency, call) {
  as.double(check_whole(
    adjacency, "adjacency",
    "Give the number of edges to hide together, usually 1.", call
  ))
}

check_flag <- function(x, arg, call) {
  if (!rlang::is_bool(x)) {
    stop_must_be(x, arg, "TRUE or FALSE", "Give one of the two.", call)
  }
  isTRUE(x)
}

# As in match.arg(), the whole of `choices` stands for the first.
check_choice <- function(x, arg, choices, call, several = FALSE) {
  if (!several && identical(x, choices)) {
    return(choices[1])
  }
  hint <- paste0("Choose from ", toString(dQuote(choices, FALSE)), ".")
  if (missing(x) || !is.character(x) ||
        any(length(x) == 0, length(x) > 1 & !several)) {
    stop_must_be(x, arg, if (several) "strings" else "one string", hint, call)
  }
  unknown <- setdiff(x, choices)
  if (length(unknown) > 0) {
    stop_must_be(unknown[1], arg, "a known choice", hint, call)
  }
  unique(as.vector(x))
}

check_level <- function(level, call) {
  check_numbers(
    level, "level", "a number between 0 and 1", function(x) x > 0 & x < 1,
    "Use {.code level = 0.95} for 95% intervals.", call
  )
}

# `job` names what needs the suggested `package`.
check_installed <- function(package, job, call) {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop_graphveil(
      "{job} needs the {.pkg {package}} package, which is not installed.",
      "Run {.code install.packages(\"{package}\")}.", call, "dependency"
    )
  }
}
