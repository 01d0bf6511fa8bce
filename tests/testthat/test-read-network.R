test_that("a file gives the same graph however it was saved", {
  for_all(200, function(case) {
    graph <- if (case %% 5 == 0) igraph::make_ring(1100) else karate()
    ids <- seq_len(igraph::vcount(graph))
    names <- list(
      paste(ids - 1), sprintf("%03d", ids), paste0("Zo\u00eb", ids),
      paste("Ann Lee,", ids)
    )[[sample(4, 1)]]
    graph <- with_names(graph, names)
    ends <- igraph::as_edgelist(graph)
    read <- read_lines(save_somehow(ends[, 1], ends[, 2]))
    expect_setequal(names_of(read), names)
    expect_identical(edge_distance(read, graph), 0)
  })
})

test_that("ids keep their spelling, in small files and large", {
  ids <- c(
    "007", "7", "100000", "1e5", "0", "NA", "1234567890123456789",
    "1234567890123456788", "7.0", "TRUE"
  )
  for (copies in c(1, 300)) {
    rows <- rep(paste(ids, c(ids[-1], ids[1]), sep = ","), copies)
    expect_warning(graph <- read_lines(rows), "\"7\" and \"7.0\" look like")
    expect_setequal(names_of(graph), ids)
    expect_equal(igraph::ecount(graph), 10)
  }
  expect_identical(
    names_of(read_lines(rep("100000 0", 2000))), c("0", "100000")
  )
  quoted <- read_lines(c("a,\"b \"\"c\"\"\",\"two", "lines\"", "a,O'Neil"))
  expect_identical(names_of(quoted), c("O'Neil", "a", "b \"c\""))
})

test_that("no row is lost silently, wherever it stands", {
  for (size in c(20, 3000)) {
    rows <- paste(seq_len(size), seq_len(size) + 1, sep = ",")
    for (at in c(1, 2, size / 2, size)) {
      for (bad in c("5", "5,", ",5")) {
        expect_refusal(
          read_lines(replace(rows, at, bad)), paste0("line ", at, "\\.")
        )
      }
      longer <- read_lines(
        replace(rows, at, paste0(rows[at], ",9,9")), weight = FALSE
      )
      expect_equal(igraph::ecount(longer), size)
    }
  }
  expect_refusal(read_lines(c("# c", "a,b", "", "b,c", "c,")), "line 5\\.")
  expect_refusal(read_lines(c("ann,", "bob,cy", "cy,di")), "line 1\\.")
})

test_that("an ambiguous file names the argument that settles it", {
  both <- c("Lee, A;Roy, B", "Roy, B;Fox, C")
  expect_refusal(read_lines(both), "`sep`")
  expect_length(names_of(read_lines(both, sep = ";")), 3)
  tags <- c("r,#stats", "#stats,data")
  expect_refusal(suppressWarnings(read_lines(tags)), "comment = character")
  expect_equal(igraph::ecount(read_lines(tags, comment = character())), 2)
  expect_warning(read_lines(c("a,b", "#c,a")), "looks like a row")
  inches <- c("a,5\"", "a,b")
  expect_refusal(read_lines(inches), "Line 1.*quote = ")
  expect_identical(names_of(read_lines(inches, quote = "")), c("5\"", "a", "b"))
  headed <- c("Wer,Wen", "a,b", "b,c")
  expect_warning(read_lines(headed), "could be a header")
  expect_length(names_of(read_lines(headed, header = TRUE)), 3)
  expect_length(names_of(read_lines(headed, skip = 1)), 3)
  expect_refusal(
    read_lines(c("Ann Lee Bo Roy", "Bo Roy Cy")), "`sep` or `columns`"
  )
  expect_refusal(read_lines(c("from,to", "a,b", "from,to")), "header = FALSE")
  expect_message(
    read_network(
      local_file(as.raw(c(97, 44, 233))), vertices = c("a", "\u00e9")
    ),
    "`encoding`"
  )
  greek <- read_lines(as.raw(c(97, 44, 225)), encoding = "ISO-8859-7")
  expect_identical(names_of(greek), c("a", "\u03b1"))
})

