# Estimates a Laplacian spectrum from noisy eigenvalues.
#
# `answers` is a list of the `noisy` values at ascending positions past the
# first, the `scale` of their noise, and the number of `vertices`. For a
# weighted graph it also has the `top` that no eigenvalue can exceed, and the
# `lightest` positive level.

spectrum_top <- function(answers) {
  if (is_weighted_spectrum(answers)) answers[["top"]] else answers$vertices
}

is_weighted_spectrum <- function(answers) {
  !is.null(answers[["top"]])
}

# The most that a tie can weigh. In this unit every spectrum lies in [0, n].
spectrum_unit <- function(answers) {
  if (is_weighted_spectrum(answers)) answers[["top"]] / answers$vertices else 1
}

# The answers in that unit, where `lightest` is 1 if all ties weigh the same.
unit_answers <- function(answers) {
  unit <- spectrum_unit(answers)
  n <- answers$vertices
  lightest <- if (is_weighted_spectrum(answers)) answers[["lightest"]] else 1
  list(
    vertices = n, noisy = answers$noisy / unit, scale = answers$scale / unit,
    lightest = n * lightest / spectrum_top(answers)
  )
}

# The most that rounding moves a released eigenvalue. Rounding the levels adds
# less than the solver and the grid do.
spectrum_rounding <- function(answers) {
  (1 + is_weighted_spectrum(answers)) * spectrum_unit(answers) *
    cpp_eigenvalue_rounding(answers$vertices)
}

# Estimates from the answers of the mechanism `method`. The flag `ascending`
# asks for a result that ascends; otherwise each value stands alone.
fit_spectrum <- function(answers, method, ascending, call) {
  values <- answers$noisy
  if (ascending && method == "joint") {
    values <- fit_ascending(unit_answers(answers), call)
    values <- values * spectrum_unit(answers)
  }
  if (ascending) values <- sort.int(values, method = "quick")
  pmin.int(pmax.int(values, 0), spectrum_top(answers))
}

# `answers` are from unit_answers().
fit_ascending <- function(answers, call) {
  n <- answers$vertices
  scale <- answers$scale
  isotonic <- confine(cpp_project_ascending(answers$noisy), 0, n)
  # Outside this range, the noise is too slight to matter or hides everything.
  if (scale < 1e-5 || scale > 1e3 * n) {
    return(isotonic)
  }
  if (length(isotonic) < n - 1) {
    # Noise cannot show that a value is 0. This floor raises the mean absolute
    # error of a lone value by at most 14%.
    lowest <- min(scale, n) / (8 * max(sum(isotonic == 0), 1))
    return(pmax(isotonic, lowest))
  }
  limits <- ascending_limits(answers$noisy, scale, 0.999)
  low <- pmax(rev(cummin(rev(pmin(limits[, 1], isotonic - scale / 4)))), 0)
  high <- pmin(cummax(pmax(limits[, 2], isotonic + scale / 4)), n)
  progress <- new_progress("Fitting the spectrum")
  # Lighter ties are lost in the noise, and would only lengthen the grid.
  lightest <- max(answers$lightest, 1e-6)
  in_cpp(
    cpp_posterior_eigenvalues(
      answers$noisy, low, high, scale, lightest, progress
    ),
    call
  )
}
