local_plan <- function(..., frame = parent.frame()) {
  old <- future::plan(...)
  withr::defer(future::plan(old), frame)
}

test_that("a seeded folder holds the edges of privatize_graph()", {
  for (case in 1:4) {
    graph <- network(directed = case > 2)
    epsilon <- c(2, 5)[case %% 2 + 1]
    folder <- stream(
      withr::local_tempfile(), epsilon, input = graph, compress = case == 2,
      seed = 1
    )
    expected <- quietly(privatize_graph(graph, epsilon, seed = 1))
    expect_gt(length(shards_in(folder)), 1 - (case == 2))
    tables <- do.call(rbind, lapply(shards_in(folder), utils::read.csv))
    expect_identical(edges_of(as.matrix(tables)), edges_of(expected))
    release <- read_release(folder)
    expect_identical(igraph::graph_attr(release), igraph::graph_attr(expected))
    expect_identical(
      igraph::vertex_attr(release), igraph::vertex_attr(expected)
    )
    for (estimate in list(
      estimate_edges, estimate_degrees, function(x) {
        estimate_cut(x, c("v1", "v7"))
      },
      function(x) {
        estimate_mixing(x, rlang::set_names(1:900 %% 3, paste0("v", 1:900)))
      }
    )) {
      expect_identical(estimate(folder), estimate(expected))
    }
    expect_setequal(
      list.files(folder, all.files = TRUE, no.. = TRUE),
      c("edges", "manifest.json", "README.md", "vertices.csv")
    )
  }
})

test_that("an edge-list file needs its roster, and tiny inputs work", {
  file <- local_file(c("from,to", "b,a", "c,b"))
  folder <- withr::local_tempfile()
  expect_refusal(privatize_file(file, folder, 1), "`vertices` is missing")
  expect_false(file.exists(folder))
  roster <- data.frame(id = c("d", "c", "b", "a"), age = 4:1, secret = 0)
  stream(
    folder, 1000, input = file, vertices = roster, directed = TRUE, keep = "age"
  )
  release <- read_release(folder)
  expect_identical(
    igraph::as_edgelist(release), cbind(c("b", "c"), c("a", "b"))
  )
  expect_identical(
    igraph::vertex_attr(release), list(name = letters[1:4], age = 1:4)
  )
  for (n in 0:2) {
    folder <- stream(withr::local_tempfile(), input = no_edges(n))
    expect_equal(igraph::vcount(read_release(folder)), n)
  }
  expect_refusal(stream(withr::local_tempfile(), vertices = 1:3), "Leave out")
})

test_that("a release that cannot fit on disk is refused before any spending", {
  budget <- privacy_budget(1)
  folder <- withr::local_tempfile()
  expect_refusal(
    privatize_file(
      no_edges(1e7), folder, 0.1, budget = budget
    ), "needs about.*TB",
    "graphveil_error_size"
  )
  expect_false(file.exists(folder))
  expect_identical(budget_remaining(budget)[["epsilon"]], 1)
})

# The `jobs` of a release at epsilon 3, and the `key` that theirs come from.
seeded_jobs <- function(graph, shard_edges, seed) {
  meter <- paid_meter(graph, 3, seed = seed, mechanism = "erdos_renyi")
  plan <- first_plan(meter, list(shard_edges = shard_edges, compress = FALSE))
  list(jobs = meter_jobs(meter, plan), key = meter_key(meter, NULL, 0))
}

test_that("a job holds its own slice and keys, and nothing else", {
  graph <- simple_graph(network(), NULL)
  work <- seeded_jobs(graph, 3000, 1)
  expect_gt(length(work$jobs), 3)
  slices <- lapply(work$jobs, `[[`, "edges")
  expect_identical(do.call(rbind, slices), graph$edges)
  keys <- matrix(c(work$key, unlist(lapply(work$jobs, `[[`, "keys"))), 32)
  expect_identical(anyDuplicated(t(keys)), 0L)
  expect_lt(
    length(serialize(work$jobs[[1]], NULL)), 8 * nrow(slices[[1]]) + 600
  )
})

