// Degrees. An edge has two ends, and each raises one degree and one tail by 1.
// It moves the gap by under 2, as the vignette "proofs" shows. Capped tails are
// capped_ends(), which a node moves by twice the cap.
#pragma once

#include "graph/degree_gap.h"
#include "mechanism/capped.h"

namespace graphveil {

inline Values each_degree(const LinkedGraph& graph, const Query& /*query*/) {
  const std::vector<int> degrees = graph.degrees();
  return {degrees.begin(), degrees.end()};
}

// For each part in turn, its nodes of degree at least 1, 2, ..., `top`.
inline Values degree_tails(const LinkedGraph& graph, const Query& query) {
  const int top = query.positive("top");
  const auto width = static_cast<std::size_t>(top);
  Values tails(graph.nodes.parts() * width);
  const std::vector<int> degrees = graph.degrees();
  for (int node = 0; node < graph.nodes.size(); ++node) {
    const std::size_t first = graph.nodes.part(node) * width;
    for (int k = 0; k < std::min(degrees[node], top); ++k) ++tails[first + k];
  }
  return tails;
}

// The same, summed within bins. `group` has one for each degree up to the cap.
inline Values capped_tails(const LinkedGraph& graph, const Query& query) {
  const std::size_t bins = query.positive("groups");
  const auto& bin =
      query.group(query.positive("max_degree"), query.positive("groups"));
  return capped_ends(graph, query, graph.nodes.parts() * bins,
                     [&](int node, int k) {
                       return graph.nodes.part(node) * bins + bin.at(k);
                     });
}

inline Values gap_steps(const LinkedGraph& graph, const Query& /*query*/) {
  return {total_gap(graph.links, graph.degrees())};
}

inline constexpr Count kDegreesCounts[] = {
    {"degrees", Unit::kEdge, constant<2>, each_degree},
    {"tails", Unit::kEdge, constant<2>, degree_tails},
    {"tails", Unit::kVertex, times_cap<2>, capped_tails},
    {"gap", Unit::kEdge, constant<2 << kStepBits>, gap_steps, Noise::kLaplace,
     kStepBits}};

}  // namespace graphveil
