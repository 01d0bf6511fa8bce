# Speed and memory of the analyst's functions.

source("bench/common.R")
describe_machine()
set.seed(1)

facebook <- facebook_ego("combined")
release <- privatize_graph(facebook, 2.5, seed = 1)
report_times(
  "estimate_triangles() / count_triangles(), Facebook",
  race(
    5,
    graphveil = function() estimate_triangles(release),
    igraph = function() count_triangles(release)
  ),
  at_most = 1
)
dense <- as_adjacency_matrix(release, sparse = FALSE)
report_times(
  "denoise_graph() / eigen(), Facebook",
  race(
    1,
    graphveil = function() denoise_graph(release),
    eigen = function() eigen(dense, symmetric = TRUE, only.values = TRUE)
  ),
  at_most = 0.5
)

file <- tempfile()
saveRDS(privatize_graph(community_graph(5e4, 5e5), 6, seed = 1), file)
peak <- peak_growth(readRDS, function(release) {
  jobs <- c(
    "estimate_degrees", "estimate_transitivity", "denoise_graph",
    "estimate_communities"
  )
  sapply(jobs, function(job) {
    system.time(getExportedValue("graphveil", job)(release))[["elapsed"]]
  })
}, file)
unlink(file)
report(
  "Peak GB, 50,000 nodes at epsilon 6", peak$bytes / 1e9,
  toString(sprintf("%s %.1f s", names(peak$result), peak$result)),
  at_most = 2
)
