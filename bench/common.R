# What the benchmarks share. Run each from the top of the checkout.

suppressPackageStartupMessages({
  library(igraph)
  library(graphveil)
})
options(cli.progress_show_after = Inf)

seconds <- function(job) {
  gc()
  start <- Sys.time()
  job()
  as.numeric(Sys.time() - start, units = "secs")
}

# The median seconds of each function in `...`. They take turns, so that a busy
# moment on the machine falls on all of them.
race <- function(rounds, ...) {
  jobs <- list(...)
  times <- replicate(rounds, vapply(jobs, seconds, numeric(1)))
  apply(matrix(times, length(jobs), dimnames = list(names(jobs))), 1, median)
}

# Prints a ratio beside its target, which is a floor or a ceiling.
report <- function(work, ratio, detail, at_least = NULL, at_most = NULL) {
  target <- c(sprintf(">= %g", at_least), sprintf("<= %g", at_most))
  met <- all(ratio >= at_least, ratio <= at_most)
  verdict <- if (length(target)) paste(target, if (met) "met" else "MISSED")
  verdict <- toString(verdict)
  cat(sprintf("%-56s %7.2f  %-13s %s\n", work, ratio, verdict, detail))
}

report_times <- function(work, times, ...) {
  detail <- paste(sprintf("%s %.3g s", names(times), times), collapse = ", ")
  report(work, times[[1]] / times[[2]], detail, ...)
}

# The edges of a uniform random graph, as an integer matrix in random order.
random_edges <- function(n, m) {
  edges <- as_edgelist(sample_gnm(n, m), names = FALSE)[sample.int(m), ]
  storage.mode(edges) <- "integer"
  edges
}

# The bytes by which a new R process grows at its peak, from before `prepare()`
# makes the input until `work(input)` ends. Linux only.
peak_growth <- function(prepare, work, ...) {
  callr::r(function(prepare, work, ...) {
    memory <- function(field) {
      line <- grep(field, readLines("/proc/self/status"), value = TRUE)
      1024 * as.numeric(gsub("[^0-9]", "", line))
    }
    loadNamespace("graphveil")
    before <- memory("VmRSS")
    result <- work(prepare(...))
    list(bytes = memory("VmHWM") - before, result = result)
  }, list(prepare, work, ...))
}

describe_machine <- function() {
  cat(
    R.version.string, "| igraph", format(packageVersion("igraph")), "|",
    parallel::detectCores(), "cores |", basename(La_library()), "\n"
  )
}

# A graph with power-law degrees in communities of 100 to 5000 vertices, which
# hold 80% of the edges. Its attribute `community` gives them.
community_graph <- function(n, m) {
  sizes <- ceiling(100 * 50^runif(n / 100))
  community <- rep(seq_along(sizes), sizes)[seq_len(n)]
  bounds <- c(0, cumsum(pmin(runif(n)^(-1 / 1.8), 60)))
  locate <- function(x) pmin(findInterval(x, bounds), n)
  draws <- 1.2 * m
  from <- locate(sort(runif(draws, 0, bounds[n + 1])))
  starts <- bounds[c(match(unique(community), community), n + 1)]
  inside <- runif(draws) < 0.8
  to <- locate(runif(
    draws, ifelse(inside, starts[community[from]], 0),
    ifelse(inside, starts[community[from] + 1], bounds[n + 1])
  ))
  usable <- from != to & !duplicated(pmin(from, to) * n + pmax(from, to))
  kept <- sample(which(usable), m)
  place <- sample.int(n)
  ends <- rbind(place[from[kept]], place[to[kept]])
  graph <- make_graph(ends, n = n, directed = FALSE)
  set_vertex_attr(graph, "community", value = community[order(place)])
}

