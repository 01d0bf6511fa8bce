// What a tie's level depends on: how active its ends are, their groups, their
// shared neighbours, and in a directed graph the tie in return.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "model/draw/calibration.h"
#include "model/draw/candidate.h"
#include "model/draw/expected_triangles.h"
#include "model/draw/reciprocity.h"
#include "model/fit/fit.h"
#include "model/levels/level_prior.h"

namespace graphveil {

// Random effects of one kind: one for each node, or for each cell of a table
// of groups. Effect e acts on the ties tie[start[e]] to tie[start[e + 1] - 1].
struct EffectFamily {
  std::vector<std::size_t> start;
  std::vector<unsigned> tie;
  const std::vector<Reading>* readings;  // none, or each effect's sum of scores
  Normal prior;                          // of the effects' standard deviation

  int size() const { return static_cast<int>(start.size() - 1); }
};

struct Covariate {
  Normal prior;     // of its coefficient
  Reading reading;  // the sum over ties of the score times the covariate
  Reading rest;     // and times 1 less the covariate
  double mean;      // which is taken off the stored values
};

// The place of `link` among sorted `pairs`, or their number if it is absent.
inline std::size_t find_pair(const Candidates& pairs, const Edge& link) {
  const auto at = std::lower_bound(pairs.begin(), pairs.end(), link,
                                   [](const Candidate& a, const Edge& b) {
                                     return Edge{a.from, a.to} < b;
                                   });
  const bool found = at != pairs.end() && link == Edge{at->from, at->to};
  return found ? at - pairs.begin() : pairs.size();
}

class TieFeatures {
 public:
  // `pairs` are sorted. The arguments outlive this object.
  TieFeatures(const Fit& fit, const Candidates& pairs)
      : levels_(*fit.evidence.levels),
        nodes_(fit.evidence.nodes),
        pairs_(pairs),
        shown_(pairs.size(), -1) {
    if (!levels_.shown.empty()) find_shown(fit.evidence.flips->graph);
    add_activity();
    if (!nodes_.bipartite()) add_shared_neighbours(fit.workers);
    if (nodes_.directed()) add_return();
    for (const Attribute& attribute : levels_.attributes) {
      std::vector<int> group(nodes_.size());
      for (int v = 0; v < nodes_.size(); ++v) {
        group[v] = attribute.group[nodes_.vertex(v)];
      }
      add_groups(group, attribute);
    }
    std::vector<int> cluster(nodes_.size());
    for (int v = 0; v < nodes_.size(); ++v) cluster[v] = fit.model.cluster(v);
    communities_.groups = fit.model.clusters();
    add_groups(cluster, communities_);
  }

  std::size_t size() const { return pairs_.size(); }
  // The level that the flips show for a pair, from 0, or else -1.
  int shown(std::size_t pair) const { return shown_[pair]; }

  std::vector<Covariate> covariates;
  std::vector<std::vector<float>> columns;  // their values for each pair
  std::vector<EffectFamily> families;

 private:
  // The levels are in the order of the flips' links, as the pairs are.
  void find_shown(const Adjacency& flips) {
    std::size_t pair = 0;
    std::size_t link = 0;
    for (int u = 0; u < flips.size(); ++u) {
      for (const int v : flips[u]) {
        if (v < u) continue;
        while (pair < size() && link_of(pair) < Edge{u, v}) ++pair;
        if (pair < size() && link_of(pair) == Edge{u, v}) {
          shown_[pair] = levels_.shown[link];
        }
        ++link;
      }
    }
  }

  Edge link_of(std::size_t pair) const {
    return {pairs_[pair].from, pairs_[pair].to};
  }

  void add(const Normal& prior, std::vector<float> values,
           const Reading& reading = {}, const Reading& rest = {}) {
    Covariate covariate{prior, reading, rest, 0};
    double ties = kTiny;
    for (std::size_t k = 0; k < size(); ++k) {
      const double p = probability(pairs_[k].odds);
      covariate.mean += p * values[k];
      ties += p;
    }
    covariate.mean /= ties;
    for (float& value : values) value -= static_cast<float>(covariate.mean);
    covariates.push_back(covariate);
    columns.push_back(std::move(values));
  }

  // `effects` has the same number of entries for each pair, in their order.
  void add_family(const std::vector<int>& effects, int count,
                  const std::vector<Reading>& readings, const Normal& prior) {
    EffectFamily family{std::vector<std::size_t>(count + 1),
                        std::vector<unsigned>(effects.size()), &readings,
                        prior};
    for (const int effect : effects) ++family.start[effect + 1];
    std::partial_sum(family.start.begin(), family.start.end(),
                     family.start.begin());
    std::vector<std::size_t> next = family.start;
    for (std::size_t k = 0; k < effects.size(); ++k) {
      family.tie[next[effects[k]]++] = k / (effects.size() / size());
    }
    families.push_back(std::move(family));
  }

