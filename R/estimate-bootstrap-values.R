# Calls the user's function on a draw, and gathers what the calls gave.
#
# A reply is a list of the `value`, and the first `error`, `warning` and
# `message`, as text. Each is NULL if there was none.

# The graph that `f` sees. Like the original, it has no privacy metadata.
statistic_input <- function(draw, vertices) {
  assemble_graph(t(draw$edges), draw, vertices, list(), draw[["weight"]])
}

# `settings` are those that begin_call() set aside.
statistic_reply <- function(f, graph, settings) {
  force(graph)
  reply <- list()
  note <- function(kind, condition) {
    if (is.null(reply[[kind]])) {
      reply[[kind]] <<- trimws(legible_text(conditionMessage(condition))[1])
    }
    NULL
  }
  value <- tryCatch(
    withCallingHandlers(
      with_user_settings(f(graph), list(.user_settings = settings)),
      warning = function(condition) {
        note("warning", condition)
        tryInvokeRestart("muffleWarning")
      },
      message = function(condition) {
        note("message", condition)
        tryInvokeRestart("muffleMessage")
      }
    ),
    error = function(condition) note("error", condition)
  )
  if (is.null(reply$error)) {
    if (is_numbers(value)) {
      reply$value <- bare_values(value)
    } else {
      reply$error <- sprintf("It returned %s, not numbers.", describe(value))
    }
  }
  reply
}

# Vertex and edge sequences are numbers inside, but those are only labels.
is_numbers <- function(value) {
  (is_plain_numeric(value) || is.logical(value)) && length(value) > 0 &&
    !inherits(value, c("igraph.vs", "igraph.es"))
}

# Stops if `f` never gave numbers, and otherwise passes on what it said, once.
report_replies <- function(replies, call) {
  said <- function(part) unlist(lapply(replies, `[[`, part))
  errors <- said("error")
  if (length(errors) == length(replies)) {
    stop_graphveil(
      "{.arg f} failed on every graph that it was given: {errors[1]}",
      "It must take one igraph graph, and return a number or a vector of
       numbers. Try it on {.code denoise_graph(release)}.", call, "statistic"
    )
  }
  pass_on <- function(texts, verb, signal, kind, hint = NULL) {
    if (length(texts) > 0) {
      signal(c(
        "{.arg f} {verb} on {length(texts)} of {length(replies)} draws, first
         with: {texts[1]}",
        i = hint
      ), kind)
    }
  }
  pass_on(
    errors, "failed", warn_graphveil, "failed",
    "Those draws were left out, so the result holds only if the original is like
     the others."
  )
  pass_on(said("warning"), "warned", warn_graphveil, "statistic")
  pass_on(said("message"), "gave a message", inform_graphveil, "statistic")
}

# A matrix with a named row for each term and a column for each reply, which is
# NA where `f` failed. `label` is the name of `f`.
reply_values <- function(replies, label, call) {
  values <- lapply(replies, `[[`, "value")
  given <- lengths(values) > 0
  # A lone NA stands for a result of any length.
  lone <- vapply(values, function(x) length(x) == 1 && is.na(x), NA)
  shaped <- if (any(given & !lone)) given & !lone else given
  terms <- common_terms(values[shaped], label, call)
  values[!given] <- NA
  numbers <- matrix(
    unlist(lapply(values, function(x) rep_len(as.double(x), length(terms)))),
    length(terms),
    dimnames = list(terms, NULL)
  )
  report_not_finite(numbers[, given, drop = FALSE])
  numbers
}

# The numbers in the `replies` for rivals, `size` from each. A rival is odd on
# purpose, so a failure or a result unlike those `drawn` is NA, and no fault.
rival_values <- function(replies, drawn, size) {
  usual <- Find(function(reply) !all(is.na(reply$value)), drawn)
  vapply(replies, function(reply) {
    fits <- identical(value_shape(reply$value), value_shape(usual$value))
    if (fits && !is.null(usual)) {
      as.double(reply$value)
    } else {
      rep(NA_real_, size)
    }
  }, numeric(size))
}

value_shape <- function(value) {
  list(length(value), attributes(value))
}

common_terms <- function(values, label, call) {
  shapes <- lapply(values, value_shape)
  odd <- !vapply(shapes, identical, NA, shapes[[1]])
  if (any(odd)) {
    sizes <- unique(lengths(values))
    how <- if (length(sizes) > 1) {
      "has from {min(sizes)} to {max(sizes)} numbers"
    } else {
      "changes its names or its shape"
    }
    stop_graphveil(
      paste0(
        "The result of {.arg f} ", how,
        ": {sum(odd)} of {length(odd)} draws differ from the first."
      ),
      "Return the same quantities in the same order for every graph, as
       {.code tabulate(x, 10)} does and {.code table(x)} does not. Drop names
       that vary with {.fn unname}.", call, "statistic"
    )
  }
  value_terms(values[[1]], label)
}

# The names of `value`. Elements that have none are indexed, as in `label[2]`.
value_terms <- function(value, label) {
  if (length(dim(value)) > 1) {
    margins <- lapply(seq_along(dim(value)), function(k) {
      c(dimnames(value)[[k]], seq_len(dim(value)[k]))[seq_len(dim(value)[k])]
    })
    cells <- expand.grid(margins, stringsAsFactors = FALSE)
    return(make.unique(
      paste0(label, "[", do.call(paste, c(cells, sep = ", ")), "]")
    ))
  }
  terms <- rlang::names2(c(value))
  if (length(value) > 1) label <- paste0(label, "[", seq_along(value), "]")
  make.unique(ifelse(terms == "", label, terms))
}

report_not_finite <- function(numbers) {
  report <- function(bad, what, advice) {
    terms <- rownames(bad)[rowSums(bad) > 0]
    if (length(terms) > 0) {
      warn_graphveil(c(
        "{.arg f} returned {what} on {sum(colSums(bad) > 0)} of {ncol(bad)}
         draws, for {.field {terms}}.",
        i = advice
      ), "not_finite")
    }
  }
  if (ncol(numbers) > 1) {
    report(
      is.na(numbers), "NA or NaN",
      "Those values were left out, and a term with too few others is NA."
    )
    report(
      is.infinite(numbers), "an infinite value",
      "The interval is unbounded if the original may have such a value. Many
       statistics are finite only on a connected graph: try the largest
       component."
    )
  }
}
