// Plants dense groups, to supply triangles where the flips show none.
//
// Random pairs in a large block form few triangles. So each cluster is split
// into cliques of candidates, among vertices of similar attributes and degrees.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/draw/candidate.h"
#include "model/fit/block_model.h"
#include "model/fit/mixing.h"

namespace graphveil {

// Each vertex's number of neighbours, if a share `coupling` of arcs is mutual.
inline std::vector<double> vertex_degrees(const std::vector<int>& degrees,
                                          const Nodes& nodes, double coupling) {
  std::vector<double> ties(nodes.vertices());
  for (int node = 0; node < nodes.size(); ++node) {
    ties[nodes.vertex(node)] += degrees[node] * (1 - coupling / 2);
  }
  return ties;
}

// The probability p of a tie within a clique. One about as large as its
// members' degrees closes a share p^3 of their wedges. A rough value will do,
// as reweight_to() corrects the closure.
inline double clique_density(const BlockModel& model,
                             const std::vector<double>& degrees,
                             const Evidence& evidence) {
  // Reweighting needs some odds both inside the cliques and outside them.
  constexpr double kMinDensity = 0.1;
  constexpr double kMaxDensity = 0.7;
  std::vector<double> trace(model.clusters());
  double wedges = kTiny;
  for (int v = 0; v < model.nodes().vertices(); ++v) {
    wedges += degrees[v] * std::max(degrees[v] - 1, 0.0) / 2 /
              std::max<double>(degrees[v], evidence.pivot);
    trace[model.cluster(v)] += model.odds(v, model.nodes().other_role(v));
  }
  double closure = evidence.closure.value - evidence.closure.sd();
  // The blocks close some wedges by themselves.
  for (const double value : trace) {
    closure -= std::pow(value, 3) / 2 / evidence.pivot;
  }
  return std::clamp(std::cbrt(closure / wedges), kMinDensity, kMaxDensity);
}

// The vertices by cluster, then by attributes, then by falling degree.
inline std::vector<int> clique_order(const BlockModel& model,
                                     const std::vector<double>& degrees,
                                     const std::vector<Mixing>& mixings,
                                     ModelRandom& random) {
  // Degrees are jittered by up to this share, or equal ones would always meet.
  constexpr double kJitter = 0.3;
  std::vector<double> keys;
  keys.reserve(degrees.size());
  for (const double degree : degrees) {
    keys.push_back(-degree * std::exp(kJitter * random.uniform()));
  }
  std::vector<int> order = order_of(keys);
  const auto sort_by = [&order](const auto& key) {
    std::stable_sort(order.begin(), order.end(),
                     [&key](int a, int b) { return key[a] < key[b]; });
  };
  std::vector<double> homophily;
  homophily.reserve(mixings.size());
  for (const Mixing& mixing : mixings) homophily.push_back(mixing.homophily());
  std::vector<int> group(order.size());
  for (const int a : order_of(homophily)) {
    // The homophily is the chance that both ends sort with their own group.
    const double p_own_group = std::sqrt(homophily[a]);
    for (std::size_t v = 0; v < group.size(); ++v) {
      group[v] = mixings[a].group(static_cast<int>(
          random.uniform() < p_own_group ? v : random.below(group.size())));
    }
    if (p_own_group > 0) sort_by(group);
  }
  for (const int v : order) group[v] = model.cluster(v);
  sort_by(group);
  return order;
}

// Adds the cliques' pairs to `candidates`, and lowers the odds of the others to
// make room. Returns each vertex's clique.
inline std::vector<int> plant_cliques(Candidates& candidates,
                                      const BlockModel& model,
                                      const std::vector<int>& node_degrees,
                                      const std::vector<Mixing>& mixings,
                                      const Evidence& evidence, double coupling,
                                      ModelRandom& random) {
  const Nodes& nodes = model.nodes();
  const std::vector<double> degrees =
      vertex_degrees(node_degrees, nodes, coupling);
  const double density = clique_density(model, degrees, evidence);
  for (Candidate& pair : candidates) {
    pair.odds =
        static_cast<float>(odds_of(probability(pair.odds) * (1 - density)));
  }
  const double odds =
      odds_of(nodes.directed() ? density / (2 - coupling) : density);
  const std::vector<int> order = clique_order(model, degrees, mixings, random);
  std::vector<int> clique(order.size());
  std::vector<int> members;
  for (const int v : order) {
    clique[v] = v;
    // A triangle takes two ties of each member.
    if (degrees[v] < 2) continue;
    if (!members.empty() &&
        (model.cluster(v) != model.cluster(members[0]) ||
         static_cast<double>(members.size()) >
             std::min(degrees[v], degrees[members.back()]))) {
      members.clear();
    }
    for (const int u : members) {
      clique[v] = members[0];
      add_dyad(candidates, u, v, odds, nodes);
    }
    members.push_back(v);
  }
  return clique;
}

// A direction for reweight_to() that favours the pairs within cliques.
inline std::vector<float> clique_slopes(const Candidates& candidates,
                                        const std::vector<int>& clique,
                                        const Nodes& nodes) {
  std::vector<float> slopes = reserved<float>(candidates.size());
  for (const Candidate& pair : candidates) {
    const bool inside = clique[pair.from] == clique[nodes.vertex(pair.to)];
    slopes.push_back(inside ? 0.5F : -0.5F);
  }
  return slopes;
}

}  // namespace graphveil
