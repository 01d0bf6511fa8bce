undirected <- function(ends, n = max(ends)) {
  igraph::make_graph(as.numeric(ends), n = n, directed = FALSE)
}

no_edges <- function(n) igraph::make_empty_graph(n, directed = FALSE)

karate <- function() undirected(t(edges_of(igraph::make_graph("Zachary"))))

with_names <- function(graph, names) {
  igraph::set_vertex_attr(graph, "name", value = names)
}

# Edges as a bare integer matrix, in the order that `x` holds them.
edges_of <- function(x) {
  if (igraph::is_igraph(x)) x <- igraph::as_edgelist(x, names = FALSE)
  matrix(as.integer(x), ncol = 2)
}

# The place of each edge among (1,2), (1,3), ..., counted from 0.
pair_index <- function(x, n) {
  x <- edges_of(x)
  low <- pmin(x[, 1], x[, 2]) - 1
  low * n - low * (low + 1) / 2 + pmax(x[, 1], x[, 2]) - low - 2
}

graph_id <- function(x, n) sum(2^pair_index(x, n))

graph_from_id <- function(id, n) {
  pairs <- utils::combn(n, 2)
  undirected(pairs[, bitwAnd(id, 2^(seq_len(ncol(pairs)) - 1)) > 0], n)
}

adjacency_of <- function(graph) {
  unname(igraph::as_adjacency_matrix(graph, sparse = FALSE))
}

# LAPACK's answer, as an independent truth.
eigen_spectrum <- function(graph) {
  adjacency <- adjacency_of(graph)
  laplacian <- diag(rowSums(adjacency), nrow(adjacency)) - adjacency
  rev(eigen(laplacian, symmetric = TRUE, only.values = TRUE)$values)
}

random_graph <- function(sizes = 2:40) {
  igraph::sample_gnp(sizes[sample.int(length(sizes), 1)], stats::runif(1)^2)
}

ego_686 <- function() {
  skip_if_not_installed("threejs")
  facebook_ego("686")
}

count_triangles <- function(graph) sum(igraph::count_triangles(graph)) / 3

planted <- function(groups, size, within, between) {
  rates <- matrix(between, groups, groups) + diag(within - between, groups)
  graph <- igraph::sample_sbm(groups * size, rates, rep(size, groups))
  undirected(t(edges_of(graph)), groups * size)
}

degree_ks <- function(x, y) {
  n <- igraph::vcount(x)
  max(abs(
    stats::ecdf(igraph::degree(x))(0:n) - stats::ecdf(igraph::degree(y))(0:n)
  ))
}
