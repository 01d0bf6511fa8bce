# Opens a release for the estimators, if it is a flipped graph and unedited.
#
# An open release is a bare graph with the release's `info`, its `vertices`,
# and two probabilities: `q` that an absent edge appears, and `lose` that a real
# one vanishes. They differ only for weighted releases.

# A kind that is added to the package is refused here until it is listed.
estimated_kinds <- c("directed", "bipartite", "weighted")

# For the estimators that have no weighted form.
inform_ties_only <- function(flipped) {
  if (!is.null(flipped$levels)) {
    inform_graphveil(
      c(
        "Edge weights were ignored.",
        i = "This estimate is about which pairs are tied, at any weight."
      ),
      "weights"
    )
  }
}

# A result of open_release(), with its `edges` in memory.
with_edges <- function(flipped, call) {
  if (is.null(flipped$edges)) flipped$edges <- load_edges(flipped, call)$edges
  flipped
}

# The same, and if it is weighted with each edge's `weight`.
with_weights <- function(flipped, call) {
  if (is.null(flipped$levels)) {
    return(with_edges(flipped, call))
  }
  if (is.null(flipped$edges)) {
    flipped[c("edges", "weight")] <- load_edges(flipped, call)
    level <- known_levels(flipped$weight, flipped$levels, call)
    check_level_seal(flipped, level, flipped$stored, call)
  } else {
    flipped$weight <- flipped$levels[flipped$edge_levels()]
  }
  flipped
}

# For the estimators that only add up over edges, and so take any kind. A folder
# has no `edges`, but tally(count) sums count(edges) over its shards. If it is
# weighted, tally_levels(count) sums count(edges, level).
open_release <- function(release, call) {
  if (missing(release) || !rlang::is_string(release)) {
    if (!missing(release) && is_statistics(release)) {
      stop_graphveil(
        "{.arg release} is a table of statistics, which says nothing of single
         vertices or edges.",
        "This function needs a flipped graph, from {.fn privatize_graph}.",
        call, "release"
      )
    }
    edges <- !missing(release) && is_edge_release(release)
    check <- if (edges) check_sealed_edges else check_sealed
    flipped <- with_noise(check(release, call), call)
    edge_levels <- function() release_levels(release, flipped, call)
    return(c(
      flipped,
      tally = function(count) count(flipped$edges), edge_levels = edge_levels,
      tally_levels = function(count) count(flipped$edges, edge_levels())
    ))
  }
  flipped <- with_noise(open_folder(release, "release", call), call)
  c(
    flipped,
    tally = function(count) {
      flipped$fold(0, function(total, shard) total + count(shard$edges))
    },
    tally_levels = function(count) tally_shard_levels(flipped, count, call)
  )
}

tally_shard_levels <- function(flipped, count, call) {
  levels <- flipped$levels
  sums <- flipped$fold(list(total = 0, edges = 0), function(sums, shard) {
    level <- known_levels(shard$weight, levels, call)
    list(
      total = sums$total + count(shard$edges, level),
      edges = sums$edges + tabulate(level, length(levels))
    )
  })
  check_level_counts(flipped, sums$edges, flipped$stored, call)
  sums$total
}

with_noise <- function(flipped, call) {
  info <- flipped$info
  unknown <- setdiff(kind_names(flipped), estimated_kinds)
  if (length(unknown) > 0) {
    stop_graphveil(
      "The estimators do not know the noise of a {unknown[1]} release.",
      character(), call, "kind"
    )
  }
  if (!info$mechanism %in% flip_mechanisms) {
    stop_graphveil(
      "{.arg release} is a {info$mechanism} graph, not a flipped one, so it has
       no known noise to remove.",
      "Measure it directly with igraph, or give the flipped release.",
      call, "release"
    )
  }
  flipped$q <- info$flip_probability
  flipped$lose <- flipped$q / other_states(flipped)
  expected <- change_probability(info$epsilon, info$adjacency, flipped)
  if (!isTRUE(abs(flipped$q - expected) < 1e-9 * expected + 1e-200)) {
    stop_graphveil(
      "The flip probability of {.arg release} does not match its epsilon.",
      "Load the release again from an unchanged copy.", call, "release"
    )
  }
  if (flipped$q + flipped$lose > 1 - 2e-12) {
    stop_graphveil(
      "{.arg release} has {.code epsilon = {info$epsilon}}: it is pure noise,
       and says nothing about the original.",
      "Ask the curator for a release with a positive epsilon.", call, "release"
    )
  }
  if (flipped$subgraph) {
    check_density(flipped, flipped$count, flipped$q, "release", call)
    inform_graphveil(
      c(
        "{.arg release} has {flipped$n} of the released vertices, and is taken
         as an induced subgraph.",
        i = "Estimates hold if those were chosen without looking at the edges,
             and no edge among them was changed."
      ),
      "subgraph"
    )
  }
  flipped
}

# Flipping leaves even an empty graph with edges, and a full one with gaps. The
# bare graph has `count` edges, and a pair changed with probability `q`.
check_density <- function(bare, count, q, arg, call) {
  pairs <- all_pairs(bare$n, bare)
  lose <- q / other_states(bare)
  if (any(stats::pbinom(c(count, pairs - count), pairs, c(q, lose)) < 1e-12)) {
    stop_graphveil(
      "{.arg {arg}} has {format_count(count)} edges, but flipping at this
       epsilon gives from about {format_count(round(q * pairs))} to
       {format_count(round((1 - lose) * pairs))}.",
      "Check {.arg epsilon}, and that no edges were added or removed.",
      call, "release"
    )
  }
}
