# A path of people, as its shuffled edge list first meets them.
met <- withr::with_seed(1, sample(outer(letters[1:20], letters[1:10], paste0)))
path <- undirected(rbind(1:199, 2:200))

with_attributes <- function(...) {
  graph <- path
  igraph::vertex_attr(graph) <- list(...)
  graph
}

# Each function that keeps attributes, at an epsilon that hides every edge.
keepers <- list(
  function(graph, ...) privatize_graph(graph, 0, ..., seed = 1),
  function(graph, ...) synthesize_graph(graph, 0, ..., seed = 1),
  function(graph, ...) {
    read_release(privatize_file(graph, withr::local_tempfile(), 0, ...))
  }
)

expect_order_warning <- function(code, pattern) {
  expect_warning(quietly(code), pattern, class = "graphveil_warning_order")
}

test_that("ids that ride on unnamed or numbered vertices get a warning", {
  first <- substr(met, 1, 1)
  last <- substr(met, 2, 2)
  graphs <- list(
    with_attributes(id = met),
    with_attributes(id = factor(met)),
    with_attributes(id = match(met, sort(met))),
    with_attributes(id = replace(met, 1:100, NA)),
    with_attributes(id = first, last = last),
    with_attributes(row = 1:200, id = met),
    with_attributes(class = sort(first), seat = last),
    with_attributes(name = 1:200, id = met),
    with_attributes(name = 1000 + 5 * 1:200, id = met),
    with_attributes(name = sprintf("v%03d_x", 1:200), id = met),
    with_attributes(name = c(sprintf("%03d", 1:199), "ego"), id = met),
    with_attributes(name = paste0("\u00e9", 100 + 1:200), id = met)
  )
  for (keeper in keepers) {
    for (graph in graphs) {
      keep <- igraph::vertex_attr_names(graph)
      expect_order_warning(keeper(graph, keep = keep), "vertex_order")
      expect_silent(keeper(graph, keep = keep, vertex_order = "input"))
    }
  }
  raw <- with_attributes(id = as.raw(rank(met)))
  expect_order_warning(privatize_graph(raw, 0, keep = "id"), "numbers")
  skip_if_not_installed("tidygraph")
  tidy <- tidygraph::as_tbl_graph(graphs[[1]])
  expect_order_warning(privatize_graph(tidy, 0, keep = "id"), "numbers")
})

test_that("a file whose labels cannot be names gets the warning", {
  label <- replace(met, 2, met[1])
  gml <- local_file(c(
    "graph [", sprintf("node [ id %d label \"%s\" ]", 0:199, label),
    sprintf("edge [ source %d target %d ]", 0:198, 1:199), "]"
  ))
  graphml <- withr::local_tempfile()
  igraph::write_graph(with_attributes(label = label), graphml, "graphml")
  for (file in c(gml, graphml)) {
    graph <- quietly(read_network(file))
    expect_order_warning(privatize_graph(graph, 0, keep = "label"), "label")
    expect_order_warning(keepers[[3]](file, keep = "label"), "label")
  }
})

test_that("the remedy removes the order, and harmless orders pass", {
  team <- rep(c("b", "a"), 100)
  expect_no_warning(
    release <- quietly(
      keepers[[1]](with_attributes(name = met, id = met), keep = "id")
    )
  )
  expect_identical(igraph::V(release)$id, sort(met))
  for (graph in list(
    with_attributes(id = sort(met)),
    with_attributes(name = sort(met), id = rev(met)),
    with_attributes(name = 1:200, id = team)
  )) {
    expect_silent(privatize_graph(graph, 0, keep = "id"))
  }
  expect_message(
    privatize_graph(with_attributes(id = team), 0, keep = "id"),
    class = "graphveil_message_order"
  )
})

test_that("a kept position, which would undo the sorting, gets a warning", {
  for (id in list(
    1:200, 1000 + 0:199, paste0("n", 0:199), c(NA, sprintf("%03d", 2:200))
  )) {
    graph <- with_attributes(name = met, id = id)
    # The reader sorts the vertices before the release does.
    for (input in list(graph, igraph::permute(graph, rank(met)))) {
      expect_order_warning(privatize_graph(input, 0, keep = "id"), "public id")
    }
  }
})

test_that("no hint suggests the input's order where sorting changed it", {
  graph <- with_attributes(name = rank(met), id = met[c(2:200, 1)])
  run <- evaluate_promise(privatize_graph(graph, 0, keep = "id"))
  expect_length(run$warnings, 0)
  expect_match(run$messages[2], "their numbers")
  expect_no_match(run$messages[2], "vertex_order")
})

