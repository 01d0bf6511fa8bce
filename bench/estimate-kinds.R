# Bias, error and coverage of the estimators on weighted and directed releases,
# and their time. Arguments: the folders networks/, attributed/ and studies/,
# then optionally the parts to run, of "weights", "triples" and "time".

source("bench/common.R")
parts <- commandArgs(trailingOnly = TRUE)[-(1:3)]
if (length(parts) == 0) parts <- c("weights", "triples", "time")
set.seed(1)

# Prints a line for a `table` of estimates of the `truth`, which is recycled.
# The bias is in standard deviations of one estimate, and the error is a median.
score <- function(label, name, table, truth) {
  error <- table$estimate - truth
  cat(sprintf(
    "%-20s %-18s bias %5.2f  error %7.3f  covers %5.1f%%  (normal %5.1f%%)\n",
    label, name, mean(error) / stats::sd(error),
    stats::median(abs(error)) / mean(truth),
    100 * mean(table$conf.low <= truth & truth <= table$conf.high),
    100 * mean(abs(error) <= 1.96 * table$std.error)
  ))
}

# For each sum, a row with its pairs in each state, from no edge to the top.
true_states <- function(graph, group) {
  weights <- as_adjacency_matrix(graph, attr = "weight", sparse = FALSE)
  diag(weights) <- NA
  counts <- lapply(c(0, graph$levels), function(weight) {
    has <- matrix(as.double(weights %in% weight), nrow(weights))
    mixing <- rowsum(t(rowsum(has, group)), group)
    diag(mixing) <- diag(mixing) / 2
    list(
      total = sum(has) / 2, strengths = rowSums(has),
      mixing = mixing[lower.tri(mixing, TRUE)], cut = sum(has[1:5, -(1:5)])
    )
  })
  do.call(Map, c(cbind, counts))
}

# A sum's estimate depends on a release only through its edges at each level. So
# those numbers are drawn directly, for about 3000 estimates of each sum.
score_sums <- function(label, name, states, levels, epsilon) {
  lose <- 1 / (exp(epsilon) + length(levels))
  flipped <- list(levels = levels, q = length(levels) * lose, lose = lose)
  draws <- ceiling(3000 / nrow(states))
  counts <- do.call(rbind, lapply(seq_len(nrow(states)), function(row) {
    t(Reduce(`+`, lapply(seq_len(ncol(states)), function(state) {
      chance <- replace(rep(lose, ncol(states)), state, 1 - flipped$q)
      stats::rmultinom(draws, states[row, state], chance)
    })))
  }))
  table <- graphveil:::weight_table(
    name, counts[, -1], rowSums(counts), flipped, 0.95, NULL
  )
  score(label, name, table, rep(states %*% c(0, levels), each = draws))
}

if ("weights" %in% parts) {
  graphs <- weighted_networks()
  for (name in names(graphs)) {
    graph <- graphs[[name]]
    group <- if (name == "hospital") V(graph)$role else seq(vcount(graph)) %% 4
    sums <- true_states(graph, group)
    for (epsilon in c(1, 2.5, 4, 6, 8)) {
      for (sum in names(sums)) {
        label <- paste(name, epsilon)
        score_sums(label, sum, sums[[sum]], graph$levels, epsilon)
      }
    }
  }
}

if ("triples" %in% parts) {
  dixon <- attributed_networks()$dixon
  graphs <- list(
    dixon = delete_vertex_attr(dixon, "name"),
    hospital = weighted_networks()$hospital,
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
      tables <- do.call(rbind, lapply(seq_len(400), function(seed) {
        release <- privatize_graph(
          graph, epsilon,
          levels = graph$levels, seed = seed
        )
        suppressMessages(rbind(
          as.data.frame(estimate_triangles(release)),
          as.data.frame(estimate_transitivity(release))
        ))
      }))
      for (term in names(truths)) {
        table <- tables[tables$term == term, ]
        score(paste(name, epsilon), term, table, truths[[term]])
      }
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
      paste0("Triples, directed / plain: n = ", size[1], ", epsilon ", size[2]),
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
