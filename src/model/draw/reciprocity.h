// How the two arcs between a pair of vertices depend on each other.
//
// A share of the pairs, the "coupling", has both arcs or neither. The two arcs
// of any other pair are independent.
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
  return {nodes.other_role(link.to), nodes.other_role(link.from)};
}

class Reciprocity {
 public:
  // `edges` is the number in each lane, and `seed` picks the coupled pairs.
  Reciprocity(const Evidence& evidence, const std::vector<double>& edges,
              std::uint64_t seed)
      : nodes_(evidence.nodes), seed_(seed) {
    // If all pairs were coupled, a one-way arc would be impossible.
    constexpr double kMaxCoupling = 0.99;
    if (!nodes_.directed()) return;
    // With one lane, each mutual pair is counted from both of its arcs.
    const double arcs = nodes_.lanes() == 1 ? 2 : 1;
    const double upper = std::min(edges.front(), edges.back()) / arcs;
    const double expected =
        edges.front() * edges.back() / (nodes_.pairs(0) + kTiny) / arcs;
    mutual_ = {posterior_total(evidence.mutual, expected, upper),
               evidence.mutual.variance};
    const double all = std::accumulate(edges.begin(), edges.end(), 0.0) / 2;
    coupling_ =
        std::clamp((mutual_.value - expected) / std::max(all - expected, kTiny),
                   0.0, kMaxCoupling);
  }

  // The estimated number of pairs with both arcs.
  const Reading& mutual() const { return mutual_; }
  double coupling() const { return coupling_; }

  // A generator that gives the same numbers for both arcs of a pair.
  ModelRandom dyad_random(int a, int b) const {
    const Edge pair = ordered(nodes_.vertex(a), nodes_.vertex(b));
    return ModelRandom(hash64(seed_ + pair.from) + pair.to);
  }

  // The factor on an arc's odds from what was released of its reverse, which
  // has this Bayes `factor` and the prior odds `back`.
  double reverse_factor(double factor, double back) const {
    const double odds = (1 - coupling_) * back;
    return 1 - coupling_ +
           coupling_ * factor * (1 + odds) / (1 + odds * factor);
  }

 private:
  const Nodes& nodes_;
  std::uint64_t seed_;
  Reading mutual_;
  double coupling_ = 0;
};

}  // namespace graphveil
