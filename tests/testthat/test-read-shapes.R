test_that("a weight of 0 is no edge, unless it is kept", {
  rows <- c("ego,alter,tie", "a,b,1", "b,a,0", "a,c,0", "c,d,2")
  expect_message(
    graph <- read_network(local_file(rows), vertices = letters[1:4]),
    "keep_zeros", class = "graphveil_message_zeros"
  )
  expect_identical(weighted_edges(graph), c("a~b=NA", "c~d=2"))
  expect_identical(names_of(read_lines(rows[1:4])), c("a", "b", "c"))
  kept <- read_lines(rows, directed = TRUE, keep_zeros = TRUE)
  expect_identical(weights_of(kept), c(1, 0, 0, 2))
  flags <- c("from,to,tie", "a,b,yes", "a,c,No", "b,c,TRUE", "c,d,FALSE")
  expect_identical(named_edges(read_lines(flags)), c("a~b", "b~c"))
})

test_that("a table of all pairs never becomes a complete graph unasked", {
  ties <- withr::with_seed(
    1, adjacency_of(igraph::sample_gnp(21, 0.4, directed = TRUE))
  )
  pairs <- data.frame(
    ego = c(row(ties)), alter = c(col(ties)), advice = c(ties)
  )
  lines <- captured(utils::write.csv(pairs, row.names = FALSE))
  expect_refusal(read_lines(lines), "0/1 column.*advice.*`weight`")
  expect_refusal(build_network(pairs[pairs$ego < pairs$alter, ]), "0/1 column")
  expect_warning(read_lines(lines, weight = FALSE), "Every pair")
  for (graph in list(
    read_lines(lines, weight = "advice", directed = TRUE),
    read_lines(lines[-1], directed = TRUE)
  )) {
    expect_equal(adjacency_of(graph), ties)
  }
  expect_message(
    read_network(local_file(lines[1:30]), vertices = 1:21),
    class = "graphveil_message_all_pairs"
  ) |> suppressMessages()
})

test_that("a contact log is read by its header, or names its columns", {
  log <- withr::with_seed(1, data.frame(
    t = 20 * 1:3000, i = sample(1100:1174, 3000, TRUE),
    j = sample(1100:1174, 3000, TRUE)
  ))
  lines <- captured(utils::write.table(log, quote = FALSE, row.names = FALSE))
  expect_length(names_of(read_lines(lines)), 75)
  expect_warning(read_lines(lines[-1]), "columns = 2:3")
  expect_length(
    names_of(read_lines(lines[-1], columns = 2:3, weight = FALSE)), 75
  )
})

test_that("a matrix is read with any labels, and says what it lacks", {
  read <- function(lines, ...) {
    read_lines(lines, shape = "matrix", directed = TRUE, ...)
  }
  wanted <- c("a~b", "b~c", "c~a")
  for (lines in list(
    c(",a,b,c", "a,0,1,0", "b,0,0,1", "c,1,0,0"),
    c("Advice", "", "who\tc\ta\tb", "a\t\t-\tx", "b\tx\t\t-", "c\t-\tx\t"),
    c("a b c", "0 1 0", "0 0 1", "1 0 0"), c("a;0;1;0", "b;0;0;1", "c;1;0;0"),
    c(",V1,V2,V3", "a,NA,1,0", "b,0,NA,1", "c,1,0,NA")
  )) {
    graph <- read(lines)
    expect_identical(named_edges(graph), wanted)
    expect_null(weights_of(graph))
  }
  bare <- c("0 1 0", "0 0 1", "1 0 0")
  expect_identical(named_edges(read(bare, vertices = c("a", "b", "c"))), wanted)
  expect_identical(
    named_edges(read(bare, vertices = 3:1)), c("1~2", "2~3", "3~1")
  )
  expect_identical(names_of(read(c(",b,a", "b,0,1", "a,0,0"))), c("b", "a"))
  expect_warning(read(c("0 1 NA", "0 0 1", "1 0 0")), "1 missing cell")
  expect_warning(read_lines(bare, shape = "matrix"), "directed = TRUE")
  expect_no_warning(read_lines(bare, shape = "matrix", directed = FALSE))
  expect_refusal(read(c("0 1 0", "0 0", "1 0 0")), "line 2")
  expect_refusal(read(c("0 1 0 0 1", "0 0 1 1 1")), "incidence")
  expect_refusal(read(c("0 1 0", "0 0 q", "1 0 0")), "\"q\"")
  expect_refusal(read(c("0,1,", "0,0,1", "1,0,0")), "blank cells")
  expect_refusal(read(c(",a,b", "a,0,1", "c,0,0")), "column \"b\"")
  expect_refusal(read(c(",a,a", "a,0,1", "a,0,0")), "repeated label")
  expect_refusal(read(bare, columns = 1:2), "no meaning")
  expect_refusal(read(raw()), "empty")
})

