test_that("both dense kernels stay far inside the error that privacy allows", {
  for (known in known_spectra()) {
    graph <- simple_graph(known[[1]], NULL)
    on_each_path(function() {
      expect_close(
        cpp_dense_spectrum(graph$edges, graph$n, 1, identity),
        known[[2]], cpp_eigenvalue_error_bound(graph$n) / 10
      )
    })
  }
})
