#' Estimate the Laplacian spectrum from a release
#'
#' Flipping raises every eigenvalue but the first by about \eqn{qn}, and scales
#' the rest by \eqn{1 - 2q}. Both methods undo that at no privacy cost.
#'
#' Neither is unbiased or has an interval; for those, see
#' [estimate_eigenvalues()]. Where the noise in a degree is large beside the
#' degree, single small eigenvalues cannot be recovered. `vignette("paper")`
#' shows the accuracy.
#'
#' Each component of a graph gives an eigenvalue of 0. `"posterior"` reports
#' only those that the release shows at the 95% level, by too few edges or too
#' many components of its own. Where the model merely suspects more, it gives
#' small positive values. So a second 0 is evidence that the original is
#' disconnected, but a small positive value is none that it is connected.
#'
#' @inheritParams estimate_triangles
#' @inheritParams laplacian_spectrum
#' @param ... Must be empty.
#' @param method A string.
#' * `"posterior"` takes the spectra of several draws from the model of
#'   [denoise_graph()], and gives for each eigenvalue the value with the least
#'   relative error among them. It follows [set.seed()].
#' * `"debiased"` maps each eigenvalue of the release to
#'   \eqn{(\lambda - qn) / (1 - 2q)}, within \eqn{[0, n]}. It is quicker, and
#'   less accurate, since it leaves the spread that the noise adds. That spread
#'   pushes small values below 0, so its zeros mean nothing.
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
                              attributes = NULL) {
  call <- begin_call()
  check_no_dots(call)
  which <- check_choice(which, "which", c("smallest", "largest"), call)
  method <- check_choice(method, "method", c("posterior", "debiased"), call)
  if (!missing(release) && is_whole_igraph(release)) {
    check_spectrum_count(k, igraph::vcount(release), call)
  }
  flipped <- check_release(release, call)
  k <- check_spectrum_count(k, flipped$n, call)
  groups <- release_groups(flipped, attributes, call)
  if (method == "debiased") {
    values <- graph_spectrum(flipped, k, which, call)
    return(debias_spectrum(values, flipped$n, flipped$q))
  }
  posterior_spectrum(flipped, k, which, model_seed(), call, groups)
}

# `values` is a vector or a matrix of eigenvalues of releases.
debias_spectrum <- function(values, n, q) {
  pmin(pmax((values - q * n) / (1 - 2 * q), 0), n)
}

posterior_spectrum <- function(flipped, k, which, seed, call, groups = list()) {
  # The spectra of larger draws cost more, and differ less.
  draws <- if (flipped$n <= 500) 8 else if (flipped$n <= 2000) 4 else 2
  spectra <- lapply(
    release_draws(flipped, draws, seed, call, groups),
    draw_spectrum, evident_components(flipped), k, which, call
  )
  least_relative_error(matrix(unlist(spectra), nrow = k))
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
  # A draw without edges has none, and one edge would give 2.
  first <- c(values[values > 0], 2)[1]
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
    nrow(flipped$edges), pair_count(n), flipped$q, flipped$lose, 0.95,
    normal_quantile(0.95), identity
  )[2]
  # The release parts a piece from its component only if an edge of a spanning
  # forest is lost, and no false edge leaves the piece.
  sizes <- sort(component_sizes(flipped), decreasing = TRUE)
  parted <- flipped$lose * (1 - flipped$q)^(sizes * (n - sizes) - 1)
  spurious <- stats::qbinom(0.975, n - 1, pmin(parted, 1))
  max(1, n - floor(most_edges + 1e-6), seq_along(sizes) - spurious)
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
