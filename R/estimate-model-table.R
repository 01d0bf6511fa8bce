# Fits a model to the mixing table of privatize_statistics(). Each cell is a
# binomial count seen through Laplace noise.

# A stand-in for a release: a bare graph without edges, whose vertices have the
# table's one attribute, with its `info` and its `mixing` answers.
open_table <- function(table, call) {
  info <- parse_privacy_info(stored_attributes(table), "release", call)
  answers <- stored_answers(table)
  if (is.null(answers)) {
    stop_graphveil(
      "{.arg release} is a table of statistics without mixing.",
      "Ask the curator for {.code statistics = \"mixing\"}.", call, "release"
    )
  }
  groups <- answers$groups
  counts <- c(groups$size - groups$second_side, groups$second_side)
  group <- rep(rep(seq_along(groups$size), 2), counts)
  kind <- list(directed = info$directed)
  vertices <- rlang::set_names(list(groups$value[group]), answers$attribute)
  if (isTRUE(info$bipartite)) {
    kind$side <- seq_along(group) > sum(groups$size - groups$second_side)
    vertices$type <- kind$side
  }
  c(
    new_bare_graph(NULL, length(group), kind),
    list(info = info, vertices = vertices, mixing = answers, group = group)
  )
}

check_table_terms <- function(calls, terms, call) {
  for (k in seq_along(terms)) {
    term <- terms[[k]]
    if (is.null(term) || isTRUE(term$mutual) || is_pair_term(term)) {
      stop_term(
        list(call = calls[[k]], frame = call),
        "a mixing table says nothing of this term.",
        "Use {.code edges}, and terms of the groups such as {.code nodematch}."
      )
    }
  }
}

# The pattern of each of the table's `cells`. All of a cell's pairs need one.
cell_patterns <- function(cells, patterns, flipped, call) {
  layout <- patterns$layout
  k <- max(flipped$group)
  class <- flipped$group + k * if (is.null(flipped$side)) 0 else flipped$side
  member <- match(seq_len(2 * k), class)
  found <- function(from, to) {
    ends <- cbind(member[from], member[to])
    known <- !is.na(rowSums(ends))
    ends <- orient(layout, ends[known, , drop = FALSE])
    replace(
      rep(NA, length(from)), known, patterns$pattern[cells_of(layout, ends)]
    )
  }
  other <- if (is.null(flipped$side)) 0 else k
  one <- found(cells$from, cells$to + other)
  two <- found(cells$from + other, cells$to)
  codes <- row_codes(c(list(class, layout$type), layout$groups))
  if (max(codes) > sum(!is.na(member)) || any(one != two, na.rm = TRUE)) {
    stop_graphveil(
      "The terms tell apart pairs that the mixing table counts together.",
      "Use terms of the groups alone. For terms of one side, each group must lie
       on one side.", call, "term"
    )
  }
  ifelse(is.na(one), two, one)
}

# A list of the problem's `misfit`, the `saturated` log-likelihood that it is
# measured from, and a reading of the `edges`.
table_evidence <- function(patterns, flipped, call) {
  cells <- group_pairs(flipped$group, max(flipped$group), flipped)
  cells$seen <- flipped$mixing$noisy
  cells <- cells[cells$pairs > 0, ]
  check_model_size(
    as.double(nrow(cells)) * length(patterns$names), most_covariates, call
  )
  pattern <- cell_patterns(cells, patterns, flipped, call)
  # Past this rate, the noise is 0 to within rounding.
  rate <- min(flipped$mixing$rate, 200)
  list(
    misfit = table_misfit(
      patterns$forward[, pattern, drop = FALSE], cells, rate
    ),
    saturated = nrow(cells) * log(tanh(rate / 2)),
    edges = list(
      value = sum(cells$seen), variance = nrow(cells) * laplace_variance(rate)
    )
  )
}

# `x` has the covariates of each cell in a column.
table_misfit <- function(x, cells, rate) {
  force(x)
  force(rate)
  pairs <- cells$pairs
  seen <- cells$seen
  function(theta) {
    odds <- confine(drop(theta %*% x), -300, 300)
    near <- confine(
      seen, floor((pairs + 1) * stats::plogis(odds - rate)),
      floor((pairs + 1) * stats::plogis(odds + rate))
    )
    near <- confine(near, 0, pairs)
    sums <- cpp_count_posteriors(pairs, odds, seen, rate, near)
    binomial <- stats::dbinom(
      ifelse(odds > 0, pairs - near, near), pairs, stats::plogis(-abs(odds)),
      log = TRUE
    )
    mean <- pairs * stats::plogis(odds)
    spread <- mean * stats::plogis(-odds) - sums[, 3] + sums[, 2]^2
    list(
      value = sum(rate * abs(seen - near) - binomial - log(sums[, 1])),
      gradient = drop(x %*% (mean - near - sums[, 2])),
      hessian = x %*% (spread * t(x))
    )
  }
}
