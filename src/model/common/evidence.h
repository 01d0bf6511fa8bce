// Everything that the model may know about the original graph. All of it is
// public or already noisy.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "graph/nodes.h"

namespace graphveil {

// Stands in for 0 where the model divides or takes a logarithm.
constexpr double kTiny = 1e-9;

// From so many edges on, the stages save time at some cost in precision.
constexpr double kManyEdges = 5e5;

// An unbiased reading. By default it says nothing.
struct Reading {
  double value = 0;
  double variance = std::numeric_limits<double>::infinity();

  bool exists() const { return std::isfinite(variance); }
  double deviation() const { return std::sqrt(variance); }
};

// Two independent readings of one quantity, as one.
inline Reading combine(const Reading& a, const Reading& b) {
  if (!a.exists() || b.variance == 0) return b;
  if (!b.exists()) return a;
  const double share = a.variance / (a.variance + b.variance);
  return {a.value + share * (b.value - a.value), share * b.variance};
}

struct Flips {
  Adjacency graph;  // on the nodes, with ascending lists
  double gain;      // the chance that a pair with no edge is released
  double lose;      // the chance that an edge is not; gain + lose < 1

  double slope() const { return 1 - gain - lose; }
  // The variance of the unbiased estimate of a pair with no edge.
  double variance() const { return gain * (1 - gain) / (slope() * slope()); }

  // How a pair's being `released`, or not, multiplies its odds.
  double lift(bool released) const {
    constexpr double kCertain = 1e15;  // keeps products within a float
    return std::clamp(released ? (1 - lose) / gain : lose / (1 - gain),
                      1 / kCertain, kCertain);
  }

  Reading edges_among(double pairs, double released) const {
    const double edges = (released - gain * pairs) / slope();
    const double real = std::clamp(edges, 0.0, pairs);
    return {edges, (pairs - real) * variance() +
                       real * lose * (1 - lose) / (slope() * slope())};
  }
};

// Whole numbers with discrete Laplace noise that decays at `rate`.
struct NoisyCounts {
  std::vector<double> values;
  double rate = 0;
  double variance = 0;
};

// A public division of the vertices into groups.
struct Attribute {
  std::vector<int> group;
  int groups = 1;
  Reading within;  // the edges inside a group
  Reading between;
  // Empty, or the links between each two classes, in the order of cell_of(). A
  // node's class is its group + groups * its part.
  std::vector<Reading> cells;
};

struct Evidence {
  explicit Evidence(Nodes layout) : nodes(std::move(layout)) {}

  Nodes nodes;
  std::vector<Reading> edges;  // one for each lane
  NoisyCounts degrees;         // empty, or one for each node
  NoisyCounts tails;           // empty, or as from tail_counts()
  std::vector<Attribute> attributes;
  // The structure is read from flips, or else from private groups.
  std::optional<Flips> flips;
  Attribute division;

  Reading mutual;
  Reading closure;  // in whole edges, as is the gap
  Reading gap;
  int pivot = 1;
  // capped_total() at 1 and at `island_cap`. A cap of 0 leaves them free.
  Reading components;
  Reading islands;
  int island_cap = 0;

  const Flips* flips_or_null() const { return flips ? &*flips : nullptr; }
};

}  // namespace graphveil
