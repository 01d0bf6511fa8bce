# Checks of what privatize_statistics() is asked for. None looks at an edge.

# `space` is a bare graph without edges.
check_statistics <- function(statistics, space, unit, call) {
  table <- statistic_table()
  statistics <- check_choice(statistics, "statistics", names(table), call, TRUE)
  served <- names(Filter(\(x) unit %in% names(x$queries), table))
  if (!all(statistics %in% served)) {
    stop_graphveil(
      "{.val {setdiff(statistics, served)}} cannot be released with
       {.code unit = \"{unit}\"}.", "That unit serves {.val {served}}.", call
    )
  }
  kinds <- c(kind_names(space), if (!space$directed) "undirected")
  for (name in statistics) {
    refused <- setdiff(kinds, table[[name]]$kinds)
    if (length(refused) > 0) {
      stop_graphveil(
        "{.val {name}} cannot be released for {refused[1]} graphs.",
        stats::na.omit(table[[name]]$not_for[refused[1]]), call, "kind"
      )
    }
    if (space$n > table[[name]]$max_vertices) {
      stop_graphveil(
        "{.val {name}} cannot be released for over
         {format_count(table[[name]]$max_vertices)} vertices.",
        "Its table would be too long. Leave it out.", call, "size"
      )
    }
  }
  if (all_pairs(space$n, space) == 0) {
    stop_graphveil(
      "{.arg graph} has no pair of vertices that could be tied.", character(),
      call
    )
  }
  undirected <- names(Filter(\(x) !x$uses_arcs, table[statistics]))
  if (space$directed && length(undirected) > 0) {
    inform_graphveil(
      "Directions were left out of {.val {undirected}}: two vertices are tied if
       either arc is there.", "undirected"
    )
  }
  statistics
}

# Which of the `statistics` follow from the counts of those that are `paid` for.
follows <- function(statistics, paid) {
  statistics %in% unlist(lapply(statistic_table()[paid], `[[`, "gives"))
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
  if (!unit$whole_vertex) {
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
  needed <- vapply(statistic_table()[statistics], `[[`, 0, "groups")
  if (all(needed == 0)) {
    return(NULL)
  }
  if (is.null(groups)) {
    stop_graphveil(
      "{.val {statistics[needed > 0][1]}} needs {.arg groups}.",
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
  if (any(needed > 1)) {
    check_several_groups(groups, call)
    inform_nominal(values)
  }
  # Numbers that print alike share a group, and the first met would show the
  # order of the vertices. So the least stands for them, and 0 for -0.
  first <- if (is.double(values)) order(values) else seq_along(values)
  values <- values[first][match(levels(groups), groups[first])]
  list(
    groups = groups, name = name,
    values = if (is.double(values)) values + 0 else values
  )
}
