// Decides which node gets which degree in a draw.
#pragma once

#include <vector>

#include "model/common/model_random.h"
#include "model/draw/calibration.h"
#include "model/draw/candidate.h"
#include "model/fit/degree_posterior.h"
#include "model/fit/mixing.h"

namespace graphveil {

// A sort key for each node: higher keys get higher degrees. `candidates` that
// come from flips add to the degree readings, as they show whether a node's
// released pairs lie where links are likely.
inline std::vector<double> degree_keys(const DegreePosterior& degrees,
                                       const Candidates* candidates, int nodes,
                                       ModelRandom& random) {
  // Equal keys are ordered at random, by noise below any real difference.
  constexpr double kTieBreak = 1e-3;
  std::vector<double> keys(nodes);
  if (candidates == nullptr) {
    for (int v = 0; v < nodes; ++v) {
      keys[v] = degrees.draw(v, random) + random.uniform();
    }
    return keys;
  }
  const std::vector<Reading> from_pairs = expected_degrees(*candidates, nodes);
  for (int v = 0; v < nodes; ++v) {
    keys[v] =
        combine(from_pairs[v], degrees[v]).value + kTieBreak * random.uniform();
  }
  return keys;
}

// The degrees of a draw. A vertex's out-key and in-key move toward each other
// by the `coupling`. Each group's keys are scaled until it has its volume.
inline std::vector<int> assign_degrees(const DegreePosterior& degrees,
                                       std::vector<double> keys,
                                       const Nodes& nodes, double coupling,
                                       const std::vector<Mixing>& mixings,
                                       ModelRandom& random) {
  // A volume changes at most in proportion to its keys, so this many half steps
  // come within a few percent. The groups of a large graph start closer.
  const int steps = nodes.size() > kManyEdges ? 4 : 12;
  for (int v = 0; v < nodes.vertices() && nodes.directed(); ++v) {
    const double shift = coupling * (keys[nodes.other_role(v)] - keys[v]) / 2;
    keys[v] += shift;
    keys[nodes.other_role(v)] -= shift;
  }
  const double offset = random.uniform();
  std::vector<int> assigned = degrees.assign(keys, offset);
  // Scaling nearly equal keys would move whole groups past each other at once.
  for (int v = 0; v < nodes.size() && !mixings.empty(); ++v) {
    keys[v] = assigned[v] + random.uniform();
  }
  for (int step = 0; step < steps; ++step) {
    for (const Mixing& mixing : mixings) {
      if (!mixing.has_table()) continue;
      const std::vector<double> ratio = mixing.volume_ratios(assigned);
      for (int v = 0; v < nodes.size(); ++v) {
        keys[v] *= std::sqrt(ratio[mixing.class_of(v)]);
      }
      assigned = degrees.assign(keys, offset);
    }
  }
  // In a connected graph, a vertex has an arc in one role at least.
  for (int v = 0; v < nodes.vertices() && degrees.is_connected(); ++v) {
    const int other = nodes.other_role(v);
    if (assigned[v] + assigned[other] > 0) continue;
    assigned[degrees[v].value > degrees[other].value ? v : other] = 1;
  }
  return assigned;
}

}  // namespace graphveil
