# The faults that `make mutants` puts in. A new mechanism adds its own.
#
# No mutant names the tests of stored releases. Those notice any change to
# seeded noise, and so say nothing of whether a leak would be noticed.

draws <- "src/core-draws.cpp"
meter <- "R/core-meter.R"
loss <- "R/core-loss.R"
stats <- function(name) paste0("src/mechanism/stats/", name, ".h")

# Measurements. A sampler that is wrong is for the meter to stop. One that also
# misreports itself is for that measurement's audit.

for (name in c(
  "edges", "degrees", "tails", "mutual", "closure", "gap", "components",
  "matches", "group_edges", "dyads", "all_components", "mixing", "radius",
  "triangles_reach", "wedges_reach"
)) {
  mutant(
    paste(name, "are counted exactly"), "core-contract",
    c(draws, "(exact.values, noise, stream)", sprintf(
      "(exact.values, exact.count.name == std::string(\"%s\") ?
       gv::DiscreteLaplace(1e9) : noise, stream)", name
    ))
  )
}
mutant(
  "counts ignore adjacency", "core-meter",
  c(draws, "(grant.adjacency * exact.sensitivity)", "exact.sensitivity")
)
understated <- list(
  "tallies have sensitivity 1/2" = c(
    "src/mechanism/count.h", "++counts.at(cell(link))",
    "counts.at(cell(link)) += 2"
  ),
  "degrees have sensitivity 1" = c(stats("degrees"), "2>, each", "1>, each"),
  "tails have sensitivity 1" = c(stats("degrees"), "2>, degree", "1>, degree"),
  "mutual pairs count twice" = c(stats("reciprocity"), ")[1]", ")[1] * 2"),
  "the gap has sensitivity 1" = c(stats("degrees"), "<2 <<", "<1 <<"),
  "the closure has sensitivity 2" = c(stats("transitivity"), "<3 <<", "<2 <<"),
  "components ignore their cap" = c(
    stats("components"), "return query.positive(\"cap\")", "return 1"
  )
)
for (name in names(understated)) {
  mutant(name, "core-contract|core-measurements", understated[[name]])
}
sparse <- "src/mechanism/sparse_flips.h"
mutant(
  "sparse flips ignore adjacency", "core-measurements",
  c(draws, "grant.adjacency, keep)", "1, keep)")
)
mutant(
  "sparse flips ignore adjacency, unmetered", "core-measurements",
  c(draws, "grant.adjacency, keep)", "1, keep)"),
  c(loss, "sparse = spend$adjacency *", "sparse =")
)
mutant(
  "sparse flips give an edge two chances", "core-measurements",
  c(sparse, "if (!is_edge) release", "release")
)
mutant(
  "sparse flips keep every edge", "core-measurements",
  c(sparse, "if (keep.toss(coins)) release", "release")
)
mutant(
  "sparse flips are judged by what they show alone", "core-meter",
  c(loss, ", abs(log1p(-p) - log1p(-used$keep))", "")
)
mutant(
  "groups are chosen at 1000 times their epsilon", "core-meter",
  c(draws, "(grant.adjacency * choices)", "(0.001 * choices)")
)
mutant(
  "groups are chosen at 1000 times their epsilon, unreported",
  "core-measurements",
  c(draws, "(grant.adjacency * choices)", "(0.001 * choices)"),
  c(draws, "used_decay(decay.rate(), choices)", "used_decay(0, choices)")
)
mutant(
  "groups leave out the factor 2P - 1", "core-measurements",
  c("src/mechanism/groups.h", "2.0 * passes - 1", "1")
)
mutant(
  "a neighbour counts twice in a group's score", "core-measurements",
  c("src/mechanism/groups.h", "++scores[group[w]]", "scores[group[w]] += 2")
)
mutant(
  "flips in synthesis take all of epsilon", "core-meter",
  c(
    "R/privatize-allocate.R", "meter_flips(meter, meter_left(meter),",
    "meter_flips(meter, meter$charged,"
  )
)
mutant(
  "flips in synthesis take all of epsilon, unmetered", "core-measurements",
  c(
    meter, "epsilon = share,",
    "epsilon = if (name == 'flips') meter$charged else share,"
  ),
  c(meter, "  check_losses(meter)\n", "")
)
mutant(
  "flips in synthesis ignore adjacency, unmetered", "core-measurements",
  c(
    meter, "adjacency = meter$spend$adjacency,",
    "adjacency = if (name == 'flips' && share < meter$charged) 1 else
       meter$spend$adjacency,"
  ),
  c(meter, "  check_losses(meter)\n", "")
)
mutant(
  "all seeded measurements have one key", "core-keys",
  c(meter, "spend$mechanism), part,", "spend$mechanism),")
)
mutant(
  "the model is told the true number of edges", "core-replay",
  c("R/privatize-synthesize.R", "  rm(graph)\n", ""),
  c(
    "R/privatize-synthesize.R", "    info$parts <-",
    "    evidence$edges$value <- igraph::ecount(graph)\n    info$parts <-"
  )
)

