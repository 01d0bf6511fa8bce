# The accuracy of privatize_spectrum(levels = ), beside isotonic regression of
# the same noisy values. Arguments 1 and 3 are the folders of networks and of
# studies; lesmis is in the folder "formats" beside them. The hospital was among
# the graphs that the prior was chosen on, and the other two were not.
source("bench/common.R")

folders <- commandArgs(trailingOnly = TRUE)
hospital <- graph_from_data_frame(
  read.csv(file.path(folders[3], "hospital-edges.csv")), FALSE,
  read.csv(file.path(folders[3], "hospital-vertices.csv"))
)
lesmis <- graph_from_data_frame(directed = FALSE, read.csv(
  file.path(dirname(folders[1]), "formats", "lesmis_edges.csv"),
  sep = ";", header = FALSE, col.names = c("from", "to", "weight")
))
netscience <- read_graph(file.path(folders[1], "netscience.gml"), "gml")
E(netscience)$weight <- E(netscience)$value

cases <- list(
  hospital = list(graph = hospital, levels = c(3, 15, 60, 240), runs = 100),
  lesmis = list(graph = lesmis, levels = c(1, 3, 9, 27), runs = 100),
  netscience = list(graph = netscience, levels = c(0.125, 0.5, 2), runs = 8)
)

cat("Median of the mean relative error; coverage of 95% intervals\n")
for (name in names(cases)) {
  levels <- cases[[name]]$levels
  graph <- suppressMessages(round_weights(cases[[name]]$graph, levels))
  truth <- laplacian_spectrum(graph, weighted = TRUE)
  for (epsilon in c(2.5, 4)) {
    runs <- vapply(seq_len(cases[[name]]$runs), function(seed) {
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
