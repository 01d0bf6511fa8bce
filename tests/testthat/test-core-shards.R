test_that("a late job of a deleted release adds nothing to the next one", {
  folder <- withr::local_tempfile()
  late <- interrupt_stream(folder, 10, done = 0)
  unlink(folder, recursive = TRUE)
  expect_refusal(late[[1]](), "removed", "graphveil_error_stale")
  expect_false(file.exists(folder))

  interrupt_stream(folder, 1, seed = 1, done = 0)
  before <- snapshot(folder)
  expect_refusal(late[[1]](), "replaced", "graphveil_error_stale")
  expect_identical(snapshot(folder), before)
  stream(folder, 1, seed = 1)
  before <- snapshot(folder)
  expect_refusal(late[[1]](), "finished", "graphveil_error_stale")
  expect_identical(snapshot(folder), before)
  expect_identical(
    edges_of(read_release(folder)),
    edges_of(quietly(privatize_graph(network(), 1, seed = 1)))
  )
})

test_that("a job is checked against the plan, even if its own folder is left", {
  folder <- withr::local_tempfile()
  late <- interrupt_stream(folder, done = 0)
  unlink(plan_file(folder))
  expect_refusal(late[[1]](), "removed", "graphveil_error_stale")
  expect_length(shards_in(folder), 0)
})

test_that("no plan begins while another's drafts remain", {
  folder <- withr::local_tempfile()
  interrupt_stream(folder, 10, done = 0)
  draft <- plan_path(folder, "1.part")
  file.create(draft)
  # Windows deletes all but the files that a worker has open.
  unlink(c(plan_file(folder), file.path(folder, "*")), recursive = TRUE)
  local({
    local_wrapped("clear_progress", function(clear) function(folder) FALSE)
    expect_refusal(stream(folder, 1), "still writing", "graphveil_error_stale")
  })
  interrupt_stream(folder, 1, done = 0)
  expect_false(dir.exists(dirname(draft)))
})

test_that("a charge that fails after it is recorded is not made again", {
  budget <- privacy_budget(3, file = withr::local_tempfile())
  folder <- withr::local_tempfile()
  blocked <- paste0(budget$file, ".seen.draft")
  dir.create(blocked)
  expect_refusal(stream(folder, budget = budget), "Could not write")
  unlink(blocked, recursive = TRUE)
  stream(folder, budget = budget)
  expect_identical(budget_remaining(budget)[["epsilon"]], 0)
})

test_that("the room claimed does not count the true edges", {
  room <- function(edges) {
    shard_room(
      list(q = 0.01, pairs = 1e6, n = 999, edges = matrix(0, edges, 2))
    )
  }
  expect_identical(room(0), room(2700))
  expect_length(unique(vapply(seq(0, 4e4, 100), room, 0)), 3)
})

test_that("a release that is replaced at any step gets nothing from its run", {
  for (step in c("cpp_reserve", "cpp_run_job", "shard_record", "run_jobs")) {
    local({
      folder <- withr::local_tempfile()
      other <- withr::local_tempfile()
      interrupt_stream(other, 1, seed = 1, done = 0)
      swapped <- NULL
      local_wrapped(step, function(run) {
        function(...) {
          result <- run(...)
          if (is.null(swapped)) {
            unlink(folder, recursive = TRUE)
            file.rename(other, folder)
            swapped <<- snapshot(folder)
          }
          result
        }
      })
      skip_on_os("windows")
      expect_refusal(stream(folder, 10), "Could not write")
      expect_identical(snapshot(folder), swapped)
    })
  }
})

test_that("a late job of the same plan is used once, and never redrawn", {
  local_settings(plain_settings)
  folder <- withr::local_tempfile()
  late <- interrupt_stream(folder)
  again <- interrupt_stream(folder, done = 1)
  before <- snapshot(folder)
  late[[1]]()
  expect_identical(snapshot(folder), before)
  late[[2]]()
  before <- snapshot(folder)
  again[[1]]()
  expect_identical(snapshot(folder), before)
})

