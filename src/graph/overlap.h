// How far the neighbours of an edge's ends overlap: the number that they share,
// over the larger of their degrees.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "graph/adjacency.h"
#include "graph/fraction_sum.h"
#include "support/parallel.h"

namespace graphveil {

// The sum over edges of the overlap times a factor, in steps of 2^-kStepBits.
// factor(u, v) is a whole number from -`most` to `most`, and counts as that
// over `most`. Each term is rounded toward 0 by under (most + 1) / 2^62, and
// the sum is exact until its positive and negative parts are each rounded down.
template <typename Factor>
std::int64_t overlap_sum(const Adjacency& graph, const Factor& factor, int most,
                         const Workers& workers) {
  constexpr std::uint64_t kOne = FractionSum::kOne;
  const int n = graph.size();
  std::vector<FractionSum> above(n);
  std::vector<FractionSum> below(n);
  for_vertex_runs(n, workers, [&](int first, int last) {
    std::vector<unsigned char> is_neighbour(n);
    for (int u = first; u < last; ++u) {
      for (const int w : graph[u]) is_neighbour[w] = 1;
      for (const int v : graph[u]) {
        if (!graph.outranks(u, v)) continue;
        std::uint64_t shared = 0;
        for (const int w : graph[v]) shared += is_neighbour[w];
        const std::uint64_t degree = graph.degree(u);
        const std::uint64_t overlap =
            kOne / degree * shared + kOne % degree * shared / degree;
        const int times = factor(u, v);
        (times < 0 ? below : above)[u].add(overlap / most * std::abs(times));
      }
      for (const int w : graph[u]) is_neighbour[w] = 0;
    }
  });
  FractionSum positive;
  FractionSum negative;
  for (int u = 0; u < n; ++u) {
    positive.add(above[u]);
    negative.add(below[u]);
  }
  return positive.steps() - negative.steps();
}

}  // namespace graphveil
