// Sums over the number C of common neighbours of each pair.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "support/bits.h"
#include "support/simd.h"

namespace graphveil {

struct CommonSums {
  double on_edges = 0;  // three times the triangles
  double squares = 0;
  double cubes = 0;

  void add(double common) {
    squares += common * common;
    cubes += common * common * common;
  }
};

// The sums over the pairs (u, v) with v < u, by walking paths of two edges.
// `common` holds zeros before and after.
inline CommonSums sums_by_paths(const Adjacency& graph, int u,
                                std::vector<int>& common) {
  const auto each_path = [&](auto visit) {
    for (const int w : graph[u]) {
      // The list of w ascends and holds u.
      for (const int* v = graph[w].first; *v < u; ++v) visit(*v);
    }
  };
  std::size_t paths = 0;
  each_path([&](int v) {
    ++common[v];
    ++paths;
  });
  CommonSums sums;
  for (const int v : graph[u]) sums.on_edges += common[v];
  const auto collect = [&](int v) { sums.add(std::exchange(common[v], 0)); };
  if (paths < static_cast<std::size_t>(u)) {
    each_path(collect);
  } else {
    for (int v = 0; v < u; ++v) collect(v);
  }
  return sums;
}

// The adjacency matrix at one bit a pair.
class BitMatrix {
 public:
  explicit BitMatrix(const Adjacency& graph)
      : words_((static_cast<std::size_t>(graph.size()) + 63) / 64),
        bits_(words_ * graph.size()) {
    for (int u = 0; u < graph.size(); ++u) {
      for (const int v : graph[u]) {
        bits_[words_ * u + v / 64] |= std::uint64_t{1} << v % 64;
      }
    }
  }

  CommonSums sums(int u) const { return has_avx2() ? with_popcnt(u) : row(u); }

 private:
  __attribute__((always_inline)) CommonSums row(int u) const {
    const std::uint64_t* own = &bits_[words_ * u];
    CommonSums sums;
    for (int v = 0; v < u; ++v) {
      const std::uint64_t* other = &bits_[words_ * v];
      std::size_t count = 0;
      for (std::size_t w = 0; w < words_; ++w) {
        count += count_ones(own[w] & other[w]);
      }
      const auto common = static_cast<double>(count);
      sums.add(common);
      if (((own[v / 64] >> v % 64) & 1) != 0) sums.on_edges += common;
    }
    return sums;
  }

  GRAPHVEIL_AVX2 CommonSums with_popcnt(int u) const { return row(u); }

  std::size_t words_;
  std::vector<std::uint64_t> bits_;
};

// The lists of `graph` ascend.
inline CommonSums common_sums(const Adjacency& graph, const Workers& workers) {
  const int n = graph.size();
  std::vector<CommonSums> rows(n);
  // From about one pair in ten, comparing whole rows beats walking paths.
  if (static_cast<double>(graph.slots()) > 0.1 * n * n) {
    const BitMatrix matrix(graph);
    for_vertex_runs(n, workers, [&](int first, int last) {
      for (int u = first; u < last; ++u) rows[u] = matrix.sums(u);
    });
  } else {
    for_vertex_runs(n, workers, [&](int first, int last) {
      std::vector<int> common(n);
      for (int u = first; u < last; ++u) {
        rows[u] = sums_by_paths(graph, u, common);
      }
    });
  }
  CommonSums total;
  for (const CommonSums& row : rows) {
    total.on_edges += row.on_edges;
    total.squares += row.squares;
    total.cubes += row.cubes;
  }
  return total;
}

}  // namespace graphveil
