expect_same_release <- function(actual, expected) {
  expect_identical(edges_of(actual), edges_of(expected))
  expect_identical(igraph::is_directed(actual), igraph::is_directed(expected))
  expect_identical(igraph::vcount(actual), igraph::vcount(expected))
  expect_identical(privacy_info(actual), privacy_info(expected))
  attributes <- function(x) {
    c(list(n = 0), igraph::vertex_attr(x), igraph::edge_attr(x))
  }
  expect_identical(attributes(actual), attributes(expected))
}

test_that("releases of every kind come back whole", {
  withr::local_seed(1)
  plain <- with_names(igraph::add_vertices(karate(), 2), paste(1:36))
  star <- igraph::make_star(6)
  igraph::V(star)$type <- 1:6 == 1
  igraph::E(star)$weight <- c(0.1, 1 / 3, 1e-300, -2, 0.1)
  release <- privatize_graph(plain, 1 / 3)
  releases <- list(
    release, privatize_graph(no_edges(0), 1), privatize_graph(
      no_edges(9), 1000
    ),
    quietly(privatize_graph(
      star, 3, bipartite = TRUE, levels = igraph::E(star)$weight
    )),
    synthesize_graph(plain, 2), despite_noise(denoise_graph(release)),
    suppressWarnings(privatize_graph(plain, Inf, seed = 1)),
    igraph::induced_subgraph(release, 1:20)
  )
  for (k in seq_along(releases)) {
    copy <- read_release(saved(releases[[k]], compress = k %% 2 == 0))
    expect_same_release(copy, releases[[k]])
    expect_identical(
      igraph::graph_attr(copy), igraph::graph_attr(releases[[k]])
    )
  }
})

test_that("names and attributes read back unchanged, and never as formulas", {
  graph <- no_edges(20)
  igraph::vertex_attr(graph) <- list(
    name = awkward, "=note" = c(NA, awkward[-1]), count = c(NA, -9:9),
    share = c(NA, NaN, Inf, 1 / 3, -(1:16) / 7), flag = c(NA, 1:19 > 9),
    grade = factor(c(NA, rep("-a", 19)), c("z", "-a"), ordered = TRUE),
    born = as.Date("2000-01-01") + 1:20,
    seen = as.POSIXct("2000-01-01", tz = "Asia/Tokyo") + 1:20 / 3
  )
  release <- quietly(
    privatize_graph(graph, 1, keep = igraph::vertex_attr_names(graph))
  )
  folder <- saved(release)
  expect_same_release(read_release(folder), release)

  lines <- readLines(file.path(folder, "vertices.csv"))
  cells <- trimws(gsub("\"", "", unlist(strsplit(lines, "[,;\t]"))))
  expect_false(
    any(grepl("^[=+@-]", cells[is.na(suppressWarnings(as.numeric(cells)))]))
  )
  roster <- data.table::fread(file.path(folder, "vertices.csv"))
  expect_identical(dim(roster), c(20L, 9L))
})

test_that("another CSV reader sees text unchanged, but for formulas", {
  plain <- c(
    "O\"Neil", "100%", "%41", " padded ", "a,b", "NA", "two\nlines", "-5",
    "+4.5", "Anne-Marie", "a@b.org", "'t Hooft", "back\\slash", "\u4e2d",
    "a = b"
  )
  formulas <- c("=1+1", "-x", " @a", "a;=b", "a\n+b", "'=c", "-5\n", "-1+1")
  guarded <- c(
    "'=1+1", "'-x", "' @a", "a;'=b", "a\n'+b", "''=c", "'-5\n", "'-1+1"
  )
  graph <- no_edges(23)
  igraph::V(graph)$x <- c(plain, formulas)
  folder <- saved(quietly(
    privatize_graph(graph, 1, keep = "x", vertex_order = "input")
  ))
  seen <- utils::read.csv(
    file.path(folder, "vertices.csv"),
    na.strings = "", encoding = "UTF-8"
  )
  expect_identical(seen$x, c(plain, guarded))
})

test_that("any text survives each format, and no cell is a formula", {
  pieces <- c(
    strsplit("=+-@%,; \"'\n\r\t\\aN", "")[[1]], "NA", "\u00e9", "00"
  )
  for_all(40, function(case) {
    text <- replicate(
      50, paste(sample(pieces, sample(0:6, 1), TRUE), collapse = "")
    )
    text[1:2] <- c(NA, "=caf\xe9")
    values <- list(x = text, y = rev(text))
    version <- c(1, 3)[case %% 2 + 1]
    roster <- format_roster(values, 50, NULL, version = version)
    expect_true(validUTF8(roster$lines))
    expect_identical(
      parse_roster(local_file(roster$lines), roster$columns, version), values
    )
    cells <- strsplit(gsub("\"", "", roster$lines), "[,;\t\r\n]")[[1]]
    expect_no_match(cells, "^ *([=@]|[+-](?![0-9]+$))", perl = TRUE)
  })
})

