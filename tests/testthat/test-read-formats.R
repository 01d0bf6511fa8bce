nodes <- sprintf("<node id='%s'/>", c("a", "b", "c"))
link <- function(from, to, rest = "") {
  sprintf("<edge source='%s' target='%s' %s/>", from, to, rest)
}

test_that("igraph's files come back with their attributes and weights", {
  for_all(8, function(case) {
    graph <- igraph::sample_gnm(12, 20, directed = case %% 2 == 0)
    igraph::graph_attr(graph) <- list()
    igraph::vertex_attr(graph) <- list(
      name = paste0("v", 10:21), age = stats::rpois(12, 30) + 0.5,
      team = sample(c("R & D", "<none>", "Zo\u00eb"), 12, TRUE)
    )
    graph <- igraph::set_edge_attr(graph, "weight", value = 1:20 / 4)
    path <- withr::local_tempfile()
    for (format in c("graphml", "gml")) {
      ids <- if (format == "gml") list(id = 1:12)
      args <- c(list(graph, path, format), ids)
      in_c_locale(do.call(igraph::write_graph, args))
      read <- quietly(read_network(path, directed = case %% 2 == 0))
      expect_identical(igraph::vertex_attr(read), igraph::vertex_attr(graph))
      expect_identical(weighted_edges(read), weighted_edges(graph))
    }
  })
})

test_that("GraphML is read under a prefix, with defaults and long ids", {
  graph <- read_lines(c(
    "<g:graphml xmlns:g='urn:x'>",
    "<g:key id='k' attr.name='n' attr.type='int'>",
    "<g:default>5</g:default></g:key>",
    "<g:key id='u' for='node' attr.name='uid' attr.type='long'/>",
    "<g:graph><g:node id='a'><g:graph><g:node id='b'>",
    "<g:data key='k'>2</g:data></g:node></g:graph><g:data key='k'>1</g:data>",
    "<g:data key='u'>9007199254740993</g:data></g:node><g:node id='c'/>",
    "<g:edge source='b' target='c'/></g:graph></g:graphml>"
  ))
  expect_identical(igraph::vertex_attr(graph), list(
    name = c("a", "b", "c"), n = c(1, 2, 5), uid = c("9007199254740993", "", "")
  ))
  expect_identical(named_edges(graph), "b~c")
})

test_that("no part of a file is dropped in silence", {
  two <- graphml_file(
    c(nodes, link("a", "b"), "</graph><graph id='late'>", nodes, link("b", "c"))
  )
  expect_warning(first <- read_lines(two), "2 graphs.*first")
  expect_identical(named_edges(first), "a~b")
  for (sheet in list(2, "late")) {
    expect_identical(named_edges(read_lines(two, sheet = sheet)), "b~c")
  }
  expect_refusal(read_lines(two, sheet = 3), "among its graphs")
  expect_refusal(
    read_lines(graphml_file(c(nodes, "<hyperedge/>"))), "hyperedge"
  )
  gml <- rep("graph [ node [ id 1 ] ]", 2)
  expect_warning(read_lines(gml), "2 graphs")
  expect_refusal(read_lines("a,b", sheet = 1), "Leave out")
})

test_that("XML entities are never expanded or fetched", {
  secret <- local_file("SECRET")
  uses <- graphml_file("<node id='a'><data key='k'>&e;</data></node>")[-1]
  for (entity in c("\"ha\"", sprintf("SYSTEM \"%s\"", secret))) {
    lines <- c(sprintf("<!DOCTYPE graphml [<!ENTITY e %s>]>", entity), uses)
    wide <- iconv(paste(lines, collapse = ""), "UTF-8", "UTF-16", toRaw = TRUE)
    expect_refusal(read_lines(lines), "entities")
    expect_refusal(read_lines(wide[[1]]), "entities")
  }
  outer <- sprintf(
    "<!DOCTYPE graphml SYSTEM \"%s\">", local_file("<!ENTITY e \"ha\">")
  )
  expect_refusal(read_lines(c(outer, uses)), "Entity 'e' not defined")
  expect_length(names_of(read_lines(c(outer, graphml_file(nodes)[-1]))), 3)
  expect_refusal(read_lines(graphml_file("<node id='a'>")), "not valid XML")
})

