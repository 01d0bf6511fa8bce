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
#' @section Weights and directions:
#' With `levels`, the result is the spectrum of
#' `laplacian_spectrum(weighted = TRUE)`, and a pair's weight is protected with
#' its tie. The noise, the grid and the bound \eqn{n} are all multiplied by the
#' top level. So one rare, heavy level makes every eigenvalue noisier, and those
#' below the noise say little. Cap the weights at a public value if you can.
#' Repeated edges must have one weight, and count once; [round_weights()] adds
#' them up first.
#'
#' A directed graph is taken without its directions, as by
#' [laplacian_spectrum()]. The guarantee is for an arc. With `levels`, two arcs
#' add up, which doubles the grid and the bound but not the noise.
#'
#' @param graph An igraph graph: the sensitive network.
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
#' @param levels `NULL`, or a numeric vector of all the values that the edge
#'   attribute `weight` could take, of which none is negative. It is public, so
#'   do not read it off the data.
#' @returns A numeric vector with an element for each position, in \eqn{[0, n]}
#'   if there are no `levels`.
#'   [privacy_info()] reads its metadata, which also holds the noisy values.
#'   Save it with [write_release()] or [saveRDS()].
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' private <- privatize_spectrum(karate, epsilon = 2.5)
#' spectral_error(private, laplacian_spectrum(karate))
#'
#' # The algebraic connectivity alone
#' estimate_eigenvalues(privatize_spectrum(karate, epsilon = 2.5, index = 2))
#'
#' # Ties that are weak or strong
#' igraph::E(karate)$weight <- rep(c(1, 3), 39)
#' private <- privatize_spectrum(karate, epsilon = 2.5, levels = c(1, 3))
#' spectral_error(private, laplacian_spectrum(karate, weighted = TRUE))
#' @export
privatize_spectrum <- function(graph, epsilon, adjacency = 1, ...,
                               method = c("joint", "bounded_laplace"),
                               index = NULL, delta = 0, sort = TRUE,
                               budget = NULL, seed = NULL, levels = NULL) {
  call <- begin_call()
  check_no_dots(call)
  leave_generator_unstarted(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  method <- check_choice(method, "method", c("joint", "bounded_laplace"), call)
  spend <- check_spend(method, epsilon, adjacency, budget, seed, call, delta)
  sort <- check_flag(sort, "sort", call)
  kind <- check_kind(graph, FALSE, levels, call)
  bounds <- weight_bounds(kind, n, call)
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
  order <- if (!is.null(names)) name_order(names)
  input <- input_graph(graph, order, kind, call)
  if (kind$directed) inform_without_directions(!is.null(kind$levels))

  meter <- new_meter(input, spend, call, with_spectrum = TRUE)
  rm(graph, input)
  charge_meter(meter, "privatize_spectrum")
  positions <- setdiff(base::sort(index), 1L)
  answers <- c(
    list(vertices = as.double(n), scale = 0), bounds,
    list(index = index, position = positions, noisy = numeric())
  )
  released <- numeric(n)
  if (length(positions) > 0) {
    drawn <- meter_spectrum(meter, positions)
    answers[c("noisy", "scale")] <- lapply(drawn, "*", spectrum_unit(answers))
    # Noise that hides everything can overflow with very large levels.
    largest <- .Machine$double.xmax
    answers$noisy <- confine(answers$noisy, -largest, largest)
    released[positions] <- fit_spectrum(answers, method, sort, call)
  }
  stamp <- info_stamp(new_privacy_info(spend, kind = kind), answers)
  structure(released[index], graphveil = stamp)
}

# NULL, or for a weighted `kind` the `top` that no eigenvalue can exceed and the
# `lightest` weight that joins two of the `n` vertices.
weight_bounds <- function(kind, n, call) {
  levels <- kind$levels
  if (is.null(levels)) {
    return(NULL)
  }
  check_laplacian_weights(levels, "levels", call)
  if (max(levels) == 0) {
    stop_graphveil(
      "{.arg levels} has no positive weight, so every eigenvalue is 0.",
      "List every weight that an edge could have.", call
    )
  }
  top <- n * (1 + kind$directed) * max(levels)
  if (top > 1e305 || max(levels) < 1e-305) {
    stop_graphveil(
      "{.arg levels} are too {if (top > 1) 'large' else 'small'} to compute
       with.",
      "Multiply the weights and the levels by one number; the eigenvalues change
       by the same.", call
    )
  }
  list(top = top, lightest = min(levels[levels > 0]))
}