# A folder whose call failed at shard 3, because the disk was full.
interrupted <- function(..., frame = parent.frame()) {
  skip_if_not(file.exists("/dev/full"))
  folder <- withr::local_tempfile(.local_envir = frame)
  local_wrapped("draw_shard", function(draw) {
    function(job, ...) {
      if (job$shard == 3) file.symlink("/dev/full", plan_path(folder, "3.part"))
      draw(job, ...)
    }
  })
  expect_refusal(stream(folder, ...), "part-00003.*free space")
  folder
}

test_that("after a full disk, the same call finishes and is charged once", {
  budget <- privacy_budget(4)
  folder <- interrupted(budget = budget)
  before <- checksums(shards_in(folder))
  expect_length(before, 2)
  expect_refusal(read_release(folder), "unfinished")
  expect_refusal(stream(folder, 2), "differs in its epsilon")
  expect_refusal(stream(folder, seed = 1), "differs in its seeded")
  expect_refusal(stream(folder, input = no_edges(900)), "differs in its roster")
  for (again in 1:2) {
    stream(folder, budget = budget)
    expect_identical(checksums(names(before)), before)
    expect_identical(budget_remaining(budget)[["epsilon"]], 1)
  }
  expect_binomial(
    edge_distance(read_release(folder), network()), choose(900, 2),
    flip_probability(3)
  )
  expect_refusal(stream(folder, 3, compress = TRUE), "differs in its compress")
})

test_that("a finished shard is never redrawn, and another seed is refused", {
  folder <- interrupted(seed = 1)
  expect_refusal(stream(folder, seed = 2), "differs in its seed")
  first <- shards_in(folder)[1]
  lines <- readLines(first)
  unlink(first)
  expect_refusal(stream(folder, seed = 1), "part-00001.*missing")
  expect_false(file.exists(first))
  # A shard that has its receipt but was not yet moved is moved, not redrawn.
  writeLines(lines, plan_path(folder, "1.part"))
  stream(folder, seed = 1)
  expected <- quietly(privatize_graph(network(), 3, seed = 1))
  expect_identical(edges_of(read_release(folder)), edges_of(expected))

  other <- withr::local_tempdir()
  file.create(file.path(other, "thesis.docx"))
  expect_refusal(stream(other), "already holds")
})

test_that("separate processes give the same release and experiment", {
  local_settings(plain_settings)
  skip_without_processes()
  skip_if_not_installed("progressr")
  alone <- stream(withr::local_tempfile(), seed = 1)
  experiment <- function() {
    spectrum_experiment(
      karate(), 1:2, 4, methods = c("joint", "posterior"), seed = 1
    )
  }
  expected <- experiment()
  local_plan(future::multisession, workers = 2)
  withr::local_seed(1)
  state <- globalenv()$.Random.seed
  withr::local_options(progressr.enable = TRUE)
  ticks <- 0
  shared <- withCallingHandlers(
    stream(withr::local_tempfile(), seed = 1),
    progression = function(step) ticks <<- ticks + (step$type == "update")
  )
  expect_identical(globalenv()$.Random.seed, state)
  expect_identical(
    unname(checksums(shards_in(shared))), unname(checksums(shards_in(alone)))
  )
  expect_equal(ticks, length(shards_in(shared)))
  expect_identical(experiment(), expected)
})