# Statistics for an edge

ladder <- "src/mechanism/ladder.h"
understated <- list(
  "pairs with one arc" = c(
    stats("reciprocity"), "{ties,", "{2 * ties - int(graph.links.size()),"
  ),
  "the wedges' reach" = c(stats("transitivity"), "2>, wedge_", "1>, wedge_"),
  "the radius" = c(stats("spectral_radius"), "1 / kRadius", "0.5 / kRadius"),
  "the wedges' growth" = c(stats("transitivity"), "2>, wedges_", "1>, wedges_"),
  "a reach without hubs" = c(
    "src/graph/triangles.h", "hub) ? 1 : 0", "hub) ? 0 : 0"
  ),
  "an unproved radius" = c(
    "src/graph/radius_bounds.h", "ratio * (1 + error)", "low_"
  )
)
for (name in names(understated)) {
  mutant(
    paste("statistics:", name), "core-statistics|core-contract",
    understated[[name]]
  )
}
mutant(
  "statistics: a ladder ignores the secret reach", "core-ladder",
  c(ladder, "std::max(least_, width_of(reach))", "least_")
)
mutant(
  "statistics: a ladder's rungs do not widen", "core-ladder",
  c(
    ladder, "if (second != 0 && uniform_up_to(source, width - 1) != 0)",
    "if (second != 0)"
  )
)
mutant(
  "statistics: a ladder ignores its total weight", "core-ladder",
  c(ladder, "rate - normaliser_loss()", "rate")
)
mutant(
  "statistics: a ladder ignores its total weight, unmetered", "core-ladder",
  c(ladder, "rate - normaliser_loss()", "rate"),
  c(loss, "log1p(1 / (used$width - 0.5))", "0")
)
mutant(
  "statistics: a ladder ignores adjacency", "core-meter",
  c(draws, "ladder(grant.epsilon / grant.adjacency", "ladder(grant.epsilon")
)
mutant(
  "statistics: a ladder adds no noise", "core-contract",
  c(draws, "static_cast<double>(noisy)", "1.0 * exact.values[0]")
)
mutant(
  "statistics: a table is told the true edges", "core-replay",
  c(
    "R/privatize-statistics.R", "  rm(graph)\n",
    "  setting$level <- 1 - 1 / (20 + igraph::ecount(graph))\n"
  )
)

# Statistics for a vertex

capped <- "src/mechanism/capped.h"
understated <- list(
  "only senders are capped" = c(capped, " && to.links < cap", ""),
  "a directed vertex is one node" = c(
    capped, "directed ? 2 : 1", "directed ? 1 : 1"
  ),
  "mixing has the sensitivity of a count" = c(
    stats("mixing"), "(query) * query.positive(\"groups\")", "(query)"
  ),
  "degrees have the sensitivity of a count" = c(
    stats("degrees"), "times_cap<2>", "times_cap<1>"
  ),
  "a harm counts whole links" = c(stats("cap"), "/ (3 * wide)", "/ wide"),
  "a harm counts every degree over the cap" = c(stats("cap"), " - k >", " >"),
  "capping follows the vertices' numbers" = c(
    capped, "uniform_up_to(stream, v)", "v"
  ),
  "the cap is chosen greedily" = c(
    "src/mechanism/noisy_counts.h", "= -harms[k] -", "= -9 * harms[k] -"
  ),
  "capped counts are exact" = c(
    draws, "(exact.values, noise, stream)", "(exact.values,
    grant.unit == \"vertex\" ? gv::DiscreteLaplace(1e9) : noise, stream)"
  ),
  "a draw for edges passes" = c(loss, "    return(Inf)\n", "")
)
for (name in names(understated)) {
  mutant(
    paste("vertices:", name), "core-capped|core-contract", understated[[name]]
  )
}
mutant(
  "vertices: the cap is free", "core-meter",
  c("R/privatize-measures.R", "(1 - cap_share) * epsilon", "epsilon")
)
mutant(
  "vertices: their budget takes any release", "privatize-statistics",
  c("R/core-budget.R", "if (!promised$name", "if (FALSE && !promised$name")
)
mutant(
  "vertices: their ledger forgets its unit", "privatize-statistics",
  c("R/release-unit.R", "format = \"2\"", "format = \"1\"")
)

