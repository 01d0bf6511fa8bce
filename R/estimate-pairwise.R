# A model whose dyads are nearly all different, as with a continuous covariate.
# A table of their patterns would be huge, so it keeps only how to work out each
# covariate, and the likelihood visits every dyad. estimate-patterns.R says what
# a dyad is.
#
# Vertices have places in an `order` that keeps each side together. A run is the
# dyads from one place to a range of others. A column is a list of the arguments
# of join_ends(), with a number for each place. Or its form is "listed": `from`
# has the sorted keys of the pairs where it is not 0, and `values` is NULL if
# all are 1.

# In the order of PairColumn::Form.
column_forms <- c("sum", "gap", "same", "entry", "listed")

# The work grows with the dyads, and with the square of the coefficients.
most_dyads <- function(coefficients) {
  floor(5e9 / max(coefficients, 5)^2)
}

dyad_count <- function(space, mutual) {
  all_pairs(space$n, space) / (1 + mutual)
}

# Whether a pairwise model is quicker than a table with this `folding`, or is
# the only one that fits. A model that is too large for both is refused.
is_pairwise <- function(terms, flipped, folding, call) {
  listed <- lapply(terms, function(term) term$special$from)
  cells <- folding$cells + sum(lengths(listed))
  if (cells <= 1e5 || !is.null(flipped$mixing)) {
    return(FALSE)
  }
  mutual <- has_mutual(terms)
  dyads <- dyad_count(flipped, mutual)
  width <- length(coefficients_of(terms, call))
  if (dyads > most_dyads(width)) {
    if (folding$cells > most_cells) stop_too_many_dyads(width, call)
    return(FALSE)
  }
  # These are rough times for a dyad and for a cell.
  dyads * (10 + width^2 / 4) < cells * (150 + width) ||
    folding$cells > most_cells || cells * width * (1 + mutual) > most_covariates
}

stop_too_many_dyads <- function(width, call) {
  stop_graphveil(
    "The model tells too many kinds of vertex apart to count pairs together.
     With {width} coefficient{?s} it may then have at most
     {format_count(most_dyads(width))} pairs, and the release has more.",
    "Round its numeric attributes, as in {.code nodecov(~round(age))}, or merge
     groups.", call, "size"
  )
}

# The coefficients' `names`, the `order`, the `runs`, whether ties are `mutual`
# or `directed`, and the columns `forward` and, if mutual, `backward`. It is an
# environment, so that a saved fit has one copy for all that use it.
pairwise_model <- function(terms, space, call) {
  order <- if (is.null(space$side)) seq_len(space$n) else order(space$side)
  mutual <- has_mutual(terms)
  columns <- function(turned) {
    unname(do.call(c, lapply(terms, term_columns, order, turned)))
  }
  list2env(parent = emptyenv(), list(
    names = coefficients_of(terms, call), order = order, mutual = mutual,
    directed = space$directed,
    runs = dyad_runs(space, space$directed && !mutual),
    forward = columns(FALSE), backward = if (mutual) columns(TRUE)
  ))
}

# A column for each run: its place, its first partner and one past its last,
# counted from 0.
dyad_runs <- function(space, ordered) {
  n <- space$n
  place <- seq_len(n) - 1
  # The first partner after each place, and one past the last before it.
  after <- place + 1
  before <- place
  if (!is.null(space$side)) {
    first <- sum(!space$side)
    after <- ifelse(place < first, first, n)
    before <- ifelse(place < first, 0, first)
  }
  runs <- cbind(rbind(place, after, n), if (ordered) rbind(place, 0, before))
  matrix(as.integer(runs[, runs[2, ] < runs[3, ]]), 3)
}

# A term's columns, for each dyad or for the dyad `turned` round.
term_columns <- function(term, order, turned) {
  join <- function(form, from, to, values = NULL) {
    ends <- list(as.double(from), as.double(to))[c(1 + turned, 2 - turned)]
    if (form == "gap") values <- as.double(values)
    list(form = form, from = ends[[1]], to = ends[[2]], values = values)
  }
  if (!is.null(term$group)) {
    list(join("same", term$group[order], term$group[order]))
  } else if (!is.null(term$special)) {
    ends <- term$special[c(1 + turned, 2 - turned)]
    list(listed_column(ends[[1]], ends[[2]], order, term$special$value))
  } else {
    term$columns(order, order, join)
  }
}

listed_column <- function(from, to, order, values = NULL) {
  place <- order(order) - 1L
  keys <- pair_key(place[from], place[to], length(order))
  if (is.unsorted(keys)) {
    sorted <- order(keys)
    keys <- keys[sorted]
    values <- values[sorted]
  }
  list(form = "listed", from = keys, to = NULL, values = values)
}