test_that("text that is not UTF-8 comes back from a folder", {
  graph <- with_names(no_edges(3), c("caf\xe9", "O\"Neil", "%41"))
  release <- privatize_graph(graph, 1)
  folder <- saved(release)
  expect_same_release(read_release(folder), release)
  seen <- utils::read.csv(file.path(folder, "vertices.csv"))$name
  expect_setequal(seen, c("%63%61%66%E9", "O\"Neil", "%41"))
})

test_that("a folder of format 1 opens", {
  release <- read_release(test_path("fixtures", "release-1"))
  expect_identical(edges_of(release), cbind(1:2, 2:3))
  expect_identical(igraph::vertex_attr(release), list(
    name = c("=a", "b", "c", "d"), team = factor(c("x", "y", "x", NA))
  ))
  expect_identical(igraph::edge_attr(release), list(weight = c(0.5, 2)))
  expect_identical(privacy_info(release)$levels, c(0.5, 2))
  expect_equal(estimate_edges(release)$estimate, 2)
})

test_that("a missing or damaged file, or a newer format, is named", {
  release <- privatize_graph(karate(), 2, seed = 1)
  for (name in c("edges/part-00001.csv", "vertices.csv", "manifest.json")) {
    folder <- saved(release)
    path <- file.path(folder, name)
    lines <- readLines(path)
    for (changed in list(lines[-length(lines)], sub("2", "3", lines))) {
      writeLines(changed, path)
      expect_refusal(read_release(folder), paste0(name, ".*damaged"))
      expect_refusal(estimate_edges(folder), paste0(name, ".*damaged"))
    }
    unlink(path)
    expect_refusal(read_release(folder), name)
  }
  writeLines(sub("\"version\": 3", "\"version\": 9", lines), path)
  expect_refusal(read_release(folder), "version 9.*newer graphveil")
})

test_that("line endings that git converted are named as the cause", {
  release <- privatize_graph(karate(), 2, seed = 1)
  spectrum <- privatize_spectrum(karate(), 2, seed = 1)
  releases <- list(
    "edges/part-00001.csv" = release, vertices.csv = release,
    spectrum.csv = spectrum
  )
  for (name in names(releases)) {
    folder <- saved(releases[[name]])
    path <- file.path(folder, name)
    lines <- readLines(path)
    writeBin(charToRaw(paste0(lines, "\r\n", collapse = "")), path)
    expect_refusal(read_release(folder), paste0(name, ".*Windows endings"))
    writeBin(charToRaw(paste0(lines[-1], "\n", collapse = "")), path)
    expect_refusal(read_release(folder), paste0(name, ".*checksum"))
    writeBin(raw(), path)
    expect_refusal(read_release(folder), paste0(name, ".*checksum"))
  }
})

test_that("writing refuses edits and occupied folders, and loses nothing", {
  release <- privatize_graph(karate(), 2, seed = 1)
  folder <- saved(release)
  expect_refusal(write_release(release, folder), "already holds")
  expect_same_release(read_release(folder), release)
  expect_refusal(saved(karate()), "not a release")
  expect_refusal(saved(igraph::delete_edges(release, 1)), "was edited")
  expect_warning(
    saved(igraph::set_edge_attr(release, "x", value = 1)), "leaves out"
  )
  listed <- igraph::set_vertex_attr(release, "x", value = as.list(1:34))
  expect_refusal(saved(listed), "cannot be written")
  expect_refusal(
    estimate_edges(saved(synthesize_graph(karate(), 1))), "synthetic"
  )
  withr::local_options(graphveil.max_edges = 10)
  expect_refusal(read_release(folder), "estimate_edges", "graphveil_error_size")
})

test_that("a path in another encoding reaches zlib as the same file", {
  skip_if_not(l10n_info()[["UTF-8"]])
  home <- withr::local_tempdir()
  latin1 <- function(name) iconv(file.path(home, name), "UTF-8", "latin1")
  skip_if(is.na(latin1("")))
  release <- privatize_graph(karate(), 2, seed = 1)
  write_release(release, latin1("\u00e9a"), compress = TRUE)
  privatize_file(karate(), latin1("\u00e9b"), 2, compress = TRUE, seed = 1)
  for (name in c("\u00e9a", "\u00e9b")) {
    expect_identical(edges_of(read_release(latin1(name))), edges_of(release))
    shard <- latin1(file.path(name, "edges", "part-00001.csv.gz"))
    read <- quietly(read_network(shard, vertices = 1:34))
    expect_identical(igraph::ecount(read), igraph::ecount(release))
  }
  expect_length(list.files(home), 2)
})
