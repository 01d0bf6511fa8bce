// A graph's ties, with their directions.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "graph/adjacency.h"
#include "graph/nodes.h"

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

}  // namespace graphveil
