// The common neighbours of each pair, by how they are tied to its two ends.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "graph/nodes.h"
#include "support/bits.h"
#include "support/simd.h"

namespace graphveil {

// A graph without directions whose ties remember them. A pair's "state", seen
// from one end, is 0 if it is untied. A tie has one of `Ties` states: 1 in an
// undirected graph, and in a directed one 1 (sent), 2 (received) or 3 (both).
template <int Ties>
class TieGraph : public Adjacency {
 public:
  // `edges` is simple and canonical.
  TieGraph(const std::vector<Edge>& edges, int n)
      : Adjacency(skeleton(edges, Nodes(n, Ties > 1, nullptr))) {
    if (Ties == 1) return;
    states_.resize(slots());
    for (const Edge& arc : edges) {
      states_[slot_of(arc.from, arc.to)] |= 1;
      states_[slot_of(arc.to, arc.from)] |= 2;
    }
  }

  int state(std::size_t slot) const { return Ties == 1 ? 1 : states_[slot]; }

  // The same state, seen from the other end.
  static constexpr int reverse(int state) {
    return Ties == 1 ? state : state / 2 + state % 2 * 2;
  }

 private:
  std::size_t slot_of(int u, int v) const {
    const Neighbours list = (*this)[u];
    return first_slot(u) +
           (std::lower_bound(list.first, list.last, v) - list.first);
  }

  std::vector<std::uint8_t> states_;
};

// For a pair (u, v), [s - 1][t - 1] counts the vertices with which u has the
// state s and v the state t.
template <int Ties>
using Common = std::array<std::array<int, Ties>, Ties>;

// Adds the pairs (u, v) with v < u to `sums`, by walking paths of two edges.
// `common` holds zeros before and after.
template <int Ties, typename Sums>
void add_by_paths(const TieGraph<Ties>& graph, int u,
                  std::vector<Common<Ties>>& common, Sums& sums) {
  const std::size_t first = graph.first_slot(u);
  const std::size_t last = graph.first_slot(u + 1);
  const auto each_path = [&](auto visit) {
    for (std::size_t near = first; near < last; ++near) {
      const int state = graph.state(near);
      // The list of the middle vertex ascends and holds u.
      std::size_t far = graph.first_slot(graph.at(near));
      for (; graph.at(far) < u; ++far) visit(graph.at(far), state, far);
    }
  };
  std::size_t paths = 0;
  each_path([&](int v, int state, std::size_t far) {
    ++common[v][state - 1][graph.reverse(graph.state(far)) - 1];
    ++paths;
  });
  for (std::size_t slot = first; slot < last && graph.at(slot) < u; ++slot) {
    const int v = graph.at(slot);
    sums.add_tie(u, v, graph.state(slot), common[v]);
  }
  auto powers = sums.powers;  // a copy can stay in registers
  const auto collect = [&](int v, auto...) {
    powers.add(common[v]);
    common[v] = {};
  };
  if (paths < static_cast<std::size_t>(u)) {
    each_path(collect);
  } else {
    for (int v = 0; v < u; ++v) collect(v);
  }
  sums.powers = powers;
}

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

  // As add_by_paths().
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
// changes. Each pair with common neighbours goes to powers.add(common), and
// each tied one to add_tie(u, v, state, common) as well.
template <int Ties, typename Sums>
Sums sum_over_pairs(const TieGraph<Ties>& graph, Sums total,
                    const Workers& workers) {
  const int n = graph.size();
  // From this density, comparing whole rows beats walking paths.
  constexpr double kDense = Ties == 1 ? 0.1 : 0.25;
  const auto matrix = static_cast<double>(graph.slots()) > kDense * n * n
                          ? std::make_unique<BitMatrix<Ties>>(graph)
                          : nullptr;
  std::vector<std::unique_ptr<Sums>> runs(static_cast<std::size_t>(n) + 1);
  for_vertex_runs(n, workers, [&](int first, int last) {
    Sums sums = total;
    std::vector<Common<Ties>> common(matrix ? 0 : last);
    for (int u = first; u < last; ++u) {
      matrix ? matrix->add(u, sums)
             : add_by_paths<Ties>(graph, u, common, sums);
    }
    runs[first] = std::make_unique<Sums>(sums);
  });
  for (const auto& run : runs) {
    if (run) total.merge(*run);
  }
  return total;
}

}  // namespace graphveil
