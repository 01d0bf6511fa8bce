// Sums over the edges of a weighted graph. The setting `scores` gives each
// level a whole number, and a pair without an edge scores 0. So a change in one
// pair moves its score by at most their range, and that in one cell, or at two
// ends. It moves the overlap by under 3, as the vignette "proofs" shows.
#pragma once

#include "graph/overlap.h"
#include "mechanism/count.h"

namespace graphveil {

// What a list by level holds for link `k`. No level is a fault, since one that
// only some edges met would reveal them.
inline int of_level(const std::vector<int>& list, const LinkedGraph& graph,
                    std::size_t k) {
  const std::size_t level = graph.levels.empty() ? 1 : graph.levels[k];
  return list[std::min(level, list.size()) - 1];
}

inline const std::vector<int>& scores_of(const Query& query) {
  const std::vector<int>& scores = query.settings.at("scores");
  const auto is_valid = [](int s) { return s >= -(1 << 20) && s <= 1 << 20; };
  if (scores.empty() || !std::all_of(scores.begin(), scores.end(), is_valid)) {
    throw std::invalid_argument("the scores are missing or too large");
  }
  return scores;
}

template <int Ends>
double score_range(const Query& query) {
  const std::vector<int>& scores = scores_of(query);
  const auto [low, high] = std::minmax_element(scores.begin(), scores.end());
  return Ends * std::max(std::max(*high, 0) - std::min(*low, 0), 1);
}

// As tally(), but each link adds its score.
template <typename Cell>
Values score_tally(const LinkedGraph& graph, const Query& query, int cells,
                   const Cell& cell) {
  const std::vector<int>& scores = scores_of(query);
  Values sums(cells);
  for (std::size_t k = 0; k < graph.links.size(); ++k) {
    sums.at(cell(graph.links[k])) += of_level(scores, graph, k);
  }
  return sums;
}

// The edges in each class of levels. A pair can leave one and enter another.
inline Values level_edges(const LinkedGraph& graph, const Query& query) {
  const int classes = query.positive("groups");
  const auto& class_of = query.group(query.positive("levels"), classes);
  Values counts(classes);
  for (std::size_t k = 0; k < graph.links.size(); ++k) {
    ++counts.at(of_level(class_of, graph, k));
  }
  return counts;
}

inline Values total_score(const LinkedGraph& graph, const Query& query) {
  return score_tally(graph, query, 1, [](const Edge&) { return 0; });
}

inline Values node_scores(const LinkedGraph& graph, const Query& query) {
  const std::vector<int>& scores = scores_of(query);
  Values sums(graph.nodes.size());
  for (std::size_t k = 0; k < graph.links.size(); ++k) {
    sums[graph.links[k].from] += of_level(scores, graph, k);
    sums[graph.links[k].to] += of_level(scores, graph, k);
  }
  return sums;
}

// Between groups of vertices, then within one.
inline Values match_scores(const LinkedGraph& graph, const Query& query) {
  const Nodes& nodes = graph.nodes;
  const auto& group = query.group(nodes.vertices(), nodes.vertices());
  return score_tally(graph, query, 2, [&](const Edge& link) {
    return group.at(link.from) == group.at(nodes.vertex(link.to)) ? 1 : 0;
  });
}

// For groups of nodes, in the order of cell_of().
inline Values group_scores(const LinkedGraph& graph, const Query& query) {
  const int groups = query.positive("groups");
  const auto& group = query.group(graph.nodes.size(), groups);
  return score_tally(graph, query, cell_count(groups), [&](const Edge& link) {
    return cell_of(group.at(link.from), group.at(link.to));
  });
}

// The sum over edges of the score times the overlap, in units of the largest
// score that two vertices can have between them.
inline Values overlap_scores(const LinkedGraph& graph, const Query& query) {
  const std::vector<int>& scores = scores_of(query);
  const std::vector<Edge>& links = graph.links;
  int most = 1;
  for (const int score : scores) most = std::max(most, std::abs(score));
  if (most > 255) throw std::invalid_argument("the scores are too large");
  const auto score = [&](int from, int to) {
    const Edge link = graph.nodes.link(from, to);
    const auto at = std::lower_bound(links.begin(), links.end(), link);
    const bool found = at != links.end() && *at == link;
    return found ? of_level(scores, graph, at - links.begin()) : 0;
  };
  return {overlap_sum(
      graph.undirected(),
      [&score](int u, int v) { return score(u, v) + score(v, u); },
      query.directed ? 2 * most : most, query.workers)};
}

inline constexpr Count kWeightsCounts[] = {
    {"level_edges", Unit::kEdge, constant<2>, level_edges},
    {"total_score", Unit::kEdge, score_range<1>, total_score},
    {"node_scores", Unit::kEdge, score_range<2>, node_scores},
    {"match_scores", Unit::kEdge, score_range<1>, match_scores},
    {"group_scores", Unit::kEdge, score_range<1>, group_scores},
    {"overlap_scores", Unit::kEdge, constant<(3 << kStepBits) + 3>,
     overlap_scores, Noise::kLaplace, kStepBits}};

}  // namespace graphveil
