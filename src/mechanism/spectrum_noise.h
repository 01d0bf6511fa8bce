// The two mechanisms that release Laplacian eigenvalues. Both round to a grid
// and add integer noise. The vignette "proofs" covers both.
//
// Weights are in units of the heaviest tie that the graph could have, so every
// spectrum lies in [0, n].
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "mechanism/bounded_laplace.h"
#include "random/key_stream.h"
#include "random/laplace.h"

namespace graphveil {

constexpr double kGridStepsPerUnit = 0x1p24;

// The error allowed to the dense eigensolver in each eigenvalue: 4n machine
// epsilons times n, which bounds the norm of a Laplacian.
inline double eigenvalue_error_bound(int n) { return 0x1p-50 * n * n; }

// The most that one edge weighs. With directions and weights, a tie is the sum
// of two edges.
inline double heaviest_edge(bool directed, bool weighted) {
  return directed && weighted ? 0.5 : 1;
}

// The weights that stand for the ascending `levels`, of which none is negative
// and the last is positive. They are multiples of a power of two, so that no
// sum up to n is rounded, and the solver gets a Laplacian without error.
inline std::vector<double> level_weights(std::vector<double> levels,
                                         bool directed, int n) {
  const double top = levels.back();
  if (!(levels.front() >= 0 && top > 0)) {
    throw std::invalid_argument("these levels give no Laplacian");
  }
  const double step = std::ldexp(1, std::ilogb(std::max(n, 1)) - 52);
  for (double& level : levels) {
    level =
        step * std::round(level / top * heaviest_edge(directed, true) / step);
  }
  return levels;
}

// An edge of weight 1 moves the exact sorted spectrum by 2 in total.
constexpr double kGridStepsPerEdge = 2 * kGridStepsPerUnit;

// The further steps by which `count` computed eigenvalues can move. In each of
// two graphs, each carries the solver's error and half a step of rounding.
inline double grid_slack(int n, std::size_t count) {
  const double each =
      std::ceil(2 * eigenvalue_error_bound(n) * kGridStepsPerUnit) + 1;
  return static_cast<double>(count) * each;
}

// `weight` is the most that the edges in which neighbours differ weigh in all.
inline double grid_sensitivity(int n, double weight, std::size_t count) {
  return weight * kGridStepsPerEdge + grid_slack(n, count);
}

struct SpectrumRequest {
  bool joint;
  int n;
  double epsilon;  // finite; like delta, the total for all values
  double delta;
  double adjacency;
  double heaviest_edge = 1;
};

class SpectrumNoise {
 public:
  // Prepares to release `count` eigenvalues, at least one.
  SpectrumNoise(const SpectrumRequest& request, std::size_t count)
      : request_(request), noise_(wanted_rate(request, count)) {}

  // The decay of the noise per grid step.
  double rate() const { return noise_.rate(); }

  // The Laplace scale, in the units of an eigenvalue.
  double scale() const { return 1 / (rate() * kGridStepsPerUnit); }

  // `values` are eigenvalues at distinct positions.
  std::vector<double> release(std::vector<double> values,
                              KeyStream& stream) const {
    const std::int64_t top = to_grid(request_.n);
    for (double& value : values) {
      const std::int64_t exact = to_grid(value);
      const std::int64_t noisy = request_.joint
                                     ? noise_.add(stream, exact)
                                     : noise_.add_within(stream, exact, top);
      value = static_cast<double>(noisy) / kGridStepsPerUnit;
    }
    return values;
  }

 private:
  static double wanted_rate(const SpectrumRequest& request, std::size_t count) {
    const double weight = request.adjacency * request.heaviest_edge;
    if (request.joint) {
      return request.epsilon / grid_sensitivity(request.n, weight, count);
    }
    const auto shares = static_cast<double>(count);
    return 1 / bounded_laplace_scale(request.epsilon / shares,
                                     request.delta / shares,
                                     grid_sensitivity(request.n, weight, 1),
                                     request.n * kGridStepsPerUnit);
  }

  std::int64_t to_grid(double value) const {
    const double top = request_.n;
    return std::llround(std::clamp(value, 0.0, top) * kGridStepsPerUnit);
  }

  SpectrumRequest request_;
  DiscreteLaplace noise_;
};

}  // namespace graphveil
