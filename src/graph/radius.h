// Finds the largest eigenvalue of an adjacency matrix to a proved tolerance.
// The searches here only propose vectors; RadiusBounds proves the bounds.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "graph/adjacency.h"
#include "graph/radius_bounds.h"
#include "support/parallel.h"

namespace graphveil {

inline double dot_product(const std::vector<double>& a,
                          const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline void add_multiple(std::vector<double>& sum, double factor,
                         const std::vector<double>& x) {
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * x[k];
}

// Returns the length that `x` had.
inline double normalise(std::vector<double>& x) {
  const double length = std::sqrt(dot_product(x, x));
  for (double& value : x) value /= length;
  return length;
}

// The top eigenvector of a small tridiagonal matrix with a positive `off`
// diagonal, by repeated squaring after a shift that leaves no entry negative.
inline std::vector<double> top_vector(const std::vector<double>& diagonal,
                                      const std::vector<double>& off) {
  constexpr int kSquarings = 40;
  const std::size_t size = diagonal.size();
  const double shift = 1 - *std::min_element(diagonal.begin(), diagonal.end());
  std::vector<double> matrix(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    matrix[i * size + i] = diagonal[i] + shift;
    if (i > 0) {
      matrix[i * size + i - 1] = matrix[(i - 1) * size + i] = off[i - 1];
    }
  }
  for (int round = 0; round < kSquarings; ++round) {
    std::vector<double> square(size * size);
    for (std::size_t cell = 0; cell < square.size(); ++cell) {
      for (std::size_t k = 0; k < size; ++k) {
        square[cell] +=
            matrix[cell / size * size + k] * matrix[k * size + cell % size];
      }
    }
    normalise(square);
    matrix = square;
  }
  matrix.resize(size);
  return matrix;
}

// One restart of the Lanczos method, which raises the Rayleigh quotient of `x`.
inline std::vector<double> lanczos_round(const Adjacency& graph,
                                         std::vector<double> x,
                                         const Workers& workers) {
  constexpr std::size_t kSteps = 12;
  constexpr double kMinNorm = 1e-7;
  normalise(x);
  std::vector<std::vector<double>> basis{x};
  std::vector<double> diagonal;
  std::vector<double> off;
  while (true) {
    x = times_adjacency(graph, basis.back(), workers);
    if (!off.empty()) add_multiple(x, -off.back(), basis[basis.size() - 2]);
    diagonal.push_back(dot_product(x, basis.back()));
    add_multiple(x, -diagonal.back(), basis.back());
    off.push_back(normalise(x));
    if (basis.size() == kSteps || !(off.back() > kMinNorm)) break;
    basis.push_back(x);
  }
  const std::vector<double> weights = top_vector(diagonal, off);
  x.assign(x.size(), 0);
  for (std::size_t k = 0; k < basis.size(); ++k) {
    add_multiple(x, weights[k], basis[k]);
  }
  return x;
}

// Solves (shift - A) x = 1 by conjugate gradients. If the eigenvalue is below
// `shift`, a rough solution is positive and proves that. If not, the method
// meets a direction whose Rayleigh quotient is at least `shift`, and gives it.
inline std::vector<double> shifted_solution(const Adjacency& graph,
                                            double shift, std::size_t steps,
                                            const Workers& workers) {
  const auto is_small = [](double residual) { return residual < 0.9; };
  std::vector<double> x(graph.size());
  std::vector<double> residual(x.size(), 1);
  std::vector<double> direction = residual;
  double square = dot_product(residual, residual);
  for (std::size_t step = 0; step < steps; ++step) {
    std::vector<double> image = times_adjacency(graph, direction, workers);
    add_multiple(image, -shift, direction);
    const double curvature = -dot_product(direction, image);
    if (!(curvature > 0)) return direction;
    add_multiple(x, square / curvature, direction);
    add_multiple(residual, square / curvature, image);
    if (std::all_of(residual.begin(), residual.end(), is_small) &&
        *std::min_element(x.begin(), x.end()) > 0) {
      break;
    }
    const double before = square;
    square = dot_product(residual, residual);
    for (double& value : direction) value *= square / before;
    add_multiple(direction, 1, residual);
  }
  return x;
}

// A number that is at most the eigenvalue, and within `tolerance` of it.
inline double radius_within(const Adjacency& graph, double tolerance,
                            const Workers& all) {
  // Progress is not known, but the job can still be cancelled.
  const Workers workers =
      workers_for(graph.slots(), {all.threads, stage(all.monitor, 0, 0)});
  RadiusBounds bounds(graph, workers);
  const auto is_wide = [&] { return bounds.high() - bounds.low() > tolerance; };
  std::vector<double> x(graph.size(), 1);
  bounds.tighten(x);
  for (std::size_t steps = 200; is_wide(); steps += steps / 2) {
    double before = 0;
    do {
      before = bounds.low();
      x = lanczos_round(graph, x, workers);
      bounds.tighten(x);
    } while (is_wide() && bounds.low() - before > tolerance / 4);
    if (!is_wide()) break;
    before = bounds.low();
    const std::vector<double> found =
        shifted_solution(graph, before + 0.9 * tolerance, steps, workers);
    bounds.tighten(found);
    if (bounds.low() > before) x = found;
  }
  return bounds.low();
}

}  // namespace graphveil
