# Speed and memory of read_network(), and how quickly it refuses a file past its
# limits.

source("bench/common.R")
describe_machine()
set.seed(1)
read <- function(file) suppressMessages(read_network(file))
file <- tempfile()

edges <- random_edges(1e6, 1e7)
data.table::fwrite(list(from = edges[, 1], to = edges[, 2]), file)
times <- race(
  3,
  graphveil = function() read(file),
  numbered = function() make_graph(t(data.table::fread(file)), directed = FALSE)
)
report_times(
  "1e7 numeric edges / fread() and make_graph()", times, at_most = 1.5
)

ids <- list(plain = "person_%d", accented = "Zo\u00eb M\u00fcller %d")
cases <- list(
  "quoted" = list(ids$plain, 1e5, quote = TRUE, row.names = FALSE),
  "quoted, row names" = list(ids$plain, 1e5, quote = TRUE, row.names = TRUE),
  "accents" = list(ids$accented, 1e5, quote = FALSE, row.names = FALSE),
  "both, 1e4 ids" = list(ids$accented, 1e4, quote = TRUE, row.names = FALSE),
  "both, 1e6 ids" = list(ids$accented, 1e6, quote = TRUE, row.names = FALSE)
)
for (name in names(cases)) {
  case <- cases[[name]]
  table <- sprintf(case[[1]], random_edges(case[[2]], 1e6))
  table <- data.frame(from = table[1:1e6], to = table[-(1:1e6)])
  write.csv(table, file, quote = case$quote, row.names = case$row.names)
  rm(table)
  times <- race(
    5,
    graphveil = function() read(file),
    fread = function() {
      columns <- 1:2 + case$row.names
      table <- data.table::fread(file, header = TRUE, select = columns)
      graph_from_data_frame(table, directed = FALSE)
    }
  )
  report_times(
    paste("1e6 text edges / fread() and igraph:", name), times, at_most = 1.5
  )
}

# Memory beyond that of reading two rows.
growth <- function(file) {
  peak_growth(identity, function(file) {
    igraph::ecount(suppressMessages(graphveil::read_network(file)))
  }, file)$bytes
}
small <- tempfile()
writeLines(c("1,2", "2,3"), small)
report_memory <- function(work) {
  bytes <- growth(file) - growth(small)
  report(
    paste("Peak memory / text:", work), bytes / file.size(file),
    sprintf("%.0f MB", bytes / 1e6)
  )
}
report_memory("1e6 edges, 1e6 ids")
rows <- c("from,to,note", paste0("a,b,", strrep("x", 999000)), rep("b,c,", 300))
writeLines(rows, file)
report_memory("one cell of 1 MB")
writeLines(replace(rows, 2, paste0("a,b", strrep(",x", 499000))), file)
suppressWarnings(report_memory("one line of 499,000 cells"))
graph <- make_graph(t(random_edges(2e4, 2e5)), directed = FALSE)
for (format in c("graphml", "gml", "pajek")) {
  write_graph(graph, file, format)
  report_memory(paste("2e5 edges in", format))
  times <- race(
    1, graphveil = function() read(file),
    igraph = function() read_graph(file, format)
  )
  report_times(paste("2e5 edges / igraph's reader:", format), times)
}

# The seconds until a process that is held to 3 GB has its result or refusal.
capped <- function(work) {
  code <- sprintf(
    "cat(tryCatch(suppressMessages(
     igraph::vcount(graphveil::read_network('%s'))
     ), error = function(error) class(error)[1]))", file
  )
  said <- NULL
  time <- seconds(function() {
    said <<- system2("bash", c("-c", shQuote(paste(
      "ulimit -v 3000000; Rscript -e", shQuote(gsub("\n", "", code))
    ))), stdout = TRUE)
  })
  report(paste("Seconds under 3 GB:", work), time, said)
}
connection <- gzfile(file, "wb", compression = 9)
block <- charToRaw(strrep("1,2\n", 2.5e6))
for (k in 1:210) writeBin(block, connection)
close(connection)
capped("a gzip of 2.1 GB")
for (n in c("100000000", "5000000")) {
  banner <- "%%MatrixMarket matrix coordinate pattern general"
  writeLines(c(banner, paste(n, n, 1), "1 2"), file)
  capped(paste("Matrix Market of", n))
  writeLines(c(paste("*Vertices", n), "1 \"a\"", "*Edges", "1 2"), file)
  capped(paste("Pajek of", n))
}
unlink(c(file, small))
