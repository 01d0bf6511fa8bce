// The distribution of a released count. Of `pairs` pairs, `truth` are edges,
// which are each released with probability 1 - lose. Each other pair is
// released with probability gain.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <deque>
#include <map>
#include <utility>
#include <vector>

namespace graphveil {

// Probabilities of the consecutive whole numbers from `first`.
struct Window {
  double first = 0;
  std::vector<double> mass;

  double at(double value) const {
    const double k = value - first;
    return k >= 0 && k < static_cast<double>(mass.size())
               ? mass[static_cast<std::size_t>(k)]
               : 0;
  }
};

// The binomial distribution, without values under 1e-18 of its modal chance.
inline Window binomial_window(double size, double p) {
  constexpr double kCut = 1e-18;
  const double odds = p / (1 - p);
  const double mode = std::min(std::floor((size + 1) * p), size);
  std::deque<double> mass = {1};
  double low = mode;
  while (low > 0 && mass.front() > kCut) {
    mass.push_front(mass.front() * low / (size - low + 1) / odds);
    --low;
  }
  double high = mode;
  while (high < size && mass.back() > kCut) {
    mass.push_back(mass.back() * (size - high) / (high + 1) * odds);
    ++high;
  }
  double total = 0;
  for (const double value : mass) total += value;
  for (double& value : mass) value /= total;
  return {low, {mass.begin(), mass.end()}};
}

class CountLaw {
 public:
  CountLaw(double pairs, double gain, double lose)
      : pairs_(pairs), gain_(gain), lose_(lose) {}

  double pairs() const { return pairs_; }
  double slope() const { return 1 - gain_ - lose_; }
  double mean(double truth) const { return pairs_ * gain_ + slope() * truth; }
  double estimate(double count) const {
    return (count - pairs_ * gain_) / slope();
  }
  double sd(double truth) const {
    return std::sqrt(truth * lose_ * (1 - lose_) +
                     (pairs_ - truth) * gain_ * (1 - gain_));
  }

  // The estimate, moved into the range of possible counts.
  double clamped(double count) const {
    return std::clamp(estimate(count), 0.0, pairs_);
  }

  // Whether the normal approximation is good near this count.
  bool is_near_normal(double count) const { return sd(clamped(count)) > 15; }

  // The range of true counts whose mean is within `deviations` of `count`.
  std::pair<double, double> near(double count, double deviations) const {
    const double centre = clamped(count);
    const double margin = (deviations * sd(centre) + 8) / slope();
    return {std::floor(std::max(centre - margin, 0.0)),
            std::ceil(std::min(centre + margin, pairs_))};
  }

  const Window& exact(double truth) {
    Window& law = cache_[truth];
    if (!law.mass.empty()) return law;
    const Window lost = binomial_window(truth, lose_);
    const Window gained = binomial_window(pairs_ - truth, gain_);
    const std::size_t last = lost.mass.size() - 1;
    law.first = truth - lost.first - static_cast<double>(last) + gained.first;
    law.mass.resize(last + gained.mass.size());
    for (std::size_t a = 0; a <= last; ++a) {
      for (std::size_t b = 0; b < gained.mass.size(); ++b) {
        law.mass[last - a + b] += lost.mass[a] * gained.mass[b];
      }
    }
    return law;
  }

  // In proportion to the probability of `count`, as `truth` varies.
  double likelihood(double count, double truth) {
    if (!is_near_normal(count)) return exact(truth).at(count);
    const double z = (count - mean(truth)) / sd(truth);
    return std::exp(-z * z / 2) / sd(truth);
  }

 private:
  double pairs_;
  double gain_;
  double lose_;
  std::map<double, Window> cache_;
};

}  // namespace graphveil
