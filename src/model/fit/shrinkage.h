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

// Count k is typical[k] times a ratio. The ratios share a prior, which is
// fitted as a mixture of narrow normal components. Returns the posterior means
// of the counts' expectations, which are positive.
inline std::vector<double> shrink_counts(const std::vector<Reading>& counts,
                                         const std::vector<double>& typical) {
  // The components are centred on the powers of 2 from 2^-kLowest up. Their
  // relative width makes neighbours just overlap.
  constexpr int kSize = 22;
  constexpr int kLowest = 10;
  constexpr double kWidth = 0.35;
  // EM has nearly converged after this many steps.
  constexpr int kSteps = 40;

  const std::size_t size = counts.size();
  Table<double> likelihood(size, kSize);
  Table<double> mean(size, kSize);
  for (std::size_t k = 0; k < size; ++k) {
    const Reading& count = counts[k];
    for (int b = 0; b < kSize; ++b) {
      const double centre = std::ldexp(typical[k] + kTiny, b - kLowest);
      const double spread = kWidth * kWidth * centre * centre;
      // The count itself scatters about its expectation, as a Poisson one does.
      const double variance = spread + count.variance + centre;
      const double error = count.value - centre;
      likelihood[k][b] = -(error * error / variance + std::log(variance)) / 2;
      // A normal component's posterior mean needs a floor to stay positive.
      const double floor = std::min(centre / 2, std::sqrt(variance - spread));
      mean[k][b] = std::max(centre + error * spread / variance, floor);
    }
    exponentiate(likelihood[k], kSize, -std::numeric_limits<double>::max());
  }
  // The prior on the mixture weights is worth one count. It peaks at the ratio
  // 1, and falls half as fast below, as most pairs of groups have few ties.
  std::vector<double> prior(kSize);
  for (int b = 0; b < kSize; ++b) {
    prior[b] = std::exp(b > kLowest ? kLowest - b : (b - kLowest) / 2.0);
  }
  normalize(prior);
  std::vector<double> weight = prior;
  for (int iteration = 0; iteration < kSteps; ++iteration) {
    std::vector<double> share(kSize);
    for (std::size_t k = 0; k < size; ++k) {
      add_scaled(share.data(), 1 / dot(likelihood[k], weight.data(), kSize),
                 likelihood[k], kSize);
    }
    for (int b = 0; b < kSize; ++b) weight[b] = weight[b] * share[b] + prior[b];
    normalize(weight);
  }
  std::vector<double> shrunk(size);
  for (std::size_t k = 0; k < size; ++k) {
    for (int b = 0; b < kSize; ++b) mean[k][b] *= likelihood[k][b];
    shrunk[k] = dot(mean[k], weight.data(), kSize) /
                dot(likelihood[k], weight.data(), kSize);
  }
  return shrunk;
}

}  // namespace graphveil
