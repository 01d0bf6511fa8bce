// The posterior distribution of each node's degree, by empirical Bayes.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "counts/count_law.h"
#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/fit/connected_prior.h"
#include "model/fit/degree_prior.h"
#include "support/dense.h"

namespace graphveil {

// Each part has its own prior. Its nodes with equal readings share one row of
// probabilities.
class DegreePosterior {
 public:
  // The posterior means will add up to `edges`, the number in each lane.
  DegreePosterior(const Evidence& evidence, const std::vector<double>& edges)
      : nodes_(evidence.nodes),
        row_of_(nodes_.size()),
        parts_(nodes_.parts()),
        connected_(connected_log_odds(evidence, edges)) {
    // A law hardly fits better without degree 0, so long odds need no refit.
    constexpr double kLongOdds = -2;
    const bool refits = !nodes_.directed() && connected_ > kLongOdds;
    std::vector<DegreeLaw> laws(parts_.size());
    std::vector<DegreeLaw> without_zero(parts_.size());
    for (int part = 0; part < nodes_.parts(); ++part) {
      if (nodes_.count(part) == 0) continue;
      DegreePrior prior = prior_of(evidence, part, ends_in(part, edges));
      laws[part] = prior.fit();
      if (!refits) continue;
      without_zero[part] = prior.refit_without_zero();
      connected_ += without_zero[part].objective - laws[part].objective;
    }
    if (refits && is_connected()) laws = without_zero;
    for (int part = 0; part < nodes_.parts(); ++part) {
      if (nodes_.count(part) == 0) continue;
      apply_law(parts_[part], laws[part], ends_in(part, edges));
    }
    if (nodes_.directed()) connected_ += log_factor_of_roles();
  }

  // Whether the original is more likely connected than not.
  bool is_connected() const { return connected_ > 0; }
  double log_odds_connected() const { return connected_; }

  // The mean and variance of a node's degree.
  const Reading& operator[](int node) const {
    return parts_[nodes_.part(node)].moments[row_of_[node]];
  }

  int draw(int node, ModelRandom& random) const {
    const DegreeLikelihood& row = parts_[nodes_.part(node)].rows[row_of_[node]];
    return row.first +
           random.pick(row.values, static_cast<int>(row.values.size()));
  }

  // Gives the nodes, in the order of `keys`, evenly spaced quantiles of their
  // part's pooled posterior. Unlike independent draws, these add no noise to
  // the degree distribution. `offset`, in (0, 1), places the first quantile.
  std::vector<int> assign(const std::vector<double>& keys,
                          double offset) const {
    std::vector<int> degrees(keys.size());
    std::vector<int> degree(parts_.size(), -1);
    std::vector<double> mass_left(parts_.size(), -offset);
    for (const int node : order_of(keys)) {
      const int part = nodes_.part(node);
      const std::vector<double>& pooled = parts_[part].pooled;
      while (mass_left[part] < 0 &&
             degree[part] + 1 < static_cast<int>(pooled.size())) {
        mass_left[part] += pooled[++degree[part]];
      }
      degrees[node] = degree[part];
      mass_left[part] -= 1;
    }
    return degrees;
  }

 private:
  struct Part {
    std::vector<DegreeLikelihood> rows;  // posteriors, once fitted
    std::vector<Reading> moments;
    std::vector<double> pooled;  // the expected nodes of each degree
  };

  double ends_in(int part, const std::vector<double>& edges) const {
    return nodes_.ends() * edges[nodes_.lane(part)];
  }

  // Reads the part's likelihoods, and returns their prior, yet to be fitted.
  DegreePrior prior_of(const Evidence& evidence, int index, double ends) {
    const Part& part = parts_[index];
    const double mean = std::max(ends, kTiny) / nodes_.count(index);
    read_likelihoods(evidence, index, mean);
    int top = 1;
    for (const DegreeLikelihood& row : part.rows) {
      top = std::max(top, row.first + static_cast<int>(row.values.size()) - 1);
    }
    return {part.rows, tail_shares(evidence, index), top, mean,
            nodes_.directed()};
  }

  // Turns the part's likelihoods into posteriors.
  static void apply_law(Part& part, const DegreeLaw& law, double ends) {
    for (DegreeLikelihood& row : part.rows) {
      for (std::size_t j = 0; j < row.values.size(); ++j) {
        row.values[j] *= law.mass[row.first + j];
      }
    }
    shift_sum_to(part, ends);
    part.pooled.resize(law.mass.size());
    for (const DegreeLikelihood& row : part.rows) {
      add_scaled(&part.pooled[row.first], row.nodes, row.values.data(),
                 row.values.size());
    }
  }

  // The log Bayes factor that no vertex has degree 0 in both of its roles: the
  // chance of that given its readings, over the chance for any vertex.
  double log_factor_of_roles() const {
    double sum = 0;
    for (int v = 0; v < nodes_.vertices(); ++v) {
      double posterior = 1;
      double prior = 1;
      for (const int node : {v, nodes_.other_role(v)}) {
        const Part& part = parts_[nodes_.part(node)];
        const DegreeLikelihood& row = part.rows[row_of_[node]];
        posterior *= row.first == 0 ? row.values[0] : 0;
        prior *= part.pooled[0] / nodes_.count(nodes_.part(node));
      }
      sum +=
          std::log(std::max(1 - posterior, kTiny) / std::max(1 - prior, kTiny));
    }
    return sum;
  }

