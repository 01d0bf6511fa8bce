// Sums over the connected components that have an edge.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "graph/adjacency.h"
#include "graph/components.h"
#include "graph/nodes.h"

namespace graphveil {

// The first vertex of each vertex's component, with directions ignored.
inline std::vector<int> component_roots(const std::vector<Edge>& links,
                                        const Nodes& nodes) {
  Components components(nodes.vertices());
  for (const Edge& link : links) {
    components.join(link.from, nodes.vertex(link.to));
  }
  std::vector<int> roots(nodes.vertices());
  for (int v = 0; v < nodes.vertices(); ++v) roots[v] = components.root(v);
  return roots;
}

// The size of each component at the index of its root, and 0 elsewhere.
inline std::vector<int> component_sizes(const std::vector<int>& roots) {
  std::vector<int> sizes(roots.size());
  for (const int root : roots) ++sizes[root];
  return sizes;
}

// The sum of min(size, cap) over the components that have an edge. With a cap
// of 1, this is their number.
inline std::int64_t capped_total(const std::vector<int>& sizes, int cap) {
  std::int64_t total = 0;
  for (const int size : sizes) total += size > 1 ? std::min(size, cap) : 0;
  return total;
}

}  // namespace graphveil
