// A few vertices that are to become an island in which all are tied, such as a
// household or the authors of one paper. No single swap leads toward that.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "graph/nodes.h"
#include "model/rewire/swap_graph.h"

namespace graphveil {

class Team {
 public:
  // Each member has so many `ties`. The other arguments outlive this object.
  Team(int ties, SwapGraph& graph, const Nodes& nodes)
      : ties_(ties), graph_(graph), nodes_(nodes) {}

  bool is_full() const { return static_cast<int>(members_.size()) > ties_; }

  // Takes in the vertex if it fits, and then those of its neighbours that do.
  void offer(int v) {
    if (is_full() || holds(v) || graph_.degree(v) != ties_ ||
        graph_.degree(nodes_.twin(v)) != ties_) {
      return;
    }
    members_.push_back(v);
    for (int k = 0; k < ties_; ++k)
      offer(nodes_.vertex(graph_.neighbour(v, k)));
  }

  // A swap that links two more members of a full team, if any can.
  std::optional<Swap> next_swap() {
    for (const int a : members_) {
      for (const int v : members_) {
        const int c = nodes_.facing(a, v);
        if (auto swap = graph_.swap(a, outsider(a), c, outsider(c)))
          return swap;
      }
    }
    return std::nullopt;
  }

 private:
  bool holds(int v) const {
    return std::find(members_.begin(), members_.end(), v) != members_.end();
  }

  // A neighbour outside the team. A node with none is linked to all members.
  int outsider(int node) const {
    int k = 0;
    while (k + 1 < ties_ && holds(nodes_.vertex(graph_.neighbour(node, k))))
      ++k;
    return graph_.neighbour(node, k);
  }

  int ties_;
  SwapGraph& graph_;
  const Nodes& nodes_;
  std::vector<int> members_;
};

}  // namespace graphveil