test_that("an incidence matrix gives a bipartite graph, as igraph's does", {
  for_all(10, function(case) {
    ties <- matrix(
      stats::rbinom(35, 1, 0.4), 7, dimnames = list(letters[1:7], LETTERS[1:5])
    )
    at <- which(ties == 1, arr.ind = TRUE)
    wanted <- sort(
      paste0(LETTERS[at[, 2]], "~", letters[at[, 1]]), method = "radix"
    )
    frame <- data.frame(id = letters[1:7], ties)
    for (graph in list(
      read_lines(captured(utils::write.csv(ties)), shape = "incidence"),
      read_lines(captured(utils::write.table(ties)), shape = "incidence"),
      read_lines(
        captured(utils::write.csv(frame, row.names = FALSE)),
        shape = "incidence"
      ),
      quietly(build_network(ties, shape = "incidence")),
      quietly(build_network(frame, shape = "incidence"))
    )) {
      expect_identical(named_edges(graph), wanted)
      expect_identical(igraph::V(graph)$type, 1:12 > 7)
    }
    bare <- apply(ties, 1, paste, collapse = " ")
    graph <- read_lines(bare, shape = "incidence")
    expect_identical(
      edges_of(graph)[order(edges_of(graph)[, 2]), ],
      unname(at) + rep(c(0L, 7L), each = nrow(at))
    )
    expect_refusal(read_lines(bare), "incidence")
  })
  both <- read_lines(c(",1,2", "1,0,1", "2,1,1"), shape = "incidence")
  expect_identical(names_of(both), c("row1", "row2", "col1", "col2"))
})

test_that("nominations link each person to those whom they name", {
  read <- function(lines, ...) {
    named_edges(read_lines(lines, directed = TRUE, ...))
  }
  wanted <- c("1~2", "1~3", "2~1")
  expect_identical(
    read(c("id,friend1,friend2", "1,2,3", "2,NA,1", "3,,")), wanted
  )
  wide <- c(
    "age,ID,Friend 1,Friend 2,advice1,advice2", "9,1,2,3,3,", "8,2,1,,,",
    "9,3,,,1,2"
  )
  expect_refusal(read(wide), "several runs.*`columns`")
  expect_identical(read(wide, shape = "nominations", columns = 2:4), wanted)
  expect_identical(
    read(wide, shape = "nominations", columns = c("id", "advice1", "advice2")),
    c("1~3", "3~1", "3~2")
  )
  expect_identical(
    read(c("pupil,best,next", "1,2,3", "2,1,", "3,,"), shape = "nominations"),
    wanted
  )
  coded <- c("id,friend1,friend2", "1,2,99", "2,1,99")
  expect_warning(read(coded), "\"99\".*no answer")
  expect_refusal(read(coded, vertices = 1:2), "no answer")
  expect_refusal(read(c("id,friend1,friend2", "1,2,3", ",1,2")), "line 3")
  expect_identical(
    read(c("friend1,friend2,year", "1,2,2001", "2,3,2002")), c("1~2", "2~3")
  )
  full <- sprintf("%d,%d,%d", 1:9, c(2:9, 1), c(4:9, 1:3))
  expect_warning(read(full), "nominations")
})

