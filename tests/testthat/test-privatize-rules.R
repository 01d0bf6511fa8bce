spenders <- list(
  function(...) edges_of(privatize_graph(karate(), 1, ...)),
  function(...) edges_of(synthesize_graph(karate(), 1, ...)),
  function(...) {
    folder <- privatize_file(karate(), withr::local_tempfile(), 1, ...)
    edges_of(read_release(folder))
  },
  function(...) privatize_edges(edges_of(karate()), 34, 1, ...),
  function(...) privatize_spectrum(karate(), 1, ...),
  function(...) privatize_statistics(karate(), 1, statistics = "degrees", ...),
  function(...) {
    privatize_spectrum(karate(), 1, method = "bounded_laplace", ...)
  }
)

test_that("rule 1: noise ignores R's generator and leaves it alone", {
  for (spend in spenders) {
    expect_false(identical(
      withr::with_seed(1, spend()), withr::with_seed(1, spend())
    ))
    withr::with_seed(1, {
      before <- globalenv()$.Random.seed
      spend()
      expect_identical(globalenv()$.Random.seed, before)
    })
  }
  graph <- with_names(karate(), as.character(1:34))
  withr::with_preserve_seed({
    rlang::env_unbind(globalenv(), ".Random.seed")
    privatize_graph(graph, 1)
    privatize_spectrum(graph, 1)
    synthesize_graph(graph, 1)
    expect_null(globalenv()$.Random.seed)
  })
})

test_that("rule 1: a seed repeats a release, marks it and is not stored", {
  for (spend in spenders) {
    seeds <- list(1, "1", charToRaw("1"), 1.5, 2^53)
    releases <- lapply(seeds, function(seed) spend(seed = seed))
    expect_identical(releases, lapply(seeds, function(x) spend(seed = x)))
    expect_identical(anyDuplicated(releases), 0L)
    expect_identical(spend(seed = 1L), releases[[1]])
  }
  release <- privatize_graph(karate(), 1, seed = "correct horse")
  expect_true(privacy_info(release)$seeded)
  expect_false(privacy_info(privatize_graph(karate(), 1))$seeded)
  expect_no_match(release_bytes(release), "horse")
  # With no noise to speak of, nothing else may tell two seeds apart.
  expect_identical(
    release_bytes(privatize_graph(karate(), 1000, seed = 1)),
    release_bytes(privatize_graph(karate(), 1000, seed = 2))
  )
})

test_that("one seed gives unrelated noise at two epsilons", {
  flips <- lapply(c(1, 1.001), function(epsilon) {
    pair_index(privatize_edges(edges_of(NULL), 200, epsilon, seed = 1), 200)
  })
  expect_binomial(
    sum(flips[[1]] %in% flips[[2]]), length(flips[[1]]), flip_probability(1.001)
  )
})

test_that("rule 3: nothing but names and kept attributes carries over", {
  plain <- with_names(karate(), sprintf("p%02d", 1:34))
  plain <- igraph::set_vertex_attr(plain, "age", value = 21:54)
  loaded <- igraph::set_edge_attr(plain, "note", value = "SECRET")
  loaded <- igraph::set_graph_attr(loaded, "title", "SECRET")
  igraph::vertex_attr(loaded) <- list(
    name = structure(sprintf("p%02d", 1:34), note = "SECRET"),
    age = stats::setNames(21:54, rep("SECRET", 34)),
    role = rep("SECRET", 34)
  )
  # A vertex sequence makes igraph store the graph in its own environment.
  expect_length(igraph::V(loaded), 34)
  expect_match(release_bytes(loaded), "SECRET")

  release <- privatize_graph(loaded, 2, keep = "age", seed = 1)
  expect_no_match(release_bytes(release), "SECRET")
  expect_identical(
    release_bytes(release),
    release_bytes(privatize_graph(plain, 2, keep = "age", seed = 1))
  )
  expect_identical(
    igraph::vertex_attr(release),
    list(name = sprintf("p%02d", 1:34), age = 21:54)
  )
  expect_length(igraph::edge_attr_names(release), 0)
})

test_that("rule 4: the order of the input's rows leaves no trace", {
  rows <- matrix(paste0("v", edges_of(karate())), ncol = 2)
  releases <- function(rows) {
    graph <- igraph::graph_from_data_frame(data.frame(rows), directed = FALSE)
    list(
      release_bytes(quietly(privatize_graph(graph, 2, seed = 1))),
      release_bytes(quietly(synthesize_graph(graph, 2, seed = 1))),
      privatize_spectrum(graph, 2, seed = 1)
    )
  }
  expected <- releases(rows)
  for_all(10, function(case) {
    shuffled <- rbind(rows, rows[1:case, 2:1], c("v3", "v3"))
    shuffled <- shuffled[sample.int(nrow(shuffled)), ]
    expect_identical(quietly(releases(shuffled)), expected)
  })
})

test_that("rule 5: two inputs that give the same edges give the same bytes", {
  inputs <- list(no_edges(3), igraph::make_full_graph(3))
  for (method in c("erdos_renyi", "exponential")) {
    by_output <- lapply(inputs, function(graph) {
      releases <- lapply(1:60, function(seed) {
        privatize_graph(graph, 0.1, method = method, seed = seed)
      })
      bytes <- vapply(releases, release_bytes, "")
      lapply(split(bytes, vapply(releases, graph_id, 0, 3)), unique)
    })
    expect_identical(unname(lengths(by_output[[1]])), rep(1L, 8))
    expect_identical(by_output[[1]], by_output[[2]])
  }
})

test_that("rule 5: metadata is scalar, and survives saveRDS() and GraphML", {
  file <- withr::local_tempfile()
  for (epsilon in c(0, 2.5, 1000, Inf)) {
    release <- suppressWarnings(privatize_graph(karate(), epsilon, 2, seed = 1))
    stored <- igraph::graph_attr(release)
    expect_true(all(vapply(stored, rlang::is_scalar_atomic, TRUE)))
    expect_identical(stored$graphveil_format, 1)
    saveRDS(release, file)
    expect_identical(privacy_info(readRDS(file)), privacy_info(release))
    in_c_locale(igraph::write_graph(release, file, "graphml"))
    copy <- in_c_locale(igraph::read_graph(file, "graphml"))
    expect_equal(privacy_info(copy), privacy_info(release))
  }
})

test_that("a refusal for size does not depend on the edges", {
  withr::local_options(graphveil.max_edges = 100)
  for (graph in list(no_edges(40), igraph::make_full_graph(40))) {
    expect_refusal(privatize_graph(graph, 1), "about 209 edges")
    expect_true(igraph::is_igraph(privatize_graph(graph, 3)))
  }
})

test_that("rule 4: encoding marks and factor levels hide no order", {
  marked <- c("\u00e9a", "\u00e9b", "\u00e9c")
  release <- function(order, marks) {
    names <- marked[order]
    Encoding(names) <- marks
    graph <- no_edges(3)
    igraph::vertex_attr(graph) <- list(
      name = names, label = names,
      group = factor(c("x", "y", "z")[order], c("x", "y", "z")[order])
    )
    release_bytes(quietly(
      privatize_graph(graph, 0, keep = c("label", "group"), seed = 1)
    ))
  }
  expect_identical(
    release(c(3, 1, 2), c("UTF-8", "bytes", "unknown")), release(1:3, "UTF-8")
  )
})
