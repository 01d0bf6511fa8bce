// The objective's terms for mutual ties and components, with their targets.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "graph/islands.h"
#include "graph/nodes.h"
#include "model/common/evidence.h"
#include "model/common/totals.h"
#include "model/draw/reciprocity.h"
#include "model/rewire/objective.h"

namespace graphveil {

inline Term mutual_term(const std::vector<Edge>& links, const Nodes& nodes,
                        const Reciprocity& reciprocity,
                        const TargetSetter& set_target) {
  if (!nodes.directed()) return {};
  const std::size_t ties = skeleton(links, nodes).slots() / 2;
  const auto drawn = static_cast<double>(links.size() - ties);
  return {set_target(reciprocity.mutual(), drawn), drawn};
}

inline void set_components(DependentTerms& terms,
                           const std::vector<Edge>& links,
                           const Evidence& evidence,
                           const TargetSetter& set_target) {
  // Most islands (small components) of a social network are pairs and triples.
  constexpr double kIslandSize = 3;
  // Few swaps can make an island, so it counts four times as much as usual.
  constexpr double kUnit = 0.25;
  // The tolerance is at least one island in this many vertices.
  constexpr double kPerVertices = 1000;
  const int cap = terms.island_cap = evidence.island_cap;
  if (cap == 0) return;
  const int n = evidence.nodes.vertices();
  const std::vector<int> sizes =
      component_sizes(component_roots(links, evidence.nodes));
  const auto total = [&sizes](int up_to) {
    return static_cast<double>(capped_total(sizes, up_to));
  };
  // The prior expects the pairs and trees that degrees alone give a sparse
  // graph. Other islands come from the model's triangles, and need evidence.
  const double trees = total(n) - static_cast<double>(links.size());
  const auto pairs =
      static_cast<double>(std::count(sizes.begin(), sizes.end(), 2));
  const double expected = std::max(trees, pairs) + 1;
  const double count = std::max(
      posterior_total(evidence.components, expected, total(n) / 2), 1.0);
  const double typical = std::min(kIslandSize * (count - 1) + cap, total(n));
  const auto term = [&](const Reading& reading, double value, int up_to,
                        double size) {
    Target target = set_target({value, reading.exists() ? reading.variance : 0},
                               total(up_to));
    target.tolerance = std::max(target.tolerance, size * n / kPerVertices);
    return Term{target, total(up_to), size * kUnit};
  };
  terms.components = term(evidence.components, count, 1, 1);
  const double vertices = posterior_total(evidence.islands, typical, total(n));
  terms.islands = term(evidence.islands, vertices, cap, kIslandSize);
  // Without a reading, the mean size of an island may be off by half a vertex.
  if (!evidence.islands.exists()) terms.islands.target.tolerance += count / 2;
}

}  // namespace graphveil
