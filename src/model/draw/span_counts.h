// The number of real ties in each span, as the flips show it.
//
// The released pairs of a span, less those expected by chance, estimate its
// real ties. False ties can still vouch for each other a little, so the
// estimate of the shortcuts tends to be low.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "model/common/evidence.h"
#include "model/draw/spans.h"
#include "model/fit/fit.h"
#include "support/parallel.h"

namespace graphveil {

using SpanReadings = std::array<Reading, kSpans>;

class SpanCounter {
 public:
  // The arguments outlive this object, and `fit` has flips.
  SpanCounter(const Spans& spans, const Fit& fit)
      : spans_(spans), fit_(fit), nodes_(fit.evidence.nodes) {}

  // The pairs of each span are counted in a sample, which adds some variance.
  SpanReadings readings(std::uint64_t seed) const {
    // Beyond kManySamples, there is one for each false tie.
    constexpr double kSamplesPerFalseTie = 4;
    constexpr double kMinSamples = 1000;
    constexpr double kManySamples = 2e5;
    const Flips& flips = *fit_.evidence.flips;
    double pairs = 0;
    for (int lane = 0; lane < nodes_.lanes(); ++lane) {
      pairs += nodes_.pairs(lane);
    }
    const double false_ties = flips.gain * pairs;
    const double wanted =
        std::clamp(kSamplesPerFalseTie * false_ties, kMinSamples, kManySamples);
    const double samples =
        kParts * std::ceil(std::max(wanted, false_ties) / kParts);
    const BySpan released = released_spans();
    const BySpan sampled = sampled_spans(samples, seed);
    SpanReadings found;
    Reading rest{fit_.edges, 0};
    for (const Reading& lane : fit_.evidence.edges)
      rest.variance += lane.variance;
    for (int s = 0; s < kSpans; ++s) {
      const double share = sampled[s] / samples;
      found[s] = flips.edges_among(share * pairs, released[s]);
      found[s].variance += std::pow(false_ties / flips.slope(), 2) * share *
                           (1 - share) / samples;
      if (s == kShortcut) break;
      rest.value -= found[s].value;
      rest.variance += found[s].variance;
    }
    // Synthesis may know the number of edges better than the flips show it.
    Reading& shortcuts = found[kShortcut];
    if (rest.variance < shortcuts.variance) shortcuts = rest;
    return found;
  }

 private:
  static constexpr int kParts = 64;  // of the work, for any number of threads

  // The sum of what count(part, counts) adds to `counts` in each of kParts
  // parts.
  template <typename Count>
  BySpan count_spans(double work, const Count& count) const {
    std::array<BySpan, kParts> parts{};
    parallel_for(
        kParts,
        workers_for(static_cast<std::size_t>(work), fit_.workers).threads,
        fit_.workers.monitor, [&](std::size_t part, const Monitor&) {
          count(static_cast<int>(part), parts[part]);
        });
    BySpan total{};
    for (const BySpan& part : parts) {
      for (int s = 0; s < kSpans; ++s) total[s] += part[s];
    }
    return total;
  }

  BySpan released_spans() const {
    const Adjacency& shown = fit_.evidence.flips->graph;
    const auto work = static_cast<double>(shown.slots());
    return count_spans(work, [&](int part, BySpan& counts) {
      for (int u = part; u < nodes_.size(); u += kParts) {
        for (const int v : shown[u]) {
          if (v > u) ++counts[spans_(u, v)];
        }
      }
    });
  }

  // The spans of `samples` random pairs, a multiple of kParts.
  BySpan sampled_spans(double samples, std::uint64_t seed) const {
    return count_spans(samples, [&](int part, BySpan& counts) {
      ModelRandom random(seed + kParts + part);
      const auto any = [&] {
        return static_cast<int>(random.below(nodes_.vertices()));
      };
      for (auto left = static_cast<std::int64_t>(samples / kParts); left > 0;) {
        const int u = any();
        const int v = nodes_.partner_node(u, any());
        if (!nodes_.allows(u, v)) continue;
        ++counts[spans_(u, v)];
        --left;
      }
    });
  }

  const Spans& spans_;
  const Fit& fit_;
  const Nodes& nodes_;
};

// A quantile of the posterior of a count t of at most `upper`. The prior
// density of log t is t^power.
inline double rare_count(const Reading& reading, double upper, double power,
                         double share) {
  constexpr double kLeast = 0.3;  // rounds to none
  constexpr int kPoints = 400;
  // This many standard deviations above 0, the prior no longer matters.
  constexpr double kClear = 6;
  const double sd = std::max(reading.sd(), kLeast);
  const double centre = std::clamp(reading.value, 0.0, upper);
  const double low = std::max(centre - kClear * sd, kLeast);
  const double high = std::max(std::min(centre + kClear * sd, upper), low);
  const auto value = [&](double k) {
    return low * std::pow(high / low, k / (kPoints - 1));
  };
  std::vector<double> mass(kPoints);
  for (int k = 0; k < kPoints; ++k) {
    mass[k] = power * std::log(value(k)) -
              std::pow((value(k) - reading.value) / sd, 2) / 2;
  }
  exponentiate(mass.data(), mass.size(), std::log(kTiny * kTiny));
  std::partial_sum(mass.begin(), mass.end(), mass.begin());
  return value(static_cast<double>(
      std::lower_bound(mass.begin(), mass.end(), share * mass.back()) -
      mass.begin()));
}

}  // namespace graphveil
