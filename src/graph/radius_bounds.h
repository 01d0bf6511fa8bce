// Bounds on the largest eigenvalue of an adjacency matrix, which hold whatever
// vectors they were found with.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "graph/adjacency.h"
#include "support/parallel.h"

namespace graphveil {

inline std::vector<double> times_adjacency(const Adjacency& graph,
                                           const std::vector<double>& x,
                                           const Workers& workers) {
  std::vector<double> y(x.size());
  for_vertex_runs(graph.size(), workers, [&](int first, int last) {
    for (int u = first; u < last; ++u) {
      double sum = 0;
      for (const int v : graph[u]) sum += x[v];
      y[u] = sum;
    }
  });
  return y;
}

class RadiusBounds {
 public:
  RadiusBounds(const Adjacency& graph, const Workers& workers)
      : graph_(graph), workers_(workers), high_(graph.size()) {}

  double low() const { return low_; }
  double high() const { return high_; }

  // For a positive x, the eigenvalue is at least the Rayleigh quotient, and at
  // most the largest (Ax)_i / x_i (Collatz and Wielandt). `x` is first made
  // positive, with entries so near 1 that nothing overflows or underflows. No
  // term is negative, so each bound has a relative error below 4n * 2^-53.
  void tighten(std::vector<double> x) {
    constexpr double kLeast = 0x1p-200;
    double top = 0;
    for (const double value : x) top = std::max(top, std::abs(value));
    for (double& value : x) {
      value = std::abs(value) / top;
      if (!(value >= kLeast && value <= 1)) value = kLeast;
    }
    const std::vector<double> y = times_adjacency(graph_, x, workers_);
    double product = 0;
    double square = 0;
    double ratio = 0;
    for (int v = 0; v < graph_.size(); ++v) {
      product += x[v] * y[v];
      square += x[v] * x[v];
      ratio = std::max(ratio, y[v] / x[v]);
    }
    const double error = 0x1p-51 * (graph_.size() + 2.0);
    if (square > 0) low_ = std::max(low_, product / square * (1 - error));
    high_ = std::min(high_, ratio * (1 + error));
  }

 private:
  const Adjacency& graph_;
  const Workers& workers_;
  double low_ = 0;
  double high_;
};

}  // namespace graphveil
