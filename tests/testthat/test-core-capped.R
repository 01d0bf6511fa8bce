test_that("capped counts keep their bound where a hub meets full vertices", {
  for_all(60, function(case) {
    n <- 40
    cap <- sample(6, 1)
    directed <- case %% 2 == 0
    base <- edges_of(
      igraph::sample_gnp(n - 1, cap * stats::runif(1) / 10, directed)
    )
    versions <- lapply(c(0, 1, stats::runif(2)), function(share) {
      ties <- rbind(cbind(n, 1:(n - 1)), if (directed) cbind(1:(n - 1), n))
      ties <- ties[stats::runif(nrow(ties)) < share, , drop = FALSE]
      new_bare_graph(rbind(base, ties), n, list(directed = directed))
    })
    groups <- sample(c(2, 5), 1)
    grouped <- list(group = sample(groups, n, TRUE) - 1, groups = groups)
    requests <- list(
      edges = list(), matches = grouped, mixing = grouped, volumes = grouped,
      tails = list(group = seq_len(cap) - 1, groups = cap),
      harms = list(caps = 1:8)
    )
    for (name in names(requests)) {
      request <- c(name = name, requests[[name]], list(max_degree = cap))
      values <- cpp_exact_counts(versions, request, "vertex", test_key(case))
      distances <- stats::dist(
        do.call(rbind, values), if (name == "harms") "maximum" else "manhattan"
      )
      scale <- cpp_count_scale(request, "vertex", directed)
      expect_lte(max(distances), scale$sensitivity)
    }
  })
})

test_that("capping keeps half of the most that the cap allows, or more", {
  for_all(10, function(case) {
    graph <- igraph::sample_pa(40, m = 3, directed = FALSE)
    cap <- sample(2:8, 1)
    # The maximum flow through two copies of the vertices bounds any capping.
    ends <- edges_of(graph)
    arcs <- rbind(
      cbind(81, 1:40), cbind(41:80, 82), cbind(c(ends), 40 + c(ends[, 2:1]))
    )
    most <- igraph::max_flow(
      igraph::make_graph(t(arcs)), 81, 82, rep(c(cap, 1), c(80, length(ends)))
    )$value / 2
    kept <- exact_count(graph, "edges", max_degree = cap, unit = "vertex")
    expect_close(kept / most, 0.75, 0.25)
  })
})

test_that("the choice of a cap passes the audit, with its penalties", {
  graphs <- lapply(
    list(no_edges(13), igraph::make_star(13, "undirected")), bare_graph
  )
  choice <- function(graph, seed) {
    meter <- paid_meter(graph, 3, seed = seed, unit = "vertex")
    meter_cap(meter, 3, c(1L, 12L), c(1.5, 0))
  }
  expect_audited(audit(choice, graphs[[1]], graphs[[2]], 1500), 1.5, 0.35)
})

test_that("capping is blind to how the vertices are numbered", {
  # A path of three edges keeps one if its middle comes first, and else two.
  paths <- list(c(1, 2, 2, 3, 3, 4), c(3, 1, 1, 2, 2, 4))
  for (ends in paths) {
    kept <- vapply(1:400, function(seed) {
      meter <- paid_meter(undirected(ends), 99, seed = seed, unit = "vertex")
      meter_counts(meter, "edges", 99, max_degree = 1)$values
    }, 0)
    expect_binomial(sum(kept == 1), 400, 1 / 4)
  }
})

test_that("a meter for vertices lets out no draw for edges", {
  meter <- function(...) paid_meter(no_edges(4), 1, unit = "vertex", ...)
  draws <- list(
    meter_flips, meter_exponential, \(x) meter_sparse_flips(x, 1, 0.5),
    \(x) meter_groups(x, 1, 2, 1, numeric(4)), \(x) meter_spectrum(x, 2L)
  )
  for (draw in draws) {
    expect_refusal(
      draw(meter(with_spectrum = TRUE)), "would lose epsilon Inf",
      "graphveil_error_meter"
    )
  }
  expect_error(meter_counts(meter(), "triangles", 1, floor = 5), "this unit")
})
