# Folders that are streamed with weights.

some_levels <- c(-2, 0, 1 / 3)

weighted_network <- function(directed = FALSE) {
  graph <- network(directed)
  igraph::set_edge_attr(graph, "weight", value = rep_len(some_levels, 4000))
}

stream_levels <- function(folder, ..., input = weighted_network(),
                          levels = some_levels) {
  stream(folder, ..., input = input, levels = levels)
}

# Each pair's state, from 0 for no edge, with the vertices in order of name.
pair_states <- function(graph, levels = some_levels) {
  names <- sort(igraph::V(graph)$name, method = "radix")
  states <- matrix(0L, length(names), length(names))
  dimnames(states) <- list(names, names)
  ends <- igraph::as_edgelist(graph)
  states[ends] <- match(igraph::E(graph)$weight, levels)
  if (igraph::is_directed(graph)) states else states + t(states)
}

test_that("each pair of each kind changes its state by the closed form", {
  # The sampler skips between redraws in the last case only.
  for (case in 1:4) {
    directed <- case %% 2 == 0
    bipartite <- case %in% 2:3
    epsilon <- c(5, 6, 3, 11)[case]
    graph <- weighted_network(directed)
    type <- rlang::set_names(1:900 %% 3 == 0, igraph::V(graph)$name)
    igraph::V(graph)$type <- unname(type)
    if (bipartite) {
      within <- edges_within_sides(edges_of(graph), type)
      graph <- igraph::delete_edges(graph, within)
    }
    folder <- stream_levels(
      withr::local_tempfile(), epsilon, adjacency = 2, input = graph,
      bipartite = bipartite, compress = case == 2, seed = case
    )
    before <- pair_states(graph)
    after <- pair_states(read_release(folder))
    type <- type[rownames(before)]
    open <- row(before) != col(before) & (!bipartite | outer(type, type, "!="))
    expect_true(all(after[!open] == 0))
    open <- open & (directed | upper.tri(open))
    counts <- matrix(tabulate(1 + before[open] + 4 * after[open], 16), 4)
    law <- (1 + diag(4) * expm1(epsilon / 2)) / (3 + exp(epsilon / 2))
    for (cell in 1:16) {
      expect_binomial(counts[cell], rowSums(counts)[row(law)[cell]], law[cell])
    }
  }
})

test_that("a weighted folder is sealed, described and estimated as a graph", {
  folder <- stream_levels(withr::local_tempfile(), 5, seed = 1)
  expect_gt(length(shards_in(folder)), 1)
  release <- read_release(folder)
  whole <- quietly(
    privatize_graph(weighted_network(), 5, levels = some_levels, seed = 1)
  )
  expect_identical(privacy_info(folder), privacy_info(whole))
  expect_named(igraph::graph_attr(release), names(igraph::graph_attr(whole)))
  for (estimate in list(estimate_edges, estimate_degrees)) {
    expect_equal(
      estimate(folder, weighted = TRUE), estimate(release, weighted = TRUE)
    )
  }
  total <- estimate_edges(folder, weighted = TRUE)
  truth <- sum(igraph::E(weighted_network())$weight)
  expect_lt(abs(total$estimate - truth), 4 * total$std.error)
  edited <- igraph::set_edge_attr(release, "weight", value = 0)
  expect_refusal(estimate_edges(edited, weighted = TRUE), "were edited")
  about_weights <- function(folder) {
    lines <- readLines(file.path(folder, "README.md"))
    grep("weight|level", lines, value = TRUE)
  }
  expect_match(about_weights(folder), "public levels", all = FALSE)
  expect_identical(about_weights(folder), about_weights(saved(release)))

  # Under one seed, the two functions share false edges only by chance.
  absent <- pair_states(weighted_network()) == 0 & upper.tri(diag(900))
  shared <- pair_states(release) > 0 & pair_states(whole) > 0
  expect_binomial(sum(shared[absent]), sum(absent), (3 / (3 + exp(5)))^2)
})

