// The parts of the assortativity by public groups. An edge lies in one of the
// two cells of matches, and a node can fill both up to the cap. The volumes are
// the groups' sums of degrees: capped_ends(), which a node moves by twice the
// cap.
#pragma once

#include "mechanism/capped.h"

namespace graphveil {

// The edges between groups, then those within one.
template <bool Capped>
Values matches(const LinkedGraph& graph, const Query& query) {
  const Nodes& nodes = graph.nodes;
  const auto& group = query.group(nodes.vertices(), nodes.vertices());
  const auto cell = [&](const Edge& link) {
    return group.at(link.from) == group.at(nodes.vertex(link.to)) ? 1 : 0;
  };
  return Capped ? capped_tally(graph, query, 2, cell)
                : tally(graph.links, 2, cell);
}

// The ends in each group: those of senders, then any of receivers.
inline Values capped_volumes(const LinkedGraph& graph, const Query& query) {
  const Nodes& nodes = graph.nodes;
  const auto& group = query.group(nodes.vertices(), query.positive("groups"));
  const std::size_t groups = query.positive("groups");
  return capped_ends(graph, query, query.directed ? 2 * groups : groups,
                     [&](int node, int) {
                       const int v = nodes.vertex(node);
                       return (v == node ? 0 : groups) + group.at(v);
                     });
}

inline constexpr Count kAssortativityCounts[] = {
    {"matches", Unit::kEdge, constant<1>, matches<false>},
    {"matches", Unit::kVertex, times_cap<2>, matches<true>},
    {"volumes", Unit::kVertex, times_cap<2>, capped_volumes}};

}  // namespace graphveil
