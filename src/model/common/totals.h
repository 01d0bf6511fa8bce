// Estimates totals from noisy readings, and makes them targets for a draw.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "model/common/evidence.h"

namespace graphveil {

// Real networks are often 10 to 100 times as segregated or mutual as chance.
constexpr double kTotalScale = 2;

// The posterior median of a total in [0, upper]. As a share of `upper`, its
// logit has a Laplace prior that peaks at `typical`, with the scale kTotalScale
// above that and `scale_below` under it. So a very noisy reading gives about
// `typical`, and a precise one is taken as it is.
inline double posterior_total(const Reading& reading, double typical,
                              double upper, double scale_below = kTotalScale) {
  // This many standard deviations from both bounds, the prior only adds bias.
  constexpr double kFarFromBounds = 4;
  // The grid of log odds spans 13 orders of magnitude each way, in steps of 2%.
  constexpr double kSpan = 30;
  constexpr double kStep = 0.02;
  // A count is known exactly once its noise is this far below 1.
  constexpr double kExactSd = 0.05;

  if (!(upper > 0)) return 0;
  if (!reading.exists()) return std::clamp(typical, 0.0, upper);
  const double sd = reading.sd();
  if (sd < kExactSd ||
      std::min(reading.value, upper - reading.value) >= kFarFromBounds * sd) {
    return std::clamp(reading.value, 0.0, upper);
  }
  const double centre = std::log(std::max(typical, kTiny * upper) /
                                 std::max(upper - typical, kTiny * upper));
  std::vector<double> values;
  std::vector<double> mass;
  for (int k = 0; k * kStep <= 2 * kSpan; ++k) {
    const double log_odds = k * kStep - kSpan;
    values.push_back(upper / (1 + std::exp(-log_odds)));
    const double z = (values.back() - reading.value) / sd;
    const double scale = log_odds < centre ? scale_below : kTotalScale;
    mass.push_back(-z * z / 2 - std::abs(log_odds - centre) / scale);
  }
  const double peak = *std::max_element(mass.begin(), mass.end());
  for (double& value : mass) value = std::exp(value - peak);
  std::partial_sum(mass.begin(), mass.end(), mass.begin());
  const auto median =
      std::lower_bound(mass.begin(), mass.end(), mass.back() / 2);
  return values[median - mass.begin()];
}

// The estimated number of edges in each lane (see graph/nodes.h), rounded.
inline std::vector<double> posterior_edges(const Evidence& evidence) {
  // Social networks have a few ties a vertex, whatever their size.
  constexpr double kTypicalTies = 5;
  // This makes all smaller counts about equally likely. A wider prior would
  // answer a low reading with a graph that is nearly empty.
  constexpr double kScaleBelow = 1;
  std::vector<double> edges;
  for (int lane = 0; lane < evidence.nodes.lanes(); ++lane) {
    const double pairs = evidence.nodes.pairs(lane);
    const double typical =
        std::min(kTypicalTies * evidence.nodes.vertices(), pairs / 2);
    edges.push_back(std::round(
        posterior_total(evidence.edges[lane], typical, pairs, kScaleBelow)));
  }
  return edges;
}

// The prior probability that at most `share` of the wedges are closed, if the
// model closes the share `typical` by itself. Either the model is about right,
// or the network has clustering of any strength that the model missed.
inline double closed_share_prior(double share, double typical) {
  // More would hide real clustering in noise, and less would invent it.
  constexpr double kModelIsRight = 0.75;
  // The logit is then Laplace with scale 1/2, so within a factor of about 2.
  const double ratio =
      share * (1 - typical) / (typical * std::max(1 - share, kTiny));
  const double right =
      ratio < 1 ? ratio * ratio / 2 : 1 - 1 / (2 * ratio * ratio);
  // Otherwise a share of the open wedges closes, which is Beta(1, 3).
  const double open = std::min((1 - share) / (1 - typical), 1.0);
  return kModelIsRight * right + (1 - kModelIsRight) * (1 - open * open * open);
}

// The posterior mean of a closure, which is `upper` if every wedge is closed
// and `typical` in the model. The posterior can have two peaks, and its median
// would jump between them.
inline double posterior_closure(const Reading& reading, double typical,
                                double upper) {
  // The cells of the grid cover this many standard deviations each way.
  constexpr double kReach = 7;
  constexpr int kCells = 500;
  // The prior needs room on both sides of the typical share.
  constexpr double kLeastShare = 1e-6;
  constexpr double kMostShare = 0.99;

  if (!(upper > 0)) return 0;
  const double value = reading.value / upper;
  const double sd = reading.sd() / upper;
  const double nearest = std::clamp(value, 0.0, 1.0);
  if (sd < kLeastShare) return upper * nearest;
  const double centre = std::clamp(typical / upper, kLeastShare, kMostShare);
  const double low = std::max(nearest - kReach * sd, 0.0);
  const double width = (std::min(nearest + kReach * sd, 1.0) - low) / kCells;
  double mass = 0;
  double sum = 0;
  for (int k = 0; k < kCells; ++k) {
    const double share = low + (k + 0.5) * width;
    const double prior =
        closed_share_prior(std::min(share + width / 2, 1.0), centre) -
        closed_share_prior(share - width / 2, centre);
    // The likelihood is relative to that of `nearest`.
    const double weight =
        std::max(prior, 0.0) *
        std::exp((nearest - share) * (share + nearest - 2 * value) /
                 (2 * sd * sd));
    mass += weight;
    sum += weight * share;
  }
  // All the mass underflows if the reading is far outside the range.
  return upper * (mass > 0 ? sum / mass : nearest);
}

// A value that a statistic of a draw should have, within a `tolerance`.
struct Target {
  double value = 0;
  double tolerance = std::numeric_limits<double>::infinity();

  bool exists() const { return std::isfinite(tolerance); }
  double miss(double drawn) const {
    return std::max(std::abs(drawn - value) - tolerance, 0.0);
  }
};

// Sets targets for statistics that one edge changes by about 1.
class TargetSetter {
 public:
  TargetSetter(const Evidence& evidence, const std::vector<double>& edges) {
    if (!evidence.flips) return;
    flipped_ = 0;
    for (int lane = 0; lane < evidence.nodes.lanes(); ++lane) {
      flipped_ += evidence.flips->gain * evidence.nodes.pairs(lane) +
                  evidence.flips->lose * edges[lane];
    }
  }

  // Combines the `estimate` with the value `drawn` from the model alone, whose
  // error is at most about the number of flipped pairs. The statistic comes in
  // whole multiples of `step`.
  Target operator()(const Reading& estimate, double drawn,
                    double step = 1) const {
    // Missing by a tenth of the noise adds almost nothing to the error.
    constexpr double kNoiseShare = 0.1;
    // A tighter relative tolerance would cost time for no visible gain.
    constexpr double kValueShare = 0.004;
    const Reading combined = combine(estimate, {drawn, flipped_ * flipped_});
    const double noise = std::min(combined.sd(), std::abs(combined.value));
    return {combined.value, std::max({step / 2, kNoiseShare * noise,
                                      kValueShare * combined.value})};
  }

 private:
  double flipped_ = std::numeric_limits<double>::infinity();
};

}  // namespace graphveil
