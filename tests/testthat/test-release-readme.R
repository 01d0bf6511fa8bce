readme_of <- function(folder) {
  readLines(file.path(folder, "README.md"), encoding = "UTF-8")
}

prose_of <- function(folder) {
  gsub("\\s+", " ", paste(readme_of(folder), collapse = " "))
}

school <- function(directed = FALSE) {
  graph <- withr::with_seed(1, igraph::sample_gnm(40, 150, directed = directed))
  igraph::vertex_attr(graph) <- list(
    name = paste0("p", 1:40), `"); stop("` = rep(1:2, 20),
    grade = rep(7:10, 10)
  )
  graph
}

every_release <- function() {
  keep <- igraph::vertex_attr_names(school())
  flipped <- privatize_graph(school(), 2, keep = keep, seed = 1)
  weighted <- igraph::set_edge_attr(school(), "weight", value = rep(1:3, 50))
  list(
    flipped = flipped,
    directed = privatize_graph(school(TRUE), 2, 2, keep = keep, seed = 1),
    bipartite = privatize_graph(
      igraph::make_full_bipartite_graph(4, 5), 2, bipartite = TRUE, seed = 1
    ),
    weighted = privatize_graph(weighted, 3, levels = 1:3, seed = 1),
    subgraph = igraph::induced_subgraph(flipped, 1:20),
    pseudonyms = pseudonymize(flipped),
    twins = with_names(flipped, rep(c("a", "b"), 20)),
    noise = privatize_graph(school(), 0),
    exact = suppressWarnings(privatize_graph(school(), Inf)),
    empty = privatize_graph(no_edges(0), 1),
    small = privatize_graph(no_edges(3), 1000),
    no_arcs = privatize_graph(igraph::make_empty_graph(3), 1000),
    synthetic = synthesize_graph(school(), 2, keep = "grade", seed = 1),
    denoised = denoise_graph(flipped),
    weighted_synthetic = synthesize_graph(weighted, 2, levels = 1:3, seed = 1),
    weighted_denoised = denoise_graph(
      privatize_graph(weighted, 3, levels = 1:3, seed = 1)
    ),
    spectrum = privatize_spectrum(school(), 2, seed = 1),
    weighted_spectrum = privatize_spectrum(weighted, 2, levels = 1:3),
    directed_spectrum = privatize_spectrum(school(TRUE), 2),
    bounded = privatize_spectrum(
      school(), 2, method = "bounded_laplace", delta = 0.01, seed = 1
    ),
    statistics = privatize_statistics(
      school(), 2, statistics = c("degrees", "mixing"), groups = "grade"
    ),
    person = privatize_statistics(
      school(), 2, statistics = "edges", unit = "vertex", max_degree = 9
    )
  )
}

test_that("each README names every column, and its code runs there", {
  withr::local_seed(1)
  for (release in quietly(every_release())) {
    folder <- saved(release)
    lines <- readme_of(folder)
    expect_no_match(lines, "\\bNA\\b|NULL|character\\(0\\)")
    expect_identical(privacy_info(folder), privacy_info(release))
    for (file in list.files(folder, "csv$", recursive = TRUE)) {
      expect_match(
        lines, sub("part-00001", "*", file), fixed = TRUE, all = FALSE
      )
      table <- utils::read.csv(file.path(folder, file), check.names = FALSE)
      listed <- gsub("\\\\", "", sub("^[|] (.*) [|] .* [|]$", "\\1", lines))
      expect_identical(setdiff(names(table), listed), character())
    }
    first <- match("```r", lines) + 1
    code <- lines[first:(match("```", lines) - 1)]
    expect_no_error(withr::with_dir(folder, quietly(
      utils::capture.output(eval(parse(text = code), new.env()))
    )))
  }
})

test_that("the recipes for other tools keep empty text apart from missing", {
  graph <- igraph::set_vertex_attr(no_edges(2), "note", value = c("", NA))
  folder <- saved(privatize_graph(graph, 1, keep = "note", seed = 1))
  expect_identical(
    readLines(file.path(folder, "vertices.csv"))[-1], c("1,\"\"", "2,")
  )
  # Without these options, DuckDB and Spark read both cells as missing.
  expect_match(prose_of(folder), "allow_quoted_nulls = false", fixed = TRUE)
  expect_match(prose_of(folder), "nullValue=chr(0)", fixed = TRUE)
})

test_that("the README's formula and odds are those of the mechanism", {
  releases <- quietly(every_release())
  for (release in releases[c("flipped", "directed", "bipartite", "weighted")]) {
    folder <- saved(release)
    formula <- grep("^    \\(ties", readme_of(folder), value = TRUE)
    pairs <- sub(".*Among these ([0-9,]+) pairs.*", "\\1", prose_of(folder))
    expect_equal(
      eval(str2lang(formula), list(
        ties = igraph::ecount(release), pairs = as.double(gsub(",", "", pairs))
      )),
      estimate_edges(release)$estimate
    )
  }
  # exp(2) is 7.389, and exp(1) is 2.718. A bound is rounded up.
  expect_match(prose_of(saved(releases$flipped)), "most 7.39,.*most 88.1% sure")
  expect_match(prose_of(saved(releases$directed)), "2.72,.*most 73.2% sure")
  expect_match(readme_of(saved(releases$flipped)), "\"grade\")", all = FALSE)

  says <- function(pattern) {
    names(Filter(function(x) grepl(pattern, prose_of(saved(x))), releases))
  }
  expect_identical(says("is not private"), "exact")
  expect_identical(says("No mechanism added noise"), "exact")
  expect_identical(says("almost no protection"), c("small", "no_arcs"))
  expect_identical(says("unit of privacy is a person"), "person")
  expect_identical(says("delta is positive"), "bounded")
  expect_identical(
    says("made with a seed"),
    names(Filter(function(x) privacy_info(x)$seeded, releases))
  )
})

