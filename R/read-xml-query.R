# Looks things up in the elements that read-xml.R gives.

# The positions of the elements called `name` whose parents are at `parents`.
xml_children_named <- function(xml, name, parents) {
  which(xml$name == name & xml$parent %in% parents)
}

# The attribute `name` of the elements `at`, or with NULL their text.
xml_values <- function(xml, at, name = NULL, default = NA_character_) {
  if (is.null(name)) {
    return(xml$text[at])
  }
  attribute <- xml$attributes[[name]]
  found <- match(at, attribute$owner)
  replace(as.character(attribute$value)[found], is.na(found), default)
}

# The positions of the elements within the graph that the user chose, itself
# first.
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
# `default`, and `data` has each `key` and `value` with its `owner`, which is
# one of `count`.
xml_attributes <- function(declared, data, count) {
  declared <- declared[!duplicated(declared$id), ]
  rows <- split(
    seq_along(data$key),
    factor(declared$name[match(data$key, declared$id)], unique(declared$name))
  )
  Map(function(rows, default) {
    spread_values(data$value[rows], data$owner[rows], count, default)
  }, rows, declared$default[!duplicated(declared$name)])
}

# The text of the `default` child of each element `at`, or NA.
xml_defaults <- function(xml, at) {
  defaults <- xml_children_named(xml, "default", at)
  spread_values(
    xml_values(xml, defaults), match(xml$parent[defaults], at), length(at)
  )
}
