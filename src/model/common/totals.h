// Turns a noisy reading of a total into a value that a graph can have.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "model/common/evidence.h"

namespace graphveil {

// The posterior median of a total in [0, top]. Its log odds, as a share of
// `top`, have a Laplace prior about those of `usual`. So a reading
// that is all noise moves nothing, and a clear one is taken as it is.
inline double believe(const Reading& reading, double usual, double top) {
  // Real networks are often 10 to 100 times as clustered or mutual as chance.
  constexpr double kSpread = 2;
  // So many deviations from both limits, the prior would only add bias.
  constexpr double kClear = 4;
  // The grid of log odds spans 13 orders of magnitude each way, in steps of 2%.
  constexpr double kSpan = 30;
  constexpr double kStep = 0.02;
  // A count is known exactly once its noise is this far below 1.
  constexpr double kExact = 0.05;

  if (!(top > 0)) return 0;
  if (!reading.exists()) return std::clamp(usual, 0.0, top);
  const double deviation = reading.deviation();
  if (deviation < kExact ||
      std::min(reading.value, top - reading.value) >= kClear * deviation) {
    return std::clamp(reading.value, 0.0, top);
  }
  const double centre = std::log(std::max(usual, kTiny * top) /
                                 std::max(top - usual, kTiny * top));
  std::vector<double> values;
  std::vector<double> mass;
  for (int k = 0; k * kStep <= 2 * kSpan; ++k) {
    const double log_odds = k * kStep - kSpan;
    values.push_back(top / (1 + std::exp(-log_odds)));
    const double z = (values.back() - reading.value) / deviation;
    mass.push_back(-z * z / 2 - std::abs(log_odds - centre) / kSpread);
  }
  const double peak = *std::max_element(mass.begin(), mass.end());
  for (double& value : mass) value = std::exp(value - peak);
  std::partial_sum(mass.begin(), mass.end(), mass.begin());
  const auto median =
      std::lower_bound(mass.begin(), mass.end(), mass.back() / 2);
  return values[median - mass.begin()];
}

// The whole number of edges in each lane.
inline std::vector<double> believed_edges(const Evidence& evidence) {
  // Social networks have a few ties a vertex, whatever their size.
  constexpr double kUsualTies = 5;
  std::vector<double> edges;
  for (int lane = 0; lane < evidence.nodes.lanes(); ++lane) {
    const double pairs = evidence.nodes.pairs(lane);
    const double usual =
        std::min(kUsualTies * evidence.nodes.vertices(), pairs / 2);
    edges.push_back(std::round(believe(evidence.edges[lane], usual, pairs)));
  }
  return edges;
}

// A value that a draw should have, give or take `slack`.
struct Goal {
  double value = 0;
  double slack = std::numeric_limits<double>::infinity();

  bool exists() const { return std::isfinite(slack); }
  double miss(double drawn) const {
    return std::max(std::abs(drawn - value) - slack, 0.0);
  }
};

// Sets goals for statistics that an edge moves by about 1.
class GoalSetter {
 public:
  GoalSetter(const Evidence& evidence, const std::vector<double>& edges) {
    if (!evidence.flips) return;
    flipped_ = 0;
    for (int lane = 0; lane < evidence.nodes.lanes(); ++lane) {
      flipped_ += evidence.flips->gain * evidence.nodes.pairs(lane) +
                  evidence.flips->lose * edges[lane];
    }
  }

  // `drawn` is what the model gives by itself. That is off by no more than
  // about the number of flipped pairs, so it prevails where they are few. The
  // statistic comes in whole multiples of `step`.
  Goal operator()(const Reading& belief, double drawn, double step = 1) const {
    // A miss of a tenth of the noise hardly adds to it.
    constexpr double kNoiseShare = 0.1;
    // A closer aim than this would cost time, and show in no plot.
    constexpr double kValueShare = 0.004;
    const Reading both = combine(belief, {drawn, flipped_ * flipped_});
    const double noise = std::min(both.deviation(), std::abs(both.value));
    return {both.value, std::max({step / 2, kNoiseShare * noise,
                                  kValueShare * both.value})};
  }

 private:
  double flipped_ = std::numeric_limits<double>::infinity();
};

}  // namespace graphveil
