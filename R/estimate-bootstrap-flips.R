# Flips a draw of the model as the curator flipped the original. The draw is
# public, so this protects nothing: it uses R's generator, and no budget.

# An open release of the bare graph `draw`. A pair changes its state with the
# probability `q`, and takes each of its other states equally often.
simulated_release <- function(draw, q) {
  n <- draw$n
  states <- other_states(draw)
  level <- if (is.null(draw$levels)) 1L else match(draw$weight, draw$levels)
  keys <- pair_key(draw$edges[, 1] - 1, draw$edges[, 2] - 1, n)
  changed <- chosen_pairs(draw, q)
  # States are numbered from 0, for no edge, and a change is a step round them.
  step <- sample.int(states, length(changed), replace = TRUE)
  at <- match(changed, keys)
  tied <- !is.na(at)
  state <- rep_len(level, length(keys))
  state[at[tied]] <- (state[at[tied]] + step[tied]) %% (states + 1)
  state <- c(state, step[!tied])
  keys <- c(keys, changed[!tied])
  shown <- order(keys, method = "radix")
  shown <- shown[state[shown] > 0]
  keys <- keys[shown]
  edges <- cbind(as.integer(keys %/% n), as.integer(keys %% n)) + 1L
  c(
    new_bare_graph(edges, n, kind = draw),
    list(weight = draw$levels[state[shown]], q = q, lose = q / states)
  )
}

# The keys of the pairs of `space`, each taken with the probability `q`.
# Vertices count from 0.
chosen_pairs <- function(space, q) {
  vertices <- seq_len(space$n) - 1L
  if (is.null(space$side)) {
    ends <- chosen_cells(vertices, vertices, q)
    pair <- if (space$directed) ends$from != ends$to else ends$from < ends$to
    return(pair_key(ends$from[pair], ends$to[pair], space$n))
  }
  ends <- chosen_cells(vertices[space$side], vertices[!space$side], q)
  if (!space$directed) {
    return(pair_key(do.call(pmin, ends), do.call(pmax, ends), space$n))
  }
  back <- chosen_cells(vertices[!space$side], vertices[space$side], q)
  pair_key(c(ends$from, back$from), c(ends$to, back$to), space$n)
}

# Takes each combination of `from` and `to` with the probability `q`.
chosen_cells <- function(from, to, q) {
  cells <- as.double(length(from)) * length(to)
  # Geometric steps need memory only for the cells that are taken.
  cell <- -1
  while (cell[length(cell)] < cells) {
    steps <- stats::rexp(ceiling(1.01 * q * cells) + 10) / -log1p(-q)
    cell <- c(cell, cell[length(cell)] + cumsum(floor(steps) + 1))
  }
  cell <- cell[cell >= 0 & cell < cells]
  list(from = from[cell %/% length(to) + 1], to = to[cell %% length(to) + 1])
}
