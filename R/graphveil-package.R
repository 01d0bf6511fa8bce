#' @section Options:
#' * `graphveil.threads`: the number of threads. The default is 2. A seeded
#'   release is the same for any number.
#' * `graphveil.max_edges`: the largest release built in memory. The default is
#'   `1e8`. It is compared with the expected number of flipped pairs, not with
#'   the size of the input, so that a refusal says nothing about the edges.
#' * `graphveil.max_dense_vertices`: the largest graph whose whole spectrum is
#'   computed. The default is 20,000, which needs 1.6 GB.
#' * `graphveil.max_unlisted_vertices`: the most vertices that a small file may
#'   declare to [read_network()]. The default is `5e6`.
#'
#' @section Conditions:
#' Errors inherit from `graphveil_error`, warnings from `graphveil_warning` and
#' messages from `graphveil_message`. An error is also a
#' `graphveil_error_argument` for bad input, or a `graphveil_error_size` for a
#' job past a limit. Long calls show a [cli::cli_progress_bar()].
#'
#' @keywords internal
#' @useDynLib graphveil, .registration = TRUE
#' @importFrom Rcpp sourceCpp
"_PACKAGE"
