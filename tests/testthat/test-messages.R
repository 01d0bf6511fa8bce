# The words of an error, whatever the console's width and symbols.
say <- function(code) {
  error <- expect_error(code, class = "graphveil_error")
  parts <- gsub("\\s+", " ", cli::ansi_strip(c(error$message, error$body)))
  parts <- gsub("'[^']*[/\\\\]", "'", parts)
  writeLines(c(class(error)[1], strwrap(parts, 72, exdent = 2)))
}

test_that("a curator's usual mistakes are explained", {
  local_settings(plain_settings)
  withr::local_dir(withr::local_tempdir())
  ring <- igraph::make_ring(10)
  budget <- privacy_budget(1)
  writeLines(c("from,to", "ann,bo", "bo,cy"), "ties.csv")
  expect_snapshot({
    say(privatize_graph(ring))
    say(privatize_graph(ring, -1))
    say(privatize_graph(ring, 1, sed = 1))
    say(privatize_graph(data.frame(from = 1, to = 2), 1))
    say(privatize_graph(ring, 1, keep = "grade"))
    say(privatize_graph(ring, 1, bipartite = TRUE))
    say(privatize_graph(ring, 2, budget = budget))
    say(privatize_edges(cbind(1, 11), 10, 1))
    say(privatize_edges(cbind(1, 2), 1e6, 1))
    say(privatize_spectrum(ring, 1, levels = c(-1, 1)))
    say(privatize_statistics(
      ring, 1, statistics = "triangles", unit = "vertex"
    ))
    say(privatize_file("ties.csv", "release", 1))
    say(read_network("ties.csv", vertices = c("ann", "bo")))
    say(write_release(privatize_graph(ring, 1), "ties.csv"))
  })
})

test_that("an analyst's usual mistakes are explained", {
  local_settings(plain_settings)
  withr::local_dir(withr::local_tempdir())
  ring <- igraph::make_ring(10)
  release <- privatize_graph(ring, 3, seed = 1)
  write_release(release, "release")
  cat("1,2\n", file = "release/edges/part-00001.csv", append = TRUE)
  expect_snapshot({
    say(estimate_edges(ring))
    say(estimate_edges(igraph::delete_edges(release, 1)))
    say(estimate_edges(synthesize_graph(ring, 3)))
    say(estimate_edges(privatize_graph(ring, 0)))
    say(estimate_edges("nowhere"))
    say(estimate_edges("release"))
    say(estimate_reciprocity(release))
    say(estimate_mixing(release, "grade"))
    say(estimate_model(release, ~ edges + nodematch("grade")))
  })
})

test_that("the citation has a year for each work", {
  skip_if_not(file.exists(system.file("Meta", package = "graphveil")))
  expect_match(format(utils::citation("graphveil"), "text"), "\\(20[0-9]{2}\\)")
})
