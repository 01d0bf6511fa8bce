# What hubs cost, for each kind of graph.

source("bench/common.R")
describe_machine()
set.seed(1)

# A random graph of `m` edges, and a hub for each of the `shares`, which is tied
# to that share of the vertices that it can reach. The hubs are odd vertices,
# and those form one side of a bipartite graph.
hub_graph <- function(kind, n, m, shares = numeric()) {
  reach <- if (kind == "bipartite") seq(2, n, 2) else seq_len(n)
  from <- if (kind == "bipartite") reach - 1 else reach
  sizes <- round(shares * length(reach))
  ends <- cbind(
    c(sample(from, m, TRUE), rep(sample(seq(1, n, 2), length(sizes)), sizes)),
    c(sample(reach, m, TRUE), unlist(lapply(sizes, sample, x = reach)))
  )
  turned <- runif(nrow(ends)) < 0.5
  ends[turned, ] <- ends[turned, 2:1]
  graph <- simplify(make_graph(t(ends), n = n, directed = kind == "directed"))
  if (kind == "bipartite") V(graph)$type <- seq_len(n) %% 2 == 0
  if (kind == "weighted") E(graph)$weight <- sample(3, ecount(graph), TRUE)
  graph
}

# The jobs to time. A release has about as many false edges as vertices.
jobs_for <- function(graph, kind) {
  run <- function(f, epsilon) {
    f(
      graph, epsilon,
      bipartite = kind == "bipartite", levels = if (kind == "weighted") 1:3,
      vertex_order = "input", seed = 1
    )
  }
  release <- run(privatize_graph, log(vcount(graph)))
  jobs <- list(
    estimate_triangles = function() estimate_triangles(release),
    estimate_transitivity = function() estimate_transitivity(release),
    denoise_graph = function() denoise_graph(release),
    synthesize_graph = function() run(synthesize_graph, 2)
  )
  if (kind == "bipartite") jobs[3:4] else jobs
}

compare <- function(label, kind, hubs, plain, ...) {
  hubs <- jobs_for(hubs, kind)
  plain <- jobs_for(plain, kind)
  for (job in names(hubs)) {
    rounds <- if (startsWith(job, "estimate")) 3 else 1
    report_times(
      sprintf("%s(), %s, %s", job, kind, label),
      suppressMessages(race(rounds, hubs = hubs[[job]], none = plain[[job]])),
      ...
    )
  }
}

for (kind in c("undirected", "directed", "bipartite", "weighted")) {
  # The hubs' edges come on top of the others.
  compare(
    "2 hubs", kind, hub_graph(kind, 1e5, 3e5, c(1, 1)),
    hub_graph(kind, 1e5, 3e5),
    at_most = 3
  )
  # These hubs hold most of the edges, so the other graph gets as many.
  many <- hub_graph(kind, 2e4, 6e4, seq_len(300)^-0.8)
  compare(
    "300 hubs", kind, many, hub_graph(kind, 2e4, ecount(many)),
    at_most = 3
  )
}