test_that("headers pick the columns, and are not confused with vertices", {
  graph <- read_lines(
    c("id,Target,Source,Weight", "9,a,b,2.5"), directed = TRUE
  )
  expect_identical(named_edges(graph), "b~a")
  expect_identical(igraph::edge_attr(graph), list(weight = 2.5))
  expect_identical(named_edges(read_lines(c("\"\",V1,V2", "1,a,b"))), "a~b")
  expect_identical(
    named_edges(read_lines(c("wer wen", "1 2", "2 3"))), c("1~2", "2~3")
  )
  expect_identical(
    named_edges(
      read_lines(c("p,q,r", "x,a,b"), header = TRUE, columns = c("Q", "r"))
    ),
    "a~b"
  )
  for (rows in list(c("node1,node2", "node2,node3"), c("u v", "v w"))) {
    expect_equal(igraph::ecount(read_lines(rows)), 2)
  }
  expect_equal(igraph::vcount(read_lines("from,to", vertices = 1:3)), 3)
  for (rows in list(raw(), "# nothing")) {
    expect_warning(graph <- read_lines(rows, vertices = 1:3), "is empty")
    expect_equal(igraph::vcount(graph), 3)
  }
})

test_that("weights are read where they are clear", {
  weights <- function(...) igraph::edge_attr(read_lines(...), "weight")
  expect_identical(weights(c("2;3;0,5", "1;2;4", "2;1;4")), c(4, 0.5))
  expect_null(weights(c("1 2 4", "2 1 5")))
  expect_null(weights("1 2 4", weight = FALSE))
  expect_null(weights("1;2;1,500"))
  expect_identical(weights(c("a;b;w", "1;2;1,125", "2;3;0,5")), c(1.125, 0.5))
  expect_refusal(weights(c("a;b;w", "1;2;1,125", "2;3;4")), "thousands")
  expect_warning(some <- weights(c("1 2 4", "2 3 x", "3 4 5")), "NA")
  expect_identical(some, c(4, NA, 5))
  expect_warning(
    some <- weights(c("1 2 4", "3 4 5", "4 3 6")), "edge 3 repeats"
  )
  expect_identical(some, c(4, NA))
  expect_refusal(weights(c("1 2 4", "2 1 5"), weight = 3), "edge 2 repeats")
  expect_refusal(weights(c("1 2 4", "2 3 x"), weight = 3), "\"x\" on line 2")
})

test_that("a roster keeps isolated people, in any of its forms", {
  edges <- c("007,100000", "100000,3")
  ids <- c("3", "007", "100000", "44")
  table <- data.frame(age = c(30L, NA, 50L, 60L), id = ids)
  with_header <- c(
    "Staff list", "", "Age;ID", paste0(c("30;", ";", "50;", "60;"), ids)
  )
  for (roster in list(
    ids, factor(ids), local_file(ids), local_file(c("name", ids))
  )) {
    expect_silent(graph <- read_network(local_file(edges), vertices = roster))
    expect_identical(igraph::vertex_attr(graph), list(name = ids))
  }
  for (roster in list(table, local_file(with_header))) {
    graph <- read_lines(edges, vertices = roster)
    expect_identical(unname(igraph::vertex_attr(graph)), list(ids, table$age))
    expect_identical(named_edges(graph), c("007~100000", "100000~3"))
  }
  people <- c("Di Fox", "Ann Lee", "Bo Roy")
  expect_identical(
    names_of(read_lines("Ann Lee,Bo Roy", vertices = local_file(people))),
    people
  )
  expect_identical(
    names_of(read_lines("1 100000", vertices = c(1e5, 1))), c("100000", "1")
  )
  expect_message(
    read_network(local_file(edges)), class = "graphveil_message_roster"
  )
  expect_refusal(
    read_lines(edges, vertices = ids[-1]), "\"3\" in edge 2, on line 2"
  )
  expect_refusal(read_lines(edges, vertices = c(ids, "3")), "duplicate id")
  expect_refusal(read_lines(edges, vertices = c(ids, NA)), "missing id")
  expect_refusal(read_lines(edges, vertices = c(1, 2^60)), "too long")
  expect_refusal(read_lines(edges, vertices = "roster.csv"), "not a file")
})

