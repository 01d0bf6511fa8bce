# What every count must keep to, for each unit. The requests are overheard from
# privatize_statistics(), so a new statistic is held to this without more code.

sides <- c(TRUE, FALSE, FALSE, TRUE, FALSE, TRUE)
small_kinds <- list(
  list(n = 5), list(n = 4, directed = TRUE), list(n = 6, side = sides),
  list(n = 4, directed = TRUE, side = sides[1:4]),
  list(n = 4, levels = 1:2), list(n = 3, directed = TRUE, levels = 1:2)
)

# What synthesis asks of two levels, with scores of one sign and of both.
weight_requests <- function(group, n) {
  sums <- list(
    list(name = "total_score"), list(name = "node_scores"),
    list(name = "overlap_scores"),
    list(name = "match_scores", group = group[1:n]),
    list(name = "group_scores", group = group, groups = 3)
  )
  scored <- lapply(list(c(1, 3), c(-3, 3), c(-4, 1)), function(scores) {
    lapply(sums, c, list(scores = scores))
  })
  counts <- list(name = "level_edges", levels = 2, group = 0:1, groups = 2)
  c(list(counts), do.call(c, scored))
}

# What the table's statistics ask on a graph of this kind. Synthesis and the
# choice of a cap have settings that only larger graphs would reach.
requests_for <- function(kind, unit) {
  group <- rep_len(0:2, kind$n * (1 + isTRUE(kind$directed)))
  heard <- switch(unit, vertex = list(list(name = "harms", caps = 1:2)), c(
    lapply(c("degrees", "mutual", "gap"), function(name) list(name = name)),
    lapply(1:3, function(cap) list(name = "components", cap = cap)),
    lapply(c(1, 2, 4), function(pivot) list(name = "closure", pivot = pivot)),
    list(
      list(name = "group_edges", group = group, groups = 3),
      list(name = "matches", group = group[1:kind$n])
    ),
    if (!is.null(kind$levels)) weight_requests(group, kind$n)
  ))
  local_listener(function(answer, grant, arguments) {
    if (!is.null(arguments[[1]]$floor)) arguments[[1]]$floor <- 1
    heard <<- c(heard, arguments[1])
    answer
  })
  graph <- igraph::make_empty_graph(kind$n, isTRUE(kind$directed))
  graph <- igraph::set_vertex_attr(graph, "type", value = sides[1:kind$n])
  served <- Filter(function(x) length(x$queries[[unit]]), statistic_table())
  for (name in names(served)) {
    for (cap in if (privacy_unit(unit)$whole_vertex) 1:2 else list(NULL)) {
      tryCatch(graphveil_error_kind = identity, quietly(privatize_statistics(
        graph, 99, statistics = name, groups = letters[1:kind$n %% 2 + 1],
        unit = unit, max_degree = cap, bipartite = !is.null(kind$side), seed = 1
      )))
    }
  }
  unique(heard)
}

# The places of all neighbouring pairs among `all` graphs, in two columns.
neighbours_in <- function(all, unit) {
  free <- switch(unit,
    edge = all$bits,
    vertex = tapply(rep(all$bits, 2), c(all$pairs), sum),
    stop("Say here which graphs are neighbours for the unit ", unit)
  )
  do.call(rbind, lapply(free, function(bits) {
    rest <- if (all$states == 2) {
      bitwAnd(all$ids, bitwNot(bits))
    } else {
      all$ids - all$ids %/% bits %% all$states * bits
    }
    same <- do.call(rbind, split(all$ids + 1, rest))
    pairs <- utils::combn(ncol(same), 2)
    cbind(c(same[, pairs[1, ]]), c(same[, pairs[2, ]]))
  }))
}

