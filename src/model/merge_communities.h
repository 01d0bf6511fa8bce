// Merges communities down to a given number.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "graph/components.h"
#include "graph/edge_list.h"

namespace graphveil {

// Repeatedly merges the community of least volume into the one that gives the
// highest modularity. Communities are numbered from 0, without gaps.
inline std::vector<int> merge_communities(std::vector<int> membership,
                                          int communities,
                                          const EdgeList& edges,
                                          const std::vector<double>& weights,
                                          int wanted) {
  std::vector<std::map<int, double>> links(communities);
  std::vector<double> volume(communities);
  double total = 0;
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const int a = membership[edges.from(e)];
    const int b = membership[edges.to(e)];
    volume[a] += weights[e];
    volume[b] += weights[e];
    total += 2 * weights[e];
    if (a != b) links[a][b] = links[b][a] += weights[e];
  }
  std::set<std::pair<double, int>> by_volume;
  for (int c = 0; c < communities; ++c) by_volume.emplace(volume[c], c);

  Components merged(communities);
  while (merged.count() > wanted) {
    const int small = by_volume.begin()->second;
    by_volume.erase(by_volume.begin());
    // Among the communities that it has no link to, the smallest is best.
    int best = by_volume.begin()->second;
    const auto gain = [&](int other) {
      const auto link = links[small].find(other);
      return (link == links[small].end() ? 0 : link->second) * total -
             volume[small] * volume[other];
    };
    for (const auto& link : links[small]) {
      if (gain(link.first) > gain(best)) best = link.first;
    }
    for (const auto& [other, weight] : links[small]) {
      links[other].erase(small);
      if (other != best) links[best][other] = links[other][best] += weight;
    }
    by_volume.erase({volume[best], best});
    by_volume.emplace(volume[best] += volume[small], best);
    merged.join(small, best);
  }
  for (int& community : membership) community = merged.root(community);
  return membership;
}

}  // namespace graphveil
