// The scale of Laplace noise that is confined to an interval.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace graphveil {

// The worst privacy loss when the noise decays by `steps` over the distance
// `sensitivity`: the decay itself, plus the log of the largest ratio between
// normalisers. It grows with `steps`, and lies between it and twice it.
inline double bounded_laplace_loss(double steps, double sensitivity,
                                   double width) {
  if (sensitivity == width) return steps;
  const double far = std::expm1(-steps * ((width - sensitivity) / sensitivity));
  const double whole = std::expm1(-steps * (width / sensitivity));
  return steps + std::log1p(-std::expm1(-steps) * (far / whole));
}

// The smallest scale that gives (epsilon, delta) privacy (Holohan et al., "The
// Bounded Laplace Mechanism in Differential Privacy"), a shade too large.
inline double bounded_laplace_scale(double epsilon, double delta,
                                    double sensitivity, double width) {
  // Two values in the interval cannot differ by more than its width.
  sensitivity = std::min(sensitivity, width);
  const double allowed = (epsilon - std::log1p(-delta)) * (1 - 0x1p-46);
  if (sensitivity == 0 || std::isinf(allowed)) return 0;
  // Subnormal numbers would lose the digits that the margin relies on.
  if (allowed < 0x1p-960) return std::numeric_limits<double>::infinity();
  double safe = allowed / 2;
  double unsafe = allowed;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = safe + (unsafe - safe) / 2;
    const bool fits =
        bounded_laplace_loss(middle, sensitivity, width) <= allowed;
    (fits ? safe : unsafe) = middle;
  }
  return sensitivity / safe;
}

}  // namespace graphveil
