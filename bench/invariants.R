# Coverage, error and width of estimate_invariants(), and which release best
# bounds the algebraic connectivity. The third argument is the folder studies/.
# PARTS=tuning,held_out,lambda2,sensitivity picks parts, and RUNS the number of
# releases of each graph at each epsilon.

source("bench/common.R")
describe_machine()
options(width = 120)
parts <- Sys.getenv("PARTS", "tuning,held_out,lambda2,sensitivity")
parts <- strsplit(parts, ",")[[1]]
runs <- as.integer(Sys.getenv("RUNS", "100"))
set.seed(1)

study <- function(name) {
  folder <- commandArgs(trailingOnly = TRUE)[3]
  file <- file.path(folder, paste0(name, "-edges.csv"))
  if (file.exists(file)) {
    simplify(graph_from_data_frame(utils::read.csv(file)[1:2], FALSE))
  }
}

# The method and its constants were chosen on such graphs.
tuning <- list(
  ego686 = facebook_ego(), karate = make_graph("Zachary"),
  star = make_star(50, "undirected"), clique = make_full_graph(30),
  path = make_ring(50, circular = FALSE), regular = sample_k_regular(60, 6),
  random = sample_gnp(80, 0.25),
  barbell = add_edges(make_full_graph(15) + make_full_graph(15), c(1, 16)),
  apart = make_full_graph(10) + sample_gnp(40, 0.2),
  cube = make_lattice(rep(2, 5)), small_clique = make_full_graph(5),
  bipartite = make_full_bipartite_graph(8, 20),
  petersen = make_graph("Petersen")
)
held_out <- Filter(Negate(is.null), list(
  hospital = study("hospital"), lazega = study("lazega"),
  blocks = sample_sbm(60, diag(0.4, 3) + 0.1, rep(20, 3)),
  hubs = sample_pa(70, m = 4, directed = FALSE),
  rooks = make_line_graph(make_full_bipartite_graph(4, 5)),
  grid = make_lattice(c(6, 7)), heawood = make_graph("Heawood"),
  scattered = sample_gnp(50, 0.02)
))

true_invariants <- function(graph) {
  values <- laplacian_spectrum(graph)
  n <- length(values)
  c(
    kirchhoff = n * sum(1 / values[-1]),
    log_spanning_trees = sum(log(values[-1])) - log(n),
    energy = sum(abs(values - mean(values))), heat_trace = sum(exp(-values)),
    eigenratio = values[2] / values[n]
  )
}

# Error and width are medians, relative to the truth.
score_invariants <- function(name, graph, epsilon) {
  truth <- true_invariants(graph)
  slack <- ifelse(is.finite(truth), 1e-9 * pmax(abs(truth), 1), 0)
  tables <- lapply(seq_len(runs), function(seed) {
    estimate_invariants(
      privatize_spectrum(graph, epsilon, sort = FALSE, seed = seed)
    )
  })
  column <- function(name) sapply(tables, `[[`, name)
  low <- column("conf.low")
  high <- column("conf.high")
  size <- ifelse(abs(truth) > 1e-9 & is.finite(truth), abs(truth), NA)
  data.frame(
    name, epsilon,
    term = names(truth),
    coverage = 100 * rowMeans(low <= truth + slack & truth - slack <= high),
    unbounded = 100 * rowMeans(is.infinite(high - low)),
    error = apply(abs(column("estimate") - truth), 1, median) / size,
    width = apply(high - low, 1, median) / size
  )
}

for (part in intersect(c("tuning", "held_out"), parts)) {
  graphs <- get(part)
  cases <- expand.grid(epsilon = c(1, 2.5, 6), name = names(graphs))
  names <- as.character(cases$name)
  scores <- do.call(
    rbind, Map(score_invariants, names, graphs[names], cases$epsilon)
  )
  cat("\n", part, "graphs\n")
  print(scores[order(scores$term), ], digits = 3, row.names = FALSE)
  groups <- split(
    scores, list(scores$unbounded > 50, scores$epsilon, scores$term), TRUE
  )
  print(do.call(rbind, lapply(groups, function(rows) {
    data.frame(
      rows[1, c("term", "epsilon")],
      unbounded = rows$unbounded[1] > 50, graphs = nrow(rows),
      coverage = mean(rows$coverage), least = min(rows$coverage),
      error = median(rows$error, TRUE), width = median(rows$width, TRUE)
    )
  })), digits = 3, row.names = FALSE)
}

# Medians for the algebraic connectivity, from the whole spectrum and from
# `index = 2`. The `ideal` is no mechanism: it has the noise that a sensitivity
# of 1 would allow, which is that of `index = 2` at twice the epsilon.
score_connectivity <- function(name, graph, epsilon) {
  truth <- laplacian_spectrum(graph)[2]
  score <- function(epsilon, index) {
    rows <- sapply(seq_len(runs), function(seed) {
      spectrum <- privatize_spectrum(
        graph, epsilon,
        index = index, sort = FALSE, seed = seed
      )
      unlist(estimate_eigenvalues(spectrum, 2)[-1])
    })
    c(
      error = median(abs(rows["estimate", ] - truth)),
      low = median(rows["conf.low", ]), high = median(rows["conf.high", ])
    )
  }
  data.frame(name, truth, epsilon, t(c(
    whole = score(epsilon, NULL), alone = score(epsilon, 2),
    ideal = score(2 * epsilon, 2)
  )))
}

if ("lambda2" %in% parts) {
  graphs <- c(tuning, held_out)
  names <- c("ego686", "path", "barbell", "regular", "random", "hospital")
  cases <- expand.grid(
    epsilon = c(1, 2.5, 6), name = intersect(names, names(graphs))
  )
  names <- as.character(cases$name)
  scores <- Map(score_connectivity, names, graphs[names], cases$epsilon)
  print(do.call(rbind, scores), digits = 2, row.names = FALSE)
}

# The most that one edge moves min(lambda2, cap), over all graphs of 3 to 7
# vertices. It is at least 1 for any size and any cap from 1: a vertex with k
# ties to a larger clique gives lambda2 = k.
if ("sensitivity" %in% parts) {
  caps <- c(1, 2, 3, 4, 5, Inf)
  moves <- do.call(rbind, lapply(4:1252, function(number) {
    ties <- as_adjacency_matrix(graph_from_atlas(number), sparse = FALSE)
    n <- nrow(ties)
    second <- function(ties) {
      eigen(diag(rowSums(ties)) - ties, TRUE, TRUE)$values[n - 1]
    }
    absent <- which(ties == 0 & upper.tri(ties), arr.ind = TRUE)
    after <- vapply(seq_len(nrow(absent)), function(k) {
      second(replace(ties, rbind(absent[k, ], rev(absent[k, ])), 1))
    }, numeric(1))
    before <- second(ties)
    data.frame(n, t(pmin(max(after, before), caps) - pmin(before, caps)))
  }))
  names(moves)[-1] <- paste("cap", caps)
  print(aggregate(moves[-1], moves[1], max), digits = 3, row.names = FALSE)
}
