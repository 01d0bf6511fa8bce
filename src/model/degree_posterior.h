// What the evidence says about each vertex's degree.
#pragma once

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "counts/count_law.h"
#include "model/degree_prior.h"
#include "model/evidence.h"
#include "model/model_random.h"

namespace graphveil {

class DegreePosterior {
 public:
  // The degrees are to sum to twice `edges`.
  DegreePosterior(const Evidence& evidence, double edges)
      : row_of_(evidence.n) {
    read_likelihoods(evidence, 2 * edges / evidence.n);
    int top = 1;
    for (const DegreeLikelihood& row : rows_) {
      top = std::max(top, row.first + static_cast<int>(row.values.size()) - 1);
    }
    const Eigen::ArrayXd prior =
        DegreePrior(rows_, top, 2 * edges / evidence.n).fit();
    for (DegreeLikelihood& row : rows_) {
      row.values *= prior.segment(row.first, row.values.size());
    }
    tilt_to(2 * edges);
    pooled_ = Eigen::ArrayXd::Zero(top + 1);
    for (const DegreeLikelihood& row : rows_) {
      pooled_.segment(row.first, row.values.size()) +=
          row.vertices * row.values;
    }
  }

  // The mean and variance of vertex v's degree.
  const Reading& operator[](int v) const { return moments_[row_of_[v]]; }

  int draw(int v, ModelRandom& random) const {
    const DegreeLikelihood& row = rows_[row_of_[v]];
    return row.first +
           random.pick(row.values, static_cast<int>(row.values.size()));
  }

  // Evenly spaced quantiles of all the posteriors together, handed out in the
  // order of `keys`. Their distribution has none of the noise of single draws.
  std::vector<int> deal(const std::vector<double>& keys,
                        ModelRandom& random) const {
    std::vector<int> degrees(keys.size());
    int degree = 0;
    double left = pooled_[0] - random.uniform();
    for (const int v : order_of(keys)) {
      while (left < 0 && degree + 1 < pooled_.size()) left += pooled_[++degree];
      degrees[v] = degree;
      left -= 1;
    }
    return degrees;
  }

 private:
  // Past the ends, a Laplace reading says no more than one at the end. Readings
  // that differ by a small part of both their size and their noise are merged.
  static double coarse_reading(const Evidence& evidence, int v) {
    if (evidence.degrees.values.empty()) return 0;
    const double top = evidence.n - 1;
    const double reading = std::clamp(evidence.degrees.values[v], 0.0, top);
    const double part = std::min(reading, 1 / evidence.degrees.rate) / 16;
    const double grain = std::ldexp(1, std::ilogb(std::max(part, 1.0)));
    return std::min(grain * std::round(reading / grain), top);
  }

  // Vertices with the same readings share a row.
  void read_likelihoods(const Evidence& evidence, double mean) {
    const double q = evidence.flips ? evidence.flips->q : 0;
    CountLaw law(evidence.n - 1, q, q);
    std::map<std::pair<double, double>, int> known;
    for (int v = 0; v < evidence.n; ++v) {
      const std::pair<double, double> readings(
          evidence.flips ? evidence.flips->graph.degree(v) : 0,
          coarse_reading(evidence, v));
      const auto [entry, is_new] =
          known.emplace(readings, static_cast<int>(rows_.size()));
      if (is_new) {
        rows_.push_back(
            likelihood(evidence, law, readings.first, readings.second, mean));
      }
      row_of_[v] = entry->second;
      ++rows_[entry->second].vertices;
    }
  }

  static DegreeLikelihood likelihood(const Evidence& evidence, CountLaw& law,
                                     double released, double noisy,
                                     double mean) {
    const double rate = evidence.degrees.rate;
    double first = std::floor(std::max(noisy - 20 / rate, 0.0));
    double last = std::ceil(std::min(noisy + 20 / rate, law.pairs()));
    if (!evidence.flips) {
      // A reading within the noise of 0 is not that of a giant hub.
      last = std::min(last, std::ceil(4 * std::max(noisy - 14 / rate, 0.0) +
                                      100 * (mean + 10)));
    } else {
      const auto [low, high] = law.near(released, 7);
      if (high - low <= last - first)
        std::tie(first, last) = std::pair(low, high);
    }
    DegreeLikelihood row{static_cast<int>(first),
                         Eigen::ArrayXd(static_cast<int>(last - first) + 1)};
    for (Eigen::Index j = 0; j < row.values.size(); ++j) {
      const double degree = first + static_cast<double>(j);
      row.values[j] =
          std::exp(-std::min(rate * std::abs(noisy - degree), 60.0));
      if (evidence.flips)
        row.values[j] *= law.likelihood(released, degree) + 1e-60;
    }
    row.values /= row.values.maxCoeff();
    return row;
  }

  // Weighs each degree d by exp(t d), so that the means sum to `total`.
  void tilt_to(double total) {
    moments_.resize(rows_.size());
    double tilt = 0;  // the next step
    double taken = 0;
    double low = -1e300;
    double high = 1e300;
    for (int iteration = 0; iteration < 60; ++iteration) {
      Reading sum{0, 0};
      for (std::size_t r = 0; r < rows_.size(); ++r) {
        Eigen::ArrayXd& mass = rows_[r].values;
        const auto size = mass.size();
        const Eigen::ArrayXd step =
            Eigen::ArrayXd::LinSpaced(size, 0, static_cast<double>(size - 1));
        if (tilt != 0) {
          const Eigen::ArrayXd logs = mass.max(1e-300).log() + tilt * step;
          mass = (logs - logs.maxCoeff()).max(-600).exp();
        }
        mass /= mass.sum();
        const double mean = (mass * step).sum();
        moments_[r] = {rows_[r].first + mean,
                       (mass * (step - mean).square()).sum()};
        sum.value += rows_[r].vertices * moments_[r].value;
        sum.variance += rows_[r].vertices * moments_[r].variance;
      }
      if (std::abs(total - sum.value) < 0.5 + 1e-5 * total) break;
      tilt = std::clamp((total - sum.value) / (sum.variance + 1), -1.0, 1.0);
      // A long tail makes an upward step overshoot.
      if (tilt > 0) tilt /= 2;
      (total > sum.value ? low : high) = taken;
      if (taken + tilt <= low || taken + tilt >= high) {
        tilt = (low + high) / 2 - taken;
      }
      taken += tilt;
    }
  }

  std::vector<int> row_of_;
  std::vector<DegreeLikelihood> rows_;  // posteriors, once constructed
  std::vector<Reading> moments_;
  Eigen::ArrayXd pooled_;
};

}  // namespace graphveil
