// A count of triangles that one edge can move only a little.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "graph/adjacency.h"
#include "support/mixing.h"
#include "support/parallel.h"

namespace graphveil {

constexpr int kClosureBits = 10;

// Each common neighbour w of an edge's ends gives the edge a credit of
// 1 / max(degree of w, pivot), and an edge keeps at most 1. The closure is the
// sum over edges, in steps of 2^-kClosureBits, rounded down. While degrees stay
// within `pivot`, it is 3 / pivot times the number of triangles.
//
// All arithmetic is exact, because the privacy of a noisy closure rests on it.
// A `stride` above 1 counts only the edges handled at one vertex in so many,
// as a quick sample.
inline std::int64_t closure(const Adjacency& graph, int pivot,
                            const Workers& workers, int stride = 1) {
  constexpr std::uint64_t kOne = std::uint64_t{1} << 62;
  const int n = graph.size();
  std::vector<std::uint64_t> high(n);
  std::vector<std::uint64_t> low(n);
  std::vector<std::uint64_t> credit(n);
  for (int w = 0; w < n; ++w) {
    credit[w] = kOne / std::max(graph.degree(w), pivot);
  }
  for_vertex_runs(n, workers, [&](int first, int last) {
    std::vector<unsigned char> near(n);
    for (int u = first; u < last; ++u) {
      if (stride > 1 && mix(u) % stride != 0) continue;
      if (stride == 1 && u + 1 < last) {
        for (const int w : graph[u + 1]) graph.prefetch(w);
      }
      for (const int w : graph[u]) near[w] = 1;
      for (const int v : graph[u]) {
        if (!graph.leads(u, v)) continue;
        std::uint64_t sum = 0;
        for (const int w : graph[v]) {
          if (near[w] != 0) sum = std::min(sum + credit[w], kOne);
        }
        high[u] += sum >> 31;
        low[u] += sum & ((1U << 31) - 1);
      }
      for (const int w : graph[u]) near[w] = 0;
    }
  });
  // With under 2^31 edges, neither half overflows.
  std::uint64_t highs = 0;
  std::uint64_t lows = 0;
  for (int u = 0; u < n; ++u) {
    highs += high[u];
    lows += low[u];
  }
  return static_cast<std::int64_t>((highs + (lows >> 31)) >>
                                   (31 - kClosureBits));
}

}  // namespace graphveil
