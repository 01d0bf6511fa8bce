// Lists the candidates of a draw, with their odds given the blocks and flips.
//
// A pair less likely than some floor enters at random, with its probability
// raised to the floor. That keeps every expectation, in space proportional to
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

class Listing {
 public:
  // `flips` may be null. All the arguments outlive this object.
  Listing(const BlockModel& model, const Flips* flips,
          const Reciprocity& reciprocity, const std::vector<Mixing>& mixings,
          ModelRandom& random, const Monitor& monitor)
      : model_(model),
        nodes_(model.nodes()),
        flips_(flips),
        reciprocity_(reciprocity),
        mixings_(mixings),
        random_(random),
        monitor_(monitor) {}

  // In no order, and with some repeats. The model expects `edges` in all.
  std::vector<Candidate> list(double edges) {
    // Released pairs are worth keeping down to kLowFloor. From kLargeGraph
    // edges on, the floor is kHighFloor, which saves time and memory.
    constexpr double kLowFloor = 0.01;
    constexpr double kHighFloor = 0.5;
    constexpr double kLargeGraph = 1e6;
    // Five other pairs for each edge leave the matching enough choice.
    constexpr double kOtherFloor = 0.2;
    const double floor =
        std::clamp(kHighFloor * edges / kLargeGraph, kLowFloor, kHighFloor);
    std::vector<Candidate> candidates;
    if (flips_ != nullptr) candidates = released(floor);
    add_others(candidates, std::max(floor, kOtherFloor));
    return candidates;
  }

 private:
  bool is_released(const Edge& link) const {
    return flips_ != nullptr && flips_->graph.has_edge(link.from, link.to);
  }

  // balance() will raise the odds within a group by about such a `boost`. So
  // pairs there are listed as many times more often.
  double boost_at(const Candidate& pair,
                  const std::vector<double>& boosts) const {
    double boost = 1;
    for (std::size_t a = 0; a < boosts.size(); ++a) {
      if (mixings_[a].matches(pair.from, pair.to)) boost += boosts[a];
    }
    return boost;
  }

  // Released links, and in a directed graph their reverses.
  std::vector<Candidate> released(double floor) {
    // The floor rises while a search for triangles would take over kMostWork
    // steps, but it leaves at least three pairs for each edge.
    constexpr double kMostWork = 1e8;
    constexpr double kRise = 1.5;
    constexpr double kHighestRaised = 0.3;
    std::vector<double> boosts;
    for (const Mixing& mixing : mixings_) {
      boosts.push_back(std::max(
          mixing.totals()[1].value / (mixing.chance() + kTiny) - 1, 0.0));
    }
    std::vector<Candidate> candidates;
    const auto offer = [&](const Edge& link, double odds) {
      Candidate pair = make_candidate(link.from, link.to, odds);
      if (survives(pair, floor / boost_at(pair, boosts), random_)) {
        candidates.push_back(pair);
      }
    };
    for (int u = 0; u < model_.size(); ++u) {
      for (const int v : flips_->graph[u]) {
        if (v < u) continue;
        const double odds = model_.odds(u, v);
        if (!nodes_.directed()) {
          offer({u, v}, odds * flips_->lift(true));
          continue;
        }
        const Edge back = reverse({u, v}, nodes_);
        const double back_odds = model_.odds(back.from, back.to);
        const bool both = is_released(back);
        offer({u, v}, odds * flips_->lift(true) *
                          reciprocity_.echo(flips_->lift(both), back_odds));
        if (both) continue;
        offer(back, back_odds * flips_->lift(false) *
                        reciprocity_.echo(flips_->lift(true), odds));
      }
    }
    while (floor < kHighestRaised && triangle_work(candidates) > kMostWork) {
      floor *= kRise;
      for (const Candidate& pair : std::exchange(candidates, {})) {
        offer({pair.from, pair.to}, pair.odds);
      }
    }
    return candidates;
  }

