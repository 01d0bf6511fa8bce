# The share of vertices at or below each degree, from noisy tails. A tail is the
# number of nodes with at least some degree.

degrees_statistic <- function() {
  each <- function(setting, ...) list(top = most_degree(setting$space))
  new_statistic(
    "The share of vertices at or below each degree",
    list(
      edge = list(degrees = laplace_query("tails", parameters = each)),
      # The few hubs that a low cap cuts matter little to these shares.
      vertex = list(
        degrees = laplace_query("tails", 1, degree_bins, headroom = 1L)
      )
    ),
    degree_rows, max_vertices = 1e7
  )
}

# Rows for each part of the nodes, from degree 0 to the most that it can have.
degree_rows <- function(answers, setting) {
  answer <- answers$degrees
  space <- setting$space
  parts <- part_count(space)
  sizes <- tabulate(node_parts(space) + 1L, parts)
  reach <- rev(sizes) - is.null(space$side)
  names <- paste0(
    if (!is.null(space$side)) c("type FALSE ", "type TRUE "),
    if (space$directed) rep(c("out-", "in-"), each = parts / 2), "degree"
  )
  values <- matrix(answer$values, ncol = parts)
  rows <- lapply(which(sizes > 0), function(part) {
    tails <- if (is.null(setting$cap)) {
      each_tail(values[, part], answer$rate, setting$level)
    } else {
      binned_tails(values[, part], answer, sizes[part], setting$level)
    }
    tails <- confine(tails, 0, sizes[part])
    # Past the last row, only the upper limit stays above 0.
    kept <- seq_len(reach[part])
    tails <- tails[pmin(kept, nrow(tails)), , drop = FALSE] *
      cbind(kept <= nrow(tails), kept <= nrow(tails), rep(1, reach[part]))
    1 - rbind(tails, 0) / sizes[part]
  })
  degrees <- lapply(rows, function(shares) seq_len(nrow(shares)) - 1L)
  names <- rep(names[sizes > 0], lengths(degrees))
  shares <- do.call(rbind, rows)
  limits <- cbind(
    pmin(shares[, 3], shares[, 1]), pmax(shares[, 2], shares[, 1])
  )
  list(
    term = paste(names, "<=", unlist(degrees)), estimate = shares[, 1],
    error = implied_error(limits, setting$level), limits = limits,
    quantity = paste("share by", names)
  )
}

descending <- function(values) {
  -cpp_project_ascending(-values)
}

# The estimate and the lower and upper limit of each tail, in three columns.
# Noise on the integers is within 1 of continuous noise.
each_tail <- function(noisy, rate, level) {
  limits <- -ascending_limits(-noisy, 1 / rate, level)
  cbind(round(descending(noisy)), floor(limits[, 2]), ceiling(limits[, 1]))
}

# A `group`, from 0, for each degree from 1 to the cap. These bins start at the
# width that balances the noise in their mean against the fall across them, and
# widen as the tails flatten.
degree_bins <- function(setting, epsilon, spend) {
  cap <- setting$cap
  sensitivity <- count_scale(
    "tails", max_degree = cap,
    unit = spend$unit$name, directed = setting$space$directed
  )$sensitivity
  noise <- sensitivity * spend$adjacency / epsilon / setting$space$n
  first <- min(sqrt(noise * cap), cap / 2)
  ends <- cumsum(pmax(round(first * 1.25^pmin(seq_len(cap) - 1, 1000)), 1))
  bin <- findInterval(seq_len(cap) - 1, ends)
  list(group = bin, groups = max(bin) + 1L)
}

# The same from sums over bins. A tail is at least the mean of a bin that starts
# at or after it, and at most that of one that ends at or before it.
binned_tails <- function(noisy, answer, size, level) {
  width <- tabulate(answer$group + 1L)
  last <- cumsum(width)
  degree <- seq_along(answer$group)
  means <- confine(descending(rep(noisy / width, width))[last], 0, size)
  margin <- laplace_margin(answer$rate, (1 - level) / 2)
  cbind(
    stats::approx(
      c(0, last - (width - 1) / 2), c(size, means), degree, rule = 2
    )$y,
    c((noisy - margin) / width, 0)[
      findInterval(degree - 1, last - width + 1) + 1
    ],
    c(size, (noisy + margin) / width)[findInterval(degree, last) + 1]
  )
}
