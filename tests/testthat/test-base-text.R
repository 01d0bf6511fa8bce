# "\xe9" is a letter in Windows-1252, and what read.csv() leaves of it in a
# UTF-8 session: a byte that is no text.

stray <- "caf\xe9"

two_groups <- function(values, name = "group") {
  graph <- with_names(karate(), paste0("p", 1:34))
  igraph::vertex_attr(graph)[[name]] <- rep(values, 17)
  graph
}

test_that("stray bytes are spelt out, and all other text is left alone", {
  skip_if_not(l10n_info()[["UTF-8"]])
  latin <- structure(stray, names = "x")
  Encoding(latin) <- "latin1"
  expect_identical(legible_text(latin), c(x = "caf\u00e9"))
  expect_identical(
    legible_text(matrix(c(stray, NA, "", "\xc3\xa9\xff"), 2)),
    matrix(c("caf<e9>", NA, "", "\u00e9<ff>"), 2)
  )
  for_all(50, function(case) {
    bytes <- c(0x41, 0x80, 0x90, 0xa0, 0xc0, 0xc3, 0xed, 0xf4, 0xf8, 0xff)
    text <- replicate(40, rawToChar(as.raw(sample(bytes, 5, TRUE))))
    expect_true(all(validUTF8(legible_text(text))))
  })
  expect_true(validUTF8(legible_text("\xf4\x90\x80\x80")))
})

test_that("a message can quote stray bytes", {
  skip_if_not(l10n_info()[["UTF-8"]])
  words <- c(stray, "{b}")
  template <- "{.field {words[1]}}, {words[1]}: {.val {words}} {?is/are} odd"
  signals <- list(
    function() stop_graphveil(template, character(), NULL),
    function() warn_graphveil(template, "test"),
    function() inform_graphveil(template, "test")
  )
  for (signal in signals) {
    expect_identical(
      conditionMessage(rlang::catch_cnd(signal())),
      "caf<e9>, caf<e9>: \"caf<e9>\" and \"{b}\" are odd"
    )
  }
})

test_that("a folder gives back levels and names that hold stray bytes", {
  skip_if_not(l10n_info()[["UTF-8"]])
  graphs <- list(
    two_groups(factor(c("a", stray), c("a", stray))),
    two_groups(ordered(c(stray, "caf<e9>"), c(stray, "caf<e9>"))),
    two_groups(1:2, stray), two_groups(1:2, "%E9"), two_groups(1:2, "5% <e9>")
  )
  quietly(for (graph in graphs) {
    name <- igraph::vertex_attr_names(graph)[2]
    flipped <- privatize_graph(graph, 4, keep = name, seed = 1)
    synthetic <- synthesize_graph(graph, 8, keep = name, seed = 1)
    for (release in list(flipped, synthetic)) {
      folder <- expect_no_warning(saved(release))
      expect_true(all(validUTF8(readLines(file.path(folder, "manifest.json")))))
      expect_identical(
        igraph::vertex_attr(read_release(folder)), igraph::vertex_attr(release)
      )
      expect_identical(privacy_info(folder), privacy_info(release))
    }
    folder <- withr::local_tempfile()
    privatize_file(graph, folder, 4, keep = name, seed = 1)
    expect_equal(estimate_mixing(folder, name), estimate_mixing(flipped, name))
    table <- privatize_statistics(
      graph, 4, statistics = "mixing", groups = name, seed = 1
    )
    expect_identical(tidy(read_release(saved(table))), tidy(table))
  })
})

test_that("every plot draws labels that hold stray bytes", {
  skip_if_not_installed("ggplot2")
  # ggplot2's colour scales fail under a negative `scipen`.
  withr::local_options(scipen = 0)
  withr::local_pdf(NULL)
  graph <- two_groups(c("a", stray), stray)
  release <- quietly(privatize_graph(graph, 6, keep = stray, seed = 1))
  mixing <- estimate_mixing(release, stray)
  terms <- eval(bquote(~ edges + nodefactor(.(stray))))
  for (x in list(mixing, estimate_model(release, terms))) {
    for (heat in c(TRUE, FALSE)[c(TRUE, is.data.frame(x))]) {
      more <- if (!heat) list(heat = FALSE)
      expect_no_warning(do.call(plot, c(list(x), more)))
      expect_no_warning(print(do.call(ggplot2::autoplot, c(list(x), more))))
    }
  }
  expect_no_warning(plot(compare_graphs(graph, release)))
})

