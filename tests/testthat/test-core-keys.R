# All noise is independent: no key serves two purposes, and no stream is read
# twice.

hex <- function(bytes) paste(bytes, collapse = "")

test_that("rule 1: noise stems from 256 fresh bits, and no stream repeats", {
  fresh <- granted <- list()
  local_wrapped("rand_bytes", package = "openssl", function(draw) {
    function(n) (fresh <<- c(fresh, list(draw(n))))[[length(fresh)]]
  })
  local_listener(function(answer, grant, ...) {
    granted <<- c(granted, list(grant$key))
    answer
  })
  withr::defer(cpp_opened_streams(FALSE))
  cpp_opened_streams(TRUE)
  graph <- sensitive_graphs()[[1]]
  for (call in rep(spending_calls(), 2)) run_spending(call, graph)
  run_larger(run_spending)
  streams <- asplit(matrix(cpp_opened_streams(FALSE), 44), 2)

  expect_true(all(granted %in% fresh) && all(lengths(granted) == 32))
  expect_identical(anyDuplicated(granted), 0L)
  expect_identical(anyDuplicated(vapply(streams, hex, "")), 0L)
  # A stream's key is a draw's, or else a block's, which is made of half of each
  # of another stream's first eight words.
  keys <- vapply(streams, function(x) hex(x[1:32]), "")
  starts <- vapply(streams, function(x) {
    hex(matrix(cpp_key_stream(x[1:32], x[33:44], 64), 8)[1:4, ])
  }, "")
  granted <- vapply(granted, hex, "")
  expect_true(all(granted %in% keys))
  expect_true(all(keys %in% c(granted, starts)))
  expect_gt(sum(keys %in% starts), 20)
})

# Requires that draws in run() share a key only if they ask the same of the same
# public graph. Returns the number of keys.
expect_keys_apart <- function(run) {
  asked <- list()
  local_wrapped("ask", function(ask) {
    function(meter, name, share, draw, ...) {
      ask(meter, name, share, ..., draw = function(grant, ...) {
        # Shards, and edges by row or by column, are layouts of the same flips.
        flips <- name %in% c("flips", "shards")
        question <- c(
          meter$space, if (flips) "flips" else name,
          question_of(grant, if (!flips) list(...))
        )
        asked[[hex(grant$key)]] <<- c(asked[[hex(grant$key)]], list(question))
        draw(grant, ...)
      })
    }
  })
  run()
  expect_identical(Filter(\(x) length(x) > 1, lapply(asked, unique)), asked[0])
  length(asked)
}

test_that("one seed gives two releases that differ in anything other keys", {
  graph <- sensitive_graphs()[[1]]
  keys <- expect_keys_apart(function() {
    for (call in spending_calls()) {
      run_spending(call, graph, seed = 1)
      run_spending(call, graph, seed = 1, epsilon = 1.01 * call$epsilon)
      run_spending(call, graph, seed = 1, adjacency = 3)
    }
  })
  expect_gt(keys, 300)
})

test_that("a seeded key covers each argument of each draw", {
  # Two values for every argument.
  shares <- list(share = 1:2)
  groups <- list(group = list(c(0, 0, 1, 1), c(0, 1, 0, 1)), groups = 2:3)
  draws <- list(
    meter_sparse_flips = c(shares, keep = list(c(0.2, 0.3))),
    meter_levels = shares,
    meter_spectrum = list(positions = list(2:3, 3:4)),
    meter_counts = c(shares, count = list(c("edges", "degrees"))),
    meter_counts = c(shares, count = "mixing", groups, max_degree = list(1:2)),
    meter_counts = list(share = 1, count = "wedges", floor = 1:2),
    meter_counts = list(share = 1, count = "edges", part = c("a", "b")),
    meter_cap = c(shares, list(
      caps = list(1:2, 2:3), penalty = list(c(0, 0), c(0, 1))
    )),
    meter_groups = c(shares, list(
      groups = 2:3, passes = 1:2, weight = list(numeric(4), c(1, 0, 0, 0))
    ))
  )
  # The others take no setting, but for the share of flips; see meter_flips().
  uses <- r_uses(source_root())
  expect_setequal(
    names(which(attr(uses, "home") == "core-draws.R")), c(
      names(draws), "meter_flips", "meter_exponential",
      "meter_jobs", "kind_numbers", "count_scale"
    )
  )
  for (k in seq_along(draws)) {
    draw <- get(names(draws)[k])
    first <- lapply(draws[[k]], `[[`, 1)
    varied <- names(first)[lengths(draws[[k]]) > 1]
    unit <- if (any(c("caps", "max_degree") %in% names(first))) "vertex"
    keys <- expect_keys_apart(function() {
      for (name in c(list(NULL), varied)) {
        graph <- bare_graph(no_edges(4))
        if (names(draws)[k] == "meter_levels") graph$levels <- 1:2
        meter <- paid_meter(
          graph, 9, unit = c(unit, "edge")[1], with_spectrum = TRUE
        )
        second <- lapply(draws[[k]][name], `[[`, 2)
        do.call(draw, c(list(meter), replace(first, name, second)))
      }
    })
    expect_identical(keys, length(varied) + 1L)
  }
})

test_that("a seeded key takes in the whole seed, and the model has its own", {
  seed <- test_key(1)
  changed <- lapply(0:32, function(k) replace(seed, k, xor(seed[k], as.raw(1))))
  keys <- lapply(changed, \(x) noise_key(check_seed(x, NULL), "purpose", 1:3))
  expect_identical(anyDuplicated(keys), 0L)
  expect_binomial(sum(rawToBits(unlist(keys)) == 1), 33 * 256, 0.5)
  expect_identical(anyDuplicated(t(matrix(unlist(keys), 4))), 0L)

  keys <- list()
  local_wrapped("noise_key", function(make) {
    function(...) (keys <<- c(keys, list(make(...))))[[length(keys)]]
  })
  graph <- withr::with_seed(1, school(100, 10))
  parts <- lapply(c(0.7, 8), function(epsilon) {
    lapply(list(NULL, "sex", "grade"), function(keep) {
      release <- synthesize_graph(graph, epsilon, keep = keep, seed = 1)
      privacy_info(release)$parts
    })
  })
  expect_length(keys, length(unlist(parts)) + 6)
  expect_identical(anyDuplicated(keys), 0L)
})
