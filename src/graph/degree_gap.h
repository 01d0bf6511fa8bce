// A measure of degree mixing, which one edge changes only a little.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/adjacency.h"
#include "graph/fraction_sum.h"

namespace graphveil {

// The squared relative difference of the degrees at a link's ends, in [0, 1].
inline double degree_gap(double a, double b) {
  const double ratio = a == b ? 0 : (a - b) / (a + b);
  return ratio * ratio;
}

// The sum of degree_gap() over the links, in steps, rounded down. Each term is
// within 2^-50 of its true value and the sum is exact, which the privacy of a
// noisy sum rests on.
inline std::int64_t total_gap(const std::vector<Edge>& links,
                              const std::vector<int>& degree) {
  FractionSum sum;
  for (const Edge& link : links) {
    sum.add(static_cast<std::uint64_t>(
        degree_gap(degree[link.from], degree[link.to]) *
        static_cast<double>(FractionSum::kOne)));
  }
  return sum.steps();
}

}  // namespace graphveil
