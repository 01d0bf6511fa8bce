// The pairs that may become edges of a posterior draw.
//
// A pair less likely than some floor enters at random, with its probability
// raised to the floor. That keeps every expectation, in space proportional to
// the number of edges.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "model/block_model.h"
#include "model/evidence.h"
#include "model/model_random.h"
#include "support/radix_sort.h"

namespace graphveil {

struct Candidate {
  int from;  // below `to`
  int to;
  float odds;
};

inline double probability(double odds) { return odds / (1 + odds); }

inline Candidate make_candidate(int a, int b, double odds) {
  return {std::min(a, b), std::max(a, b),
          static_cast<float>(std::clamp(odds, 1e-12, 1e12))};
}

// Sorts by pair, and merges repeats by adding their odds.
inline void sort_candidates(std::vector<Candidate>& candidates, int n) {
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

inline void offer(std::vector<Candidate>& candidates, int a, int b, double odds,
                  double floor, ModelRandom& random) {
  if (probability(odds) > floor * random.uniform()) {
    candidates.push_back(
        make_candidate(a, b, std::max(odds, floor / (1 - floor))));
  }
}

// The steps that a search for triangles among the candidates takes, roughly.
inline double triangle_work(const std::vector<Candidate>& candidates, int n) {
  std::vector<int> degree(n);
  for (const Candidate& pair : candidates) {
    ++degree[pair.from];
    ++degree[pair.to];
  }
  double work = 0;
  for (const Candidate& pair : candidates) {
    work += std::min(degree[pair.from], degree[pair.to]);
  }
  return work;
}

// Starts from `floor`, and raises it while triangles would take long to find.
inline std::vector<Candidate> released_candidates(const BlockModel& model,
                                                  const Flips& flips,
                                                  double floor,
                                                  ModelRandom& random) {
  std::vector<Candidate> candidates;
  for (int u = 0; u < model.size(); ++u) {
    for (const int v : flips.graph[u]) {
      if (v < u) continue;
      offer(candidates, u, v, model.odds(u, v) * flips.odds_factor(), floor,
            random);
    }
  }
  while (floor < 0.3 && triangle_work(candidates, model.size()) > 1e8) {
    floor *= 1.5;
    for (const Candidate& pair : std::exchange(candidates, {})) {
      offer(candidates, pair.from, pair.to, pair.odds, floor, random);
    }
  }
  return candidates;
}

// The pairs outside the release, or all pairs if `flips` is null. Between two
// kinds of vertex they are alike, so it skips from one entrant to the next.
inline void add_other_pairs(std::vector<Candidate>& candidates,
                            const BlockModel& model, const Flips* flips,
                            double floor, ModelRandom& random,
                            const Monitor& monitor) {
  std::vector<std::vector<int>> kinds(model.kinds());
  for (int v = 0; v < model.size(); ++v) kinds[model.kind(v)].push_back(v);
  kinds.erase(std::remove(kinds.begin(), kinds.end(), std::vector<int>()),
              kinds.end());
  const double factor = flips != nullptr ? 1 / flips->odds_factor() : 1;
  for (std::size_t a = 0; a < kinds.size(); ++a) {
    monitor(0);
    for (std::size_t b = 0; b <= a; ++b) {
      const double odds = model.odds(kinds[a][0], kinds[b][0]) * factor;
      const double entry = std::min(probability(odds) / floor, 1 - 1e-12);
      if (!(entry > 0)) continue;
      const double stride = 1 / std::log1p(-entry);
      const std::size_t width = kinds[b].size();
      const auto cells = static_cast<double>(kinds[a].size() * width);
      double cell = -1;
      while ((cell += 1 + std::floor(std::log(random.uniform()) * stride)) <
             cells) {
        const int u = kinds[a][static_cast<std::size_t>(cell) / width];
        const int v = kinds[b][static_cast<std::size_t>(cell) % width];
        if (a == b && u >= v) continue;
        if (flips != nullptr && flips->graph.has_edge(u, v)) continue;
        candidates.push_back(
            make_candidate(u, v, std::max(odds, floor / (1 - floor))));
      }
    }
  }
}

}  // namespace graphveil
