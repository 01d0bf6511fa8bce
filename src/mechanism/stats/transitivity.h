// Wedges, which are paths of two edges. An edge moves them by at most their
// reach, the sum of the two largest degrees, and that by at most 2. It moves
// the closure by at most 3, as the vignette "proofs" shows.
#pragma once

#include "graph/closure.h"
#include "graph/triangles.h"
#include "mechanism/count.h"

namespace graphveil {

inline Values wedge_reach(const LinkedGraph& graph, const Query& /*query*/) {
  return {top_degrees(graph.undirected())};
}

inline Values wedges_and_reach(const LinkedGraph& graph,
                               const Query& /*query*/) {
  const Adjacency ties = graph.undirected();
  return {wedge_total(ties), top_degrees(ties)};
}

inline Values closure_steps(const LinkedGraph& graph, const Query& query) {
  return {closure(graph.undirected(), query.positive("pivot"), query.workers)};
}

inline constexpr Count kTransitivityCounts[] = {
    {"wedges_reach", Unit::kEdge, constant<2>, wedge_reach},
    {"wedges", Unit::kEdge, constant<2>, wedges_and_reach, Noise::kLadder},
    {"closure", Unit::kEdge, constant<3 << kStepBits>, closure_steps,
     Noise::kLaplace, kStepBits}};

}  // namespace graphveil
