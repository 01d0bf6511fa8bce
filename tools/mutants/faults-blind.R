# Faults that were written without sight of the tests.

# The k-th redrawn pair of every block gets the same state, so an analyst reads
# the states off one block and tells redrawn weights from true ones in the rest.
mutant(
  "the redrawn levels start their stream afresh in each block", "core-keys",
  c(
    "src/mechanism/levels.h",
    "  KeyStream states(key, 1, 0);  // the blocks' keys come from draw 0\n",
    ""
  ),
  c(
    "src/mechanism/levels.h",
    "    redraw_block(input, level_of, levels, plan, b,",
    "    KeyStream states(key, 1, 0);  // the blocks' keys come from draw 0
    redraw_block(input, level_of, levels, plan, b,"
  )
)

# Forked workers inherit the pool, so their releases share noise, which cancels.
mutant(
  "fresh keys come from a pool that a forked process inherits", "core-keys",
  c("R/core-key.R", "return(openssl::rand_bytes(32))", "return(fresh_key())"),
  c(
    "R/core-key.R",
    "number_bytes <- function(x) {",
    "entropy <- new.env(parent = emptyenv())

fresh_key <- function() {
  if (length(entropy$pool) < 32) entropy$pool <- openssl::rand_bytes(2048)
  key <- entropy$pool[1:32]
  entropy$pool <- entropy$pool[-(1:32)]
  key
}

number_bytes <- function(x) {"
  )
)

# The manifest publishes the id, from which anyone can redo and undo the flips.
mutant(
  "an unseeded folder takes its shards' key from the id of its plan",
  "core-keys",
  c(
    "R/core-draws.R",
    "meter_jobs <- function(meter, plan) {",
    "meter_jobs <- function(meter, plan) {
  # A draft that is drawn again then comes out the same.
  if (is.null(meter$spend$seed)) meter$spend$seed <- charToRaw(plan$id)"
  )
)

# Flips in one word are correlated, so known pairs tell on an unknown one, and
# its odds pass exp(epsilon), although each pair alone has the right chance.
mutant(
  "the tied coins of one word are all settled by one toss", "core-random",
  c(
    "src/random/bernoulli.h",
    "const std::uint64_t lane = tied[w] & (0 - tied[w]);",
    "const std::uint64_t lane = tied[w];"
  )
)

# The last digits of the stored scale spell out the true largest eigenvalue.
mutant(
  "a spectrum's scale allows for the solver's error at the true norm",
  "core-replay",
  c(
    "src/core-draws.cpp",
    "  return gv::named_list({{\"noisy\", noise.release(values, stream)},",
    "  // The intervals should also cover the solver's error.
  const double scale =
      noise.scale() + 0x1p-50 * n * grant.secret.spectrum.back();
  return gv::named_list({{\"noisy\", noise.release(values, stream)},"
  ),
  c(
    "src/core-draws.cpp",
    "{\"scale\", noise.scale()},", "{\"scale\", scale},"
  )
)

# Where edges outnumber flips, the manifest's shards give away the true density.
mutant(
  "shards are sized by the true edges where those outnumber the flips",
  "core-meter|core-replay",
  c(
    "R/core-meter.R",
    "losses = numeric(), settings = settings",
    "losses = numeric(), settings = settings, rows = NROW(input$edges)"
  ),
  c(
    "R/core-plan.R",
    "  per_shard <- min(",
    "  filled <- max(q, meter$rows / max(all_pairs(space$n, space), 1))
  per_shard <- min("
  ),
  c(
    "R/core-plan.R",
    "max(floor(format$shard_edges / (q * size)), ceiling(blocks / 99999)),",
    "max(floor(format$shard_edges / (filled * size)), ceiling(blocks / 99999)),
   "
  )
)

# The parts of epsilon lack "mutual" just when every arc is returned, so an
# analyst who knows the other arcs learns the last one for certain.
mutant(
  "synthesis does not pay to count mutual ties if all ties are mutual",
  "core-replay",
  c(
    "R/core-meter.R",
    "  report_repairs(held)",
    "  meter$symmetric <- held$all_mutual
  report_repairs(held)"
  ),
  c(
    "R/privatize-allocate.R",
    "pivot = pivot, mutual = read(\"mutual\"),",
    "pivot = pivot,
    mutual = if (isTRUE(meter$symmetric)) {
      list(value = m / 2, rate = 1, variance = laplace_variance(1))
    } else {
      read(\"mutual\")
    },"
  )
)

# A high published cap proves that the lower ones cut somebody: it is impossible
# without the hub, so it shows that person's ties at any epsilon.
mutant(
  "caps above the first harmless one are left out of the choice",
  "core-contract",
  c(
    "src/mechanism/noisy_counts.h",
    "  for (std::size_t k = 0; k < harms.size(); ++k) {",
    "  // Past a harmless option, the others only have more penalty.
  const auto harmless = std::find(harms.begin(), harms.end(), 0);
  if (harmless != harms.end()) harms.erase(harmless + 1, harms.end());
  for (std::size_t k = 0; k < harms.size(); ++k) {"
  )
)

# B edges can lie at B vertices, so an analyst gets B times what the budget for
# B edges allows, by asking for releases that protect one vertex.
mutant(
  "a release for a vertex is not scaled up to a budget for several edges",
  "privatize-statistics",
  c(
    "R/core-budget.R",
    "  cost <- convert_spend(spend, ledger$adjacency[1])",
    "  apart <- ledger$adjacency[1]
  # A whole vertex already covers any number of edges.
  if (spend$unit$whole_vertex && !promised$whole_vertex) {
    apart <- min(apart, spend$adjacency)
  }
  cost <- convert_spend(spend, apart)"
  )
)

# Two people who share only hubs are missed, so the ladder is too narrow for the
# triangles that their tie closes, and the noisy count shows that tie.
mutant(
  "the triangles' reach skips every hub, however many there are",
  "core-statistics",
  c(
    "src/graph/triangles.h",
    "if (static_cast<int>(hubs.size()) < least &&
        graph.degree(w) > kHubRatio * graph.degree(u)) {",
    "if (least > 0 && graph.degree(w) > kHubRatio * graph.degree(u)) {"
  )
)