test_that("privatize_file() takes the reading arguments", {
  release <- function(lines, ...) {
    folder <- withr::local_tempfile()
    quietly(privatize_file(local_file(lines), folder, 1000, ...))
    named_edges(read_release(folder))
  }
  log <- c("junk", "!note", "20/a/b/1", "40/b/c/0")
  arguments <- list(
    log, vertices = letters[1:3], sep = "/", skip = 1, comment = "!",
    header = FALSE, columns = 2:3, weight = 4
  )
  expect_identical(do.call(release, arguments), "a~b")
  expect_identical(
    do.call(release, c(arguments, keep_zeros = TRUE)), c("a~b", "b~c")
  )
  expect_identical(release(c("from;to;w", "a;b;1,500"), vertices = NULL), "a~b")
  expect_identical(release(c("0 1", "1 0"), shape = "matrix"), "1~2")
  expect_refusal(
    release(c("id,friend1,friend2", "1,2,", "2,,")), "`vertices` is missing"
  )
  expect_refusal(
    privatize_file(karate(), withr::local_tempfile(), 1, sep = ","),
    "Leave out `sep`"
  )
})

test_that("the parser agrees with read.csv() on any cells", {
  pieces <- c(
    "a", "b", "7", " ", ",", "\"", "\n", ";", "\u00e9", "longer text", "'"
  )
  for_all(20, function(case) {
    cells <- replicate(
      60, paste(c("x", sample(pieces, sample(0:5, 1), TRUE)), collapse = "")
    )
    lines <- paste(quoted(cells[1:30]), quoted(cells[31:60]), sep = ",")
    path <- local_file(lines)
    given <- list(sep = ",", quote = "\"", comment = character(), skip = 0L)
    text <- new_text(readBin(path, "raw", 1e5), given)
    expect_identical(
      lapply(read_columns(text, 1:2, given, TRUE)$columns, column_text),
      unname(as.list(utils::read.csv(path, FALSE, encoding = "UTF-8")))
    )
  })
})

test_that("headings that are not known never settle a doubtful shape", {
  rows <- c("1,2,3,", "2,1,3,4", "3,4,1,", "4,2,1,")
  for (header in c("pid,friend1,friend2,age", "pid,Q1_1,Q1_2,Q1_3")) {
    expect_refusal(read_lines(c(header, rows)), "nominations")
  }
  graph <- read_lines(c(header, rows), shape = "nominations", directed = TRUE)
  expect_equal(igraph::ecount(graph), 9)
  pairs <- c("a,b,", "a,c,", "b,c,", "b,a,", "c,a,", "c,b,")
  for (ties in strsplit(c("010109", "03021.", "YN"), "")) {
    expect_refusal(
      read_lines(c("from,to,advice", paste0(pairs, ties))), "all pairs"
    )
  }
  years <- read_lines(
    c("name,2019,2020", "ann,1,0", "bo,0,1"), shape = "incidence"
  )
  expect_identical(named_edges(years), c("2019~ann", "2020~bo"))
  clubs <- c("pid,chess,choir", "7,1,0", "8,0,1", "9,1,1")
  expect_warning(read_lines(clubs, shape = "incidence"), "looks like ids")
  expect_refusal(
    read_lines(
      c(",2,3", "4,1,1", "5,1,0"), shape = "incidence", vertices = 1:6
    ), "`header`"
  )
  expect_refusal(read_lines(c("a b 1,5", "b c 2,5")), "`sep`")
  expect_identical(weights_of(read_lines(c("a b 1,5", "b c 2"))), c(1.5, 2))
})

test_that("what a spreadsheet adds to a table is passed over or reported", {
  lines <- c(",A,B,", "a,0,1,", "b,1,0,")
  expect_identical(named_edges(read_lines(lines, shape = "matrix")), "a~b")
  expect_identical(
    named_edges(read_lines(lines, shape = "incidence")), c("A~b", "B~a")
  )
  totals <- c("id,chess", "ann,1", "bo,1", "Total,2")
  expect_warning(read_lines(totals, shape = "incidence"), "Total")
  expect_warning(
    read_lines(c("id,chess,Sum", "ann,1,1"), shape = "incidence"), "Sum"
  )
  expect_warning(
    read_lines(c("id,friend1,friend2", "1,2,", "2,,", "```")), "vertex"
  )
  expect_refusal(
    read_lines(c("friend1,friend2,friend3,id", "2,3,4,1")), "nominations"
  )
  roster <- local_file(c("Details,Facts", "id,age", "1,30", "2,41"))
  expect_identical(names_of(read_lines("1,2", vertices = roster)), c("1", "2"))
})
