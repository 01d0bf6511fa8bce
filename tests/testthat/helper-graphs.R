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
weighted_adjacency <- function(graph) {
  weights <- matrix(0, igraph::vcount(graph), igraph::vcount(graph))
  weights[edges_of(graph)] <- igraph::E(graph)$weight
  if (igraph::is_directed(graph)) weights else weights + t(weights)
}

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

ties_of <- function(graph) {
  igraph::simplify(undirected(t(edges_of(graph)), igraph::vcount(graph)))
}

# igraph 2.3 counts a mutual tie twice once it knows that a graph is simple.
count_triangles <- function(graph) {
  sum(igraph::count_triangles(ties_of(graph))) / 3
}

planted <- function(groups, size, within, between) {
  rates <- matrix(between, groups, groups) + diag(within - between, groups)
  graph <- igraph::sample_sbm(groups * size, rates, rep(size, groups))
  undirected(t(edges_of(graph)), groups * size)
}

degree_ks <- function(x, y, ...) {
  shares <- lapply(list(x, y), function(graph) {
    stats::ecdf(igraph::degree(graph, ...))(0:(2 * igraph::vcount(x)))
  })
  max(abs(shares[[1]] - shares[[2]]))
}

# A graph of one of four kinds: directed if `kind` is even, and with a `type`
# that its edges cross if `kind` is 3 or 4.
graph_of_kind <- function(kind, n, p) {
  type <- stats::runif(n) < 0.4
  a <- matrix(stats::runif(n^2) < p, n, n) * (1 - diag(n))
  if (kind > 2) a <- a * outer(type, type, "!=")
  graph <- igraph::graph_from_adjacency_matrix(
    a, if (kind %% 2 == 0) "directed" else "upper"
  )
  if (kind > 2) igraph::set_vertex_attr(graph, "type", value = type) else graph
}

# Pupils who keep to their grade and sex, and return a share `mutual` of their
# nominations. It is undirected if that is NA.
school <- function(n, ties, mutual = NA) {
  grade <- sample(7:10, n, replace = TRUE)
  sex <- sample(c("f", "m"), n, replace = TRUE)
  activity <- stats::rgamma(n, 3)
  odds <- outer(activity, activity) * (1 - diag(n)) *
    8^outer(grade, grade, "==") * 2^outer(sex, sex, "==")
  ends <- arrayInd(sample.int(n^2, ties * n, TRUE, odds), c(n, n))
  ends <- rbind(ends, ends[which(stats::runif(nrow(ends)) < mutual), 2:1])
  graph <- igraph::make_graph(t(ends), n = n, directed = !is.na(mutual))
  graph <- igraph::simplify(graph)
  igraph::vertex_attr(graph) <- list(
    name = sprintf("p%07d", sort(sample.int(9e6, n))), grade = grade, sex = sex
  )
  graph
}

assortativity_by <- function(graph, name) {
  groups <- factor(igraph::vertex_attr(graph, name))
  igraph::assortativity_nominal(graph, as.integer(groups))
}

overlap <- function(graph, other) {
  keys <- lapply(list(graph, other), function(x) edges_of(x) %*% c(1e7, 1))
  mean(keys[[1]] %in% keys[[2]])
}

giant <- function(graph) {
  max(igraph::components(graph)$csize) / igraph::vcount(graph)
}

# Simple, in canonical order, and of the kind of `graph`.
expect_same_kind <- function(drawn, graph) {
  expect_equal(igraph::vcount(drawn), igraph::vcount(graph))
  expect_identical(igraph::is_directed(drawn), igraph::is_directed(graph))
  expect_true(igraph::is_simple(drawn))
  edges <- edges_of(drawn)
  expect_false(is.unsorted(edges %*% c(1e7, 1), strictly = TRUE))
  type <- igraph::vertex_attr(graph)$type
  expect_true(all(type[edges[, 1]] != type[edges[, 2]]))
}

# Every graph of a kind on `n` vertices, with the `pairs` that its bits stand
# for.
every_graph <- function(kind) {
  pairs <- which(diag(kind$n) == 0, arr.ind = TRUE)
  if (!isTRUE(kind$directed)) pairs <- pairs[pairs[, 1] < pairs[, 2], ]
  if (!is.null(kind$side)) {
    pairs <- pairs[kind$side[pairs[, 1]] != kind$side[pairs[, 2]], ]
  }
  # A pair's state is a digit of the id. Edges with levels must be in order.
  states <- 1 + max(length(kind$levels), 1)
  if (states > 2) pairs <- pairs[order(pairs[, 1], pairs[, 2]), ]
  bits <- states^(seq_len(nrow(pairs)) - 1)
  ids <- seq_len(states^nrow(pairs)) - 1
  graphs <- lapply(ids, function(id) {
    state <- id %/% bits %% states
    graph <- new_bare_graph(pairs[state > 0, , drop = FALSE], kind$n, kind)
    c(graph, if (states > 2) list(level = state[state > 0]))
  })
  list(pairs = pairs, bits = bits, ids = ids, graphs = graphs, states = states)
}
