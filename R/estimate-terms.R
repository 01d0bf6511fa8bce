# The terms of a model that have an exact likelihood. Their names, and the
# names, order and defaults of their arguments, are ergm's.
#
# A term is a list of its coefficients' `names`, and columns(from, to, join),
# which gives a list of its covariates for those pairs. Each is join_ends(), or
# another `join`, of a number for each end. `keys` holds the vectors over
# vertices on which they depend. In place of those, a term for being in one
# group has that `group`, and a term that is 0 for most pairs lists the
# `special` ones. `for_ergm` lists arguments with which ergm gives the same
# covariates.

# The calls that `+` joins on the right of a formula.
formula_calls <- function(formula, call) {
  if (missing(formula) || !rlang::is_formula(formula, scoped = TRUE)) {
    stop_must_be(
      formula, "formula", "a formula",
      "Give one such as {.code ~ edges + nodematch(\"grade\")}.", call
    )
  }
  split <- function(x) {
    if (rlang::is_call(x, c("+", "("))) {
      return(do.call(c, lapply(as.list(x)[-1], split), quote = TRUE))
    }
    if (!is.call(x) && !is.name(x) || rlang::is_call(x, "-")) {
      stop_graphveil(
        "{.code {code_text(x)}} is not a term.",
        "Join terms with {.code +}. {.code edges} is the intercept.", call,
        "term"
      )
    }
    list(if (is.name(x)) as.call(list(x)) else x)
  }
  split(rlang::f_rhs(formula))
}

# As in ergm, a left side may only be the network that is modelled. `written` is
# the code that gave the `release`.
check_left_side <- function(formula, release, written, call) {
  left <- rlang::f_lhs(formula)
  if (is.null(left) || identical(left, quote(.)) || identical(left, written)) {
    return(invisible())
  }
  found <- if (is.name(left)) find_object(left, environment(formula)) else left
  if (!identical(found, release)) {
    stop_graphveil(
      "The left side of {.arg formula} is {.code {code_text(left)}}, but the
       model is always for the ties of {.arg release}.",
      "Leave the left side out, as in {.code ~ edges}.", call, "term"
    )
  }
}

# The term for `call`, or NULL if it has no exact form here.
exact_term <- function(call, env, flipped, frame) {
  site <- new_site(call, flipped, frame)
  site$name <- switch(site$name,
    match = "nodematch", nodemain = "nodecov", site$name
  )
  build <- term_builder(site$name)
  if (is.null(build)) {
    return(NULL)
  }
  check_term_kind(site)
  call <- tryCatch(
    match.call(build, as.call(append(as.list(call), list(site = NULL), 1))),
    error = function(error) NULL
  )
  if (is.null(call)) {
    return(NULL)
  }
  site$written <- as.list(call)[-(1:2)]
  given <- lapply(site$written, evaluate_in_term, env, site = site)
  withRestarts(
    do.call(build, c(list(site), given), quote = TRUE),
    leave_to_ergm = function() NULL
  )
}

term_builder <- function(name) {
  switch(sub("^(node[io]?|b[12])(factor|cov)$", "vertex \\2", name),
    edges = edges_term,
    mutual = mutual_term,
    `vertex factor` = factor_term,
    `vertex cov` = covariate_term,
    nodematch = match_term,
    nodemix = mix_term,
    absdiff = difference_term,
    edgecov = pair_term
  )
}

check_term_kind <- function(site) {
  if (grepl("^(mutual|node[io])", site$name) && !site$flipped$directed) {
    stop_term(
      site, "ties need a direction, but {.arg release} is undirected.",
      "Use a term such as {.code nodefactor} or {.code nodecov}.", "kind"
    )
  }
  if (grepl("^b[12]", site$name) && is.null(site$flipped$side)) {
    stop_term(
      site, "vertices need two sides, but {.arg release} is not bipartite.",
      "Use a term such as {.code nodefactor} or {.code nodecov}.", "kind"
    )
  }
}