test_that("Matrix Market keeps isolated vertices, and checks its size line", {
  banner <- "%%MatrixMarket matrix coordinate real symmetric"
  graph <- read_lines(c(banner, "% note", "4 4 3", "2 1 1.5", "3 1 0", "3 2 2"))
  expect_identical(names_of(graph), paste(1:4))
  expect_identical(named_edges(graph), c("1~2", "2~3"))
  expect_identical(igraph::edge_attr(graph, "weight"), c(1.5, 2))
  expect_refusal(read_lines(c(banner, "4 4 2", "2 1 1")), "declares 2 entries")
  expect_refusal(read_lines(c(banner, "4 4 1", "5 1 1")), "on line 3")
  expect_refusal(read_lines(c(banner, "4 5 0")), "square")
  expect_refusal(read_lines(c(banner, "999999999 999999999 0")), "over 1e8")
  expect_refusal(read_lines(c(banner, "4 4 0"), directed = TRUE), "undirected")
})

test_that("igraph's formats are recognised by content, in any encoding", {
  graph <- with_names(igraph::add_vertices(karate(), 1), sprintf("%03d", 35:1))
  path <- withr::local_tempfile()
  for (format in c("graphml", "gml", "pajek")) {
    source <- graph
    if (format == "pajek") igraph::V(source)$id <- names_of(graph)
    ids <- if (format == "gml") list(id = 1:35)
    do.call(igraph::write_graph, c(list(source, path, format), ids))
    text <- paste0("\ufeff", paste(readLines(path), collapse = "\r\n"))
    wide <- local_file(iconv(text, "UTF-8", "UTF-16LE", toRaw = TRUE)[[1]])
    for (file in c(path, wide)) {
      expect_identical(edge_distance(read_network(file), graph), 0)
    }
  }
  expect_refusal(read_lines("graph [ node [ id"), "not valid gml")
})

test_that("files past a limit, damaged or not text are refused", {
  expect_refusal(
    read_lines(c("a,b", strrep("x", 1e6 + 1))), "line 2", "graphveil_error_size"
  )
  path <- withr::local_tempfile()
  connection <- gzfile(path, "w")
  writeLines(paste(1:5000, 2:5001), connection)
  close(connection)
  expect_identical(
    cpp_read_file(path, 1000, Inf, identity)$problem, "too_large"
  )
  expect_refusal(read_lines(readBin(path, "raw", 5000)), "incomplete gzip")
  expect_refusal(read_lines(as.raw(c(80, 75, 3, 4, 0, 0, 200))), "damaged")
  expect_refusal(read_lines(as.raw(c(1, 2, 3, 4, 0, 0, 200))), "not text")
  expect_refusal(read_network(tempdir()), "not a file")
  expect_refusal(read_lines("a,b", sep = ",,"), "`sep` must")
})

test_that("tabs and spaces mix between numbers, but not within ids", {
  for (size in c(30, 3000)) {
    rows <- c(paste0(1:size, "\t", 1:size + 1), "1 3", "1 4\t9")
    expect_equal(igraph::ecount(read_lines(rows, weight = FALSE)), size + 2)
  }
  expect_identical(weights_of(read_lines(c("1\t2\t3", "1 4\t9"))), c(3, 9))
  expect_refusal(read_lines(c("ann\tbo", "555 12\t9")), "`sep`")
  phones <- read_lines(c("555 12\t555 13", "555 13\t555 14"))
  expect_identical(names_of(phones), c("555 12", "555 13", "555 14"))
})