test_that("weights do not depend on shards, workers or a resumption", {
  rows <- function(folder) {
    unlist(lapply(shards_in(folder), function(x) readLines(x)[-1]))
  }
  expected <- rows(quietly(privatize_file(
    weighted_network(), withr::local_tempfile(), 3, levels = some_levels,
    seed = 1
  )))
  folder <- withr::local_tempfile()
  late <- interrupt_stream(
    folder, input = weighted_network(), levels = some_levels, seed = 1
  )
  # A worker that runs out of turn.
  late[[length(late)]]()
  # An older version finishes any plan that has this.
  expect_null(read_checked_json(plan_file(folder), NULL)$blocks_per_shard)
  before <- snapshot(file.path(folder, "edges"))
  for (other in list(NULL, c(-2, 0, 1 / 3, 9))) {
    expect_refusal(
      stream_levels(folder, levels = other, seed = 1), "its levels"
    )
  }
  reweighted <- igraph::set_edge_attr(weighted_network(), "weight", value = 0)
  expect_refusal(
    stream_levels(folder, input = reweighted, levels = c(-2, 0, 1), seed = 1),
    "its levels"
  )
  # The first shard has the same pairs, so only its weights can tell.
  expect_refusal(
    stream_levels(folder, input = reweighted, seed = 1), "seed or input"
  )
  expect_identical(snapshot(file.path(folder, "edges")), before)
  expect_identical(rows(stream_levels(folder, seed = 1)), expected)

  plain <- withr::local_tempfile()
  interrupt_stream(plain)
  expect_refusal(stream_levels(plain), "its levels")
})

test_that("the meter sees the redraws of a weighted plan", {
  local_wrapped("cpp_planned_redraws", function(plan) {
    function(epsilon, ...) plan(1.001 * epsilon, ...)
  })
  folder <- withr::local_tempfile()
  expect_refusal(stream_levels(folder), "would lose", "graphveil_error_meter")
  expect_length(shards_in(folder), 0)
})

test_that("the room for a shard and for a release allows for the weights", {
  local_wrapped("cpp_run_job", function(run) {
    function(job, path, ...) {
      edges <- run(job, path, ...)
      expect_lt(file.size(path), shard_room(job))
      edges
    }
  })
  graph <- igraph::make_empty_graph(400, directed = FALSE)
  levels <- c(1, 2, 4) / 3
  write <- function() {
    folder <- withr::local_tempfile()
    stream(folder, 0, input = graph, levels = levels, seed = 1)
    sum(file.size(shards_in(folder)))
  }
  bytes <- write()
  local_wrapped("free_bytes", function(free) function(...) 0.95 * bytes)
  expect_refusal(write(), "needs about", "graphveil_error_size")
})

test_that("a file's weights are read as read_network() reads them", {
  from_file <- function(lines, ..., levels = c(0, 1, 2.5)) {
    read_release(stream(
      withr::local_tempfile(), 1000, input = local_file(lines),
      vertices = letters[4:1], levels = levels, ...
    ))
  }
  for_all(8, function(case) {
    pairs <- t(utils::combn(letters[1:4], 2))[sample(6, 4), ]
    weight <- c(1, sample(c(0, 1, 2.5), 3, TRUE))
    lines <- c("from,to,w", paste(pairs[, 2], pairs[, 1], weight, sep = ","))
    directed <- case %% 2 == 0
    keep_zeros <- case > 4
    expected <- matrix(0L, 4, 4, dimnames = list(letters[1:4], letters[1:4]))
    expected[pairs[, 2:1]] <- match(weight, c(0, 1, 2.5)) *
      (keep_zeros | weight != 0)
    release <- from_file(
      lines, weight = "w", directed = directed, keep_zeros = keep_zeros
    )
    expect_equal(
      pair_states(release, c(0, 1, 2.5)),
      if (directed) expected else expected + t(expected)
    )
  })
  ones <- c(",a,b,c,d", "a,0,1,0,0", "b,1,0,0,0", "c,0,0,0,0", "d,0,0,0,0")
  expect_identical(igraph::E(from_file(ones, shape = "matrix"))$weight, 1)
  expect_equal(igraph::ecount(from_file("from,to,weight")), 0)

  expect_refusal(from_file(c("from,to", "a,b")), "gave no weights")
  rows <- c("from,to,weight", "a,b,1")
  expect_refusal(from_file(rows, weight = FALSE), "gave no weights")
  expect_refusal(from_file(c(rows, "a,c,3")), "weight 3, which is not in")
  for (bad in c("b,a,2.5", "a,c,many")) {
    expect_warning(
      expect_refusal(from_file(c(rows, bad, "c,d,1")), "weight NA"), "weight NA"
    )
  }
  expect_refusal(from_file(rows, levels = NA), "finite numbers")
})
