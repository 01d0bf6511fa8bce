// The odds that the original is connected, before its degrees are read.
//
// Many networks are connected by design, as when only the largest component was
// kept. Noise hides the difference between no tie and one, so a smooth law of
// degrees would give nearly all of them a few isolates. Only denoising uses
// this prior: synthesis measures its components, and a posterior spectrum has
// its own rule for doubtful zeros.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "model/common/evidence.h"

namespace graphveil {

// The isolates of a random graph with this many `ties`, whose degrees are
// negative binomial. It averages over one standard deviation each way.
inline double random_isolates(const Nodes& nodes, const Reading& ties) {
  // The vertices' rates of ties vary by half of their mean.
  constexpr double kShape = 4;
  const int sides = nodes.bipartite() ? 2 : 1;
  double isolates = 0;
  for (int side = 0; side < sides; ++side) {
    const double count = std::max(nodes.count(side), 1);
    for (const double noise : {-ties.sd(), ties.sd()}) {
      const double degree =
          2 * std::max(ties.value + noise, 0.0) / sides / count;
      isolates += count / 2 * std::pow(1 + degree / kShape, -kShape);
    }
  }
  return isolates;
}

// The log odds, given the `edges` in each lane.
inline double connected_log_odds(const Evidence& evidence,
                                 const std::vector<double>& edges) {
  // A dense graph counts as connected until the evidence is 20 to 1 against.
  constexpr double kDenseLogOdds = 3;
  // The odds are even where a random graph would have this many isolates.
  constexpr double kEvenIsolates = 20;
  Reading ties{std::accumulate(edges.begin(), edges.end(), 0.0), 0};
  if (!evidence.favours_connected ||
      ties.value < evidence.nodes.vertices() - 1) {
    return -std::numeric_limits<double>::infinity();
  }
  for (const Reading& lane : evidence.edges) ties.variance += lane.variance;
  ties.value -= std::clamp(evidence.mutual.value, 0.0, ties.value / 2);
  const double sparsity = random_isolates(evidence.nodes, ties) / kEvenIsolates;
  return kDenseLogOdds * (1 - sparsity * sparsity);
}

}  // namespace graphveil
