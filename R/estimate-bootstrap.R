# Any statistic of a graph, by a bootstrap of the posterior model.

# The number of draws from a release of `n` vertices. On a large graph each is
# slow, and their mean is soon more precise than the model is right.
bootstrap_draws <- function(n) {
  if (n <= 500) 20L else 10L
}

# The draws from the simulated release of each.
bootstrap_redraws <- 2L

#' Estimate any statistic of the original graph
#'
#' Gives an estimate and an approximate interval for any function of a graph
#' that returns numbers. It costs no privacy, and follows [set.seed()].
#'
#' @section Method:
#' `f` is applied to 20 graphs drawn as by [denoise_graph()] from one fit of the
#' model, or to 10 above 500 vertices. Each draw then stands in for the
#' original: it is flipped as the release was, and denoised twice. That shows
#' the bias and the scatter that noise and denoising give to `f`. The estimate
#' is the median over the draws, less half of that bias.
#'
#' Draws share the model's habits, so six *rivals* are flipped and denoised too.
#' These are draws in which the guessed ties are local instead of scattered, or
#' make the degrees even, or in which a few vertices are isolated. A change in
#' `f` that a rival makes and that denoising undoes is *hidden*: the release
#' would not show it.
#'
#' The interval spans the draws' mean, that mean less the bias, and that mean
#' plus each hidden change, so it is often lopsided. The change from local ties
#' counts 1.5 times, as real ties can be more local still. A margin for the
#' scatter is added at both ends. `std.error` is that of a normal interval as
#' wide.
#'
#' @section How far to trust it:
#' The intervals are approximate, since the rivals cannot stand for all that the
#' model omits. Where there is an estimator for your statistic, such as
#' [estimate_edges()] or [estimate_transitivity()], prefer it: it needs no
#' model, and its interval is shorter. A release without noise gives the value
#' of `f` itself.
#'
#' A warning of class `graphveil_warning_model` names the terms whose bias, or
#' hidden change from local ties, is more than half the margin and 2% of the
#' value. The table prints them too. If the standard error of the number of
#' edges is above a fifth of it, the warning names every term, and also has the
#' class `graphveil_warning_swamped`.
#'
#' For nine common statistics of undirected networks, at an epsilon of 2.5 to 6,
#' 95% intervals held the truth in 93% to 97% of cases up to 250 vertices. Above
#' 1,000 vertices they held it in 87% to 91%, and the warning named about half
#' of the misses. On small graphs it named few of them.
#'
#' No warning is no proof. An interval of no width means only that all the draws
#' and rivals agreed, as is common for a whole number such as the largest core.
#'
#' @section What `f` is given, and may return:
#' `f` is called 72 times, or 42 above 500 vertices. Its graphs are of the kind
#' of `release`, with its vertices in its order, their names and attributes, and
#' a `weight` for each edge if it has levels. Like the original, they have no
#' privacy metadata. Many igraph functions use weights unasked, and paths take
#' them as lengths.
#'
#' It must return the same quantities in the same order each time. Their names
#' become the terms, and `TRUE` and `FALSE` count as 1 and 0. A term that is
#' whole on every draw gets a whole estimate and limits. The range of a
#' statistic is not known here, so an interval can pass its natural limits.
#'
#' * Draws on which `f` fails or returns `NA` are left out, and a warning
#'   gives their number. A term with fewer than 5 usable draws is `NA`. If `f`
#'   fails on all, that is an error.
#' * If it is infinite on a draw from the release, the interval is unbounded on
#'   that side, with a warning. If it is so on most, the estimate is infinite.
#' * Its own warnings and messages are counted, and the first is shown.
#' * A rival on which it fails, or is not finite, is left out in silence.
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
  bootstrap_table(values, flipped, level)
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
  value <- replace(as.vector(values), is.na(values), NA)
  statistic_rows(
    rownames(values), value, ifelse(is.na(value), NA_real_, 0), c(value, value),
    flipped$info$epsilon, level
  )
}