test_that("GEXF gives labels, attributes, nested nodes and kinds of edge", {
  gexf <- function(edges) {
    c(
      "<gexf xmlns='http://gexf.net/1.3'><graph><attributes class='node'>",
      "<attribute id='0' title='age' type='integer'><default>9</default>",
      "</attribute></attributes><nodes><node id='a' label='Ann'><attvalues>",
      "<attvalue for='0' value='30'/></attvalues><nodes>",
      "<node id='b' label='Bo'/></nodes></node>",
      "<node id='c' label='Cy'/></nodes>",
      "<edges>", edges, "</edges></graph></gexf>"
    )
  }
  graph <- read_lines(gexf(link(c("a", "b"), c("b", "c"), c("weight='3'", ""))))
  expect_identical(igraph::V(graph)$age, c(30, 9, 9))
  expect_identical(weighted_edges(graph), c("Ann~Bo=3", "Bo~Cy=NA"))
  kinds <- gexf(link(c("a", "b"), c("b", "c"), c("kind='like'", "kind='hate'")))
  expect_refusal(read_lines(kinds), "2 relations.*`sheet`")
  expect_identical(named_edges(read_lines(kinds, sheet = "hate")), "Bo~Cy")
})

test_that("Pajek's lists, matrices, relations and projects are read", {
  head <- c("*Vertices 3", "1 \"a\" 0.1 0.2 box ic Red", "2 b", "3 \"c\"")
  read <- function(...) named_edges(read_lines(..., directed = TRUE))
  for (links in list(
    c("*Arcs", "1 2", "1 3 1 c Blue"), c("*Arcslist", "1 2 3", "2"),
    c("*Edges", "*Matrix", "0 1 1", "0 0 0", "0 0 0")
  )) {
    expect_identical(read(c(head, links)), c("a~b", "a~c"))
  }
  expect_identical(igraph::vertex_attr(read_lines(head)), list(
    name = c("a", "b", "c"), x = c(0.1, NA, NA), y = c(0.2, NA, NA),
    shape = c("box", "", ""), color = c("Red", "", "")
  ))
  expect_warning(
    mixed <- read(c(head, "*Edges", "1 2", "*Arcs", "2 3")), "mixed"
  )
  expect_identical(mixed, c("a~b", "b~a", "b~c"))
  expect_refusal(read(c(head, "*Edges", "1 2")), "undirected")

  relations <- c(
    head, "*Arcs :2 \"likes\"", "1 2", "*Arcs :5 \"fears\"", "2 3", "2: 3 1"
  )
  expect_refusal(read(relations), "\"likes\" and \"fears\".*`sheet`")
  expect_identical(read(relations, sheet = "likes"), c("a~b", "c~a"))
  expect_identical(read(relations, sheet = 5), "b~c")
  expect_refusal(read(relations, sheet = 1), "among its relations")
  project <- c(
    "*Network one", head, "*Arcs", "3 1", "*Network two", relations,
    "*Vector size.vec", "*Vertices 3", "1.5", "2", "3"
  )
  expect_warning(first <- read_lines(project), "2 networks")
  expect_identical(igraph::V(first)$size, c(1.5, 2, 3))
  expect_identical(read(project, sheet = c("two", "fears")), "b~c")

  sided <- read_lines(c("*Vertices 3 1", "*Matrix", "0 2"))
  expect_identical(igraph::V(sided)$type, c(FALSE, TRUE, TRUE))
  expect_identical(weighted_edges(sided), "1~3=2")
  expect_refusal(read(c(head, "*Arcs", "1 4")), "line 6.*undeclared")
  expect_refusal(read(c(head, "*Events", "1 2")), "no known section")
})

