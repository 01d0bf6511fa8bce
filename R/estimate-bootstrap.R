# Any statistic of a graph, by a bootstrap of the posterior model.

# The draws from the release, and those from each one's simulated release.
bootstrap_draws <- 30L
bootstrap_redraws <- 2L

#' Estimate any statistic of the original graph
#'
#' Gives an estimate and an approximate interval for any function of a graph
#' that returns numbers. It costs no privacy, and follows [set.seed()].
#'
#' @section Method:
#' `f` is applied to 30 graphs drawn as by [denoise_graph()]. Each draw then
#' stands in for the original: it is flipped as the release was, and denoised
#' twice. That shows the bias \eqn{b} and the standard deviation \eqn{e} that
#' noise and denoising give to `f`. With \eqn{m} and \eqn{s} the mean and the
#' standard deviation over the 30 draws, the estimate is \eqn{m - b / 2}. The
#' interval spans \eqn{m} to \eqn{m - 2b}, and a margin of
#' \eqn{t \sqrt{e^2 + s^2}} at each end, for a quantile \eqn{t} of Student's
#' distribution. It is lopsided, as the model tends to understate its own bias.
#'
#' The intervals are approximate, since they cannot allow for what the model
#' omits. Where there is an estimator for your statistic, such as
#' [estimate_edges()] or [estimate_transitivity()], prefer it: it needs no
#' model. A release without noise gives the value of `f` itself.
#'
#' @section What `f` is given, and may return:
#' `f` is called 90 times, on graphs of the kind of `release`, with its
#' vertices in its order, their names and attributes, and a `weight` for each
#' edge if it has levels. Like the original, they have no privacy metadata. Many
#' igraph functions use weights unasked, and paths take them as lengths.
#'
#' It must return the same quantities in the same order each time. Their names
#' become the terms, and `TRUE` and `FALSE` count as 1 and 0. The range of a
#' statistic is not known here, so an interval can pass its natural limits.
#'
#' * Draws on which `f` fails or returns `NA` are left out, and a warning
#'   gives their number. A term with fewer than 5 usable draws is `NA`. If `f`
#'   fails on all, that is an error.
#' * If it is infinite on a draw from the release, the interval is unbounded on
#'   that side, with a warning. If it is so on most, the estimate is infinite.
#' * Its own warnings and messages are counted, and the first is shown.
#'
#' @section Speed:
#' The simulated releases run on the workers of your [future::plan()], which are
#' sent `f` with the objects and attached packages that it names. The result is
#' the same under every plan, even if `f` draws random numbers. A progress bar
#' shows without workers, and with them if you use the progressr package.
#'
#' @param release An igraph graph: a flipped release of any kind. Or the path of
#'   its folder, which is read whole.
#' @param f A function that takes an igraph graph, and returns a number or a
#'   vector of numbers.
#' @inheritParams denoise_graph
#' @inheritParams estimate_edges
#' @inheritSection estimate_edges Valid releases
#' @returns A [table of estimates][graphveil_estimates], with a row for each
#'   element of `f(graph)`.
#' @examples
#' graph <- igraph::make_graph("Zachary")
#' release <- privatize_graph(graph, epsilon = 4)
#' estimate_statistic(release, igraph::mean_distance)
#'
#' # Algebraic properties. Some need a connected graph, so take the giant.
#' algebraic <- function(graph) {
#'   piece <- igraph::components(graph)$membership
#'   giant <- piece == which.max(tabulate(piece))
#'   a <- igraph::as_adjacency_matrix(graph, sparse = FALSE)[giant, giant]
#'   spectrum <- function(x) rev(eigen(x, TRUE, only.values = TRUE)$values)
#'   degrees <- rowSums(a)
#'   laplacian <- diag(degrees) - a
#'   lambda <- spectrum(laplacian)[-1]
#'   normalised <- spectrum(laplacian / sqrt(outer(degrees, degrees)))
#'   c(
#'     lambda2 = lambda[1],
#'     kirchhoff = nrow(a) * sum(1 / lambda),
#'     log_spanning_trees = sum(log(lambda)) - log(nrow(a)),
#'     spectral_radius = max(spectrum(a)),
#'     normalised_lambda2 = normalised[2]
#'   )
#' }
#' estimate_statistic(release, algebraic)
#' algebraic(graph)
#' @export
estimate_statistic <- function(release, f, ..., level = 0.95,
                               attributes = NULL) {
  call <- begin_call()
  check_no_dots(call)
  if (missing(f) || !is.function(f)) {
    stop_must_be(
      f, "f", "a function",
      "Give one that takes a graph, such as {.code igraph::mean_distance}.",
      call
    )
  }
  label <- function_label(substitute(f))
  level <- check_level(level, call)
  flipped <- with_weights(open_release(release, call), call)
  groups <- release_groups(flipped, attributes, call)
  if (is_noiseless(flipped)) {
    return(exact_statistic(flipped, f, label, level, call))
  }
  values <- bootstrap_values(flipped, groups, f, label, call)
  bootstrap_table(values, flipped$info$epsilon, level)
}