test_that("an unordered factor's levels leave no trace, in any vertex order", {
  for (keeper in keepers) {
    for (name in list(NULL, sort(met))) {
      for (order in c("name", "input")) {
        graph <- with_attributes(id = factor(sort(met), met))
        if (!is.null(name)) graph <- with_names(graph, name)
        release <- quietly(keeper(graph, keep = "id", vertex_order = order))
        expect_identical(igraph::vertex_attr(release)$id, factor(sort(met)))
      }
    }
  }
})

test_that("an ordered factor keeps its levels, and the user is told", {
  release <- function(name, id, ...) {
    graph <- with_attributes(name = name, id = id)
    igraph::vertex_attr(privatize_graph(graph, 0, keep = "id", ...))$id
  }
  expect_order_warning(release(met, ordered(met, met)), "levels of id")
  expect_order_warning(
    release(sort(met), ordered(sort(met), met), vertex_order = "input"),
    "levels"
  )
  team <- substr(met, 2, 2)
  expect_order_warning(release(met, ordered(team, unique(team))), "levels")
  scale <- ordered(
    rep(c("mid", "low", "high", "low"), 50), c("low", "mid", "high")
  )
  expect_message(
    kept <- release(sort(met), scale), class = "graphveil_message_order"
  )
  expect_identical(kept, scale)
  expect_silent(release(sort(met), ordered(rev(met))))
})

test_that("any kind of attribute passes the checks of order", {
  odd <- c("\xff1", "\u00e92", NA)
  Encoding(odd) <- c("unknown", "bytes", "unknown")
  columns <- list(
    as.raw(3:1), c(2i, 1i, NA), c(Inf, NaN, 1), rep(NA, 3), odd,
    odd[c(2, 1, 1)],
    as.Date("2000-01-01") - 1:3, factor(c(NA, NA, NA)), c(TRUE, FALSE, NA)
  )
  for (values in columns) {
    for (name in list(NULL, letters[12:1], 1:12)) {
      graph <- no_edges(12)
      attributes <- list(x = rep(values, 4))
      attributes$name <- name
      igraph::vertex_attr(graph) <- attributes
      release <- suppressWarnings(
        quietly(privatize_graph(graph, 0, keep = "x")),
        classes = "graphveil_warning_order"
      )
      expect_length(igraph::vertex_attr(release)$x, 12)
    }
  }
})

test_that("a roster's numbers get a warning only if they follow the edges", {
  for_all(10, function(case) {
    edges <- edges_of(igraph::sample_gnm(200, 200 * sample(5, 1)))
    ids <- list(1:200, as.character(1:200), sprintf("s%03d", 1:200))
    name <- ids[[case %% 3 + 1]]
    kept <- list(age = sample(20:60, 200, TRUE), pay = stats::runif(200))
    report <- function(edges, ...) {
      report_vertex_order(c(list(name = name), kept, list(...)), name, edges)
    }
    expect_message(report(edges), class = "graphveil_message_order")
    expect_order_warning(report(edges, id = met), "numbers")
    expect_order_warning(report(NULL), "numbers")
    edges <- edges[sample(nrow(edges)), ]
    as_met <- matrix(match(edges, unique(c(t(edges)))), ncol = 2)
    expect_order_warning(report(as_met), "numbers")
    by_column <- matrix(match(edges, unique(c(edges))), ncol = 2)
    expect_order_warning(report(by_column), "numbers")
  })
})

test_that("a roster of 1 to n gets no warning from any function", {
  withr::local_seed(1)
  ties <- as.data.frame(edges_of(igraph::sample_gnm(60, 150))[sample(150), ])
  roster <- data.frame(id = 1:60, age = sample(20:60, 60, TRUE), sex = 0:1)
  graph <- build_network(ties, vertices = roster)
  keep <- c("age", "sex")
  for (keeper in keepers) expect_no_warning(quietly(keeper(graph, keep = keep)))
  file <- local_file(c("from,to", paste(ties[[1]], ties[[2]], sep = ",")))
  expect_no_warning(quietly(keepers[[3]](file, vertices = roster, keep = keep)))
  met <- unique(c(t(ties), 1:60))
  file <- local_file(
    c("from,to", paste(match(ties[[1]], met), match(ties[[2]], met), sep = ","))
  )
  expect_order_warning(
    keepers[[3]](file, vertices = roster, keep = keep), "numbers"
  )
})

test_that("the curator hears when sorting changes a factor's first level", {
  graph <- no_edges(4)
  keeping <- function(levels) {
    role <- factor(c("staff", "boss", "staff", "boss"), levels)
    igraph::vertex_attr(graph) <- list(name = letters[1:4], role = role)
    privatize_graph(graph, 1, keep = "role")
  }
  expect_message(
    keeping(c("staff", "boss")), "boss.*staff.*relevel",
    class = "graphveil_message_levels"
  )
  expect_silent(keeping(c("boss", "staff")))
})