# How far neighbours move a count, as a share of its sensitivity: the `worst`
# move, and the `graphs` that move it most on average over orders of capping.
enumerate_moves <- function(request, unit, all, pairs) {
  id <- paste(request$name, unit)
  scale <- cpp_count_scale(request, unit, all$graphs[[1]]$directed)
  moves <- function(values) {
    from <- values[, pairs[, 1], drop = FALSE]
    by <- abs(values[, pairs[, 2], drop = FALSE] - from)
    switch(cpp_all_counts()[[id]],
      laplace = colSums(by), choice = do.call(pmax, asplit(by, 1)),
      ladder = ifelse(
        by[1, ] <= pmin(from[2, ], values[2, pairs[, 2]]), by[2, ], Inf
      )
    ) / scale$sensitivity
  }
  values <- lapply(seq_len(1 + (unit != "edge")), function(order) {
    do.call(cbind, cpp_exact_counts(all$graphs, request, unit, test_key(order)))
  })
  usual <- Reduce(`+`, values) / length(values)
  # Of the pairs that move it most, the one whose first value moves furthest.
  most <- moves(usual)
  first <- abs(usual[1, pairs[, 1]] - usual[1, pairs[, 2]])
  at <- pairs[order(-most, -first)[1], ]
  list(
    id = id, request = request, unit = unit, sensitivity = scale$sensitivity,
    worst = max(vapply(values, \(x) max(moves(x)), 0)), usual = max(most),
    graphs = all$graphs[at], truths = usual[, at, drop = FALSE]
  )
}

cases <- list()
for (kind in small_kinds) {
  all <- every_graph(kind)
  for (unit in if (all$states == 2) names(privacy_units) else "edge") {
    cases <- c(cases, lapply(
      requests_for(kind, unit), enumerate_moves, unit, all,
      neighbours_in(all, unit)
    ))
  }
}
cases <- split(cases, vapply(cases, `[[`, "", "id"))

test_that("every count is asked for, and every statistic serves known units", {
  expect_setequal(names(cases), names(cpp_all_counts()))
  units <- lapply(statistic_table(), function(x) names(x$queries))
  expect_setequal(unlist(units), names(privacy_units))
  headers <- list.files(file.path(source_root(), "src", "mechanism", "stats"))
  expect_true(all(paste0(names(units), ".h") %in% headers))
})

# The answers under these `keys`, a column each, at a loss of 1.5 for one unit.
noisy_answers <- function(case, graph, keys) {
  draw <- function(grant) {
    if (cpp_all_counts()[[case$id]] != "choice") {
      return(cpp_draw_counts(grant, case$request))
    }
    cpp_draw_choice(grant, case$request, numeric(nrow(case$truths)))
  }
  ask(paid_meter(graph, 9, 2, unit = case$unit), "audit", 3, function(grant) {
    all <- lapply(keys, \(key) draw(replace(grant, "key", list(key)))[[1]])
    c(draw(grant), list(all = do.call(cbind, all)))
  })$all
}
keys <- split(lapply(1:6000, test_key), 1:2)

for (id in names(cases)) {
  test_that(paste(id, "keeps its sensitivity, and passes the audit at A = 2"), {
    worst <- max(vapply(cases[[id]], `[[`, 0, "worst"))
    expect_true(worst <= 1 && worst > 1 / 3)
    case <- cases[[id]][[which.max(vapply(cases[[id]], `[[`, 0, "usual"))]]
    noisy <- Map(noisy_answers, list(case), case$graphs, keys)
    laplace <- cpp_all_counts()[[id]] == "laplace"
    scores <- lapply(noisy, function(x) {
      if (!laplace) {
        return(x[1, ])
      }
      colSums(abs(x - case$truths[, 1]) - abs(x - case$truths[, 2]))
    })
    bound <- epsilon_lower_bound(scores[[1]], scores[[2]])
    expect_audited(bound, 1.5, case$usual * if (laplace) 0.5 else 0.1)

    for (side in if (laplace) 1:2) {
      exact <- do.call(cbind, lapply(keys[[side]], function(key) {
        cpp_exact_counts(case$graphs[side], case$request, case$unit, key)[[1]]
      }))
      expect_laplace(noisy[[side]] - exact, 1.5 / case$sensitivity)
    }
  })
}
