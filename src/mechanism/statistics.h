// The integer statistics that the meter can release. Each comes with its
// sensitivity, which the privacy vignette proves.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "graph/adjacency.h"
#include "graph/closure.h"
#include "graph/edge_set.h"

namespace graphveil {

struct Statistic {
  std::vector<std::int64_t> values;
  double sensitivity;  // the most that one edge moves the values, in total
};

inline Adjacency adjacency_of(const EdgeSet& graph) {
  std::vector<Edge> edges = reserved<Edge>(graph.pairs.size());
  graph.emit([&edges](int from, int to) { edges.push_back({from, to}); });
  return {edges, graph.space.vertices()};
}

inline Statistic edge_count(const EdgeSet& graph) {
  return {{static_cast<std::int64_t>(graph.pairs.size())}, 1};
}

inline Statistic degree_counts(const EdgeSet& graph) {
  Statistic degrees{std::vector<std::int64_t>(graph.space.vertices()), 2};
  graph.emit([&degrees](int from, int to) {
    ++degrees.values[from];
    ++degrees.values[to];
  });
  return degrees;
}

// The edges between public groups, in the order (0,0), (1,0), (1,1), (2,0), ...
inline Statistic group_counts(const EdgeSet& graph,
                              const std::vector<int>& group, int groups) {
  Statistic counts{std::vector<std::int64_t>(groups * (groups + 1) / 2), 1};
  graph.emit([&](int from, int to) {
    const auto [h, g] = std::minmax(group[from], group[to]);
    ++counts.values[g * (g + 1) / 2 + h];
  });
  return counts;
}

// `pivot` is public.
inline Statistic closure_count(const EdgeSet& graph, int pivot,
                               const Workers& workers) {
  return {{closure(adjacency_of(graph), pivot, workers)}, 3 << kClosureBits};
}

}  // namespace graphveil
