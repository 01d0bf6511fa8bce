# Every kind of graph as an undirected graph of nodes; see src/graph/nodes.h.
# `space` is a bare graph, whose edges are not used.

node_count <- function(space) {
  space$n * (1 + space$directed)
}

part_count <- function(space) {
  (1L + space$directed) * (1L + !is.null(space$side))
}

# Each node's part, from 0.
node_parts <- function(space) {
  side <- if (is.null(space$side)) integer(space$n) else as.integer(space$side)
  c(side, if (space$directed) side + part_count(space) %/% 2L)
}

# The nodes at the ends of each row of `edges`.
node_links <- function(edges, space) {
  if (space$directed) edges[, 2] <- edges[, 2] + space$n
  edges
}

# Each node's lane, from 1.
node_lanes <- function(space) {
  part <- node_parts(space)
  pmin(part, part_count(space) - 1L - part) + 1L
}

lane_pairs <- function(space) {
  lanes <- (part_count(space) + 1) %/% 2
  rep(all_pairs(space$n, space) / lanes, lanes)
}

# Each node's class, from 0. `group` gives each vertex one of `groups`, from 0.
node_classes <- function(group, groups, space) {
  group + groups * node_parts(space)
}

# The place, from 1, of each two classes in a table.
class_cell <- function(a, b) {
  pmax(a, b) * (pmax(a, b) + 1) / 2 + pmin(a, b) + 1
}

# For each cell of that table: its `pairs`, and whether they lie `within` a
# group.
class_pairs <- function(group, groups, space) {
  parts <- part_count(space)
  classes <- groups * parts
  size <- as.double(tabulate(node_classes(group, groups, space) + 1L, classes))
  a <- rep(seq_len(classes), seq_len(classes)) - 1L
  b <- sequence(seq_len(classes)) - 1L
  within <- a %% groups == b %% groups
  others <- size[b + 1] - (within & is.null(space$side))
  linked <- a %/% groups + b %/% groups == parts - 1
  list(pairs = linked * size[a + 1] * others / (1 + (a == b)), within = within)
}

# The pairs within a group, however many groups there are.
pairs_within <- function(group, groups, space) {
  sizes <- side_sizes(group + 1L, groups, space$side)
  sum(pairs_between(sizes, sizes, TRUE, space))
}
