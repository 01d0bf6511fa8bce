# The accuracy and speed of weighted graphs from denoising and synthesis.
#
# The arguments are the folders networks/, attributed/ and studies/, and then
# perhaps the parts to run: the names of graphs, or "time".

source("bench/common.R")
describe_machine()
graphs <- weighted_networks()
graphs$hospital_roles <- graphs$hospital
parts <- commandArgs(trailingOnly = TRUE)[-(1:3)]
if (length(parts) == 0) parts <- c(names(graphs), "time")

# A function of a graph: the mean size of an outbreak as in compare_graphs(), at
# a rate that reaches at most 16% of the `original`.
outbreak_on <- function(original) {
  ties <- function(graph) graphveil:::weighted_graph(graph, TRUE, "", NULL)
  settings <- graphveil:::outbreak_settings(ties(original))
  size <- function(graph, rate) {
    graphveil:::outbreak_size(ties(graph), replace(settings, "rate", rate))
  }
  rate <- settings$rate
  if (size(original, rate) > 0.16) {
    excess <- function(share) size(original, share * rate) - 0.16
    rate <- rate * uniroot(excess, c(0.1, 1), tol = 1e-3)$root
  }
  function(graph) size(graph, rate)
}

spectrum_of <- function(graph) laplacian_spectrum(graph, weighted = TRUE)

# The correlation of a tie's log weight with its ends' shared neighbours.
embeddedness <- function(graph) {
  ties <- as_adjacency_matrix(graph)
  shared <- (ties %*% ties)[as_edgelist(graph, names = FALSE)]
  cor(log1p(shared), log(E(graph)$weight))
}

for (name in intersect(parts, names(graphs))) {
  graph <- graphs[[name]]
  set.seed(1)
  outbreak <- outbreak_on(graph)
  truth <- c(outbreak(graph), embeddedness(graph))
  spectrum <- spectrum_of(graph)
  score <- function(drawn, values = spectrum_of(drawn)) {
    c(
      outbreak = abs(outbreak(drawn) - truth[1]),
      total = abs(sum(E(drawn)$weight) / sum(E(graph)$weight) - 1),
      strengths = cor(strength(drawn), strength(graph)),
      spectrum = spectral_error(values, spectrum),
      spread = abs(sd(strength(drawn)) / sd(strength(graph)) - 1),
      embeddedness = abs(embeddedness(drawn) - truth[2])
    )
  }
  runs <- if (vcount(graph) > 500) 9 else 100
  for (epsilon in c(2.5, 4, if (vcount(graph) > 500) 6)) {
    # No constant was chosen on these seeds.
    scores <- simplify2array(lapply(1000 + seq_len(runs), function(seed) {
      set.seed(seed)
      release <- function(method) {
        method(
          graph, epsilon, levels = graph$levels, vertex_order = "input",
          keep = if (name == "hospital_roles") "role", seed = seed
        )
      }
      flipped <- release(privatize_graph)
      rbind(
        denoised = score(
          denoise_graph(flipped), estimate_spectrum(flipped, weighted = TRUE)
        ),
        synthetic = score(release(synthesize_graph))
      )
    }))
    cat(sprintf(
      "\n%s at epsilon %g: medians of %d runs; the true outbreak is %.3f\n",
      name, epsilon, runs, truth[1]
    ))
    print(round(apply(scores, 1:2, median), 3))
  }
}

if ("time" %in% parts) {
  set.seed(1)
  plain <- community_graph(2e4, 2e5)
  levels <- c(1, 4, 16, 64)
  graph <- plain
  E(graph)$weight <- sample(levels, 2e5, TRUE, 4:1)
  for (epsilon in c(2, 10)) {
    report_times(
      sprintf("Synthesis, weighted / plain: 2e5 edges, epsilon %g", epsilon),
      race(
        3,
        weighted = function() synthesize_graph(graph, epsilon, levels = levels),
        plain = function() synthesize_graph(plain, epsilon)
      )
    )
  }
  # These have as many false edges.
  flipped <- list(
    privatize_graph(graph, 7 + log(4), levels = levels),
    privatize_graph(plain, 7)
  )
  report_times("Denoising, weighted / plain: 2e5 edges", race(
    3,
    weighted = function() denoise_graph(flipped[[1]]),
    plain = function() denoise_graph(flipped[[2]])
  ))
}
