#' Release statistics of a network, protecting a tie or a person
#'
#' Publishes the numbers themselves, each with an interval. For a few numbers
#' this is tens to hundreds of times as accurate as estimating them from a
#' released graph, but nothing else can be learnt afterwards. It is also the one
#' way here to protect a whole person.
#'
#' @eval statistics_help()
#' @section Statistics:
#' Triangles, transitivity and components ignore directions, and all ignore
#' weights, each with a message. Degrees come for each direction and each side,
#' with terms such as `"in-degree <= 3"`. An outbreak dies out if its ratio of
#' infection to recovery is below one over the spectral radius. One arc can move
#' that of a directed graph from 0 to about \eqn{n / (2 \log n)}.
#'
#' @section Sharing epsilon:
#' The statistics share `epsilon` evenly, but one that follows from another's
#' noisy counts costs nothing: assortativity from mixing, triangles from
#' transitivity, and edges from mixing, assortativity or reciprocity. It then
#' has the noise of all those counts. Where there are many groups, or the unit
#' is a vertex, a share of its own makes it far more precise.
#'
#' @section Intervals:
#' They cover the privacy noise, and are made from the noisy counts alone. Each
#' holds by itself with a probability of at least `level`. That is approximate
#' for reciprocity, assortativity, and edges that follow from other counts.
#' Counts are unbiased, and so can be negative. Ratios and shares stay in their
#' range. For triangles, transitivity and degrees, `std.error` is that of a
#' normal interval of the same width.
#'
#' @section Protecting a person:
#' With `unit = "vertex"`, graphs are neighbours if they have one roster and
#' differ only in the edges at one vertex. So all of a person's ties are hidden
#' together. That they are on the roster, and their group, stay public.
#'
#' One person could have any number of ties, so each count takes at most so many
#' of them: the cap. In a directed graph it applies to in- and out-degrees each.
#' The guarantee holds even where the data exceed the cap. The noise grows with
#' the cap, and for mixing also with the number of groups.
#'
#' **The intervals are for the capped counts.** Those are the original's if no
#' degree passes the cap. Otherwise edges are lost:
#' * For edges and mixing, only the lower limits still hold for the original.
#'   For shares of degrees, only the upper ones do.
#' * Each cell of mixing is capped by itself, as are the edges within and
#'   between groups. Full cells lose the most, so assortativity and fitted
#'   effects come out too weak, and their intervals do not allow for that.
#'
#' Give `max_degree` from what is public, such as a survey's limit on
#' nominations, and never from the data. Without it, 35% of `epsilon` goes to
#' choosing a cap, which on a small graph is sometimes too low. [privacy_info()]
#' gives the cap.
#'
#' @inheritParams privatize_graph
#' @param graph An igraph graph, which may be directed: the sensitive network.
#' @param epsilon A number of at least 0: the total privacy loss. `Inf` adds no
#'   noise, with a warning.
#' @param adjacency A whole number: how many edges, or vertices, to hide
#'   together.
#' @param statistics A character vector of the names above. `"degrees"` takes up
#'   to 1e7 vertices.
#' @param groups The name of a public vertex attribute, or a vector with a group
#'   for each vertex, of at most 2000 groups. A named vector is matched by
#'   vertex name. They must not be computed from the edges.
#' @param unit A string: whether to protect an `"edge"` or a `"vertex"`.
#' @param max_degree For a vertex, a whole number: the public cap. `NULL` has it
#'   chosen privately.
#' @param shares `NULL`, or numbers of at least 0 in proportion to which the
#'   statistics share `epsilon`: one for each, or named. A statistic with none
#'   must follow from another.
#' @param level A number between 0 and 1: the coverage of the intervals.
#' @returns A [table of estimates][graphveil_estimates], which [privacy_info()]
#'   reads and [write_release()] stores. If it has mixing, [estimate_model()]
#'   fits terms of the groups to it.
#' @seealso `vignette("choosing")` for when to use it, and `vignette("privacy")`
#'   for the guarantee.
#' @examples
#' graph <- igraph::sample_sbm(600, diag(0.03, 3) + 0.005, rep(200, 3))
#' grade <- rep(7:9, each = 200)
#' privatize_statistics(
#'   graph, epsilon = 1,
#'   statistics = c("edges", "transitivity", "assortativity"), groups = grade
#' )
#'
#' # Hiding all the ties of any one pupil
#' privatize_statistics(
#'   graph, epsilon = 1,
#'   statistics = "assortativity", groups = grade, unit = "vertex",
#'   max_degree = 20
#' )
#' @export
privatize_statistics <- function(graph, epsilon, adjacency = 1, ...,
                                 statistics, groups = NULL,
                                 unit = c("edge", "vertex"), max_degree = NULL,
                                 shares = NULL, bipartite = FALSE,
                                 level = 0.95, budget = NULL, seed = NULL) {
  call <- begin_call()
  check_no_dots(call)
  leave_generator_unstarted(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  n <- check_graph(graph, "graph", call)
  spend <- check_spend("statistics", epsilon, adjacency, budget, seed, call)
  spend$unit <- check_unit(unit, call)
  kind <- check_kind(graph, bipartite, NULL, call)
  space <- new_bare_graph(NULL, n, kind)
  statistics <- check_statistics(statistics, space, spend$unit$name, call)
  shares <- check_shares(shares, statistics, call)
  public <- public_groups(groups, graph, statistics, call)
  setting <- list(
    space = space, level = check_level(level, call), groups = public$groups,
    cap = check_cap(max_degree, space, spend$unit, call)
  )

  meter <- new_meter(
    bare_graph(graph, NULL, kind), spend, call,
    settings = c(
      kind$side, spend$unit$key_code, as.integer(setting$groups), shares
    )
  )
  rm(graph)
  charge_meter(meter, "privatize_statistics")
  queries <- paid_queries(shares, spend$unit$name)
  found <- measure_statistics(meter, queries, setting)
  setting$cap <- found$cap
  info <- new_privacy_info(spend, kind = kind)
  info$unit <- spend$unit$name
  info$max_degree <- if (!is.null(found$cap)) as.double(found$cap)
  info$parts <- meter_parts(meter)
  asked <- unname(statistic_table()[statistics])
  table <- do.call(rbind, lapply(asked, function(statistic) {
    rows <- statistic$rows(found$answers, setting)
    estimate_table(
      rows$term, rows$estimate, rows$error, rows$limits, info$epsilon,
      setting$level, if (is.null(rows$quantity)) rows$term else rows$quantity,
      rows$cells
    )
  }))
  stored <- Map(function(query, answer) {
    if (!is.null(query$stored)) query$stored(answer, public, setting)
  }, queries, found$answers)
  as_statistics(table, info, do.call(c, unname(stored)))
}
