#' Estimate the Laplacian spectrum from a release
#'
#' Flipping raises every eigenvalue but the first by about \eqn{qn}, and scales
#' the rest by \eqn{1 - 2q}. Both methods undo that at no privacy cost.
#'
#' Neither is unbiased or has an interval; for those, see
#' [estimate_eigenvalues()]. Where the noise in a degree is large beside the
#' degree, single small eigenvalues cannot be recovered. `vignette("paper")`
#' shows the accuracy. The eigenvalues grow with the number of edges, so a
#' warning of class `graphveil_warning_swamped` says when the standard error of
#' that number is above a fifth of it.
#'
#' Each component of a graph gives an eigenvalue of 0. `"posterior"` reports
#' only those that the release shows at the 95% level, by too few edges or too
#' many components of its own. Where the model merely suspects more, it gives
#' small positive values. So a second 0 is evidence that the original is
#' disconnected, but a small positive value is none that it is connected.
#'
#' A directed release gives the spectrum of the graph without directions, from
#' both flips of each pair. With `weighted = TRUE`, a tie then weighs the sum of
#' its arcs.
#'
#' @inheritParams laplacian_spectrum
#' @param weighted `TRUE` estimates the weighted Laplacian's spectrum, from a
#'   release with `levels` of at least 0.
#' @param ... Must be empty.
#' @param method A string.
#' * `"posterior"` takes the spectra of several draws from the model of
#'   [denoise_graph()], and gives for each eigenvalue the value with the least
#'   relative error among them. It follows [set.seed()].
#' * `"debiased"` maps each eigenvalue of the release to
#'   \eqn{(\lambda - qn) / (1 - 2q)}, within \eqn{[0, n]}. It is quicker, and
#'   less accurate, since it leaves the spread that the noise adds. That spread
#'   pushes small values below 0, so its zeros mean nothing. Weights and
#'   directions have maps of the same form, but a bipartite release has none.
#' @inheritParams denoise_graph
#' @inheritSection estimate_edges Valid releases
#' @returns An ascending numeric vector. With `k`, neither method builds a dense
#'   matrix for a large release.
#' @examples
#' graph <- igraph::sample_smallworld(1, 100, 5, 0.1)
#' release <- privatize_graph(graph, epsilon = 2.5)
#' truth <- laplacian_spectrum(graph)
#' spectral_error(laplacian_spectrum(release), truth)
#' spectral_error(estimate_spectrum(release), truth)
#' @export
estimate_spectrum <- function(release, k = NULL, ...,
                              which = c("smallest", "largest"),
                              method = c("posterior", "debiased"),
                              attributes = NULL, weighted = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  which <- check_choice(which, "which", c("smallest", "largest"), call)
  method <- check_choice(method, "method", c("posterior", "debiased"), call)
  if (!missing(release) && is_whole_igraph(release)) {
    check_spectrum_count(k, igraph::vcount(release), call)
  }
  flipped <- open_release(release, call)
  k <- check_spectrum_count(k, flipped$n, call)
  weighted <- check_weighted(
    weighted, !missing(weighted), !is.null(flipped$levels), "release", call
  )
  if (weighted) check_laplacian_weights(flipped$levels, "release", call)
  groups <- release_groups(flipped, attributes, call)
  if (flipped$directed) inform_without_directions(weighted)
  flipped <- with_weights(flipped, call)
  if (hides_edges(flipped)) warn_hidden(edges = TRUE, triangles = FALSE)
  if (method == "debiased") {
    return(debiased_spectrum(flipped, k, which, weighted, call))
  }
  posterior_spectrum(flipped, k, which, model_seed(), call, groups, weighted)
}

