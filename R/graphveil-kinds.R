#' Which functions take which kinds of network
#'
#' A network is undirected or directed. It may also be bipartite, weighted or
#' both. Every column that describes it applies, and a release has the kind that
#' it was made with.
#'
#' | Function | Undirected | Directed | Bipartite | Weighted |
#' | --- | --- | --- | --- | --- |
#' | [privatize_graph()] | yes | yes | `bipartite` | `levels` |
#' | [privatize_edges()] | yes | `directed` | as plain | not held |
#' | [privatize_file()] | yes | yes | `bipartite` | `levels` |
#' | [privatize_spectrum()] | yes | left out | as plain | `levels` |
#' | [synthesize_graph()] | yes | yes | `bipartite` | `levels` |
#' | [privatize_statistics()] | yes | yes | `bipartite` | left out |
#' | ... of `"triangles"` | yes | left out | no | left out |
#' | ... of `"transitivity"` | yes | left out | no | left out |
#' | ... of `"components"` | yes | left out | `bipartite` | left out |
#' | ... of `"reciprocity"` | no | yes | `bipartite` | left out |
#' | ... of `"spectral_radius"` | yes | no | `bipartite` | left out |
#' | [as_release()] | yes | yes | `bipartite` | `levels` |
#' | [privacy_info()] | yes | yes | yes | yes |
#' | [pseudonymize()] | yes | yes | yes | yes |
#' | [write_release()] | yes | yes | yes | yes |
#' | [read_release()] | yes | yes | yes | yes |
#' | [denoise_graph()] | yes | yes | yes | yes |
#' | [estimate_edges()] | yes | yes | yes | `weighted` |
#' | [estimate_degrees()] | yes | yes | yes | `weighted` |
#' | [estimate_mixing()] | yes | yes | yes | `weighted` |
#' | [estimate_cut()] | yes | yes | yes | `weighted` |
#' | [estimate_triangles()] | yes | yes | no | left out |
#' | [estimate_transitivity()] | yes | left out | no | left out |
#' | [estimate_reciprocity()] | no | yes | yes | left out |
#' | [estimate_assortativity()] | yes | yes | yes | left out |
#' | [estimate_model()] | yes | yes | yes | left out |
#' | [estimate_outcome()] | yes | yes | yes | left out |
#' | [estimate_statistic()] | yes | yes | yes | yes |
#' | [estimate_communities()] | yes | left out | yes | `weighted` |
#' | [estimate_spectrum()] | yes | left out | yes | `weighted` |
#' | [estimate_eigenvalues()] | yes | yes | yes | yes |
#' | [estimate_invariants()] | yes | yes | yes | yes |
#' | [laplacian_spectrum()] | yes | left out | yes | `weighted` |
#' | [spectrum_experiment()] | yes | left out | as plain | left out |
#' | [compare_graphs()] | yes | yes | yes | yes |
#' | [edge_distance()] | yes | yes | yes | `weighted` |
#' | [exponential_probability()] | yes | yes | `bipartite` | `levels` |
#' | [exponential_distribution()] | yes | yes | `bipartite` | `levels` |
#' | [round_weights()] | yes | yes | yes | needed |
#'
#' * **An argument's name**: yes, if you give that argument. Without `levels` or
#'   `weighted`, weights are left out.
#' * **left out**: the answer is for the graph without directions, or without
#'   weights, and one message says so. Without directions, two vertices are tied
#'   if either arc is there, and a tie weighs the sum of its arcs.
#' * **as plain**: the noise is that for a graph in which any pair may be tied.
#' * **not held**: a matrix of edges has no weights. Use [privatize_graph()].
#' * **no**, or a graph without what is **needed**: an error of class
#'   `graphveil_error_kind`, which gives the reason.
#'
#' The first row of [estimate_triangles()] is for the graph without directions.
#' [estimate_eigenvalues()] and [estimate_invariants()] describe whichever
#' spectrum was released. [plan_release()] plans for every kind.
#'
#' @section Why some are refused:
#' * A bipartite graph has no triangles.
#' * Every undirected tie is mutual, so there is no reciprocity to measure.
#' * One arc can move the spectral radius of a directed graph from 0 to about
#'   \eqn{n / (2 \log n)}, so the noise to hide it would swamp the answer.
#' * A weighted Laplacian and modularity need weights of at least 0.
#' * False edges do not raise all eigenvalues of a bipartite release alike, so
#'   it has no `"debiased"` spectrum.
#' * A term of [estimate_model()] that is about senders, receivers or sides
#'   needs a network that has them. So do `idegree()` and `odegree()` in
#'   [estimate_outcome()].
#' @name graphveil_kinds
NULL
