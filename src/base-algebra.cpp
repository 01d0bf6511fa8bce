// The solvers of support/algebra.h. It has no entry points.
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <stdexcept>
#include <vector>

#include "support/algebra.h"

namespace graphveil {

std::vector<double> tridiagonal_eigenvalues(const Tridiagonal& matrix,
                                            double norm,
                                            Table<double>& vectors) {
  const auto n = static_cast<Eigen::Index>(matrix.diagonal.size());
  // Eigen's test for convergence assumes entries of at most 1.
  Eigen::VectorXd diagonal(n);
  Eigen::VectorXd beside(n - 1);
  for (Eigen::Index i = 0; i < n; ++i) {
    diagonal[i] = matrix.diagonal[i] / norm;
    if (i > 0) beside[i - 1] = matrix.beside[i] / norm;
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside);
  if (solver.info() != Eigen::Success) {
    throw std::runtime_error("the dense eigensolver did not converge");
  }
  vectors = Table<double>(n, n);
  std::copy_n(solver.eigenvectors().data(), n * n, vectors[0]);
  std::vector<double> values(n);
  for (Eigen::Index i = 0; i < n; ++i) {
    values[i] = solver.eigenvalues()[i] * norm;
  }
  return values;
}

// Elimination, which needs no pivoting on such a matrix. Eigen's LDLT would add
// half a megabyte to the library.
std::vector<double> solve_positive(const Table<double>& matrix,
                                   const std::vector<double>& target) {
  const int n = matrix.rows();
  Table<double> upper = matrix;
  std::vector<double> x = target;
  // An unknown on which nothing depends is left at 0.
  const auto over_pivot = [&upper](double value, int i) {
    return upper[i][i] == 0 ? 0 : value / upper[i][i];
  };
  for (int i = 0; i < n; ++i) {
    for (int j = i + 1; j < n; ++j) {
      const double factor = over_pivot(upper[i][j], i);
      add_scaled(upper[j] + j, -factor, upper[i] + j, n - j);
      x[j] -= factor * x[i];
    }
  }
  for (int i = n - 1; i >= 0; --i) {
    x[i] = over_pivot(x[i] - dot(upper[i] + i + 1, x.data() + i + 1, n - i - 1),
                      i);
  }
  return x;
}

}  // namespace graphveil
