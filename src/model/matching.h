// Draws a graph with given degrees from weighted candidates.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

#include "graph/adjacency.h"
#include "model/candidates.h"
#include "model/evidence.h"
#include "model/model_random.h"

namespace graphveil {

// Joins vertices that still have `room`, within a block where it can, until
// there are `wanted` edges. `edges` is and stays in canonical order.
inline void fill_room(std::vector<Edge>& edges, const std::vector<int>& room,
                      const BlockModel& model, std::size_t wanted,
                      ModelRandom& random) {
  std::vector<int> ends;
  for (int v = 0; v < model.size(); ++v) ends.insert(ends.end(), room[v], v);
  std::set<Edge> added;
  const auto join = [&](int a, int b) {
    const Edge edge{std::min(a, b), std::max(a, b)};
    return a != b && edges.size() + added.size() < wanted &&
           !std::binary_search(edges.begin(), edges.end(), edge) &&
           added.insert(edge).second;
  };
  for (int pass = 0; pass < 8; ++pass) {
    random.shuffle(ends);
    if (pass < 3) {
      std::stable_sort(ends.begin(), ends.end(), [&model](int a, int b) {
        return model.block(a) < model.block(b);
      });
    }
    std::vector<int> left(
        ends.begin() + static_cast<std::ptrdiff_t>(ends.size() / 2 * 2),
        ends.end());
    for (std::size_t k = 0; k + 1 < ends.size(); k += 2) {
      if (!join(ends[k], ends[k + 1]))
        left.insert(left.end(), {ends[k], ends[k + 1]});
    }
    ends.swap(left);
  }
  // Those left, mostly hubs, take the end of a random edge as their partner.
  for (int pass = 0; pass < 4 && !edges.empty(); ++pass) {
    for (const int v : ends) {
      const Edge& other = edges[random.below(edges.size())];
      join(v, random.below(2) == 0 ? other.from : other.to);
    }
  }
  const auto middle = edges.insert(edges.end(), added.begin(), added.end());
  std::inplace_merge(edges.begin(), middle, edges.end());
}

// Gives each candidate logistic noise, under which it would be an independent
// edge if its log odds came out positive. It then takes them from the highest
// down, while both ends have room. The edges come in canonical order.
inline std::vector<Edge> match(const std::vector<Candidate>& candidates,
                               std::vector<int> room, const BlockModel& model,
                               const Flips* flips, ModelRandom random) {
  constexpr int kRanks = 512;
  std::vector<std::uint16_t> rank = reserved<std::uint16_t>(candidates.size());
  std::vector<std::size_t> place(kRanks + 1);
  for (const Candidate& pair : candidates) {
    const double u = random.uniform();
    const float noisy = std::log(static_cast<float>(pair.odds * u / (1 - u)));
    rank.push_back(static_cast<std::uint16_t>(
        std::clamp(kRanks / 2.0F - 16 * noisy, 0.0F, kRanks - 1.0F)));
    ++place[rank.back() + 1];
  }
  std::partial_sum(place.begin(), place.end(), place.begin());
  std::vector<Edge> ranked = zeros<Edge>(candidates.size());
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    ranked[place[rank[k]]++] = {candidates[k].from, candidates[k].to};
  }

  std::size_t ends = 0;
  for (const int degree : room) ends += degree;
  std::vector<Edge> edges = reserved<Edge>(ends / 2);
  // A pair needs room at so many of its ends. Those taken become loops.
  const auto take = [&](int needed, auto allowed) {
    for (Edge& pair : ranked) {
      const int open =
          (room[pair.from] > 0 ? 1 : 0) + (room[pair.to] > 0 ? 1 : 0);
      if (open < needed || edges.size() == ends / 2 || !allowed(pair)) continue;
      --room[pair.from];
      --room[pair.to];
      edges.push_back(pair);
      pair.to = pair.from;
    }
  };
  take(2, [](const Edge&) { return true; });
  // Where flips are rare, a wrong degree is likelier than an unreleased edge.
  const bool rare = flips != nullptr && flips->q < 0.002;
  if (rare) {
    take(1, [flips](const Edge& pair) {
      return flips->graph.has_edge(pair.from, pair.to);
    });
  }
  sort_links(edges, model.size());
  if (!rare) fill_room(edges, room, model, ends / 2, random);
  return edges;
}

}  // namespace graphveil
