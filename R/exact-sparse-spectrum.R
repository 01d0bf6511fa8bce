# A few eigenvalues of a large connected graph, by RSpectra's Lanczos method.

# `k` positive eigenvalues from the end `which` of a simple bare graph, or NULL
# if no route converges. Plain iteration suits well-connected graphs. Paths and
# grids defeat it, but those factorise cheaply, so that the inverse serves.
# `patient` is TRUE when the caller has no other route.
sparse_eigenvalues <- function(graph, k, which, patient, call) {
  weighted <- !is.null(graph[["weight"]])
  weight <- if (weighted) graph[["weight"]] else rep(1, nrow(graph$edges))
  laplacian <- in_cpp(cpp_laplacian_new(graph$edges, weight, graph$n), call)
  top <- eigenvalue_bound(graph)
  smallest <- which == "smallest"
  search <- function(operator, restarts) {
    vectors <- leading_vectors(operator, graph$n, k, restarts)
    if (!is.null(vectors)) sort(rayleigh_quotients(graph, weight, vectors))
  }

  multiply <- function(x) {
    product <- cpp_laplacian_apply(laplacian, x, FALSE)
    if (smallest) 2 * top * x - product else product + top * x
  }
  # Plain iteration blurs eigenvalues that light edges put far below the top.
  lowest <- if (weighted && smallest) 1e-7 * top else 0
  iterate <- function(restarts) {
    values <- search(multiply, restarts)
    if (isTRUE(values[1] >= lowest)) values
  }
  values <- iterate(restarts = 40)
  if (!is.null(values)) {
    return(values)
  }

  # The shift lies just outside the spectrum; at 0 the matrix is singular.
  shift <- if (smallest) -1e-11 * top else (1 + 1e-11) * top
  entries <- max(2e7, 20 * nrow(graph$edges))
  if (in_cpp(cpp_laplacian_factorize(laplacian, shift, entries), call)) {
    direction <- if (smallest) 1 else -1
    invert <- function(x) direction * cpp_laplacian_apply(laplacian, x, TRUE)
    values <- search(invert, restarts = 100)
  }
  if (is.null(values)) iterate(if (patient) 2000 else 300) else values
}

# No eigenvalue of a connected graph exceeds the largest sum of strengths across
# an edge.
eigenvalue_bound <- function(graph) {
  strength <- if (is.null(graph[["weight"]])) {
    tabulate(graph$edges, graph$n)
  } else {
    as.vector(rowsum(rep(graph[["weight"]], 2), as.integer(graph$edges)))
  }
  max(strength[graph$edges[, 1]] + strength[graph$edges[, 2]])
}

# The eigenvectors of the `k` largest eigenvalues of a positive definite
# `operator`, the constant vector aside. NULL without convergence.
#
# One run sees a single direction in each eigenspace, so it can miss repeats.
# The vectors found are projected out, and the search runs again from a new
# start, until it finds nothing that belongs among the k.
leading_vectors <- function(operator, n, k, restarts) {
  vectors <- matrix(1 / sqrt(n), n, 1)
  values <- numeric()
  project <- function(x) x - drop(vectors %*% crossprod(vectors, x))
  for (round in seq_len(2 * k + 1)) {
    wanted <- max(k - length(values), 1)
    found <- lanczos(
      function(x, args) project(operator(project(x))), wanted, restarts,
      start = project(cpp_fixed_uniforms(n, round) - 0.5)
    )
    if (length(found$values) == 0) {
      return(NULL)
    }
    if (length(values) >= k) {
      best <- order(values, decreasing = TRUE)[seq_len(k)]
      if (found$values[1] <= values[best[k]] * (1 + 1e-12)) {
        return(vectors[, 1 + best, drop = FALSE])
      }
    }
    values <- c(values, found$values)
    vectors <- cbind(vectors, found$vectors)
  }
  NULL
}

# The converged eigenpairs among the `k` largest of the function `operator`.
lanczos <- function(operator, k, restarts, start) {
  n <- length(start)
  found <- tryCatch(
    # RSpectra warns when fewer than k converge; the caller counts them.
    suppressWarnings(RSpectra::eigs_sym(
      operator, k,
      which = "LA", n = n,
      opts = list(
        ncv = min(n, 2 * k + 30), tol = 1e-11, maxitr = restarts,
        initvec = start
      )
    )),
    "C++Error" = function(error) NULL
  )
  # With few distinct eigenvalues the method can break down and still report
  # success, so each pair is checked.
  sound <- vapply(seq_along(found$values), function(i) {
    x <- found$vectors[, i]
    residual <- sqrt(sum((operator(x) - found$values[i] * x)^2))
    isTRUE(residual <= 1e-8 * found$values[i] && abs(sum(x^2) - 1) < 1e-8)
  }, logical(1))
  if (any(sound)) {
    list(
      values = found$values[sound],
      vectors = found$vectors[, sound, drop = FALSE]
    )
  }
}

# x'Lx as a sum of squares, which keeps the digits of tiny eigenvalues.
rayleigh_quotients <- function(graph, weight, vectors) {
  apply(vectors, 2, function(x) {
    sum(weight * (x[graph$edges[, 1]] - x[graph$edges[, 2]])^2) / sum(x^2)
  })
}
