// Pairs by their arcs. A new arc is its pair's first or its second, and so
// raises one of the two counts by 1.
#pragma once

#include "mechanism/count.h"

namespace graphveil {

// The pairs of vertices with an arc, then those with two.
inline Values dyads(const LinkedGraph& graph, const Query& /*query*/) {
  const auto ties = static_cast<std::int64_t>(graph.undirected().slots() / 2);
  return {ties, static_cast<std::int64_t>(graph.links.size()) - ties};
}

inline Values mutual_dyads(const LinkedGraph& graph, const Query& query) {
  return {dyads(graph, query)[1]};
}

inline constexpr Count kReciprocityCounts[] = {
    {"dyads", Unit::kEdge, constant<1>, dyads},
    {"mutual", Unit::kEdge, constant<1>, mutual_dyads}};

}  // namespace graphveil
