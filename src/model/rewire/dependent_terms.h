// Measures a draw's mutual ties and components, and sets their goals.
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

inline Score mutual_score(const std::vector<Edge>& links, const Nodes& nodes,
                          const Reciprocity& reciprocity,
                          const GoalSetter& goal) {
  if (!nodes.directed()) return {};
  const std::size_t ties = skeleton(links, nodes).slots() / 2;
  const auto drawn = static_cast<double>(links.size() - ties);
  return {goal(reciprocity.mutual(), drawn), drawn};
}

inline void score_components(Shape& shape, const std::vector<Edge>& links,
                             const Evidence& evidence, const GoalSetter& goal) {
  // Most islands of a social network are pairs and triples.
  constexpr double kUsualIsland = 3;
  // Few swaps can make an island, so one is worth four of any other.
  constexpr double kUnit = 0.25;
  // An island more or less in so many vertices does not show.
  constexpr double kUnseen = 1000;
  const int cap = shape.island_cap = evidence.island_cap;
  if (cap == 0) return;
  const int n = evidence.nodes.vertices();
  const std::vector<int> sizes =
      component_sizes(component_roots(links, evidence.nodes));
  const auto total = [&sizes](int up_to) {
    return static_cast<double>(capped_total(sizes, up_to));
  };
  // Degrees alone give a sparse graph some pairs and trees, so those are
  // expected. Other islands come from the model's triangles, and need evidence.
  const double trees = total(n) - static_cast<double>(links.size());
  const auto pairs =
      static_cast<double>(std::count(sizes.begin(), sizes.end(), 2));
  const double count = std::max(
      believe(evidence.components, std::max(trees, pairs) + 1, total(n) / 2),
      1.0);
  const double held = std::min(kUsualIsland * (count - 1) + cap, total(n));
  const auto score = [&](const Reading& read, double value, int up_to,
                         double size) {
    Goal aim = goal({value, read.exists() ? read.variance : 0}, total(up_to));
    aim.slack = std::max(aim.slack, size * n / kUnseen);
    return Score{aim, total(up_to), size * kUnit};
  };
  shape.components = score(evidence.components, count, 1, 1);
  shape.islands =
      score(evidence.islands, believe(evidence.islands, held, total(n)), cap,
            kUsualIsland);
  // Unless they were counted, islands may be half a vertex off the usual size.
  if (!evidence.islands.exists()) shape.islands.goal.slack += count / 2;
}

}  // namespace graphveil
