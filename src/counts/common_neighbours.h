// The common neighbours of each pair, by how they are tied to its two ends.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "counts/hubs.h"
#include "counts/tie_graph.h"
#include "graph/adjacency.h"
#include "support/bits.h"
#include "support/simd.h"

namespace graphveil {

// Finds common neighbours by walking the paths of two edges, but for those
// through a hub. The arguments outlive this object.
template <int Ties>
class PathWalk {
 public:
  // It serves the vertices below `last`.
  PathWalk(const TieGraph<Ties>& graph, const Hubs<Ties>& hubs, int last)
      : graph_(graph),
        hubs_(hubs),
        shared_(hubs),
        common_(last),
        reached_(last) {}

  // Adds the pairs (u, v) with v < u to `sums`, less what Hubs::add_pairs()
  // gives them.
  template <typename Sums>
  void add(int u, Sums& sums) {
    std::size_t paths = 0;
    for (const int middle : graph_[u]) {
      graph_.prefetch(middle);
      if (!hubs_.has(middle)) paths += graph_.degree(middle);
    }
    // Where most vertices are reached, it is quicker not to list them.
    const bool lists = paths < static_cast<std::size_t>(graph_.size());
    const int reached = lists ? walk_from<true>(u) : walk_from<false>(u);
    const bool has_hubs = shared_.start_from(u);
    std::size_t slot = graph_.first_slot(u);
    for (const int v : graph_[u]) {
      if (v > u) break;
      Common<Ties> all = common_[v];
      if (has_hubs) shared_.add(v, all);
      sums.add_tie(u, v, graph_.state(slot++), all);
    }
    auto powers = sums.powers;  // a copy can stay in registers
    for (int k = 0; k < reached && has_hubs; ++k) hubs_.prefetch(reached_[k]);
    for (int k = 0; k < (lists ? reached : u); ++k) {
      const int v = lists ? reached_[k] : k;
      Common<Ties>& common = common_[v];
      Common<Ties> by_hubs{};
      if (has_hubs && !is_empty(common) && shared_.add(v, by_hubs)) {
        powers.add(by_hubs, -1);
        for (int s = 0; s < Ties; ++s) {
          for (int t = 0; t < Ties; ++t) common[s][t] += by_hubs[s][t];
        }
      }
      powers.add(common);
      common = {};
    }
    sums.powers = powers;
  }

 private:
  // Counts the paths to lower vertices, and returns how many it has listed.
  template <bool Lists>
  int walk_from(int u) {
    int reached = 0;
    std::size_t near = graph_.first_slot(u);
    for (const int middle : graph_[u]) {
      const int state = graph_.state(near++);
      if (hubs_.has(middle)) continue;
      // The list of the middle vertex ascends and holds u.
      for (auto far = graph_.first_slot(middle); graph_.at(far) < u; ++far) {
        Common<Ties>& common = common_[graph_.at(far)];
        if constexpr (Lists) {
          reached_[reached] = graph_.at(far);
          reached += is_empty(common) ? 1 : 0;
        }
        ++common[state - 1][graph_.reverse(graph_.state(far)) - 1];
      }
    }
    return reached;
  }

  static bool is_empty(const Common<Ties>& common) {
    int any = 0;
#pragma GCC unroll 9
    for (int k = 0; k < Ties * Ties; ++k) any |= common[k / Ties][k % Ties];
    return any == 0;
  }

  const TieGraph<Ties>& graph_;
  const Hubs<Ties>& hubs_;
  typename Hubs<Ties>::Shared shared_;
  std::vector<Common<Ties>> common_;  // zeros between calls
  std::vector<int> reached_;          // the vertices whose counts are not 0
};

// The adjacency matrix at one bit for each pair and state of a tie.
template <int Ties>
class BitMatrix {
 public:
  explicit BitMatrix(const TieGraph<Ties>& graph)
      : graph_(graph),
        words_((static_cast<std::size_t>(graph.size()) + 63) / 64),
        bits_(words_ * Ties * graph.size()) {
    for (int u = 0; u < graph.size(); ++u) {
      std::size_t slot = graph.first_slot(u);
      for (const int v : graph[u]) {
        bits_[start(u, graph.state(slot++) - 1) + v / 64] |= std::uint64_t{1}
                                                             << v % 64;
      }
    }
  }

  // Adds the pairs (u, v) with v < u to `sums`.
  template <typename Sums>
  void add(int u, Sums& sums) const {
    has_avx2() ? with_popcnt(u, sums) : add_row(u, sums);
  }

 private:
  std::size_t start(int u, int plane) const {
    return words_ * (static_cast<std::size_t>(u) * Ties + plane);
  }

  template <typename Sums>
  __attribute__((always_inline)) void add_row(int u, Sums& sums) const {
    std::size_t slot = graph_.first_slot(u);
    const std::size_t last = graph_.first_slot(u + 1);
    for (int v = 0; v < u; ++v) {
      Common<Ties> common{};
      for (int s = 0; s < Ties; ++s) {
        for (int t = 0; t < Ties; ++t) {
          const std::uint64_t* own = &bits_[start(u, s)];
          const std::uint64_t* other = &bits_[start(v, t)];
          std::size_t count = 0;
          for (std::size_t w = 0; w < words_; ++w) {
            count += count_ones(own[w] & other[w]);
          }
          common[s][t] = static_cast<int>(count);
        }
      }
      sums.powers.add(common);
      if (slot < last && graph_.at(slot) == v) {
        sums.add_tie(u, v, graph_.state(slot++), common);
      }
    }
  }

  template <typename Sums>
  GRAPHVEIL_AVX2 void with_popcnt(int u, Sums& sums) const {
    add_row(u, sums);
  }

  const TieGraph<Ties>& graph_;
  std::size_t words_;
  std::vector<std::uint64_t> bits_;
};

// Adds up copies of the empty `total`, in an order that no thread count
// changes. The result is as if each pair with common neighbours went to
// powers.add(common), and each tied one to add_tie(u, v, state, common) as
// well. `powers` is as Hubs::add_pairs() needs it.
template <int Ties, typename Sums>
Sums sum_over_pairs(const TieGraph<Ties>& graph, Sums total,
                    const Workers& workers) {
  const int n = graph.size();
  // From this density, comparing whole rows beats walking paths.
  constexpr double kDense = Ties == 1 ? 0.1 : 0.25;
  const auto matrix = static_cast<double>(graph.slots()) > kDense * n * n
                          ? std::make_unique<BitMatrix<Ties>>(graph)
                          : nullptr;
  const Hubs<Ties> hubs(graph, matrix ? n : hub_threshold(graph));
  std::vector<std::unique_ptr<Sums>> runs(static_cast<std::size_t>(n) + 1);
  for_vertex_runs(n, workers, [&](int first, int last) {
    Sums sums = total;
    PathWalk<Ties> paths(graph, hubs, matrix ? 0 : last);
    for (int u = first; u < last; ++u) {
      matrix ? matrix->add(u, sums) : paths.add(u, sums);
    }
    runs[first] = std::make_unique<Sums>(sums);
  });
  for (const auto& run : runs) {
    if (run) total.merge(*run);
  }
  hubs.add_pairs(total.powers, {workers.threads, stage(workers.monitor, 1, 1)});
  return total;
}

}  // namespace graphveil
