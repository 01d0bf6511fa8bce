# Takes the measurements of synthesis. This code never holds the graph: it sees
# public numbers and the meter's answers.

# Tails are counted up to this degree. Hubs past it show in other readings.
longest_tail <- 1000L

# The evidence for the posterior model. `groups` is a list of public factors.
gather_evidence <- function(meter, groups) {
  space <- meter$space
  edges <- measure_counts(meter, "edges", edge_rate(rate_left(meter), space))
  m <- min(max(sum(edges$value), space$n / 2), all_pairs(space$n, space))
  total <- if (length(space$levels) > 1) measure_total_weight(meter, m)
  rates <- summary_rates(rate_left(meter), space, m, groups)
  summaries <- measure_summaries(meter, rates, m)
  counts <- Map(
    measure_mixing, list(meter), list(rates), groups, seq_along(groups)
  )
  structure <- if (length(space$levels) > 1) {
    measure_weighted_structure(meter, m, summaries$typical, groups, total)
  } else {
    measure_structure(meter, m, summaries$typical)
  }
  flips <- structure$flips
  attributes <- Map(function(groups, read) {
    mixing_readings(groups, space, flips, read$matches, read$table)
  }, groups, counts)
  c(summaries, structure[c("degrees", "flips", "division", "levels")], list(
    space = space,
    edges = edge_readings(space, flips, edges, structure$degrees),
    attributes = c(structure$attributes, attributes)
  ))
}

# The parts of epsilon, with each attribute's name in place of its number.
named_parts <- function(meter, groups) {
  parts <- meter_parts(meter)
  index <- as.integer(sub("^[^0-9]*", "", names(parts)))
  names(parts) <- paste0(
    sub("[0-9]+$", "", names(parts)),
    ifelse(is.na(index), "", names(groups)[index])
  )
  parts
}

measure_summaries <- function(meter, rates, m) {
  space <- meter$space
  read <- function(name, ...) measure_counts(meter, name, rates[name], ...)
  tails <- read("tails", top = min(space$n - 1L, longest_tail))
  typical <- typical_degree(tails, space, m)
  pivot <- closure_pivot(typical, space, m, rates["closure"])
  components <- read("components", cap = 1L)
  list(
    tails = tails, typical = typical, pivot = pivot, mutual = read("mutual"),
    closure = read("closure", pivot = pivot),
    gap = read("gap"),
    components = components, island_cap = island_cap,
    islands = measure_counts(
      meter, "components",
      island_rate(rate_left(meter), space, components$value),
      cap = island_cap, part = "islands"
    )
  )
}

# The edges between the classes of `group`, which counts from 0.
measure_cells <- function(meter, rate, group, groups, part) {
  space <- meter$space
  measure_counts(
    meter, "group_edges", rate,
    group = node_classes(group, groups, space),
    groups = groups * part_count(space), part = part
  )
}

measure_mixing <- function(meter, rates, groups, index) {
  group <- as.integer(groups) - 1L
  parts <- paste0(c("matches_", "mixing_"), index)
  list(
    matches = measure_counts(
      meter, "matches", rates[parts[1]], group = group, part = parts[1]
    ),
    table = measure_cells(
      meter, rates[parts[2]], group, nlevels(groups), parts[2]
    )
  )
}

# Spends all that is left: on flips if they pay, or else on degrees, their
# mixing, and private groups if the neighbours' signal beats the noise.
measure_structure <- function(meter, m, typical) {
  space <- meter$space
  left <- rate_left(meter)
  keep <- keep_probability(left, space, m)
  if (keep > 0) {
    rate <- extra_degree_rate(left, space, m, keep)
    degrees <- measure_counts(meter, "degrees", rate)
    return(list(degrees = degrees, flips = measure_flips(meter, keep)))
  }
  rate <- degree_rate(left, space, m)
  mixing <- degree_mixing_rate(left, space, m)
  left <- left - sum(mixing)
  search <- group_search(left - rate, space, m, typical)
  if (search$groups < 2) rate <- left
  degrees <- measure_counts(meter, "degrees", rate)
  weight <- pmin(pmax(rowSums(matrix(degrees$value, space$n)), 0), space$n - 1)
  list(
    degrees = degrees,
    attributes = if (length(mixing) > 0) {
      list(measure_classes(meter, mixing, degree_classes(weight)))
    },
    division = if (search$groups >= 2) measure_division(meter, search, weight)
  )
}

# The same, and the evidence of `levels`: by flips that show them if those pay.
measure_weighted_structure <- function(meter, m, typical, groups, total) {
  space <- meter$space
  count <- length(space$levels)
  shown <- keep_probability(rate_left(meter), space, m, count) > 0
  levels <- measure_scores(meter, m, groups, total, shown)
  if (!shown) {
    return(c(measure_structure(meter, m, typical), list(levels = levels)))
  }
  # They show about as many false ties as plain flips would at this rate.
  plain_rate <- max(rate_left(meter) - log(count), 0)
  rate <- extra_degree_rate(plain_rate, space, m, 1)
  degrees <- measure_counts(meter, "degrees", rate)
  drawn <- meter_levels(meter, meter_left(meter))
  list(
    degrees = degrees,
    flips = list(edges = t(drawn$edges), q = drawn$q, lose = drawn$q / count),
    levels = c(levels, list(shown = drawn$level - 1L))
  )
}

measure_classes <- function(meter, rate, classes) {
  table <- measure_cells(
    meter, rate, as.integer(classes) - 1L, nlevels(classes), "degree_mixing"
  )
  mixing_readings(classes, meter$space, table = table)
}

measure_division <- function(meter, search, weight) {
  share <- meter_left(meter) - search$counting * meter$spend$adjacency
  group <- meter_groups(meter, share, search$groups, search$passes, weight)
  list(
    group = group, groups = search$groups,
    cells = measure_cells(meter, Inf, group, search$groups, "group_edges")
  )
}

measure_flips <- function(meter, keep) {
  if (keep <= 0.5) {
    return(meter_sparse_flips(meter, meter_left(meter), keep))
  }
  flips <- meter_flips(meter, meter_left(meter), by_column = FALSE)
  c(flips, lose = flips$q)
}
