// A pair of nodes that may become a link of a draw.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "graph/nodes.h"
#include "model/common/model_random.h"
#include "support/radix_sort.h"

namespace graphveil {

struct Candidate {
  int from;  // below `to`
  int to;
  float odds;
};
using Candidates = std::vector<Candidate>;

inline double probability(double odds) { return odds / (1 + odds); }
inline double odds_of(double p) { return p / (1 - p); }

inline float clamp_odds(double odds) {
  constexpr double kLimit = 1e12;  // leaves a float room for scaling
  return static_cast<float>(std::min(std::max(odds, 1 / kLimit), kLimit));
}

inline Candidate make_candidate(int a, int b, double odds) {
  return {std::min(a, b), std::max(a, b), clamp_odds(odds)};
}

inline void scale_odds(Candidate& pair, double factor) {
  pair.odds = clamp_odds(pair.odds * factor);
}

// Adds the pair of vertices u and v: in a directed graph, both of its arcs.
inline void add_dyad(Candidates& candidates, int u, int v, double odds,
                     const Nodes& nodes) {
  candidates.push_back(make_candidate(u, nodes.other_role(v), odds));
  if (!nodes.directed()) return;
  candidates.push_back(make_candidate(v, nodes.other_role(u), odds));
}

// Whether thinning keeps the pair. One with a probability p below `floor` stays
// with chance p / floor and is raised to the floor, which keeps its mean.
inline bool survives(Candidate& pair, double floor, ModelRandom& random) {
  const double p = probability(pair.odds);
  if (p >= floor) return true;
  pair.odds = static_cast<float>(odds_of(floor));
  return p > floor * random.uniform();
}

inline void thin(Candidates& candidates, double floor, ModelRandom& random) {
  std::size_t size = 0;
  for (Candidate pair : candidates) {
    if (survives(pair, floor, random)) candidates[size++] = pair;
  }
  candidates.resize(size);
}

// The pairs whose odds exceed `odds`.
inline std::vector<Edge> links_above(double odds,
                                     const Candidates& candidates) {
  std::vector<Edge> links;
  for (const Candidate& pair : candidates) {
    if (pair.odds > odds) links.push_back({pair.from, pair.to});
  }
  return links;
}

// Sorts by pair, and merges repeats by adding their odds.
inline void sort_candidates(Candidates& candidates, int n) {
  sort_links(candidates, n);
  std::size_t size = 0;
  for (const Candidate& pair : candidates) {
    Candidate* last = size > 0 ? &candidates[size - 1] : nullptr;
    if (last != nullptr && last->from == pair.from && last->to == pair.to) {
      last->odds += pair.odds;
    } else {
      candidates[size++] = pair;
    }
  }
  candidates.resize(size);
}

}  // namespace graphveil
