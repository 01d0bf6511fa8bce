# Parses XML into a flat table of its elements, whatever their namespace.

# A list of the elements' `nodes` in document order, with each one's local `name`
# and its `parent`'s position.
xml_elements <- function(bytes, given) {
  # Entities can be made to fill the memory, or to fetch other files.
  if (length(grepRaw("<!ENTITY", bytes, fixed = TRUE)) > 0) {
    stop_reading(
      given, "defines XML entities, which are never expanded.",
      "Remove its DOCTYPE, and write the text out in full."
    )
  }
  # The text is UTF-8 now, whatever it declares.
  text <- sub("^\\s*<[?]xml\\s[^>]*>", "", byte_string(bytes), useBytes = TRUE)
  malformed <- function(condition) {
    stop_malformed(given, "XML", conditionMessage(condition))
  }
  document <- withCallingHandlers(
    xml2::read_xml(charToRaw(text), encoding = "UTF-8", options = "NONET"),
    error = function(error) if (!is_memory_error(error)) malformed(error),
    warning = function(warning) {
      # An entity that is not defined would be dropped. Namespaces do not matter.
      if (grepl("Entity", conditionMessage(warning))) malformed(warning)
      invokeRestart("muffleWarning")
    }
  )
  nodes <- xml2::xml_find_all(document, "/descendant::*", ns = character())
  list(
    nodes = nodes, name = sub(".*:", "", xml2::xml_name(nodes)),
    parent = parents_of(xml2::xml_length(nodes))
  )
}

# Each element's parent, or 0, from the number of `children` that each has.
parents_of <- function(children) {
  parent <- integer(length(children))
  open <- 1L
  for (element in seq_along(children)[-1]) {
    while (children[open] == 0) open <- parent[open]
    parent[element] <- open
    children[open] <- children[open] - 1L
    open <- element
  }
  parent
}

# The positions of the elements called `name` whose parents are at `parents`.
xml_children_named <- function(xml, name, parents) {
  which(xml$name == name & xml$parent %in% parents)
}

# The attribute `name` of the elements `at`, or with NULL their text.
xml_values <- function(xml, at, name = NULL, default = NA_character_) {
  nodes <- structure(unclass(xml$nodes)[at], class = "xml_nodeset")
  if (is.null(name)) {
    xml2::xml_text(nodes)
  } else {
    xml2::xml_attr(nodes, name, default = default)
  }
}

# The positions of the elements within the graph that the user chose, itself first.
xml_graph <- function(xml, format, given) {
  graphs <- xml_children_named(xml, "graph", 1)
  if (length(graphs) == 0) stop_malformed(given, format, "it has no graph")
  names <- xml_values(xml, graphs, "id")
  names[is.na(names)] <- which(is.na(names))
  graph <- graphs[choose_part(names, "graphs", given)]
  siblings <- c(which(xml$parent == 1), length(xml$name) + 1)
  graph:(siblings[siblings > graph][1] - 1)
}

# Attributes as a named list of text. `declared` has each one's `id`, `name` and
# `default`, and the elements at `data` give a `key` and a `value` to their
# `owner`, one of `count`.
xml_attributes <- function(declared, data, count) {
  declared <- declared[!duplicated(declared$id), ]
  rows <- split(seq_along(data$key), factor(declared$name[match(data$key, declared$id)], unique(declared$name)))
  Map(function(rows, default) {
    spread_values(data$value(rows), data$owner[rows], count, default)
  }, rows, declared$default[!duplicated(declared$name)])
}

# The text of the `default` child of each element `at`, or NA.
xml_defaults <- function(xml, at) {
  defaults <- xml_children_named(xml, "default", at)
  spread_values(xml_values(xml, defaults), match(xml$parent[defaults], at), length(at))
}
