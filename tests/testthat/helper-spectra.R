path_graph <- function(n) igraph::make_ring(n, circular = FALSE)
path_spectrum <- function(n) 4 * sin(pi * (seq_len(n) - 1) / (2 * n))^2
ring_spectrum <- function(n) sort(4 * sin(pi * (seq_len(n) - 1) / n)^2)

# Graphs whose spectra have closed forms, most with many repeats.
known_spectra <- function() {
  list(
    list(path_graph(600), path_spectrum(600)),
    list(igraph::make_ring(600), ring_spectrum(600)),
    list(igraph::make_full_graph(450), c(0, rep(450, 449))),
    list(igraph::make_star(500, "undirected"), c(0, rep(1, 498), 500)),
    list(igraph::make_lattice(rep(2, 9)), rep(2 * 0:9, choose(9, 0:9))),
    list(
      igraph::make_lattice(c(24, 24)),
      sort(outer(path_spectrum(24), path_spectrum(24), "+"))
    ),
    list(
      igraph::make_full_bipartite_graph(200, 250),
      c(0, rep(200, 249), rep(250, 199), 450)
    ),
    list(
      igraph::add_edges(
        igraph::add_vertices(igraph::make_ring(500), 1), rbind(501, 1:500)
      ),
      c(0, 1 + ring_spectrum(500)[-1], 501)
    )
  )
}

with_weight <- function(graph, weight) {
  igraph::set_edge_attr(graph, "weight", value = weight)
}

# By LAPACK. Arcs in both directions and repeated edges add up.
weighted_spectrum <- function(graph) {
  n <- igraph::vcount(graph)
  ends <- igraph::as_edgelist(graph, names = FALSE)
  incidence <- diag(n)[ends[, 1], , drop = FALSE] -
    diag(n)[ends[, 2], , drop = FALSE]
  weight <- as.double(igraph::E(graph)$weight)
  rev(eigen(crossprod(incidence, weight * incidence), TRUE, TRUE)$values)
}
