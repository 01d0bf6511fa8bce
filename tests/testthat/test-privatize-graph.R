test_that("tiny graphs and extreme epsilons work with both methods", {
  for (method in c("erdos_renyi", "exponential")) {
    for (n in c(0:2, 7)) {
      full <- igraph::make_full_graph(n)
      expect_equal(igraph::vcount(privatize_graph(full, 0, method = method)), n)
      expect_identical(
        edges_of(privatize_graph(full, 1000, method = method)), edges_of(full)
      )
    }
    sparse <- undirected(c(4, 2), 6)
    expect_warning(
      release <- privatize_graph(sparse, Inf, method = method),
      class = "graphveil_warning_not_private"
    )
    expect_identical(edge_distance(release, sparse), 0)
    expect_identical(privacy_info(release)$flip_probability, 0)
  }
  expect_identical(dim(privatize_edges(matrix(NA, 0, 2), 0, 1)), c(0L, 2L))
})

test_that("loops, repeats and weights are set aside, each with a message", {
  messy <- undirected(c(1, 2, 2, 1, 1, 2, 3, 3, 2, 3))
  messy <- igraph::set_edge_attr(messy, "weight", value = 1:5)
  run <- evaluate_promise(privatize_graph(messy, 1000))
  expect_identical(trimws(run$messages), c(
    "Edge weights were ignored.", "Dropped 1 loop.", "Merged 2 repeated edges."
  ))
  expect_identical(edges_of(run$result), cbind(1:2, 2:3))
  expect_silent(privatize_graph(karate(), 1))
})

released_names <- function(names, ...) {
  graph <- with_names(no_edges(length(names)), names)
  igraph::vertex_attr(quietly(privatize_graph(graph, 1, ...)), "name")
}

test_that("names are sorted as whole numbers, or else by UTF-8 bytes", {
  orders <- list(
    c("-10", "-2", "0", "007", "7", "10", "99999", "1e+05", "100001"),
    c(
      "-9007199254740993", "-9007199254740992", "0", "9", "1e+05",
      "09007199254740992", "9007199254740992", "9007199254740993",
      "10000000000000000001"
    ),
    c("", "10", "9", "B", "NA", "a", "z", "{x}", "\u00e9", "\u0100", "\u4e2d"),
    c(2, 10, 1e5), c(1.5, 10, 2)
  )
  for_all(5, function(case) {
    for (names in orders) expect_identical(released_names(sample(names)), names)
  })
  latin <- iconv("\u00ff", "UTF-8", "latin1")
  expect_identical(released_names(c("\u0100", latin)), c("\u00ff", "\u0100"))
})

test_that("sorting moves edges and attributes along with their vertices", {
  graph <- undirected(c(1, 2), 3)
  born <- as.Date("2000-01-01") + 1:3
  igraph::vertex_attr(graph) <- list(
    name = factor(c("c", "a", "b"), c("c", "a", "b")), born = born
  )
  expect_message(
    release <- privatize_graph(graph, 1000, keep = "born"),
    class = "graphveil_message_order"
  )
  expect_identical(
    igraph::vertex_attr(release),
    list(name = c("a", "b", "c"), born = born[c(2, 3, 1)])
  )
  expect_identical(edges_of(release), cbind(1L, 3L))
  expect_identical(
    released_names(c("b", "a"), vertex_order = "input"), c("b", "a")
  )
})

test_that("bad arguments are refused by name, with a remedy", {
  graph <- karate()
  for (epsilon in list(-1, NA, NaN, c(1, 2), "1", NULL, TRUE, factor(1))) {
    expect_refusal(privatize_graph(graph, epsilon), "`epsilon` must.*Use a")
  }
  expect_refusal(privatize_graph(graph), "`epsilon` is missing")
  expect_refusal(privatize_graph(), "`graph` is missing")
  for (adjacency in list(1.5, 0, Inf, NA, 1:2)) {
    expect_refusal(privatize_graph(graph, 1, adjacency), "`adjacency` must")
  }
  for (seed in list(NA, 1:2, raw(), list(1), TRUE, NA_character_)) {
    expect_refusal(privatize_graph(graph, 1, seed = seed), "`seed` must")
  }
  expect_refusal(privatize_graph(list(), 1), "`graph` must be an igraph")
  expect_refusal(privatize_graph(graph, 1, sead = 1), "argument `sead`")
  expect_refusal(privatize_graph(graph, 1, 1, 2), "1 unnamed argument")
  expect_refusal(privatize_graph(graph, 1, method = "exp"), "Choose from")
  expect_refusal(
    privatize_graph(graph, 1, method = "exponential"), "limit is 7 vertices"
  )
  expect_refusal(privatize_graph(graph, 1, keep = "{1 + 1}"), "\\{1 \\+ 1\\}")
  listed <- igraph::set_vertex_attr(graph, "x", value = as.list(1:34))
  expect_refusal(privatize_graph(listed, 1, keep = "x"), "is a list")
  expect_refusal(released_names(c("{a}", "{a}")), "duplicate.*\\{a\\}")
  expect_refusal(released_names(c("a", NA)), "Vertex 2 .* NA")
  withr::local_options(graphveil.threads = 0)
  expect_refusal(privatize_graph(graph, 1), "`graphveil.threads` must")
})

test_that("an error names the user's call", {
  error <- expect_error(privatize_graph(karate(), -1))
  expect_identical(error$call[[1]], quote(privatize_graph))
})

test_that("bad edge matrices are refused with their row", {
  for (value in list(0, 6, 1.5, NA, NA_integer_, Inf, -1L)) {
    expect_refusal(
      privatize_edges(rbind(1:2, c(3L, value)), 5, 1), "1 to 5, but row 2"
    )
  }
  for (edges in list(1:4, data.frame(1, 2), cbind(1, 2, 3), cbind("1", "2"))) {
    expect_refusal(privatize_edges(edges, 5, 1), "numeric matrix with two")
  }
  expect_refusal(privatize_edges(cbind(1, 2), 2^31, 1), "`n` must")
})

test_that("a release past the limit is refused with its size and a way out", {
  expect_refusal(
    privatize_graph(no_edges(1e5), 1), "1.3e9 edges.*1e8.*27%.*at least 3.9",
    "graphveil_error_size"
  )
  expect_refusal(privatize_edges(cbind(1, 2), 2e9, 0), "1e18 edges")
})

test_that("privacy_info() reports the guarantee and refuses damaged metadata", {
  release <- privatize_graph(karate(), 3, 2)
  expect_equal(unclass(privacy_info(release)), list(
    mechanism = "erdos_renyi", epsilon = 3, delta = 0, adjacency = 2,
    flip_probability = 1 / (1 + exp(1.5)), seeded = FALSE
  ))
  expect_output(print(privacy_info(release)), "epsilon: +3")
  expect_refusal(privacy_info(karate()), "not a release")
  expect_refusal(privacy_info(1:3), "not a release")
  edit <- function(...) privacy_info(igraph::set_graph_attr(release, ...))
  expect_refusal(edit("graphveil_format", 3), "newer graphveil")
  expect_refusal(edit("graphveil_epsilon", -1), "impossible epsilon")
  expect_refusal(edit("graphveil_seeded", "no"), "impossible seeded")
})
