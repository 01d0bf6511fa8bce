# Writes a model's terms for ergm. Its fit keeps the formula and all that this
# can reach, so each argument is evaluated here, matched to the vertices, and
# copied bare into a new environment (privacy rule 3). That is the `store` of
# the `site`, in which ergm finds the network too.

ergm_site <- function(flipped, frame) {
  store <- new.env(parent = globalenv())
  flipped$vertices <- lapply(flipped$vertices, plain_values)
  store$.release <- as_statnet(flipped)
  list(flipped = flipped, frame = frame, store = store)
}

at_term <- function(site, call) {
  replace(site, c("name", "call"), list(term_name(call), call))
}

# Code for `value`: itself if it is a constant, or else `label`, by which it is
# stored. ergm names some coefficients by that.
stored_as <- function(value, label, site) {
  if (is_constant(value) && is.null(attr(value, "name", exact = TRUE))) {
    return(value)
  }
  store_value(value, label, site)
}

store_value <- function(value, label, site) {
  taken <- names(site$store)
  if (!label %in% taken || !identical(site$store[[label]], value)) {
    label <- make.unique(c(taken, label))[length(taken) + 1]
    assign(label, value, site$store)
  }
  as.name(label)
}

# The code of a term. An exact `term` is given by its covariates, so that it
# means the same here as in a model without ergm.
ergm_term <- function(call, term, env, site) {
  site <- at_term(site, call)
  if (is.null(term)) {
    return(term_code(call, env, site))
  }
  if (is_pair_term(term)) {
    values <- term_matrix(term, site$flipped)
    label <- sub("edgecov.", "", term$names, fixed = TRUE)
    return(call("edgecov", stored_as(values, label, site)))
  }
  given <- term$for_ergm
  if (is.null(given)) {
    return(call[[1]])
  }
  labels <- replace(names(given), 1, attr(given$attr, "name", exact = TRUE))
  given$attr <- in_statnet_order(given$attr, site$flipped)
  as.call(c(call[[1]], Map(stored_as, given, labels, list(site))))
}

# The covariate of a term for pairs, as ergm takes it.
term_matrix <- function(term, space) {
  if (is.null(term$dense)) {
    return(statnet_matrix(term$special, space))
  }
  side <- space$side
  square <- !is.null(side) && nrow(term$dense) == space$n
  t(if (square) term$dense[side, !side, drop = FALSE] else term$dense)
}

# The operators that join terms, and compare them in a filter.
term_joins <- c("+", "-", "(", ":", "*", "!", "==", "!=", "<", ">", "<=", ">=")

# Whether `code` is made of terms, and not of vertex attributes.
is_term_code <- function(code, site) {
  name <- term_name(code)
  if (is.call(code) && name %in% c(term_joins, "offset")) {
    return(is_term_code(code[[2]], site))
  }
  builder <- paste0("InitErgmTerm.", name)
  attribute <- is.name(code) && name %in% names(site$flipped$vertices)
  !attribute && nzchar(name) &&
    length(do.call(utils::getAnywhere, list(builder))$objs) > 0
}

# Terms with their arguments evaluated in `env`. Only ergm can fill in the
# variables that are `looped` over by a `For` term.
term_code <- function(code, env, site) {
  if (!is.call(code)) {
    return(code)
  }
  parts <- as.list(code)[-1]
  if (term_name(code) %in% c(term_joins, "offset")) {
    inner <- vapply(parts, is_term_code, TRUE, site)
  } else {
    site <- at_term(site, code)
    inner <- logical(length(parts))
  }
  looped <- vapply(parts, function(part) {
    !rlang::is_formula(part) && any(all.vars(part) %in% site$looped)
  }, TRUE)
  if (site$name == "For") site$looped <- c(site$looped, names(parts))
  known <- !inner & !looped
  site$given <- lapply(parts[known], evaluate_in_term, env, site = site)
  parts[known] <- Map(function(value, part, arg) {
    site[c("label", "arg")] <- list(code_text(part), arg)
    store <- if (is.name(part)) store_value else stored_as
    store(ergm_value(value, site), site$label, site)
  }, site$given, parts[known], rlang::names2(site$given))
  parts[inner] <- lapply(parts[inner], term_code, env, site)
  parts[looped & !inner] <- lapply(parts[looped & !inner], public_code)
  as.call(c(public_code(code[[1]]), parts))
}

# A bare copy of `value`, in statnet's order of vertices. It is the argument
# `site$arg` of those `site$given`, and its code was `site$label`.
ergm_value <- function(value, site) {
  check_not_release(site, value)
  if (is_whole_igraph(value) || inherits(value, "network")) {
    statnet_covariate(value, site)
  } else if (rlang::is_formula(value, scoped = TRUE)) {
    ergm_formula_value(value, site)
  } else if (is.function(value)) {
    detached_or_stop(value, site)
  } else if (is_pair_matrix(value, site)) {
    statnet_matrix(term_pairs(site, value, NULL, site$label), site$flipped)
  } else if (is.list(value) && !is.data.frame(value)) {
    lapply(value, ergm_value, site)
  } else {
    ergm_constant(value, site)
  }
}

# A graph as a network on the release's vertices, with the one edge attribute
# that the term names.
statnet_covariate <- function(graph, site) {
  known <- if (is_whole_igraph(graph)) {
    igraph::edge_attr_names(graph)
  } else {
    network::list.edge.attributes(graph)
  }
  name <- Find(function(x) rlang::is_string(x) && x %in% known, site$given)
  pairs <- term_pairs(site, graph, name, site$label)
  once <- site$flipped$directed | pairs$from < pairs$to
  network <- as_statnet(new_bare_graph(
    cbind(pairs$from, pairs$to)[once, , drop = FALSE], site$flipped$n,
    kind = site$flipped
  ))
  if (is.null(name)) {
    return(network)
  }
  network::set.edge.attribute(network, c(name), pairs$value[once])
}

