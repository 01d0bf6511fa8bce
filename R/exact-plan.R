#' What a given epsilon will buy
#'
#' Describes the release that [privatize_graph()] would make, from public
#' numbers alone. It costs no privacy, so long as `edges` is a public figure or
#' a rough guess rather than the true count.
#'
#' @param n A whole number of vertices, or two for the sides of a bipartite
#'   graph.
#' @param edges A number: about how many edges the graph has.
#' @param epsilon A numeric vector with values of at least 0.
#' @inheritParams privatize_graph
#' @param directed `TRUE` plans for a directed graph.
#' @returns A data frame with a row for each `epsilon`, and a `plot()` method.
#'
#' | Column | Meaning |
#' | --- | --- |
#' | `flip_probability` | The chance that a pair changes |
#' | `true_edges`, `false_edges` | The expected real and false edges released |
#' | `real_share` | `true_edges` as a share of both |
#' | `edges_se`, `degree_se` | Standard errors of the estimated counts |
#' | `memory` | Roughly the bytes needed to build the igraph object |
#' | `odds_factor` | The most that the odds on one edge can multiply by |
#' | `max_belief` | The most that a belief of 50% in one edge can rise to |
#'
#' `degree_se` is for an in- or out-degree in a directed graph, and for the
#' noisier side in a bipartite one. With `levels` there are three more columns:
#'
#' | Column | Meaning |
#' | --- | --- |
#' | `weight_se`, `strength_se` | The same for total weight and a strength |
#' | `rounding_error` | The worst relative error of [round_weights()] |
#'
#' `rounding_error` holds for weights from the lowest level to the highest.
#' The two standard errors take the edges to be spread evenly over the levels.
#' Where heavy ties are rare, they are smaller. More levels round less and add
#' more noise, and the noise grows in proportion to the top level.
#' @examples
#' plan <- plan_release(n = 500, edges = 5000, epsilon = seq(0.5, 6, by = 0.5))
#' plan[c(2, 5, 10), ]
#' plot(plan)
#'
#' # Two levels or four, for weights up to 256?
#' plan_release(75, 1000, 4, levels = c(16, 256))[11:13]
#' plan_release(75, 1000, 4, levels = c(4, 16, 64, 256))[11:13]
#' @export
plan_release <- function(n, edges, epsilon, adjacency = 1, ...,
                         directed = FALSE, levels = NULL) {
  call <- begin_call()
  check_no_dots(call)
  hint <- "Give the number of vertices, or of each side's."
  n <- as.double(check_whole(n, "n", hint, call, low = 0, single = FALSE))
  if (!length(n) %in% 1:2) {
    stop_must_be(n, "n", "one or two numbers", hint, call)
  }
  ways <- 1 + check_flag(directed, "directed", call)
  pairs <- ways * if (length(n) == 2) prod(n) else pair_count(n)
  edges <- check_numbers(
    edges, "edges", paste("a number from 0 to", format_count(pairs)),
    function(x) x >= 0 & x <= pairs, "Give a rough, public count.", call
  )
  epsilon <- check_epsilon(epsilon, call, single = FALSE)
  adjacency <- check_adjacency(adjacency, call)
  rate <- epsilon / adjacency
  kind <- list(levels = check_levels(levels, call))
  q <- change_probability(epsilon, adjacency, kind)
  lose <- q / other_states(kind)
  true_edges <- edges * (1 - lose)
  false_edges <- (pairs - edges) * q
  # Of a sum over `count` pairs, where that over all pairs has this `variance`
  # in the release. The divisor is 1 - q - lose, which must never be -0.
  error <- function(count, variance) {
    if (pairs == 0) {
      return(0 * q)
    }
    sqrt(variance * count / pairs) / (abs(expm1(-rate)) * (1 - q))
  }
  at_vertex <- max(n) - (length(n) == 1)
  variance <- true_edges * lose + false_edges * (1 - q)
  plan <- data.frame(
    epsilon, flip_probability = q, true_edges, false_edges,
    real_share = true_edges / (true_edges + false_edges),
    edges_se = error(pairs, variance), degree_se = error(at_vertex, variance),
    memory = igraph_edge_bytes * (true_edges + false_edges) + 32 * sum(n),
    odds_factor = exp(rate), max_belief = stats::plogis(rate)
  )
  if (!is.null(levels)) {
    variance <- released_weight_variance(kind$levels, edges, pairs, q + lose)
    plan$weight_se <- error(pairs, variance)
    plan$strength_se <- error(at_vertex, variance)
    plan$rounding_error <- rep(worst_rounding(kind$levels), nrow(plan))
  }
  structure(plan, class = c("graphveil_plan", "data.frame"))
}

# The variance of a release's total weight, if its `edges` are spread evenly
# over the `levels`. A pair takes a state at random with the chance `redraw`.
released_weight_variance <- function(levels, edges, pairs, redraw) {
  squares <- (c(0, levels) - mean(c(0, levels)))^2
  original <- (pairs - edges) * squares[1] + edges * mean(squares[-1])
  redraw * (pairs * mean(squares) + (1 - redraw) * original)
}

# The largest relative error of rounding to `levels` on a log scale, within
# their range. A weight beside the level 0 can lose all of itself.
worst_rounding <- function(levels) {
  low <- levels[-length(levels)]
  high <- levels[-1]
  errors <- sqrt(pmax(abs(high / low), abs(low / high))) - 1
  errors[low == 0 | high == 0] <- 1
  errors[low < 0 & high > 0] <- Inf
  max(errors, 0)
}

#' @rdname plan_release
#' @param x A result of `plan_release()`.
#' @param ... Must be empty. For `plot()`, graphical parameters for both panels.
#' @export
plot.graphveil_plan <- function(x, ...) {
  call <- begin_call()
  check_dots_named(call)
  rows <- x[order(x$epsilon), ]
  rows <- rows[is.finite(rows$epsilon) & is.finite(log(rows$degree_se)), ]
  if (nrow(rows) == 0) {
    stop_graphveil(
      "{.arg x} has no row with both noise and signal to plot.",
      "Plan for positive, finite values of {.arg epsilon}.", call
    )
  }
  colours <- plot_colours(3)
  panel <- function(values, usual) {
    draw_with(graphics::matplot, c(usual, list(
      x = rows$epsilon, y = values, type = "o", pch = 20, lty = 1, lwd = 1.5,
      xlab = expression(epsilon)
    )), ...)
  }
  with_panels(2, {
    panel(
      cbind(rows$max_belief, rows$real_share),
      list(col = colours[1:2], ylim = 0:1, ylab = "Probability")
    )
    panel(
      rows$degree_se, list(col = colours[3], log = "y", ylab = "Standard error")
    )
    top_legend(
      c(
        "Belief, from 50%", "Released edges that are real", "Error of a degree"
      ),
      colours
    )
  })
  invisible(x)
}
