// Empirical Bayes estimates of many noisy counts.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "model/common/evidence.h"
#include "support/dense.h"

namespace graphveil {

// Count k is typical[k] times a ratio. The ratios share a distribution, which
// is fitted as a mixture of narrow bumps on a log scale. Returns the posterior
// means of the counts' expectations, which are positive.
inline std::vector<double> shrink_counts(const std::vector<Reading>& counts,
                                         const std::vector<double>& typical) {
  // The bumps lie at the powers of 2 from 2^-kLowest on, and their relative
  // width makes neighbours just overlap.
  constexpr int kBumps = 22;
  constexpr int kLowest = 10;
  constexpr double kWidth = 0.35;
  // The mixture has all but settled after so many steps of EM.
  constexpr int kSteps = 40;

  const std::size_t size = counts.size();
  Table<double> likelihood(size, kBumps);
  Table<double> mean(size, kBumps);
  for (std::size_t k = 0; k < size; ++k) {
    const Reading& count = counts[k];
    for (int b = 0; b < kBumps; ++b) {
      const double centre = std::ldexp(typical[k] + kTiny, b - kLowest);
      const double spread = kWidth * kWidth * centre * centre;
      // The count itself scatters about its expectation, as a Poisson one does.
      const double variance = spread + count.variance + centre;
      const double gap = count.value - centre;
      likelihood[k][b] = -(gap * gap / variance + std::log(variance)) / 2;
      // A bump is normal, so its mean needs a floor to stay positive.
      const double floor = std::min(centre / 2, std::sqrt(variance - spread));
      mean[k][b] = std::max(centre + gap * spread / variance, floor);
    }
    exponentiate(likelihood[k], kBumps, -std::numeric_limits<double>::max());
  }
  // The prior is worth one count. It falls off from the ratio 1, and half as
  // fast below it, since most pairs of groups keep apart.
  std::vector<double> start(kBumps);
  for (int b = 0; b < kBumps; ++b) {
    start[b] = std::exp(b > kLowest ? kLowest - b : (b - kLowest) / 2.0);
  }
  normalize(start);
  std::vector<double> weight = start;
  for (int iteration = 0; iteration < kSteps; ++iteration) {
    std::vector<double> pull(kBumps);
    for (std::size_t k = 0; k < size; ++k) {
      add_scaled(pull.data(), 1 / dot(likelihood[k], weight.data(), kBumps),
                 likelihood[k], kBumps);
    }
    for (int b = 0; b < kBumps; ++b) weight[b] = weight[b] * pull[b] + start[b];
    normalize(weight);
  }
  std::vector<double> shrunk(size);
  for (std::size_t k = 0; k < size; ++k) {
    for (int b = 0; b < kBumps; ++b) mean[k][b] *= likelihood[k][b];
    shrunk[k] = dot(mean[k], weight.data(), kBumps) /
                dot(likelihood[k], weight.data(), kBumps);
  }
  return shrunk;
}

}  // namespace graphveil
