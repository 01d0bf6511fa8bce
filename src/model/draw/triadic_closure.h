// Raises the odds of released pairs whose ends have likely neighbours in
// common.
//
// A share c of a network's ties closes a wedge. So the prior odds of a pair are
// 1 - c times those of the blocks, plus c times the sum of 1 / degree over its
// common neighbours. Over all pairs, both terms add up to the number of edges.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/draw/calibration.h"
#include "model/draw/candidate.h"
#include "model/draw/expected_triangles.h"
#include "model/fit/block_model.h"
#include "model/fit/degree_posterior.h"

namespace graphveil {

// The share of wedges that are closed, taken one standard deviation low.
inline double estimate_transitivity(const Evidence& evidence,
                                    const DegreePosterior& degrees,
                                    double coupling) {
  const Nodes& nodes = evidence.nodes;
  const double ties = nodes.directed() ? 1 - coupling / 2 : 1;
  double wedges = kTiny;
  for (int v = 0; v < nodes.vertices(); ++v) {
    Reading degree = degrees[v];
    if (nodes.directed()) {
      const Reading& in = degrees[nodes.other_role(v)];
      degree = {ties * (degree.value + in.value),
                ties * ties * (degree.variance + in.variance)};
    }
    wedges +=
        std::max(degree.value * (degree.value - 1) + degree.variance, 0.0) / 2 /
        std::max<double>(degree.value, evidence.pivot);
  }
  const Reading& closure = evidence.closure;
  return std::clamp((closure.value - closure.sd()) / wedges, 0.0, 1.0);
}

// `candidates` are sorted, and keep their expected number of links.
inline void close_triads(Candidates& candidates, const BlockModel& model,
                         double transitivity, const Workers& workers) {
  // Each round finds smaller cliques than the last; more would fit noise.
  constexpr int kRounds = 5;
  // Some ties close no wedge, even in a network of cliques.
  constexpr double kMaxClosing = 0.9;
  const Nodes& nodes = model.nodes();
  const double closing = std::min(std::sqrt(transitivity), kMaxClosing);
  if (closing == 0) return;
  const ExpectedTriangles triangles(candidates, nodes);
  const Candidates prior = candidates;
  double edges = 0;
  for (const Candidate& pair : prior) edges += probability(pair.odds);
  double scale = 1;
  for (int round = 0; round < kRounds; ++round) {
    const std::vector<Reading> degrees =
        expected_degrees(candidates, nodes.size());
    std::vector<float> weight(nodes.vertices(), static_cast<float>(kTiny));
    for (int node = 0; node < nodes.size(); ++node) {
      weight[nodes.vertex(node)] += static_cast<float>(degrees[node].value);
    }
    for (float& value : weight)
      value = (nodes.directed() ? 0.5F : 1) / std::max(value, 1.0F);
    const std::vector<float> common =
        triangles.common_neighbours(candidates, weight, workers);
    for (std::size_t k = 0; k < prior.size(); ++k) {
      const double blocks = model.odds(prior[k].from, prior[k].to);
      candidates[k] = prior[k];
      scale_odds(
          candidates[k],
          scale * (1 - closing + closing * common[k] * (1 + blocks) / blocks));
    }
    scale *= calibrate_total(candidates, edges);
  }
}

// Adds the pairs that would close a wedge of `links`, each with the odds
// `closing` over the degree of its centre. The result is sorted.
inline void add_wedges(Candidates& candidates, const std::vector<Edge>& links,
                       const Nodes& nodes, double closing,
                       ModelRandom& random) {
  // At a hub, each neighbour is paired with only this many others.
  constexpr std::size_t kMaxPartners = 8;
  const Adjacency graph = skeleton(links, nodes);
  for (int w = 0; w < graph.size(); ++w) {
    std::vector<int> neighbours(graph[w].begin(), graph[w].end());
    random.shuffle(neighbours);
    const double odds = closing / static_cast<double>(std::min(
                                      neighbours.size(), kMaxPartners));
    for (std::size_t j = 1; j < neighbours.size(); ++j) {
      for (std::size_t i = j - std::min(j, kMaxPartners); i < j; ++i) {
        add_dyad(candidates, neighbours[i], neighbours[j], odds, nodes);
      }
    }
  }
  sort_candidates(candidates, nodes.size());
}

}  // namespace graphveil
