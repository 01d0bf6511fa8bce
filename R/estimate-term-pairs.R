# The matrices and graphs that terms name. estimate-term-site.R says what a
# `site` is.

# The pairs where a matrix or a graph is not 0: a list of `from`, `to` and
# `value`, in the release's numbering and order. An undirected pair is there
# both ways. `label` is the code that gave `x`.
term_pairs <- function(site, x, attrname, label) {
  found <- matrix_entries(site, x, attrname)
  lines <- matrix_lines(site, x, found, label)
  side <- site$flipped$side
  from <- lines$rows[found$row]
  to <- lines$columns[found$column]
  real <- if (is.null(side)) from != to else side[from] != side[to]
  pairs <- list(from = from[real], to = to[real], value = found$value[real])
  if (lines$crossing) pairs <- Map(c, pairs, pairs[c(2, 1, 3)])
  # The order of `x` may be the original's, which can reveal edges.
  pairs <- lapply(pairs, `[`, order(pairs$from, pairs$to))
  check_pair_values(
    site, pairs$value, value_at(pairs, pairs$to, pairs$from, site$flipped$n)
  )
  pairs
}

# The vertices of the `rows` and `columns` of `x`, whose `dim` and `names` were
# `found`, and whether it is `crossing`, with a side along each edge.
matrix_lines <- function(site, x, found, label) {
  flipped <- site$flipped
  side <- flipped$side
  crossing <- !is.null(side) && all(found$dim == c(sum(!side), sum(side)))
  ends <- if (crossing) {
    list(which(!side), which(side))
  } else if (inherits(x, "network") && network::is.bipartite(x)) {
    rep(list(statnet_order(flipped)), 2)
  } else {
    rep(list(seq_len(flipped$n)), 2)
  }
  if (any(found$dim != lengths(ends))) {
    stop_term(
      site, "the matrix is {found$dim[1]} by {found$dim[2]}, but {.arg release}
       has {flipped$n} vertices.", "Give a row and a column for each vertex."
    )
  }
  if (!crossing && sum(lengths(found$names) > 0) == 1) {
    found$names <- rep(Filter(length, found$names), 2)
  }
  if (any(lengths(found$names) == 0)) warn_unnamed(label, flipped)
  list(
    rows = line_vertices(site, found$names[[1]], ends[[1]]),
    columns = line_vertices(site, found$names[[2]], ends[[2]]),
    crossing = crossing
  )
}

is_pair_term <- function(term) {
  !is.null(term$special) || !is.null(term$dense)
}

# Whether `x` is a large plain matrix, with too few zeros to list the rest.
is_dense <- function(x) {
  plain <- is.matrix(x) && (is.numeric(x) || is.logical(x)) &&
    all(names(attributes(x)) %in% c("dim", "dimnames"))
  (plain || inherits(x, "denseMatrix")) && length(x) > 1e5 &&
    sum(x != 0, na.rm = TRUE) > length(x) / 20
}

# A term for such a matrix, but for its name. Its `dense` copy is in the order
# of the release, and has a column for each row of `x`, which is quicker to
# read. It is made a line at a time, to save memory.
dense_term <- function(site, x, label) {
  x <- as.matrix(x)
  found <- list(dim = dim(x), names = list(rownames(x), colnames(x)))
  lines <- matrix_lines(site, x, found, label)
  n <- site$flipped$n
  side <- site$flipped$side
  part <- if (is.null(side)) seq_len(n) else side
  from <- sort(lines$rows)
  to <- sort(lines$columns)
  rows <- order(lines$rows)
  columns <- order(lines$columns)
  dense <- vapply(seq_along(from), function(k) {
    replace(as.double(x[rows[k], columns]), part[to] == part[from[k]], 0)
  }, numeric(length(to)))
  dim(dense) <- rev(dim(x))
  for (k in seq_along(from)) {
    check_pair_values(site, dense[, k], if (!lines$crossing) dense[k, ])
  }
  sender <- (match(seq_len(n), from, 1L) - 1) * length(to)
  receiver <- match(seq_len(n), to, 0L)
  if (lines$crossing) sender <- receiver <- sender + receiver
  list(
    dense = dense, keys = list(seq_len(n)),
    columns = function(from, to, join) {
      list(join("entry", sender[from], receiver[to], dense))
    }
  )
}

