# The door to every estimator: only a flipped graph, as it was released, passes.

flip_mechanisms <- c("erdos_renyi", "exponential")

# A simple core graph with the flip probability `q` and the release's `info`.
check_release <- function(release, call) {
  n <- check_graph(release, "release", call)
  stored <- igraph::graph_attr(release)
  info <- parse_privacy_info(stored, "release", call)
  check_estimable(info, call)
  simple <- in_core(cpp_simple_edges(
    new_core_graph(igraph::as_edgelist(release, names = FALSE), n)
  ), call)
  flipped <- new_core_graph(simple$edges, n)
  flipped$q <- info$flip_probability
  flipped$info <- info
  check_seal(flipped, simple$loops + simple$repeats > 0, stored, call)
  flipped
}

check_estimable <- function(info, call) {
  if (!info$mechanism %in% flip_mechanisms) {
    stop_graphveil(
      "{.arg release} is a {info$mechanism} graph, not a flipped one, so it has
       no known noise to remove.",
      "Measure it directly with igraph, or give the flipped release.",
      call, "release"
    )
  }
  expected <- stats::plogis(-info$epsilon / info$adjacency)
  if (!isTRUE(abs(info$flip_probability - expected) < 1e-9 * expected + 1e-200)) {
    stop_graphveil(
      "The flip probability of {.arg release} does not match its epsilon.",
      "Load the release again from an unchanged copy.", call, "release"
    )
  }
  if (info$flip_probability > 0.5 - 1e-12) {
    stop_graphveil(
      "{.arg release} has {.code epsilon = {info$epsilon}}: it is pure noise,
       and says nothing about the original.",
      "Ask the curator for a release with a positive epsilon.", call, "release"
    )
  }
}

# `irregular` is TRUE if the graph had loops or repeats, as no release does.
check_seal <- function(flipped, irregular, stored, call) {
  subgraph <- isTRUE(flipped$n < stored[["graphveil_vertices"]])
  seal <- if (!subgraph) seal_attributes(flipped$edges, flipped$n, FALSE)
  intact <- subgraph || isTRUE(all.equal(seal, stored[names(seal)]))
  if (irregular || !intact) {
    stop_graphveil(
      "{.arg release} was edited after it was released, so its noise is no
       longer known.",
      "Use the release as it came, or an induced subgraph of it.",
      call, "release"
    )
  }
  if (subgraph) {
    check_density(flipped, "release", call)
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
}

# Flipping leaves even an empty graph with edges, and a full one with gaps.
check_density <- function(flipped, arg, call) {
  pairs <- pair_count(flipped$n)
  edges <- nrow(flipped$edges)
  if (stats::pbinom(min(edges, pairs - edges), pairs, flipped$q) < 1e-12) {
    stop_graphveil(
      "{.arg {arg}} has {format_count(edges)} edges, but flipping at this
       epsilon gives from about {format_count(round(flipped$q * pairs))} to
       {format_count(round((1 - flipped$q) * pairs))}.",
      "Check {.arg epsilon}, and that no edges were added or removed.",
      call, "release"
    )
  }
}

#' Mark a graph that was flipped elsewhere
#'
#' Lets the estimators work on a release that came as a plain edge list with its
#' \eqn{\epsilon}. It adds no noise, and gives no privacy.
#'
#' The graph must have all the released vertices, isolated ones included,
#' because the estimators count the pairs that could have flipped. A graph with
#' too few or too many edges for its `epsilon` is refused, but a slightly wrong
#' `epsilon` cannot be detected.
#'
#' @param graph An undirected igraph graph in which each pair was flipped
#'   independently, with the probability [flip_probability()].
#' @param epsilon,adjacency The numbers that the release was made with.
#' @returns `graph`, simplified if need be, with the metadata that
#'   [privacy_info()] reads. Its `seeded` is `FALSE`, as no seed is known.
#' @examples
#' sent <- privatize_edges(cbind(1:49, 2:50), n = 50, epsilon = 4)
#' graph <- igraph::make_graph(t(sent), n = 50, directed = FALSE)
#' estimate_edges(as_release(graph, epsilon = 4))
#' @export
as_release <- function(graph, epsilon, adjacency = 1) {
  call <- environment()
  n <- check_graph(graph, "graph", call)
  epsilon <- check_epsilon(epsilon, call)
  adjacency <- check_adjacency(adjacency, call)
  if (!is.null(igraph::graph_attr(graph)[["graphveil_format"]])) {
    info <- check_release(graph, call)$info
    if (!isTRUE(all.equal(info$epsilon / info$adjacency, epsilon / adjacency))) {
      stop_graphveil(
        "{.arg graph} is already a release, with
         {.code epsilon = {info$epsilon}}.",
        "Give it to the estimators as it is.", call, "release"
      )
    }
    return(graph)
  }
  flipped <- simple_graph(graph, call)
  flipped$q <- cpp_sampled_flip_probability(epsilon, adjacency)
  check_density(flipped, "graph", call)
  vertex_names(graph, "graph", call)
  build_release(
    t(flipped$edges), n, igraph::vertex_attr(graph),
    new_privacy_info("erdos_renyi", epsilon, adjacency, NULL, flipped$q)
  )
}
