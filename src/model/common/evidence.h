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

// Above this many edges, the stages trade some precision for speed.
constexpr double kManyEdges = 5e5;

// An estimate with its variance. The default, infinite, means no information.
struct Reading {
  double value = 0;
  double variance = std::numeric_limits<double>::infinity();

  bool exists() const { return std::isfinite(variance); }
  double sd() const { return std::sqrt(variance); }
};

// The precision-weighted mean of two independent readings of one quantity.
inline Reading combine(const Reading& a, const Reading& b) {
  if (!a.exists() || b.variance == 0) return b;
  if (!b.exists()) return a;
  const double share = a.variance / (a.variance + b.variance);
  return {a.value + share * (b.value - a.value), share * b.variance};
}

// A graph released by randomised response.
struct Flips {
  Adjacency graph;  // on the nodes, with ascending lists
  double gain;      // the false positive rate: a non-edge is released
  double lose;      // the false negative rate; gain + lose < 1

  double slope() const { return 1 - gain - lose; }
  // The variance of the unbiased estimate of a pair with no edge.
  double variance() const { return gain * (1 - gain) / (slope() * slope()); }

  // The factor on the odds of an edge, given whether its pair was `released`.
  double bayes_factor(bool released) const {
    constexpr double kLimit = 1e15;  // keeps products within a float
    return std::clamp(released ? (1 - lose) / gain : lose / (1 - gain),
                      1 / kLimit, kLimit);
  }

  Reading edges_among(double pairs, double released) const {
    const double edges = (released - gain * pairs) / slope();
    const double clamped = std::clamp(edges, 0.0, pairs);
    return {edges, (pairs - clamped) * variance() +
                       clamped * lose * (1 - lose) / (slope() * slope())};
  }
};

// Whole numbers with discrete Laplace noise that decays at `rate`.
struct NoisyCounts {
  std::vector<double> values;
  double rate = 0;
  double variance = 0;
};

// A public partition of the vertices, and readings of the edges by group.
struct Attribute {
  std::vector<int> group;
  int groups = 1;
  Reading within;  // the edges inside a group
  Reading between;
  // Empty, or the links between each two classes, in the order of cell_of(). A
  // node's class is its group + groups * its part.
  std::vector<Reading> cells;
};

// What is known of the levels of a weighted graph. They fall into two or more
// classes of neighbouring levels, and each class has a score from 0 to 1.
struct LevelEvidence {
  static constexpr int kMaxClasses = 16;

  std::vector<double> weights;  // of each level, with a largest size of 1
  std::vector<int> class_of;    // ascending
  std::vector<double> scores;
  // Empty, or the level that each of the flips' links shows, from 0.
  std::vector<int> shown;
  // Synthesis has readings, of any of the following.
  bool has_readings = false;
  Reading total;  // of the weights
  // The ties in each class, and sums of the score less `centre`.
  std::vector<Reading> counts;
  double centre = 0;
  std::vector<Reading> strengths;  // at each node
  Reading overlap;                 // times that of graph/overlap.h
  std::vector<Attribute> attributes;

  int classes() const { return static_cast<int>(scores.size()); }

  std::vector<double> class_sizes() const {
    std::vector<double> sizes(classes());
    for (const int c : class_of) ++sizes[c];
    return sizes;
  }

  // The mean weight of each class's levels.
  std::vector<double> class_weights() const {
    const std::vector<double> sizes = class_sizes();
    std::vector<double> means(classes());
    for (std::size_t level = 0; level < weights.size(); ++level) {
      means[class_of[level]] += weights[level] / sizes[class_of[level]];
    }
    return means;
  }
};

struct Evidence {
  explicit Evidence(Nodes all_nodes) : nodes(std::move(all_nodes)) {}

  Nodes nodes;
  std::vector<Reading> edges;  // one for each lane
  NoisyCounts degrees;         // empty, or one for each node
  NoisyCounts tails;           // empty, or the nodes above each degree
  std::vector<Attribute> attributes;
  // Communities are learnt from the flips, or else from this private partition.
  std::optional<Flips> flips;
  Attribute division;
  std::optional<LevelEvidence> levels;

  Reading mutual;
  Reading closure;  // closure() at `pivot`, in edges rather than steps
  Reading gap;      // total_gap(), in the same unit
  int pivot = 1;
  // capped_total() at 1 and at `island_cap`. A cap of 0 leaves them free.
  Reading components;
  Reading islands;
  int island_cap = 0;
  bool favours_connected = false;  // see fit/connected_prior.h

  const Flips* flips_or_null() const { return flips ? &*flips : nullptr; }
};

}  // namespace graphveil
