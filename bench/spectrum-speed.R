# Time of a whole spectrum, against eigen() with as many threads. For values
# alone that takes the steps of LAPACK's dsyev: dsytrd, and then dsterf.
#
# On Linux, set GRAPHVEIL_OPENBLAS to the folder of Debian's OpenBLAS, which has
# liblapack.so.3. Without it, eigen() runs on the libraries that R has.
# GRAPHVEIL_ROUNDS sets how many runs each median has.

source("bench/common.R")
describe_machine()
openblas <- Sys.getenv("GRAPHVEIL_OPENBLAS")
rounds <- as.integer(Sys.getenv("GRAPHVEIL_ROUNDS", "5"))

# Another R process, which holds the Laplacian of `graph`.
start_peer <- function(graph, threads) {
  env <- c(OPENBLAS_NUM_THREADS = as.character(threads))
  if (nzchar(openblas)) {
    files <- c("libopenblas.so.0", "libblas.so.3", "liblapack.so.3")
    paths <- normalizePath(file.path(openblas, files), mustWork = TRUE)
    env[["LD_PRELOAD"]] <- paste(paths, collapse = ":")
  }
  peer <- callr::r_session$new(
    callr::r_session_options(env = env),
    wait_timeout = 60000
  )
  lapack <- peer$run(function(laplacian) {
    assign("laplacian", laplacian, globalenv())
    La_library()
  }, list(as.matrix(laplacian_matrix(graph))))
  if (nzchar(openblas)) stopifnot(dirname(lapack) %in% dirname(paths))
  peer
}

graph <- facebook_ego("combined")
for (threads in 1:2) {
  options(graphveil.threads = threads)
  peer <- start_peer(graph, threads)
  values <- list()
  times <- race(
    rounds,
    eigen = function() {
      values$eigen <<- peer$run(function() {
        eigen(get("laplacian"), symmetric = TRUE, only.values = TRUE)$values
      })
    },
    graphveil = function() values$graphveil <<- laplacian_spectrum(graph)
  )
  peer$close()
  stopifnot(max(abs(rev(values$eigen) - values$graphveil)) < 1e-9)
  work <- sprintf(
    "%s / laplacian_spectrum(), %d vertices, threads = %d",
    if (nzchar(openblas)) "OpenBLAS" else "eigen()", vcount(graph), threads
  )
  report_times(work, times, at_least = 1.5)
}
