# Counts together the dyads to which a model gives equal covariates.
#
# Vertices that no term tells apart have one `type`. A term for being in one
# group may be left out of the types and `folded` instead, as a bit that says
# whether a pair shares its group; then the number of groups costs nothing. A
# cell is two types and those bits, and each `special` pair is a cell of its
# own. Cells with equal covariates form a pattern.
#
# A dyad is an `ordered` pair in a directed model without `mutual`. Otherwise it
# is unordered, and is written from its lower type, or else its lower vertex.

# These keep a fit within about 3 GB.
most_cells <- 2.5e7
most_covariates <- 1e8

check_model_size <- function(size, limit, call) {
  if (size > limit) {
    stop_graphveil(
      "The model tells too many kinds of pair apart: it needs a table of
       {format_count(size)} numbers, and the limit is {format_count(limit)}.",
      "Round its numeric attributes, as in {.code nodecov(~round(age))}, or
       merge groups.", call, "size"
    )
  }
}

has_mutual <- function(terms) {
  any(vapply(terms, function(term) isTRUE(term$mutual), TRUE))
}

coefficients_of <- function(terms, call) {
  names <- distinct_names(unlist(lapply(terms, `[[`, "names")))
  if (length(names) > most_coefficients) stop_too_wide(length(names), call)
  names
}

# The folding with fewest `cells`: each vertex's `type`, and the terms `folded`.
# `space` is a bare graph, whose edges are not used.
best_folding <- function(terms, space) {
  groups <- lapply(terms, `[[`, "group")
  sizes <- vapply(groups, function(group) max(group, 0), 0)
  by_size <- order(-sizes)[seq_len(sum(sizes > 0))]
  keys <- c(
    list(vertex_sides(space)),
    do.call(c, lapply(terms, `[[`, "keys"))
  )
  # Each fold doubles the cells, and the passes over the vertices.
  folds <- 0:min(length(by_size), 6)
  types <- lapply(folds, function(count) {
    row_codes(c(keys, groups[by_size[seq_along(by_size) > count]]))
  })
  cells <- vapply(types, max, 0)^2 * 2^folds
  best <- which.min(pmax(cells, 1e4))
  list(
    type = types[[best]], cells = cells[best],
    folded = by_size[seq_len(best - 1)]
  )
}

new_layout <- function(terms, space, folding, call) {
  check_model_size(folding$cells, most_cells, call)
  mutual <- has_mutual(terms)
  layout <- c(folding, list(
    space = new_bare_graph(NULL, space$n, kind = space),
    types = max(folding$type), mutual = mutual,
    ordered = space$directed && !mutual,
    groups = lapply(terms[folding$folded], `[[`, "group")
  ))
  listed <- do.call(rbind, lapply(terms, function(term) {
    cbind(term$special$from, term$special$to)
  }))
  special <- orient(layout, rbind(matrix(0L, 0, 2), listed))
  keys <- pair_key(special[, 1], special[, 2], space$n)
  layout$special <- special[!duplicated(keys), , drop = FALSE]
  layout
}

is_backward <- function(layout, ends) {
  gap <- layout$type[ends[, 1]] - layout$type[ends[, 2]]
  !layout$ordered & (gap > 0 | (gap == 0 & ends[, 1] > ends[, 2]))
}

orient <- function(layout, ends) {
  backward <- is_backward(layout, ends)
  ends[backward, ] <- ends[backward, 2:1]
  ends
}

# The cell of each row of oriented `ends`, as if none were special.
plain_cells <- function(layout, ends) {
  from <- ends[, 1]
  to <- ends[, 2]
  cell <- layout$type[from] + layout$types * (layout$type[to] - 1)
  for (k in seq_along(layout$groups)) {
    group <- layout$groups[[k]]
    cell <- cell + layout$types^2 * 2^(k - 1) * (group[from] == group[to])
  }
  cell
}

cells_of <- function(layout, ends) {
  cell <- plain_cells(layout, ends)
  special <- layout$special
  if (nrow(special) == 0) {
    return(cell)
  }
  n <- layout$space$n
  place <- match(
    pair_key(ends[, 1], ends[, 2], n), pair_key(special[, 1], special[, 2], n)
  )
  ifelse(is.na(place), cell, layout$cells + place)
}

has_bit <- function(bits, k) {
  bits %/% 2^(k - 1) %% 2 == 1
}

