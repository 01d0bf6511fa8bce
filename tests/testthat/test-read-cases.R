cases <- utils::read.csv(test_path("fixtures", "cases", "expected.csv"))

# The cases that are not read unasked: what must be said, and the arguments that
# then give the right size.
told <- list(
  contacts_tij.dat = list("`columns = 2:3`", columns = 2:3),
  cytoscape.sif = list("`columns = c\\(1, 3\\)`", columns = c(1, 3)),
  matrix_counts.txt = list("adjacency matrix", shape = "matrix"),
  matrix_header_only.csv = list("adjacency matrix", shape = "matrix"),
  networkx.adjlist = list("adjacency list", shape = "nominations"),
  pandas_float.csv = list("\"1.0\" look like"),
  undeclared_node.graphml = list("undeclared node \"zz\""),
  empty.csv = list("is empty"),
  graphviz.dot = list("DOT is not read"),
  node_link.json = list("JSON is not read"),
  edges_by_name.csv = list("roster's column name")
)

test_that("each sample file gives its right size, or names its cause", {
  skip_if_not_installed("haven")
  withr::local_dir(test_path("fixtures", "cases"))
  for (row in seq_len(nrow(cases))) {
    call <- str2lang(cases$call[row])
    advice <- told[[call[[2]]]]
    if (!is.null(advice)) {
      said <- tryCatch(
        quietly(eval(call)),
        graphveil_error = conditionMessage, graphveil_warning = conditionMessage
      )
      expect_match(gsub("\\s+", " ", said), advice[[1]])
    }
    if (length(advice) != 1) {
      call <- as.call(c(as.list(call), advice[-1]))
      graph <- suppressWarnings(quietly(eval(call)))
      expect_equal(
        c(igraph::vcount(graph), igraph::ecount(graph)),
        c(cases$vertices[row], cases$edges[row]),
        info = cases$call[row]
      )
    }
  }
})

test_that("the sample files give the right values too", {
  withr::local_dir(test_path("fixtures", "cases"))
  read <- function(...) quietly(read_network(...))
  expect_identical(
    utf8ToInt(
      paste(names_of(read("declared_cp1251.graphml")), collapse = "")
    ) %/% 256,
    rep(4, 9)
  )
  graph <- read("path4.csv", vertices = "roster_decimal_comma.csv")
  expect_identical(igraph::V(graph)$score, c(1.5, 2.25, 0.5, 3))
  expect_warning(read("path4.csv", vertices = "roster_total.csv"), "Total")
  expect_warning(graph <- read("na_endpoint.csv"), "NA for an endpoint")
  expect_identical(names_of(graph), c("ash", "elm", "fir", "oak", "yew"))
  expect_identical(igraph::V(read("project.paj"))$kind, c(1, 1, 2))
  graph <- read("konect_bip.txt")
  expect_identical(
    named_edges(graph), c("col1~row1", "col2~row1", "col2~row2", "col3~row2")
  )
  expect_identical(igraph::V(graph)$type, startsWith(names_of(graph), "col"))
})