# The two Facebook graphs, and each file in the folder that the command line
# names.
networks <- function() {
  graphs <- list(ego686 = facebook_ego(), facebook = facebook_ego("combined"))
  files <- list.files(commandArgs(trailingOnly = TRUE)[1], full.names = TRUE)
  extra <- lapply(stats::setNames(files, basename(files)), function(file) {
    suppressMessages(read_network(file, weight = FALSE))
  })
  known <- vapply(extra, ecount, 0) %in% vapply(graphs, ecount, 0)
  c(graphs, extra[!known])
}

# The graphs in the command line's second folder, each from NAME-edges.csv and
# NAME-vertices.csv. One with a `type` is bipartite.
attributed_networks <- function(directed = c("dixon", "email")) {
  folder <- commandArgs(trailingOnly = TRUE)[2]
  names <- sub("-edges.csv", "", list.files(folder, "-edges.csv$"))
  sapply(names, simplify = FALSE, function(name) {
    read <- function(part) {
      utils::read.csv(file.path(folder, paste0(name, "-", part, ".csv")))
    }
    simplify(graph_from_data_frame(
      read("edges"), name %in% directed, read("vertices")
    ))
  })
}

# An undirected graph from the command line's third folder, of studies.
study_network <- function(name) {
  folder <- commandArgs(trailingOnly = TRUE)[3]
  read <- function(part) {
    utils::read.csv(file.path(folder, paste0(name, "-", part, ".csv")))
  }
  graph_from_data_frame(read("edges"), FALSE, read("vertices"))
}

# A graph from a `file` in the first folder, or in formats/ beside it.
file_network <- function(file, ...) {
  folder <- commandArgs(trailingOnly = TRUE)[1]
  paths <- file.path(c(folder, file.path(dirname(folder), "formats")), file)
  suppressMessages(read_network(paths[file.exists(paths)][1], ...))
}

# `graph` with its weights rounded to its new attribute `levels`. It loses its
# names, so that a release keeps the order of its vertices.
rounded <- function(graph, levels) {
  graph <- suppressMessages(round_weights(graph, levels))
  graph$levels <- levels
  delete_vertex_attr(graph, "name")
}

weighted_networks <- function() {
  list(
    hospital = rounded(study_network("hospital"), c(3, 15, 60, 240)),
    lesmis = rounded(file_network("lesmis_edges.csv"), c(1, 3, 9, 27)),
    netscience = rounded(file_network("netscience.gml"), c(0.125, 0.5, 2))
  )
}

# The paper's experiment in vectorised R, with inexact noise from runif() and no
# call to graphveil. Each column is an epsilon's error and variance for flips,
# and then for bounded Laplace noise.
plain_experiment <- function(graph, epsilons, replicates) {
  adjacency <- igraph::as_adjacency_matrix(graph, sparse = FALSE)
  n <- nrow(adjacency)
  lower <- which(lower.tri(adjacency))
  spectrum_of <- function(linked) {
    laplacian <- matrix(0, n, n)
    laplacian[lower] <- -linked
    diag(laplacian) <- -rowSums(laplacian) - colSums(laplacian)
    rev(eigen(laplacian, symmetric = TRUE, only.values = TRUE)$values)[-1]
  }
  linked <- adjacency[lower] == 1
  truth <- spectrum_of(linked)
  score <- function(x) c(mean(abs(x - truth) / truth), mean(apply(x, 1, var)))
  sapply(epsilons, function(epsilon) {
    q <- 1 / (1 + exp(epsilon))
    # The least scale at which a move from 0 to 2 loses one value's share.
    mass <- function(x, b) 2 - exp(-x / b) - exp((x - n) / b)
    excess <- function(b) {
      2 / b + log(mass(2, b) / mass(0, b)) - epsilon / (n - 1)
    }
    b <- uniroot(excess, c(1e-3, 1e6), tol = 1e-9)$root
    flipped <- replicate(
      replicates, spectrum_of(linked != (runif(length(linked)) < q))
    )
    bounded <- replicate(replicates, {
      u <- runif(n - 1, expm1(-truth / b), -expm1((truth - n) / b))
      sort(truth - b * sign(u) * log1p(-abs(u)))
    })
    c(score(flipped), score(bounded))
  })
}
