// Lists the candidates of a draw, with their odds given the blocks and flips.
//
// A pair less likely than a floor is sampled at random, and then gets the floor
// as its probability. That keeps every expectation, in memory proportional to
// the number of edges.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/draw/candidate.h"
#include "model/draw/reciprocity.h"
#include "model/fit/block_model.h"
#include "model/fit/mixing.h"

namespace graphveil {

class CandidateList {
 public:
  // `flips` may be null. All the arguments outlive this object.
  CandidateList(const BlockModel& model, const Flips* flips,
                const Reciprocity& reciprocity,
                const std::vector<Mixing>& mixings, ModelRandom& random,
                const Monitor& monitor)
      : model_(model),
        nodes_(model.nodes()),
        flips_(flips),
        reciprocity_(reciprocity),
        mixings_(mixings),
        random_(random),
        monitor_(monitor) {}

  // In no order, and with some repeats. The model expects `edges` in all.
  Candidates list(double edges) {
    // Released pairs are worth keeping down to kLowFloor. From kLargeGraph
    // edges on, the floor is kHighFloor, which saves time and memory.
    constexpr double kLowFloor = 0.01;
    constexpr double kHighFloor = 0.5;
    constexpr double kLargeGraph = 1e6;
    // Five unreleased pairs for each edge give LinkSelection enough choice.
    constexpr double kUnreleasedFloor = 0.2;
    const double floor =
        std::clamp(kHighFloor * edges / kLargeGraph, kLowFloor, kHighFloor);
    Candidates candidates;
    if (flips_ != nullptr) candidates = released(floor);
    add_unreleased(candidates, std::max(floor, kUnreleasedFloor));
    return candidates;
  }

 private:
  bool is_released(const Edge& link) const {
    return flips_ != nullptr && flips_->graph.has_edge(link.from, link.to);
  }

  // calibrate() will raise the odds within groups by about this factor, so such
  // pairs are oversampled by it. Each attribute adds its `extra`.
  double oversampling(const Candidate& pair,
                      const std::vector<double>& extra) const {
    double factor = 1;
    for (std::size_t a = 0; a < extra.size(); ++a) {
      if (mixings_[a].matches(pair.from, pair.to)) factor += extra[a];
    }
    return factor;
  }

  // Released links, and in a directed graph their reverses.
  Candidates released(double floor) {
    // The floor rises while a search for triangles would take over kMaxWork
    // steps, but it leaves at least three pairs for each edge.
    constexpr double kMaxWork = 1e8;
    constexpr double kGrowth = 1.5;
    constexpr double kMaxFloor = 0.3;
    const double present = flips_->bayes_factor(true);
    const double absent = flips_->bayes_factor(false);
    std::vector<double> extra;
    for (const Mixing& mixing : mixings_) {
      extra.push_back(std::max(
          mixing.totals()[1].value / (mixing.null_within() + kTiny) - 1, 0.0));
    }
    Candidates candidates;
    const auto consider = [&](const Edge& link, double odds) {
      Candidate pair = make_candidate(link.from, link.to, odds);
      if (survives(pair, floor / oversampling(pair, extra), random_)) {
        candidates.push_back(pair);
      }
    };
    for (int u = 0; u < model_.size(); ++u) {
      for (const int v : flips_->graph[u]) {
        if (v < u) continue;
        const double odds = model_.odds(u, v);
        if (!nodes_.directed()) {
          consider({u, v}, odds * present);
          continue;
        }
        const Edge back = reverse({u, v}, nodes_);
        const double back_odds = model_.odds(back.from, back.to);
        const bool both = is_released(back);
        consider({u, v}, odds * present *
                             reciprocity_.reverse_factor(
                                 both ? present : absent, back_odds));
        if (both) continue;
        consider(back, back_odds * absent *
                           reciprocity_.reverse_factor(present, odds));
      }
    }
    while (floor < kMaxFloor && triangle_work(candidates) > kMaxWork) {
      floor *= kGrowth;
      for (const Candidate& pair : std::exchange(candidates, {})) {
        consider({pair.from, pair.to}, pair.odds);
      }
    }
    return candidates;
  }

  double triangle_work(const Candidates& candidates) const {
    std::vector<int> degree(nodes_.vertices());
    for (const Candidate& pair : candidates) {
      ++degree[pair.from];
      ++degree[nodes_.vertex(pair.to)];
    }
    double work = 0;
    for (const Candidate& pair : candidates) {
      work += std::min(degree[pair.from], degree[nodes_.vertex(pair.to)]);
    }
    return work;
  }

