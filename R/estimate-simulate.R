# Draws graphs from a model with independent dyads, in time that follows their
# edges unless it is pairwise. estimate-patterns.R describes the cells and
# blocks, and estimate-pairwise.R the runs.

# A list of `count` matrices of edges.
pattern_draws <- function(patterns, theta, count, call) {
  if (is.environment(patterns)) {
    return(pairwise_draws(patterns, theta, count, call))
  }
  layout <- patterns$layout
  law <- tied_states(patterns, theta)
  tied <- rowSums(law)
  check_draw_size(sum(patterns$dyads * tied), call)
  chance <- c(0, tied)[patterns$pattern + 1]
  subsets <- seq_len(layout$cells / layout$types^2) - 1
  blocks <- lapply(subsets, alike_blocks, layout = layout, call = call)
  special <- layout$special
  lapply(seq_len(count), function(draw) {
    hit <- stats::runif(nrow(special)) < chance[-seq_len(layout$cells)]
    ends <- do.call(rbind, c(
      Map(tied_in_blocks, blocks, subsets, list(layout), list(chance)),
      list(special[hit, , drop = FALSE])
    ))
    if (!layout$mutual) {
      return(ends)
    }
    pattern <- patterns$pattern[cells_of(layout, ends)]
    drawn_arcs(ends, law[pattern, , drop = FALSE])
  })
}

check_draw_size <- function(expected, call) {
  if (expected > edge_limit(call)) {
    stop_graphveil(
      "A draw would have about {format_count(round(expected))} edges; the limit
       is {format_count(edge_limit(call))}.",
      "Raise {.code options(graphveil.max_edges)}.", call, "size"
    )
  }
}

# The arcs of the tied dyads `ends`, each with its row of tied_states().
drawn_arcs <- function(ends, law) {
  point <- stats::runif(nrow(ends)) * rowSums(law)
  rbind(
    ends[point >= law[, 2], , drop = FALSE],
    ends[point < law[, 2] + law[, 3], 2:1, drop = FALSE]
  )
}

# As pattern_draws(), in time that follows the dyads. The draws share the work
# of finding the chances of each batch of runs.
pairwise_draws <- function(model, theta, count, call) {
  sizes <- model$runs[3, ] - model$runs[2, ]
  batches <- split(seq_along(sizes), cumsum(as.double(sizes)) %/% 5e4)
  law_of <- function(ends) tied_states(pairwise_patterns(model, ends), theta)
  if (sum(as.double(sizes)) > edge_limit(call)) {
    check_draw_size(sum(vapply(batches, function(runs) {
      sum(law_of(run_ends(model, runs)))
    }, 0)), call)
  }
  parts <- lapply(batches, function(runs) {
    ends <- run_ends(model, runs)
    law <- law_of(ends)
    tied <- rowSums(law)
    lapply(seq_len(count), function(draw) {
      hit <- which(stats::runif(length(tied)) < tied)
      drawn <- matrix(model$order[ends[hit, ]], ncol = 2)
      if (model$mutual) drawn_arcs(drawn, law[hit, , drop = FALSE]) else drawn
    })
  })
  lapply(seq_len(count), function(draw) {
    do.call(rbind, lapply(parts, `[[`, draw))
  })
}

# The chance of each state but the empty one, with a row for each pattern.
tied_states <- function(patterns, theta) {
  forward <- drop(theta %*% patterns$forward)
  if (is.null(patterns$backward)) {
    return(cbind(stats::plogis(forward)))
  }
  backward <- drop(theta %*% patterns$backward)
  both <- forward + backward + theta[patterns$names == "mutual"]
  top <- pmax(0, forward, backward, both)
  weights <- exp(cbind(forward, backward, both) - top)
  weights / (exp(-top) + rowSums(weights))
}

# The tied dyads that share exactly the groups in `bits`. A Poisson number of
# uniform draws ties each pair of a block at its cell's `chance`, independently.
tied_in_blocks <- function(blocks, bits, layout, chance) {
  cell <- blocks$cell + bits * layout$types^2
  size <- blocks$size
  rate <- -log1p(-pmin(chance[cell], 1 - 1e-12))
  block <- rep(seq_along(cell), stats::rpois(
    length(cell), rate * size[blocks$first] * size[blocks$second]
  ))
  member <- function(bin) {
    place <- ceiling(stats::runif(length(bin)) * size[bin])
    blocks$members[blocks$start[bin] + place]
  }
  ends <- cbind(member(blocks$first[block]), member(blocks$second[block]))
  own <- ends[, 1] != ends[, 2] & !is_backward(layout, ends) &
    cells_of(layout, ends) == cell[block] &
    !duplicated(pair_key(ends[, 1], ends[, 2], layout$space$n))
  ends[own, , drop = FALSE]
}
