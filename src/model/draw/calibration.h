// Scales the candidates' odds until the expected margins meet their targets.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/common/evidence.h"
#include "model/draw/candidate.h"
#include "model/draw/margins.h"
#include "support/memory.h"
#include "support/parallel.h"

namespace graphveil {

// A node's factor on its odds, with the mean and variance of its degree were
// the candidates drawn independently. One cache line serves all three.
struct alignas(16) DegreeSums {
  float scale = 1;
  float mean = 0;
  float variance = 0;
};

inline void sum_degrees(const Candidate* pair, const Candidate* end,
                        std::vector<DegreeSums>& sums) {
  constexpr std::ptrdiff_t kPrefetch = 24;  // hides memory latency
  for (; pair != end; ++pair) {
    if (end - pair > kPrefetch) __builtin_prefetch(&sums[pair[kPrefetch].to]);
    DegreeSums& from = sums[pair->from];
    DegreeSums& to = sums[pair->to];
    const float odds = pair->odds * from.scale * to.scale;
    const float absent = 1 / (1 + odds);
    const float p = odds * absent;
    from.mean += p;
    from.variance += p * absent;
    to.mean += p;
    to.variance += p * absent;
  }
}

inline std::vector<Reading> expected_degrees(const Candidates& candidates,
                                             int n) {
  std::vector<DegreeSums> sums(n);
  sum_degrees(candidates.data(), candidates.data() + candidates.size(), sums);
  std::vector<Reading> degrees(n);
  for (int v = 0; v < n; ++v) degrees[v] = {sums[v].mean, sums[v].variance};
  return degrees;
}

// The limit on one step in log odds, since Newton's method can overshoot.
constexpr float kMaxStep = 2;

// The factor on the odds that takes an expected `count` toward `target`. The
// step is for the log of the count, which is nearer to linear.
inline double newton_factor(const Reading& count, double target) {
  const double step =
      std::log((std::max(target, 0.0) + kTiny) / (count.value + kTiny)) *
      (count.value + 1) / (count.variance + 1);
  return std::exp(std::clamp<double>(step, -kMaxStep, kMaxStep));
}

inline void calibrate_degrees(Candidates& candidates,
                              const std::vector<int>& target,
                              const Workers& workers) {
  // It stops once the squared error is this share of the sampling variance.
  constexpr double kTolerance = 0.05;
  constexpr int kSteps = 8;
  // Both ends of a pair move at once, so each takes part of Newton's step.
  constexpr float kDamping = 0.7F;
  // A node whose candidates are all certain has no variance to divide by.
  constexpr float kMinVariance = 0.1F;
  // Always two halves, so that sums round alike for any number of threads.
  std::array<std::vector<DegreeSums>, 2> halves = {
      zeros<DegreeSums>(target.size()), zeros<DegreeSums>(target.size())};
  const std::size_t size = candidates.size();
  const int threads = workers_for(kSteps * size, workers).threads;
  for (int iteration = 0; iteration < kSteps; ++iteration) {
    parallel_for(
        2, threads, workers.monitor, [&](std::size_t half, const Monitor&) {
          sum_degrees(candidates.data() + size * half / 2,
                      candidates.data() + size * (half + 1) / 2, halves[half]);
        });
    double error = 0;
    double total_variance = 0;
    for (std::size_t v = 0; v < target.size(); ++v) {
      const float gap =
          static_cast<float>(target[v]) - halves[0][v].mean - halves[1][v].mean;
      const float variance = halves[0][v].variance + halves[1][v].variance;
      error += gap * gap;
      total_variance += variance;
      const float step = kDamping * std::clamp(gap / (variance + kMinVariance),
                                               -kMaxStep, kMaxStep);
      halves[0][v] = halves[1][v] = {halves[0][v].scale * std::exp(step), 0, 0};
    }
    if (error < kTolerance * total_variance) break;
  }
  for (Candidate& pair : candidates) {
    scale_odds(pair, halves[0][pair.from].scale * halves[0][pair.to].scale);
  }
}

// Scales all odds alike until `edges` are expected, and returns the factor.
inline double calibrate_total(Candidates& candidates, double edges) {
  constexpr int kSteps = 3;  // it starts close, and need not end exact
  double factor = 1;
  for (int step = 0; step < kSteps; ++step) {
    double mean = 0;
    double variance = 0;
    for (const Candidate& pair : candidates) {
      const double p = probability(factor * pair.odds);
      mean += p;
      variance += p * (1 - p);
    }
    factor *= newton_factor({mean, variance}, edges);
  }
  for (Candidate& pair : candidates) scale_odds(pair, factor);
  return factor;
}

// The next two take one Newton step, and return true, if a target is missed by
// more than the sampling standard deviation.
inline bool calibrate_cells(Candidates& candidates, const TargetTable& table) {
  const std::vector<Reading> counts = table.expected(candidates);
  std::vector<double> factor(counts.size(), 1);
  bool needed = false;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    const double miss = table.targets[k].miss(counts[k].value);
    if (miss > 0) factor[k] = newton_factor(counts[k], table.targets[k].value);
    needed = needed || miss > counts[k].sd();
  }
  if (!needed) return false;
  for (Candidate& pair : candidates) {
    scale_odds(pair, factor[table.cell(pair.from, pair.to)]);
  }
  return true;
}

inline bool calibrate_gap(Candidates& candidates, const Margins& margins,
                          double edges) {
  if (!margins.gap.exists()) return false;
  const Reading gap = margins.expected_gap(candidates, edges);
  if (margins.gap.miss(gap.value) <= gap.sd()) return false;
  // Most gaps lie within 1/2 of their mean.
  const double step =
      std::clamp<double>((margins.gap.value - gap.value) / (gap.variance + 1),
                         -2 * kMaxStep, 2 * kMaxStep);
  const double mean = gap.value / edges;
  for (Candidate& pair : candidates) {
    scale_odds(pair, std::exp(static_cast<float>(
                         step * (margins.gap_of(pair.from, pair.to) - mean))));
  }
  return true;
}

// Iterative proportional fitting: each margin is corrected in turn.
inline void calibrate(Candidates& candidates, const Margins& margins,
                      double edges, const Workers& workers) {
  // Later calls and the rewiring correct the error that remains.
  const int rounds = edges > kManyEdges ? 1 : 5;
  for (int round = 0; round < rounds; ++round) {
    bool moved = calibrate_gap(candidates, margins, edges);
    for (const TargetTable& table : margins.tables) {
      moved = calibrate_cells(candidates, table) || moved;
    }
    if (round > 0 && !moved) break;
    calibrate_degrees(candidates, margins.degrees, workers);
  }
}

}  // namespace graphveil
