# Lines up the vertices of two graphs.

# The order that lines the vertices of `y` up with those of `x`, or NULL if
# they match by position. `args` holds the two argument names.
matching_order <- function(x, y, args, call) {
  sizes <- c(check_graph(x, args[1], call), check_graph(y, args[2], call))
  if (igraph::is_directed(x) != igraph::is_directed(y)) {
    stop_graphveil(
      "Only one of {.arg {args}} is directed.",
      "Ordered pairs have no one-to-one match with unordered ones. Compare like
       with like.", call, "kind"
    )
  }
  hint <- "Compare graphs on the same vertices, isolated ones included."
  if (sizes[1] != sizes[2]) {
    stop_graphveil(
      "{.arg {args[1]}} has {sizes[1]} vertices, but {.arg {args[2]}} has
       {sizes[2]}.", hint, call
    )
  }
  x_names <- vertex_names(x, args[1], call)
  y_names <- vertex_names(y, args[2], call)
  if (is.null(x_names) || is.null(y_names)) {
    warn_by_position(list(x, y), list(x_names, y_names), args)
    return(NULL)
  }
  order <- match_names(x_names, y_names)
  if (anyNA(order)) {
    name <- x_names[is.na(order)][1]
    stop_graphveil(
      "The vertex {describe(name)} of {.arg {args[1]}} is not in
       {.arg {args[2]}}.", c(lookalike_hint(name, y_names), hint), call
    )
  }
  order
}

# Where only one of two `graphs` has `names`, sorting by name may have moved the
# vertices of either. It has not if the named one is an original in that order.
warn_by_position <- function(graphs, names, args) {
  named <- which(lengths(names) > 0)
  if (length(named) == 0) {
    return(invisible())
  }
  released <- "graphveil_format" %in% igraph::graph_attr_names(graphs[[named]])
  order <- name_order(names[[named]])
  if (released || any(order != seq_along(order))) {
    warn_graphveil(
      c(
        "{.arg {args[-named]}} has no vertex names, so it is matched to
         {.arg {args[named]}} by position. A release is usually in the order of
         its names, not of the original.",
        i = "If the two orders differ, the result is wrong.",
        i = "Give both graphs their vertex names."
      ),
      "unnamed"
    )
  }
}

# match(), where the number 100000 finds the string "100000" or "1e+05". Two
# different names never find the same element.
match_names <- function(x, table) {
  if (is.numeric(x) == is.numeric(table)) {
    return(match(x, table))
  }
  found <- match(spell_names(x), spell_names(table))
  found[is.na(found)] <- match(x[is.na(found)], table)
  replace(found, duplicated(found) & !duplicated(x), NA)
}