# A pair's unbiased estimate is its weight in a graph of `ties`, less an
# `offset`, over a `slope`. Taking one number off every pair lowers all
# eigenvalues but the first by n times that number.
debiased_spectrum <- function(flipped, k, which, weighted, call) {
  if (!is.null(flipped$side)) {
    stop_graphveil(
      "The false edges of a bipartite release do not raise all eigenvalues
       alike, so {.code method = \"debiased\"} has no one number to take off.",
      "Use {.code method = \"posterior\"}.", call, "kind"
    )
  }
  lose <- flipped$lose
  slope <- 1 - flipped$q - lose
  ways <- if (weighted) 1 + flipped$directed else 1
  top <- ways * if (weighted) max(flipped$levels) else 1
  offset <- ways * if (weighted) lose * sum(flipped$levels) else flipped$q
  if (!weighted) {
    flipped$weight <- if (flipped$directed) rep(1, nrow(flipped$edges))
  }
  ties <- without_directions(flipped)
  if (flipped$directed && !weighted) {
    # With a and b unbiased for its arcs, 1 - (1 - a)(1 - b) is so for a tie.
    ties$weight <- c(1 - lose, 1 - 2 * lose)[ties$weight]
    offset <- (1 - lose)^2 - slope^2
    slope <- slope^2
  }
  values <- graph_spectrum(ties, k, which, call)
  debias_spectrum(values, flipped$n, offset, slope, top)
}

# `values` is a vector or a matrix of eigenvalues of releases. No tie weighs
# more than `top`.
debias_spectrum <- function(values, n, offset, slope = 1 - 2 * offset,
                            top = 1) {
  pmin(pmax((values - offset * n) / slope, 0), n * top)
}

posterior_spectrum <- function(flipped, k, which, seed, call, groups = list(),
                               weighted = FALSE) {
  # The spectra of larger draws cost more, and differ less.
  draws <- if (flipped$n <= 500) 8 else if (flipped$n <= 2000) 4 else 2
  evident <- evident_components(positive_edges(flipped, weighted))
  spectra <- lapply(release_draws(flipped, draws, seed, call, groups), \(draw) {
    draw_spectrum(as_ties(draw, weighted), evident, k, which, call)
  })
  least_relative_error(matrix(unlist(spectra), nrow = k))
}

# An open release, in which an edge of weight 0 counts as none if `weighted`.
positive_edges <- function(flipped, weighted) {
  if (weighted && flipped$levels[1] == 0) {
    flipped$edges <- flipped$edges[flipped$weight > 0, , drop = FALSE]
    flipped$q <- flipped$q - flipped$lose
    flipped$lose <- 2 * flipped$lose
  }
  flipped
}

# The spectrum of a draw, with as many zeros as are `evident`. Its other zeros
# rise evenly toward its first positive eigenvalue.
draw_spectrum <- function(draw, evident, k, which, call) {
  n <- draw$n
  zeros <- length(component_sizes(draw))
  smallest <- which == "smallest"
  position <- seq_len(k) + if (smallest) 0 else n - k
  doubtful <- position > evident & position <= zeros
  reach <- if (smallest && any(doubtful)) max(k, min(zeros + 1, n)) else k
  values <- graph_spectrum(draw, reach, which, call)
  # A draw without edges has none, and one edge would give twice its weight.
  first <- c(values[values > 0], 2 * draw$lightest)[1]
  values <- values[seq_len(k)]
  values[doubtful] <- first * (position[doubtful] - evident) /
    (zeros + 1 - evident)
  replace(values, position <= evident, 0)
}

component_sizes <- function(graph) {
  sizes <- tabulate(cpp_component_roots(graph$edges, graph$n))
  sizes[sizes > 0]
}

# A lower bound on the original's components, each of whose two parts is wrong
# in at most 2.5% of releases.
evident_components <- function(flipped) {
  n <- as.double(flipped$n)
  if (n < 2) {
    return(n)
  }
  most_edges <- cpp_count_intervals(
    nrow(flipped$edges), all_pairs(n, flipped), flipped$q, flipped$lose,
    0.95, normal_quantile(0.95), identity
  )[2]
  # The release parts a piece from its component only if an edge of a spanning
  # forest is lost, and no false edge leaves the piece.
  leaving <- sort(pairs_leaving(flipped), decreasing = TRUE)
  parted <- flipped$lose * (1 - flipped$q)^(leaving - 1)
  spurious <- stats::qbinom(0.975, n - 1, pmin(parted, 1))
  max(1, n - floor(most_edges + 1e-6), seq_along(leaving) - spurious)
}

# For each component, the pairs with one end in it that could have an edge.
pairs_leaving <- function(graph) {
  roots <- cpp_component_roots(graph$edges, graph$n)
  side <- if (is.null(graph$side)) TRUE else graph$side
  sizes <- function(on) as.double(tabulate(roots[on], graph$n)[unique(roots)])
  a <- sizes(side)
  b <- sizes(!side)
  pairs <- if (is.null(graph$side)) {
    a * (sum(a) - a)
  } else {
    a * (sum(b) - b) + b * (sum(a) - a)
  }
  (1 + graph$directed) * pairs
}

# For each row, the median weighted by 1 / value, which minimises the mean
# relative error. Zeros have no relative error, so they count by majority.
least_relative_error <- function(spectra) {
  sort(as.double(apply(spectra, 1, function(values) {
    positive <- sort(values[values > 0])
    if (2 * length(positive) <= length(values)) {
      return(0)
    }
    weight <- cumsum(1 / positive)
    positive[which.max(weight >= weight[length(weight)] / 2)]
  })))
}
