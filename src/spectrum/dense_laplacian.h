// The whole Laplacian spectrum of a simple graph.
#pragma once

#include <algorithm>
#include <vector>

#include "graph/components.h"
#include "spectrum/tridiagonal.h"
#include "support/algebra.h"
#include "support/parallel.h"
#include "support/simd.h"

namespace graphveil {

class DenseLaplacian {
 public:
  explicit DenseLaplacian(int n) : n_(n), matrix_(n), components_(n) {}

  // A sink that takes each edge once, with from < to.
  auto sink() {
    return [this](int from, int to) {
      matrix_.row(to)[from] = -1;
      ++matrix_.row(to)[to];
      ++matrix_.row(from)[from];
      components_.join(from, to);
    };
  }

  // Ascending, in [0, n], with an exact 0 for each component. It uses up the
  // matrix.
  std::vector<double> spectrum(const Workers& workers) {
    if (n_ == 0) return {};
    const double top = n_;
    std::vector<double> values = tridiagonal_eigenvalues(
        tridiagonalize(matrix_, has_avx2(), workers), top);
    for (double& value : values) value = std::clamp(value, 0.0, top);
    std::fill_n(values.begin(), components_.count(), 0.0);
    return values;
  }

 private:
  int n_;
  LowerTriangle matrix_;
  Components components_;
};

}  // namespace graphveil
