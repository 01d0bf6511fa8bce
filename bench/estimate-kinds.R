# Bias, error and coverage of the estimators on weighted and directed releases,
# and their time. Arguments: the folders networks/, attributed/ and studies/,
# then optionally the parts to run, of "weights", "triples" and "time".

source("bench/common.R")
folders <- commandArgs(trailingOnly = TRUE)
parts <- folders[-(1:3)]
if (length(parts) == 0) parts <- c("weights", "triples", "time")
set.seed(1)

# The graph with each weight at the nearest of `levels`, on a log scale.
rounded <- function(graph, levels) {
  borders <- sqrt(levels[-1] * levels[-length(levels)])
  E(graph)$weight <- levels[findInterval(E(graph)$weight, borders) + 1]
  graph$levels <- levels
  graph
}

# Vertices are numbered, so that a release keeps their order.
numbered <- function(graph) {
  graph <- simplify(graph)
  delete_vertex_attr(graph, "name")
}

weighted_networks <- function() {
  study <- function(part) {
    utils::read.csv(file.path(folders[3], paste0("hospital-", part, ".csv")))
  }
  read <- function(...) suppressMessages(read_network(file.path(...)))
  graphs <- list(
    hospital = rounded(
      graph_from_data_frame(study("edges"), FALSE, study("vertices")),
      c(3, 15, 60, 240)
    ),
    netscience = rounded(read(folders[1], "netscience.gml"), 2^(-2:1)),
    lesmis = rounded(
      read(folders[1], "..", "formats", "lesmis_edges.csv"), c(1, 3, 8, 20)
    )
  )
  lapply(graphs, numbered)
}

# Prints a line for each of the `truths`. estimate(seed) gives their tables. The
# bias is in standard deviations of one estimate, and the error is a median.
score <- function(label, truths, runs, estimate) {
  tables <- lapply(seq_len(runs), estimate)
  for (name in names(truths)) {
    truth <- truths[[name]]
    column <- function(x) unlist(lapply(tables, function(t) t[[name]][[x]]))
    error <- column("estimate") - truth
    covered <- column("conf.low") <= truth & truth <= column("conf.high")
    normal <- abs(error) <= 1.96 * column("std.error")
    cat(sprintf(
      "%-20s %-18s bias %5.2f  error %7.3f  covers %5.1f%%  (normal %5.1f%%)\n",
      label, name, mean(error) / stats::sd(error),
      stats::median(abs(error)) / mean(truth), 100 * mean(covered),
      100 * mean(normal)
    ))
  }
}

runs <- function(default) as.integer(Sys.getenv("RUNS", default))

if ("weights" %in% parts) {
  graphs <- weighted_networks()
  for (name in names(graphs)) {
    graph <- graphs[[name]]
    n <- vcount(graph)
    group <- if (name == "hospital") V(graph)$role else seq_len(n) %% 4
    group <- as.integer(factor(group))
    weights <- as_adjacency_matrix(graph, attr = "weight", sparse = FALSE)
    mixing <- rowsum(t(rowsum(weights, group)), group)
    diag(mixing) <- diag(mixing) / 2
    truths <- list(
      total = sum(weights) / 2, strengths = rowSums(weights),
      mixing = mixing[lower.tri(mixing, TRUE)], cut = sum(weights[1:5, -(1:5)])
    )
    for (epsilon in c(1, 2.5, 4, 6, 8)) {
      label <- paste(name, epsilon)
      score(label, truths, runs(if (n > 1000) 100 else 1000), function(seed) {
        release <- privatize_graph(
          graph, epsilon,
          levels = graph$levels, seed = seed
        )
        list(
          total = estimate_edges(release, weighted = TRUE),
          strengths = estimate_degrees(release, weighted = TRUE),
          mixing = estimate_mixing(release, group, weighted = TRUE),
          cut = estimate_cut(release, 1:5, weighted = TRUE)
        )
      })
    }
  }
}

if ("triples" %in% parts) {
  dixon <- numbered(attributed_networks()$dixon)
  graphs <- list(
    dixon = dixon, hospital = weighted_networks()$hospital,
    `dixon, 3 levels` = rounded(
      set_edge_attr(dixon, "weight", value = sample(3, ecount(dixon), TRUE)),
      1:3
    )
  )
  for (name in names(graphs)) {
    graph <- graphs[[name]]
    arcs <- as_adjacency_matrix(graph, sparse = FALSE)
    ties <- pmax(arcs, t(arcs))
    triangles <- sum(ties %*% ties * ties) / 6
    truths <- list(
      triangles = triangles, transitive_triples = sum(arcs %*% arcs * arcs),
      cyclic_triples = sum(arcs %*% arcs * t(arcs)) / 3,
      transitivity = 3 * triangles / sum(choose(rowSums(ties), 2))
    )[c(1, if (is_directed(graph)) 2:3, 4)]
    for (epsilon in c(1, 2.5, 4, 6, 8)) {
      label <- paste(name, epsilon)
      score(label, truths, runs(1000), function(seed) {
        release <- privatize_graph(
          graph, epsilon,
          levels = graph$levels, seed = seed
        )
        table <- suppressMessages(
          rbind(estimate_triangles(release), estimate_transitivity(release))
        )
        split(as.data.frame(table), table$term)
      })
    }
  }
}

if ("time" %in% parts) {
  describe_machine()
  for (size in list(c(3000, 1), c(3000, 4), c(5e4, 8))) {
    # Arcs flip half as often, so that both releases have about as many ties.
    graph <- sample_gnm(size[1], 10 * size[1])
    plain <- privatize_graph(graph, size[2])
    directed <- privatize_graph(as.directed(graph, "random"), size[2] + log(2))
    report_times(
      sprintf("Triples, directed / plain: n = %g, epsilon %g", size[1], size[2]),
      race(
        3,
        directed = function() estimate_triangles(directed),
        plain = function() estimate_triangles(plain)
      )
    )
  }
  levels <- c(3, 15, 60, 240)
  graph <- sample_gnm(1e5, 5e5)
  E(graph)$weight <- sample(levels, 5e5, TRUE, 4:1)
  for (epsilon in c(10, 13)) {
    release <- privatize_graph(graph, epsilon, levels = levels)
    report_times(
      sprintf("Strengths / degrees: n = 1e5, epsilon %g", epsilon),
      race(
        3,
        strengths = function() estimate_degrees(release, weighted = TRUE),
        degrees = function() estimate_degrees(release, weighted = FALSE)
      )
    )
  }
}
