// The Laplacian of a connected simple graph, as an operator for RSpectra.
// Loops stand for Eigen's expressions, whose debug information is large.
#pragma once

#include <Eigen/SparseCholesky>

#include <cstddef>
#include <vector>

#include "graph/edge_list.h"

namespace graphveil {

class SparseLaplacian {
 public:
  using Matrix = Eigen::SparseMatrix<double>;

  // Each edge has from < to, and a `weight`.
  SparseLaplacian(const EdgeList& edges, const double* weight, int n)
      : upper_(n, n) {
    std::vector<double> strength(n);
    std::vector<int> column_size(n, 1);
    for (std::size_t e = 0; e < edges.size(); ++e) {
      strength[edges.from(e)] += weight[e];
      strength[edges.to(e)] += weight[e];
      ++column_size[edges.to(e)];
    }
    upper_.reserve(column_size);
    for (std::size_t e = 0; e < edges.size(); ++e) {
      upper_.insert(edges.from(e), edges.to(e)) = -weight[e];
    }
    for (int v = 0; v < n; ++v) upper_.insert(v, v) = strength[v];
    upper_.makeCompressed();
  }

  // Writes Lx to `y`.
  void multiply(const double* x, double* y) const {
    for (int v = 0; v < upper_.cols(); ++v) {
      double sum = 0;
      Matrix::InnerIterator it(upper_, v);
      for (; it.index() < v; ++it) {
        sum += it.value() * x[it.index()];
        y[it.index()] += it.value() * x[v];
      }
      y[v] = sum + it.value() * x[v];
    }
  }

  // Factorises L - shift I for solve(). The shift lies outside the spectrum.
  // Returns false if the factor would have over `max_entries` entries.
  bool factorize(double shift, double max_entries) {
    Permutation inverse;
    Eigen::AMDOrdering<int>()(upper_.selfadjointView<Eigen::Upper>(), inverse);
    order_ = inverse.inverse();
    Matrix whole;
    whole = upper_.selfadjointView<Eigen::Upper>().twistedBy(order_);
    if (!factor_fits(whole, max_entries)) return false;
    factor_.setShift(-shift);
    factor_.compute(whole);
    return factor_.info() == Eigen::Success;
  }

  // Writes the solution of (L - shift I) y = x to `y`.
  void solve(const double* x, double* y) const {
    const int n = static_cast<int>(upper_.cols());
    const int* place = order_.indices().data();
    Eigen::VectorXd z(n);
    for (int v = 0; v < n; ++v) z[place[v]] = x[v];
    factor_.matrixL().solveInPlace(z);
    const Eigen::VectorXd pivots = factor_.vectorD();
    for (int v = 0; v < n; ++v) z[v] /= pivots[v];
    factor_.matrixU().solveInPlace(z);
    for (int v = 0; v < n; ++v) y[v] = z[place[v]];
  }

 private:
  using Permutation =
      Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

  // Counts the factor's entries along the elimination tree. Eigen would
  // allocate them all before it told their number.
  static bool factor_fits(const Matrix& matrix, double max_entries) {
    std::vector<int> parent(matrix.cols(), -1);
    std::vector<int> seen_in(matrix.cols(), -1);
    double entries = 0;
    for (int column = 0; column < matrix.cols(); ++column) {
      for (Matrix::InnerIterator it(matrix, column); it; ++it) {
        for (int v = it.index(); v < column && seen_in[v] != column;
             v = parent[v]) {
          if (parent[v] < 0) parent[v] = column;
          seen_in[v] = column;
          ++entries;
        }
      }
      if (entries > max_entries) return false;
    }
    return true;
  }

  Matrix upper_;
  Permutation order_;
  Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>>
      factor_;
};

}  // namespace graphveil