# A covariate is taken as exact, which a release is only if nothing was flipped.
check_not_release <- function(site, x) {
  if (has_false_ties(x)) {
    stop_term(
      site, "the covariate is itself a release. Its false ties would be taken as
       facts, so the coefficient would be wrong and its interval too narrow.",
      "Use a covariate that is public and exact. A release that is denoised, or
       made into a matrix, is no better.", "release"
    )
  }
}

# Whether `x` is a release, other than one that was flipped without noise.
has_false_ties <- function(x) {
  stored <- if (inherits(x, "network")) x[["gal"]] else stored_attributes(x)
  if (!is.list(stored) || is.null(stored[["graphveil_format"]])) {
    return(FALSE)
  }
  flips <- isTRUE(stored[["graphveil_mechanism"]] %in% flip_mechanisms)
  !flips || !isTRUE(stored[["graphveil_epsilon"]] == Inf)
}

# `back` has the values of the same pairs turned round, if they could differ.
check_pair_values <- function(site, values, back) {
  if (!all(is.finite(values))) {
    stop_term(
      site, "some pairs have missing or infinite values.",
      "Give a finite number for each pair."
    )
  }
  if (!site$flipped$directed &&
        any(abs(back - values) > 1e-10 * abs(values), na.rm = TRUE)) {
    stop_term(
      site, "the values are not symmetric, but {.arg release} is undirected.",
      "Give each pair one value, on both sides of the diagonal."
    )
  }
}

value_at <- function(pairs, from, to, n) {
  place <- match(pair_key(from, to, n), pair_key(pairs$from, pairs$to, n), 0L)
  c(0, pairs$value)[place + 1]
}

# A list of the `dim` and `names` of a matrix or a graph, and the `row`,
# `column` and `value` of each entry that is not 0.
matrix_entries <- function(site, x, attrname) {
  check_not_release(site, x)
  x <- from_statnet(x, site$frame)
  if (is_whole_igraph(x)) {
    return(graph_entries(site, x, attrname))
  }
  sparse <- inherits(x, "Matrix")
  if (!sparse && !(is.matrix(x) && (is.numeric(x) || is.logical(x)))) {
    stop_term(
      site, "the values must be a matrix of numbers or a graph.",
      "Give one, or the name of a graph attribute that holds one."
    )
  }
  x <- drop_labelled_missing(x)
  find <- if (sparse) Matrix::which else which
  at <- rbind(find(x != 0, arr.ind = TRUE), find(is.na(x), arr.ind = TRUE))
  list(
    dim = dim(x), names = list(rownames(x), colnames(x)), row = at[, 1],
    column = at[, 2], value = as.double(x[at])
  )
}

graph_entries <- function(site, graph, attrname) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  value <- rep(1, nrow(ends))
  if (!is.null(attrname)) {
    value <- plain_values(igraph::edge_attr(graph)[[attrname]])
  }
  if (!(is.numeric(value) || is.logical(value)) ||
        any(igraph::which_multiple(graph))) {
    stop_term(
      site, "the graph has repeated edges, or no such numeric edge attribute.",
      "Give a simple graph, and {.arg attrname} if its edges have values."
    )
  }
  if (!igraph::is_directed(graph)) ends <- rbind(ends, ends[, 2:1])
  list(
    dim = rep(igraph::vcount(graph), 2),
    names = rep(list(igraph::vertex_attr(graph, "name")), 2), row = ends[, 1],
    column = ends[, 2], value = rep_len(as.double(value), nrow(ends))
  )
}
