// Triangles. An edge moves them by at most their reach, the most neighbours
// that two vertices share. It gives any pair at most one more of those.
#pragma once

#include "graph/triangles.h"
#include "mechanism/count.h"

namespace graphveil {

inline Values triangle_reach(const LinkedGraph& graph, const Query& query) {
  return {most_shared(graph.ties(), 0, query.workers)};
}

// The reach is raised to the ladder's `floor`, which makes it quicker to find.
inline Values triangles_and_reach(const LinkedGraph& graph,
                                  const Query& query) {
  const Adjacency ties = graph.ties();
  return {triangle_total(ties, query.workers),
          most_shared(ties, query.positive("floor"), query.workers)};
}

inline constexpr Count kTrianglesCounts[] = {
    {"triangles_reach", Unit::kEdge, always<1>, triangle_reach},
    {"triangles", Unit::kEdge, always<1>, triangles_and_reach, Noise::kLadder}};

}  // namespace graphveil