# The blocks of ordered pairs that share at least the groups in `bits`. A bin
# holds the vertices with one type in the same such groups: `size` of them,
# after `start` others in `members`. A block leads from the bin `first` to the
# bin `second`, and lies in a `cell` of the types alone.
alike_blocks <- function(layout, bits, call) {
  shared <- layout$groups[has_bit(bits, seq_along(layout$groups))]
  group <- row_codes(c(list(logical(layout$space$n)), shared))
  bin <- row_codes(list(group, layout$type))
  size <- tabulate(bin)
  members <- order(bin)
  start <- cumsum(size) - size
  owner <- group[members[start + 1]]
  type <- layout$type[members[start + 1]]
  width <- tabulate(owner)[owner]
  check_model_size(sum(as.double(width)), most_cells, call)
  first <- rep(seq_along(size), width)
  second <- sequence(width, match(owner, owner))
  list(
    members = members, size = as.double(size), start = start, first = first,
    second = second, cell = type[first] + layout$types * (type[second] - 1L)
  )
}

# The dyads in each cell, special ones last.
cell_sizes <- function(layout, call) {
  types <- layout$types
  subsets <- seq_len(layout$cells / types^2) - 1
  sizes <- matrix(vapply(subsets, function(bits) {
    blocks <- alike_blocks(layout, bits, call)
    pairs <- blocks$size[blocks$first] *
      (blocks$size[blocks$second] - (blocks$first == blocks$second))
    sum_by(pairs, blocks$cell, types^2)
  }, numeric(types^2)), types^2)
  # From sharing at least these groups to sharing exactly these.
  for (k in seq_along(layout$groups)) {
    with <- has_bit(subsets, k)
    sizes[, !with] <- sizes[, !with] - sizes[, with]
  }
  if (!layout$ordered) {
    sizes <- sizes * (as.vector(sign(outer(-1:-types, 1:types, "+"))) + 1) / 2
  }
  side <- layout$space$side[match(seq_len(types), layout$type)]
  if (!is.null(side)) sizes <- sizes * as.vector(outer(side, side, "!="))
  special <- layout$special
  c(
    sizes - tabulate(plain_cells(layout, special), layout$cells),
    rep(1, nrow(special))
  )
}

# The patterns of a model: the `layout`, the `pattern` of each cell or 0, each
# pattern's `dyads`, and its covariates `forward` and, with mutual ties,
# `backward`. Those are matrices with a column for each pattern.
model_patterns <- function(terms, space, folding, call) {
  names <- coefficients_of(terms, call)
  layout <- new_layout(terms, space, folding, call)
  sizes <- cell_sizes(layout, call)
  cells <- which(sizes > 0)
  check_model_size(
    as.double(length(cells)) * length(names) * (1 + layout$mutual),
    most_covariates, call
  )
  columns <- cell_covariates(terms, layout, cells)
  code <- row_codes(do.call(c, unname(columns)))
  first <- match(seq_len(max(code)), code)
  c(
    list(
      layout = layout, names = names,
      pattern = replace(integer(length(sizes)), cells, code),
      dyads = sum_by(sizes[cells], code, length(first))
    ),
    lapply(columns, function(part) {
      do.call(rbind, lapply(part, function(x) as.double(x[first])))
    })
  )
}

cell_covariates <- function(terms, layout, cells) {
  special <- cells > layout$cells
  listed <- layout$special[cells[special] - layout$cells, , drop = FALSE]
  plain <- replace(cells, special, plain_cells(layout, listed)) - 1
  types <- layout$types
  member <- match(seq_len(types), layout$type)
  from <- member[plain %% types + 1]
  to <- member[plain %/% types %% types + 1]
  covariates <- function(from, to, listed) {
    do.call(c, Map(function(term, k) {
      fold <- match(k, layout$folded)
      if (!is.na(fold)) {
        list(has_bit(plain %/% types^2, fold))
      } else if (!is.null(term$group)) {
        list(term$group[from] == term$group[to])
      } else if (!is.null(term$special)) {
        values <- value_at(
          term$special, listed[, 1], listed[, 2], layout$space$n
        )
        list(replace(numeric(length(cells)), special, values))
      } else {
        term$columns(from, to, join_ends)
      }
    }, terms, seq_along(terms)))
  }
  c(
    list(forward = covariates(from, to, listed)),
    if (layout$mutual) {
      list(backward = covariates(to, from, listed[, 2:1, drop = FALSE]))
    }
  )
}

# How many dyads of each pattern were released in each state, as a matrix with a
# column for each pattern. With mutual ties the states are no arc, the forward
# one, the backward one, and both.
released_states <- function(patterns, flipped, call) {
  layout <- patterns$layout
  size <- length(patterns$dyads)
  pattern_of <- function(edges) {
    patterns$pattern[cells_of(layout, orient(layout, edges))]
  }
  tied <- if (layout$mutual) {
    edges <- with_edges(flipped, call)$edges
    state <- 1L + is_backward(layout, edges)
    state[has_reverse(edges, flipped$n)] <- 3L
    matrix(tabulate(3L * pattern_of(edges) - 3L + state, 3 * size), 3) /
      c(1, 1, 2)
  } else {
    rbind(flipped$tally(function(edges) tabulate(pattern_of(edges), size)))
  }
  rbind(patterns$dyads - colSums(tied), tied)
}
