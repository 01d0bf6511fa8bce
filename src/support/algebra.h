// Small dense solvers. base-algebra.cpp has the definitions, so that Eigen is
// compiled once.
#pragma once

#include <vector>

#include "support/dense.h"

namespace graphveil {

// A symmetric matrix that is 0 except on its diagonal and next to it.
struct Tridiagonal {
  std::vector<double> diagonal;
  std::vector<double> beside;  // beside[i] joins i - 1 and i
};

// The ascending eigenvalues of a matrix that is not empty. `norm` bounds their
// size. `vectors` gets an eigenvector in each row.
std::vector<double> tridiagonal_eigenvalues(const Tridiagonal& matrix,
                                            double norm,
                                            Table<double>& vectors);

// The x with matrix * x = target, for a positive definite matrix. Only its
// upper triangle is read.
std::vector<double> solve_positive(const Table<double>& matrix,
                                   const std::vector<double>& target);

}  // namespace graphveil
