// The edges between public groups. An edge lies in one cell of the table, and a
// node has links in one cell for each group.
#pragma once

#include "mechanism/capped.h"

namespace graphveil {

// For groups of nodes, in the order of cell_of().
inline Values group_edges(const LinkedGraph& graph, const Query& query) {
  const int groups = query.positive("groups");
  const auto& group = query.group(graph.nodes.size(), groups);
  return tally(graph.links, cell_count(groups), [&group](const Edge& link) {
    return cell_of(group.at(link.from), group.at(link.to));
  });
}

// For groups of vertices: row by row, or without directions as above.
template <bool Capped>
Values mixing_table(const LinkedGraph& graph, const Query& query) {
  const int groups = query.positive("groups");
  const auto& group = query.group(graph.nodes.vertices(), groups);
  const int cells = query.directed ? groups * groups : cell_count(groups);
  const auto cell = [&](const Edge& link) {
    const int from = group.at(link.from);
    const int to = group.at(graph.nodes.vertex(link.to));
    return query.directed ? from * groups + to : cell_of(from, to);
  };
  return Capped ? capped_tally(graph, query, cells, cell)
                : tally(graph.links, cells, cell);
}

inline double cap_for_each_group(const Query& query) {
  return times_cap<1>(query) * query.positive("groups");
}

inline constexpr Count kMixingCounts[] = {
    {"group_edges", Unit::kEdge, constant<1>, group_edges},
    {"mixing", Unit::kEdge, constant<1>, mixing_table<false>},
    {"mixing", Unit::kVertex, cap_for_each_group, mixing_table<true>}};

}  // namespace graphveil