# The covariates of pairs whose ends have the numbers `from` and `to`. `values`
# is the power of a gap, or the matrix that has the entries.
join_ends <- function(form, from, to, values = NULL) {
  switch(form,
    sum = from + to,
    gap = abs(from - to)^values,
    same = from == to,
    entry = values[from + to]
  )
}

constant_column <- function(value) {
  function(from, to, join) {
    list(join("sum", rep(value, length(from)), numeric(length(to))))
  }
}

edges_term <- function(site) {
  list(names = "edges", columns = constant_column(1))
}

# It belongs to a dyad, so each arc's covariate is 0.
mutual_term <- function(site) {
  list(names = "mutual", mutual = TRUE, columns = constant_column(0))
}

# The sum of `x` over those ends of a pair that the term counts.
at_ends <- function(site, x, from, to, join) {
  join(
    "sum", x[from] * !startsWith(site$name, "nodei"),
    x[to] * !startsWith(site$name, "nodeo")
  )
}

# Whether both ends have the same `code` above 0.
same_code <- function(from, to, join) {
  join("same", from, to - (to == 0))
}

# An `attr` for ergm: the values `found`, or each vertex's label among `groups`.
as_attr <- function(found, groups = NULL) {
  values <- found$values
  if (!is.null(groups)) {
    labels <- distinct_names(c(groups$labels, "other"))
    values <- labels[replace(groups$code, groups$code == 0, length(labels))]
  }
  structure(I(values), name = found$name)
}

factor_term <- function(site, attr, base, levels = -1) {
  if (!missing(base)) levels <- older_levels(site, base, "base")
  found <- term_attribute(site, attr, own_vertices(site))
  groups <- term_groups(site, found, levels)
  list(
    names = paste(site$name, found$name, groups$labels, sep = "."),
    keys = list(groups$code),
    for_ergm = list(attr = as_attr(found, groups), levels = groups$labels),
    columns = function(from, to, join) {
      lapply(seq_along(groups$labels), function(k) {
        at_ends(site, as.double(groups$code == k), from, to, join)
      })
    }
  )
}

covariate_term <- function(site, attr) {
  found <- term_numbers(site, attr, own_vertices(site))
  list(
    names = paste(site$name, found$name, sep = "."), keys = list(found$values),
    for_ergm = list(attr = as_attr(found)),
    columns = function(from, to, join) {
      list(at_ends(site, found$values, from, to, join))
    }
  )
}

difference_term <- function(site, attr, pow = 1) {
  found <- term_numbers(site, attr)
  pow <- check_numbers(
    pow, "pow", "a positive number", function(x) x > 0 & is.finite(x),
    "Use 1 for the plain difference.", site$frame
  )
  x <- found$values
  list(
    names = paste0("absdiff", if (pow != 1) pow, ".", found$name),
    for_ergm = list(attr = as_attr(found), pow = pow),
    keys = list(x),
    columns = function(from, to, join) list(join("gap", x[from], x[to], pow))
  )
}

match_term <- function(site, attr, diff = FALSE, keep = NULL, levels = NULL) {
  if (!is.null(keep)) levels <- older_levels(site, keep, "keep")
  found <- term_attribute(site, attr)
  groups <- term_groups(site, found, levels)
  code <- groups$code
  name <- paste("nodematch", found$name, sep = ".")
  diff <- check_flag(diff, "diff", site$frame)
  for_ergm <- list(
    attr = as_attr(found, groups), diff = diff, levels = groups$labels
  )
  if (!diff && all(code > 0)) {
    return(list(names = name, group = code, for_ergm = for_ergm))
  }
  list(
    names = if (diff) paste(name, groups$labels, sep = ".") else name,
    keys = list(code), for_ergm = for_ergm,
    columns = function(from, to, join) {
      codes <- if (diff) lapply(seq_along(groups$labels), `==`, code)
      lapply(if (diff) codes else list(code), function(code) {
        same_code(code[from], code[to], join)
      })
    }
  )
}

