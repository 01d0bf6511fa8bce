# What compare_graphs() measures of one graph.

# The settings with which both graphs are measured. `original` is a simple
# bare graph, and `vertices` lists its attributes.
comparison_settings <- function(original, vertices, attributes, call) {
  n <- original$n
  original$side <- sides_of(vertices[["type"]])
  side <- if (crosses_sides(original)) original$side
  list(
    dense = n <= dense_limit(call), sources = if (n > 5000) sample.int(n, 200),
    side = side,
    groups = mixing_groups(vertices, attributes, !is.null(side), call),
    uniforms = vertex_uniforms(n, trials = 10)
  )
}

# This counts each tie as 1.
graph_profile <- function(bare, settings, call) {
  bare$weight <- NULL
  n <- bare$n
  graph <- igraph::make_graph(t(bare$edges), n = n, directed = bare$directed)
  ties <- in_cpp(cpp_simple_edges(new_bare_graph(bare$edges, n)), call)
  ties <- new_bare_graph(ties$edges, n)
  plain <- igraph::make_graph(t(ties$edges), n = n, directed = FALSE)
  membership <- louvain(plain, NULL)
  triangles <- triangle_moments(c(ties, q = 0), call)$triangles
  assortativities <- vapply(settings$groups, nominal_assortativity, 0, bare)
  names(assortativities) <- sprintf("assortativity_%s", names(settings$groups))
  list(
    numbers = c(
      edges = nrow(bare$edges), triangles = triangles,
      transitivity = 3 * triangles / sum(choose(tabulate(ties$edges, n), 2)),
      assortativity = igraph::assortativity_degree(graph),
      modularity = igraph::modularity(plain, membership),
      mean_distance = mean_distance_from(graph, settings$sources),
      giant = giant_share(bare$edges, n),
      outbreak = mean(vapply(settings$uniforms, outbreak_share, 0, bare)),
      clustering = igraph::transitivity(plain, "average"),
      core = max(igraph::coreness(plain), 0),
      if (bare$directed) c(reciprocity = igraph::reciprocity(graph)),
      assortativities
    ),
    degrees = sort(tabulate(bare$edges, n)),
    distributions = degree_distributions(bare, settings$side),
    spectrum = if (settings$dense) graph_spectrum(ties, n, "smallest", call),
    membership = membership,
    pairs = bare$edges[, 1] * as.double(n) + bare$edges[, 2],
    mixing = lapply(settings$groups, mixing_shares, bare),
    # Rounding lets equally central vertices tie, in both graphs alike.
    central = utils::head(
      order(-signif(igraph::page_rank(graph)$vector, 9)), ceiling(n / 10)
    )
  )
}

degree_distributions <- function(bare, side) {
  all <- tabulate(bare$edges, bare$n)
  c(
    list(degree_ks = all),
    if (bare$directed) {
      list(
        in_degree_ks = tabulate(bare$edges[, 2], bare$n),
        out_degree_ks = tabulate(bare$edges[, 1], bare$n)
      )
    },
    if (!is.null(side)) {
      list(side1_degree_ks = all[!side], side2_degree_ks = all[side])
    }
  )
}

giant_share <- function(edges, n) {
  graph <- igraph::make_graph(t(edges), n = n, directed = FALSE)
  max(igraph::components(graph)$csize, 0) / n
}

# For each trial, two uniform numbers for each vertex.
vertex_uniforms <- function(n, trials) {
  lapply(seq_len(trials), \(trial) matrix(stats::runif(2 * n), n, 2))
}

# A uniform number for each edge, from late digits of the product of its ends'
# `uniforms`. So an edge has the same one in both graphs.
edge_uniforms <- function(uniforms, edges) {
  (2^20 * uniforms[edges[, 1], 1] * uniforms[edges[, 2], 2]) %% 1
}

outbreak_share <- function(uniforms, bare) {
  kept <- edge_uniforms(uniforms, bare$edges) < 0.5
  giant_share(bare$edges[kept, , drop = FALSE], bare$n)
}

# The groups that edges lead `from` and `to`. An undirected edge leads both
# ways.
group_ends <- function(groups, bare) {
  edges <- bare$edges
  if (!bare$directed) edges <- rbind(edges, edges[, 2:1])
  list(from = groups[edges[, 1]], to = groups[edges[, 2]])
}

# Each edge counts by its weight, if the graph has weights.
nominal_assortativity <- function(groups, bare) {
  ends <- lapply(group_ends(groups, bare), as.integer)
  k <- nlevels(groups)
  weight <- if (is.null(bare[["weight"]])) 1 else bare$weight
  weight <- rep_len(weight, length(ends$from))
  shares <- lapply(ends, function(end) {
    rowsum(c(numeric(k), weight), as.integer(c(seq_len(k), end))) / sum(weight)
  })
  chance <- sum(shares$from * shares$to)
  (sum(weight[ends$from == ends$to]) / sum(weight) - chance) / (1 - chance)
}

# Each row is a group's ties, as shares. NULL for too many groups to show.
mixing_shares <- function(groups, bare) {
  if (nlevels(groups) <= max_table_groups) {
    unclass(prop.table(table(group_ends(groups, bare)), 1))
  }
}

mean_distance_from <- function(graph, sources) {
  if (is.null(sources)) {
    return(igraph::mean_distance(graph))
  }
  parts <- vapply(split(sources, seq_along(sources) %% 10), function(from) {
    distances <- igraph::distances(graph, from)
    distances <- distances[is.finite(distances) & distances > 0]
    c(sum(distances), length(distances))
  }, numeric(2))
  sum(parts[1, ]) / sum(parts[2, ])
}
