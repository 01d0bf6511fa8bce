#' Read the guarantee of a release
#'
#' A graph stores these values as scalar graph attributes whose names begin with
#' `graphveil_`, so they survive [saveRDS()] and GraphML. Any other result
#' stores them in its attribute `graphveil`. They depend on public values and
#' on noisy answers that were paid for.
#' A graph also stores its number of vertices and a digest of its released
#' edges, by which the estimators notice edits.
#'
#' @param x A result of [privatize_graph()], [privatize_edges()],
#'   [privatize_spectrum()], [privatize_statistics()], [synthesize_graph()] or
#'   [denoise_graph()]. Or the path of a release folder or its zip, of which
#'   only the manifest is read.
#' @returns A printable list:
#' * `mechanism`: the name of the method.
#' * `epsilon`, `delta`, `adjacency`: the guarantee.
#' * `flip_probability`: the probability that was really used, which is
#'   [flip_probability()] rounded toward 1/2. It is `NA` where no pairs are
#'   flipped.
#' * `seeded`: whether the noise came from a `seed`.
#' * `directed`, `bipartite`, `levels`: only for those kinds of network. With
#'   `levels`, `flip_probability` is the chance that a pair changes its state.
#'   A spectrum is `directed` if its graph was, since the guarantee is for arcs.
#' * `unit`, `max_degree`: for statistics, what is protected, and the cap for a
#'   vertex. Every other release protects an edge.
#' * `parts`: for a synthetic graph or statistics, the `epsilon` spent on each
#'   measurement.
#' @examples
#' release <- privatize_graph(igraph::make_ring(20), epsilon = 2)
#' privacy_info(release)
#' @export
privacy_info <- function(x) {
  call <- begin_call()
  if (missing(x)) x <- NULL
  stored <- if (rlang::is_string(x)) {
    manifest_attributes(read_manifest(check_path(x, "x", call), call))
  } else {
    stored_attributes(x)
  }
  parse_privacy_info(stored, "x", call)
}

#' @export
print.graphveil_privacy_info <- function(x, ...) {
  shown <- Filter(Negate(anyNA), unclass(x)[names(x) != "parts"])
  shown <- lapply(shown, function(values) toString(format(values, trim = TRUE)))
  writeLines(c(
    "<graphveil release>",
    paste(format(paste0(names(shown), ":")), shown),
    if (length(x$parts) > 0) {
      c("parts of epsilon:", paste(
        " ", format(names(x$parts)), format(x$parts, digits = 3)
      ))
    },
    if (is.infinite(x$epsilon)) "Not private: epsilon is infinite.",
    if (x$seeded) "Whoever knows or guesses the seed can undo the noise."
  ))
  invisible(x)
}