# The name by which the user gave a function, from the `code` of the argument.
function_label <- function(code) {
  if (rlang::is_call(code, c("::", ":::"))) code <- code[[3]]
  if (is.symbol(code)) as.character(code) else "statistic"
}

exact_statistic <- function(flipped, f, label, level, call) {
  graph <- statistic_input(flipped, flipped$vertices)
  replies <- list(statistic_reply(f, graph, call$.user_settings))
  report_replies(replies, call)
  values <- reply_values(replies, label, call)
  value <- as.vector(values)
  statistic_rows(
    rownames(values), value, 0 * is.na(value), c(value, value),
    flipped$info$epsilon, level
  )
}

# An array of the values of `f`. It has a row for each term, a column for a draw
# and for each of its redraws, and a slice for each draw.
bootstrap_values <- function(flipped, groups, f, label, call) {
  draws <- release_draws(
    flipped, bootstrap_draws, model_seed(), call, groups,
    favours_connected = TRUE
  )
  seeds <- sample.int(.Machine$integer.max, bootstrap_draws)
  # Workers get no frame of this session, and the plan decides the cores.
  setting <- list(
    q = flipped$q, vertices = flipped$vertices, groups = groups,
    user_settings = call$.user_settings,
    threads = if (is_sequential()) thread_count(call) else 1L
  )
  replies <- unlist(run_jobs(
    Map(list, draw = draws, seed = seeds), bootstrap_replies,
    list(f = f, setting = setting), "Simulating releases",
    "Run it again, perhaps with fewer workers.", call,
    user_function = f
  ), recursive = FALSE)
  report_replies(Filter(length, replies), call)
  values <- reply_values(replies, label, call)
  array(
    values, c(nrow(values), 1 + bootstrap_redraws, bootstrap_draws),
    list(rownames(values), NULL, NULL)
  )
}

# The replies of `f` for one draw and its redraws. If it fails on the draw, they
# would have nothing to be compared with, and their replies are NULL.
bootstrap_replies <- function(job, progress, f, setting) {
  old <- options(graphveil.threads = setting$threads)
  on.exit(options(old))
  reply <- function(draw) {
    graph <- statistic_input(draw, setting$vertices)
    statistic_reply(f, graph, setting$user_settings)
  }
  with_job_seed(job$seed, {
    # These come first, so that the draws do not depend on what `f` does.
    seeds <- sample.int(.Machine$integer.max, 2)
    replies <- c(list(reply(job$draw)), vector("list", bootstrap_redraws))
    if (is.null(replies[[1]]$error)) {
      progress(1 / length(replies))
      redraws <- release_draws(
        with_job_seed(seeds[1], simulated_release(job$draw, setting$q)),
        bootstrap_redraws, seeds[2], NULL, setting$groups,
        favours_connected = TRUE
      )
      replies[-1] <- lapply(redraws, reply)
    }
    progress(1)
    replies
  })
}

bootstrap_table <- function(values, epsilon, level) {
  terms <- rownames(values)
  rows <- vapply(seq_along(terms), function(term) {
    redrawn <- matrix(values[term, -1, ], bootstrap_redraws)
    bootstrap_row(values[term, 1, ], redrawn, level)
  }, c(estimate = 0, low = 0, high = 0, doubted = 0))
  limits <- cbind(rows["low", ], rows["high", ])
  doubted <- terms[rows["doubted", ] == 1]
  if (length(doubted) > 0) {
    warn_graphveil(c(
      "The model cannot be trusted for {.field {doubted}}: the truth may well
       lie outside the interval.",
      i = "The value keeps moving when a draw is flipped and denoised again, so
           it depends on something that the noise hides."
    ), "model")
  }
  error <- ifelse(limits[, 1] == limits[, 2], 0, implied_error(limits, level))
  table <- statistic_rows(
    terms, rows["estimate", ], error, limits, epsilon, level
  )
  with_about(table, c(attr(table, "about"), list(
    approximate = terms, doubted = if (length(doubted) > 0) doubted
  )))
}

# A few terms are taken for different quantities, and many for one.
statistic_rows <- function(terms, estimate, error, limits, epsilon, level) {
  estimate[is.na(estimate)] <- NA
  estimate_table(
    terms, unname(estimate), unname(error), limits, epsilon, level,
    quantity = if (length(terms) > 10) "statistic" else terms
  )
}
