# Draws from the posterior model, given a release.

# Whether the chance that any pair was flipped is negligible.
is_noiseless <- function(flipped) {
  flipped$q * all_pairs(flipped$n, flipped) < 1e-9
}

release_draws <- function(flipped, draws, seed, call, groups = list()) {
  if (is_noiseless(flipped)) {
    return(list(new_bare_graph(flipped$edges, flipped$n, kind = flipped)))
  }
  posterior_draws(release_evidence(flipped, groups, call), draws, seed, call)
}

# The groups of the attributes that a release carries.
release_groups <- function(flipped, attributes, call) {
  mixing_groups(flipped$vertices, attributes, !is.null(flipped$side), call)
}

#' Draw a plausible original from a release
#'
#' A flipped graph has many false edges, which mislead most igraph functions.
#' This draws a graph that could have been the original, from the model in
#' `vignette("model")`. It costs no privacy, and follows [set.seed()].
#'
#' @section What is kept and what is lost:
#' As far as the release shows them, the draw has the original's number of
#' edges, degrees, communities, triangles and mutual ties. It also has its
#' mixing on the attributes that the release carries, in the groups that
#' [synthesize_graph()] describes.
#'
#' A single edge of the draw is a guess. Bridges and brokers cannot be
#' recovered, since a lone tie between two groups looks just like a false one.
#' So do not trust betweenness, cut points, distances or components. Mixing on
#' attributes that the release lacks comes out too weak.
#'
#' Where the noise is strong, much of the structure is the model's, and draws
#' vary less than the truth is uncertain. For a number with an honest interval,
#' use [estimate_edges()] and its relatives.
#'
#' @param release An igraph graph: an unweighted flipped release, which may be
#'   directed or bipartite. Or the path of its folder, which is read whole.
#' @param ... Must be empty.
#' @param attributes A character vector: the release's vertex attributes whose
#'   mixing the model is to use. `NULL` means all that form groups, and
#'   `character()` none. Leave out any that were computed from the release.
#' @inheritSection estimate_edges Valid releases
#' @returns An igraph graph of the kind of `release`, with its vertices and
#'   their attributes. [privacy_info()] gives its mechanism as
#'   `"denoised"`.
#' @examples
#' graph <- igraph::sample_smallworld(1, 200, 8, 0.05)
#' release <- privatize_graph(graph, epsilon = 3)
#' sapply(list(graph, release, denoise_graph(release)), igraph::transitivity)
#' @export
denoise_graph <- function(release, ..., attributes = NULL) {
  call <- begin_call()
  check_no_dots(call)
  flipped <- check_release(release, call, kinds = c("directed", "bipartite"))
  groups <- release_groups(flipped, attributes, call)
  draw <- release_draws(flipped, 1, model_seed(), call, groups)[[1]]
  draw$edges <- t(draw$edges)
  info <- flipped$info
  info$mechanism <- "denoised"
  info$flip_probability <- NA_real_
  build_release(draw, flipped$vertices, info)
}