mix_term <- function(site, attr, base = NULL, b1levels = NULL, b2levels = NULL,
                     levels = NULL, levels2 = -1) {
  levels2 <- mix_levels(site, base, levels2)
  found <- term_attribute(site, attr)
  side <- site$flipped$side
  by_side <- c("b1levels", "b2levels")
  if (is.null(side)) {
    refuse_ignored(site, c(b1levels, b2levels), by_side, "levels")
    rows <- columns <- term_groups(site, found, levels)
    for_ergm <- list(attr = as_attr(found, rows), levels = rows$labels)
  } else {
    refuse_ignored(site, levels, "levels", by_side)
    rows <- term_groups(site, found, b1levels, !side)
    columns <- term_groups(site, found, b2levels, side)
    for_ergm <- list(
      attr = replace(as_attr(found, rows), side, as_attr(found, columns)[side]),
      b1levels = rows$labels, b2levels = columns$labels
    )
  }
  either_way <- !is.null(side) || !site$flipped$directed
  cells <- mix_cells(site, rows, columns, is.null(side) && either_way, levels2)
  list(
    names = paste("mix", found$name, cells$label, sep = "."),
    keys = list(rows$code, columns$code),
    for_ergm = c(for_ergm, list(levels2 = cells$place)),
    columns = function(from, to, join) {
      Map(function(row, column) {
        in_row <- rows$code == row
        in_column <- columns$code == column
        # Code 2 is for a pair that lies in the cell when it is turned round.
        turned <- 2 * (either_way & in_row != in_column)
        same_code(
          (in_row + turned * in_column)[from],
          (in_column + turned * in_row)[to], join
        )
      }, cells$row, cells$column)
    }
  )
}

# The positions of the cells that `base` or `levels2` picks. As in ergm, a
# `base` of 0 is the same as none.
mix_levels <- function(site, base, levels2) {
  if (!is.null(base) && !(is.numeric(base) && isTRUE(all(base == 0)))) {
    return(older_levels(site, base, "base", "levels2"))
  }
  if (!is.null(levels2) && !is.vector(levels2, "numeric") &&
        !is.vector(levels2, "logical")) {
    leave_to_ergm()
  }
  levels2
}

# ergm would ignore the `given` value of the arguments `unused`.
refuse_ignored <- function(site, given, unused, instead) {
  if (!is.null(given)) {
    stop_term(
      site, "{.arg {unused}} {?does/do} not apply, as {.arg release} is
       {if (is.null(site$flipped$side)) 'not ' else ''}bipartite.",
      "Pick groups with {.arg {instead}}.", "kind"
    )
  }
}

# The `row`, `column`, `label` and `place` of the cells that `chosen` picks,
# down each column of the table or of its upper `triangle`.
mix_cells <- function(site, rows, columns, triangle, chosen) {
  sizes <- c(length(rows$labels), length(columns$labels))
  if (max(sizes) > most_coefficients) stop_too_wide(max(sizes), site$frame)
  cells <- expand.grid(row = seq_len(sizes[1]), column = seq_len(sizes[2]))
  if (triangle) cells <- cells[cells$row <= cells$column, ]
  cells$label <- join_labels(
    list(rows$labels[cells$row], columns$labels[cells$column])
  )
  cells$place <- seq_len(nrow(cells))
  cells[pick_levels(site, cells$place, chosen), ]
}

pair_term <- function(site, x, attrname = NULL) {
  if (missing(x)) {
    stop_term(site, "the matrix is missing.", "Give a value for each pair.")
  }
  if (!is.null(attrname) && !rlang::is_string(attrname)) {
    stop_term(
      site, "{.arg attrname} is {describe(attrname)}, not a string.",
      "Give the name of an edge attribute."
    )
  }
  label <- code_text(site$written$x)
  prefix <- "edgecov"
  if (rlang::is_string(x)) {
    label <- x
    x <- site$flipped$stored[[label]]
    # ergm names a graph that is stored in the network, and then its values.
    if (is.list(x)) prefix <- paste(prefix, label, sep = ".")
  }
  name <- paste(prefix, c(attrname, label)[1], sep = ".")
  if (is_dense(x)) {
    return(c(list(names = name), dense_term(site, x, label)))
  }
  list(names = name, special = term_pairs(site, x, attrname, label))
}
