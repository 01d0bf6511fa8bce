// Invented circles of friends, for a model whose flips show no triangles.
//
// Random pairs of a large block close none. So each cluster is cut into circles
// of vertices with similar attributes and degrees, whose pairs all become
// candidates.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/draw/candidate.h"
#include "model/fit/block_model.h"
#include "model/fit/mixing.h"

namespace graphveil {

// Each vertex's neighbours, if a `tied` share of its arcs is mutual.
inline std::vector<double> vertex_degrees(const std::vector<int>& degrees,
                                          const Nodes& nodes, double tied) {
  std::vector<double> ties(nodes.vertices());
  for (int node = 0; node < nodes.size(); ++node) {
    ties[nodes.vertex(node)] += degrees[node] * (1 - tied / 2);
  }
  return ties;
}

// The probability of a tie within a circle. In one as large as its members'
// degrees, a density p closes a share p^3 of their wedges. It only has to start
// the tilt near its end.
inline double circle_density(const BlockModel& model,
                             const std::vector<double>& degrees,
                             const Evidence& evidence) {
  // The tilt needs both circles and other pairs to move odds between.
  constexpr double kSparsest = 0.1;
  constexpr double kDensest = 0.7;
  std::vector<double> trace(model.clusters());
  double wedges = kTiny;
  for (int v = 0; v < model.nodes().vertices(); ++v) {
    wedges += degrees[v] * std::max(degrees[v] - 1, 0.0) / 2 /
              std::max<double>(degrees[v], evidence.pivot);
    trace[model.cluster(v)] += model.odds(v, model.nodes().twin(v));
  }
  double closure = evidence.closure.value - evidence.closure.deviation();
  // The blocks close some wedges by themselves.
  for (const double value : trace) {
    closure -= std::pow(value, 3) / 2 / evidence.pivot;
  }
  return std::clamp(std::cbrt(closure / wedges), kSparsest, kDensest);
}

// The vertices by cluster, then by attributes, then by falling degree.
inline std::vector<int> circle_order(const BlockModel& model,
                                     const std::vector<double>& degrees,
                                     const std::vector<Mixing>& mixings,
                                     ModelRandom& random) {
  // Degrees are blurred by up to this share, or equal ones would form cliques.
  constexpr double kBlur = 0.3;
  std::vector<double> keys;
  keys.reserve(degrees.size());
  for (const double degree : degrees) {
    keys.push_back(-degree * std::exp(kBlur * random.uniform()));
  }
  std::vector<int> order = order_of(keys);
  const auto sort_by = [&order](const auto& key) {
    std::stable_sort(order.begin(), order.end(),
                     [&key](int a, int b) { return key[a] < key[b]; });
  };
  std::vector<double> strengths;
  strengths.reserve(mixings.size());
  for (const Mixing& mixing : mixings) strengths.push_back(mixing.strength());
  std::vector<int> group(order.size());
  for (const int a : order_of(strengths)) {
    // Both ends of a tie keep to their own group as often as its strength says.
    const double loyal = std::sqrt(strengths[a]);
    for (std::size_t v = 0; v < group.size(); ++v) {
      group[v] = mixings[a].group(static_cast<int>(
          random.uniform() < loyal ? v : random.below(group.size())));
    }
    if (loyal > 0) sort_by(group);
  }
  for (const int v : order) group[v] = model.cluster(v);
  sort_by(group);
  return order;
}

// `candidates` hold the blocks' pairs, which give up odds to the circles.
// Returns each vertex's circle.
inline std::vector<int> add_circles(std::vector<Candidate>& candidates,
                                    const BlockModel& model,
                                    const std::vector<int>& node_degrees,
                                    const std::vector<Mixing>& mixings,
                                    const Evidence& evidence, double tied,
                                    ModelRandom& random) {
  const Nodes& nodes = model.nodes();
  const std::vector<double> degrees = vertex_degrees(node_degrees, nodes, tied);
  const double density = circle_density(model, degrees, evidence);
  for (Candidate& pair : candidates) {
    pair.odds =
        static_cast<float>(odds_of(probability(pair.odds) * (1 - density)));
  }
  const double odds =
      odds_of(nodes.directed() ? density / (2 - tied) : density);
  const std::vector<int> order = circle_order(model, degrees, mixings, random);
  std::vector<int> circle(order.size());
  std::vector<int> members;
  for (const int v : order) {
    circle[v] = v;
    // A triangle takes two ties of each member.
    if (degrees[v] < 2) continue;
    if (!members.empty() &&
        (model.cluster(v) != model.cluster(members[0]) ||
         static_cast<double>(members.size()) >
             std::min(degrees[v], degrees[members.back()]))) {
      members.clear();
    }
    for (const int u : members) {
      circle[v] = members[0];
      add_tie(candidates, u, v, odds, nodes);
    }
    members.push_back(v);
  }
  return circle;
}

// Slopes that favour the pairs within circles.
inline std::vector<float> circle_slopes(
    const std::vector<Candidate>& candidates, const std::vector<int>& circle,
    const Nodes& nodes) {
  std::vector<float> slopes = reserved<float>(candidates.size());
  for (const Candidate& pair : candidates) {
    const bool inside = circle[pair.from] == circle[nodes.vertex(pair.to)];
    slopes.push_back(inside ? 0.5F : -0.5F);
  }
  return slopes;
}

}  // namespace graphveil
