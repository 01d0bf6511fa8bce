// The harm of each candidate for a cap: about how many nodes it would cut. Hubs
// show that in a dense graph, and the links that twice the cap adds do in a
// sparse one. A node moves either by at most 1; see the vignette "proofs".
#pragma once

#include "mechanism/capped.h"

namespace graphveil {

inline Values cap_harms(const LinkedGraph& graph, const Query& query) {
  const std::vector<int>& caps = query.settings.at("caps");
  if (caps.empty() || *std::min_element(caps.begin(), caps.end()) < 1) {
    throw std::invalid_argument("a cap is below 1");
  }
  std::vector<int> degrees = graph.degrees();
  std::sort(degrees.rbegin(), degrees.rend());
  const auto kept = [&](std::int64_t cap) {
    const bool binds = !degrees.empty() && cap < degrees.front();
    if (!binds) return static_cast<std::int64_t>(graph.links.size());
    return static_cast<std::int64_t>(
        within_cap(graph.links, graph.nodes.size(), static_cast<int>(cap))
            .size());
  };
  Values harms;
  for (const int cap : caps) {
    query.workers.monitor(static_cast<double>(harms.size()) /
                          static_cast<double>(caps.size()));
    const std::int64_t wide = cap;
    // The least k for which at most k degrees pass cap + k.
    std::int64_t k = 0;
    while (k < graph.nodes.size() && degrees[k] - k > cap) ++k;
    harms.push_back(std::max(k, (kept(2 * wide) - kept(wide)) / (3 * wide)));
  }
  return harms;
}

inline constexpr Count kCapCounts[] = {
    {"harms", Unit::kVertex, nodes_per_vertex, cap_harms, Noise::kChoice}};

}  // namespace graphveil
