// A weighted count of triangles, which one edge changes only a little.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "graph/adjacency.h"
#include "graph/fraction_sum.h"
#include "support/hash.h"
#include "support/parallel.h"

namespace graphveil {

// Each common neighbour w of an edge's ends gives the edge a credit of
// 1 / max(degree of w, pivot), and an edge keeps at most 1. The closure is the
// sum over edges, in steps of 2^-kStepBits, rounded down. While degrees stay
// within `pivot`, it is 3 / pivot times the number of triangles.
//
// All arithmetic is exact, because the privacy of a noisy closure rests on it.
// A `stride` above 1 samples one vertex in that many, and counts only the edges
// that it outranks().
inline std::int64_t closure(const Adjacency& graph, int pivot,
                            const Workers& workers, int stride = 1) {
  constexpr std::uint64_t kOne = FractionSum::kOne;
  const int n = graph.size();
  std::vector<FractionSum> sums(n);
  std::vector<std::uint64_t> credit(n);
  for (int w = 0; w < n; ++w) {
    credit[w] = kOne / std::max(graph.degree(w), pivot);
  }
  for_vertex_runs(n, workers, [&](int first, int last) {
    std::vector<unsigned char> is_neighbour(n);
    for (int u = first; u < last; ++u) {
      if (stride > 1 && hash64(u) % stride != 0) continue;
      if (stride == 1 && u + 1 < last) {
        for (const int w : graph[u + 1]) graph.prefetch(w);
      }
      for (const int w : graph[u]) is_neighbour[w] = 1;
      for (const int v : graph[u]) {
        if (!graph.outranks(u, v)) continue;
        std::uint64_t sum = 0;
        for (const int w : graph[v]) {
          if (is_neighbour[w] != 0) sum = std::min(sum + credit[w], kOne);
        }
        sums[u].add(sum);
      }
      for (const int w : graph[u]) is_neighbour[w] = 0;
    }
  });
  FractionSum total;
  for (const FractionSum& sum : sums) total.add(sum);
  return total.steps();
}

}  // namespace graphveil
