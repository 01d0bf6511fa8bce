// Confidence intervals for a true count, by inverting a test.
#pragma once

#include <algorithm>
#include <utility>

#include "counts/count_law.h"

namespace graphveil {

// Sterne's test: it accepts unless likelier counts have probability `level`.
inline bool sterne_accepts(const Window& law, double count, double level) {
  const double own = law.at(count);
  double likelier = 0;
  for (const double mass : law.mass) likelier += mass > own ? mass : 0;
  return own > 0 && likelier < level;
}

// `z` is the normal quantile for `level`. The interval holds every true count
// that the test accepts, and the estimate.
inline std::pair<double, double> count_interval(CountLaw& law, double count,
                                                double level, double z) {
  const double centre = law.clamped(count);
  double low = centre;
  double high = centre;
  if (law.is_near_normal(count)) {
    // A score interval with a continuity correction. The variance changes
    // little with the truth, so a few fixed-point steps find each end.
    for (int step = 0; step < 8; ++step) {
      low = law.clamped(count - 0.5 - z * law.sd(low));
      high = law.clamped(count + 0.5 + z * law.sd(high));
    }
  } else {
    const auto [first, last] = law.near(count, z + 2);
    for (int step = 0; step <= last - first; ++step) {
      if (sterne_accepts(law.exact(first + step), count, level)) {
        low = std::min(low, first + step);
        high = std::max(high, first + step);
      }
    }
  }
  const double estimate = law.estimate(count);
  return {std::min(low, estimate), std::max(high, estimate)};
}

}  // namespace graphveil
