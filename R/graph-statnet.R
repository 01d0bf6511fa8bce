# To and from statnet's networks.

# `x` itself, unless it is a network. That keeps its order, direction, repeated
# edges and attributes, and a bipartite one gets a `type`.
from_statnet <- function(x, call) {
  if (!inherits(x, "network")) {
    return(x)
  }
  check_installed("network", "Taking a network object", call)
  if (!is.list(x) || is.null(x$gal) || network::is.hyper(x)) {
    stop_graphveil(
      "The network object is damaged, or is a hypergraph.",
      "Give one whose edges each join two vertices.", call, "kind"
    )
  }
  n <- network::network.size(x)
  vertices <- statnet_values(network::list.vertex.attributes(x), \(name) {
    network::get.vertex.attribute(x, name, unlist = FALSE)
  })
  if ("vertex.names" %in% names(vertices)) {
    names(vertices)[names(vertices) == "name"] <- "label"
    names(vertices)[names(vertices) == "vertex.names"] <- "name"
  }
  if (network::is.bipartite(x)) {
    vertices$type <- seq_len(n) > network::get.network.attribute(x, "bipartite")
  }
  links <- statnet_values(network::list.edge.attributes(x), function(name) {
    network::get.edge.attribute(
      x, name, unlist = FALSE, null.na = TRUE, deleted.edges.omit = TRUE
    )
  })
  edges <- network::as.matrix.network.edgelist(x, na.rm = FALSE)
  known <- !seq_len(nrow(edges)) %in% which(links[["na"]] %in% TRUE)
  if (!all(known)) {
    warn_graphveil(
      "The network has {sum(!known)} missing tie{?s}, read as no edge.",
      "missing"
    )
  }
  vertices <- vertices[order(names(vertices) != "name")]
  graph <- assemble_graph(
    t(edges[known, 1:2, drop = FALSE]),
    list(n = n, directed = network::is.directed(x)),
    vertices[names(vertices) != "na"], NULL
  )
  links <- lapply(links[names(links) != "na"], `[`, known)
  if (length(links) > 0) igraph::edge_attr(graph) <- links
  graph
}

# The attributes with these `names`, each as a vector if it has single values.
# values_of(name) gives a list.
statnet_values <- function(names, values_of) {
  lapply(rlang::set_names(as.character(names)), function(name) {
    values <- values_of(name)
    values[lengths(values) == 0] <- NA
    objects <- vapply(values, is.object, TRUE)
    values[objects] <- lapply(values[objects], drop_labelled_missing)
    single <- all(vapply(values, rlang::is_scalar_atomic, TRUE))
    if (single) unlist(values, use.names = FALSE) else values
  })
}

# The vertices in statnet's order, which has one side first.
statnet_order <- function(space) {
  if (is.null(space$side)) seq_len(space$n) else order(space$side)
}

# A vector or a matrix with a row for each vertex, in that order. Values for one
# side alone are in it already.
in_statnet_order <- function(values, space) {
  if (NROW(values) == space$n) {
    order <- statnet_order(space)
    values[] <- if (is.matrix(values)) values[order, ] else values[order]
  }
  values
}

# The network of a bare graph, with the attributes of its `vertices`.
as_statnet <- function(bare) {
  order <- statnet_order(bare)
  network <- network::network.initialize(
    bare$n,
    directed = bare$directed,
    bipartite = if (is.null(bare$side)) FALSE else sum(!bare$side)
  )
  ends <- matrix(match(bare$edges, order), ncol = 2)
  network <- network::add.edges(network, ends[, 1], ends[, 2])
  for (name in setdiff(names(Filter(is.atomic, bare$vertices)), "na")) {
    values <- bare$vertices[[name]][order]
    if (is.object(values)) values <- as.character(values)
    network <- network::set.vertex.attribute(network, name, as.vector(values))
  }
  network
}

# The matrix of the `value` of some `pairs`, in statnet's order.
statnet_matrix <- function(pairs, space) {
  values <- matrix(0, space$n, space$n)
  values[cbind(pairs$from, pairs$to)] <- pairs$value
  side <- space$side
  if (is.null(side)) values else values[!side, side, drop = FALSE]
}
