# Components of denoise_graph()'s draws, beside those of the original.
#
# The arguments are the folders networks/, attributed/ and studies/, and then
# perhaps the names of the graphs to run. Those in `tuned` set the constants.

source("bench/common.R")
describe_machine()
set.seed(1)
arguments <- commandArgs(trailingOnly = TRUE)
tuned <- c(
  "ego686", "karate", "lesmis", "quakers", "village", "mesa", "email", "ego0",
  "isolates", "cliques", "facebook", "clubs"
)

small <- function(file) file_network(file, weight = FALSE)
largest <- function(graph) {
  parts <- components(graph)
  induced_subgraph(graph, parts$membership == which.max(parts$csize))
}

graphs <- c(networks(), attributed_networks(), list(
  karate = make_graph("Zachary"), lesmis = small("lesmis_edges.csv"),
  quakers = small("quakers-network.graphml"), dolphins = small("dolphins.gml"),
  jazz = small("jazz.net"), village = study_network("village"),
  hospital = delete_edge_attr(study_network("hospital"), "weight"),
  small_world = sample_smallworld(1, 200, 3, 0.05),
  bipartite = largest(sample_bipartite(60, 40, p = 0.12)),
  directed = sample_pa(150, m = 3),
  cliques = disjoint_union(make_full_graph(20), make_full_graph(20)),
  isolates = add_vertices(sample_gnp(100, 0.2), 20)
))
graphs$ego0 <- induced_subgraph(graphs$facebook, neighbors(graphs$facebook, 1))
graphs$dixon_largest <- largest(graphs$dixon)
if (length(arguments) > 3) graphs <- graphs[arguments[-(1:3)]]

lambda2 <- function(graph) {
  if (vcount(graph) > 500 || is_directed(graph)) {
    return(NA)
  }
  laplacian_spectrum(graph, 2)[2]
}

print(do.call(rbind, Map(function(name, graph) {
  draws <- if (vcount(graph) > 500) 3 else 40
  do.call(rbind, lapply(c(2.5, 4, 8), function(epsilon) {
    values <- sapply(seq_len(draws), function(seed) {
      set.seed(seed)
      draw <- denoise_graph(suppressMessages(
        privatize_graph(graph, epsilon, bipartite = is_bipartite(graph),
                        seed = seed)
      ))
      c(count_components(draw), lambda2(draw))
    })
    data.frame(
      graph = name, tuned = name %in% tuned, epsilon, draws,
      disconnected = sum(values[1, ] > 1),
      components = round(mean(values[1, ]), 1), true = count_components(graph),
      lambda2 = round(median(values[2, ]), 2),
      true_lambda2 = round(lambda2(graph), 2)
    )
  }))
}, names(graphs), graphs)), row.names = FALSE, width = 100)
