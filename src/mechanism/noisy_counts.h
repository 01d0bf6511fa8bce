// Finds a count, and adds its noise. A `key` serves one count only.
#pragma once

#include <cmath>

#include "mechanism/capped.h"
#include "mechanism/count_table.h"
#include "mechanism/groups.h"
#include "random/laplace.h"

namespace graphveil {

inline Count find_count(const std::string& name, Unit unit) {
  for (const Count& count : all_counts()) {
    if (count.name == name && count.unit == unit) return count;
  }
  throw std::invalid_argument("no such count for this unit");
}

// The order of capping has a stream of its own; the noise has stream 0.
inline Values exact_values(const Count& count, const EdgeSet& edges,
                           const std::vector<int>& levels, const Query& query,
                           const Key& key) {
  LinkedGraph graph(edges);
  if (count.unit == Unit::kEdge) {
    graph.levels = levels;
  } else {
    KeyStream order(key, 1, 0);
    sort_at_random(graph, order);
  }
  return count.values(graph, query);
}

inline std::vector<double> add_laplace(const Values& exact,
                                       const DiscreteLaplace& noise,
                                       KeyStream& stream) {
  std::vector<double> noisy = reserved<double>(exact.size());
  for (const std::int64_t value : exact) {
    noisy.push_back(static_cast<double>(noise.add(stream, value)));
  }
  return noisy;
}

// Picks a candidate with little harm, and returns its index. Each is also made
// less likely by a factor of about exp(penalty), which is public.
inline int choose_low(Values harms, const std::vector<double>& penalty,
                      const Geometric& decay, KeyStream& stream) {
  for (std::size_t k = 0; k < harms.size(); ++k) {
    harms[k] = -harms[k] -
               std::llround(std::min(0x1p60, penalty.at(k) / decay.rate()));
  }
  return choose(harms, decay, stream);
}

}  // namespace graphveil
