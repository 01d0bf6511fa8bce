# What is made of noisy eigenvalues.

# `noisy` has the values at ascending positions, from the mechanism `method` on
# `n` vertices. The flag `ascending` asks for a result that ascends too.
fit_spectrum <- function(noisy, n, method, ascending) {
  if (ascending && method == "joint") noisy <- cpp_project_ascending(noisy)
  if (ascending) noisy <- sort.int(noisy, method = "quick")
  pmin.int(pmax.int(noisy, 0), n)
}
