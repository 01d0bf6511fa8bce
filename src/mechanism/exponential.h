// The exponential mechanism over whole graphs. It is the oracle for the flip
// sampler, so it uses none of that code and never treats pairs separately.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "graph/edge_set.h"
#include "random/bernoulli.h"
#include "random/key_stream.h"

namespace graphveil {

// A graph on at most 7 vertices: bit k is pair k.
using GraphId = std::uint32_t;

inline GraphId graph_id(const EdgeSet& graph) {
  GraphId id = 0;
  for (const std::uint64_t pair : graph.pairs) id |= GraphId{1} << pair;
  return id;
}

inline int id_distance(GraphId a, GraphId b) {
  return __builtin_popcount(a ^ b);
}

// The log of an output's weight. Zero distance costs nothing at any rate.
inline double log_weight(double distance, double rate) {
  return distance == 0 ? 0 : -distance * rate;
}

// The closed form, where rate = epsilon / adjacency.
inline double exponential_log_probability(double distance, double pairs,
                                          double rate) {
  return log_weight(distance, rate) - pairs * std::log1p(std::exp(-rate));
}

// The probability of each id, normalised by summing over all of them.
inline std::vector<double> enumerate_exponential(const EdgeSet& graph,
                                                 double rate) {
  const GraphId input = graph_id(graph);
  std::vector<double> probability(std::size_t{1} << graph.space.size());
  for (GraphId id = 0; id < probability.size(); ++id) {
    probability[id] = std::exp(log_weight(id_distance(id, input), rate));
  }
  // Summing by halves keeps the rounding error of 2^21 terms small.
  std::vector<double> sums = probability;
  for (std::size_t half = sums.size() / 2; half > 0; half /= 2) {
    for (std::size_t k = 0; k < half; ++k) sums[k] += sums[k + half];
  }
  for (double& p : probability) p /= sums[0];
  return probability;
}

// Proposes uniform graphs and accepts one with probability weight^distance,
// which samples the mechanism exactly in at most 2^21 expected tries.
inline EdgeSet sample_exponential(const EdgeSet& graph, double weight,
                                  KeyStream& stream) {
  const GraphId input = graph_id(graph);
  const std::uint64_t pairs = graph.space.size();
  const Coin coin(weight);
  while (true) {
    const auto id = static_cast<GraphId>(
        uniform_up_to(stream, (std::uint64_t{1} << pairs) - 1));
    int coins = id_distance(id, input);
    while (coins > 0 && coin.toss(stream)) --coins;
    if (coins > 0) continue;
    EdgeSet output{graph.space, {}};
    for (std::uint64_t pair = 0; pair < pairs; ++pair) {
      if (((id >> pair) & 1) != 0) output.pairs.push_back(pair);
    }
    return output;
  }
}

}  // namespace graphveil
