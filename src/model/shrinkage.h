// Empirical Bayes estimates of many noisy counts.
#pragma once

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/evidence.h"

namespace graphveil {

// Count k is typical[k] times a ratio. The ratios share a distribution, which
// is fitted as a mixture of narrow bumps on a log scale. Returns the posterior
// means, which are positive.
inline std::vector<double> shrink_counts(const std::vector<Reading>& counts,
                                         const std::vector<double>& typical) {
  if (counts.empty()) return {};
  constexpr int kBumps = 22;
  constexpr double kWidth = 0.35;
  const auto size = static_cast<Eigen::Index>(counts.size());
  Eigen::MatrixXd likelihood(size, kBumps);
  Eigen::MatrixXd mean(size, kBumps);
  for (Eigen::Index k = 0; k < size; ++k) {
    const Reading& count = counts[k];
    for (int b = 0; b < kBumps; ++b) {
      const double centre = std::ldexp(typical[k], b - 10);
      const double spread = kWidth * kWidth * centre * centre;
      // The count itself scatters about its expectation, as a Poisson one does.
      const double variance = spread + count.variance + centre + 1e-9;
      const double gap = count.value - centre;
      likelihood(k, b) = -(gap * gap / variance + std::log(variance)) / 2;
      mean(k, b) = std::max(centre + gap * spread / variance, centre / 4);
    }
    likelihood.row(k) =
        (likelihood.row(k).array() - likelihood.row(k).maxCoeff())
            .max(-200)
            .exp();
  }
  // Where the counts say little, the ratios stay spread about 1.
  Eigen::VectorXd start(kBumps);
  for (int b = 0; b < kBumps; ++b) {
    start[b] = std::exp(-std::abs(b - 10) / (b > 10 ? 1.0 : 2.0));
  }
  start /= start.sum();
  Eigen::VectorXd weight = start;
  for (int iteration = 0; iteration < 40; ++iteration) {
    const Eigen::VectorXd inverse = (likelihood * weight).cwiseInverse();
    weight = weight.cwiseProduct(likelihood.transpose() * inverse) + start;
    weight /= weight.sum();
  }
  const Eigen::VectorXd shrunk = (likelihood.cwiseProduct(mean) * weight)
                                     .cwiseQuotient(likelihood * weight);
  return {shrunk.data(), shrunk.data() + size};
}

}  // namespace graphveil
