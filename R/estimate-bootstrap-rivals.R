# Rivals of a draw: graphs like it that the model would hardly ever draw.
#
# Draws share the model's habits, so a bootstrap of them cannot show what those
# habits cost. Each rival breaks one, mostly among the ties that are guesses.

# A list with a rival of the first two `draws` for each habit. Each has its bare
# graph `draw`, the number of its `source`, and the name of its `habit`.
rival_draws <- function(draws) {
  changes <- list(
    scattered = with_local_ties, uneven = with_even_degrees,
    connected = with_isolates
  )
  do.call(c, lapply(1:2, function(source) {
    draw <- draws[[source]]
    guessed <- is_guessed(draw, draws[-source])
    lapply(names(changes), function(habit) {
      rival <- without_repeats(changes[[habit]](draw, guessed))
      list(draw = rival, source = source, habit = habit)
    })
  }))
}

# Whether most of the `others` lack each edge of `draw`.
is_guessed <- function(draw, others) {
  keys <- function(x) pair_key(x$edges[, 1], x$edges[, 2], x$n)
  own <- keys(draw)
  seen <- match(unlist(lapply(others, keys)), own)
  tabulate(seen, length(own)) < length(others) / 2
}

# The model scatters its guesses. Here they keep their ends, but join vertices
# that are near each other along the other ties.
with_local_ties <- function(draw, guessed) {
  ends <- draw$edges[guessed, , drop = FALSE]
  place <- places_along(draw$edges[!guessed, , drop = FALSE], draw$n)
  # Within a shorter reach, ties would repeat, and a long line would break up.
  reach <- 1.5 * nrow(draw$edges) / draw$n + max(draw$n - 250, 0) / 150
  spot <- function(vertices) {
    place[vertices] + reach * stats::rnorm(length(vertices))
  }
  if (!draw$directed && is.null(draw$side)) {
    ends <- matrix(ends[order(spot(ends))], ncol = 2, byrow = TRUE)
  } else {
    if (!draw$directed) {
      turned <- draw$side[ends[, 1]]
      ends[turned, ] <- ends[turned, 2:1]
    }
    lane <- vertex_sides(draw)[ends[, 1]]
    lined_up <- function(column) order(lane, spot(ends[, column]))
    ends[lined_up(1), 2] <- ends[lined_up(2), 2]
  }
  draw$edges[guessed, ] <- ends
  draw
}

# A place on a line for each vertex, near those that `edges` tie it to.
places_along <- function(edges, n) {
  shuffled <- sample.int(n)
  graph <- igraph::make_graph(shuffled[t(edges)], n = n, directed = FALSE)
  order(as.integer(igraph::dfs(graph, 1)$order))[shuffled]
}

# The model expects degrees to vary. Here the ends of its guesses go to the
# vertices with the fewest ties, in the same role and on the same side.
with_even_degrees <- function(draw, guessed) {
  ends <- draw$edges
  side <- vertex_sides(draw)
  role <- if (draw$directed) col(ends) else 0
  for (part in split(seq_along(ends), 2 * role + side[ends])) {
    members <- which(side == side[ends[part[1]]])
    loose <- guessed[row(ends)[part]]
    firm <- tabulate(ends[part[!loose]], draw$n)[members]
    slots <- outer(firm, seq_len(ceiling(length(part) / length(members))), "+")
    lowest <- order(slots + stats::runif(length(slots)))[seq_len(sum(loose))]
    ends[part[loose]] <- members[row(slots)[lowest[sample.int(sum(loose))]]]
  }
  draw$edges <- ends
  draw
}

# The model expects few isolates. Here the least tied twentieth of the vertices
# lose all their ties, whether `guessed` or not.
with_isolates <- function(draw, guessed) {
  degree <- tabulate(draw$edges, draw$n)
  lost <- utils::head(order(degree == 0, degree), ceiling(draw$n / 20))
  with_rows(draw, !draw$edges[, 1] %in% lost & !draw$edges[, 2] %in% lost)
}

# The bare graph `draw` in canonical form, without loops and repeated edges.
without_repeats <- function(draw) {
  if (!draw$directed) {
    turned <- draw$edges[, 1] > draw$edges[, 2]
    draw$edges[turned, ] <- draw$edges[turned, 2:1]
  }
  keys <- pair_key(draw$edges[, 1], draw$edges[, 2], draw$n)
  kept <- which(!duplicated(keys) & draw$edges[, 1] != draw$edges[, 2])
  with_rows(draw, kept[order(keys[kept])])
}

with_rows <- function(draw, rows) {
  draw$edges <- draw$edges[rows, , drop = FALSE]
  draw$weight <- draw[["weight"]][rows]
  draw
}
