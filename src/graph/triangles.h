// Triangles and paths of two edges, and the most that one edge changes them.
// The lists of each graph here ascend.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "support/parallel.h"

namespace graphveil {

inline std::int64_t triangle_total(const Adjacency& graph,
                                   const Workers& workers) {
  const int n = graph.size();
  // Each edge is listed once, at its end of lower degree.
  std::vector<std::size_t> start(1);
  std::vector<int> above = reserved<int>(graph.slots() / 2);
  for (int u = 0; u < n; ++u) {
    for (const int v : graph[u]) {
      if (graph.outranks(v, u)) above.push_back(v);
    }
    start.push_back(above.size());
  }
  const auto list = [&](int u) {
    return Adjacency::Neighbours{above.data() + start[u],
                                 above.data() + start[u + 1]};
  };
  std::atomic<std::int64_t> total{0};
  for_vertex_runs(n, workers, [&](int first, int last) {
    std::vector<unsigned char> is_neighbour(n);
    std::int64_t sum = 0;
    for (int u = first; u < last; ++u) {
      for (const int v : list(u)) {
        is_neighbour[v] = 1;
        __builtin_prefetch(list(v).first);
      }
      for (const int v : list(u)) {
        for (const int w : list(v)) sum += is_neighbour[w];
      }
      for (const int v : list(u)) is_neighbour[v] = 0;
    }
    total += sum;
  });
  return total;
}

// The most neighbours that `u` shares with a lower vertex, if that is over
// `least`, and otherwise `least`. `common` holds zeros before and after.
inline int most_shared_below(const Adjacency& graph, int u, int least,
                             std::vector<int>& common) {
  // A vertex that shares over `least` neighbours is found even if `least` of
  // them are skipped. Hubs are skipped, and then checked by binary search.
  constexpr std::int64_t kHubRatio = 64;
  std::vector<int> hubs;
  std::vector<int> found;
  for (const int w : graph[u]) graph.prefetch(w);
  for (const int w : graph[u]) {
    if (static_cast<int>(hubs.size()) < least &&
        graph.degree(w) > kHubRatio * graph.degree(u)) {
      hubs.push_back(w);
      continue;
    }
    // The list of w holds u.
    for (const int* v = graph[w].first; *v < u; ++v) {
      if (common[*v]++ == 0) found.push_back(*v);
    }
  }
  for (const int v : found) {
    int shared = std::exchange(common[v], 0);
    if (shared + static_cast<int>(hubs.size()) <= least) continue;
    for (const int hub : hubs) shared += graph.has_edge(v, hub) ? 1 : 0;
    least = std::max(least, shared);
  }
  return least;
}

// The most neighbours that any two vertices share, or `least` if that is more.
inline int max_common_neighbours(const Adjacency& graph, int least,
                                 const Workers& workers) {
  const int n = graph.size();
  std::atomic<int> most{least};
  const auto visit = [&](int u, std::vector<int>& common) {
    int known = most;
    if (graph.degree(u) <= known) return;
    const int shared = most_shared_below(graph, u, known, common);
    while (shared > known && !most.compare_exchange_weak(known, shared)) {
    }
  };
  // The largest degrees go first, so that most vertices can be ruled out.
  constexpr int kFirst = 64;
  std::vector<int> order(n);
  std::iota(order.begin(), order.end(), 0);
  const int top = std::min(n, kFirst);
  std::partial_sort(order.begin(), order.begin() + top, order.end(),
                    [&graph](int a, int b) { return graph.outranks(a, b); });
  std::vector<int> scratch(n);
  for (int k = 0; k < top; ++k) visit(order[k], scratch);
  for_vertex_runs(n, workers, [&](int first, int last) {
    std::vector<int> common(n);
    for (int u = first; u < last; ++u) visit(u, common);
  });
  return most;
}

inline std::int64_t wedge_total(const Adjacency& graph) {
  std::int64_t total = 0;
  for (int v = 0; v < graph.size(); ++v) {
    const std::int64_t degree = graph.degree(v);
    total += degree * (degree - 1) / 2;
  }
  return total;
}

// The sum of the two largest degrees.
inline std::int64_t top_degrees(const Adjacency& graph) {
  std::int64_t first = 0;
  std::int64_t second = 0;
  for (int v = 0; v < graph.size(); ++v) {
    second = std::max<std::int64_t>(second, graph.degree(v));
    if (second > first) std::swap(first, second);
  }
  return first + second;
}

}  // namespace graphveil
