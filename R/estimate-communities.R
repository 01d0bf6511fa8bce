#' Find communities in a release
#'
#' False edges hide communities from the usual methods. This weighs each pair by
#' how often it is an edge in draws from the model of [denoise_graph()], and
#' maximises the modularity of that weighted graph by the Louvain method. It
#' costs no privacy, and follows [set.seed()].
#'
#' At a small \eqn{\epsilon} only the densest communities show. The other
#' vertices then form a remainder whose own edges are lost in the noise. Unless
#' `k` is given, each of them is left as a community by itself, with a message.
#'
#' A directed release gives the communities of the graph without directions,
#' from both flips of each pair. If its arcs show none, the pairs that show both
#' arcs are tried, as few of those are false. The communities of a bipartite
#' release hold vertices of both types.
#'
#' @inheritParams denoise_graph
#' @param weighted `TRUE` weighs each pair by its mean weight in the draws, for
#'   a release with `levels` of at least 0.
#' @param k A whole number of communities, or `NULL` to choose it by modularity.
#'   If no structure stands out of the noise, `NULL` gives one community, with a
#'   message, and a number gives a warning.
#' @inheritSection estimate_edges Valid releases
#' @returns An igraph `communities` object; see [igraph::membership()]. Its
#'   modularity is that of the weighted graph.
#' @examples
#' within <- diag(0.25, 3) + 0.02
#' graph <- igraph::sample_sbm(150, within, block.sizes = c(50, 50, 50))
#' found <- estimate_communities(privatize_graph(graph, epsilon = 2.5))
#' table(igraph::membership(found), rep(1:3, each = 50))
#' @export
estimate_communities <- function(release, k = NULL, ..., weighted = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  flipped <- open_release(release, call)
  weighted <- check_weighted(
    weighted, !missing(weighted), !is.null(flipped$levels), "release", call
  )
  if (weighted) check_modularity_weights(flipped$levels, call)
  if (!is.null(k)) {
    hint <- "Give the number of communities, or NULL to have it chosen."
    k <- check_whole(k, "k", hint, call, high = flipped$n)
  }
  if (flipped$directed) inform_without_directions(weighted)
  likely <- clearest_edges(with_weights(flipped, call), weighted, call)
  graph <- igraph::make_graph(t(likely$edges), n = flipped$n, directed = FALSE)
  if (!likely$structured) report_no_structure(k)
  membership <- if (!is.null(k)) {
    k_communities(graph, likely, k)
  } else if (likely$structured) {
    dissolve_remainder(louvain(graph, likely$weights), likely, flipped$side)
  } else {
    rep(1, flipped$n)
  }
  membership <- match(membership, unique(membership))
  result <- igraph::make_clusters(
    graph, membership,
    algorithm = "graphveil posterior", modularity = FALSE
  )
  result$modularity <- igraph::modularity(graph, membership, likely$weights)
  named <- !is.null(flipped$vertices[["name"]])
  result$names <- if (named) vertex_labels(flipped, call)
  result
}

check_modularity_weights <- function(levels, call) {
  if (levels[1] < 0) {
    stop_graphveil(
      "{.arg release} has a negative level, {format(levels[1])}.",
      "Modularity compares shares of the total weight, so it needs weights of at
       least 0. Use {.code weighted = FALSE}.", call, "kind"
    )
  }
}

report_no_structure <- function(k) {
  text <- "No community structure stands out of the noise in this release."
  if (is.null(k)) {
    inform_graphveil(text, "no_structure")
  } else if (k > 1) {
    warn_graphveil(c(text, i = "The groups may be arbitrary."), "no_structure")
  }
}

# As likely_edges(), with a second look where the ties alone show no groups.
clearest_edges <- function(flipped, weighted, call) {
  likely <- likely_edges(flipped, weighted, call)
  if (likely$structured) {
    return(likely)
  }
  if (weighted) {
    return(replace(likely, "structured", weights_cluster(likely, flipped$n)))
  }
  mutual <- if (flipped$directed) {
    likely_edges(mutual_flips(flipped), FALSE, call)
  }
  if (isTRUE(mutual$clustered)) mutual else likely
}

