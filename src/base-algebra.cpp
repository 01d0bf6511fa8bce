// support/algebra.h, by Eigen. It has no entry points.
#include <Eigen/Cholesky>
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

std::vector<double> solve_positive(const Table<double>& matrix,
                                   const std::vector<double>& target) {
  const Eigen::Index n = matrix.rows();
  Eigen::MatrixXd square(n, n);
  Eigen::VectorXd x(n);
  std::copy_n(matrix[0], n * n, square.data());
  std::copy_n(target.data(), n, x.data());
  x = square.ldlt().solve(x);
  return {x.data(), x.data() + n};
}

}  // namespace graphveil
