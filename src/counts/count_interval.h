// Confidence intervals for a true count, by inverting a test.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "counts/count_law.h"

namespace graphveil {

// Sterne's test: `count` passes unless the likelier counts already hold
// `level`.
inline bool is_typical(const Window& law, double count, double level) {
  const double own = law.at(count);
  double likelier = 0;
  for (const double mass : law.mass) likelier += mass > own ? mass : 0;
  return own > 0 && likelier < level;
}

// `z` is the normal quantile for `level`. The interval holds every true count
// that the test accepts, and the estimate.
inline std::pair<double, double> count_interval(CountLaw& law, double count,
                                                double level, double z) {
  const double centre = law.plausible(count);
  double low = centre;
  double high = centre;
  if (law.is_smooth(count)) {
    // A score interval with half a step for continuity. The deviation changes
    // little with the truth, so a few substitutions settle each end.
    for (int step = 0; step < 8; ++step) {
      low = law.plausible(count - 0.5 - z * law.deviation(low));
      high = law.plausible(count + 0.5 + z * law.deviation(high));
    }
  } else {
    const auto [first, last] = law.near(count, z + 2);
    for (int step = 0; step <= last - first; ++step) {
      if (is_typical(law.exact(first + step), count, level)) {
        low = std::min(low, first + step);
        high = std::max(high, first + step);
      }
    }
  }
  const double estimate = law.estimate(count);
  return {std::min(low, estimate), std::max(high, estimate)};
}

}  // namespace graphveil