# The `edges` of several posterior draws without their directions, the `shares`
# of the draws that have each, and their `weights`: those shares, or if
# `weighted` their mean weights. Also the `variance` of a pair without an edge,
# whether the model is `clustered`, and whether the release is `structured`.
likely_edges <- function(flipped, weighted, call) {
  count <- if (nrow(flipped$edges) < 1e5) 12 else 4
  draws <- release_draws(flipped, count, model_seed(), call)
  ties <- lapply(draws, as_ties, weighted)
  edges <- do.call(rbind, lapply(ties, `[[`, "edges"))
  merged <- merge_pairs(edges, rep(1, nrow(edges)), flipped$n, NULL)
  sums <- if (weighted) {
    merge_pairs(edges, unlist(lapply(ties, `[[`, "weight")), flipped$n, NULL)
  } else {
    merged
  }
  clustered <- isTRUE(attr(draws, "clusters") > 1)
  list(
    edges = merged$edges, shares = merged$weight / length(draws),
    weights = sums$weight / length(draws),
    variance = flip_reading(0, 1, flipped)$variance, clustered = clustered,
    # With under one false edge a vertex, noise hides no structure.
    structured = clustered || flipped$q * flipped$n < 1
  )
}

# Whether the weights show communities: their modularity must stand well above
# what it is when the ties' mean weights are shuffled.
weights_cluster <- function(likely, n) {
  graph <- igraph::make_graph(t(likely$edges), n = n, directed = FALSE)
  best <- function(weights) {
    igraph::modularity(graph, louvain(graph, weights), weights)
  }
  means <- likely$weights / likely$shares
  shuffled <- replicate(
    8, best(likely$shares * means[sample.int(length(means))])
  )
  isTRUE(best(likely$weights) > mean(shuffled) + 5 * stats::sd(shuffled))
}

# Noise on `size` vertices has eigenvalues up to 2 sqrt(size * variance), and
# hides a mean degree of under half that. A group below that was not found by
# its own edges, so each of its vertices gets a community by itself. In a
# bipartite group, the geometric mean of the two sides stands for the size.
dissolve_remainder <- function(membership, likely, side) {
  size <- tabulate(membership)
  owner <- factor(membership[likely$edges[, 1]], seq_along(size))
  inside <- owner == membership[likely$edges[, 2]]
  ties <- tapply(likely$shares * inside, owner, sum, default = 0)
  faint <- size > 1 & if (is.null(side)) {
    2 * ties / size < sqrt(size * likely$variance)
  } else {
    first <- tabulate(membership[side], length(size))
    mean_side <- sqrt(as.double(first) * (size - first))
    ties <= mean_side * sqrt(mean_side * likely$variance)
  }
  if (!any(faint)) {
    return(membership)
  }
  # So does a vertex with more weight outside its community than inside.
  ends <- factor(likely$edges, seq_along(membership))
  net_inside <- tapply(
    rep(likely$weights * (inside - 0.5), 2), ends, sum, default = 0
  )
  alone <- which(faint[membership] | net_inside < 0)
  inform_graphveil(
    c(
      "The noise hides the communities of {length(alone)} vertices, so each is
       left by itself.",
      i = "Give {.arg k} to have every vertex placed."
    ),
    "unplaced"
  )
  replace(membership, alone, -alone)
}

louvain <- function(graph, weights, resolution = 1) {
  if (igraph::ecount(graph) == 0) {
    return(seq_len(igraph::vcount(graph)))
  }
  igraph::cluster_louvain(graph, weights, resolution = resolution)$membership
}

# Raises the resolution until there are `k` communities or more, then merges.
k_communities <- function(graph, likely, k) {
  linked <- tabulate(likely$edges, igraph::vcount(graph)) > 0
  for (resolution in 1.3^c(0:12, 16, 24, 100)) {
    membership <- louvain(graph, likely$weights, resolution)
    if (length(unique(membership[linked])) >= min(k, sum(linked))) break
  }
  membership <- match(membership, unique(membership))
  cpp_merge_communities(
    membership - 1L, max(membership), likely$edges, likely$weights, k
  )
}
