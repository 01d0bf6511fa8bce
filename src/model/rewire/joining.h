// Joins the stray pieces of a draw, where the original is taken to be
// connected.
//
// Bridges are drawn in proportion to their odds. For each, a link goes that no
// path needs, drawn in inverse proportion to its odds.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "graph/components.h"
#include "graph/islands.h"
#include "graph/nodes.h"
#include "model/common/model_random.h"
#include "model/draw/candidate.h"

namespace graphveil {

// Whether there are pieces outside the largest that are accidents of the draw,
// rather than groups that the evidence sets apart. `root` gives each vertex's.
inline bool has_strays(const std::vector<int>& root,
                       const Candidates& candidates, const Nodes& nodes) {
  // With more of the vertices outside it, no piece is the network's main body.
  constexpr double kMaxOutside = 1.0 / 3;
  // The prior's log odds for joining each piece, and for leaving none apart.
  constexpr double kEachLogOdds = 2;
  constexpr double kAllLogOdds = 7;
  // Candidates below about this probability were thinned out.
  constexpr double kMinChance = 0.01;
  const std::vector<int> sizes = component_sizes(root);
  const auto largest = std::max_element(sizes.begin(), sizes.end());
  if (*largest == nodes.vertices()) return false;
  if (*largest < (1 - kMaxOutside) * nodes.vertices()) return false;
  std::vector<double> apart(root.size(), 1);  // the chance that no tie leaves
  for (const Candidate& pair : candidates) {
    const int a = root[pair.from];
    const int b = root[nodes.vertex(pair.to)];
    if (a == b) continue;
    apart[a] /= 1 + pair.odds;
    apart[b] /= 1 + pair.odds;
  }
  double log_odds = kAllLogOdds;
  for (int v = 0; v < nodes.vertices(); ++v) {
    if (sizes[v] == 0 || v == largest - sizes.begin()) continue;
    log_odds += kEachLogOdds + std::log(std::max(1 - apart[v], kMinChance));
  }
  return log_odds > 0;
}

// The positions of the `links` outside one spanning forest, in the order in
// which they are to go. Both lists are sorted.
inline std::vector<int> spare_links(const std::vector<Edge>& links,
                                    const Candidates& candidates,
                                    const Nodes& nodes, ModelRandom& random) {
  constexpr double kUnlistedOdds = 0.01;  // of a link that is no candidate
  std::vector<double> waits;
  auto pair = candidates.begin();
  for (const Edge& link : links) {
    while (pair != candidates.end() && Edge{pair->from, pair->to} < link)
      ++pair;
    const bool listed = pair != candidates.end() && pair->from == link.from &&
                        pair->to == link.to;
    waits.push_back(-std::log(random.uniform()) *
                    (listed ? pair->odds : kUnlistedOdds));
  }
  // The forest takes the likeliest links, which leaves the unlikely ones spare.
  const std::vector<int> order = order_of(waits);
  Components forest(nodes.vertices());
  std::vector<int> spare;
  for (auto k = order.rbegin(); k != order.rend(); ++k) {
    const int before = forest.count();
    forest.join(links[*k].from, nodes.vertex(links[*k].to));
    if (forest.count() == before) spare.push_back(*k);
  }
  std::reverse(spare.begin(), spare.end());
  return spare;
}

// Puts a bridge in the place of each of the `spare` links, until the pieces are
// one. A piece that none of the `bridges` leaves stays apart.
inline void join_pieces(std::vector<Edge>& links, const std::vector<int>& spare,
                        const std::vector<int>& root, const Candidates& bridges,
                        const Nodes& nodes, ModelRandom& random) {
  Candidates crossing;
  std::vector<double> waits;  // exponential, at the rate of the odds
  for (const Candidate& pair : bridges) {
    if (root[pair.from] == root[nodes.vertex(pair.to)]) continue;
    crossing.push_back(pair);
    waits.push_back(-std::log(random.uniform()) / pair.odds);
  }
  Components joined(nodes.vertices());
  std::size_t moved = 0;
  for (const int k : order_of(waits)) {
    if (moved == spare.size()) break;
    const Candidate& pair = crossing[k];
    const int before = joined.count();
    joined.join(root[pair.from], root[nodes.vertex(pair.to)]);
    if (joined.count() < before) links[spare[moved++]] = {pair.from, pair.to};
  }
  sort_links(links, nodes.size());
}

}  // namespace graphveil