test_that("UCINET's formats are read", {
  labels <- "labels: a,b,c"
  for (lines in list(
    c("DL N=3", labels, "DATA:", "0 1 1 1", "0 0 1 0 0"),
    c("dl n=3 labels embedded data:", "a b c", "a 0 1 1", "b 1 0 0", "c 1 0 0"),
    c("dl n=3 format=lowerhalf", labels, "data:", "0", "1 0", "1 0 0"),
    c("dl n=3 format=upperhalf diagonal=absent", labels, "data:", "1 1", "0"),
    c("dl n=3, diagonal absent", labels, "data:", "1 1", "1 0", "1 0"),
    c("dl", "format=nodelist1", "n=3", labels, "data:", "1 2 3"),
    c("dl n=3 format=nodelist1 labels embedded:", "data:", "a b c"),
    c(
      "dl n=3 format=edgelist1", labels, "labels embedded", "data:", "a b",
      "a,c"
    )
  )) {
    expect_identical(named_edges(read_lines(lines)), c("a~b", "a~c"))
  }
  sides <- "row labels: a b column labels: X"
  for (lines in list(
    c("dl nr=2 nc=1", sides, "data:", "0 1"),
    c("dl nr=2 nc=1 format=edgelist2", sides, "data:", "2 1")
  )) {
    graph <- read_lines(lines)
    expect_identical(named_edges(graph), "X~b")
    expect_identical(igraph::V(graph)$type, c(FALSE, FALSE, TRUE))
  }
  for (lines in list(
    c("dl n=2 nm=2 matrix labels: work play data:", "0 1 0 0", "0 0 1 0"),
    c(
      "dl n=2 nm=2 format=edgelist1 level labels: work play data:", "1 2", "!",
      "2 1"
    )
  )) {
    expect_refusal(read_lines(lines), "\"work\" and \"play\"")
    expect_identical(
      named_edges(read_lines(lines, sheet = "play", directed = TRUE)), "2~1"
    )
  }
  expect_refusal(read_lines(c("dl n=2 data:", "0 1 0")), "3 cells")
  expect_refusal(
    read_lines(c("dl n=2 format=edgelist1 data:", "1 3")), "undeclared"
  )
  expect_refusal(read_lines("dl n=2 format=blockmatrix data:"), "is not read")
  few <- c("dl n=3 format=edgelist1 labels embedded data:", "a b")
  expect_warning(read_lines(few), "1 more vertices")
})

test_that("no edge adds a vertex, and any format gets the roster message", {
  ids <- c("a", "b", "c")
  path <- data.frame(from = ids[1:2], to = ids[2:3], weight = 1)
  for (name in c("graphml", "gexf", "gml", "pajek", "dl_matrix")) {
    frame <- environment()
    file <- function(edges) {
      local_file(format_writers[[name]](edges, ids)$lines, frame)
    }
    expect_message(
      read_network(file(path), directed = TRUE),
      class = "graphveil_message_roster"
    )
    expect_silent(read_network(file(path[1, ]), directed = TRUE))
    expect_silent(read_network(file(path), directed = TRUE, vertices = letters))
    if (name != "dl_matrix") {
      stray <- file(replace(path, "to", "zz"))
      expect_refusal(read_network(stray, vertices = c(ids, "zz")), "undeclared")
    }
  }
  market <- c(
    "%%MatrixMarket matrix coordinate pattern general", "2 3 1", "1 3"
  )
  expect_identical(
    named_edges(read_lines(market, shape = "incidence")), "col3~row1"
  )
})