test_that("streamed flips pass the audit at A = 3", {
  scores <- lapply(list(no_edges(100), igraph::make_full_graph(100)), \(graph) {
    folder <- stream(
      withr::local_tempfile(), 2, 3, input = graph, seed = igraph::ecount(graph)
    )
    rowSums(matrix(0:4949 %in% pair_index(read_release(folder), 100), ncol = 3))
  })
  expect_audited(epsilon_lower_bound(scores[[1]], scores[[2]]), 2, 0.6)
  expect_binomial(sum(scores[[1]]), 4950, stats::plogis(-2 / 3))
})

test_that("a resume draws at the stored probability, if that is private", {
  local_settings(plain_settings)
  restate <- function(folder, factor) {
    plan <- read_checked_json(plan_file(folder), NULL)
    q <- plan$attributes$graphveil_flip_probability * factor
    plan$attributes$graphveil_flip_probability <- q
    write_checked_json(plan, plan_file(folder), NULL)
    q
  }
  folder <- withr::local_tempfile()
  interrupt_stream(folder)
  # As another machine might have rounded it.
  q <- restate(folder, 1 - 2^-52)
  used <- NULL
  local_wrapped("cpp_run_job", function(run) {
    function(job, ...) {
      used <<- union(used, job$q)
      run(job, ...)
    }
  })
  stream(folder)
  expect_identical(used, q)
  expect_identical(privacy_info(read_release(folder))$flip_probability, q)

  folder <- withr::local_tempfile()
  interrupt_stream(folder, done = 0)
  restate(folder, 0.999)
  expect_refusal(stream(folder), "would lose", "graphveil_error_meter")
  expect_length(shards_in(folder), 0)
})

test_that("room for a shard is claimed before its noise is drawn", {
  for (compress in c(FALSE, TRUE)) {
    for (epsilon in c(0, 3, 30)) {
      local({
        claimed <- written <- numeric()
        local_wrapped("cpp_run_job", function(run) {
          function(job, path, ...) {
            claimed <<- c(claimed, file.size(path))
            on.exit(written <<- c(written, file.size(path)))
            run(job, path, ...)
          }
        })
        claims <- lapply(1:2, function(seed) {
          folder <- withr::local_tempfile()
          stream(folder, epsilon, compress = compress, seed = seed)
          utils::tail(claimed, length(shards_in(folder)))
        })
        expect_identical(claims[[1]], claims[[2]])
        expect_true(all(claimed >= written + 2^14))
      })
    }
  }
  # The bound on the flips, against the binomial law itself.
  for_all(50, function(case) {
    job <- list(
      q = 10^stats::runif(1, -9, -0.3), pairs = round(10^stats::runif(1, 3, 9)),
      edges = matrix(0, 0, 2), n = 99999
    )
    lines <- (shard_room(job) - 2^14) / 1.01 / nchar("99998,99999\n")
    expect_lt(stats::pbinom(lines, job$pairs, job$q, FALSE), 2^-64)
  })
})

test_that("under a tight quota, success does not depend on the noise", {
  skip_without_processes()
  # Windows has no limit on a file's size.
  skip_on_os("windows")
  skip_if_not(nzchar(Sys.which("bash")))
  # A shard has 2 kB, give or take 4%, and so the limit would cut half of them.
  script <- local_file(c(
    "graph <- igraph::make_empty_graph(53, FALSE)",
    "cat(sum(vapply(1:20, function(seed) !inherits(try(silent = TRUE,",
    "  graphveil::privatize_file(graph, tempfile(), 1, seed = seed)",
    "), 'try-error'), TRUE)))"
  ))
  finished <- vapply(c(2, 32), function(kilobytes) {
    system2("bash", c("-c", shQuote(sprintf(
      "trap '' XFSZ; ulimit -f %d; %s %s", kilobytes,
      shQuote(file.path(R.home("bin"), "Rscript")), shQuote(script)
    ))), stdout = TRUE, env = "R_TESTS=")
  }, "")
  expect_identical(finished, c("0", "20"))
})
