// The statistics by name.
#pragma once

#include <stdexcept>
#include <string>

#include "bridge.h"
#include "mechanism/statistics.h"

namespace graphveil {

// `query` has the statistic's `name`, and its public settings.
inline Statistic statistic_of(const EdgeSet& graph, const Rcpp::List& query,
                              const Workers& workers) {
  const std::string name = query["name"];
  if (name == "edges") return edge_count(graph);
  if (name == "degrees") return degree_counts(graph);
  if (name == "closure") return closure_count(graph, query["pivot"], workers);
  if (name == "group_edges") {
    return group_counts(graph, query["group"], query["groups"]);
  }
  throw std::invalid_argument("unknown statistic");
}

}  // namespace graphveil