  double triangle_work(const std::vector<Candidate>& candidates) const {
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

  // All the other pairs once, then those within a group again.
  void add_others(std::vector<Candidate>& candidates, double floor) {
    const std::size_t first = candidates.size();
    add_within(
        candidates, [](int) { return 0; }, 1, floor);
    std::vector<double> boosts;
    for (const Mixing& mixing : mixings_) {
      double within = 0;
      for (const Candidate& pair : candidates) {
        if (mixing.matches(pair.from, pair.to))
          within += probability(pair.odds);
      }
      within = std::max({within, mixing.chance(), kTiny});
      boosts.push_back(std::max(mixing.totals()[1].value / within - 1, 0.0));
    }
    for (std::size_t a = 0; a < boosts.size(); ++a) {
      if (boosts[a] == 0) continue;
      add_within(
          candidates, [&](int node) { return mixings_[a].group(node); },
          boosts[a], floor);
    }
    for (std::size_t k = first; k < candidates.size() && !boosts.empty(); ++k) {
      scale_odds(candidates[k], 1 / boost_at(candidates[k], boosts));
    }
  }

  struct Run {
    const int* nodes;
    std::size_t size;
  };

  // The unreleased pairs within each group(node), at `boost` times their odds.
  template <typename Group>
  void add_within(std::vector<Candidate>& candidates, const Group& group,
                  double boost, double floor) {
    std::vector<std::pair<int, int>> keys(model_.size());
    for (int v = 0; v < model_.size(); ++v)
      keys[v] = {group(v), model_.kind(v)};
    const std::vector<int> order = order_of(keys);
    const double lift = flips_ != nullptr ? flips_->lift(false) : 1;
    const double echo = reciprocity_.echo(lift, 0);
    const Others others{boost * lift * echo, floor,
                        reciprocity_.share() * lift / echo};
    wait_ = -std::log(random_.uniform());
    std::vector<Run> kinds;
    for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
      monitor_(0);
      const std::pair<int, int> key = keys[order[first]];
      while (last < order.size() && keys[order[last]] == key) ++last;
      if (first > 0 && keys[order[first - 1]].first != key.first) kinds.clear();
      kinds.push_back({&order[first], last - first});
      for (const Run& kind : kinds) {
        add_between(candidates, kinds.back(), kind, others);
      }
    }
  }

  struct Others {
    double factor;  // on the model's odds
    double floor;
    double tied;  // the share of them whose arcs come together
  };

  // Pairs between two kinds are alike, so it skips from one entrant to the
  // next.
  void add_between(std::vector<Candidate>& candidates, const Run& a,
                   const Run& b, const Others& others) {
    const double odds = model_.odds(*a.nodes, *b.nodes) * others.factor;
    const double entry = std::min(probability(odds) / others.floor, 1 - kTiny);
    if (!(entry > 0)) return;
    const double rate = -std::log1p(-entry);
    const double raised = std::max(odds, odds_of(others.floor));
    const auto cells = static_cast<double>(a.size * b.size);
    double cell = 0;
    while (cell + wait_ / rate < cells) {
      cell += std::floor(wait_ / rate);
      const auto index = static_cast<std::size_t>(cell++);
      wait_ = -std::log(random_.uniform());
      const int u = a.nodes[index / b.size];
      const int v = b.nodes[index % b.size];
      if (a.nodes == b.nodes && u >= v) continue;
      add_entrant(candidates, ordered(u, v), raised, others.tied);
    }
    wait_ = std::max(wait_ - (cells - cell) * rate, 0.0);
  }

  void add_entrant(std::vector<Candidate>& candidates, const Edge& link,
                   double odds, double tied) {
    if (is_released(link)) return;
    if (nodes_.directed()) {
      const Edge back = reverse(link, nodes_);
      if (back.from == link.from || is_released(back)) return;
      if (reciprocity_.shared(link.from, link.to).uniform() < tied) {
        // Either arc can bring in both, so each does half the time.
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
  double wait_ = 0;  // exponential, until the next entrant
};

}  // namespace graphveil
