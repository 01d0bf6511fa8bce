# Accuracy of the analyst's functions.

source("bench/common.R")
describe_machine()
set.seed(1)
graphs <- networks()
facebook <- graphs$facebook
triangles <- function(graph) sum(count_triangles(graph)) / 3

cat("\nCoverage of 95% intervals over 1000 releases\n")
coverage <- function(graph, epsilon) {
  group <- seq_len(vcount(graph)) %% 3
  ends <- matrix(group[as_edgelist(graph, names = FALSE)], ncol = 2)
  mixing <- table(paste(pmin(ends[, 1], ends[, 2]), pmax(ends[, 1], ends[, 2])))
  covers <- function(x, truth) mean(x$conf.low <= truth & truth <= x$conf.high)
  truth <- c(triangles(graph), transitivity(graph))
  rowMeans(sapply(1:1000, function(seed) {
    release <- privatize_graph(graph, epsilon, seed = seed)
    c(
      edges = covers(estimate_edges(release), ecount(graph)),
      degrees = covers(estimate_degrees(release), degree(graph)),
      cut = covers(estimate_cut(release, group == 0), sum(mixing[2:3])),
      mixing = covers(estimate_mixing(release, group), as.vector(mixing)),
      triangles = covers(estimate_triangles(release), truth[1]),
      transitivity = covers(estimate_transitivity(release), truth[2])
    )
  }))
}
ego0 <- induced_subgraph(facebook, neighbors(facebook, 1))
for (graph in list(graphs$ego686, ego0)) {
  print(
    round(sapply(c(`1` = 1, `2.5` = 2.5, `5` = 5), coverage, graph = graph), 3)
  )
}

cat("\nMedian errors of denoise_graph() at epsilon 2.5\n")
print(round(sapply(graphs[1:2], function(graph) {
  apply(sapply(seq_len(if (vcount(graph) < 1000) 100 else 5), function(seed) {
    draw <- denoise_graph(privatize_graph(graph, 2.5, seed = seed))
    gaps <- ecdf(degree(graph))(0:2000) - ecdf(degree(draw))(0:2000)
    c(
      edges = abs(ecount(draw) / ecount(graph) - 1), degree_ks = max(abs(gaps)),
      triangles = abs(triangles(draw) / triangles(graph) - 1)
    )
  }), 1, median)
}), 3))

cat("\nAdjusted Rand index on Facebook, in three releases each\n")
truth <- cluster_louvain(facebook)
for (epsilon in c(1, 2.5)) {
  print(round(sapply(1:3, function(seed) {
    release <- privatize_graph(facebook, epsilon, seed = seed)
    found <- list(
      graphveil = suppressMessages(estimate_communities(release)),
      louvain = cluster_louvain(release)
    )
    c(epsilon = epsilon, sapply(found, compare, truth, "adjusted.rand"))
  }), 3))
}

cat("\nSpectral error of debiased and posterior, from one release each\n")
print(round(t(sapply(graphs, function(graph) {
  truth <- laplacian_spectrum(graph)
  sapply(c(0.835, 2.505, 5.01), function(epsilon) {
    release <- privatize_graph(graph, epsilon, seed = 1)
    sapply(c("debiased", "posterior"), function(method) {
      spectral_error(estimate_spectrum(release, method = method), truth)
    })
  })
})), 3))
