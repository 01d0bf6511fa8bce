# Reads Gephi's GEXF. Nested nodes are flattened, and times are passed over.

read_gexf <- function(xml, given) {
  kind_given <- is.character(given$sheet) && sum(xml$name == "graph") == 1
  inside <- xml_graph(
    xml, "GEXF", if (kind_given) replace(given, "sheet", list(NULL)) else given
  )
  within <- function(name) {
    xml_children_named(xml, name, inside[xml$name[inside] == paste0(name, "s")])
  }
  nodes <- within("node")
  edges <- within("edge")
  kinds <- xml_values(xml, edges, "kind", "")
  if (kind_given) {
    choose_part(unique(kinds), "relations", given)
    edges <- edges[kinds == given$sheet[1]]
  } else if (length(unique(kinds)) > 1) {
    stop_relations(unique(kinds), given)
  }
  if (identical(xml_values(xml, inside[1], "mode"), "dynamic")) {
    inform_graphveil(
      "{given$source} changes over time. Every edge was read, with the first
       value of each attribute.", "times"
    )
  }
  keys <- xml_values(xml, nodes, "id")
  declared <- gexf_attributes(xml, within("attribute"), "node")
  attributes <- gexf_values(xml, nodes, declared)
  attributes <- Map(
    typed_values, attributes,
    declared$type[match(names(attributes), declared$name)]
  )
  label <- xml_values(xml, nodes, "label", "")
  if (any(nzchar(label))) attributes$label <- label
  default <- xml_values(xml, inside[1], "defaultedgetype", "undirected")
  c(
    named_vertices(keys, attributes, c("name", "label")),
    link_keys(
      xml_values(xml, edges, "source"), xml_values(xml, edges, "target"), keys,
      "GEXF", given
    ),
    list(
      undirected = default != "directed",
      arc = xml_values(xml, edges, "type", default) == "directed",
      weight = gexf_weights(xml, edges, within("attribute"), given)
    )
  )
}

# Gephi leaves out a weight of 1.
gexf_weights <- function(xml, edges, at, given) {
  declared <- weight_keys(gexf_attributes(xml, at, "edge"), given)
  attributes <- gexf_values(xml, edges, declared)
  own <- xml_values(xml, edges, "weight")
  if (!all(is.na(own))) {
    other <- if (length(attributes) == 0) "1" else attributes[["weight"]]
    if (!is.null(other)) own <- ifelse(is.na(own), other, own)
    attributes$weight <- own
  }
  attribute_weights(attributes, given)
}

# The attributes `at` that are declared for "node" or "edge".
gexf_attributes <- function(xml, at, domain) {
  at <- at[xml_values(xml, xml$parent[at], "class") %in% domain]
  id <- xml_values(xml, at, "id")
  title <- xml_values(xml, at, "title")
  data.frame(
    id, name = as.character(ifelse(is.na(title), id, title)),
    type = xml_values(xml, at, "type"), default = xml_defaults(xml, at)
  )
}

gexf_values <- function(xml, owners, declared) {
  at <- xml_children_named(
    xml, "attvalue", xml_children_named(xml, "attvalues", owners)
  )
  key <- xml_values(xml, at, "for")
  # The first version of the format calls it "id".
  key[is.na(key)] <- xml_values(xml, at[is.na(key)], "id")
  xml_attributes(declared, list(
    key = key, owner = match(xml$parent[xml$parent[at]], owners),
    value = xml_values(xml, at, "value")
  ), length(owners))
}
