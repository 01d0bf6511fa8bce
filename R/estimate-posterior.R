# Draws from the posterior model, given a release.

# `flipped` is from with_weights(). The levels that it shows help to tell real
# ties from false ones, so they count even where the draws' weights do not.
# The flag `favours_connected` is that of src/model/fit/connected_prior.h.
release_draws <- function(flipped, draws, seed, call, groups = list(),
                          favours_connected = FALSE) {
  if (is_noiseless(flipped)) {
    original <- new_bare_graph(flipped$edges, flipped$n, kind = flipped)
    original$weight <- flipped[["weight"]]
    return(list(original))
  }
  evidence <- release_evidence(flipped, groups, call)
  evidence$favours_connected <- favours_connected
  evidence$levels <- level_evidence(
    flipped$levels, groups,
    shown = match(flipped[["weight"]], flipped$levels) - 1L
  )
  posterior_draws(evidence, draws, seed, call)
}

# A draw without its directions, and unless `weighted` without its weights. An
# edge of weight 0 is no tie, and `lightest` is the least that a tie can weigh.
as_ties <- function(draw, weighted) {
  if (!weighted) {
    draw$weight <- NULL
    return(c(without_directions(draw), lightest = 1))
  }
  draw$edges <- draw$edges[draw$weight > 0, , drop = FALSE]
  draw$weight <- draw$weight[draw$weight > 0]
  c(without_directions(draw), lightest = c(setdiff(draw$levels, 0), 0)[1])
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
#' So do not trust betweenness or cut points. Mixing on attributes that the
#' release lacks comes out too weak.
#'
#' The model learns how rare ties between distant people are. From an epsilon of
#' about 4, that keeps the mean distance of a spatial network with many
#' triangles roughly right. A sparse one, such as a power grid, comes out much
#' too compact, and a small world with very few shortcuts too stretched.
#'
#' A network with several ties a vertex is taken to be connected, unless the
#' release is strong evidence against that. A sparse one keeps its many pieces.
#' Noise hides the difference between no tie and one, so a dense network's few
#' isolates and small islands are joined to the rest unless epsilon is high. A
#' connected draw is no evidence that the original is connected.
#'
#' Where the noise is strong, much of the structure is the model's, and draws
#' vary less than the truth is uncertain. Their clustering is then moderate: too
#' low for a tightly knit network, and too high for a tree or a lattice. A
#' warning of class `graphveil_warning_swamped` says when the standard error of
#' the transitivity is above 0.1, or that of the number of edges is above a
#' fifth of it. For a number with an honest interval, use [estimate_edges()] and
#' its relatives, or for any other statistic [estimate_statistic()].
#'
#' @section Weights:
#' A weighted release gives a weighted draw. A tie's level depends on the level
#' that it shows, on how active its ends are, on their groups and their shared
#' neighbours, and on the tie in return. The draw keeps the number of ties at
#' each level, the total weight and the strengths, as far as the release shows
#' them.
#'
#' Each level adds about as many false ties as an unweighted release has, so a
#' sparse graph needs a high epsilon. Below that, rare heavy ties are lost among
#' false ones, and the total weight tends to come out too high. Check it against
#' `estimate_edges(release, weighted = TRUE)`, which is unbiased. The weakest
#' vertices come out too strong, and groups that show only in the weights come
#' out weaker than in the release, unless it carries them as an attribute.
#'
#' @param release An igraph graph: a flipped release of any kind. Or the path of
#'   its folder, which is read whole.
#' @param ... Must be empty.
#' @param attributes A character vector: the release's vertex attributes whose
#'   mixing the model is to use. `NULL` means all that form groups, and
#'   `character()` none. Leave out any that were computed from the release.
#' @inheritSection estimate_edges Valid releases
#' @returns An igraph graph of the kind of `release`, with its vertices and
#'   their attributes, and a `weight` for each edge if it has levels.
#'   [privacy_info()] gives its mechanism as `"denoised"`.
#' @examples
#' graph <- igraph::sample_smallworld(1, 200, 8, 0.05)
#' release <- privatize_graph(graph, epsilon = 3)
#' sapply(list(graph, release, denoise_graph(release)), igraph::transitivity)
#' @export
denoise_graph <- function(release, ..., attributes = NULL) {
  call <- begin_call()
  check_no_dots(call)
  flipped <- with_weights(open_release(release, call), call)
  groups <- release_groups(flipped, attributes, call)
  flipped <- check_evidence(flipped, call)
  draw <- release_draws(
    flipped, 1, model_seed(), call, groups, favours_connected = TRUE
  )[[1]]
  draw$edges <- t(draw$edges)
  info <- flipped$info
  info$mechanism <- "denoised"
  info$flip_probability <- NA_real_
  build_release(draw, flipped$vertices, info, draw[["weight"]])
}