test_that("a zip of one file is read, and nothing is left in tempdir()", {
  skip_if_not(nzchar(Sys.which("zip")))
  withr::local_dir(withr::local_tempdir())
  writeLines(graphml_file(c(nodes, link("a", "b"))), "one.graphml")
  writeLines("a,b", "two.csv")
  utils::zip("one.zip", "one.graphml", "-q", zip = "zip")
  utils::zip("both.zip", c("one.graphml", "two.csv"), "-q", zip = "zip")
  before <- list.files(tempdir(), all.files = TRUE, recursive = TRUE)
  expect_identical(named_edges(read_network("one.zip")), "a~b")
  expect_refusal(read_network("both.zip"), "2 files")
  for (writer in format_writers[1:6]) {
    read_written(
      writer(data.frame(from = "a", to = "b", weight = 1), c("a", "b"))
    )
  }
  expect_identical(
    list.files(tempdir(), all.files = TRUE, recursive = TRUE), before
  )
})

test_that("a format that is not read is named", {
  rds <- withr::local_tempfile()
  saveRDS(karate(), rds)
  expect_refusal(read_network(rds), "R data is not read")
  texts <- c(
    DOT = "strict digraph {\na -> b\n}", JSON = "[{\"source\": 1}]",
    VNA = "*Node data\nid", GDF = "nodedef>name",
    XGMML = "<?xml version='1.0'?><graph/>",
    Parquet = "PAR1xx", PDF = "%PDF-1.4",
    JSON = paste0("{\"a\": \"", strrep("x", 2e6), "\"}")
  )
  for (k in seq_along(texts)) {
    expect_refusal(
      read_lines(texts[[k]]), paste(names(texts)[k], "is not read")
    )
  }
})

test_that("a small file that declares a huge graph is refused with the limit", {
  for (lines in list(
    c(
      "%%MatrixMarket matrix coordinate pattern general",
      "100000000 100000000 0"
    ),
    "*Vertices 100000000", "dl n=100000000 format=edgelist1 data:"
  )) {
    expect_refusal(
      read_lines(lines), "1e8 vertices.*5,000,000", "graphveil_error_size"
    )
  }
  withr::local_options(graphveil.max_unlisted_vertices = 100)
  expect_length(names_of(read_lines("*Vertices 100")), 100)
  expect_refusal(read_lines("*Vertices 101"), "max_unlisted_vertices")
})

test_that("Excel sheets are read as text is, with their roster", {
  skip_if_not_installed("readxl")
  book <- test_path("fixtures", "office.xlsx")
  expect_warning(graph <- quietly(read_network(book)), "3 sheets")
  expect_identical(names_of(graph), c("007", "100000", "Zo\u00eb \"Z\""))
  expect_identical(weights_of(graph), c(0.1, 2))
  expect_identical(
    named_edges(quietly(read_network(book, sheet = "matrix", directed = TRUE))),
    c("a~b", "b~c")
  )
  staff <- test_path("fixtures", "staff.xlsx")
  graph <- quietly(
    read_network(book, sheet = 3, vertices = staff, directed = TRUE)
  )
  expect_identical(named_edges(graph), c("1~2", "1~3", "2~1"))
  expect_identical(igraph::vertex_attr(graph), list(
    name = paste(1:4), score = c(1.5, NA, 2, 3),
    joined = paste0("2020-01-0", 1:4)
  ))
  old <- readxl::readxl_example("datasets.xls")
  graph <- read_network(
    old, sheet = "chickwts", columns = c("feed", "weight")
  ) |> quietly()
  expect_equal(igraph::ecount(graph), nrow(unique(datasets::chickwts)))
})

