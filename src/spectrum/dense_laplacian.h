// The whole Laplacian spectrum of a graph whose ties weigh at most 1.
#pragma once

#include <algorithm>
#include <vector>

#include "graph/components.h"
#include "spectrum/eigenvalues.h"
#include "spectrum/tiles.h"
#include "support/parallel.h"

namespace graphveil {

class DenseLaplacian {
 public:
  explicit DenseLaplacian(int n) : n_(n), matrix_(n), components_(n) {}

  // Adds `weight`, which is at least 0, to the tie between two vertices.
  void add(int a, int b, double weight) {
    matrix_.at(std::max(a, b), std::min(a, b)) -= weight;
    matrix_.at(a, a) += weight;
    matrix_.at(b, b) += weight;
    if (weight > 0) components_.join(a, b);
  }

  // A sink for edges without weights. An arc and its reverse make one tie.
  auto sink() {
    return [this](int a, int b) {
      if (matrix_.at(std::max(a, b), std::min(a, b)) == 0) add(a, b, 1);
    };
  }

  // Ascending, in [0, n], with an exact 0 for each component. It uses up the
  // matrix.
  std::vector<double> spectrum(const Workers& workers) {
    if (n_ == 0) return {};
    const double top = n_;
    std::vector<double> values = dense_eigenvalues(matrix_, workers);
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