test_that("killing the session or a worker loses and leaks nothing", {
  skip_without_processes()
  folder <- withr::local_tempfile()
  scratch <- withr::local_tempdir()
  budget <- privacy_budget(3, file = withr::local_tempfile())
  start <- function(workers, last = Inf) {
    callr::r_bg(function(folder, budget, workers, last) {
      # It waits after shard `last`, so that it cannot finish before the fault.
      draw <- asNamespace("graphveil")$draw_shard
      utils::assignInNamespace("draw_shard", function(job, ...) {
        if (job$shard > last) Sys.sleep(100)
        draw(job, ...)
      }, "graphveil")
      if (workers > 1) future::plan(future::multisession, workers = workers)
      tryCatch(
        graphveil::privatize_file(
          igraph::make_ring(9000), folder, 3,
          compress = TRUE, shard_edges = 3e4, budget = budget, seed = "sesame"
        ),
        graphveil_error_worker = function(error) "worker died"
      )
    }, list(folder, budget, workers, last), env = c(
      TMPDIR = scratch
    ), supervise = FALSE)
  }
  finished <- checksums(NULL)
  for (fault in c("kill", "interrupt", "worker")) {
    process <- start(if (fault == "worker") 2 else 1, length(finished) + 12)
    wait_until(function() length(shards_in(folder)) > length(finished) + 1)
    if (fault == "worker") {
      workers <- ps::ps_find_tree(process$.__enclos_env__$private$tree_id)
      for (worker in workers) {
        if (ps::ps_pid(worker) != process$get_pid()) {
          try(ps::ps_kill(worker), TRUE)
        }
      }
    } else {
      process[[fault]]()
    }
    process$wait(60000)
    if (fault == "worker") expect_identical(process$get_result(), "worker died")
    expect_false(file.exists(file.path(folder, "manifest.json")))
    expect_identical(checksums(names(finished)), finished)
    finished <- checksums(shards_in(folder))
  }

  ring <- simple_graph(igraph::make_ring(9000), NULL)
  work <- seeded_jobs(ring, 3e4, "sesame")
  secrets <- c(
    list(charToRaw("sesame"), work$key),
    lapply(work$jobs[c(1, length(finished))], function(job) job$keys[1:32])
  )
  expect_length(list.files(scratch, all.files = TRUE, recursive = TRUE), 0)
  left <- list.files(
    folder, all.files = TRUE, recursive = TRUE, full.names = TRUE
  )
  bytes <- unlist(
    lapply(left, function(path) readBin(path, "raw", file.size(path)))
  )
  for (secret in c(secrets, lapply(secrets, function(x) charToRaw(hex(x))))) {
    expect_length(grepRaw(secret, bytes, fixed = TRUE), 0)
  }

  start(1)$wait(60000)
  expect_identical(checksums(names(finished)), finished)
  expect_identical(budget_remaining(budget)[["epsilon"]], 0)
  expect_identical(
    edges_of(read_release(folder)),
    edges_of(privatize_edges(ring$edges, 9000, 3, seed = "sesame"))
  )
})

test_that("a bipartite folder holds the edges of privatize_graph()", {
  for_all(2, function(case) {
    graph <- with_names(graph_of_kind(case + 2, 60, 0.1), sample.int(60))
    folder <- stream(
      withr::local_tempfile(), 2, input = graph, bipartite = TRUE, seed = 1
    )
    expected <- quietly(privatize_graph(graph, 2, bipartite = TRUE, seed = 1))
    expect_identical(edges_of(read_release(folder)), edges_of(expected))
    expect_identical(estimate_degrees(folder), estimate_degrees(expected))
    expect_refusal(
      stream(folder, 2, input = graph, keep = "type", seed = 1), "bipartite"
    )
  })
  file <- local_file(c("from,to,weight", "a,x,2", "b,x,1"))
  sided <- function(type) {
    privatize_file(
      file, withr::local_tempfile(.local_envir = parent.frame()), 100,
      vertices = data.frame(id = c("a", "b", "x"), type), bipartite = TRUE
    )
  }
  expect_message(folder <- sided(c(0, 0, 1)), "weights were ignored")
  expect_true(privacy_info(folder)$bipartite)
  expect_refusal(quietly(sided(c(0, 1, 1))), "same type")
})
