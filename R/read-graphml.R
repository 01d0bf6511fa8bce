# Reads GraphML. Nested graphs are flattened, and a group is a vertex too.

read_graphml <- function(xml, given) {
  inside <- xml_graph(xml, "GraphML", given)
  graphs <- inside[xml$name[inside] == "graph"]
  for (name in c("hyperedge", "locator")) {
    if (name %in% xml$name[inside]) {
      stop_reading(
        given, "has a {name}, which is not read.", "Export it with plain edges."
      )
    }
  }
  nodes <- xml_children_named(xml, "node", graphs)
  edges <- xml_children_named(xml, "edge", graphs)
  keys <- xml_values(xml, nodes, "id")
  ends <- link_keys(
    xml_values(xml, edges, "source"), xml_values(xml, edges, "target"), keys,
    "GraphML", given
  )
  directed <- xml_values(xml, graphs, "edgedefault") %in% "directed"
  own <- fold_case(xml_values(xml, edges, "directed"))
  declared <- graphml_keys(xml, "node")
  attributes <- graphml_data(xml, nodes, declared)
  types <- declared$type[match(names(attributes), declared$name)]
  c(
    named_vertices(keys, Map(typed_values, attributes, types), "name"), ends,
    list(
      undirected = !directed[1],
      arc = ifelse(
        is.na(own), directed[match(xml$parent[edges], graphs)],
        own %in% c("true", "1")
      ),
      weight = attribute_weights(
        graphml_data(xml, edges, weight_keys(graphml_keys(xml, "edge"), given)),
        given
      )
    )
  )
}

weight_keys <- function(declared, given) {
  declared[declared$name %in% c("weight", "Weight", "value", given$weight), ]
}

# The attributes that are declared for "node" or "edge". Keys with neither name
# nor type hold drawings.
graphml_keys <- function(xml, domain) {
  at <- xml_children_named(xml, "key", 1)
  keys <- data.frame(
    id = xml_values(xml, at, "id"), name = xml_values(xml, at, "attr.name"),
    type = xml_values(xml, at, "attr.type"), default = xml_defaults(xml, at)
  )
  keys <- keys[
    xml_values(xml, at, "for", "all") %in% c(domain, "all") &
      !(is.na(keys$name) & is.na(keys$type)),
  ]
  keys$name[is.na(keys$name)] <- keys$id[is.na(keys$name)]
  keys
}

graphml_data <- function(xml, owners, declared) {
  at <- if (nrow(declared) > 0) xml_children_named(xml, "data", owners)
  xml_attributes(declared, list(
    key = xml_values(xml, at, "key"), owner = match(xml$parent[at], owners),
    value = xml_values(xml, at)
  ), length(owners))
}
