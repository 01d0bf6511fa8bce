# Accuracy of synthesize_graph(). It is set beside local runs of other methods.
# With a folder of graphs, this rewrites bench/synthesis.csv.

source("bench/common.R")
describe_machine()
set.seed(1)
graphs <- networks()

accuracy <- do.call(rbind, Map(function(name, graph) {
  # As compare_graphs(), but it measures the original only once.
  bare <- graphveil:::simple_graph(graph, NULL)
  how <- graphveil:::comparison_settings(bare, list(), NULL, NULL)
  profile <- function(graph) {
    graphveil:::graph_profile(graphveil:::simple_graph(graph, NULL), how, NULL)
  }
  original <- profile(graph)
  # The dense spectra take nearly all the time.
  runs <- c(31, 3, 1)[findInterval(vcount(graph), c(0, 1000, 4500))]
  do.call(rbind, lapply(c(0.1, 0.5, 1, 2.5, 4, 10, 20), function(epsilon) {
    values <- sapply(seq_len(runs), function(seed) {
      synthetic <- synthesize_graph(graph, epsilon, seed = seed)
      comparison <- graphveil:::compare_profiles(original, profile(synthetic))
      values <- stats::setNames(comparison$value, comparison$metric)
      c(values[1:6], values["overlap"])
    })
    medians <- t(round(apply(values, 1, median), 3))
    data.frame(graph = name, epsilon, medians, runs)
  }))
}, names(graphs), graphs))
print(accuracy, row.names = FALSE)
if (length(graphs) > 2) {
  write.csv(accuracy, "bench/synthesis.csv", quote = FALSE, row.names = FALSE)
}

peers <- read.csv("tests/testthat/fixtures/peers.csv")
cells <- merge(unique(peers[c(1, 3)]), data.frame(metric = names(peers)[4:9]))
cells <- do.call(rbind, Map(function(graph, epsilon, metric) {
  in_cell <- function(x) x[x$graph == graph & x$epsilon == epsilon, ]
  rivals <- in_cell(peers)
  value <- in_cell(accuracy)[[metric]]
  sign <- if (metric == "ari") -1 else 1
  best <- which.min(sign * rivals[[metric]])
  data.frame(
    graph, epsilon, metric,
    graphveil = value, best = rivals[best, metric], by = rivals$method[best],
    ahead = sign * value < sign * rivals[rivals$method == "privgraph", metric],
    won = sign * value <= sign * rivals[best, metric] ||
      (metric == "edges" && value < 0.01)
  )
}, cells$graph, cells$epsilon, cells$metric))
cat(sprintf(
  "Of %d cells, it beats PrivGraph in %d and matches the best peer in %d.\n",
  nrow(cells), sum(cells$ahead), sum(cells$won)
))
print(cells[!cells$won | !cells$ahead, ], row.names = FALSE)
