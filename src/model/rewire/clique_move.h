// A series of swaps that makes a few vertices into a clique and a component of
// their own, such as a household. No single swap would lead toward that.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "graph/nodes.h"
#include "model/rewire/swap_graph.h"

namespace graphveil {

class CliqueMove {
 public:
  // All members have this `degree`. The other arguments outlive this object.
  CliqueMove(int degree, SwapGraph& graph, const Nodes& nodes)
      : degree_(degree), graph_(graph), nodes_(nodes) {}

  bool is_full() const { return static_cast<int>(members_.size()) > degree_; }

  // Adds the vertex if it has the right degree, then tries its neighbours.
  void try_add(int v) {
    if (is_full() || has(v) || graph_.degree(v) != degree_ ||
        graph_.degree(nodes_.other_role(v)) != degree_) {
      return;
    }
    members_.push_back(v);
    for (int k = 0; k < degree_; ++k)
      try_add(nodes_.vertex(graph_.neighbour(v, k)));
  }

  // A swap that links two more members of the full clique, if there is one.
  std::optional<Swap> next_swap() {
    for (const int a : members_) {
      for (const int v : members_) {
        const int c = nodes_.partner_node(a, v);
        if (auto swap = graph_.swap(a, outside(a), c, outside(c))) return swap;
      }
    }
    return std::nullopt;
  }

 private:
  bool has(int v) const {
    return std::find(members_.begin(), members_.end(), v) != members_.end();
  }

  // A neighbour outside the clique, or any if the node has none outside.
  int outside(int node) const {
    int k = 0;
    while (k + 1 < degree_ && has(nodes_.vertex(graph_.neighbour(node, k))))
      ++k;
    return graph_.neighbour(node, k);
  }

  int degree_;
  SwapGraph& graph_;
  const Nodes& nodes_;
  std::vector<int> members_;
};

}  // namespace graphveil
