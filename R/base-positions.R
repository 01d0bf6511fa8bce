# Checks for arguments that were given by position, but must be named.

# Fails if the function with the frame `call` got anything in `...`, or got by
# position a value that can only be meant for an argument after `...`.
check_no_dots <- function(call) {
  named <- setdiff(eval(quote(...names()), call), c("", NA))
  if (length(named) > 0) {
    stop_graphveil(
      "Unknown argument{?s} {.arg {named}}.",
      "Check the spelling, and give the arguments after {.arg ...} by full
       name.", call
    )
  }
  for (arg in misplaced_arguments(call)) {
    stop_unnamed(
      "A value has no name, and in its position {.arg {arg}} must be a number.",
      call[[arg]], call
    )
  }
  check_dots_named(call)
}

# Fails if anything in `...` has no name.
check_dots_named <- function(call) {
  names <- eval(quote(...names()), call)
  places <- seq_len(eval(quote(...length()), call))
  unnamed <- setdiff(places, which(!names %in% c("", NA)))
  if (length(unnamed) > 0) {
    # An empty argument, after a stray comma, has no value.
    value <- tryCatch(
      eval(bquote(...elt(.(unnamed[1]))), call),
      error = function(error) NULL
    )
    stop_unnamed(
      "{.arg ...} must be empty of values without names, but holds
       {length(unnamed)} unnamed argument{?s}.", value, call
    )
  }
}

# The defaults of the arguments on one side of `...`, as a named list.
formals_by_dots <- function(call, after) {
  defaults <- as.list(formals(rlang::frame_fn(call)))
  side <- seq_along(defaults) - match("...", names(defaults))
  defaults[if (after) side > 0 else side < 0]
}

# The arguments before `...` that take numbers, but got something else by
# position. Those that take numbers are `epsilon`, and all that have a default
# other than a vector of choices, apart from the set of vertices `b`.
misplaced_arguments <- function(call) {
  before <- formals_by_dots(call, after = FALSE)
  required <- vapply(before, rlang::is_missing, TRUE)
  choice <- vapply(before, rlang::is_call, TRUE, "c")
  numeric <- !(required | choice) | names(before) == "epsilon"
  wrong <- Filter(
    function(arg) !is_left_out(arg, call) && is_misplaced(call[[arg]], arg),
    setdiff(names(before)[numeric], "b")
  )
  if (length(wrong) > 0) {
    given <- names(match.call(
      function(...) NULL, rlang::frame_call(call),
      envir = do.call(parent.frame, list(), envir = call)
    ))
    setdiff(wrong, names(before)[pmatch(given, names(before))])
  }
}

is_left_out <- function(arg, call) {
  eval(as.call(list(quote(missing), as.name(arg))), call)
}

# A number that is merely wrong is left to the argument's own check.
is_misplaced <- function(value, arg) {
  if (arg == "epsilon") {
    rlang::is_string(value) && is.na(suppressWarnings(as.double(value)))
  } else if (is.numeric(value)) {
    length(value) > 1
  } else {
    !is.null(value) && !identical(value, NA)
  }
}

# The message never shows `value`, which may be a seed.
stop_unnamed <- function(problem, value, call, env = parent.frame()) {
  meant <- meant_arguments(value, call)
  headline <- if (length(meant) == 1) {
    "{.arg {meant}} must be given by name."
  } else {
    "An argument must be given by name."
  }
  stop_graphveil(
    c(headline, x = problem),
    switch(min(length(meant), 2) + 1,
      "Name the value, or leave it out.",
      "Write {.code {meant} = } before the value.",
      "Name the value as {.or {.arg {meant}}}."
    ),
    call,
    env = rlang::env(env, meant = meant)
  )
}

# The arguments after `...` for which `value` is most likely meant: those that
# offer it as a choice, else those that are needed, else all that could take it.
meant_arguments <- function(value, call) {
  after <- formals_by_dots(call, after = TRUE)
  after <- after[vapply(names(after), is_left_out, TRUE, call)]
  offers <- function(default) {
    is.character(value) && rlang::is_call(default, "c") &&
      any(value %in% unlist(as.list(default)[-1]))
  }
  fits <- function(default) is.logical(value) || !rlang::is_bool(default)
  likely <- list(
    Filter(offers, after), Filter(rlang::is_missing, after),
    Filter(fits, after), after
  )
  names(Find(length, likely))
}