test_that("a table with stray bytes is built as one with plain letters is", {
  tables <- function(word) {
    ids <- c("ann", "bo", word)
    ties <- matrix(c(0, 1, 1, 1, 0, 0, 1, 0, 0), 3, dimnames = list(ids, ids))
    edges <- data.frame(from = "ann", to = ids[-1])
    frame <- function(...) data.frame(..., check.names = FALSE)
    list(
      list(edges), list(as.matrix(edges)), list(ties), list(frame(ties)),
      list(frame(id = ids, ties)), list(ties, shape = "incidence"),
      list(stats::setNames(edges, c(word, "other"))),
      list(stats::setNames(edges, c(word, "To")), columns = c(word, "to")),
      list(frame(edges, note = word)), list(frame(edges, weight = c(1, word))),
      list(frame(id = ids, friend1 = ids[c(2, 3, 1)], friend2 = "")),
      list(frame(id = c("x", word), a = c("x", ""), b = c("", word)),
           shape = "incidence"),
      list(frame(ties)[c(2, 1, 3)], shape = "matrix"),
      list(`colnames<-`(ties, c("ANN", "bo", word)), shape = "matrix"),
      list(frame(from = c("ann", word), to = c("2", "2.0"))),
      list(`rownames<-`(ties, 1:3), shape = "matrix"),
      list(stats::setNames(frame(edges, 0:1), c("from", "to", word))),
      list(edges, vertices = stats::setNames(frame(1:3, ids), c("id", word))),
      list(edges, vertices = ids[1:2]), list(edges, vertices = ids),
      list(edges, vertices = stats::setNames(frame(ids, word), c("id", word))),
      list(edges, vertices = stats::setNames(frame(ids, 1), c(word, "x")))
    )
  }
  outcome <- function(arguments, word) {
    graph <- tryCatch(
      quietly(do.call(build_network, arguments)), condition = identity
    )
    if (!igraph::is_igraph(graph)) {
      return(class(graph))
    }
    text <- c(
      igraph::as_edgelist(graph), igraph::vertex_attr_names(graph),
      unlist(igraph::vertex_attr(graph), use.names = FALSE)
    )
    sub(word, "word", text, fixed = TRUE, useBytes = TRUE)
  }
  expect_identical(
    lapply(tables(stray), outcome, stray),
    lapply(tables("cafe"), outcome, "cafe")
  )
})

test_that("an error says when an unknown name looks like a known one", {
  skip_if_not(l10n_info()[["UTF-8"]])
  lookups <- function(known, asked) {
    graph <- with_names(two_groups(c("a", "b"), known), c(known, 2:34))
    release <- quietly(privatize_graph(graph, 3, keep = known, seed = 1))
    ties <- stats::setNames(data.frame(asked, "2"), c(known, "to"))
    graphml <- sprintf(
      "<graphml><graph id='%1$s' edgedefault='undirected'><node id='%1$s'/>
       <node id='2'/><edge source='%2$s' target='2'/></graph></graphml>",
      known, asked
    )
    square <- matrix(1 - diag(2), 2, dimnames = list(c(known, 2), c(asked, 2)))
    rlang::quos(
      build_network(ties, vertices = c(known, 2)),
      build_network(ties, columns = c(asked, "to")),
      build_network(square, shape = "matrix"),
      read_lines(graphml),
      read_lines(graphml, sheet = asked),
      compare_graphs(graph, with_names(graph, c(asked, 2:34))),
      estimate_cut(release, asked),
      privatize_graph(graph, 3, keep = asked),
      denoise_graph(release, attributes = asked),
      estimate_model(release, ~ edges + nodematch(asked))
    )
  }
  alike <- c(lookups("Zo\u00eb", "Zoe\u0308"), lookups("A B", "A\u00a0B"))
  for (lookup in alike) {
    expect_refusal(rlang::eval_tidy(lookup), "looks the same")
  }
  for (lookup in lookups("Zo\u00eb", "Zoe")) {
    error <- expect_error(rlang::eval_tidy(lookup), class = "graphveil_error")
    expect_match(conditionMessage(error), "Zo")
    expect_no_match(conditionMessage(error), "looks")
  }
})

for (locale in c("C", "tr_TR.UTF-8", "en_US.UTF-8")) {
  test_that(paste("case and headings follow Unicode's rules in", locale), {
    local_settings(list(locale = c(LC_CTYPE = locale)))
    expect_identical(
      fold_case(rbind(c("ID", "\u0130\u0131", NA), c("\u00c9\u0416", "", "Z"))),
      rbind(c("id", "ii", NA), c("\u00e9\u0436", "", "z"))
    )
    expect_identical(
      is_total_or_fence(c("GRAND Total:", "sum", "sums")), c(TRUE, TRUE, FALSE)
    )
    expect_identical(
      syntactic_names(c("\u00e9 \u0416", "1\u00e9", "\u20ac")),
      c("\u00e9.\u0416", "X1\u00e9", "X.")
    )
    for_all(5, function(case) {
      parts <- c("a", "I", "1", ".", "_", " ", "-", "if", "NA", "")
      x <- replicate(200, paste(sample(parts, 3, TRUE), collapse = ""))
      expect_identical(syntactic_names(x, TRUE), make.names(x, TRUE))
    })
  })
}
