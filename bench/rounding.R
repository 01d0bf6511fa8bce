# What rounding to levels costs, on each scale.
#
#   rounding.R NETWORKS ATTRIBUTED STUDIES

source("bench/common.R")
hospital <- study_network("hospital")
cases <- list(
  hospital = list(hospital, c(3, 15, 60, 240)),
  hospital = list(hospital, 2^(1:10)),
  netscience = list(file_network("netscience.gml"), c(0.125, 0.5, 2))
)

set.seed(1)
rows <- lapply(cases, function(case) {
  t(sapply(c("log", "linear"), function(scale) {
    result <- suppressMessages(compare_graphs(
      case[[1]], round_weights(case[[1]], case[[2]], scale = scale),
      attributes = character()
    ))
    stats::setNames(result$value, result$metric)[c(
      "total_weight", "strength_correlation", "weighted_spectrum",
      "weighted_outbreak"
    )]
  }))
})
names(rows) <- paste(names(cases), "at", sapply(cases, \(x) toString(x[[2]])))
print(lapply(rows, round, 3))