# Flips and spectra

mutant(
  "flips ignore adjacency", "core-meter",
  c(
    draws, "sampled_flip_probability(grant.epsilon, grant.adjacency)",
    "sampled_flip_probability(grant.epsilon, 1)"
  )
)
mutant(
  "levels ignore adjacency, unmetered", "privatize-audit",
  c(draws, "grant.adjacency, levels)", "1, levels)"),
  c(loss, "redraws = spend$adjacency *", "redraws =")
)
mutant(
  "privatize_file() ignores adjacency", "core-meter",
  c("R/core-plan.R", "spend$epsilon, spend$adjacency)", "spend$epsilon, 1)")
)
mutant(
  "privatize_file() ignores adjacency, unmetered", "core-shards",
  c("R/core-plan.R", "spend$epsilon, spend$adjacency)", "spend$epsilon, 1)"),
  c(loss, "flips = spend$adjacency *", "flips =")
)
mutant(
  "the exponential method ignores adjacency, unreported", "privatize-audit",
  c(
    draws, "sampled_edge_weight(grant.epsilon, grant.adjacency)",
    "sampled_edge_weight(grant.epsilon, 1)"
  ),
  c(draws, "used_decay(-std::log(weight), 1)", "used_decay(0, 1)")
)
mutant(
  "a flip never deletes an edge", "privatize-audit",
  c("src/mechanism/flips.h", "/ 64] ^=", "/ 64] |=")
)
mutant(
  "all blocks of flips have one key", "core-sampler",
  c("src/mechanism/flips.h", "stream(key, draw, block)", "stream(key, draw, 0)")
)
mutant(
  "a skipped-to flip never removes an edge", "core-sampler",
  c("src/mechanism/flips.h", "if (edge == flip) return true;",
    "if (edge == flip) break;")
)
mutant(
  "a rough logarithm has no slack", "core-random",
  c("src/random/rough_gaps.h", "0x1p-27 * scale", "0")
)
mutant(
  "a settled gap's word is used again", "core-sampler",
  c("src/random/geometric.h", "source.skip(k);", "source.skip(k / 2);")
)
mutant(
  "both sets of lanes make the same blocks", "core-random",
  c("src/random/chacha.h", "constexpr std::uint32_t kWidth = sizeof(Lanes)",
    "constexpr std::uint32_t kWidth = 0")
)
mutant(
  "a folder's README overstates the protection of a tie", "release-readme",
  c("R/release-facts.R", "step * ceiling(", "step * floor(")
)
mutant(
  "probabilities are rounded toward less noise", "core-sampler",
  c("src/mechanism/rounding.h", "1 + 0x1p-49", "1 - 0x1p-49")
)
mutant(
  "Laplace noise keeps a negative zero", "core-random",
  c("src/random/laplace.h", "if (size != 0) return -size", "return -size")
)
mutant(
  "the spectrum has sensitivity 1", "privatize-audit",
  c(
    "src/mechanism/spectrum_noise.h", "= 2 * kGridStepsPerUnit",
    "= kGridStepsPerUnit"
  )
)
mutant(
  "the baseline gives each eigenvalue all of epsilon", "core-meter",
  c(
    "src/mechanism/spectrum_noise.h", "request.epsilon / shares",
    "request.epsilon"
  )
)

# The meter, keys and layers

mutant(
  "the meter lets any loss pass", "core-meter",
  c(meter, "  check_losses(meter)\n", "")
)
mutant(
  "the meter does not add losses up", "core-meter",
  c(meter, "sum(meter$losses))", "0)")
)
mutant(
  "the meter's loss ignores adjacency", "core-meter",
  c(loss, "reach <- spend$adjacency *", "reach <-")
)
mutant(
  "keys come from R's generator", "privatize-rules",
  c("R/core-key.R", "openssl::rand_bytes(32)", "as.raw(sample(255, 32))")
)
mutant(
  "a seed gives one key at every epsilon", "privatize-rules",
  c(meter, "meter$space$n, spend$epsilon,", "meter$space$n,")
)
mutant(
  "an estimator calls the core", "layers",
  c(
    "R/estimate-mark.R", "  vertex_names(graph,",
    "  check_seed(NULL, call)\n  vertex_names(graph,"
  )
)
mutant(
  "a symmetric graph gets no warning", "core-meter",
  c(meter, "if (held$all_mutual &&", "if (FALSE &&")
)

