#' The probability that a pair is flipped
#'
#' @param epsilon A numeric vector with values of at least 0.
#' @inheritParams privatize_graph
#' @returns \eqn{q = 1 / (1 + \exp(\epsilon / A))} for each `epsilon`. With
#'   \eqn{L} `levels` it is \eqn{L / (L + \exp(\epsilon / A))}, the chance that
#'   a pair leaves its state. Directions and sides do not change it. It
#'   underflows to 0 past \eqn{\epsilon / A = 709}. The probability that a
#'   release uses does not; [privacy_info()] gives that one.
#' @examples
#' flip_probability(c(0, 1, 2.5, 5))
#' @export
flip_probability <- function(epsilon, adjacency = 1, ..., levels = NULL) {
  call <- begin_call()
  check_no_dots(call)
  q <- change_probability(
    check_epsilon(epsilon, call, single = FALSE),
    check_adjacency(adjacency, call), list(levels = check_levels(levels, call))
  )
  stats::setNames(q, names(epsilon))
}

#' The scale of the bounded Laplace mechanism
#'
#' Laplace noise that is confined to an interval needs a larger scale than
#' `sensitivity / epsilon`, because its normalising constant depends on the true
#' value. This finds the smallest scale that is private.
#'
#' @param epsilon A number of at least 0.
#' @param sensitivity A finite number of at least 0: how far the true value can
#'   move between neighbouring inputs. More than `upper - lower` counts as that.
#'   For a Laplacian eigenvalue it is 2, times the top level if there are
#'   weights.
#' @param lower,upper Finite numbers: the ends of the interval.
#' @param delta A number from 0 to below 1.
#' @returns The scale \eqn{b}, rounded up. It is `Inf`, which means uniform
#'   noise, when `epsilon` and `delta` are both 0.
#' @references Holohan et al., "The Bounded Laplace Mechanism in Differential
#'   Privacy".
#' @examples
#' bounded_laplace_scale(1, sensitivity = 2, lower = 0, upper = 168)
#' @export
bounded_laplace_scale <- function(epsilon, sensitivity, lower, upper,
                                  delta = 0) {
  call <- begin_call()
  epsilon <- check_epsilon(epsilon, call)
  sensitivity <- check_numbers(
    sensitivity, "sensitivity", "a finite number of at least 0",
    function(x) is.finite(x) & x >= 0,
    "Give the most that the true value can change; for an eigenvalue, 2.", call
  )
  hint <- "Give the ends of the interval in which the true value lies."
  lower <- check_numbers(
    lower, "lower", "a finite number", is.finite, hint, call
  )
  upper <- check_numbers(
    upper, "upper", "a finite number above `lower`",
    function(x) is.finite(x - lower) & x > lower, hint, call
  )
  cpp_bounded_laplace_scale(
    epsilon, check_delta(delta, call), sensitivity, upper - lower
  )
}