is_pair_matrix <- function(x, site) {
  side <- site$flipped$side
  sizes <- list(rep(site$flipped$n, 2), c(sum(side == FALSE), sum(side)))
  (is.matrix(x) && !inherits(x, "AsIs") || inherits(x, "Matrix")) &&
    any(vapply(sizes, function(size) all(dim(x) == size), TRUE))
}

ergm_constant <- function(value, site) {
  if (!is.null(value) && !is.atomic(value)) {
    stop_term(
      site, "{.code {site$label}} is {describe(value)}, which a fit cannot
       keep.", "Give a vector, a matrix, a graph, a formula or a function."
    )
  }
  own <- own_vertices(site)
  by_vertex <- all(
    inherits(value, "AsIs"), !grepl("levels", site$arg),
    NROW(value) %in% c(length(own), sum(own))
  )
  if (by_vertex) {
    vertices <- which(own | NROW(value) == length(own))
    aligned <- align_values(site, value, site$label, vertices)
    return(vertex_values(aligned, attr(value, "name", exact = TRUE), site))
  }
  if (is.character(value)) warn_level_order(value, site)
  if (site$name == "hamming" && is.matrix(value)) {
    warn_unnamed(site$label, site$flipped)
  }
  bare <- bare_values(plain_values(value))
  if (inherits(value, "AsIs")) I(bare) else bare
}

# An `attr` for ergm, from `values` in the release's order. ergm takes a factor
# by the numbers of its levels.
vertex_values <- function(values, name, site) {
  if (is.factor(values)) values <- as.integer(values)
  values <- bare_values(plain_values(values))
  if (is.matrix(values)) rownames(values) <- NULL else names(values) <- NULL
  in_statnet_order(structure(I(values), name = c(name)), site$flipped)
}

# ergm gets a factor as text, so that its coefficients carry the labels.
warn_level_order <- function(names, site) {
  factors <- Filter(is.factor, site$flipped$vertices[names])
  for (name in if (!is.character(site$given$levels)) names(factors)) {
    groups <- as.character(sorted_groups(factors[[name]]))
    if (!identical(groups, sorted_groups(groups))) {
      warn_graphveil(c(
        "In {.code {term_text(site$call)}}, ergm takes the groups of
         {.field {name}} in alphabetical order, not in that of its levels.",
        i = "Name the groups that you want in {.arg levels}, or use numbers."
      ), "levels")
    }
  }
}

# A formula holds terms, or says how to work out an attribute or its levels.
# ergm's operators, which take terms, have capital letters.
ergm_formula_value <- function(formula, site) {
  env <- environment(formula)
  left <- rlang::f_lhs(formula)
  right <- rlang::f_rhs(formula)
  if (substr(site$name, 1, 1) %in% LETTERS && is_term_code(right, site)) {
    left <- ergm_value(evaluate_in_term(left, env, site = site), site)
    return(rlang::new_formula(
      stored_as(left, ".left", site), term_code(right, env, site), site$store
    ))
  }
  attribute_formula(formula, site)
}

# The formula if it can stand alone, and otherwise its value for each vertex.
attribute_formula <- function(formula, site) {
  left <- rlang::f_lhs(formula)
  right <- rlang::f_rhs(formula)
  own <- formula_names(site)
  kept <- if (any(all.vars(formula) %in% own)) {
    detached(formula, site$flipped$n, own)
  }
  if (!is.null(kept)) {
    warn_level_order(all.vars(formula), site)
    return(kept)
  }
  if (is.language(left) || any(all.vars(right) %in% c(".", ".levels"))) {
    return(detached_or_stop(formula, site))
  }
  values <- formula_values(site, right, environment(formula))
  if (!is.atomic(values) || NROW(values) != site$flipped$n) {
    return(detached_or_stop(formula, site))
  }
  vertex_values(values, c(left, formula_label(right))[1], site)
}

# The names to which ergm gives a meaning in a formula.
formula_names <- function(site) {
  c(
    names(site$flipped$vertices), site$looped,
    ".", ".nw", ".levels", ".attr", "vertex.names"
  )
}

detached_or_stop <- function(x, site) {
  kept <- detached(x, site$flipped$n, formula_names(site))
  if (is.null(kept)) {
    stop_term(
      site, "{.code {site$label}} uses an object that is not there, or one that
       is too large for a fit to keep safely.",
      "Add its values to the release with {.fn igraph::set_vertex_attr}, and
       give the name of that attribute."
    )
  }
  kept
}

# ergm's settings have formulas of hints and functions, and may have a cluster.
ergm_settings <- function(x, site) {
  site[c("label", "arg")] <- list("control", "")
  site <- at_term(site, quote(control))
  if (rlang::is_formula(x, scoped = TRUE)) {
    hints <- formula_calls(x, site$frame)
    hints <- lapply(hints, term_code, environment(x), site)
    rlang::new_formula(NULL, join_terms(hints), site$store)
  } else if (is.function(x)) {
    detached_or_stop(x, site)
  } else if (is.list(x) && !inherits(x, "cluster")) {
    kept <- attributes(x)
    x <- lapply(unclass(x), ergm_settings, site)
    attributes(x) <- kept[intersect(names(kept), c("names", "class", "passed"))]
    x
  } else if (is.atomic(x)) {
    bare_values(x)
  } else {
    x
  }
}

join_terms <- function(codes) {
  Reduce(function(a, b) call("+", a, b), codes)
}
