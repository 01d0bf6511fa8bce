# A meter that has been charged, over an igraph graph or a bare one.
paid_meter <- function(graph, epsilon, adjacency = 1, seed = 1,
                       mechanism = "synthetic", delta = 0, unit = "edge",
                       ...) {
  if (igraph::is_igraph(graph)) graph <- bare_graph(graph)
  spend <- list(
    mechanism = mechanism, epsilon = epsilon, delta = delta,
    adjacency = adjacency, seed = check_seed(seed, NULL),
    unit = privacy_unit(unit)
  )
  charge_meter(new_meter(graph, spend, NULL, ...), "test")
}

# A count of an igraph graph or a bare one, with no noise.
exact_count <- function(graph, name, ..., unit = "edge", key = test_key(1)) {
  if (igraph::is_igraph(graph)) graph <- bare_graph(graph)
  cpp_exact_counts(list(graph), list(name = name, ...), unit, key)[[1]]
}

# Puts wrap(original) in the place of one of a package's functions.
local_wrapped <- function(name, wrap, frame = parent.frame(),
                          package = "graphveil") {
  package <- asNamespace(package)
  set <- function(value) {
    rlang::env_binding_unlock(package, name)
    assign(name, value, package)
    rlang::env_binding_lock(package, name)
  }
  original <- package[[name]]
  withr::defer(set(original), frame)
  set(wrap(original))
}

draw_names <- function() {
  grep("^cpp_draw_", ls(asNamespace("graphveil")), value = TRUE)
}

# Has each draw's answer pass through hear(answer, grant, its arguments).
local_listener <- function(hear, frame = parent.frame()) {
  for (name in draw_names()) {
    local_wrapped(name, function(draw) {
      function(grant, ...) hear(draw(grant, ...), grant, list(...))
    }, frame)
  }
}

# The bytes of a release, less the random id that igraph gives each graph.
release_bytes <- function(release) {
  bytes <- serialize(release, NULL, ascii = TRUE)
  text <- rawToChar(bytes)
  gsub("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", "", text)
}

# A list of run() under each set of instructions that this processor has.
on_each_path <- function(run) {
  withr::defer(cpp_use_simd(2))
  lapply(0:cpp_use_simd(2), function(level) {
    expect_identical(cpp_use_simd(level), level)
    run()
  })
}

# A digest of a seeded release, for each row of `cases`. Its input has edges at
# both ends of many rows.
seeded_digests <- function(cases) {
  unlist(Map(function(n, epsilon, directed) {
    from <- unique(round(seq(1, n - 3, length.out = 5000)))
    edges <- cbind(c(from, from), c(from + 1, rep(n, length(from))))
    release <- privatize_edges(edges, n, epsilon, directed = directed, seed = 1)
    as.character(openssl::md5(paste(release, collapse = " ")))
  }, cases$n, cases$epsilon, cases$directed), use.names = FALSE)
}
