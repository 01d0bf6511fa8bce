# The fixtures were written by commit 5dd494f, from the inputs below. `facts` is
# what that version read from its own releases. Those of format 2, plan-1.json
# and seeded-flips.csv are from commit e2bfbea.
fixture <- function(name) test_path("fixtures", name)
stored <- readRDS(fixture("releases-1.rds"))
stored$releases <- lapply(stored$releases, function(x) {
  if (inherits(x, "igraph")) igraph::upgrade_graph(x) else x
})

ring <- function(directed = FALSE) {
  graph <- igraph::make_graph(rbind(1:12, c(2:12, 1)), directed = directed)
  igraph::vertex_attr(graph) <- list(
    name = letters[1:12], type = 1:12 %% 2 == 0
  )
  graph
}
weights <- c(0.1, 1.000444, log(5))

expect_facts <- function(release, kind) {
  facts <- stored$facts[[kind]]
  expect_equal(unclass(privacy_info(release)), facts$info, tolerance = 1e-14)
  if (!is.null(facts$edges)) {
    expect_identical(edges_of(release), edges_of(facts$edges))
  }
  if (!is.null(facts$estimate)) {
    expect_equal(as.data.frame(estimate_edges(release)), facts$estimate)
  }
}

test_that("a saved release of each kind opens, and can be saved again", {
  expect_length(stored$releases, 11)
  for (kind in names(stored$releases)) {
    release <- stored$releases[[kind]]
    expect_facts(release, kind)
    if (igraph::is_igraph(release)) {
      folder <- write_release(release, withr::local_tempfile())
      expect_facts(read_release(folder), kind)
    }
  }
  graphml <- in_c_locale(
    igraph::read_graph(fixture("weighted-1.graphml"), "graphml")
  )
  expect_facts(graphml, "weighted")
})

test_that("a release folder of each kind opens whole", {
  for (kind in c("plain", "directed", "bipartite", "weighted", "synthetic")) {
    release <- read_release(fixture(paste0(kind, "-1")))
    expect_facts(release, kind)
    expect_identical(
      privacy_info(fixture(paste0(kind, "-1"))), privacy_info(release)
    )
    for (part in list(igraph::vertex_attr, igraph::edge_attr)) {
      expect_equal(
        c(list(n = 0), part(release)),
        c(list(n = 0), part(stored$releases[[kind]])),
        tolerance = 1e-15
      )
    }
  }
})

test_that("a seed gives the flips and the spectrum noise that it gave", {
  weighted <- igraph::set_edge_attr(ring(), "weight", value = rep(weights, 4))
  made <- list(
    plain = privatize_graph(ring(), log(5), seed = 1),
    directed = privatize_graph(ring(TRUE), 4, 2, seed = 1),
    bipartite = privatize_graph(ring(), 4, bipartite = TRUE, seed = 1),
    exponential = privatize_graph(
      undirected(c(1, 2, 2, 3, 3, 4)), log(5), method = "exponential", seed = 1
    ),
    edges = privatize_edges(edges_of(ring()), 12, 4, seed = 1),
    weighted = privatize_graph(weighted, 4, levels = sort(unique(
      igraph::edge_attr(stored$releases$weighted, "weight")
    )), seed = 1)
  )
  for (kind in names(made)) {
    expect_identical(edges_of(made[[kind]]), edges_of(stored$releases[[kind]]))
  }
  expect_identical(
    igraph::edge_attr(made$weighted),
    igraph::edge_attr(stored$releases$weighted)
  )
  expect_identical(
    meter_flips(paid_meter(ring(), 6), 2)$edges, stored$facts$synthetic$flips
  )
  spectra <- list(
    joint = privatize_spectrum(ring(), log(5), sort = FALSE, seed = 1),
    bounded_laplace = privatize_spectrum(
      ring(), 40, 2,
      method = "bounded_laplace", delta = 0.01, sort = FALSE, seed = 1
    )
  )
  for (kind in names(spectra)) {
    expect_identical(c(spectra[[kind]]), c(stored$releases[[kind]]))
    expect_facts(spectra[[kind]], kind)
  }
})

test_that("a seed gives those flips at every size, on every processor", {
  cases <- utils::read.csv(fixture("seeded-flips.csv"))
  for (digests in on_each_path(function() seeded_digests(cases))) {
    expect_identical(digests, cases$digest)
  }
})

test_that("a spectrum without noisy values is saved, but has no intervals", {
  spectrum <- stored$releases$joint
  folder <- write_release(spectrum, withr::local_tempfile())
  expect_identical(read_release(folder), spectrum)
  expect_refusal(estimate_eigenvalues(folder), "did not keep the noisy values")
  expect_refusal(estimate_invariants(folder), "did not keep the noisy values")
})

