// Estimates a Laplacian spectrum from its values under Laplace noise.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "model/spectrum/grid.h"
#include "model/spectrum/prior_chain.h"
#include "support/parallel.h"

namespace graphveil {

// A number for each point of each eigenvalue.
using SpectrumChances = std::vector<std::vector<double>>;

struct SpectrumMarginals {
  double log_evidence;
  SpectrumChances chances;
};

inline SpectrumChances spectrum_likelihoods(const SpectrumGrid& grid,
                                            const std::vector<double>& noisy,
                                            double scale) {
  SpectrumChances likelihoods(noisy.size());
  for (std::size_t i = 0; i < noisy.size(); ++i) {
    // Moving a value to its band changes its likelihoods by one factor.
    const double seen = std::clamp(noisy[i], grid.value[grid.begin[i]],
                                   grid.value[grid.end[i] - 1]);
    for (std::size_t k = grid.begin[i]; k < grid.end[i]; ++k) {
      likelihoods[i].push_back(
          std::exp(-std::abs(seen - grid.value[k]) / scale));
    }
  }
  return likelihoods;
}

// The forward-backward algorithm. There are no chances if the chain cannot give
// these values.
inline SpectrumMarginals spectrum_marginals(const SpectrumChain& chain,
                                            const SpectrumChances& likelihoods,
                                            const Monitor& monitor) {
  const std::size_t count = likelihoods.size();
  const std::size_t paces = chain.paces();
  const auto weigh = [&](SpectrumChain::Table& table, std::size_t i) {
    double sum = 0;
    for (std::size_t k = 0; k < likelihoods[i].size(); ++k) {
      for (std::size_t r = 0; r < paces; ++r) {
        sum += table[k * paces + r] *= likelihoods[i][k];
      }
    }
    for (double& x : table) x /= sum;
    return sum;
  };
  std::vector<SpectrumChain::Table> forward(count);
  SpectrumMarginals result{0, SpectrumChances(count)};
  for (std::size_t i = 0; i < count; ++i) {
    monitor(static_cast<double>(i) / static_cast<double>(count));
    forward[i] = chain.ahead(i, forward[i == 0 ? 0 : i - 1]);
    const double chance = weigh(forward[i], i);
    if (!(chance > 0)) return {-std::numeric_limits<double>::infinity(), {}};
    result.log_evidence += std::log(chance);
  }
  SpectrumChain::Table later(forward.back().size(), 1);
  for (std::size_t i = count; i-- > 0;) {
    std::vector<double>& chances = result.chances[i];
    chances.assign(likelihoods[i].size(), 0);
    double sum = 0;
    for (std::size_t k = 0; k < chances.size(); ++k) {
      for (std::size_t r = 0; r < paces; ++r) {
        chances[k] += forward[i][k * paces + r] * later[k * paces + r];
      }
      sum += chances[k];
    }
    for (double& chance : chances) chance /= sum;
    weigh(later, i);
    if (i > 0) later = chain.back(i, later);
  }
  return result;
}

// The median of eigenvalue `i`, weighted by 1 / (value + offset). With no
// offset that would minimise the relative error if the prior were right, but
// would stake too much on tiny values where it is not.
inline double weighted_median(const SpectrumGrid& grid, std::size_t i,
                              std::vector<double> chances) {
  // The larger a graph, the smaller its eigenvalues can be.
  const double offset = 300 / grid.value.back();
  const double* value = &grid.value[grid.begin[i]];
  const std::size_t last = chances.size() - 1;
  double left = 0;
  for (std::size_t k = 0; k <= last; ++k) {
    left += (chances[k] /= value[k] + offset) / 2;
  }
  std::size_t k = 0;
  while (k < last && left > chances[k]) left -= chances[k++];
  const double low = (value[k == 0 ? 0 : k - 1] + value[k]) / 2;
  const double high = (value[std::min(k + 1, last)] + value[k]) / 2;
  return low + (high - low) * std::min(left / chances[k], 1.0);
}

// `noisy` holds every eigenvalue but the first. The styles count by their
// evidence.
inline std::vector<double> posterior_eigenvalues(
    const SpectrumGrid& grid, const std::vector<double>& noisy, double scale,
    const Monitor& monitor) {
  const SpectrumChances likelihoods = spectrum_likelihoods(grid, noisy, scale);
  std::vector<SpectrumMarginals> fits;
  double best = -std::numeric_limits<double>::infinity();
  const double part = 1.0 / kSpectrumStyles.size();
  for (const SpectrumStyle& style : kSpectrumStyles) {
    const double done = part * static_cast<double>(fits.size());
    fits.push_back(spectrum_marginals({grid, style}, likelihoods,
                                      stage(monitor, done, done + part)));
    best = std::max(best, fits.back().log_evidence);
  }
  std::vector<double> values;
  for (std::size_t i = 0; i < noisy.size(); ++i) {
    std::vector<double> chances(likelihoods[i].size());
    for (const SpectrumMarginals& fit : fits) {
      const double weight = std::exp(fit.log_evidence - best);
      for (std::size_t k = 0; k < chances.size() && weight > 0; ++k) {
        chances[k] += weight * fit.chances[i][k];
      }
    }
    values.push_back(weighted_median(grid, i, chances));
  }
  return values;
}

}  // namespace graphveil
