groups_of <- function(values) {
  mixing_groups(list(x = values), NULL, FALSE, NULL)
}

test_that("each value is a group, and so are the missing ones", {
  for (values in list(
    c("b", "a", "NA"), c(2.5, -1, 7), c(TRUE, FALSE), factor(c("u", "v")),
    as.Date("2020-01-01") + 0:2, as.raw(1:3)
  )) {
    values <- rep(values, 5)
    if (!is.raw(values)) values[1:2] <- NA
    groups <- groups_of(values)$x
    expect_false(anyNA(groups))
    expect_identical(match(groups, groups), match(values, values))
  }
})

test_that("many numbers go into bins of about equal size, in order", {
  for_all(20, function(case) {
    values <- c(stats::rexp(sample(20:400, 1)), NA, Inf)
    groups <- groups_of(values)
    expect_named(groups, "x")
    bins <- as.integer(groups$x)[order(values, na.last = NA)]
    expect_false(is.unsorted(bins))
    expect_identical(max(bins), as.integer(min(length(bins) %/% 10, 8)))
    expect_lt(diff(range(table(bins))), 8)
    expect_identical(nlevels(groups$x), max(bins) + 1L)
  })
  codes <- groups_of(rep(1:40, 5))
  expect_identical(vapply(codes, nlevels, 0L), c(x = 40L, `x (binned)` = 8L))
})

test_that("ids, constants, names, sides and lists are passed over", {
  for (values in list(
    1:50, 50:1 * 2, paste0("id", 1:50), factor(1:50), rep("same", 50),
    rep(NA, 50), c(letters[1:10], rep(NA, 40)), as.list(rep(1:2, 25)), integer()
  )) {
    expect_length(groups_of(values), 0)
  }
  vertices <- list(name = rep(1:2, 5), type = rep(c(TRUE, FALSE), 5))
  expect_length(mixing_groups(vertices, NULL, TRUE, NULL), 0)
  expect_named(mixing_groups(vertices, NULL, FALSE, NULL), "type")
})

test_that("readings of mixing count the pairs and edges of each kind", {
  for_all(12, function(case) {
    graph <- graph_of_kind(case %% 4 + 1, 30, 0.3)
    kind <- list(
      directed = igraph::is_directed(graph), side = igraph::V(graph)$type
    )
    bare <- simplified(bare_graph(graph, NULL, kind), NULL)
    groups <- factor(sample(3, 30, replace = TRUE))
    same <- outer(groups, groups, "==")
    count <- function(a) {
      c(sum(a * same), sum(a * !same)) / (2 - kind$directed)
    }
    allowed <- 1 - diag(30)
    if (!is.null(kind$side)) allowed <- outer(kind$side, kind$side, "!=")
    read <- mixing_readings(
      groups, bare, list(edges = bare$edges, q = 0.1, lose = 0.3)
    )
    unbiased <- (count(adjacency_of(graph)) - 0.1 * count(allowed)) / 0.6
    expect_equal(c(read$within$value, read$between$value), unbiased)
    cells <- class_pairs(read$group, 3, bare)
    expect_equal(
      rev(as.vector(tapply(read$cells$value, cells$within, sum))), unbiased
    )
    # The meter's table has the same cells.
    exact <- exact_count(
      bare, "group_edges", group = node_classes(read$group, 3, bare),
      groups = 3 * part_count(bare)
    )
    expect_equal(read$cells$value, (exact - 0.1 * cells$pairs) / 0.6)
  })
})

test_that("text with any encoding mark is grouped, and birthdays are binned", {
  local_settings(plain_settings)
  towns <- rep(c("Z\u00fcrich", "Gen\u00e8ve"), 6)
  marks <- c(
    towns, iconv(towns, "UTF-8", "latin1"), `Encoding<-`(towns, "unknown")
  )
  expect_identical(as.integer(groups_of(marks)$x), rep(2:1, 18))
  expect_length(levels(groups_of(as.Date("2010-01-01") + 1:300)$x), 8)
  expect_identical(
    levels(groups_of(2000 + 1:30 / 10)$x), c("2000+", "2001+", "2002+")
  )
  expect_match(levels(groups_of(2000 + 1:300 / 100)$x), "^200..\\d\\+$")
})
