#' Measure how well each mechanism preserves a spectrum
#'
#' Runs the paper's experiment on any graph: draws many private spectra with the
#' real mechanisms, and compares them with the true one. The result is computed
#' from the sensitive graph and is not private.
#'
#' Rows are computed under the current [future::plan()], and workers are sent
#' the whole graph. A seeded result is the same under any plan.
#'
#' @param graph An igraph graph with at least one edge. As in the paper, the
#'   mechanisms run on the simple graph: directions and weights are left out,
#'   with a message.
#' @param epsilon A numeric vector with values of at least 0.
#' @param replicates A whole number of at least 2: the draws for each method and
#'   each `epsilon`.
#' @param ... Must be empty. For `plot()`, graphical parameters for both panels.
#' @param methods A character vector. The default is the paper's pair.
#' * `"erdos_renyi"`: the spectrum of a [privatize_graph()] release.
#' * `"debiased"`, `"posterior"`: [estimate_spectrum()] of the same releases.
#'   They need a positive `epsilon`, and `"posterior"` is far the slowest.
#' * `"bounded_laplace"`, `"joint"`: the methods of [privatize_spectrum()].
#' @inheritParams privatize_graph
#' @param seed `NULL` for fresh noise, or one number, one string or a raw vector
#'   that makes the result repeatable.
#' @returns A data frame with a row for each method and `epsilon`. `error` is
#'   the mean of [spectral_error()] over the draws. `variance` is the variance
#'   of an eigenvalue across draws, averaged over all but the first eigenvalue.
#'   `plot()` draws both against `epsilon`.
#' @seealso `vignette("paper")` reproduces the paper's figure.
#' @examples
#' result <- spectrum_experiment(
#'   igraph::make_graph("Zachary"),
#'   epsilon = 1:4, replicates = 50,
#'   methods = c("erdos_renyi", "bounded_laplace", "joint")
#' )
#' plot(result)
#' @export
spectrum_experiment <- function(graph, epsilon, replicates = 1000, ...,
                                methods = c("erdos_renyi", "bounded_laplace"),
                                adjacency = 1, seed = NULL) {
  call <- begin_call()
  check_no_dots(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  result <- expand.grid(
    epsilon = check_epsilon(epsilon, call, single = FALSE),
    method = check_choice(
      methods, "methods", names(experiment_labels), call,
      several = TRUE
    ),
    stringsAsFactors = FALSE, KEEP.OUT.ATTRS = FALSE
  )[c("method", "epsilon")]
  replicates <- check_whole(
    replicates, "replicates", "A variance needs two draws or more.", call,
    low = 2
  )
  setting <- list(
    adjacency = check_adjacency(adjacency, call),
    seed = check_seed(seed, call)
  )
  estimated <- result$method %in% flip_methods[-1]
  if (any(result$epsilon[estimated] < 1e-9)) {
    stop_graphveil(
      "Nothing can be estimated from a release with {.code epsilon = 0}.",
      "Use positive values of {.arg epsilon} with these {.arg methods}.", call
    )
  }
  check_dense_size(n, "Run the experiment on a subgraph.", call)
  if (igraph::is_directed(graph)) inform_without_directions(weighted = FALSE)
  setting$graph <- without_directions(simple_graph(graph, call))
  if (nrow(setting$graph$edges) == 0) {
    stop_graphveil(
      "{.arg graph} has no edges, so no error is relative to its spectrum.",
      "Use a graph with at least one edge.", call
    )
  }
  setting$truth <- dense_spectrum(setting$graph, call)

  # Workers get no frame of this session, and the plan decides the cores.
  setting$threads <- if (is_sequential()) thread_count(call) else 1L
  scores <- vapply(run_jobs(
    unname(split(result, seq_len(nrow(result)))), score_method,
    list(replicates = replicates, setting = setting), "Drawing spectra",
    "Run the experiment again.", call
  ), identity, numeric(2))
  result$error <- scores[1, ]
  result$variance <- scores[2, ]
  class(result) <- c("graphveil_experiment", class(result))
  result
}

experiment_labels <- c(
  erdos_renyi = "Flipped graph", bounded_laplace = "Bounded Laplace",
  debiased = "Debiased", posterior = "Posterior", joint = "Joint"
)

flip_methods <- c("erdos_renyi", "debiased", "posterior")

# The error and the variance of one method at one epsilon. Draws come in batches
# so that memory does not grow with `replicates`.
score_method <- function(row, progress, replicates, setting) {
  old <- options(graphveil.threads = setting$threads)
  on.exit(options(old))
  method <- row$method
  epsilon <- row$epsilon
  truth <- setting$truth
  mechanism <- if (method %in% flip_methods) "erdos_renyi" else method
  error <- sums <- squares <- 0
  for (first in seq(0, replicates - 1, by = 500)) {
    draws <- min(500, replicates - first)
    key <- noise_key(
      setting$seed, paste("experiment", mechanism),
      c(length(truth), epsilon, setting$adjacency, first)
    )
    spectra <- draw_spectra(
      method, epsilon, draws, key, setting,
      function(done) progress((first + done * draws) / replicates)
    )
    # Moments about the first draw lose no digits to a large bias.
    if (first == 0) origin <- spectra[, 1]
    error <- error + draws * mean_relative_error(spectra, truth)
    sums <- sums + rowSums(spectra - origin)
    squares <- squares + rowSums((spectra - origin)^2)
    progress((first + draws) / replicates)
  }
  variances <- (squares - sums^2 / replicates) / (replicates - 1)
  c(error / replicates, mean(variances[-1]))
}

# A matrix with a private spectrum in each of `draws` columns.
draw_spectra <- function(method, epsilon, draws, key, setting, progress) {
  call <- NULL
  graph <- setting$graph
  if (!method %in% flip_methods) {
    values <- setting$truth[-1]
    if (is.infinite(epsilon)) {
      return(matrix(c(0, values), graph$n, draws))
    }
    noisy <- in_cpp(cpp_noisy_spectra(values, list(
      joint = method == "joint", n = graph$n, epsilon = epsilon, delta = 0,
      adjacency = setting$adjacency
    ), key, draws), call)
    return(vapply(seq_len(draws), function(draw) {
      if (draw %% 100 == 0) progress(draw / draws)
      answers <- list(
        noisy = noisy[, draw], scale = attr(noisy, "scale"), vertices = graph$n
      )
      c(0, fit_spectrum(answers, method, TRUE, call))
    }, setting$truth))
  }
  q <- cpp_sampled_flip_probability(epsilon, setting$adjacency)
  if (method == "posterior") {
    return(vapply(seq_len(draws), function(draw) {
      progress((draw - 1) / draws)
      edges <- cpp_flipped_copy(graph, q, key, draw - 1)
      flipped <- c(new_bare_graph(edges, graph$n), q = q, lose = q)
      posterior_spectrum(
        flipped, graph$n, "smallest", key_number(key, draw), call
      )
    }, setting$truth))
  }
  spectra <- in_cpp(
    cpp_flipped_spectra(
      graph, q, key, draws, thread_count(call), progress
    ), call
  )
  if (method == "debiased") debias_spectrum(spectra, graph$n, q) else spectra
}
