# Walks the table in ?graphveil_kinds. Each row meets all eight combinations of
# kinds, at an epsilon so large that its answer must be the truth.

# A matrix of cells, with a row for each function or statistic.
kinds_table <- function() {
  lines <- readLines(file.path(source_root(), "R", "graphveil-kinds.R"))
  rows <- sub("^#' [|] (.*) [|]$", "\\1", grep("^#' [|]", lines, value = TRUE))
  cells <- do.call(rbind, strsplit(rows, " | ", fixed = TRUE))
  names <- sub("^.*[[\"]([a-z_]+)[(\"].*$", "\\1", cells[, 1])
  dimnames(cells) <- list(names, fold_case(cells[1, ]))
  cells[-(1:2), -1]
}

kind_levels <- c(2, 5)

# `kind` is a named logical vector. The exponential mechanism needs a tiny `n`.
graph_with <- function(kind, n) {
  type <- seq_len(n) %% 2 == 0
  w <- outer(seq_len(n), seq_len(n), \(i, j) c(0, 2, 5)[(i + i * j) %% 3 + 1])
  w[cbind(2:n, 2:n - 1)] <- 5
  w[1, 2] <- 2
  w <- w * (1 - diag(n))
  w[n - 1, n] <- 0
  if (kind[["bipartite"]]) w <- w * outer(type, type, "!=")
  graph <- igraph::graph_from_adjacency_matrix(
    w, if (kind[["directed"]]) "directed" else "lower", weighted = TRUE
  )
  igraph::vertex_attr(graph) <- c(
    list(name = letters[seq_len(n)]), if (kind[["bipartite"]]) list(type = type)
  )
  if (kind[["weighted"]]) graph else igraph::delete_edge_attr(graph, "weight")
}

weights_of <- function(graph) {
  unname(igraph::as_adjacency_matrix(
    graph, attr = if (has_weights(graph)) "weight", sparse = FALSE
  ))
}

# All that makes a graph's kind, and its edges.
whole <- function(graph) {
  type <- igraph::vertex_attr(graph)$type
  list(igraph::is_directed(graph), type, weights_of(graph))
}

# The same without what a synthetic or renamed graph may change.
outline <- function(graph) {
  edges <- edges_of(graph)
  type <- igraph::vertex_attr(graph)$type
  list(
    igraph::is_directed(graph), sum(type), sort(unique(c(weights_of(graph)))),
    all(type[edges[, 1]] != type[edges[, 2]])
  )
}

kind_fields_of <- function(info) {
  c(
    directed = isTRUE(info$directed), bipartite = isTRUE(info$bipartite),
    weighted = identical(info$levels, kind_levels)
  )
}

# Each case is a call, and what it must give. They see the `graph`, its
# `release` and its private `spectrum`, and `...` holds the arguments that the
# cells name. `seen` is the graph less what the cells leave out, `w` is its
# matrix, and `ways` is how often an edge is in that.
statistic_case <- function(names, truth) {
  list(
    bquote(privatize_statistics(
      graph, 1e4, statistics = .(names), groups = half, ..., seed = 1
    )$estimate[1]),
    substitute(truth)
  )
}

