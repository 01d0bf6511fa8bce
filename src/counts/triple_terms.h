// What a pair, and three vertices, add to the unbiased counts of triples.
//
// If an edge appears with chance `gain` and vanishes with chance `lose`, then
// X = (Y - gain) / (1 - gain - lose) is unbiased for it, and independent of the
// others. With A and B those of two opposite arcs, A + B - AB is such an X for
// their tie. The truth is 0 or 1, so V = X^2 - X is unbiased for the variance.
//
// A count f that is linear in each edge is estimated by f(X). The covariance of
// two is estimated by the sum, over sets S of edges, of -(-1)^|S| times the
// product of V over S, times the derivatives of both counts in S.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "counts/tie_graph.h"

namespace graphveil {

// The first two counts are of ties, and the others of arcs.
enum Triple : std::uint8_t { kTriangles, kWedges, kTransitive, kCyclic };

// The counts in `value`, with the variances and the covariance of the first
// two.
struct TripleSums {
  std::array<double, 4> value{};
  std::array<double, 4> variance{};
  double covariance = 0;
};

// Its arguments s, t and r are released states, as in TieGraph.
template <int Ties>
class TripleTerms {
 public:
  static constexpr int kCounts = Ties == 1 ? 2 : 4;

  TripleTerms(double gain, double lose) : gain_(gain), lose_(lose) {}

  // X for the arc that is sent, for the one received, and for the tie.
  double sent(int s) const { return (s % 2 - gain_) / (1 - gain_ - lose_); }
  double received(int s) const { return sent(TieGraph<Ties>::reverse(s)); }
  double tie(int s) const {
    return Ties == 1 ? sent(s) : sent(s) + received(s) - sent(s) * received(s);
  }

  // V for the edge of an ordered pair. A tie is shared by two such pairs.
  double edge_variance(int count, int s) const {
    return count < kTransitive ? variance(tie(s)) / 2 : variance(sent(s));
  }

  // What a third vertex adds to the derivative of `count` in the edge from u to
  // v, if u has the state s with it and v the state t.
  double slope(int count, int s, int t) const {
    switch (count) {
      case kTriangles:
        return tie(s) * tie(t);
      case kWedges:
        return tie(s) + tie(t);
      case kTransitive:
        return sent(s) * (sent(t) + received(t)) + received(s) * received(t);
      default:
        return received(s) * sent(t);
    }
  }

  // Adds `times` ordered triples (i, j, k) with the states s of (i, j), t of
  // (i, k) and r of (j, k). Their variances are those for sets of two and three
  // edges, since only a single edge can lie in other triples too.
  void add(TripleSums& sums, double times, int s, int t, int r) const {
    const double x = tie(r);
    const double both = times * variance(tie(s)) * variance(tie(t)) / 2;
    sums.value[kTriangles] += times / 6 * tie(s) * tie(t) * x;
    sums.value[kWedges] += times / 2 * tie(s) * tie(t);
    sums.variance[kTriangles] += both * (variance(x) / 3 - x * x);
    sums.variance[kWedges] -= both;
    sums.covariance -= both * x;
    if (Ties == 1) return;
    const double ij = sent(s), ik = sent(t), jk = sent(r), ki = received(t);
    const double path = variance(ij) * variance(jk);
    const double stars = variance(ij) * square(jk + received(r)) +
                         variance(jk) * square(ij + received(s));
    sums.value[kTransitive] += times * ij * jk * ik;
    sums.value[kCyclic] += times / 3 * ij * jk * ki;
    sums.variance[kTransitive] -=
        times * (path * ik + variance(ik) * stars / 2);
    sums.variance[kCyclic] += times * path * (variance(ki) / 3 - ki * ki);
  }

  // A variance that `count` has at least, for each set of three vertices.
  double least_variance(int count) const {
    const double scale = square(1 - gain_ - lose_);
    double absent = gain_ * (1 - gain_) / scale;
    double present = lose_ * (1 - lose_) / scale;
    if (Ties > 1 && count < kTransitive) {
      absent *= 2 + absent;
      present *= present;
    }
    // The mean square of a product of X, less its squared mean.
    const double low = std::min(absent, 1 + present);
    if (count == kWedges) {
      return 3 * std::min(low * low, present * (2 + present));
    }
    const double products = count == kTriangles ? 1 : count == kCyclic ? 2 : 6;
    return products *
           std::min(low * low * low, present * (3 + present * (3 + present)));
  }

 private:
  static double square(double x) { return x * x; }
  static double variance(double x) { return x * (x - 1); }

  double gain_;
  double lose_;
};

}  // namespace graphveil
