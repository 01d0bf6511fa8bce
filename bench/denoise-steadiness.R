# How far denoise_graph()'s transitivity and edges vary between releases, and
# what its warning catches. A draw is bad if it misses the transitivity by over
# 0.15, or the number of edges by over 40%.
#
# The arguments are the folders networks/, attributed/ and studies/, and then
# perhaps the names of the graphs to run. Those in `tuned` set the constants.

source("bench/common.R")
describe_machine()
set.seed(1)
arguments <- commandArgs(trailingOnly = TRUE)

small <- function(file) file_network(file, weight = FALSE)
study <- function(name) simplify(study_network(name), edge.attr.comb = "ignore")
schools <- attributed_networks()
facebook <- facebook_ego("combined")

tuned <- list(
  karate = make_graph("Zachary"), lesmis = small("lesmis_edges.csv"),
  ego686 = facebook_ego(), mesa = schools$mesa, village = study("village"),
  hospital = study("hospital"), quakers = small("quakers-network.graphml"),
  world200 = sample_smallworld(1, 200, 4, 0.05),
  world100 = sample_smallworld(1, 100, 8, 0.05),
  geometric300 = sample_grg(300, 0.1), gnp100 = sample_gnp(100, 0.06),
  gnp200 = sample_gnp(200, 0.1),
  pa300 = sample_pa(300, m = 3, directed = FALSE),
  tree = make_tree(60, 2, "undirected")
)
graphs <- c(tuned, list(
  dolphins = small("dolphins.gml"), jazz = small("jazz.net"),
  lazega = study("lazega"), s50 = study("s50"), dixon = schools$dixon,
  ego0 = induced_subgraph(facebook, neighbors(facebook, 1)),
  world150 = sample_smallworld(1, 150, 6, 0.06),
  world300 = sample_smallworld(1, 300, 10, 0.06),
  geometric150 = sample_grg(150, 0.18), gnp150 = sample_gnp(150, 0.08),
  pa200 = sample_pa(200, m = 5, directed = FALSE),
  lattice = make_lattice(c(12, 12)), netscience = small("netscience.gml"),
  magnolia = schools$magnolia
))
if (length(arguments) > 3) graphs <- graphs[arguments[-(1:3)]]

# A graph without a wedge has no closed one.
clustering <- function(graph) max(transitivity(graph), 0, na.rm = TRUE)

denoise_once <- function(graph, epsilon, seed) {
  release <- suppressMessages(privatize_graph(graph, epsilon, seed = seed))
  warned <- FALSE
  set.seed(seed)
  draw <- withCallingHandlers(
    denoise_graph(release, attributes = character()),
    graphveil_warning_swamped = function(warning) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  c(
    drawn = clustering(draw), edges = ecount(draw) / ecount(graph),
    warned = warned
  )
}

runs <- do.call(rbind, Map(function(name, graph) {
  cases <- expand.grid(
    release = seq_len(if (vcount(graph) > 500) 3 else 10),
    epsilon = c(0.5, 1, 1.5, 2.5, 4)
  )
  seeds <- 1000 * vcount(graph) + seq_len(nrow(cases))
  data.frame(
    graph = name, tuned = name %in% names(tuned), true = clustering(graph),
    cases, t(mapply(denoise_once, list(graph), cases$epsilon, seeds))
  )
}, names(graphs), graphs))
runs$error <- abs(runs$drawn - runs$true)
runs$bad <- runs$error > 0.15 | abs(runs$edges - 1) > 0.4

# The deviation between releases of one graph at one epsilon, pooled.
spread <- function(x, graph) {
  sqrt(mean(tapply(x, graph, var), na.rm = TRUE))
}

summarise <- function(rows) {
  passed <- rows[!rows$warned, ]
  round(c(
    error = mean(rows$error), spread = spread(rows$drawn, rows$graph),
    edge_error = mean(abs(rows$edges - 1)),
    edge_spread = spread(rows$edges, rows$graph), warned = mean(rows$warned),
    bad = sum(rows$bad), caught = sum(rows$bad & rows$warned),
    unwarned_error = mean(passed$error),
    unwarned_spread = spread(passed$drawn, passed$graph)
  ), 3)
}

show <- function(title, groups) {
  cat("\n", title, "\n", sep = "")
  print(t(sapply(groups, summarise)), width = 130)
}

show("Each graph, at each epsilon", split(
  runs, runs[c("epsilon", "graph")], sep = " "
))
for (rows in split(runs, runs$tuned)) {
  title <- if (rows$tuned[1]) "Tuned on" else "Not tuned on"
  show(title, split(rows, rows$epsilon))
}
passed <- runs[!runs$warned & !runs$tuned, ]
report(
  "Bad draws among the unwarned, not tuned on (%)",
  100 * mean(passed$bad), paste(nrow(passed), "draws")
)
