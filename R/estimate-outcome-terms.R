# Turns the formula of an outcome model into its design.

network_terms <- c("degree", "idegree", "odegree", "exposure", "peer_mean")

# The noise has a matrix over the network variables for each person.
most_network_variables <- 20

# The network term that `code` calls, with or without a package, or NA.
network_term <- function(code) {
  name <- if (is.call(code)) code[[1]]
  if (rlang::is_call(name, c("::", ":::"))) name <- name[[3]]
  text <- if (is.name(name)) as.character(name) else ""
  network_terms[match(text, network_terms)]
}

# Whether a network term is somewhere among the arguments of `code`.
holds_network_term <- function(code) {
  inner <- if (is.call(code)) Filter(is.call, as.list(code))
  any(vapply(inner, function(part) {
    !is.na(network_term(part)) || holds_network_term(part)
  }, TRUE))
}

# Evaluates `code`, a step of R's own model functions.
in_formula <- function(code, call) {
  tryCatch(code, error = function(error) {
    stop_graphveil(
      "{.arg formula} cannot be used: {conditionMessage(error)}.",
      character(), call, "term"
    )
  })
}

# The terms object of `formula`, in which a dot stands for the `columns`.
outcome_terms <- function(formula, columns, call) {
  blank <- list2DF(lapply(rlang::set_names(columns), function(name) NA))
  terms <- in_formula(stats::terms(formula, data = blank), call)
  codes <- as.list(attr(terms, "variables"))[-1]
  network <- !is.na(vapply(codes, network_term, ""))
  inside <- vapply(codes, holds_network_term, TRUE)
  refuse <- function(parts, problem) {
    stop_graphveil(
      paste(
        "{.code {paste(lapply(parts, code_text), collapse = ':')}}", problem
      ),
      "Only a network term itself, or its interaction with covariates, can be
       corrected for the noise.", call, "term"
    )
  }
  if (network[1]) refuse(codes[1], "cannot be the outcome.")
  if (any(inside)) refuse(codes[inside][1], "transforms a network term.")
  check_fixed_effects(codes, call)
  factors <- attr(terms, "factors")
  for (k in seq_along(labels(terms))) {
    parts <- codes[network & factors[, k] > 0]
    if (length(parts) > 1) refuse(parts, "multiplies network terms.")
  }
  with_public_names(terms, codes)
}

# R would read lme4's `(1 | school)` as a logical value.
check_fixed_effects <- function(codes, call) {
  for (code in codes) {
    if (rlang::is_call(code, c("|", "||")) && is.numeric(code[[2]])) {
      stop_graphveil(
        "{.code {code_text(code)}} is a random effect, which cannot be fitted.",
        "Give each group a coefficient, with {.fn factor}.", call, "term"
      )
    }
  }
}

# Coefficients are named after the `codes` of the variables, so those may show
# no seed, nor any object that was pasted into them.
with_public_names <- function(terms, codes) {
  public <- lapply(codes, public_code)
  changed <- !mapply(identical, public, codes)
  if (length(labels(terms)) > 0) {
    rownames(attr(terms, "factors"))[changed] <-
      vapply(public[changed], deparse1, "")
  }
  terms
}

# The values of `code`, for each vertex in the order of the release.
covariate_values <- function(site, code, env) {
  vertices <- site$flipped$vertices
  tried <- tryCatch(
    suppressWarnings(eval(code, vertices, env)),
    error = function(error) {
      stop_term(
        site, "{.code {code_text(code)}} failed: {conditionMessage(error)}.",
        c("Give it in {.arg data}.", held_attributes(site)), "attribute"
      )
    }
  )
  usable <- typeof(tried) %in% c("logical", "integer", "double", "character")
  if (!usable || NROW(tried) != site$flipped$n) {
    stop_term(
      site, "{.code {code_text(code)}} is {describe(tried)}, not a value for
       each of the {site$flipped$n} vertices.",
      c(
        if (is.function(tried)) "Terms have brackets, as in {.code degree()}.",
        "Use numbers, strings, logical values or a factor, with NA for gaps."
      ), "attribute"
    )
  }
  warn_if_measured(site, code, env, tried)
  values <- plain_values(formula_values(site, code, env))
  if (inherits(values, "integer64")) {
    stop_term(
      site, "the values are 64-bit integers.",
      "Convert them with {.fn as.double}.", "attribute"
    )
  }
  if (is.numeric(values) && any(is.infinite(values))) {
    stop_term(site, "some values are infinite.", "Make them NA.", "attribute")
  }
  if (!is.character(values)) {
    return(values)
  }
  values <- as_utf8(values)
  factor(values, levels = sorted_groups(values[!is.na(values)]))
}

