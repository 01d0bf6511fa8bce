// Invented circles of friends, for a model that has no flips to learn from.
//
// Nothing then says where the triangles are, and random pairs of a large block
// close none. So each block is cut into circles of vertices with similar
// degrees, whose pairs all become candidates.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "model/block_model.h"
#include "model/candidates.h"
#include "model/evidence.h"
#include "model/model_random.h"

namespace graphveil {

// The share of wedges that the evidence shows closed, less the share that the
// blocks close by themselves. It only has to start the tilt near its end.
inline double unexplained_clustering(const BlockModel& model,
                                     const std::vector<int>& degrees,
                                     const Evidence& evidence) {
  std::vector<double> trace(model.blocks());
  double wedges = 1e-9;
  for (int v = 0; v < model.size(); ++v) {
    const double degree = degrees[v];
    wedges += degree * (degree - 1) / 2 / std::max(degrees[v], evidence.pivot);
    trace[model.block(v)] += model.odds(v, v);
  }
  double closure =
      evidence.closure.value - std::sqrt(evidence.closure.variance);
  for (const double value : trace) {
    closure -= std::pow(value, 3) / 2 / evidence.pivot;
  }
  return std::clamp(closure / wedges, 0.0, 1.0);
}

// `candidates` hold the blocks' pairs, which give up odds to the circles.
// Returns each vertex's circle.
inline std::vector<int> add_circles(std::vector<Candidate>& candidates,
                                    const BlockModel& model,
                                    const std::vector<int>& degrees,
                                    const Evidence& evidence,
                                    ModelRandom& random) {
  // In a circle as large as its members' degrees, a density p closes a share
  // p^3 of their wedges.
  const double density = std::clamp(
      std::cbrt(unexplained_clustering(model, degrees, evidence)), 0.1, 0.7);
  for (Candidate& pair : candidates) {
    const double p = probability(pair.odds) * (1 - density);
    pair.odds = static_cast<float>(p / (1 - p));
  }

  std::vector<std::pair<int, double>> keys(degrees.size());
  for (int v = 0; v < model.size(); ++v) {
    keys[v] = {model.block(v), -degrees[v] * (1 + 0.3 * random.uniform())};
  }
  const std::vector<int> order = order_of(keys);
  std::vector<int> circle(order.size());
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    while (last < order.size() &&
           model.block(order[last]) == model.block(order[first]) &&
           static_cast<int>(last - first) <= degrees[order[last]]) {
      for (std::size_t k = first; k < last; ++k) {
        candidates.push_back(
            make_candidate(order[k], order[last], density / (1 - density)));
      }
      circle[order[last++]] = order[first];
    }
  }
  return circle;
}

// Slopes that favour the pairs within circles.
inline std::vector<float> circle_slopes(
    const std::vector<Candidate>& candidates, const std::vector<int>& circle) {
  std::vector<float> slopes = reserved<float>(candidates.size());
  for (const Candidate& pair : candidates) {
    slopes.push_back(circle[pair.from] == circle[pair.to] ? 0.7F : -0.3F);
  }
  return slopes;
}

}  // namespace graphveil
