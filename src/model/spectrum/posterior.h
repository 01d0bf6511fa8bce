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

// A number for each grid point of each eigenvalue.
using GridValues = std::vector<std::vector<double>>;

struct SpectrumMarginals {
  double log_evidence;
  GridValues mass;
};

inline GridValues spectrum_likelihoods(const SpectrumGrid& grid,
                                       const std::vector<double>& noisy,
                                       double scale) {
  GridValues likelihoods(noisy.size());
  for (std::size_t i = 0; i < noisy.size(); ++i) {
    // Clamping a value to its band changes no likelihood ratio.
    const double observed = std::clamp(noisy[i], grid.value[grid.begin[i]],
                                       grid.value[grid.end[i] - 1]);
    for (std::size_t k = grid.begin[i]; k < grid.end[i]; ++k) {
      likelihoods[i].push_back(
          std::exp(-std::abs(observed - grid.value[k]) / scale));
    }
  }
  return likelihoods;
}

// The forward-backward algorithm. The result has no `mass` if the chain cannot
// produce these values.
inline SpectrumMarginals spectrum_marginals(const SpectrumChain& chain,
                                            const GridValues& likelihoods,
                                            const Monitor& monitor) {
  const std::size_t count = likelihoods.size();
  const std::size_t regimes = chain.regimes();
  const auto condition = [&](SpectrumChain::Table& table, std::size_t i) {
    double sum = 0;
    for (std::size_t k = 0; k < likelihoods[i].size(); ++k) {
      for (std::size_t r = 0; r < regimes; ++r) {
        sum += table[k * regimes + r] *= likelihoods[i][k];
      }
    }
    for (double& x : table) x /= sum;
    return sum;
  };
  std::vector<SpectrumChain::Table> filtered(count);
  SpectrumMarginals result{0, GridValues(count)};
  for (std::size_t i = 0; i < count; ++i) {
    monitor(static_cast<double>(i) / static_cast<double>(count));
    filtered[i] = chain.forward(i, filtered[i == 0 ? 0 : i - 1]);
    const double p = condition(filtered[i], i);
    if (!(p > 0)) return {-std::numeric_limits<double>::infinity(), {}};
    result.log_evidence += std::log(p);
  }
  SpectrumChain::Table later(filtered.back().size(), 1);
  for (std::size_t i = count; i-- > 0;) {
    std::vector<double>& mass = result.mass[i];
    mass.assign(likelihoods[i].size(), 0);
    double sum = 0;
    for (std::size_t k = 0; k < mass.size(); ++k) {
      for (std::size_t r = 0; r < regimes; ++r) {
        mass[k] += filtered[i][k * regimes + r] * later[k * regimes + r];
      }
      sum += mass[k];
    }
    for (double& p : mass) p /= sum;
    condition(later, i);
    if (i > 0) later = chain.backward(i, later);
  }
  return result;
}

// The median of eigenvalue `i`, weighted by 1 / (value + offset). With no
// offset that would minimise the relative error under the prior, but would
// favour tiny values too much where the prior is wrong.
inline double weighted_median(const SpectrumGrid& grid, std::size_t i,
                              std::vector<double> mass) {
  // The larger a graph, the smaller its eigenvalues can be.
  const double offset = 300 / grid.value.back();
  const double* value = &grid.value[grid.begin[i]];
  const std::size_t last = mass.size() - 1;
  double left = 0;
  for (std::size_t k = 0; k <= last; ++k) {
    left += (mass[k] /= value[k] + offset) / 2;
  }
  std::size_t k = 0;
  while (k < last && left > mass[k]) left -= mass[k++];
  const double low = (value[k == 0 ? 0 : k - 1] + value[k]) / 2;
  const double high = (value[std::min(k + 1, last)] + value[k]) / 2;
  return low + (high - low) * std::min(left / mass[k], 1.0);
}

// `noisy` holds every eigenvalue but the first. The priors are averaged by
// their marginal likelihoods.
inline std::vector<double> posterior_eigenvalues(
    const SpectrumGrid& grid, const std::vector<double>& noisy, double scale,
    const std::vector<SpectrumPrior>& priors, const Monitor& monitor) {
  const GridValues likelihoods = spectrum_likelihoods(grid, noisy, scale);
  std::vector<SpectrumMarginals> fits;
  double best = -std::numeric_limits<double>::infinity();
  const double part = 1.0 / static_cast<double>(priors.size());
  for (const SpectrumPrior& prior : priors) {
    const double done = part * static_cast<double>(fits.size());
    fits.push_back(spectrum_marginals({grid, prior}, likelihoods,
                                      stage(monitor, done, done + part)));
    best = std::max(best, fits.back().log_evidence);
  }
  std::vector<double> values;
  for (std::size_t i = 0; i < noisy.size(); ++i) {
    std::vector<double> mass(likelihoods[i].size());
    for (const SpectrumMarginals& fit : fits) {
      const double weight = std::exp(fit.log_evidence - best);
      for (std::size_t k = 0; k < mass.size() && weight > 0; ++k) {
        mass[k] += weight * fit.mass[i][k];
      }
    }
    values.push_back(weighted_median(grid, i, mass));
  }
  return values;
}

}  // namespace graphveil
