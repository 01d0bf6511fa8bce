// Triangles. An edge moves them by at most their reach, the most neighbours
// that two vertices share. It gives any pair at most one more of those.
#pragma once

#include "graph/triangles.h"
#include "mechanism/count.h"

namespace graphveil {

inline Values triangle_reach(const LinkedGraph& graph, const Query& query) {
  return {max_common_neighbours(graph.undirected(), 0, query.workers)};
}

// The reach is raised to the ladder's `floor`, which makes it quicker to find.
inline Values triangles_and_reach(const LinkedGraph& graph,
                                  const Query& query) {
  const Adjacency ties = graph.undirected();
  return {triangle_total(ties, query.workers),
          max_common_neighbours(ties, query.positive("floor"), query.workers)};
}

inline constexpr Count kTrianglesCounts[] = {
    {"triangles_reach", Unit::kEdge, constant<1>, triangle_reach},
    {"triangles", Unit::kEdge, constant<1>, triangles_and_reach,
     Noise::kLadder}};

}  // namespace graphveil