test_that("one name spelt in two ways does not pass silently", {
  expect_warning(read_lines(c("Zo\u00eb,a", "Zoe\u0308,b")), "look like")
  expect_warning(read_lines(c("A B,a", "A\u00a0B,b")), "look like")
  mixed <- c(charToRaw("Zo\u00eb,a\nb,Zo"), as.raw(235))
  expect_refusal(read_lines(mixed), "line 2 is not UTF-8")
})

test_that("a title above numbers leaves their weights", {
  graph <- read_lines(c("Scenes;;", ";;", "1;2;5", "2;3;6"))
  expect_identical(igraph::edge_attr(graph), list(weight = c(5, 6)))
})

test_that("the vertices of a roster never depend on the edges", {
  rosters <- list(
    local_file(c("name,role", "3,teacher", "4,student", "1,student", "2,user")),
    local_file(c("id", "3", "4", "1", "2")),
    data.frame(row = 0:3, id = c(3, 4, 1, 2))
  )
  for (roster in rosters) {
    for (edges in list("from,to", "1,2", c("1,2", "2,3"), c("1,2", "3,4"))) {
      graph <- read_lines(edges, vertices = roster)
      expect_identical(names_of(graph), c("3", "4", "1", "2"))
    }
  }
  users <- paste0("user", 1:4)
  for (lines in list(users, c("id", users))) {
    graph <- read_lines(
      "user3 user4", vertices = local_file(lines), header = FALSE
    )
    expect_identical(names_of(graph), users)
  }
  expect_warning(
    read_lines("a,b", vertices = local_file(c("a", "#d", "b"))), "Line 2"
  )
})

test_that("edges are not taken for headers, nor other columns for endpoints", {
  for (stem in c("Student ", "user")) {
    rows <- paste0(stem, c("A", "C", "B"), ",", stem, c("B", "D", "C"))
    expect_equal(igraph::ecount(read_lines(rows)), 3)
  }
  expect_refusal(
    read_lines(c("al,bo", "start,end", "cy,di")), "Line 1.*`header`"
  )
  files <- list(
    utils::capture.output(utils::write.table(data.frame(from = "a", to = "b"))),
    c("person1,person2,start,end", "a,b,1,2"), c(
      "start,end,from,to", "1,2,a,b"
    ),
    c("id,person1,person2", "1,a,b"), c(
      "#,from,to", "1,a,b"
    ), c(",0,1", "0,a,b")
  )
  for (file in files) expect_identical(named_edges(read_lines(file)), "a~b")
  expect_warning(
    read_lines(c("from,to", "a,b", "Lee, Al,b")), "Line 3.*more cells"
  )
  expect_warning(
    read_lines(c("1 2 3 4", "2 3 4", "3 4 1", "4 5"), weight = FALSE),
    "adjacency list"
  )
  expect_refusal(read_lines(c("0 1 1", "1 0 0", "1 0 0")), "adjacency matrix")
})

test_that("marks within names, and rows within quotes, do not vanish", {
  expect_length(names_of(read_lines(c("al,Room # 1", "bo,Room # 2"))), 4)
  expect_identical(names_of(read_lines(c("1,2 # met", "2,3"))), paste(1:3))
  expect_identical(names_of(read_lines(c("a,b", "\ufeffa,c"))), letters[1:3])
  expect_warning(read_lines(c("a,b", "#N/A,z")), "Line 2")
  ditto <- local_file(c("a,b,\"", "b,c,x", "c,d,\""))
  expect_message(read_network(ditto, vertices = letters), "runs on")
  empty <- c("%%MatrixMarket matrix coordinate pattern general", "2 2 0")
  expect_identical(names_of(read_lines(empty)), c("1", "2"))
})
