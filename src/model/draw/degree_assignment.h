// Decides which node gets which degree in a draw.
#pragma once

#include <vector>

#include "model/common/model_random.h"
#include "model/draw/calibration.h"
#include "model/draw/candidate.h"
#include "model/fit/degree_posterior.h"
#include "model/fit/mixing.h"

namespace graphveil {

// A key for each node, by which degrees are handed out. Where `candidates` come
// from flips, they know what the readings of degrees do not: whether a node's
// released pairs fall where links are likely.
inline std::vector<double> degree_keys(const DegreePosterior& degrees,
                                       const std::vector<Candidate>* candidates,
                                       int nodes, ModelRandom& random) {
  // Equal keys are told apart at random, by less than any real difference.
  constexpr double kTieBreak = 1e-3;
  std::vector<double> keys(nodes);
  if (candidates == nullptr) {
    for (int v = 0; v < nodes; ++v) {
      keys[v] = degrees.draw(v, random) + random.uniform();
    }
    return keys;
  }
  const std::vector<Reading> by_pairs = expected_degrees(*candidates, nodes);
  for (int v = 0; v < nodes; ++v) {
    keys[v] =
        combine(by_pairs[v], degrees[v]).value + kTieBreak * random.uniform();
  }
  return keys;
}

// The degrees of a draw. A vertex's two keys are drawn together by the `tied`
// share of its arcs, and each group's are scaled until it has its volume.
inline std::vector<int> deal_degrees(const DegreePosterior& degrees,
                                     std::vector<double> keys,
                                     const Nodes& nodes, double tied,
                                     const std::vector<Mixing>& mixings,
                                     ModelRandom& random) {
  // Volumes follow the keys at most in proportion, and so many half steps come
  // within a few percent. The groups of a large graph start nearer.
  const int steps = nodes.size() > kManyEdges ? 4 : 12;
  for (int v = 0; v < nodes.vertices() && nodes.directed(); ++v) {
    const double shift = tied * (keys[nodes.twin(v)] - keys[v]) / 2;
    keys[v] += shift;
    keys[nodes.twin(v)] -= shift;
  }
  const double offset = random.uniform();
  std::vector<int> dealt = degrees.deal(keys, offset);
  // Keys that are nearly equal would send whole groups to the top and back.
  for (int v = 0; v < nodes.size() && !mixings.empty(); ++v) {
    keys[v] = dealt[v] + random.uniform();
  }
  for (int step = 0; step < steps; ++step) {
    for (const Mixing& mixing : mixings) {
      if (!mixing.has_table()) continue;
      const std::vector<double> shortfall = mixing.shortfall(dealt);
      for (int v = 0; v < nodes.size(); ++v) {
        keys[v] *= std::sqrt(shortfall[mixing.class_of(v)]);
      }
      dealt = degrees.deal(keys, offset);
    }
  }
  return dealt;
}

}  // namespace graphveil
