# Checks of what privatize_statistics() is asked for. None looks at an edge.

most_degree_rows <- 1e7

# `space` is a bare graph without edges.
check_statistics <- function(statistics, space, unit, call) {
  known <- names(statistic_recipes$edge)
  statistics <- check_choice(statistics, "statistics", known, call, TRUE)
  refuse <- function(names, problem, hint, kind = "kind") {
    asked <- intersect(statistics, names)
    if (length(asked) > 0) {
      stop_graphveil(
        paste("{.val {asked}} cannot be released", problem), hint, call, kind
      )
    }
  }
  served <- names(statistic_recipes[[unit]])
  refuse(
    setdiff(known, served), "with {.code unit = \"vertex\"}.",
    "That unit serves {.val {served}}.", "argument"
  )
  if (space$directed) {
    refuse(
      "spectral_radius", "for a directed graph: one arc can move it too far.",
      "Drop the directions, which can only raise it."
    )
  } else {
    refuse("reciprocity", "for an undirected graph.", "Leave it out.")
  }
  if (!is.null(space$side)) {
    refuse(
      c("triangles", "transitivity"), "for a bipartite graph.",
      "Such a graph has no triangles."
    )
  }
  if (space$n > most_degree_rows) {
    refuse(
      "degrees", "for over {format_count(most_degree_rows)} vertices.",
      "It has a row for each possible degree.", "size"
    )
  }
  if (all_pairs(space$n, space) == 0) {
    stop_graphveil(
      "{.arg graph} has no pair of vertices that could be tied.", character(),
      call
    )
  }
  statistics
}

# The positive shares, named by the statistics that pay them.
check_shares <- function(shares, statistics, call) {
  if (is.null(shares)) {
    paid <- statistics[!follows(statistics, statistics)]
    return(rlang::set_names(rep(1, length(paid)), paid))
  }
  hint <- "Give a number for each of {.arg statistics}, or name those that pay."
  names <- if (is.null(names(shares))) statistics else names(shares)
  shares <- check_numbers(
    shares, "shares", "finite numbers of at least 0",
    function(x) is.finite(x) & x >= 0, hint, call, FALSE
  )
  if (length(names) != length(shares) || anyDuplicated(names) > 0 ||
        !all(names %in% statistics)) {
    stop_graphveil(
      "{.arg shares} does not match {.arg statistics}.", hint, call
    )
  }
  paying <- shares > 1e-100 * max(shares, 0)
  unpaid <- setdiff(
    statistics[!follows(statistics, names[paying])], names[paying]
  )
  if (length(unpaid) > 0) {
    stop_graphveil(
      "{.val {unpaid[1]}} has no share, and follows from none that has.", hint,
      call
    )
  }
  rlang::set_names(shares, names)[paying]
}

# NULL, or the cap as an integer.
check_cap <- function(max_degree, space, unit, call) {
  if (is.null(max_degree)) {
    return(NULL)
  }
  if (unit != "vertex") {
    stop_graphveil(
      "{.arg max_degree} is only for {.code unit = \"vertex\"}.",
      "Give that to protect a person, or leave {.arg max_degree} out.", call
    )
  }
  hint <- "Give a public cap on the degrees, or NULL to have one chosen."
  min(check_whole(max_degree, "max_degree", hint, call), most_degree(space))
}

# NULL if no statistic needs groups. Otherwise a list of the factor `groups`,
# the `values` of its levels as they were given, and the attribute's `name`.
public_groups <- function(groups, graph, statistics, call) {
  needing <- intersect(statistics, c("mixing", "assortativity"))
  if (length(needing) == 0) {
    return(NULL)
  }
  if (is.null(groups)) {
    stop_graphveil(
      "{.val {needing[1]}} needs {.arg groups}.",
      "Give the name of a public vertex attribute, or a group for each vertex.",
      call
    )
  }
  owner <- list(
    n = igraph::vcount(graph), vertices = igraph::vertex_attr(graph),
    arg = "graph"
  )
  named <- is_attribute_name(groups, owner)
  name <- if (named) as_utf8(as.vector(groups)) else "groups"
  given <- group_values(groups, owner, call)
  values <- bare_subset(given, seq_along(given), sort_levels = TRUE)
  if (is.factor(values)) values <- droplevels(values)
  # The table shows no order of the vertices that could vouch for the levels.
  report_level_order(values, given, name, shown = FALSE)
  groups <- as_groups(values, call)
  if ("assortativity" %in% statistics) check_several_groups(groups, call)
  # Numbers that print alike share a group, and the first met would show the
  # order of the vertices. So the least stands for them, and 0 for -0.
  first <- if (is.double(values)) order(values) else seq_along(values)
  values <- values[first][match(levels(groups), groups[first])]
  list(
    groups = groups, name = name,
    values = if (is.double(values)) values + 0 else values
  )
}
