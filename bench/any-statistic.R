# The accuracy, the warning and the cost of estimate_statistic().
#
#   Rscript bench/any-statistic.R NETWORKS ATTRIBUTED STUDIES [SMALL LARGE HALF]
#
# SMALL and LARGE are the releases of each small and each large graph at each
# epsilon. HALF is "held out" or "tuning"; without it, both run.

source("bench/common.R")

# Without directions, weights or names, which a release would sort.
plain <- function(graph) {
  ends <- t(as_edgelist(graph, names = FALSE))
  simplify(make_graph(ends, n = vcount(graph), directed = FALSE))
}

study_layer <- function(name, column, value) {
  graph <- study_network(name)
  delete_edges(graph, which(edge_attr(graph, column) != value))
}

# The constants of the interval and the warning were chosen on the first half.
# Misses in the second half prompted the rounding of whole numbers, the present
# rivals and a lower bar for the warning, so it is not wholly unseen.
halves <- function() {
  attributed <- attributed_networks()
  from_file <- function(file) file_network(file, weight = FALSE)
  set.seed(1)
  lapply(list(
    tuning = list(
      ego686 = facebook_ego(), karate = make_graph("Zachary"),
      lesmis = from_file("lesmis_edges.csv"), mesa = attributed$mesa,
      village = study_network("village"), s50 = study_layer("s50", "wave", 1),
      netscience = from_file("netscience.gml"), cora = from_file("cora.cites"),
      geometric = sample_grg(1200, 0.05), attachment = sample_pa(1200, m = 3),
      roads = delete_edges(make_lattice(c(35, 35)), sample(2380, 600))
    ),
    "held out" = list(
      dolphins = from_file("dolphins.gml"), jazz = from_file("jazz.net"),
      quakers = from_file("quakers-network.graphml"), dixon = attributed$dixon,
      hospital = study_network("hospital"),
      lazega = study_layer("lazega", "relation", "friendship"),
      magnolia = attributed$magnolia, email = attributed$email,
      power = from_file("out.opsahl-powergrid"),
      smallworld = sample_smallworld(1, 1100, 4, 0.05),
      blocks = sample_sbm(1200, diag(0.06, 12) + 0.002, rep(100, 12))
    )
  ), lapply, plain)
}

# The spectral radius of a graph, and lambda2 of the vertices in its `giant`.
eigenvalues <- function(graph, giant) {
  ends <- as_edgelist(graph, names = FALSE)
  a <- Matrix::sparseMatrix(
    c(ends), c(ends[, 2:1]),
    x = 1, dims = rep(vcount(graph), 2), check = FALSE
  )
  radius <- RSpectra::eigs_sym(a, 1, "LA")$values
  a <- a[giant, giant]
  laplacian <- if (nrow(a) <= 100) as.matrix(a) else a
  laplacian <- -laplacian
  Matrix::diag(laplacian) <- Matrix::rowSums(a)
  lowest <- if (is.matrix(laplacian)) {
    rev(eigen(laplacian, TRUE, only.values = TRUE)$values)[1:2]
  } else {
    RSpectra::eigs_sym(
      laplacian, 2, "SA",
      opts = list(ncv = 40, tol = 1e-6, maxitr = 1e4, retvec = FALSE)
    )$values
  }
  c(radius = radius, lambda2 = max(lowest))
}

# The first nine were aimed at. In a large graph, paths start from 100 vertices.
statistics <- function(graph) {
  n <- vcount(graph)
  degrees <- degree(graph)
  pieces <- components(graph)
  giant <- pieces$membership == which.max(pieces$csize)
  starts <- if (n > 250) round(seq(1, n, length.out = 100)) else seq_len(n)
  paths <- distances(graph, starts)
  paths <- paths[paths > 0]
  c(
    transitivity = transitivity(graph),
    assortativity = assortativity_degree(graph),
    distance = mean(paths[is.finite(paths)]), giant = mean(giant),
    modularity = max(cluster_louvain(graph)$modularity),
    eigenvalues(graph, giant), core = max(coreness(graph)),
    gini = sum((2 * seq_len(n) - n - 1) * sort(degrees)) / (n * sum(degrees)),
    clustering = transitivity(graph, "average"), efficiency = mean(1 / paths),
    longest_path = max(paths[is.finite(paths)]), max_degree = max(degrees),
    components = pieces$no, top_pagerank = max(page_rank(graph)$vector)
  )
}

# A row for each statistic of one release. Errors and widths are relative.
score_release <- function(graph, epsilon, run) {
  set.seed(run)
  truth <- statistics(graph)
  release <- privatize_graph(graph, epsilon, seed = run)
  table <- suppressMessages(suppressWarnings(
    estimate_statistic(release, statistics)
  ))
  size <- pmax(abs(truth), ifelse(names(truth) == "assortativity", 0.1, 0))
  slack <- 1e-9 * size
  data.frame(
    epsilon, run, large = vcount(graph) > 1000, term = table$term,
    aimed = seq_along(truth) <= 9, error = abs(table$estimate - truth) / size,
    width = (table$conf.high - table$conf.low) / size,
    covered = pmax(table$conf.low - truth, truth - table$conf.high) <= slack,
    warned = table$term %in% attr(table, "about")$doubted, row.names = NULL
  )
}

summarise <- function(scores, by) {
  rows <- lapply(split(scores, scores[rev(by)], drop = TRUE), function(x) {
    shares <- c(
      error = median(x$error), width = median(x$width),
      covered = mean(x$covered), or_warned = mean(x$covered | x$warned),
      warned = mean(x$warned), caught = mean(x$warned[!x$covered]),
      any_warned = mean(tapply(x$warned, paste(x$graph, x$epsilon, x$run), any))
    )
    data.frame(x[1, by], cases = nrow(x), as.list(round(100 * shares, 1)))
  })
  print(do.call(rbind, rows), row.names = FALSE)
}

score_half <- function(graphs, releases) {
  do.call(rbind, Map(function(graph, name) {
    runs <- seq_len(releases[1 + (vcount(graph) > 1000)])
    cases <- expand.grid(epsilon = c(2.5, 4, 6), run = runs)
    scores <- Map(score_release, list(graph), cases$epsilon, cases$run)
    cbind(graph = name, do.call(rbind, scores))
  }, graphs, names(graphs)))
}

report_cost <- function() {
  for (epsilon in c(2.5, 4, 6)) {
    release <- privatize_graph(facebook_ego(), epsilon, seed = 1)
    times <- race(
      5,
      statistic = function() estimate_statistic(release, edge_density),
      "30 denoisings" = function() for (i in 1:30) denoise_graph(release)
    )
    report(
      paste("Density of ego 686 in denoisings, epsilon", epsilon),
      30 * times[[1]] / times[[2]], "", at_most = 60
    )
  }
}

arguments <- commandArgs(trailingOnly = TRUE)[-(1:3)]
releases <- as.integer(replace(c(10, 2), seq_along(arguments), arguments)[1:2])
describe_machine()
report_cost()
graphs <- halves()
for (half in if (length(arguments) > 2) arguments[3] else rev(names(graphs))) {
  scores <- score_half(graphs[[half]], releases)
  cat("\nGraphs:", half, "| percentages of the cases, but `caught` is of the")
  cat(" misses, and `any_warned` of the releases\n")
  summarise(scores, c("aimed", "large", "epsilon"))
  summarise(scores[scores$aimed, ], c("large", "graph"))
  summarise(scores, c("large", "term"))
}