  // Samples the unreleased pairs once, then those within a group again.
  void add_unreleased(Candidates& candidates, double floor) {
    const std::size_t first = candidates.size();
    add_within(
        candidates, [](int) { return 0; }, 1, floor);
    std::vector<double> extra;
    for (const Mixing& mixing : mixings_) {
      double within = 0;
      for (const Candidate& pair : candidates) {
        if (mixing.matches(pair.from, pair.to))
          within += probability(pair.odds);
      }
      within = std::max({within, mixing.null_within(), kTiny});
      extra.push_back(std::max(mixing.totals()[1].value / within - 1, 0.0));
    }
    for (std::size_t a = 0; a < extra.size(); ++a) {
      if (extra[a] == 0) continue;
      add_within(
          candidates, [&](int node) { return mixings_[a].group(node); },
          extra[a], floor);
    }
    for (std::size_t k = first; k < candidates.size() && !extra.empty(); ++k) {
      scale_odds(candidates[k], 1 / oversampling(candidates[k], extra));
    }
  }

  struct Stratum {
    const int* nodes;
    std::size_t size;
  };

  // The unreleased pairs within each group(node), at `factor` times their odds.
  template <typename Group>
  void add_within(Candidates& candidates, const Group& group, double factor,
                  double floor) {
    std::vector<std::pair<int, int>> keys(model_.size());
    for (int v = 0; v < model_.size(); ++v)
      keys[v] = {group(v), model_.stratum(v)};
    const std::vector<int> order = order_of(keys);
    const double absent = flips_ != nullptr ? flips_->bayes_factor(false) : 1;
    const double back = reciprocity_.reverse_factor(absent, 0);
    const Settings settings{factor * absent * back, floor,
                            reciprocity_.coupling() * absent / back};
    skip_ = -std::log(random_.uniform());
    std::vector<Stratum> strata;
    for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
      monitor_(0);
      const std::pair<int, int> key = keys[order[first]];
      while (last < order.size() && keys[order[last]] == key) ++last;
      if (first > 0 && keys[order[first - 1]].first != key.first)
        strata.clear();
      strata.push_back({&order[first], last - first});
      for (const Stratum& stratum : strata) {
        add_between(candidates, strata.back(), stratum, settings);
      }
    }
  }

  struct Settings {
    double factor;  // on the model's odds
    double floor;
    double coupling;  // the share of pairs whose two arcs enter together
  };

  // Pairs between two strata have equal odds, so geometric skips sample them.
  void add_between(Candidates& candidates, const Stratum& a, const Stratum& b,
                   const Settings& settings) {
    const double odds = model_.odds(*a.nodes, *b.nodes) * settings.factor;
    const double p_keep =
        std::min(probability(odds) / settings.floor, 1 - kTiny);
    if (!(p_keep > 0)) return;
    const double rate = -std::log1p(-p_keep);
    const double raised = std::max(odds, odds_of(settings.floor));
    const auto cells = static_cast<double>(a.size * b.size);
    double cell = 0;
    while (cell + skip_ / rate < cells) {
      cell += std::floor(skip_ / rate);
      const auto index = static_cast<std::size_t>(cell++);
      skip_ = -std::log(random_.uniform());
      const int u = a.nodes[index / b.size];
      const int v = b.nodes[index % b.size];
      if (a.nodes == b.nodes && u >= v) continue;
      add_sampled(candidates, ordered(u, v), raised, settings.coupling);
    }
    skip_ = std::max(skip_ - (cells - cell) * rate, 0.0);
  }

  void add_sampled(Candidates& candidates, const Edge& link, double odds,
                   double coupling) {
    if (is_released(link)) return;
    if (nodes_.directed()) {
      const Edge back = reverse(link, nodes_);
      if (back.from == link.from || is_released(back)) return;
      if (reciprocity_.dyad_random(link.from, link.to).uniform() < coupling) {
        // Either arc can add both, so each does so half the time.
        if (random_.below(2) == 0) return;
        candidates.push_back(make_candidate(back.from, back.to, odds));
      }
    }
    candidates.push_back(make_candidate(link.from, link.to, odds));
  }

  const BlockModel& model_;
  const Nodes& nodes_;
  const Flips* flips_;
  const Reciprocity& reciprocity_;
  const std::vector<Mixing>& mixings_;
  ModelRandom& random_;
  const Monitor& monitor_;
  double skip_ = 0;  // an exponential variate: the wait for the next pair
};

}  // namespace graphveil