  std::vector<Reading> tail_shares(const Evidence& evidence, int part) const {
    const std::size_t width = evidence.tails.values.size() / parts_.size();
    const double count = nodes_.count(part);
    std::vector<Reading> tails;
    for (std::size_t k = 0; k < width; ++k) {
      // A smooth prior cannot match whole counts, so allow one node of error.
      tails.push_back({evidence.tails.values[part * width + k] / count,
                       (evidence.tails.variance + 1) / (count * count)});
    }
    return tails;
  }

  // Clamping a Laplace reading to [0, top] changes no likelihood ratio.
  static double rounded_reading(const NoisyCounts& degrees, int node,
                                double top) {
    // Rounding to this share of the value or the noise lets nodes share rows.
    constexpr double kResolution = 1.0 / 16;
    if (degrees.values.empty()) return 0;
    const double reading = std::clamp(degrees.values[node], 0.0, top);
    const double resolution = kResolution * std::min(reading, 1 / degrees.rate);
    const double spacing = std::ldexp(1, std::ilogb(std::max(resolution, 1.0)));
    return std::min(spacing * std::round(reading / spacing), top);
  }

  void read_likelihoods(const Evidence& evidence, int part, double mean) {
    const Flips* flips = evidence.flips_or_null();
    CountLaw law(nodes_.max_degree(part), flips != nullptr ? flips->gain : 0,
                 flips != nullptr ? flips->lose : 0);
    std::vector<DegreeLikelihood>& rows = parts_[part].rows;
    std::map<std::pair<double, double>, int> known;
    for (int node = 0; node < nodes_.size(); ++node) {
      if (nodes_.part(node) != part) continue;
      const std::pair<double, double> readings(
          flips != nullptr ? flips->graph.degree(node) : 0,
          rounded_reading(evidence.degrees, node, law.pairs()));
      const auto [entry, is_new] =
          known.emplace(readings, static_cast<int>(rows.size()));
      if (is_new) {
        rows.push_back(
            likelihood(evidence, law, readings.first, readings.second, mean));
      }
      row_of_[node] = entry->second;
      ++rows[entry->second].nodes;
    }
  }

  static DegreeLikelihood likelihood(const Evidence& evidence, CountLaw& law,
                                     double released, double noisy,
                                     double mean) {
    // Noise exceeds these multiples of its scale about once in a million times.
    constexpr double kScales = 14;
    constexpr double kDeviations = 5;
    // A degree is under kHubRatio times the least that its reading allows, plus
    // kUnseenHub times the mean. That keeps rows short where noise is huge.
    constexpr double kHubRatio = 4;
    constexpr double kUnseenHub = 200;

    const double rate = evidence.degrees.rate;
    double first = std::floor(std::max(noisy - kScales / rate, 0.0));
    double last = std::ceil(std::min(noisy + kScales / rate, law.pairs()));
    if (evidence.flips) {
      const auto [low, high] = law.near(released, kDeviations);
      if (high - low <= last - first)
        std::tie(first, last) = std::pair(low, high);
    }
    last = std::min(last, kHubRatio * first + kUnseenHub * std::ceil(mean + 1));
    DegreeLikelihood row{
        static_cast<int>(first),
        std::vector<double>(static_cast<int>(last - first) + 1)};
    for (std::size_t j = 0; j < row.values.size(); ++j) {
      const double degree = first + static_cast<double>(j);
      double log = std::max(-rate * std::abs(noisy - degree), kMinLog);
      if (evidence.flips) log += std::log(law.likelihood(released, degree));
      row.values[j] = std::max(log, kMinLog);
    }
    exponentiate(row.values.data(), row.values.size(), 2 * kMinLog);
    return row;
  }

  // Multiplies the probability of each degree d by exp(t d), with t such that
  // the means sum to `total`. Newton's method finds t, guarded by bisection.
  static void shift_sum_to(Part& part, double total) {
    constexpr int kSteps = 60;  // enough for bisection alone
    part.moments.resize(part.rows.size());
    double step = 0;
    double exponent = 0;
    double low = -std::numeric_limits<double>::infinity();
    double high = -low;
    for (int iteration = 0; iteration < kSteps; ++iteration) {
      Reading sum{0, 0};
      for (std::size_t r = 0; r < part.rows.size(); ++r) {
        part.moments[r] = reweight_row(part.rows[r], step);
        sum.value += part.rows[r].nodes * part.moments[r].value;
        sum.variance += part.rows[r].nodes * part.moments[r].variance;
      }
      if (std::abs(total - sum.value) < 0.5) break;
      step = std::clamp((total - sum.value) / (sum.variance + 1), -1.0, 1.0);
      // A long tail makes an upward step overshoot.
      if (step > 0) step /= 2;
      (total > sum.value ? low : high) = exponent;
      if (exponent + step < low || exponent + step > high) {
        step = (low + high) / 2 - exponent;
      }
      exponent += step;
    }
  }

  // Multiplies by exp(step d), normalises, and returns the mean and variance.
  static Reading reweight_row(DegreeLikelihood& row, double step) {
    std::vector<double>& mass = row.values;
    const auto size = static_cast<int>(mass.size());
    if (step != 0) {
      for (int j = 0; j < size; ++j) mass[j] = std::log(mass[j]) + step * j;
      exponentiate(mass.data(), mass.size(), 2 * kMinLog);
    }
    normalize(mass);
    double mean = 0;
    double variance = 0;
    for (int j = 0; j < size; ++j) mean += mass[j] * j;
    for (int j = 0; j < size; ++j)
      variance += mass[j] * (j - mean) * (j - mean);
    return {row.first + mean, variance};
  }

  const Nodes& nodes_;
  std::vector<int> row_of_;
  std::vector<Part> parts_;
  double connected_;  // log odds
};

}  // namespace graphveil
