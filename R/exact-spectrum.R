#' The Laplacian eigenvalues of a graph
#'
#' The eigenvalues of \eqn{D - A}, where \eqn{A} is the adjacency matrix of the
#' simple, unweighted graph and \eqn{D} holds its degrees. They are exact, and
#' so not private. Each connected component gives an exact 0.
#'
#' The whole spectrum comes from a dense solver, for at most
#' `getOption("graphveil.max_dense_vertices", 20000)` vertices. With `k`, large
#' components go to RSpectra, and the search is repeated until it finds no
#' further copy of a repeated eigenvalue. If it cannot converge, that is an
#' error.
#'
#' @param graph An undirected igraph graph.
#' @param k A whole number: how many eigenvalues. `NULL` gives all.
#' @param which A string: whether `k` counts from the `"smallest"` or the
#'   `"largest"` end.
#' @returns An ascending numeric vector.
#' @examples
#' laplacian_spectrum(igraph::make_star(5, mode = "undirected"))
#' laplacian_spectrum(igraph::make_ring(1000), k = 3)
#' @export
laplacian_spectrum <- function(graph, k = NULL,
                               which = c("smallest", "largest")) {
  call <- begin_call()
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  which <- check_choice(which, "which", c("smallest", "largest"), call)
  k <- check_spectrum_count(k, n, call)
  graph_spectrum(simple_graph(graph, call), k, which, call)
}

# The number of eigenvalues wanted; NULL means all `n`.
check_spectrum_count <- function(k, n, call) {
  if (!is.null(k)) {
    hint <- "Give the number of eigenvalues, or NULL for all."
    return(check_whole(k, "k", hint, call, high = n))
  }
  check_dense_size(n, "Ask for a few eigenvalues with {.arg k}.", call)
  n
}

# The functions below take a simple bare graph.
dense_spectrum <- function(graph, call) {
  progress <- new_progress("Finding eigenvalues")
  in_cpp(
    cpp_dense_spectrum(graph$edges, graph$n, thread_count(call), progress), call
  )
}

take_end <- function(values, k, which) {
  take <- if (which == "smallest") utils::head else utils::tail
  take(sort(values), k)
}

graph_spectrum <- function(graph, k, which, call) {
  roots <- cpp_component_roots(graph$edges, graph$n)
  zeros <- sum(roots == seq_len(graph$n))
  wanted <- if (which == "smallest") k - zeros else k
  positive <- if (wanted > 0) {
    lapply(split_components(graph, roots), function(part) {
      positive_eigenvalues(part, min(wanted, part$n - 1), which, call)
    })
  }
  take_end(c(numeric(zeros), unlist(positive, use.names = FALSE)), k, which)
}

# The components that have edges, each numbered from 1 in the same order.
split_components <- function(graph, roots) {
  sizes <- tabulate(roots, graph$n)
  if (max(sizes) == graph$n && graph$n > 1) {
    return(list(graph))
  }
  place <- integer(graph$n)
  place[order(roots)] <- sequence(sizes)
  owner <- roots[graph$edges[, 1]]
  lapply(split(seq_along(owner), owner), function(rows) {
    new_bare_graph(
      matrix(place[graph$edges[rows, ]], ncol = 2), sizes[owner[rows[1]]]
    )
  })
}

# `k` of the positive eigenvalues of a connected graph.
positive_eigenvalues <- function(graph, k, which, call) {
  fits <- graph$n <= max(dense_limit(call), 400)
  if (graph$n > 400 && k <= graph$n / 10) {
    values <- sparse_eigenvalues(graph, k, which, patient = !fits, call)
    if (!is.null(values)) {
      return(values)
    }
    if (!fits) {
      stop_graphveil(
        "The eigenvalues of a component with {format_count(graph$n)} vertices
         lie too close together for the iterative solver.",
        "Raise {.code options(graphveil.max_dense_vertices)} to let the dense
         solver find them.", call, "convergence"
      )
    }
  }
  if (!fits) check_dense_size(graph$n, "Ask for a smaller {.arg k}.", call)
  take_end(dense_spectrum(graph, call)[-1], k, which)
}

#' The mean relative error of a spectrum
#'
#' The paper's measure of accuracy: the mean of
#' \eqn{|\hat\lambda_i - \lambda_i| / \lambda_i} over the nonzero true
#' eigenvalues. A true value within rounding error of 0 counts as 0.
#'
#' @param estimate,truth Finite numeric vectors of one length, in the same
#'   order.
#' @returns A number.
#' @examples
#' spectral_error(c(0, 1.1, 2.7), truth = c(0, 1, 3))
#' @export
spectral_error <- function(estimate, truth) {
  call <- begin_call()
  hint <- "Give eigenvalues, as from {.fn laplacian_spectrum}."
  estimate <- check_numbers(
    estimate, "estimate", "finite numbers", is.finite, hint, call, FALSE
  )
  truth <- check_numbers(
    truth, "truth", "finite numbers", is.finite, hint, call, FALSE
  )
  if (length(estimate) != length(truth)) {
    stop_graphveil(
      "{.arg estimate} has {length(estimate)} value{?s}, but {.arg truth} has
       {length(truth)}.",
      "Give the same eigenvalues in both.", call
    )
  }
  if (!any(is_nonzero(truth))) {
    stop_graphveil(
      "{.arg truth} has no nonzero eigenvalue, so no error is relative to it.",
      "Use the spectrum of a graph with at least one edge.", call
    )
  }
  mean_relative_error(estimate, truth)
}

is_nonzero <- function(values) {
  rounding <- 4 * length(values) * .Machine$double.eps * max(abs(values), 0)
  abs(values) > max(rounding, 1e-12)
}

# `estimates` is a vector, or a matrix with a spectrum in each column.
mean_relative_error <- function(estimates, truth) {
  mean(abs((estimates - truth) / truth)[is_nonzero(truth)])
}
