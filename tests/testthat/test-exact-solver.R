# The solver takes two stages above this size, on tiles of 24 rows. It cuts them
# into one strip for each 6 tiles, and at most 8.
max_one_stage <- 432

solver_spectrum <- function(edges, n, weight = NULL, threads = 1) {
  storage.mode(edges) <- "integer"
  cpp_dense_spectrum(edges, n, threads, identity, weight)
}

lapack_spectrum <- function(edges, n, weight) {
  laplacian <- matrix(0, n, n)
  laplacian[rbind(edges, edges[, 2:1])] <- -weight
  diag(laplacian) <- -rowSums(laplacian)
  rev(eigen(laplacian, symmetric = TRUE, only.values = TRUE)$values)
}

random_pairs <- function(n, density) {
  igraph::as_edgelist(igraph::sample_gnp(n, density))
}

expect_solved <- function(edges, n, truth, weight = NULL, share = 1 / 10) {
  on_each_path(function() {
    expect_close(
      solver_spectrum(edges, n, weight), truth,
      share * cpp_eigenvalue_error_bound(n)
    )
  })
}

test_that("both dense kernels stay far inside the error that privacy allows", {
  for (known in known_spectra()) {
    graph <- simple_graph(known[[1]], NULL)
    expect_solved(graph$edges, graph$n, known[[2]])
  }
})

test_that("closed forms hold wherever the last tile or strip ends", {
  withr::local_seed(1)
  for (n in c(119:121, max_one_stage + 0:25, 552, 553, 1129)) {
    # In a random order, a path fills the whole matrix as it is reduced.
    order <- sample.int(n)
    expect_solved(cbind(order[-1], order[-n]), n, path_spectrum(n))
  }
  for (n in max_one_stage + c(0, 1, 24)) {
    expect_solved(random_pairs(n, 1), n, c(0, rep(n, n - 1)))
    expect_solved(random_pairs(n, 0), n, numeric(n))
    for (hub in c(1, n %/% 2, n)) {
      expect_solved(cbind(hub, seq_len(n)[-hub]), n, c(0, rep(1, n - 2), n))
    }
    expect_solved(cbind(n - 1, n), n, c(numeric(n - 1), 2))
  }
})

test_that("small weighted graphs stay inside the error that privacy allows", {
  for_all(100, function(case) {
    n <- sample(8:50, 1)
    edges <- random_pairs(n, stats::runif(1))
    weight <- stats::runif(nrow(edges))^sample(c(0, 1, 50), 1)
    expect_solved(edges, n, lapack_spectrum(edges, n, weight), weight, 1)
  })
})

test_that("large graphs agree with LAPACK, however graded or disconnected", {
  weights <- list(
    even = function(edges) stats::runif(nrow(edges)),
    scattered = function(edges) exp(-stats::runif(nrow(edges), 0, 740)),
    falling = function(edges) 0.5^rowSums(edges - 1),
    rising = function(edges) 0.5^rowSums(max(edges) - edges),
    apart = function(edges) as.numeric(edges[, 1] %% 5 == edges[, 2] %% 5),
    barely_joined = function(edges) 1e-14^(rowSums(edges) %% 2)
  )
  for_all(2 * length(weights), function(case) {
    n <- max_one_stage + sample.int(72, 1)
    edges <- random_pairs(n, if (case %% 2) 0.9 else 3 / n)
    weight <- weights[[ceiling(case / 2)]](edges)
    expect_solved(edges, n, lapack_spectrum(edges, n, weight), weight)
  })
})

test_that("tiny weights cost no accuracy", {
  withr::local_seed(1)
  for (n in c(50, 450)) {
    edges <- random_pairs(n, 0.1)
    expect_identical(
      solver_spectrum(edges, n, rep(2^-900, nrow(edges))) * 2^900,
      solver_spectrum(edges, n)
    )
  }
  expect_identical(solver_spectrum(cbind(1, 2), 2, 2^-1060), c(0, 2^-1059))
})

test_that("the number of threads changes no bit of a spectrum", {
  withr::local_seed(1)
  for (n in c(450, 1200)) {
    edges <- random_pairs(n, 0.05)
    on_each_path(function() {
      expect_identical(
        solver_spectrum(edges, n, threads = 2), solver_spectrum(edges, n)
      )
    })
  }
})

test_that("the solver stops when its progress report does", {
  for (threads in 1:2) {
    done <- NULL
    halt <- function(share) {
      done <<- share
      stop("halted")
    }
    expect_error(cpp_dense_spectrum(cbind(1L, 2L), 6000, threads, halt), "halt")
    expect_lt(done, 0.9)
  }
})
