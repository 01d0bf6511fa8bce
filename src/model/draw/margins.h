// The statistics of a draw that are sums over its links, given its degrees.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "graph/degree_gap.h"
#include "model/common/totals.h"
#include "model/draw/candidate.h"
#include "model/fit/mixing.h"

namespace graphveil {

// Calls visit(pair, p, weight) for each candidate, whose probability is p. A
// long list is sampled systematically, and `weight` is the sampling interval.
template <typename Visit>
void sample_candidates(const Candidates& candidates, const Visit& visit) {
  constexpr std::size_t kSample = 2000000;  // estimates a total to about 0.1%
  const std::size_t stride = candidates.size() / kSample + 1;
  for (std::size_t k = 0; k < candidates.size(); k += stride) {
    visit(candidates[k], probability(candidates[k].odds),
          static_cast<double>(stride));
  }
}

// Target counts of links for one attribute: for each cell of its mixing table,
// or else just between groups and within them.
struct TargetTable {
  const Mixing* mixing;
  bool by_cell;
  std::vector<Target> targets;

  int cell(int a, int b) const {
    return by_cell ? mixing->cell(a, b)
                   : static_cast<int>(mixing->matches(a, b));
  }

  // The mean and variance of each count, were the candidates independent.
  std::vector<Reading> expected(const Candidates& candidates) const {
    std::vector<Reading> counts(targets.size(), {0, 0});
    sample_candidates(candidates,
                      [&](const Candidate& pair, double p, double weight) {
                        Reading& count = counts[cell(pair.from, pair.to)];
                        count.value += weight * p;
                        count.variance += weight * p * (1 - p);
                      });
    return counts;
  }
};

struct Margins {
  std::vector<int> degrees;
  std::vector<TargetTable> tables;
  Target gap;

  double gap_of(int a, int b) const {
    return degree_gap(degrees[a], degrees[b]);
  }

  // The mean and variance of the gap of `edges` links among the candidates.
  Reading expected_gap(const Candidates& candidates, double edges) const {
    double links = kTiny, sum = 0, pq = kTiny, first = 0, second = 0;
    sample_candidates(candidates,
                      [&](const Candidate& pair, double p, double weight) {
                        const double value = gap_of(pair.from, pair.to);
                        links += weight * p;
                        sum += weight * p * value;
                        pq += weight * p * (1 - p);
                        first += weight * p * (1 - p) * value;
                        second += weight * p * (1 - p) * value * value;
                      });
    return {edges * sum / links, std::max(second - first * first / pq, 0.0)};
  }

  // The expected gap of the candidates, once their `expected` degrees are
  // scaled to the assigned ones.
  double gap_at_degrees(const Candidates& candidates,
                        const std::vector<Reading>& expected,
                        double edges) const {
    double links = kTiny, sum = 0;
    sample_candidates(candidates, [&](const Candidate& pair, double p, double) {
      for (const int v : {pair.from, pair.to}) {
        p *= degrees[v] / (expected[v].value + kTiny);
      }
      links += p;
      sum += p * gap_of(pair.from, pair.to);
    });
    return edges * sum / links;
  }

  // `mixing` must outlive this object.
  void add(const Mixing& mixing, const Candidates& candidates,
           const TargetSetter& set_target) {
    for (const bool by_cell : {true, false}) {
      const std::vector<Reading> counts =
          by_cell ? mixing.cells() : mixing.totals();
      if (counts.empty()) continue;
      TargetTable table{&mixing, by_cell, std::vector<Target>(counts.size())};
      const std::vector<Reading> drawn = table.expected(candidates);
      for (std::size_t k = 0; k < counts.size(); ++k) {
        table.targets[k] = set_target(counts[k], drawn[k].value);
      }
      tables.push_back(table);
    }
  }
};

}  // namespace graphveil