kind_cases <- list(
  privatize_graph = alist(
    whole(privatize_graph(graph, 40, ..., seed = 1)), whole(seen)
  ),
  privatize_edges = alist(
    nrow(privatize_edges(edges_of(graph), 8, 40, ..., seed = 1)), sum(w) / ways
  ),
  privatize_file = alist(
    whole(read_release(privatize_file(graph, folder, 40, ..., seed = 1))),
    whole(seen)
  ),
  privatize_spectrum = alist(
    c(privatize_spectrum(graph, 1e6, ..., seed = 1)), eigenvalues
  ),
  synthesize_graph = alist(
    outline(synthesize_graph(graph, 20, ..., seed = 1)), outline(seen)
  ),
  privatize_statistics = statistic_case(
    c("edges", "degrees", "mixing", "assortativity"), sum(w) / ways
  ),
  triangles = statistic_case("triangles", count_triangles(seen)),
  transitivity = statistic_case("transitivity", igraph::transitivity(seen)),
  components = statistic_case("components", igraph::components(seen)$no),
  reciprocity = statistic_case("reciprocity", sum(w * t(w)) / sum(w)),
  spectral_radius = statistic_case("spectral_radius", eigen(w)$values[1]),
  as_release = alist(whole(as_release(graph, 40, ...)), whole(seen)),
  privacy_info = alist(kind_fields_of(privacy_info(release)), kind),
  pseudonymize = alist(outline(pseudonymize(release)), outline(seen)),
  write_release = alist(
    privacy_info(write_release(release, folder)), privacy_info(release)
  ),
  read_release = alist(
    whole(read_release(write_release(release, folder))), whole(seen)
  ),
  denoise_graph = alist(whole(denoise_graph(release)), whole(seen)),
  estimate_edges = alist(estimate_edges(release, ...)$estimate, sum(w) / ways),
  estimate_degrees = alist(
    estimate_degrees(release, ...)$estimate,
    c(if (ways == 1) colSums(w), rowSums(w))
  ),
  estimate_mixing = alist(
    estimate_mixing(release, half, ...)$estimate[1], sum(w[1:4, 1:4]) / ways
  ),
  estimate_cut = alist(
    estimate_cut(release, letters[1:4], b = letters[5:8], ...)$estimate,
    sum(w[1:4, 5:8])
  ),
  estimate_triangles = alist(
    estimate_triangles(release)$estimate,
    c(
      count_triangles(seen),
      if (ways == 1) c(sum(w %*% w * w), sum(w %*% w * t(w)) / 3)
    )
  ),
  estimate_transitivity = alist(
    estimate_transitivity(release)$estimate, igraph::transitivity(seen)
  ),
  estimate_reciprocity = alist(
    estimate_reciprocity(release)$estimate, sum(w * t(w)) / sum(w)
  ),
  estimate_assortativity = alist(
    estimate_assortativity(release, half)$estimate,
    igraph::assortativity_nominal(seen, rep(1:2, each = 4))
  ),
  estimate_model = alist(
    stats::plogis(stats::coef(estimate_model(release, ~edges))[[1]]),
    sum(w) / if (kind[["bipartite"]]) 32 else 56
  ),
  estimate_outcome = alist(
    unname(stats::coef(estimate_outcome(
      release, y ~ 0 + exposure(x),
      data = data.frame(name = letters[1:8], x = 1:8, y = sin(1:8))
    ))),
    qr.solve(w %*% 1:8, sin(1:8))
  ),
  estimate_statistic = alist(
    estimate_statistic(release, \(x) c(weights_of(x)))$estimate, c(w)
  ),
  estimate_communities = alist(
    length(igraph::membership(estimate_communities(release, ...))), 8
  ),
  estimate_spectrum = alist(estimate_spectrum(release, ...), eigenvalues),
  estimate_eigenvalues = alist(
    estimate_eigenvalues(spectrum)$estimate, c(spectrum)
  ),
  estimate_invariants = alist(
    estimate_invariants(spectrum)$estimate[1], 8 * sum(1 / spectrum[-1])
  ),
  laplacian_spectrum = alist(laplacian_spectrum(graph, ...), eigenvalues),
  spectrum_experiment = alist(
    spectrum_experiment(graph, 2, 2, seed = 1),
    spectrum_experiment(seen, 2, 2, seed = 1)
  ),
  compare_graphs = alist(
    c("reciprocity", "side1_degree_ks", "total_weight") %in%
      compare_graphs(graph, release)$metric,
    unname(kind)
  ),
  edge_distance = alist(
    edge_distance(graph, igraph::delete_edges(graph, 1), ...), 1
  ),
  exponential_probability = alist(
    exponential_probability(graph, graph, 0, log = TRUE, ...),
    -(if (kind[["bipartite"]]) 32 else 56) / ways * log(states)
  ),
  exponential_distribution = alist(
    nrow(exponential_distribution(graph_with(kind, 3), 1, ...)),
    states^((if (kind[["bipartite"]]) 4 else 6) / ways)
  ),
  round_weights = alist(whole(round_weights(graph, kind_levels)), whole(seen))
)

# What a refusal must say, for the column that it stands in.
kind_reasons <- c(
  undirected = "is mutual|no reciprocity", directed = "One arc can",
  bipartite = "no triangles", weighted = "no edge attribute weight"
)