# The values of `f`. `draws` and `rivals` are arrays with a row for each term, a
# column for a graph and for each of its redraws, and a slice for each graph.
# `source` and `habit` describe the rivals.
bootstrap_values <- function(flipped, groups, f, label, call) {
  draws <- release_draws(
    flipped, bootstrap_draws(flipped$n), model_seed(), call, groups,
    favours_connected = TRUE
  )
  rivals <- rival_draws(draws)
  is_rival <- rep(c(FALSE, TRUE), c(length(draws), length(rivals)))
  jobs <- Map(
    list,
    draw = c(draws, lapply(rivals, `[[`, "draw")),
    redraws = ifelse(is_rival, 1L, bootstrap_redraws),
    seed = sample.int(.Machine$integer.max, length(is_rival))
  )
  # Workers get no frame of this session, and the plan decides the cores.
  setting <- list(
    q = flipped$q, vertices = flipped$vertices, groups = groups,
    user_settings = call$.user_settings,
    threads = if (is_sequential()) thread_count(call) else 1L
  )
  replies <- run_jobs(
    jobs, bootstrap_replies, list(f = f, setting = setting),
    "Simulating releases", "Run it again, perhaps with fewer workers.", call,
    user_function = f
  )
  drawn <- do.call(c, replies[!is_rival])
  report_replies(Filter(length, drawn), call)
  values <- reply_values(drawn, label, call)
  tried <- rival_values(do.call(c, replies[is_rival]), drawn, nrow(values))
  stacked <- function(x, redraws) {
    size <- c(nrow(values), 1 + redraws)
    array(x, c(size, length(x) / prod(size)), list(rownames(values)))
  }
  list(
    draws = stacked(values, bootstrap_redraws), rivals = stacked(tried, 1),
    source = vapply(rivals, `[[`, 0, "source"),
    habit = vapply(rivals, `[[`, "", "habit")
  )
}

# The replies of `f` for one graph and its redraws. If it fails on the graph,
# they would have nothing to be compared with, and their replies are NULL.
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
    replies <- c(list(reply(job$draw)), vector("list", job$redraws))
    if (is.null(replies[[1]]$error)) {
      progress(1 / length(replies))
      redraws <- release_draws(
        with_job_seed(seeds[1], simulated_release(job$draw, setting$q)),
        job$redraws, seeds[2], NULL, setting$groups,
        favours_connected = TRUE
      )
      replies[-1] <- lapply(redraws, reply)
    }
    progress(1)
    replies
  })
}

bootstrap_table <- function(values, flipped, level) {
  terms <- rownames(values$draws)
  rows <- vapply(seq_along(terms), function(term) {
    drawn <- values$draws[term, 1, ]
    hidden <- hidden_changes(
      drawn[values$source], values$rivals[term, 1, ], values$rivals[term, 2, ],
      values$habit
    )
    redrawn <- matrix(values$draws[term, -1, ], bootstrap_redraws)
    bootstrap_row(drawn, redrawn, hidden, margin_factor(flipped$n), level)
  }, c(estimate = 0, low = 0, high = 0, doubted = 0))
  limits <- cbind(rows["low", ], rows["high", ])
  error <- ifelse(limits[, 1] == limits[, 2], 0, implied_error(limits, level))
  table <- statistic_rows(
    terms, rows["estimate", ], error, limits, flipped$info$epsilon, level
  )
  doubted <- doubted_terms(terms, rows["doubted", ] == 1, flipped)
  with_about(table, c(attr(table, "about"), list(
    approximate = terms, doubted = if (length(doubted) > 0) doubted
  )))
}

# Warns of the `terms` that are `doubted`, and returns them. If even the number
# of edges is a guess, that is all of them.
doubted_terms <- function(terms, doubted, flipped) {
  swamped <- hides_edges(flipped)
  terms <- terms[doubted | swamped]
  if (length(terms) > 0) {
    warn_graphveil(c(
      "The model cannot be trusted for {.field {terms}}: the truth may well lie
       outside the interval.",
      i = if (swamped) {
        "The release is too noisy to show even how many edges the original has.
         {.fn estimate_edges} gives the range that is possible."
      } else {
        "Graphs that this much noise makes alike have different values, so the
         estimate rests on what the model assumes."
      }
    ), c("model", if (swamped) "swamped"))
  }
  terms
}

# A few terms are taken for different quantities, and many for one.
statistic_rows <- function(terms, estimate, error, limits, epsilon, level) {
  estimate[is.na(estimate)] <- NA
  estimate_table(
    terms, unname(estimate), unname(error), limits, epsilon, level,
    quantity = if (length(terms) > 10) "statistic" else terms
  )
}
