// A private division of the vertices into groups.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "random/bernoulli.h"
#include "random/geometric.h"
#include "random/key_stream.h"

namespace graphveil {

// Permute-and-flip (McKenna and Sheldon): tries the options in random order,
// and takes one with probability r^(how far its score is below the best).
inline int choose(const std::vector<std::int64_t>& scores,
                  const Geometric& decay, KeyStream& stream) {
  const std::int64_t best = *std::max_element(scores.begin(), scores.end());
  std::vector<int> untried(scores.size());
  std::iota(untried.begin(), untried.end(), 0);
  while (true) {
    std::swap(untried[uniform_up_to(stream, untried.size() - 1)],
              untried.back());
    const int option = untried.back();
    untried.pop_back();
    const auto gap = static_cast<std::uint64_t>(best - scores[option]);
    if (decay.draw(stream, gap) == gap) return option;
  }
}

// The sensitivity of private_groups(). In the first pass an edge affects one
// choice, that of its later end, and in other passes two.
inline double choices_per_edge(int passes) { return 2.0 * passes - 1; }

// Vertices choose groups one at a time, in the public `order`, for several
// `passes`. Each favours the groups that hold its neighbours.
//
// `weight` is public, and in [0, n]: a guess at each degree. A group's score is
// lowered by the neighbours that chance would put there, or one would take all.
inline std::vector<int> private_groups(
    const Adjacency& graph, const std::vector<int>& order,
    const std::vector<double>& weight, int groups, int passes,
    const Geometric& decay, KeyStream& stream, const Monitor& monitor) {
  std::vector<int> sorted = order;
  std::sort(sorted.begin(), sorted.end());
  if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end()) {
    throw std::invalid_argument("a vertex would choose twice in a pass");
  }
  const double total = std::accumulate(weight.begin(), weight.end(), 1.0);
  std::vector<double> share(groups);
  std::vector<std::int64_t> scores(groups);
  std::vector<int> group(graph.size(), -1);
  double done = 0;
  for (int pass = 0; pass < passes; ++pass) {
    for (const int v : order) {
      if (pass > 0) share[group[v]] -= weight[v] / total;
      for (int g = 0; g < groups; ++g) {
        // Rounded at random, so that small penalties still count on average.
        const double dither =
            static_cast<double>(stream.next() >> 40) * 0x1p-24;
        scores[g] = -static_cast<std::int64_t>(weight[v] * share[g] + dither);
      }
      for (const int w : graph[v]) {
        if (group[w] >= 0) ++scores[group[w]];
      }
      group[v] = choose(scores, decay, stream);
      share[group[v]] += weight[v] / total;
      monitor(++done / passes / graph.size());
    }
  }
  return group;
}

}  // namespace graphveil
