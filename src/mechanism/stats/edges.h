// The number of edges. One edge moves it by 1. Capped, it is a capped_tally()
// with one cell, so a node moves it by the cap.
#pragma once

#include "mechanism/capped.h"

namespace graphveil {

// One count for each lane.
inline Values lane_edges(const LinkedGraph& graph, const Query& /*query*/) {
  const Nodes& nodes = graph.nodes;
  return tally(graph.links, nodes.lanes(), [&nodes](const Edge& link) {
    return nodes.lane(nodes.part(link.from));
  });
}

inline Values capped_edges(const LinkedGraph& graph, const Query& query) {
  return capped_tally(graph, query, 1, [](const Edge&) { return 0; });
}

inline constexpr Count kEdgesCounts[] = {
    {"edges", Unit::kEdge, constant<1>, lane_edges},
    {"edges", Unit::kVertex, times_cap<1>, capped_edges}};

}  // namespace graphveil