test_that("a ledger opens with the total that it was made with", {
  file <- local_file(readLines(fixture("ledger-1-digits.txt")))
  budget <- privacy_budget(1.000444, file = file)
  expect_equal(budget_remaining(budget)[["epsilon"]], 1.000444 - 1 / 3)
})

test_that("an unfinished release is finished, and not charged again", {
  home <- withr::local_tempdir()
  file.copy(fixture("unfinished-1"), home, recursive = TRUE, copy.mode = FALSE)
  folder <- file.path(home, "unfinished-1")
  # A package may not ship hidden files.
  file.rename(file.path(folder, "progress"), progress_path(folder))
  budget <- privacy_budget(
    file = local_file(readLines(fixture("unfinished-1.txt")))
  )
  drawn <- integer()
  local_wrapped("cpp_run_job", function(run) {
    function(job, ...) {
      drawn <<- c(drawn, job$shard)
      run(job, ...)
    }
  })
  graph <- undirected(1:2, 520)
  epsilon <- 7000444 / 1e6
  privatize_file(
    graph, folder, epsilon, shard_edges = 1, budget = budget, seed = 1
  )
  expect_identical(drawn, 2:3)
  expect_equal(budget_remaining(budget)[["epsilon"]], 10 - epsilon)
  expect_identical(
    edges_of(read_release(folder)),
    edges_of(privatize_graph(graph, epsilon, seed = 1))
  )
})

test_that("stored weights and attributes are the numbers that were typed", {
  release <- read_release(fixture("weighted-1"))
  expect_identical(privacy_info(release)$levels[1:2], weights[1:2])
  expect_true(all(igraph::E(release)$weight %in% privacy_info(release)$levels))
  expect_identical(
    igraph::V(read_release(fixture("plain-1")))$score[1], 1.000444
  )
})

test_that("a roster whose numbers are unmarked still resumes", {
  graph <- igraph::set_vertex_attr(network(), "x", value = 1.000444)
  folder <- withr::local_tempfile()
  local({
    local_wrapped("format_roster", function(format) {
      function(...) {
        roster <- format(...)
        roster$lines <- gsub("1[.]000[0-9]+", "1.000444", roster$lines)
        roster
      }
    })
    interrupt_stream(folder, input = graph, keep = "x")
  })
  other <- igraph::set_vertex_attr(graph, "x", 1, 1.000444 + 2^-52)
  expect_refusal(stream(folder, input = other, keep = "x"), "its roster")
  stream(folder, input = graph, keep = "x")
  expect_identical(igraph::V(read_release(folder))$x, rep(1.000444, 900))
})

test_that("folders and a ledger of format 2 open whole", {
  made <- readRDS(fixture("releases-2.rds"))
  for (kind in c("spectrum", "statistics")) {
    folder <- fixture(paste0(kind, "-2"))
    expect_identical(read_release(folder), made[[kind]])
    expect_identical(privacy_info(folder), privacy_info(made[[kind]]))
    expect_identical(read_release(saved(read_release(folder))), made[[kind]])
  }
  budget <- privacy_budget(
    3, file = local_file(readLines(fixture("ledger-2.txt"))), unit = "vertex"
  )
  expect_identical(budget_remaining(budget)[["epsilon"]], 2)
})

test_that("a plan of format 1 is finished in that format, with a README", {
  folder <- withr::local_tempfile()
  dir.create(progress_path(folder), recursive = TRUE)
  file.copy(fixture("plan-1.json"), plan_file(folder), copy.mode = FALSE)
  graph <- with_names(igraph::make_ring(4), c("O\"Neil", "=x", "100%", "NA"))
  other <- with_names(graph, c("O%22Neil", "=x", "100%", "NA"))
  expect_refusal(privatize_file(other, folder, 2, seed = 1), "its roster")
  privatize_file(graph, folder, 2, seed = 1)
  expect_identical(read_manifest(folder, NULL)$version, 1L)
  expect_match(readLines(readme_path(folder)), "percent-encoded", all = FALSE)
  release <- read_release(folder)
  expected <- privatize_graph(graph, 2, seed = 1)
  expect_identical(igraph::vertex_attr(release), igraph::vertex_attr(expected))
  expect_identical(edges_of(release), edges_of(expected))
})

test_that("a format 1 folder gives back a name and levels that are not UTF-8", {
  skip_if_not(l10n_info()[["UTF-8"]])
  levels <- c("a", "caf\xe9")
  expect_identical(
    igraph::vertex_attr(read_release(fixture("bytes-1"))),
    stats::setNames(
      list(letters[1:4], factor(levels[c(1, 2, 2, 1)], levels)),
      c("name", "\xe9cole")
    )
  )
})
