# A whole round of work gives the same bytes and values under every setting.

round_ids <- c("Iris", "iris", "Bo", "al", "\u0130p", "\u00e9mile", "2.5", "I")

# Each format with its keywords in capitals, as the Turkish "I" is not an "i".
capital_files <- list(
  c("TIME,ORIGIN,DESTINATION,WEIGHT", "9,a,b,0.5", "8,b,c,2"),
  c("ID,FRIEND1,FRIEND2", "a,b,c", "b,a,", "c,,"),
  c("*VERTICES 3", "1 a", "2 b", "3 c", "*ARCSLIST", "1 2 3"),
  c("DL N=3 FORMAT=EDGELIST1", "LABELS EMBEDDED:", "DATA:", "a b 0.5", "b c 2"),
  c("%%MATRIXMARKET MATRIX COORDINATE REAL GENERAL", "3 3 1", "1 2 0.5"),
  graphml_file(
    "<node id='a'><data key='x'>inf</data></node><node id='b'/>",
    "<key id='x' for='node' attr.name='x' attr.type='double'/>", "directed"
  ),
  c(",\u00e9.a,X1b", "\u00e9 a,0,1", "1b,0,0")
)

# The inputs, which are made before any setting changes.
round_inputs <- function() {
  edges <- withr::with_seed(1, random_edges(round_ids, 20))
  ascii <- withr::with_seed(1, random_edges(round_ids[-(5:6)], 12))
  files <- c(
    lapply(table_writers, function(write) write(ascii, round_ids[-(5:6)])),
    lapply(format_writers, function(write) write(edges, round_ids)),
    lapply(capital_files, written),
    list(written(NULL, x = data.frame(from = c(2.5, 1e5), to = c(1e-5, 1))))
  )
  roster <- c(
    "CITY,ID,x,limit,team",
    paste("Izmir", round_ids, c(0.5, 2), c("inf", 1), c("a", "a", "B", "B"),
          sep = ",")
  )
  list(files = files, edges = edges, roster = enc2utf8(roster))
}

graph_parts <- function(graph) {
  list(
    igraph::graph_attr(graph), igraph::vertex_attr(graph),
    igraph::edge_attr(graph), igraph::as_edgelist(graph, names = FALSE)
  )
}

# The text of each file in `folder`, but for random ids, times and checksums.
stored_text <- function(folder) {
  names <- sort(list.files(folder, recursive = TRUE), method = "radix")
  lapply(rlang::set_names(names), function(name) {
    path <- file.path(folder, name)
    text <- rawToChar(readBin(path, "raw", file.size(path)))
    varying <- "[0-9a-f]{24,}|[0-9]{4}-[0-9-]{5}(T[0-9:]{8}Z)?"
    charToRaw(gsub(varying, "", text, useBytes = TRUE))
  })
}

whole_round <- function(inputs) {
  withr::local_seed(1)
  folder <- withr::local_tempdir()
  inside <- function(name) file.path(folder, name)
  graph <- build_network(
    inputs$edges[1:2], vertices = local_file(inputs$roster)
  )
  numbered <- graph
  igraph::vertex_attr(numbered) <- list(name = c(1:7, 2.5))
  weighted <- igraph::set_edge_attr(graph, "weight", value = 0.5)
  budget <- privacy_budget(40.5, 1.5e-6, file = inside("ledger"))
  paid <- function(f, x, ...) f(x, 4.5, ..., budget = budget, seed = 1)
  releases <- list(
    flipped = paid(privatize_graph, graph, keep = c("x", "team", "limit")),
    numbered = paid(privatize_graph, numbered),
    weighted = paid(privatize_graph, weighted, levels = c(0.5, 1e5)),
    synthetic = paid(synthesize_graph, graph, keep = c("x", "team")),
    table = paid(
      privatize_statistics, graph, statistics = c("edges", "mixing"),
      groups = "x"
    ),
    spectrum = paid(privatize_spectrum, graph)
  )
  paid(
    function(x, ...) privatize_file(x, inside("streamed"), ...), graph,
    keep = "x"
  )
  copies <- Map(function(release, name) {
    read_release(write_release(release, inside(name)))
  }, releases, names(releases))
  parts <- function(x) if (igraph::is_igraph(x)) graph_parts(x) else x
  flipped <- releases$flipped
  list(
    read = lapply(inputs$files, function(file) graph_parts(read_written(file))),
    roster = igraph::vertex_attr(graph), releases = lapply(releases, parts),
    copies = lapply(copies, parts), stored = stored_text(folder),
    left = budget_remaining(privacy_budget(file = inside("ledger"))),
    estimates = list(
      estimate_degrees(releases$numbered), estimate_mixing(flipped, "x"),
      estimate_mixing(inside("streamed"), "x"),
      estimate_mixing(flipped, "team"), confint(estimate_edges(flipped, 0.975))
    ),
    numeric_model = tidy(estimate_model(flipped, ~ edges + nodefactor("x"))),
    text_model = tidy(estimate_model(flipped, ~ edges + nodefactor("team")))
  )
}

run_round <- function(settings) {
  local_settings(plain_settings)
  inputs <- round_inputs()
  with_settings(settings, suppressWarnings(quietly(whole_round(inputs))))
}

plain_round <- run_round(list())

test_that("the plain round reads capitals, infinities and numbers as ids", {
  read <- utils::tail(plain_round$read, length(capital_files) + 1)
  names <- lapply(unname(read), function(parts) parts[[2]]$name)
  expect_identical(names[1:4], rep(list(c("a", "b", "c")), 4))
  expect_identical(read[[1]][[3]]$weight, c(0.5, 2))
  expect_identical(read[[6]][[2]]$x, c(Inf, NA))
  expect_identical(names[[7]], c("\u00e9 a", "1b"))
  expect_setequal(names[[8]], c("1", "2.5", "100000", "1e-05"))
  expect_identical(plain_round$roster$name, round_ids)
  expect_identical(plain_round$roster$limit, rep(c(Inf, 1), 4))
  expect_identical(plain_round$left[["epsilon"]], 9)
})

in_locale <- function(name) {
  list(locale = c(LC_CTYPE = name, LC_COLLATE = name, LC_TIME = name))
}

round_settings <- list(
  "a Turkish locale" = in_locale("tr_TR.UTF-8"),
  "an American locale" = in_locale("en_US.UTF-8"),
  "the C locale" = in_locale("C"),
  "a German LC_NUMERIC" = german_numbers,
  "odd print options" = odd_printing,
  "other options" = list(options = list(
    scipen = 100, digits = 17, digits.secs = 6, width = 20, max.print = 2,
    encoding = "UTF-16LE", useFancyQuotes = TRUE, cli.num_colors = 256,
    cli.unicode = TRUE, cli.width = 20, datatable.na.strings = "1",
    datatable.logical01 = TRUE, datatable.keepLeadingZeros = TRUE,
    datatable.integer64 = "character", datatable.fread.datatable = TRUE
  ))
)

for (name in names(round_settings)) {
  test_that(paste("a round is the same under", name), {
    found <- run_round(round_settings[[name]])
    for (part in names(plain_round)) {
      expect_identical(found[[part]], plain_round[[part]], label = part)
    }
  })
}
