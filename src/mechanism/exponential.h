// The exponential mechanism over whole graphs. It is the oracle for the flip
// sampler, so it uses none of that code and never treats pairs separately.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "graph/edge_set.h"
#include "mechanism/levels.h"
#include "random/bernoulli.h"
#include "random/key_stream.h"

namespace graphveil {

using GraphId = std::uint32_t;

// Every graph of a kind, numbered. Digit k of an id is the state of pair k: 0
// for no edge, or its level from 1. A graph without weights has one level.
class GraphIds {
 public:
  static constexpr std::uint64_t kMost = std::uint64_t{1} << 21;

  GraphIds(const PairSpace& space, int levels)
      : space_(space), base_(static_cast<GraphId>(levels) + 1) {
    for (std::uint64_t pair = 0; pair < space.size(); ++pair) {
      places_.push_back(static_cast<GraphId>(count_));
      count_ *= base_;
      if (count_ > kMost) throw std::length_error("too many graphs to list");
    }
  }

  std::uint64_t count() const { return count_; }

  // `levels` has one for each edge, or is empty for a graph without weights.
  GraphId id_of(const EdgeSet& graph, const std::vector<int>& levels) const {
    GraphId id = 0;
    for (std::size_t e = 0; e < graph.pairs.size(); ++e) {
      id += places_[graph.pairs[e]] * (levels.empty() ? 1 : levels[e]);
    }
    return id;
  }

  LevelledEdges graph_of(GraphId id) const {
    LevelledEdges graph{{space_, {}}, {}};
    for (std::uint64_t pair = 0; id > 0; ++pair, id /= base_) {
      if (id % base_ == 0) continue;
      graph.edges.pairs.push_back(pair);
      graph.levels.push_back(static_cast<int>(id % base_));
    }
    return graph;
  }

  // The number of pairs whose states differ.
  int distance(GraphId a, GraphId b) const {
    if (base_ == 2) return __builtin_popcount(a ^ b);
    int differing = 0;
    for (; a != b; a /= base_, b /= base_) {
      if (a % base_ != b % base_) ++differing;
    }
    return differing;
  }

 private:
  PairSpace space_;
  GraphId base_;
  std::vector<GraphId> places_;  // the value of each pair's digit
  std::uint64_t count_ = 1;
};

// The log of an output's weight. Zero distance costs nothing at any rate.
inline double log_weight(double distance, double rate) {
  return distance == 0 ? 0 : -distance * rate;
}

// The closed form, where rate = epsilon / adjacency.
inline double exponential_log_probability(double distance, double pairs,
                                          int levels, double rate) {
  return log_weight(distance, rate) -
         pairs * std::log1p(levels * std::exp(-rate));
}

// The probability of each id, normalised by summing over all of them.
inline std::vector<double> enumerate_exponential(const GraphIds& ids,
                                                 GraphId input, double rate) {
  std::vector<double> probability(ids.count());
  for (GraphId id = 0; id < probability.size(); ++id) {
    probability[id] = std::exp(log_weight(ids.distance(id, input), rate));
  }
  // Summing by halves keeps the rounding error of 2^21 terms small.
  std::vector<double> sums = probability;
  for (std::size_t size = sums.size(); size > 1;) {
    const std::size_t half = (size + 1) / 2;
    for (std::size_t k = half; k < size; ++k) sums[k - half] += sums[k];
    size = half;
  }
  for (double& p : probability) p /= sums[0];
  return probability;
}

// Proposes uniform graphs and accepts one with probability weight^distance,
// which samples the mechanism exactly in at most 2^21 expected tries.
inline GraphId sample_exponential(const GraphIds& ids, GraphId input,
                                  double weight, KeyStream& stream) {
  const Coin coin(weight);
  while (true) {
    const auto id =
        static_cast<GraphId>(uniform_up_to(stream, ids.count() - 1));
    int coins = ids.distance(id, input);
    while (coins > 0 && coin.toss(stream)) --coins;
    if (coins == 0) return id;
  }
}

}  // namespace graphveil
