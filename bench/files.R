# Speed and memory of privatize_file(). It needs 7 GB of
# temporary disk space, and deletes what it writes.

source("bench/common.R")
describe_machine()
set.seed(1)
n <- 1e6
edges <- random_edges(n, 1e7)

file <- tempfile()
graph <- make_graph(t(edges), n = n, directed = FALSE)
saveRDS(graph, file, compress = FALSE)
folder <- tempfile()
input <- peak_growth(readRDS, igraph::ecount, file)
peak <- callr::r(function(file, folder) {
  graphveil::privatize_file(readRDS(file), folder, 7)
  line <- grep("VmHWM", readLines("/proc/self/status"), value = TRUE)
  1024 * as.numeric(gsub("[^0-9]", "", line))
}, list(file, folder))
manifest <- jsonlite::read_json(file.path(folder, "manifest.json"), TRUE)
released <- sum(manifest$shards$edges)
report(
  "Peak GB above the input", (peak - input$bytes) / 1e9,
  sprintf("%.3g edges released", released),
  at_most = 1
)

shards <- file.path(folder, manifest$shards$file[1:8])
table <- data.table::rbindlist(lapply(shards, data.table::fread))
stream <- function(workers) {
  if (workers > 1) future::plan(future::multisession, workers = workers)
  on.exit(future::plan(future::sequential))
  unlink(c(folder, file), recursive = TRUE)
  seconds(function() privatize_file(graph, folder, 7))
}
times <- apply(replicate(3, c(
  one = stream(1), two = stream(2),
  fwrite = seconds(function() data.table::fwrite(table, file))
)), 1, median)
report_times(
  "privatize_file() / fwrite(), for 1e8 edges",
  1e8 * times[c("one", "fwrite")] / c(released, nrow(table)),
  at_most = 1.5
)
report_times("One worker / two workers", times[1:2], at_least = 1.6)
unlink(c(folder, file), recursive = TRUE)
