// Converts a request for a count: a list of its `name` and its public settings.
#pragma once

#include <string>
#include <vector>

#include "bridge/edges.h"
#include "mechanism/noisy_counts.h"

namespace graphveil {

inline Unit unit_from(const std::string& name) {
  if (name == "edge") return Unit::kEdge;
  if (name == "vertex") return Unit::kVertex;
  throw std::invalid_argument("unknown unit");
}

inline Query query_from(const Rcpp::List& request, bool directed,
                        const Workers& workers) {
  Query query{directed, {}, workers};
  const auto names = Rcpp::as<std::vector<std::string>>(request.names());
  for (const std::string& name : names) {
    if (name == "name") continue;
    query.settings[name] = Rcpp::as<std::vector<int>>(request[name]);
  }
  return query;
}

}  // namespace graphveil