# The values that the cases share for one `kind`.
kind_inputs <- function(kind) {
  graph <- graph_with(kind, 8)
  levels <- if (kind[["weighted"]]) kind_levels
  list(
    kind = kind, graph = graph,
    half = stats::setNames(rep(c("x", "y"), each = 4), letters[1:8]),
    release = privatize_graph(
      graph, 40, bipartite = kind[["bipartite"]], levels = levels, seed = 1
    ),
    spectrum = quietly(
      privatize_spectrum(graph, 1e6, levels = levels, seed = 1)
    )
  )
}

# The truths about `graph`, less the kinds that are `left_out`.
kind_truths <- function(graph, left_out) {
  seen <- graph
  if ("weighted" %in% left_out) seen <- igraph::delete_edge_attr(seen, "weight")
  w <- weights_of(seen)
  if ("directed" %in% left_out) {
    w <- if (has_weights(seen)) w + t(w) else pmax(w, t(w))
    seen <- ties_of(seen)
  }
  list(
    seen = seen, w = w, ways = 2 - igraph::is_directed(seen),
    states = 2 + has_weights(seen),
    eigenvalues = sort(Re(eigen(diag(rowSums(w)) - w)$values))
  )
}

# `cells` are those of the row `name` that apply to the `inputs`.
expect_cells <- function(name, cells, inputs) {
  label <- paste(name, "for", toString(names(cells)))
  values <- list(
    directed = TRUE, bipartite = TRUE, weighted = TRUE, levels = kind_levels
  )
  arguments <- values[paste0("`", names(values), "`") %in% cells]
  left_out <- names(which(cells == "left out"))
  frame <- list2env(c(
    inputs, kind_truths(inputs$graph, left_out),
    folder = withr::local_tempfile()
  ))
  case <- kind_cases[[name]]
  run <- rlang::new_function(formals(function(...) NULL), case[[1]], frame)
  refused <- names(which(cells == "no"))
  if (length(refused) > 0) {
    if ("bipartite" %in% refused && name %in% names(statistic_table())) {
      arguments$bipartite <- TRUE
    }
    return(expect_refusal(
      quietly(do.call(run, arguments)), kind_reasons[[refused[1]]],
      "graphveil_error_kind"
    ))
  }
  said <- character()
  answer <- withCallingHandlers(do.call(run, arguments), message = function(x) {
    said <<- c(said, sub("graphveil_message_", "", class(x)[1]))
    invokeRestart("muffleMessage")
  })
  expect_equal(answer, eval(case[[2]], frame), tolerance = 1e-3, label = label)
  expect_equal(
    c(sum(said == "undirected"), sum(said == "weights")),
    as.double(c("directed", "weighted") %in% left_out),
    label = paste("The messages of", label)
  )
}

test_that("the table has every function that takes a graph or a release", {
  table <- kinds_table()
  others <- c(
    "bounded_laplace_scale", "budget_remaining", "build_network",
    "facebook_ego", "flip_probability", "glance", "plan_release",
    "privacy_budget", "read_network", "spectral_error", "tidy"
  )
  statistics <- eval(kind_cases$privatize_statistics[[1]][[2]][[2]]$statistics)
  expect_setequal(
    c(rownames(table), others, statistics),
    c(getNamespaceExports("graphveil"), names(statistic_table()))
  )
  expect_identical(rownames(table), names(kind_cases))
  expect_setequal(table, c(
    "yes", "no", "left out", "as plain", "not held", "needed", "`directed`",
    "`bipartite`", "`levels`", "`weighted`"
  ))
})

test_that("every cell of the table holds, in every combination of kinds", {
  withr::local_seed(1)
  table <- kinds_table()
  kinds <- expand.grid(directed = 0:1, bipartite = 0:1, weighted = 0:1)
  for (k in 1:8) {
    kind <- unlist(kinds[k, ]) == 1
    inputs <- kind_inputs(kind)
    for (name in rownames(table)) {
      row <- table[name, ]
      cells <- row[c(!kind[["directed"]], kind)]
      if (row[["weighted"]] == "needed" && !kind[["weighted"]]) {
        cells[["weighted"]] <- "no"
      }
      if ("not held" %in% cells) {
        edges <- cbind(edges_of(inputs$graph), igraph::E(inputs$graph)$weight)
        expect_refusal(get(name)(edges, 8, 1), "privatize_graph")
        next
      }
      expect_cells(name, cells, inputs)
      if (any(c("`levels`", "`weighted`") %in% cells)) {
        expect_cells(name, replace(cells, "weighted", "left out"), inputs)
      }
    }
  }
})
