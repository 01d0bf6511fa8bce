// The statistics by name. A `query` has a statistic's `name`, and its public
// settings.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "bridge/edges.h"
#include "mechanism/capped.h"
#include "mechanism/ladder.h"
#include "mechanism/statistics.h"

namespace graphveil {

inline int positive_setting(const Rcpp::List& query, const char* setting) {
  const int value = query[setting];
  if (value < 1) throw std::invalid_argument("a setting is below 1");
  return value;
}

// Checked whole, since a fault that only some edges met would reveal them.
inline std::vector<int> groups_of(const Rcpp::List& query, int size,
                                  int groups) {
  std::vector<int> group = query["group"];
  const auto is_valid = [groups](int g) { return g >= 0 && g < groups; };
  if (static_cast<int>(group.size()) != size ||
      !std::all_of(group.begin(), group.end(), is_valid)) {
    throw std::invalid_argument("the groups do not fit the graph");
  }
  return group;
}

// Those for neighbours that differ in an edge.
inline Statistic statistic_of(const EdgeSet& edges, const Rcpp::List& query,
                              const Workers& workers) {
  const auto positive = [&query](const char* setting) {
    return positive_setting(query, setting);
  };
  const LinkedGraph graph(edges);
  const int n = graph.nodes.vertices();
  const std::string name = query["name"];
  if (name == "edges") return edge_counts(graph);
  if (name == "group_edges") {
    const int groups = positive("groups");
    return group_counts(graph, groups_of(query, graph.nodes.size(), groups),
                        groups);
  }
  if (name == "mixing") {
    const int groups = positive("groups");
    return mixing_counts(graph, groups_of(query, n, groups), groups);
  }
  if (name == "matches") return match_counts(graph, groups_of(query, n, n));
  if (name == "degrees") return degree_counts(graph);
  if (name == "tails") return tail_counts(graph, positive("top"));
  if (name == "mutual") return mutual_count(graph);
  if (name == "dyads") return dyad_counts(graph);
  if (name == "closure")
    return closure_count(graph, positive("pivot"), workers);
  if (name == "gap") return gap_count(graph);
  if (name == "components") return component_count(graph, positive("cap"));
  if (name == "pieces") return piece_count(graph);
  if (name == "triangles_reach") return triangle_reach(graph, workers);
  if (name == "wedges_reach") return wedge_reach(graph);
  if (name == "radius") return radius_count(graph, positive("slack"), workers);
  throw std::invalid_argument("unknown statistic");
}

// Those for neighbours that differ at a vertex. `rank` orders the vertices.
inline Statistic capped_statistic_of(const EdgeSet& edges,
                                     const Rcpp::List& query,
                                     const std::vector<int>& rank,
                                     const Monitor& monitor) {
  const LinkedGraph graph = ranked_graph(edges, rank);
  const int n = graph.nodes.vertices();
  const std::string name = query["name"];
  if (name == "harms") {
    const std::vector<int> caps = query["caps"];
    if (caps.empty() || *std::min_element(caps.begin(), caps.end()) < 1) {
      throw std::invalid_argument("a cap is below 1");
    }
    return cap_harms(graph, caps, monitor);
  }
  const int cap = positive_setting(query, "max_degree");
  if (name == "edges") return capped_edges(graph, cap);
  const int groups = positive_setting(query, "groups");
  if (name == "tails") {
    return capped_tails(graph, cap, groups_of(query, cap, groups), groups);
  }
  const std::vector<int> group = groups_of(query, n, groups);
  if (name == "matches") return capped_matches(graph, cap, group);
  if (name == "mixing") return capped_mixing(graph, cap, group, groups);
  if (name == "volumes") return capped_volumes(graph, cap, group, groups);
  throw std::invalid_argument("unknown statistic");
}

// Those for a ladder. The reach may be raised to the query's `floor`.
inline LocalCount local_count_of(const EdgeSet& edges, const Rcpp::List& query,
                                 const Workers& workers) {
  const LinkedGraph graph(edges);
  const Adjacency ties = skeleton(graph.links, graph.nodes);
  const std::string name = query["name"];
  if (name == "wedges") return {wedge_total(ties), top_degrees(ties), 2};
  if (name != "triangles") throw std::invalid_argument("unknown statistic");
  return {triangle_total(ties, workers),
          most_shared(ties, positive_setting(query, "floor"), workers), 1};
}

}  // namespace graphveil
