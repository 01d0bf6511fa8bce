// The whole Laplacian spectrum of a simple graph.
#pragma once

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "graph/components.h"
#include "spectrum/tridiagonal.h"
#include "support/parallel.h"
#include "support/simd.h"

namespace graphveil {

// Ascending. The matrix is not empty, and its eigenvalues are within `norm`.
inline std::vector<double> tridiagonal_eigenvalues(const Tridiagonal& matrix,
                                                   double norm) {
  using Vector = Eigen::Map<const Eigen::VectorXd>;
  const auto n = static_cast<Eigen::Index>(matrix.diagonal.size());
  // Eigen's test for convergence assumes entries of at most 1.
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(Vector(matrix.diagonal.data(), n) / norm,
                                Vector(matrix.beside.data() + 1, n - 1) / norm,
                                Eigen::EigenvaluesOnly);
  if (solver.info() != Eigen::Success) {
    throw std::runtime_error("the dense eigensolver did not converge");
  }
  const Eigen::VectorXd values = solver.eigenvalues() * norm;
  return {values.data(), values.data() + n};
}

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
  std::vector<double> spectrum(const Monitor& monitor,
                               bool use_avx2 = has_avx2()) {
    if (n_ == 0) return {};
    const double top = n_;
    std::vector<double> values = tridiagonal_eigenvalues(
        tridiagonalize(matrix_, use_avx2, monitor), top);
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
