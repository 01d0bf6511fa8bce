#' The Laplacian eigenvalues of a graph
#'
#' The eigenvalues of \eqn{D - A}, where \eqn{A} is the adjacency matrix of the
#' simple graph and \eqn{D} holds its row sums. They are exact, and so not
#' private. Each connected component gives an exact 0.
#'
#' A directed graph is taken without its directions, with a message: two
#' vertices are tied if either arc is there, and a tie weighs the sum of its
#' arcs.
#'
#' The whole spectrum comes from a dense solver, for at most
#' `getOption("graphveil.max_dense_vertices", 20000)` vertices. With `k`, large
#' components go to RSpectra, and the search is repeated until it finds no
#' further copy of a repeated eigenvalue. If it cannot converge, that is an
#' error.
#'
#' @param graph An igraph graph.
#' @param k A whole number: how many eigenvalues. `NULL` gives all.
#' @param which A string: whether `k` counts from the `"smallest"` or the
#'   `"largest"` end.
#' @param ... Must be empty.
#' @param weighted `TRUE` fills \eqn{A} with the edge attribute `weight`.
#'   Repeated edges add up, a weight of 0 connects nothing, and none may be
#'   negative. Rounding errors are relative to a component's largest eigenvalue,
#'   so one below about \eqn{10^{-14}} of that has no correct digit. `FALSE`
#'   counts each tie as 1.
#' @returns An ascending numeric vector.
#' @examples
#' laplacian_spectrum(igraph::make_star(5, mode = "undirected"))
#' laplacian_spectrum(igraph::make_ring(1000), k = 3)
#'
#' path <- igraph::make_graph(c(1, 2, 2, 3), directed = FALSE)
#' igraph::E(path)$weight <- c(1, 10)
#' laplacian_spectrum(path, weighted = TRUE)
#' @export
laplacian_spectrum <- function(graph, k = NULL,
                               which = c("smallest", "largest"), ...,
                               weighted = FALSE) {
  call <- begin_call()
  check_no_dots(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  which <- check_choice(which, "which", c("smallest", "largest"), call)
  k <- check_spectrum_count(k, n, call)
  weighted <- check_weighted(
    weighted, !missing(weighted), has_weights(graph), "graph", call
  )
  bare <- weighted_graph(graph, weighted, "graph", call)
  check_laplacian_weights(bare[["weight"]], "graph", call)
  if (bare$directed) inform_without_directions(weighted)
  graph_spectrum(without_directions(bare), k, which, call)
}

# `weights` is NULL, or the weights or levels that the argument `arg` holds.
check_laplacian_weights <- function(weights, arg, call) {
  if (any(weights < 0)) {
    stop_graphveil(
      "{.arg {arg}} has a negative weight, {format(min(weights))}.",
      "A Laplacian needs weights of at least 0. Otherwise its eigenvalues can be
       negative, and its zeros no longer count the components.", call, "kind"
    )
  }
}

inform_without_directions <- function(weighted) {
  inform_graphveil(
    paste0(
      "This is for the graph without directions: two vertices are tied if either
       arc is there",
      if (weighted) ", and a tie weighs the sum of its arcs", "."
    ),
    "undirected"
  )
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

# The functions below take a simple, undirected bare graph, and use its `weight`
# if it has one. Here no weight may exceed 1.
dense_spectrum <- function(graph, call) {
  progress <- new_progress("Finding eigenvalues")
  in_cpp(
    cpp_dense_spectrum(
      graph$edges, graph$n, thread_count(call), progress, graph[["weight"]]
    ),
    call
  )
}

take_end <- function(values, k, which) {
  take <- if (which == "smallest") utils::head else utils::tail
  take(sort(values), k)
}

graph_spectrum <- function(graph, k, which, call) {
  weight <- graph[["weight"]]
  check_laplacian_weights(weight, "graph", call)
  if (any(weight == 0)) {
    graph$edges <- graph$edges[weight > 0, , drop = FALSE]
    graph$weight <- weight[weight > 0]
  }
  roots <- cpp_component_roots(graph$edges, graph$n)
  zeros <- sum(roots == seq_len(graph$n))
  wanted <- if (which == "smallest") k - zeros else k
  positive <- if (wanted > 0) {
    lapply(split_components(graph, roots), function(part) {
      unit <- weight_unit(part[["weight"]], part$n, call)
      if (!is.null(weight)) part$weight <- part[["weight"]] / unit
      unit * positive_eigenvalues(part, min(wanted, part$n - 1), which, call)
    })
  }
  take_end(c(numeric(zeros), unlist(positive, use.names = FALSE)), k, which)
}

# The power of two that brings the largest `weight` among `n` vertices to at
# most 1. Dividing by it rounds nothing, and keeps the solvers' squares in
# range.
weight_unit <- function(weight, n, call) {
  if (is.null(weight)) {
    return(1)
  }
  unit <- 2^ceiling(log2(max(weight)))
  if (unit < max(weight)) unit <- 2 * unit
  if (!is.finite(n * unit)) {
    stop_graphveil(
      "The weights are so large that an eigenvalue could overflow.",
      "Divide them all by one number; the eigenvalues shrink by the same.", call
    )
  }
  unit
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
    part <- new_bare_graph(
      matrix(place[graph$edges[rows, ]], ncol = 2), sizes[owner[rows[1]]]
    )
    part$weight <- graph[["weight"]][rows]
    part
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
  largest <- max(abs(values), 0)
  rounding <- 4 * length(values) * .Machine$double.eps * largest
  # Part of a spectrum can carry the rounding of larger values than its own. But
  # where all weights are small, so are the eigenvalues that are not 0.
  abs(values) > max(rounding, min(1e-12, 1e-9 * largest))
}

# `estimates` is a vector, or a matrix with a spectrum in each column.
mean_relative_error <- function(estimates, truth) {
  mean(abs((estimates - truth) / truth)[is_nonzero(truth)])
}
