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

# Strings with one encoding mark for each text. igraph keeps the mark of a
# name's first appearance, so mixed marks could show where that was. Unlike
# enc2utf8() alone, this never rewrites unknown bytes as "<e9>".
as_utf8 <- function(x) {
  if (length(x) == 0) {
    return(x)
  }
  convert <- Encoding(x) == "latin1"
  if (!l10n_info()[["UTF-8"]]) {
    convert <- convert | !is.na(iconv(x, "", "UTF-8"))
  }
  x[convert] <- enc2utf8(x[convert])
  Encoding(x) <- c("unknown", "UTF-8")[validUTF8(x) + 1]
  x
}

# Numerical order where all names are whole numbers, else the order of their
# bytes. The result never depends on the order in which the names come.
name_order <- function(names) {
  if (is.numeric(names)) {
    if (all(names == trunc(names))) {
      return(order(names))
    }
    return(order(as.character(names), names, method = "radix"))
  }
  matches <- function(pattern) grepl(pattern, names, useBytes = TRUE)
  # as.character() writes 100000 as "1e+05".
  scientific <- matches("^-?[1-9](\\.[0-9]{1,4})?e\\+(0[5-9]|[1-9][0-9])$")
  if (!all(scientific | matches("^-?[0-9]+$"))) {
    Encoding(names) <- "bytes"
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

# The vertex attributes of the list `present` that `keep` names.
kept_attributes <- function(present, keep, call) {
  if (!is.null(keep) && (!is.character(keep) || anyNA(keep))) {
    stop_must_be(
      keep, "keep", "names of vertex attributes",
      "Give a character vector, or NULL to keep none.", call
    )
  }
  for (name in keep) {
    if (!name %in% names(present)) {
      stop_graphveil(
        "{.arg keep} names {.val {name}}, which is not a vertex attribute.",
        "See {.code igraph::vertex_attr_names(graph)} for the choices.", call
      )
    }
    # A list can hold vertex sequences, which carry their whole graph.
    if (!is.atomic(present[[name]])) {
      stop_graphveil(
        "{.arg keep} names {.val {name}}, which is a list and could hide
         edges.",
        "Store it as a vector of numbers, strings or logical values.", call
      )
    }
  }
  present[setdiff(keep, "name")]
}

# `values[order]`, without the extra attributes in which edges could hide. The
# levels of a factor often come in order of first appearance, so `sort_levels`
# sorts them, unless the factor is an ordered one.
bare_subset <- function(values, order, sort_levels) {
  values <- values[order]
  meaningful <- c("levels", "class", "tzone", "units")
  attributes(values) <- lapply(
    attributes(values)[intersect(names(attributes(values)), meaningful)],
    as.vector
  )
  if (is.factor(values)) {
    levels(values) <- as_utf8(levels(values))
    if (sort_levels && !is.ordered(values)) {
      values <- factor(values, levels(values)[name_order(levels(values))])
    }
  }
  if (is.character(values)) as_utf8(values) else values
}

# What a release says about vertices: their `order` (NULL for the input's) and
# their `attributes` in that order. `present` lists the input's attributes, and
# `bipartite` adds the checked `type`.
public_vertices <- function(present, n, keep, vertex_order, call,
                            bipartite = FALSE) {
  vertex_order <- check_choice(
    vertex_order, "vertex_order", c("name", "input"), call
  )
  names <- check_names(present[["name"]], "graph", call)
  attributes <- c(
    if (!is.null(names)) list(name = names),
    kept_attributes(present, keep, call)
  )
  if (bipartite) attributes$type <- sides_of(present[["type"]])
  by_name <- vertex_order == "name" && !is.null(names)
  order <- if (by_name) name_order(names) else seq_len(n)
  moved <- is.unsorted(order)
  if (moved) {
    inform_graphveil(
      c(
        "Vertices were put in order of name, as their order can reveal edges.",
        i = "If it is public, use {.code vertex_order = \"input\"}."
      ),
      "order"
    )
  }
  list(
    order = if (moved) order,
    attributes = lapply(attributes, bare_subset, order, by_name)
  )
}

# The order that lines the vertices of `y` up with those of `x`, or NULL if
# they match by position. `args` holds the two argument names, and `directed`
# says whether both may be directed.
matching_order <- function(x, y, args, call, directed = FALSE) {
  sizes <- c(
    check_graph(x, args[1], call, directed),
    check_graph(y, args[2], call, directed)
  )
  if (igraph::is_directed(x) != igraph::is_directed(y)) {
    stop_graphveil(
      "Only one of {.arg {args}} is directed.", "Compare like with like.",
      call, "kind"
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
    return(NULL)
  }
  order <- match_names(x_names, y_names)
  if (anyNA(order)) {
    stop_graphveil(
      "The vertex {describe(x_names[is.na(order)][1])} of {.arg {args[1]}} is
       not in {.arg {args[2]}}.", hint, call
    )
  }
  order
}

# Names as strings. Whole numbers keep all their digits, and get no exponent.
spell_names <- function(names) {
  if (!is.numeric(names)) {
    return(names)
  }
  whole <- names == trunc(names)
  ifelse(whole, sprintf("%.0f", names + 0), as.character(names))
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
