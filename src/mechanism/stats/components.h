// Connected components. An edge joins at most two. The joined one counts no
// less than either did, so a sum moves by at most what one component counts.
#pragma once

#include "graph/islands.h"
#include "mechanism/count.h"

namespace graphveil {

// Their number, with isolated vertices.
inline Values all_components(const LinkedGraph& graph, const Query& /*query*/) {
  const auto sizes = component_sizes(component_roots(graph.links, graph.nodes));
  return {std::count_if(sizes.begin(), sizes.end(),
                        [](int size) { return size > 0; })};
}

// Each that has an edge counts its vertices up to `cap`.
inline Values capped_components(const LinkedGraph& graph, const Query& query) {
  const auto sizes = component_sizes(component_roots(graph.links, graph.nodes));
  return {capped_total(sizes, query.positive("cap"))};
}

inline constexpr Count kComponentsCounts[] = {
    {"all_components", Unit::kEdge, constant<1>, all_components},
    {"components", Unit::kEdge,
     [](const Query& query) -> double { return query.positive("cap"); },
     capped_components}};

}  // namespace graphveil
