// Weighs a noisy reading of the closure against what the model gives untilted.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/candidates.h"
#include "model/evidence.h"

namespace graphveil {

// Near 0 if every edge is certain, and near 1 if every edge is a guess.
inline double doubtful_share(const std::vector<Candidate>& candidates) {
  double doubt = 0;
  double edges = 1e-9;
  for (const Candidate& pair : candidates) {
    const double p = probability(pair.odds);
    doubt += p * (1 - p);
    edges += p;
  }
  return doubt / edges;
}

inline double closure_target(const Evidence& evidence, double untilted,
                             const std::vector<Candidate>& candidates) {
  const Reading& reading = evidence.closure;
  // Where nearly every edge is certain, so is the untilted closure.
  const double doubt = doubtful_share(candidates);
  if (doubt < 0.1) {
    return combine(reading, {untilted, std::pow(3 * doubt * untilted, 2)})
        .value;
  }
  const double deviation = std::sqrt(reading.variance);
  if (reading.value >= 10 * deviation) return reading.value;

  // The posterior median, under a wide prior on the log of the ratio to the
  // untilted closure. A reading that is all noise then moves nothing.
  constexpr int kPoints = 2000;
  const auto log_ratio = [](int k) { return 0.01 * k - 8; };
  const double base = untilted + 1.0 / evidence.pivot;
  std::vector<double> mass(kPoints);
  for (int k = 0; k < kPoints; ++k) {
    const double z =
        (base * std::exp(log_ratio(k)) - reading.value) / deviation;
    mass[k] = -z * z / 2 - std::abs(log_ratio(k));
  }
  const double top = *std::max_element(mass.begin(), mass.end());
  double total = 0;
  for (double& value : mass) value = total += std::exp(value - top);
  const auto median = std::lower_bound(mass.begin(), mass.end(), total / 2);
  return base * std::exp(log_ratio(static_cast<int>(median - mass.begin())));
}

}  // namespace graphveil
