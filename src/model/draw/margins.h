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

// Calls visit(pair, p, weight) for each candidate, whose probability is p. Of
// many it takes every so-manyth, and `weight` says how many that stands for.
template <typename Visit>
void sample_candidates(const std::vector<Candidate>& candidates,
                       const Visit& visit) {
  constexpr std::size_t kSample = 2000000;  // reads a total to about 0.1%
  const std::size_t stride = candidates.size() / kSample + 1;
  for (std::size_t k = 0; k < candidates.size(); k += stride) {
    visit(candidates[k], probability(candidates[k].odds),
          static_cast<double>(stride));
  }
}

// Sorts links by one attribute: into the cells of its table, or else into those
// between groups and those within one.
struct Tally {
  const Mixing* mixing;
  bool by_cell;
  std::vector<Goal> goals;

  int cell(int a, int b) const {
    return by_cell ? mixing->cell(a, b)
                   : static_cast<int>(mixing->matches(a, b));
  }

  // The mean and variance of each count, were the candidates independent.
  std::vector<Reading> expected(
      const std::vector<Candidate>& candidates) const {
    std::vector<Reading> counts(goals.size(), {0, 0});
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
  std::vector<Tally> tallies;
  Goal gap;

  double gap_of(int a, int b) const {
    return degree_gap(degrees[a], degrees[b]);
  }

  // The mean and variance of the gap of `edges` links among the candidates.
  Reading expected_gap(const std::vector<Candidate>& candidates,
                       double edges) const {
    double links = kTiny, sum = 0, doubt = kTiny, first = 0, second = 0;
    sample_candidates(candidates,
                      [&](const Candidate& pair, double p, double weight) {
                        const double value = gap_of(pair.from, pair.to);
                        links += weight * p;
                        sum += weight * p * value;
                        doubt += weight * p * (1 - p);
                        first += weight * p * (1 - p) * value;
                        second += weight * p * (1 - p) * value * value;
                      });
    return {edges * sum / links, std::max(second - first * first / doubt, 0.0)};
  }

  // The mean gap that candidates will have, once the `expected` degrees are
  // scaled to the dealt ones.
  double usual_gap(const std::vector<Candidate>& candidates,
                   const std::vector<Reading>& expected, double edges) const {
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
  void add(const Mixing& mixing, const std::vector<Candidate>& candidates,
           const GoalSetter& goal) {
    for (const bool by_cell : {true, false}) {
      const std::vector<Reading> beliefs =
          by_cell ? mixing.cells() : mixing.totals();
      if (beliefs.empty()) continue;
      Tally tally{&mixing, by_cell, std::vector<Goal>(beliefs.size())};
      const std::vector<Reading> drawn = tally.expected(candidates);
      for (std::size_t k = 0; k < beliefs.size(); ++k) {
        tally.goals[k] = goal(beliefs[k], drawn[k].value);
      }
      tallies.push_back(tally);
    }
  }
};

}  // namespace graphveil
