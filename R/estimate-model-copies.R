# Copies of the user's code, values and functions with nothing else attached,
# which a fit may keep (privacy rule 3). Code can hold much more than its text:
# a formula has the caller's environment, do.call() and bquote() put whole
# objects in a call, and a function keeps the file that it came from.

# Longer vectors in code are taken for data.
most_constants <- 20

is_constant <- function(x) {
  is.null(x) || is.atomic(x) && length(x) <= most_constants &&
    is.null(dim(x)) && all(oldClass(x) == "AsIs")
}

# A copy of `code` with names and constants only. A placeholder such as
# `<matrix>` stands for each other object, and for a seed or a key.
public_code <- function(code) {
  if (is.name(code)) {
    return(code)
  }
  if (is_constant(code)) {
    bare <- as.vector(unclass(code))
    return(if (is.object(code)) I(bare) else bare)
  }
  if (!is.call(code) && !is.pairlist(code)) {
    return(placeholder(class(code)[1]))
  }
  parts <- as.list(unclass(code))
  # The fourth part of a function is its source file.
  if (rlang::is_call(code, "function")) parts[4] <- list(NULL)
  parts <- lapply(parts, public_code)
  secret <- rlang::names2(parts) %in% c("seed", "key")
  parts[secret] <- lapply(names(parts)[secret], placeholder)
  if (is.call(code)) as.call(parts) else as.pairlist(parts)
}

placeholder <- function(what) {
  as.name(paste0("<", what, ">"))
}

code_text <- function(code) {
  deparse1(public_code(code))
}

# A vector or a matrix with its names, and no other attribute.
bare_values <- function(x) {
  if (is.null(x)) {
    return(NULL)
  }
  bare <- if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  dim(bare) <- dim(x)
  if (is.null(dim(x))) {
    names(bare) <- as.vector(names(x))
  } else if (!is.null(dimnames(x))) {
    dimnames(bare) <- lapply(dimnames(x), as.vector)
  }
  bare
}

# A copy of a formula or a function, in an environment of just the functions and
# constants that it uses. It is NULL if it needs more, such as a value for each
# of `n` vertices. A formula gets the names `own` from elsewhere.
detached <- function(x, n, own, depth = 0) {
  if (is_package_function(x)) {
    return(x)
  }
  env <- new.env(parent = globalenv())
  if (is.function(x)) {
    copy <- eval(public_code(call("function", formals(x), body(x))), env)
    used <- codetools::findGlobals(copy, merge = FALSE)
  } else {
    copy <- eval(public_code(x), env)
    sides <- rlang::new_function(NULL, as.call(c(quote(c), as.list(copy)[-1])))
    used <- codetools::findGlobals(sides, merge = FALSE)
  }
  variables <- setdiff(used$variables, if (!is.function(x)) own)
  for (name in union(used$functions, variables)) {
    mode <- if (name %in% variables) "any" else "function"
    # A name that is not there gives an environment, which is never kept.
    found <- mget(name, environment(x), mode, list(env), inherits = TRUE)[[1]]
    kept <- if (depth < 10) detached_object(found, n, own, depth + 1)
    if (is.null(kept)) {
      return(NULL)
    }
    if (!identical(kept[[1]], baseenv()[[name]])) env[[name]] <- kept[[1]]
  }
  copy
}

is_package_function <- function(x) {
  is.function(x) && (is.primitive(x) || isNamespace(environment(x)))
}

# A list of the detached() `x`, or of a constant. NULL for anything else.
detached_object <- function(x, n, own, depth) {
  if (is.function(x) || rlang::is_formula(x, scoped = TRUE)) {
    copy <- detached(x, n, own, depth)
    if (!is.null(copy)) list(copy)
  } else if (is_constant(x) && length(x) < n) {
    list(if (is.object(x)) I(bare_values(x)) else bare_values(x))
  }
}

# A list could hold vertex sequences, which carry their whole graph.
plain_vertices <- function(vertices) {
  lapply(Filter(is.atomic, vertices), function(values) {
    bare_subset(values, seq_along(values), sort_levels = FALSE)
  })
}
