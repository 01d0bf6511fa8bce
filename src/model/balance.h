// Scales the candidates' odds so that vertices expect their target degrees.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/candidates.h"
#include "model/evidence.h"
#include "support/memory.h"
#include "support/parallel.h"

namespace graphveil {

// A vertex's factor on its odds, with the mean and variance of its degree were
// the candidates drawn independently. One cache line serves all three.
struct alignas(16) DegreeTally {
  float scale = 1;
  float mean = 0;
  float variance = 0;
};

inline void tally_degrees(const Candidate* pair, const Candidate* end,
                          std::vector<DegreeTally>& tallies) {
  constexpr std::ptrdiff_t kAhead = 24;
  for (; pair != end; ++pair) {
    if (end - pair > kAhead) __builtin_prefetch(&tallies[pair[kAhead].to]);
    DegreeTally& from = tallies[pair->from];
    DegreeTally& to = tallies[pair->to];
    const float odds = pair->odds * from.scale * to.scale;
    const float absent = 1 / (1 + odds);
    const float p = odds * absent;
    from.mean += p;
    from.variance += p * absent;
    to.mean += p;
    to.variance += p * absent;
  }
}

inline std::vector<Reading> expected_degrees(
    const std::vector<Candidate>& candidates, int n) {
  std::vector<DegreeTally> tallies(n);
  tally_degrees(candidates.data(), candidates.data() + candidates.size(),
                tallies);
  std::vector<Reading> degrees(n);
  for (int v = 0; v < n; ++v)
    degrees[v] = {tallies[v].mean, tallies[v].variance};
  return degrees;
}

inline void balance(std::vector<Candidate>& candidates,
                    const std::vector<int>& target, const Workers& workers) {
  // Always two halves, so that sums round alike for any number of threads.
  std::array<std::vector<DegreeTally>, 2> halves = {
      zeros<DegreeTally>(target.size()), zeros<DegreeTally>(target.size())};
  const std::size_t size = candidates.size();
  const int threads = size > 50000 ? workers.threads : 1;
  for (int iteration = 0; iteration < 8; ++iteration) {
    parallel_for(2, threads, workers.monitor,
                 [&](std::size_t half, const Monitor&) {
                   tally_degrees(candidates.data() + size * half / 2,
                                 candidates.data() + size * (half + 1) / 2,
                                 halves[half]);
                 });
    double error = 0;
    double scatter = 0;
    for (std::size_t v = 0; v < target.size(); ++v) {
      const float gap =
          static_cast<float>(target[v]) - halves[0][v].mean - halves[1][v].mean;
      const float variance = halves[0][v].variance + halves[1][v].variance;
      error += gap * gap;
      scatter += variance;
      // Both ends move at once, so each takes only part of Newton's step.
      const float step =
          0.7F * std::clamp(gap / (variance + 0.1F), -2.0F, 2.0F);
      halves[0][v] = halves[1][v] = {halves[0][v].scale * std::exp(step), 0, 0};
    }
    if (error < 0.05 * scatter) break;
  }
  for (Candidate& pair : candidates) {
    pair = make_candidate(
        pair.from, pair.to,
        pair.odds * halves[0][pair.from].scale * halves[0][pair.to].scale);
  }
}

}  // namespace graphveil
