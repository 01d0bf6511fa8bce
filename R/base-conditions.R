# Conditions and progress. Messages are cli templates: users' text enters them
# only through `{}`, which never evaluates it.

# `problem` is a string, `hints` a character vector, `kind` the end of the
# subclass name, and `call` the frame of the function that the user called.
stop_graphveil <- function(problem, hints, call, kind = "argument",
                           env = parent.frame()) {
  cli::cli_abort(
    legible_template(c(problem, rlang::set_names(hints, "i"))),
    class = c(paste0("graphveil_error_", kind), "graphveil_error"),
    call = without_arguments(rlang::error_call(call)), trace = bare_trace(call),
    .envir = env
  )
}

# An error can be saved like any result, and the arguments of a call can hold a
# seed or a graph (privacy rule 3). So its calls keep only the function's name.
without_arguments <- function(code) {
  if (is.call(code)) {
    name <- code[[1]]
    if (is.symbol(name) || rlang::is_call(name, c("::", ":::"))) {
      as.call(list(name))
    }
  }
}

bare_trace <- function(call) {
  running <- any(vapply(sys.frames(), identical, TRUE, call))
  trace <- rlang::trace_back(bottom = if (running) call)
  trace$call <- lapply(trace$call, function(code) {
    c(without_arguments(code), quote(anonymous()))[[1]]
  })
  trace
}

warn_graphveil <- function(message, kind, env = parent.frame()) {
  cli::cli_warn(
    legible_template(message),
    class = c(paste0("graphveil_warning_", kind), "graphveil_warning"),
    .envir = env
  )
}

inform_graphveil <- function(message, kind, env = parent.frame()) {
  cli::cli_inform(
    legible_template(message),
    class = c(paste0("graphveil_message_", kind), "graphveil_message"),
    .envir = env
  )
}

# cli fails on bytes that are no text, so each value in `{}` is made legible.
legible_template <- function(message) {
  gsub("[{]([^{}.?][^{}]*)[}]", "{legible_value(\\1)}", message)
}

legible_value <- function(x) {
  if (is.character(x) && !all(validUTF8(x))) legible_text(x) else x
}

# R and igraph give a lack of memory no class of its own.
is_memory_error <- function(error) {
  inherits(error, "std::bad_alloc") || (
    !inherits(error, "graphveil_error") && grepl(
      "(cannot|could not) allocate|out of memory|memory (exhausted|allocation)",
      conditionMessage(error), ignore.case = TRUE
    )
  )
}

# Evaluates `code`, giving the package's class to errors from C++, and to a lack
# of memory.
in_cpp <- function(code, call) {
  withCallingHandlers(code, error = function(error) {
    if (is_memory_error(error)) {
      stop_graphveil(
        "The job is past the limit of this machine's memory.",
        "Free some memory, or work on fewer vertices.", call, "size"
      )
    }
    if (inherits(error, "C++Error")) {
      stop_graphveil(
        "The computation failed: {conditionMessage(error)}.",
        character(), call, "core"
      )
    }
  })
}

# A function of the fraction done. Its bar is made on first use, which quick
# calls never reach, and closes with `frame`.
new_progress <- function(label, frame = parent.frame()) {
  force(frame)
  bar <- NULL
  function(done) {
    if (is.null(bar)) {
      bar <<- cli::cli_progress_bar(
        label,
        total = 1000, auto_terminate = FALSE, .envir = frame
      )
    }
    cli::cli_progress_update(id = bar, set = floor(1000 * done))
  }
}

# A short description of any value, for "not ..." in a message.
describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.object(x) || !is.atomic(x)) {
    paste0("an object of class <", class(x)[1], ">")
  } else if (is.matrix(x)) {
    sprintf("a %d by %d %s matrix", nrow(x), ncol(x), mode(x))
  } else if (length(x) != 1) {
    paste("a", mode(x), "vector of length", length(x))
  } else if (is.character(x)) {
    encodeString(x, quote = "\"")
  } else {
    format(x, digits = 15)
  }
}

format_count <- function(x) {
  if (x < 1e7) {
    return(formatC(x, format = "d", big.mark = ",", decimal.mark = "."))
  }
  sub("(\\.0)?e\\+0?", "e", sprintf("%.1e", x))
}

format_bytes <- function(x) {
  format(structure(x, class = "object_size"), units = "auto", standard = "SI")
}

# Has the expression `code` evaluated when `frame` ends.
defer <- function(code, frame) {
  do.call(on.exit, list(code, add = TRUE), envir = frame)
}

# igraph starts R's generator in passing. If it has no state yet, it will have
# none when `frame` ends.
leave_generator_unstarted <- function(frame) {
  if (!exists(".Random.seed", globalenv(), inherits = FALSE)) {
    defer(quote(rlang::env_unbind(globalenv(), ".Random.seed")), frame)
  }
}
