#' Round edge weights to public levels
#'
#' For the curator: a weighted release needs every weight to be one of a few
#' public `levels`. This moves each weight to the nearest, and says on the
#' console what that cost. The result is still the sensitive graph, and the
#' message is **not private**.
#'
#' Each pair of vertices is rounded by its own weight alone, so rounding costs
#' no privacy. A release then describes the rounded graph, and its intervals do
#' not allow for the rounding. [compare_graphs()] of the two graphs gives the
#' whole account.
#'
#' * Repeated edges add up first, and keep the other attributes of the first.
#'   Loops are dropped.
#' * A weight beyond the levels takes the outermost one, and a weight half way
#'   between two takes the lower.
#' * A weight of 0 is no edge, unless 0 is a level.
#' * A missing weight is an error, as is one whose sign no level has.
#'
#' @section Choosing levels:
#' Fix them from what is public, such as a questionnaire's scale or the length
#' of a study, and compare your candidates with [plan_release()]. Quantiles of
#' the weights, or their maximum, would be published as they are. Trying levels
#' until this function's message looks good also leaks, and no budget counts it.
#'
#' @param graph An igraph graph, a `tbl_graph` or a statnet `network`, with the
#'   numeric edge attribute `weight`.
#' @param levels A numeric vector: the weights that an edge may have.
#' @param ... Must be empty.
#' @param scale A string: how nearness is measured. `"log"` has the least
#'   relative error, and suits counts and durations. `"linear"` has the least
#'   absolute error, and is always used where two neighbouring levels do not
#'   have one sign.
#' @returns An igraph graph with the same vertices and attributes, for
#'   [privatize_graph()] and the other functions that take `levels`.
#' @examples
#' contacts <- igraph::make_graph("Zachary")
#' igraph::E(contacts)$weight <- ceiling(100 / seq_len(78))
#' levels <- c(2, 8, 32, 128)
#' rounded <- round_weights(contacts, levels)
#' release <- privatize_graph(rounded, epsilon = 4, levels = levels)
#' @export
round_weights <- function(graph, levels, ..., scale = c("log", "linear")) {
  call <- begin_call()
  check_no_dots(call)
  leave_generator_unstarted(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  check_graph(graph, "graph", call)
  if (missing(levels) || is.null(levels)) {
    stop_must_be(
      levels, "levels", "finite numbers",
      "List the weights that an edge may have.", call
    )
  }
  levels <- check_levels(levels, call)
  scale <- check_choice(scale, "scale", c("log", "linear"), call)
  if (!has_weights(graph) && igraph::ecount(graph) > 0) {
    stop_graphveil(
      "{.arg graph} has no edge attribute {.field weight} to round.",
      "To count repeated edges, give each the weight 1.", call, "kind"
    )
  }
  bare <- weighted_graph(graph, TRUE, "graph", call)
  check_signs(bare$weight, levels, call)
  tied <- bare$weight != 0 | 0 %in% levels
  rounded <- replace(nearest_level(bare$weight, levels, scale), !tied, 0)
  report_rounding(bare, rounded, levels, sum(!tied))

  edges <- igraph::as_edgelist(graph, names = FALSE)
  pairs <- rows_by_pair(edges, bare$directed)
  weight <- rep(NA_real_, nrow(edges))
  weight[pairs$rows[pairs$first][tied]] <- rounded[tied]
  igraph::edge_attr(graph)[["weight"]] <- weight
  igraph::delete_edges(graph, which(is.na(weight)))
}

check_signs <- function(weight, levels, call) {
  stray <- weight[!sign(weight) %in% c(0, sign(levels))]
  if (length(stray) > 0) {
    stop_graphveil(
      "A pair has the weight {describe(stray[1])}, but no level is
       {if (stray[1] < 0) 'negative' else 'positive'}.",
      "Add such a level. If the weight is a code for a missing answer, delete
       the edge.", call
    )
  }
}

# `levels` are ascending.
nearest_level <- function(weight, levels, scale) {
  below <- findInterval(weight, levels)
  low <- levels[pmax(below, 1)]
  high <- levels[pmin(below + 1, length(levels))]
  up <- weight - low > high - weight
  if (scale == "log") {
    up[low > 0] <- (weight / low > high / weight)[low > 0]
    up[high < 0] <- (low / weight > weight / high)[high < 0]
  }
  replace(low, up, high[up])
}

# `rounded` has a weight for each edge of `bare`, of which some were `dropped`.
report_rounding <- function(bare, rounded, levels, dropped) {
  weight <- bare$weight
  if (dropped > 0) {
    inform_graphveil("Dropped {dropped} edge{?s} of weight 0.", "zeros")
  }
  moved <- sum(rounded != weight)
  if (moved == 0) {
    return(invisible())
  }
  before <- vertex_strengths(bare)
  after <- vertex_strengths(replace(bare, "weight", list(rounded)))
  beyond <- sum(weight > max(levels, 0) | weight < min(levels, 0))
  # nolint start: object_usage_linter. The message uses them.
  totals <- vapply(c(sum(weight), sum(rounded)), format, "", digits = 4)
  change <- signif(100 * sum(abs(after - before)) / sum(abs(before)), 2)
  # nolint end
  inform_graphveil(
    c(
      "Rounded {moved} of {length(weight)} weight{?s}. These figures are not
       private.",
      i = "The total weight went from {totals[1]} to {totals[2]}.",
      i = if (is.finite(change)) "Strengths moved by {change}% of their mean.",
      i = if (beyond > 0) "{beyond} weight{?s} {?was/were} past the last level."
    ),
    "rounding"
  )
}
