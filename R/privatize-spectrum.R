#' Release the Laplacian spectrum under edge differential privacy
#'
#' Adds noise to the eigenvalues of the graph's Laplacian, and
#' [estimate_eigenvalues()] gives them intervals. At a small \eqn{\epsilon} this
#' is far more accurate than releasing a graph. Its noise falls only as
#' \eqn{1 / \epsilon}, while flips die out exponentially, so at a large one
#' [estimate_spectrum()] of a flipped graph does better. `vignette("paper")`
#' shows where the two cross.
#'
#' Both methods round to a grid of step \eqn{2^{-24}} and draw exact discrete
#' noise; `vignette("proofs")` has the proofs. They use the dense eigensolver
#' even with `index`, because an iterative solver has no error bound that holds
#' for every graph. So the graph may have at most
#' `getOption("graphveil.max_dense_vertices", 20000)` vertices, and time grows
#' with the cube of their number.
#'
#' @param graph An undirected igraph graph: the sensitive network.
#' @inheritParams privatize_graph
#' @param epsilon A number of at least 0: the total privacy loss for all the
#'   eigenvalues released. `Inf` adds no noise, with a warning.
#' @param method A string.
#' * `"joint"` uses the fact that one edge moves the whole sorted spectrum by 2
#'   in total. Each eigenvalue gets Laplace noise of scale \eqn{2A / \epsilon}.
#' * `"bounded_laplace"` is the paper's baseline. It splits `epsilon` and
#'   `delta` evenly among the eigenvalues, and gives each Laplace noise confined
#'   to \eqn{[0, n]}, of scale [bounded_laplace_scale()].
#' @param index Whole numbers: the positions to release, in the ascending
#'   spectrum. `NULL` releases all. Position 1 is always 0 and costs nothing.
#' @param delta A number from 0 to below 1: the total \eqn{\delta} for
#'   `"bounded_laplace"`. `"joint"` spends none.
#' @param sort `TRUE` makes the values ascend with their positions, which lowers
#'   the error. `"joint"` estimates a whole spectrum with the model in
#'   `vignette("model")`. For part of one it takes the nearest ascending vector,
#'   kept just above 0. `"bounded_laplace"` sorts. `FALSE` leaves each noisy
#'   value in its own place.
#' @returns A numeric vector in \eqn{[0, n]}, with an element for each position.
#'   [privacy_info()] reads its metadata, which also holds the noisy values.
#'   Save it with [write_release()] or [saveRDS()].
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' private <- privatize_spectrum(karate, epsilon = 2.5)
#' spectral_error(private, laplacian_spectrum(karate))
#'
#' # The algebraic connectivity alone
#' estimate_eigenvalues(privatize_spectrum(karate, epsilon = 2.5, index = 2))
#' @export
privatize_spectrum <- function(graph, epsilon, adjacency = 1, ...,
                               method = c("joint", "bounded_laplace"),
                               index = NULL, delta = 0, sort = TRUE,
                               budget = NULL, seed = NULL) {
  call <- begin_call()
  check_no_dots(call)
  leave_generator_unstarted(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  method <- check_choice(method, "method", c("joint", "bounded_laplace"), call)
  spend <- check_spend(method, epsilon, adjacency, budget, seed, call, delta)
  sort <- check_flag(sort, "sort", call)
  if (method == "joint" && spend$delta > 0) {
    inform_graphveil(
      "The joint method needs no {.arg delta}, so none is spent.", "delta"
    )
    spend$delta <- 0
  }
  check_dense_size(
    n, "Release the graph with {.fn privatize_graph}, and take a few
        eigenvalues of that.", call
  )
  index <- check_whole(
    if (is.null(index)) seq_len(n) else index, "index",
    "Give positions in the ascending spectrum, or NULL for all.", call,
    high = n, single = FALSE
  )
  # Rounding errors depend on the order of the vertices, which may follow edges.
  names <- vertex_names(graph, "graph", call)
  input <- bare_graph(graph, if (!is.null(names)) name_order(names))

  meter <- new_meter(input, spend, call, with_spectrum = TRUE)
  rm(graph, input)
  charge_meter(meter, "privatize_spectrum")
  positions <- setdiff(base::sort(index), 1L)
  answers <- list(
    vertices = as.double(n), scale = 0, index = index, position = positions,
    noisy = numeric()
  )
  released <- numeric(n)
  if (length(positions) > 0) {
    answers[c("noisy", "scale")] <- meter_spectrum(meter, positions)
    released[positions] <- fit_spectrum(answers, method, sort, call)
  }
  stamp <- info_stamp(new_privacy_info(spend), answers)
  structure(released[index], graphveil = stamp)
}