  // The degree of each end, by its part, and an effect of its own.
  void add_activity() {
    const std::vector<Reading> degrees =
        expected_degrees(pairs_, nodes_.size());
    std::vector<float> activity(nodes_.size());
    for (int v = 0; v < nodes_.size(); ++v) {
      activity[v] = static_cast<float>(std::log1p(degrees[v].value));
    }
    std::vector<int> ends;
    for (const Candidate& pair : pairs_) {
      ends.insert(ends.end(), {pair.from, pair.to});
    }
    for (int part = 0; part < nodes_.parts(); ++part) {
      std::vector<float> values(size());
      for (std::size_t k = 0; k < ends.size(); ++k) {
        if (nodes_.part(ends[k]) == part) values[k / 2] += activity[ends[k]];
      }
      add(kDegreePrior, std::move(values));
    }
    add_family(ends, nodes_.size(), levels_.strengths, kNodeSpreadPrior);
  }

  // The overlap of graph/overlap.h, and the log of the shared neighbours.
  void add_shared_neighbours(const Workers& workers) {
    const Nodes vertices(nodes_.vertices(), false, nullptr);
    const auto tie_of = [this](const Candidate& pair) {
      return ordered(pair.from, nodes_.vertex(pair.to));
    };
    Candidates ties;
    for (const Candidate& pair : pairs_) {
      ties.push_back({tie_of(pair).from, tie_of(pair).to, pair.odds});
    }
    if (nodes_.directed()) sort_candidates(ties, vertices.size());
    const std::vector<float> shared =
        ExpectedTriangles(ties, vertices)
            .common_neighbours(ties, std::vector<float>(vertices.size(), 1),
                               workers);
    const std::vector<Reading> degrees =
        expected_degrees(ties, vertices.size());
    std::vector<float> overlap(size());
    std::vector<float> log_shared(size());
    for (std::size_t k = 0; k < size(); ++k) {
      const std::size_t at =
          nodes_.directed() ? find_pair(ties, tie_of(pairs_[k])) : k;
      // The degrees if this pair is a tie.
      const double degree =
          std::max(degrees[ties[at].from].value, degrees[ties[at].to].value) +
          1 - probability(ties[at].odds);
      overlap[k] = static_cast<float>(shared[at] / std::max(degree, 1.0));
      log_shared[k] = std::log1p(shared[at]);
    }
    add(kOverlapPrior, std::move(overlap), levels_.overlap);
    add(kSharedPrior, std::move(log_shared));
  }

  // Whether the arc is returned, and at what level that one was shown.
  void add_return() {
    std::vector<float> returned(size());
    std::vector<float> score(size());
    for (std::size_t k = 0; k < size(); ++k) {
      const std::size_t back = find_pair(pairs_, reverse(link_of(k), nodes_));
      if (back == size()) continue;
      returned[k] = static_cast<float>(probability(pairs_[back].odds));
      if (shown_[back] < 0) continue;
      const double shown = levels_.scores[levels_.class_of[shown_[back]]];
      score[k] = static_cast<float>(returned[k] * (shown - 0.5));
    }
    add(kReturnedPrior, std::move(returned));
    add(kReturnedScorePrior, std::move(score));
  }

  // Whether the ends share a `group`, and if there is evidence of them, the
  // affinity of their groups and an effect for each two.
  void add_groups(const std::vector<int>& group, const Attribute& attribute) {
    constexpr int kMaxTableGroups = 64;
    if (attribute.groups < 2) return;
    std::vector<float> same(size());
    for (std::size_t k = 0; k < size(); ++k) {
      same[k] = group[pairs_[k].from] == group[pairs_[k].to] ? 1 : 0;
    }
    add(kSameGroupPrior, std::move(same), attribute.within, attribute.between);
    if (attribute.groups > kMaxTableGroups ||
        (levels_.shown.empty() && attribute.cells.empty())) {
      return;
    }
    const Classes classes{&nodes_, attribute.groups};
    std::vector<int> cells;
    for (const Candidate& pair : pairs_) {
      cells.push_back(cell_of(classes.of(pair.from, group[pair.from]),
                              classes.of(pair.to, group[pair.to])));
    }
    add(kAffinityPrior, log_affinities(cells, classes, group));
    add_family(cells, cell_count(classes.size()), attribute.cells,
               kCellSpreadPrior);
  }

  // For each pair, the log of the ties in its cell over what degrees give.
  std::vector<float> log_affinities(const std::vector<int>& cells,
                                    const Classes& classes,
                                    const std::vector<int>& group) const {
    std::vector<double> ties(cell_count(classes.size()));
    std::vector<double> volume(classes.size());
    for (std::size_t k = 0; k < size(); ++k) {
      const double p = probability(pairs_[k].odds);
      ties[cells[k]] += p;
      for (const int v : {pairs_[k].from, pairs_[k].to}) {
        volume[classes.of(v, group[v])] += p;
      }
    }
    const std::vector<double> null = classes.null_table(volume);
    std::vector<float> affinity(size());
    for (std::size_t k = 0; k < size(); ++k) {
      affinity[k] = static_cast<float>(
          std::log((ties[cells[k]] + 1) / (null[cells[k]] + 1)));
    }
    return affinity;
  }

  const LevelEvidence& levels_;
  const Nodes& nodes_;
  const Candidates& pairs_;
  std::vector<int> shown_;
  Attribute communities_;  // which have no readings
};

}  // namespace graphveil
