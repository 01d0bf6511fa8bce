// How the two arcs between a pair of vertices depend on each other.
//
// A share of the pairs is "tied": it has both arcs or neither. The arcs of the
// other pairs are independent.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/common/totals.h"

namespace graphveil {

// The link that runs against `link`, in a directed graph.
inline Edge reverse(const Edge& link, const Nodes& nodes) {
  return {nodes.twin(link.to), nodes.twin(link.from)};
}

class Reciprocity {
 public:
  // `edges` is the number in each lane, and `salt` picks the tied pairs.
  Reciprocity(const Evidence& evidence, const std::vector<double>& edges,
              std::uint64_t salt)
      : nodes_(evidence.nodes), salt_(salt) {
    // Were all pairs tied, a clear one-way arc would have no explanation.
    constexpr double kMostTied = 0.99;
    if (!nodes_.directed()) return;
    // With one lane, each mutual pair is counted from both of its arcs.
    const double arcs = nodes_.lanes() == 1 ? 2 : 1;
    const double most = std::min(edges.front(), edges.back()) / arcs;
    const double chance =
        edges.front() * edges.back() / (nodes_.pairs(0) + kTiny) / arcs;
    mutual_ = {believe(evidence.mutual, chance, most),
               evidence.mutual.variance};
    const double all = std::accumulate(edges.begin(), edges.end(), 0.0) / 2;
    share_ =
        std::clamp((mutual_.value - chance) / std::max(all - chance, kTiny),
                   0.0, kMostTied);
  }

  // What is believed of the pairs with both arcs.
  const Reading& mutual() const { return mutual_; }
  double share() const { return share_; }

  // Random numbers that both arcs of a pair get alike.
  ModelRandom shared(int a, int b) const {
    const Edge pair = ordered(nodes_.vertex(a), nodes_.vertex(b));
    return ModelRandom(mix(salt_ + pair.from) + pair.to);
  }

  // The factor on an arc's odds from `lift`, the flips' factor on its reverse,
  // which has the prior odds `back`.
  double echo(double lift, double back) const {
    const double alone = (1 - share_) * back;
    return 1 - share_ + share_ * lift * (1 + alone) / (1 + alone * lift);
  }

 private:
  const Nodes& nodes_;
  std::uint64_t salt_;
  Reading mutual_;
  double share_ = 0;
};

}  // namespace graphveil