test_that("a curator's text stays text, in the README and the manifest", {
  skip_if_not_installed("commonmark")
  pieces <- c(
    strsplit("\\`*_[]()<>&#~|$!-+=:.{}%'\" 1a", "")[[1]], "<b>", "&amp;", "```",
    "---", "1. ", "[a](b)", "\u00e9", "    "
  )
  release <- privatize_graph(no_edges(3), 1)
  shape <- function(page) {
    xml2::xml_name(xml2::xml_find_all(page, "//*[not(self::text or
      self::softbreak or self::paragraph[parent::block_quote])]"))
  }
  render <- function(folder) {
    xml2::xml_ns_strip(xml2::read_xml(commonmark::markdown_xml(
      readme_of(folder), extensions = c("table", "strikethrough")
    )))
  }
  plain <- shape(render(saved(release, title = "a", description = "b")))
  for_all(40, function(case) {
    text <- replicate(4, paste(sample(pieces, 8, TRUE), collapse = ""))
    description <- paste(text[-1], collapse = c("\n", "\r\n\n")[case %% 2 + 1])
    folder <- saved(release, title = text[1], description = description)
    page <- render(folder)
    shown <- function(node) xml2::xml_text(xml2::xml_find_first(page, node))
    expect_identical(shape(page), plain)
    expect_identical(shown("//heading"), trimws(text[1]))
    expect_identical(
      shown("//block_quote"), paste(trimws(text[-1]), collapse = "")
    )
    basic <- read_manifest(folder, NULL)$deployment$basic
    expect_identical(c(basic$name, basic$description), c(text[1], description))
  })
})

test_that("an attribute's name stays text, whatever its bytes", {
  for (name in c("<img src=x> *b*", "\xe9cole", "a|b\n# c")) {
    graph <- igraph::set_vertex_attr(karate(), name, value = rep(1:2, 17))
    quietly(for (make in list(privatize_graph, synthesize_graph)) {
      release <- make(graph, 8, keep = name, vertex_order = "input", seed = 1)
      lines <- readme_of(saved(release))
      expect_true(all(validUTF8(lines)))
      expect_no_match(lines, "(^|[^\\\\])<img|a[|]b|^# c")
    })
  }
})

test_that("the manifest has the registry's fields, for either writer", {
  details <- list(curator = "A lab", publication_date = as.Date("2026-03-01"))
  folders <- c(
    saved(privatize_graph(karate(), 2), title = "T", details = details),
    privatize_file(
      karate(), withr::local_tempfile(), 2, title = "T", details = details
    )
  )
  for (folder in folders) {
    manifest <- jsonlite::read_json(file.path(folder, "manifest.json"))
    expect_identical(manifest$version, 3L)
    expect_identical(
      manifest$package_version, format(utils::packageVersion("graphveil"))
    )
    record <- manifest$deployment
    expect_identical(record$basic, list(
      name = "T", description = NULL,
      data_curators = list(list(data_curator_name = "A lab")),
      intended_use = NULL, data_product_type = "Dataset",
      data_product_region = NULL, data_product_sector = NULL,
      publication_date = "2026-03-01"
    ))
    expect_identical(record$dp_variant$variant_name, "Pure DP")
    expect_identical(record$privacy_loss$privacy_unit, "edge")
    expect_equal(
      record$privacy_loss$privacy_parameters, list(epsilon = 2, delta = 0)
    )
    facts <- c(
      record$dp_variant$unprotected_quantities, unlist(record$accounting),
      record$privacy_loss$privacy_parameters_details
    )
    for (fact in facts) {
      expect_match(gsub("- ", "", prose_of(folder)), fact, fixed = TRUE)
    }
    unlink(file.path(folder, "README.md"))
    expect_equal(igraph::vcount(read_release(folder)), 34)
  }
})

test_that("rule 5: a README tells nothing of the input beyond the release", {
  # At epsilon = 0 the release has no signal, so only its own size may differ.
  texts <- vapply(list(no_edges(30), igraph::make_full_graph(30)), function(x) {
    folder <- privatize_file(x, withr::local_tempfile(), 0)
    count <- igraph::ecount(read_release(folder))
    sub(paste("and", count, "ties"), "", prose_of(folder))
  }, "")
  expect_identical(texts[1], texts[2])
})

test_that("bad text is refused before anything is written or charged", {
  folder <- withr::local_tempfile()
  budget <- privacy_budget(1)
  refused <- function(pattern, ...) {
    expect_refusal(
      privatize_file(karate(), folder, 1, budget = budget, ...), pattern
    )
  }
  refused("title.*one string", title = c("a", "b"))
  refused("title.*one line", title = "a\nb")
  refused("description.*one string", description = NA_character_)
  refused("description.*control", description = "a\033b")
  refused("description.*100 kB", description = strrep("a", 1e5 + 1))
  refused("names\\(details\\).*owner", details = list(owner = "a"))
  refused("names\\(details\\)", details = "a")
  refused("details.*named list", details = 1)
  refused("twice", details = c(region = "a", region = "b"))
  refused("a date", details = list(publication_date = "2026-02-30"))
  expect_false(file.exists(folder))
  expect_identical(budget_remaining(budget)[["epsilon"]], 1)
  expect_refusal(privacy_info(folder), "not a release folder")
})
