# The accuracy of privatize_spectrum(levels = ), beside isotonic regression of
# the same noisy values. Arguments 1 and 3 are the folders of networks and of
# studies; lesmis is in the folder "formats" beside them. The hospital was among
# the graphs that the prior was chosen on, and the other two were not.
source("bench/common.R")

graphs <- weighted_networks()

cat("Median of the mean relative error; coverage of 95% intervals\n")
for (name in names(graphs)) {
  graph <- graphs[[name]]
  levels <- graph$levels
  seeds <- seq_len(if (vcount(graph) > 500) 8 else 100)
  truth <- laplacian_spectrum(graph, weighted = TRUE)
  for (epsilon in c(2.5, 4)) {
    runs <- vapply(seeds, function(seed) {
      spectrum <- privatize_spectrum(
        graph, epsilon, levels = levels, seed = seed
      )
      noisy <- graphveil:::stored_answers(spectrum)$noisy
      table <- estimate_eigenvalues(spectrum)
      c(
        spectral_error(spectrum, truth),
        spectral_error(c(0, pmax(isoreg(noisy)$yf, 0)), truth),
        mean((table$conf.low <= truth & truth <= table$conf.high)[-1])
      )
    }, numeric(3))
    cat(sprintf(
      "%-10s epsilon %3.1f  model %.3f  isotonic %.3f  coverage %.3f\n",
      name, epsilon, median(runs[1, ]), median(runs[2, ]), mean(runs[3, ])
    ))
  }
}