# Warns if the `values` of `code` come from the ties of a noisy release: that
# is, if they change when its ties are taken away.
warn_if_measured <- function(site, code, env, values) {
  vertices <- site$flipped$vertices
  releases <- Filter(
    function(x) is_whole_igraph(x) && has_false_ties(x),
    outside_objects(code, env, vertices)
  )
  if (length(releases) == 0) {
    return(invisible())
  }
  emptied <- lapply(releases, function(x) igraph::delete_edges(x, igraph::E(x)))
  without <- tryCatch(
    suppressWarnings(eval(code, c(vertices, emptied), env)),
    error = function(error) NULL
  )
  if (!identical(as.vector(without), as.vector(values))) {
    warn_graphveil(c(
      "{.code {code_text(code)}} is measured on a release, and its noise is not
       corrected. So the coefficients and their intervals may be wrong.",
      i = "Only {.fn {network_terms}} are corrected."
    ), "uncorrected")
  }
}

# A matrix of what the network term at `site` sums, with a column for each of
# its variables. A factor has one for each level but the first.
summed_values <- function(site, env) {
  arguments <- as.list(site$call)[-1]
  if (endsWith(site$name, "degree")) {
    check_degree_term(site, arguments)
    return(matrix(1, site$flipped$n))
  }
  if (length(arguments) != 1 || !rlang::names2(arguments) %in% c("", "x")) {
    stop_term(site, "one argument is needed.", "Write {.code {site$name}(x)}.")
  }
  code <- arguments[[1]]
  if (rlang::is_string(code)) code <- as.name(code)
  summed_columns(site, covariate_values(site, code, env))
}

summed_columns <- function(site, x) {
  if (is.factor(x) && nlevels(droplevels(x)) > 1) {
    x <- droplevels(x)
    check_network_size(nlevels(x) - 1, site$frame)
    levels <- stats::setNames(seq_len(nlevels(x)), paste(levels(x)))[-1]
    return(1 * outer(as.integer(x), levels, "=="))
  }
  if (!is.null(dim(x)) || !is.numeric(x) && !is.logical(x) || all(is.na(x))) {
    stop_term(
      site, "there is nothing to sum.",
      "Use a vector of numbers or logical values, or of two groups or more.",
      "attribute"
    )
  }
  matrix(as.double(x))
}

check_degree_term <- function(site, arguments) {
  if (length(arguments) > 0) {
    stop_term(
      site, "no argument is taken: the ties are those of {.arg release}.",
      "Write {.code degree()}, {.code idegree()} or {.code odegree()}."
    )
  }
  if (site$name != "degree" && !site$flipped$directed) {
    stop_term(
      site, "the release must be directed.", "Use {.code degree()}.", "kind"
    )
  }
}

check_network_size <- function(count, call) {
  if (count > most_network_variables) {
    stop_graphveil(
      "The network terms have {format_count(count)} columns or more; the limit
       is {most_network_variables}.",
      "Merge groups, or use fewer terms.", call, "size"
    )
  }
}

# The variable of the term `name` for one column `x` of summed_values().
network_variable <- function(name, x, flipped, rows, covariates) {
  if (name == "peer_mean") {
    return(predict_peer_mean(x, flipped, rows, covariates))
  }
  x[is.na(x)] <- 0
  sent <- x * (name != "idegree")
  received <- x * (name %in% c("degree", "idegree"))
  value <- pair_sums(flipped, sent, received, tie_estimates(flipped))
  list(value = value, sent = sent, received = received)
}
