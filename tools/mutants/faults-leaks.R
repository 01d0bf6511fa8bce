# Keys and streams that are not independent.

mutant(
  "unseeded draws of one meter share a key", "core-keys",
  c(
    meter, "meter_key <- function(meter, part, settings = NULL) {",
    "meter_key <- function(meter, part, settings = NULL) {
     if (is.null(meter$spend$seed)) {
       if (is.null(meter$key)) meter$key <- noise_key(NULL)
       return(meter$key)
     }"
  )
)
mutant(
  "a key is 32 bits repeated", "core-keys",
  c("R/core-key.R", "openssl::rand_bytes(32)", "rep(openssl::rand_bytes(4), 8)")
)
mutant(
  "C++ reads 32 bits of a key", "core-keys",
  c("src/bridge/core.h", "bytes + 4 * w", "bytes")
)
mutant(
  "the capping order shares the noise's stream", "core-keys",
  c("src/mechanism/noisy_counts.h", "order(key, 1, 0)", "order(key, 0, 0)")
)
mutant(
  "a seeded key leaves out a query's settings", "core-keys",
  c("R/core-draws.R", "c(share, unlist(settings, use.names = FALSE))", "share")
)

# Reports that are not noisy.

mutant(
  "a given cap is lowered to the largest degree", "core-replay",
  c(
    "R/privatize-statistics.R", "  rm(graph)\n",
    "  if (!is.null(setting$cap)) {
       setting$cap <- min(setting$cap, max(igraph::degree(graph), 1))
     }\n"
  )
)
mutant(
  "a ladder reports its secret width", "core-replay",
  c(
    draws, "{\"width\", ladder.least_width()},",
    "{\"width\", std::max(ladder.least_width(),
       std::ceil(exact.values[1] / ladder.steps()))},"
  )
)
