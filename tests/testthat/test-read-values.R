spss <- function(x, labels = c(refused = 99)) {
  haven::labelled_spss(x, labels, na_values = 99, na_range = c(-9, -1))
}

# The frame itself, and the path of an SPSS file with its columns.
as_frame_and_file <- function(frame, env = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".sav", .local_envir = env)
  in_c_locale(haven::write_sav(frame, path))
  list(frame, path)
}

read_either <- function(x, ...) {
  quietly(if (is.character(x)) read_network(x, ...) else build_network(x, ...))
}

test_that("ids and weights that are labelled as missing are NA", {
  skip_if_not_installed("haven")
  edges <- data.frame(
    ego = spss(c(1, 2, 99, 3)), alter = spss(c(2, 3, 1, -8)),
    weight = spss(c(2, 99, 1, 1))
  )
  for (x in as_frame_and_file(edges)) {
    expect_warning(
      expect_warning(graph <- read_either(x), "NA for an endpoint in 2 rows"),
      class = "graphveil_warning_weights"
    )
    expect_identical(names_of(graph), c("1", "2", "3"))
    expect_identical(named_edges(graph), c("1~2", "2~3"))
    expect_identical(weights_of(graph), c(2, NA))
  }
})

test_that("nominations and cells that are labelled as missing are no ties", {
  skip_if_not_installed("haven")
  survey <- data.frame(
    id = 1:3, friend1 = spss(c(2, 99, 1)), friend2 = spss(c(-1, 99, 2))
  )
  for (x in as_frame_and_file(survey)) {
    graph <- read_either(x, vertices = 1:3, directed = TRUE)
    expect_identical(named_edges(graph), c("1~2", "3~1", "3~2"))
  }
  grid <- data.frame(id = c("a", "b"), a = spss(c(0, 99)), b = spss(c(1, 0)))
  for (x in as_frame_and_file(grid)) {
    expect_warning(
      graph <- read_either(x, shape = "matrix", directed = TRUE),
      "1 missing cell"
    )
    expect_identical(weighted_edges(graph), "a~b=NA")
  }
})

test_that("attributes that are labelled as missing are NA", {
  skip_if_not_installed("haven")
  bare <- function(x) as.vector(unclass(x))
  edges <- data.frame(from = 1:2, to = 2:3, years = spss(c(99, 4)))
  roster <- data.frame(id = 1:3, age = spss(c(30, 99, -2)))
  for (vertices in as_frame_and_file(roster)) {
    graph <- build_network(edges, vertices = vertices)
    expect_identical(bare(igraph::vertex_attr(graph, "age")), c(30, NA, NA))
    expect_identical(bare(igraph::edge_attr(graph, "years")), c(NA, 4))
  }
  expect_refusal(build_network(edges, vertices = spss(c(1:3, 99))), "missing")

  path <- withr::local_tempfile(fileext = ".dta")
  refused <- haven::tagged_na("a")
  roster$age <- haven::labelled(c(30, refused, 41), c(refused = refused))
  roster$smoke <- haven::labelled(
    c(0, refused, NA), c(no = 0, yes = 1, refused = refused)
  )
  haven::write_dta(roster, path)
  found <- igraph::vertex_attr(build_network(edges, vertices = path))
  expect_identical(found$age, c(30, NA, 41))
  expect_identical(found$smoke, factor(c("no", NA, NA), c("no", "yes")))
})

test_that("a graph's weights that are labelled as missing are NA", {
  skip_if_not_installed("haven")
  graph <- igraph::make_ring(3)
  igraph::edge_attr(graph) <- list(weight = spss(c(1, 99, 1)))
  expect_refusal(privatize_graph(graph, 1, levels = c(1, 99)), "weight NA")
})

test_that("privacy rule 7: a missing code changes only the edge in its row", {
  skip_if_not_installed("haven")
  labels <- c(ann = 1, bo = 2, cy = 3, di = 4, refused = 99)
  read <- function(rows) {
    rows[] <- lapply(rows, spss, labels)
    weighted_edges(suppressWarnings(quietly(
      build_network(rows, vertices = names(labels)[1:4], directed = TRUE)
    )))
  }
  for_all(10, function(case) {
    rows <- random_edges(c(1:4, 99, -3), 8)
    rows$weight <- sample(c(2, 3, 99), 8, TRUE)
    whole <- read(rows)
    fewer <- read(rows[-1, ])
    expect_identical(setdiff(fewer, whole), character())
    expect_lte(length(setdiff(whole, fewer)), 1)
  })
})
