# Mean distances and outbreaks after denoising and synthesis.
#
# The first argument is the folder networks/. Further ones, after the three
# folders, name the graphs to run. The constants were chosen with the
# families in `tuned` in view.

source("bench/common.R")
describe_machine()
set.seed(2)
tuned <- c(
  "square", "towns", "half_tied", "lattice", "small_world", "blocks", "power"
)

# Points in the rows of `places`, tied to as many near ones as `degree`.
near_points <- function(places, degree) {
  apart <- dist(places)
  tied <- apart <= quantile(apart, degree / nrow(places))
  pairs <- which(lower.tri(diag(nrow(places))), TRUE)
  make_graph(t(pairs[tied, ]), n = nrow(places), directed = FALSE)
}

# `graph` with its edges on no cycle of up to 6 rewired among themselves. The
# degrees stay, and so do those cycles. Longer ones drown in a release's noise.
twin_of <- function(graph) {
  ends <- as_edgelist(graph, names = FALSE)
  loose <- which(vapply(seq_len(nrow(ends)), function(k) {
    !ends[k, 2] %in% ego(delete_edges(graph, k), 5, ends[k, 1])[[1]]
  }, NA))
  moved <- make_graph(t(ends[loose, ]), n = vcount(graph), directed = FALSE)
  moved <- rewire(moved, keeping_degseq(niter = 10 * length(loose)))
  simplify(add_edges(delete_edges(graph, loose), t(as_edgelist(moved))))
}

power <- function() {
  as.undirected(file_network("out.opsahl-powergrid", weight = FALSE))
}
uniform <- function(n, dimensions) matrix(runif(n * dimensions), n)
makers <- list(
  square = function() sample_grg(1000, 0.06),
  torus = function() sample_grg(2000, 0.045, torus = TRUE),
  cube = function() near_points(uniform(1200, 3), 12),
  towns = function() {
    centres <- uniform(12, 2)[sample(12, 800, TRUE), ]
    near_points(centres + rnorm(1600, sd = 0.09), 14)
  },
  half_tied = function() {
    graph <- sample_grg(800, 0.1)
    delete_edges(graph, which(runif(ecount(graph)) < 0.5))
  },
  lattice = function() make_lattice(c(25, 35)),
  small_world = function() simplify(sample_smallworld(1, 700, 4, 0.01)),
  blocks = function() sample_sbm(600, diag(0.2, 15) + 0.001, rep(40, 15)),
  power = power,
  power_twin = function() twin_of(power()),
  strip = function() near_points(uniform(900, 2) %*% diag(c(3, 1)), 13),
  disc = function() near_points(matrix(rnorm(1400), 700), 16)
)
arguments <- commandArgs(trailingOnly = TRUE)
chosen <- if (length(arguments) > 3) arguments[-(1:3)] else names(makers)

# The mean distance from 100 vertices, and the mean size of an outbreak that
# passes along each edge with the given `chance`.
measure <- function(graph, chance) {
  apart <- distances(graph, sample.int(vcount(graph), 100))
  outbreaks <- replicate(20, {
    open <- delete_edges(graph, which(runif(ecount(graph)) > chance))
    sum(components(open)$csize^2) / vcount(graph)
  })
  c(mean(apart[apart > 0 & is.finite(apart)]), mean(outbreaks))
}

for (name in chosen) {
  set.seed(match(name, names(makers)))
  graph <- makers[[name]]()
  # Each case then infects 1.5 others, if they have not been infected yet.
  degrees <- degree(graph)
  chance <- 1.5 * sum(degrees) / sum(degrees * (degrees - 1))
  truth <- rowMeans(replicate(5, measure(graph, chance)))
  runs <- 2000 + seq_len(if (vcount(graph) > 1500) 5 else 15)
  ratios <- function(epsilon, draw) {
    found <- vapply(runs, function(seed) {
      set.seed(seed)
      measure(suppressMessages(draw(graph, epsilon, seed = seed)), chance)
    }, numeric(2)) / truth
    sprintf(
      "%4.0f%% (%+.0f%%) x%.1f", 100 * median(abs(found[1, ] - 1)),
      100 * median(found[1, ] - 1), median(found[2, ])
    )
  }
  denoised <- function(...) {
    suppressWarnings(denoise_graph(privatize_graph(...)))
  }
  cat(sprintf(
    "%s%s, mean distance %.1f: error (signed) and outbreak / true outbreak\n",
    name, if (name %in% tuned) " *" else "", truth[1]
  ))
  cat("  denoised at 2.5, 4, 6:", sapply(c(2.5, 4, 6), ratios, denoised), "\n")
  cat("  synthetic at 4, 6:", sapply(c(4, 6), ratios, synthesize_graph), "\n")
}