# Vertices

vertices <- "R/core-vertices.R"
mutant(
  "vertices keep the input's order", "privatize-rules",
  c(vertices, "if (by_name) name_order(names) else", "")
)
mutant(
  "factor levels keep their order", "core-order",
  c(vertices, "sort_levels = TRUE", "sort_levels = by_name")
)
mutant(
  "ids on unnamed vertices get no warning", "core-order",
  c(vertices, "report_vertex_order(released, names, edges)", "NULL")
)
mutant(
  "ordered levels get no warning", "core-order",
  c("R/core-order.R", "!is.ordered(released)", "TRUE")
)

# Budgets and folders

mutant(
  "the budget is not charged", "privatize-budget",
  c(meter, "charge_budget(spend, what, id, meter$call)", "NULL")
)
mutant(
  "delta does not grow with the group", "privatize-budget",
  c("R/core-budget.R", "spend$delta * growth", "spend$delta * steps")
)
mutant(
  "only a new ledger is marked", "core-ledger",
  c(
    "R/core-ledger.R", "if (!identical(read_own_lines(mark_path(file)), mark))",
    "if (nrow(ledger) == 1 && !is.null(first))"
  )
)
mutant(
  "a lock is for its owner alone", "core-ledger",
  c("R/base-write.R", "  share_lock(path)\n", "")
)
mutant(
  "a job is not checked against its plan", "core-shards",
  c("R/core-shards.R", "    check_job()\n", "")
)
mutant(
  "all plans share one folder of drafts", "core-shards",
  c(
    "R/core-shards.R", "progress_path(folder, job$plan,",
    "progress_path(folder,"
  )
)
mutant(
  "a finished shard is drawn again", "core-shards",
  c(
    "R/core-shards.R", "if (!file.exists(files$receipt) && !is.null(draw))",
    "if (!is.null(draw))"
  )
)
mutant(
  "no room is claimed before a shard is drawn", "core-shards",
  c(
    "R/core-shards.R", "cpp_reserve(draft, shard_room(job))",
    "cpp_reserve(draft, 0)"
  )
)
mutant(
  "a shard is not flushed before its receipt", "base-write",
  c("R/core-shards.R", "flush_path(files$draft, NULL)", "")
)
mutant(
  "a failed flush is ignored", "base-write",
  c("src/base-disk.cpp", "done ? 0 : errno", "0")
)
mutant(
  "stored numbers are read by R's parser", "base-numbers",
  c(
    "R/base-numbers.R", "numbers <- cpp_parse_numbers(text)",
    "numbers <- suppressWarnings(as.double(text))"
  )
)
mutant(
  "a plan begins beside another's drafts", "core-shards",
  c("R/core-plan.R", "!clear_progress(folder)", "FALSE")
)

# Readers

mutant(
  "the first row alone decides on row names", "read-rule",
  c("R/read-shape.R", "any(each != named) ||", "FALSE &&")
)
mutant(
  "an edge between roster names is a header", "read-rule",
  c("R/read-layout.R", "c(\"vertices\", \"\")[1 + weak]", "\"header\""),
  c("R/read-edge-list.R", "if (length(known) > 0)", "if (FALSE)")
)
mutant(
  "one row can tip a header", "read-rule",
  c(
    "R/read-unnamed.R", "data_below > 0)) NA else 0",
    "data_below > 0)) 0 else 0"
  )
)
mutant(
  "one bad weight drops them all", "read-rule",
  c("R/read-weights.R", "  if (!none) weight", "  NULL")
)
mutant(
  "one edge switches the weights to another attribute", "read-rule",
  c(
    "R/read-weights.R", "intersect(wanted, names(attributes))",
    "intersect(wanted, names(Filter(Negate(anyNA), attributes)))"
  )
)
mutant(
  "the last row decides the separator", "read-rule",
  c("src/read-text.cpp", "common &= gv::", "common = gv::")
)
