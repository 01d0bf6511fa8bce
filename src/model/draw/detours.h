// The shortest other path between two vertices, along the likely ties.
#pragma once

#include <algorithm>
#include <utility>

#include "graph/adjacency.h"
#include "model/draw/candidate.h"

namespace graphveil {

enum Detour { kTwoTies, kThreeTies, kLonger, kDetours };

class Detours {
 public:
  // `ties` are sorted pairs of `n` vertices.
  Detours(const Candidates& ties, int n)
      : likely_(links_above(kLikelyOdds, ties), n) {}

  int degree(int v) const { return likely_.degree(v); }

  // Near ends with many ties have many detours, so a part of them is searched.
  Detour operator()(int u, int v) const {
    constexpr int kMaxNeighbours = 32;
    constexpr int kMaxPaths = 160;
    if (likely_.outranks(u, v)) std::swap(u, v);
    if (share_neighbour(u, v, kMaxNeighbours, -1)) return kTwoTies;
    const int width = std::clamp(likely_.degree(v), 1, kMaxNeighbours);
    const auto leads_on = [&](int w) {
      return share_neighbour(w, v, width, u);
    };
    return any_neighbour(u, kMaxPaths / width, v, leads_on) ? kThreeTies
                                                            : kLonger;
  }

  // The share of the likely ties on a cycle of three or four, in a sample.
  double share_on_cycles() const {
    constexpr int kVertices = 500;
    double ties = 0;
    double found = 0;
    const int step = 1 + likely_.size() / kVertices;
    for (int u = 0; u < likely_.size(); u += step) {
      for (const int v : likely_[u]) {
        ++ties;
        found += (*this)(u, v) != kLonger ? 1 : 0;
      }
    }
    return found / std::max(ties, 1.0);
  }

 private:
  static constexpr double kLikelyOdds = 0.1;

  // Whether test(w) holds for one of u's first `most` neighbours, other than
  // `but`.
  template <typename Test>
  bool any_neighbour(int u, int most, int but, const Test& test) const {
    const int* first = likely_[u].begin();
    return std::any_of(first, first + std::min(likely_.degree(u), most),
                       [&](int w) { return w != but && test(w); });
  }

  bool share_neighbour(int u, int v, int most, int but) const {
    if (likely_.outranks(u, v)) std::swap(u, v);
    return any_neighbour(u, most, but,
                         [&](int w) { return likely_.has_edge(v, w); });
  }

  Adjacency likely_;
};

}  // namespace graphveil
