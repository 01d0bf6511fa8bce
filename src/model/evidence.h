// Everything that the model may know about the original graph. All of it is
// public or already noisy.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "graph/adjacency.h"

namespace graphveil {

// An unbiased reading. By default it says nothing.
struct Reading {
  double value = 0;
  double variance = std::numeric_limits<double>::infinity();

  bool exists() const { return std::isfinite(variance); }
};

// Two independent readings of one quantity, as one.
inline Reading combine(const Reading& a, const Reading& b) {
  if (!a.exists() || b.variance == 0) return b;
  if (!b.exists()) return a;
  const double share = a.variance / (a.variance + b.variance);
  return {a.value + share * (b.value - a.value), share * b.variance};
}

// The posterior mean of a quantity that is read with normal error. Its prior is
// exponential with the mean `usual`, cut off at `top`.
inline double mean_within(const Reading& reading, double usual, double top) {
  const double peak = reading.value - reading.variance / usual;
  const double centre = std::clamp(peak, 0.0, top);
  if (reading.variance < 1e-6) return centre;
  const double reach =
      std::min(6 * std::sqrt(reading.variance),
               18 * reading.variance / std::abs(centre - peak));
  const double low = std::max(centre - reach, 0.0);
  const double high = std::min(centre + reach, top);
  constexpr int kPoints = 200;
  double total = 0;
  double sum = 0;
  for (int k = 0; k < kPoints; ++k) {
    const double x = low + (high - low) * (k + 0.5) / kPoints;
    const double weight =
        std::exp((centre - x) * (x + centre - 2 * peak) / reading.variance / 2);
    total += weight;
    sum += weight * x;
  }
  return sum / total;
}

struct Flips {
  Adjacency graph;  // with ascending lists
  double q;         // in (0, 1/2)

  double slope() const { return 1 - 2 * q; }
  // The variance of the unbiased estimate of one pair.
  double variance() const { return q * (1 - q) / (slope() * slope()); }
  // How a released pair multiplies the odds of an edge, short of overflow.
  double odds_factor() const { return std::min((1 - q) / q, 1e15); }

  Reading edges_among(double pairs, double released) const {
    return {(released - q * pairs) / slope(), pairs * variance()};
  }
};

// Whole numbers with discrete Laplace noise that decays at `rate`.
struct NoisyCounts {
  std::vector<double> values;
  double rate = 0;

  double variance() const {
    const double half = std::sinh(std::max(rate, 1e-100) / 2);
    return 0.5 / (half * half);
  }
};

struct Evidence {
  int n = 0;
  std::optional<Flips> flips;
  NoisyCounts degrees;  // empty, or one for each vertex
  Reading edges;
  // Without flips: a group for each vertex, and the edges between each two of
  // `groups` groups, in the order (0,0), (1,0), (1,1), (2,0), ...
  int groups = 1;
  std::vector<int> group;
  NoisyCounts group_edges;
  // closure() at `pivot`, in whole edges.
  Reading closure;
  int pivot = 1;

  const Flips* flips_or_null() const { return flips ? &*flips : nullptr; }
  double pairs() const { return n * (n - 1.0) / 2; }

  double expected_edges() const {
    Reading all = edges;
    if (flips) {
      const double released = static_cast<double>(flips->graph.slots()) / 2;
      all = combine(all, flips->edges_among(pairs(), released));
    }
    if (!degrees.values.empty()) {
      double sum = 0;
      for (const double degree : degrees.values) sum += degree;
      all = combine(all, {sum / 2, n * degrees.variance() / 4});
    }
    return mean_within(all, 10.0 * n, pairs());
  }
};

}  // namespace graphveil
