# Draws from the posterior model, given a release.

# With the pivot at n, the closure is 3 / n times the number of triangles.
release_evidence <- function(flipped, call) {
  moments <- triangle_moments(flipped, call)
  scale <- 3 / flipped$n
  list(
    n = flipped$n, flips = flipped[c("edges", "q")], pivot = flipped$n,
    closure = list(
      value = scale * moments$triangles,
      variance = scale^2 * moments$triangle_variance
    )
  )
}

# Whether the chance that any pair was flipped is negligible.
is_noiseless <- function(flipped) {
  flipped$q * pair_count(flipped$n) < 1e-9
}

release_draws <- function(flipped, draws, seed, call) {
  if (is_noiseless(flipped)) {
    return(list(new_bare_graph(flipped$edges, flipped$n)))
  }
  posterior_draws(release_evidence(flipped, call), draws, seed, call)
}

#' Draw a plausible original from a release
#'
#' Most igraph functions give misleading answers on a flipped graph. This draws
#' a graph that could have been the original, on which they give sensible ones.
#' It costs no privacy, and follows [set.seed()].
#'
#' The draw comes from an approximate posterior, built in stages:
#' 1. The distribution of degrees is recovered from the noisy degrees.
#' 2. A degree-corrected block model is started from the eigenvectors that stand
#'    out of the noise, and refined by Gibbs sampling.
#' 3. Each pair gets its odds from that model and from the release.
#' 4. The odds are tilted until a draw has those degrees and the estimated
#'    number of triangles.
#'
#' A single edge of the draw is a guess. Where the noise is strong, much of the
#' structure is the model's, and draws vary less than the truth is uncertain.
#' For a number with an honest interval, use [estimate_edges()] and its
#' relatives. `vignette("graphveil")` has an example.
#'
#' @param release An igraph graph: an undirected, unweighted flipped release
#'   that is not bipartite.
#' @inheritSection estimate_edges Valid releases
#' @returns An igraph graph with the vertices and vertex attributes of
#'   `release`. [privacy_info()] gives its mechanism as `"denoised"`.
#' @examples
#' graph <- igraph::sample_smallworld(1, 200, 8, 0.05)
#' release <- privatize_graph(graph, epsilon = 3)
#' sapply(list(graph, release, denoise_graph(release)), igraph::transitivity)
#' @export
denoise_graph <- function(release) {
  call <- environment()
  flipped <- check_release(release, call)
  draw <- release_draws(flipped, 1, model_seed(), call)[[1]]
  info <- flipped$info
  info$mechanism <- "denoised"
  info$flip_probability <- NA_real_
  build_release(
    new_bare_graph(t(draw$edges), draw$n), igraph::vertex_attr(release), info
  )
}
