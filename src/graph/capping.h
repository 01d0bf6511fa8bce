// Caps degrees greedily, so that one vertex changes the result only a little.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "graph/adjacency.h"
#include "support/radix_sort.h"

namespace graphveil {

// Goes through `links` in order, and keeps each whose ends both have under
// `cap` kept links of its class. class_of(link) is below `classes`, and must
// not depend on other links.
template <typename ClassOf>
std::vector<Edge> within_cap(std::vector<Edge> links, int nodes, int cap,
                             int classes, const ClassOf& class_of) {
  radix_sort(
      links, classes,
      [&class_of](const Edge& link) -> std::uint64_t { return class_of(link); },
      [](double) {});
  struct Load {
    int of_class = -1;
    int links = 0;
  };
  std::vector<Load> loads(nodes);
  std::vector<Edge> kept;
  for (const Edge& link : links) {
    const int own = class_of(link);
    Load& from = loads[link.from];
    Load& to = loads[link.to];
    if (from.of_class != own) from = {own, 0};
    if (to.of_class != own) to = {own, 0};
    if (from.links < cap && to.links < cap) {
      ++from.links;
      ++to.links;
      kept.push_back(link);
    }
  }
  return kept;
}

inline std::vector<Edge> within_cap(const std::vector<Edge>& links, int nodes,
                                    int cap) {
  return within_cap(links, nodes, cap, 1, [](const Edge&) { return 0; });
}

// The least k such that at most k degrees exceed cap + k. `degrees` descend.
inline std::int64_t hubs_over(const std::vector<int>& degrees, int cap) {
  std::size_t k = 0;
  while (k < degrees.size() && degrees[k] - static_cast<int>(k) > cap) ++k;
  return static_cast<std::int64_t>(k);
}

}  // namespace graphveil