# A column of the released `edges` for each arc of a dyad.
tie_columns <- function(model, edges) {
  if (model$directed && !model$mutual) {
    return(list(listed_column(edges[, 1], edges[, 2], model$order)))
  }
  place <- order(model$order)
  turned <- place[edges[, 1]] > place[edges[, 2]]
  edges[turned, ] <- edges[turned, 2:1]
  arcs <- if (model$mutual) list(!turned, turned) else list(TRUE)
  lapply(arcs, function(kept) {
    kept <- rep_len(kept, nrow(edges))
    listed_column(edges[kept, 1], edges[kept, 2], model$order)
  })
}

# The fields of a PairModel.
pairwise_data <- function(model, ties, gain, lose) {
  columns <- c(model$forward, ties[1], model$backward, ties[-1])
  list(
    columns = lapply(columns, function(column) {
      replace(column, "form", match(column$form, column_forms) - 1L)
    }),
    runs = model$runs, arcs = length(ties), vertices = length(model$order),
    mutual = match("mutual", model$names, 1L), gain = gain, lose = lose
  )
}

pairwise_misfit <- function(model, ties, gain, lose, threads) {
  # The function must keep these values, and not the frame that they came from.
  list(model, ties, gain, lose, threads)
  function(theta) {
    cpp_pair_misfit(pairwise_data(model, ties, gain, lose), theta, threads)
  }
}

# Two numbers between which a column lies.
column_range <- function(column) {
  span <- function(x) c(min(x), max(x))
  switch(column$form,
    sum = span(column$from) + span(column$to),
    gap = c(0, diff(span(column$from))^column$values),
    same = c(0, 1),
    entry = span(column$values),
    listed = span(c(0, column$values))
  )
}

# Patterns with their released `states`, from the finest grid of covariates that
# has dyads in few bins. A pattern has the mean of its dyads, and is `exact` if
# they are all equal but for rounding. It is NULL if no grid will do.
binned_dyads <- function(model, ties) {
  ranges <- vapply(model$forward, column_range, numeric(2))
  ranges <- ranges[, rep(seq_len(ncol(ranges)), length(ties)), drop = FALSE]
  width <- ranges[2, ] - ranges[1, ]
  width[width == 0] <- 1
  data <- pairwise_data(model, ties, 0, 0)
  if (!all(is.finite(c(width, 2^40 / width)))) {
    return(NULL)
  }
  # The first grid looks for exact patterns. They are worth more bins if they
  # could have enough ties each to test the fit.
  testable <- sum(lengths(lapply(ties, `[[`, "from"))) %/% 2.5
  for (steps in 2^c(40, 12:1)) {
    most <- if (steps == 2^40) confine(testable, 10000, 50000) else 10000
    bins <- cpp_pair_bins(data, ranges[1, ], steps / width, most)
    if (length(bins) > 0) {
      return(bin_patterns(bins, model, steps))
    }
  }
  NULL
}

bin_patterns <- function(bins, model, steps) {
  terms <- length(model$names)
  arcs <- 1 + model$mutual
  part <- rep(1:4, c(2 * arcs, arcs * terms, arcs * terms, 1))
  bins <- matrix(bins, length(part))
  rows <- function(k) bins[part == k, , drop = FALSE]
  dyads <- colSums(rows(1))
  means <- rows(2) + rows(3) / rep(dyads, each = arcs * terms)
  list(
    names = model$names, states = rows(1), dyads = dyads,
    forward = means[seq_len(terms), , drop = FALSE],
    backward = if (model$mutual) means[-seq_len(terms), , drop = FALSE],
    exact = max(rows(4)) / steps < 1e-13
  )
}

# The places of the ends of each dyad in these `runs`, counted from 1.
run_ends <- function(model, runs) {
  runs <- model$runs[, runs, drop = FALSE]
  sizes <- runs[3, ] - runs[2, ]
  cbind(rep(runs[1, ], sizes), sequence(sizes, runs[2, ])) + 1L
}

# A pattern for each row of `ends`.
pairwise_patterns <- function(model, ends) {
  from <- ends[, 1]
  to <- ends[, 2]
  values_of <- function(column) {
    if (column$form != "listed") {
      return(join_ends(
        column$form, column$from[from], column$to[to], column$values
      ))
    }
    keys <- pair_key(from - 1, to - 1, length(model$order))
    last <- findInterval(keys, column$from)
    found <- which(last > 0)[column$from[last] == keys[last > 0]]
    replace(numeric(length(keys)), found, column$values[last[found]])
  }
  matrix_of <- function(columns) do.call(rbind, lapply(columns, values_of))
  list(
    names = model$names, forward = matrix_of(model$forward),
    backward = matrix_of(model$backward)
  )
}