test_that("Stata and SPSS files are read by their labels, rosters too", {
  skip_if_not_installed("haven")
  # Each column numbers its names in its own way.
  edges <- data.frame(
    ego = haven::labelled(c(1, 2), c(ann = 1, bo = 2)),
    alter = haven::labelled(c(1, 2), c(bo = 1, cy = 2)), weight = c(0.1, 3)
  )
  roster <- data.frame(
    id = c("ann", "bo", "cy"),
    sex = haven::labelled(c(2, 1, NA), c(male = 1, female = 2)),
    age = haven::labelled(c(30, 99, 41), c(refused = 99))
  )
  for (write in list(haven::write_dta, haven::write_sav)) {
    files <- c(withr::local_tempfile(), withr::local_tempfile())
    in_c_locale(Map(write, list(edges, roster), files))
    graph <- read_network(files[1], vertices = files[2])
    expect_identical(weighted_edges(graph), c("ann~bo=0.1", "bo~cy=3"))
    expect_identical(igraph::vertex_attr(graph), list(
      name = roster$id,
      sex = factor(c("female", "male", NA), c("male", "female")),
      age = c(30, 99, 41)
    ))
    expect_refusal(read_lines(readBin(files[1], "raw", 200)), "not valid")
  }
})

test_that("XML gives the same elements however it is cut into pieces", {
  lines <- graphml_file(c(
    "<!-- <node id='no'> -->", "<node id='a>b' x=\"it's\"><data key='k'>\u00e9",
    "<![CDATA[<edge source='no'>]]></data><graph\nid='\u00e9'>", nodes,
    link("a", "b"), "</graph></node>", "<?note <node ?>",
    "<node id='d'></node>",
    link("a", "d"), "</graph><graph>", nodes
  ))
  bytes <- readBin(local_file(lines), "raw", 1e4)
  whole <- xml_elements(bytes, NULL)
  expect_identical(
    whole$parent, c(0L, 1L, 2L, 3L, 3L, rep(5L, 4), 2L, 2L, 1L, rep(12L, 3))
  )
  expect_identical(whole$text[4], "\u00e9\n<edge source='no'>")
  for (batch in 1:4) expect_identical(xml_elements(bytes, NULL, batch), whole)
  for (broken in list(
    lines[-length(lines)], sub("</node>", "</edge>", lines)
  )) {
    bytes <- readBin(local_file(broken), "raw", 1e4)
    expect_refusal(xml_elements(bytes, list(kind = "file"), 1), "not valid XML")
  }
})

test_that("labels that do not fit a DL file's size are refused", {
  expect_refusal(
    read_lines(c("dl nr=2 nc=3 labels: a b data:", "0 1 1 1 0 0")),
    "label for each"
  )
  expect_refusal(
    read_lines(c("dl n=2 labels:", "Ann Lee", "Bo Roy", "data: 0 1 1 0")),
    "too many labels"
  )
})

test_that("weight = FALSE reads no weights, and so no zeros", {
  for (head in list(
    NULL, c("*Vertices 3", "*Edges"), "dl n=3 format=edgelist1 data:"
  )) {
    lines <- c(head, "1 2 0", "2 3 1")
    expect_identical(named_edges(read_lines(lines)), "2~3")
    expect_length(named_edges(read_lines(lines, weight = FALSE)), 2)
  }
})

test_that("a damaged file of any format is read, or is refused clearly", {
  ids <- c("a", "b", "c", "d")
  pieces <- c(0:9, " ", "\n", ",", "\"", "*", "<", "[", "]", "=", "-", "x", "")
  for_all(400, function(case) {
    writers <- c(table_writers, format_writers[1:6])
    file <- writers[[case %% length(writers) + 1]](random_edges(ids, 4), ids)
    letters <- strsplit(paste(file$lines, collapse = "\n"), "")[[1]]
    letters[sample.int(length(letters), 2)] <- sample(pieces, 2)
    if (case %% 3 == 0) letters <- utils::head(
      letters, sample.int(length(letters), 1)
    )
    file$lines <- paste(letters, collapse = "")
    result <- tryCatch(read_written(file), error = identity)
    expect_true(
      inherits(result, c("igraph", "graphveil_error")),
      info = paste(
        file$lines, if (inherits(result, "error")) conditionMessage(result)
      )
    )
  })
})
