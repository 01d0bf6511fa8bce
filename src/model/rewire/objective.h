// How far a draw is from its goals, and what a swap would change.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "graph/degree_gap.h"
#include "graph/islands.h"
#include "graph/nodes.h"
#include "model/common/totals.h"
#include "model/draw/margins.h"
#include "model/draw/reciprocity.h"
#include "model/rewire/swap_graph.h"

namespace graphveil {

// A statistic of a draw, beside its goal.
struct Score {
  Goal goal;
  double value = 0;
  // About how far one useful swap moves it.
  double unit = 1;

  bool is_short() const { return value < goal.value - goal.slack; }

  // It is quadratic near the goal, so that other goals can borrow a little. It
  // is linear further off, so that one out of reach does not drown the rest.
  double misfit() const {
    constexpr double kBend = 2;
    const double miss = goal.miss(value) / unit;
    return std::sqrt(miss * miss + kBend * kBend) - kBend;
  }
};

// The statistics that depend on more than one link at a time.
struct Shape {
  Score mutual;
  Score closure;
  Score components;
  Score islands;
  int island_cap = 0;
};

class Scorecard {
 public:
  // `margins` and `nodes` outlive this object. `shape` is that of `links`.
  Scorecard(const std::vector<Edge>& links, const Margins& margins,
            const Shape& shape, const Nodes& nodes)
      : margins_(margins),
        nodes_(nodes),
        cap_(shape.island_cap),
        degrees_(degrees_of(links, nodes.size())),
        scores_{shape.mutual, shape.closure, shape.components, shape.islands,
                Score{margins.gap, 0, kGapUnit}} {
    for (const Tally& tally : margins.tallies) {
      first_cell_.push_back(static_cast<int>(scores_.size()));
      for (Goal goal : tally.goals) {
        // A single cell may keep half of the scatter that chance gives it.
        if (tally.by_cell) goal.slack += std::sqrt(std::abs(goal.value)) / 2;
        scores_.push_back({goal});
      }
    }
    for (const Edge& link : links) {
      each_sum(link, [this](int k, double by) { scores_[k].value += by; });
    }
    recount(links);
  }

  // A swap sees the components near it only. This counts them all afresh.
  void recount(const std::vector<Edge>& links) {
    if (cap_ > 0) {
      large_ = component_roots(links, nodes_);
      const std::vector<int> sizes = component_sizes(large_);
      scores_[kComponents].value = static_cast<double>(capped_total(sizes, 1));
      scores_[kIslands].value = static_cast<double>(capped_total(sizes, cap_));
      for (int& root : large_) root = sizes[root] >= cap_ ? root : -1;
      merged_ = Components(nodes_.vertices());
    }
    missed_ = 0;
    for (const Score& score : scores_) missed_ += score.misfit() > 0 ? 1 : 0;
  }

  bool is_met() const { return missed_ == 0; }

  bool lacks_islands() const {
    return scores_[kComponents].is_short() || scores_[kIslands].is_short();
  }

  double misfit() const {
    double sum = 0;
    for (const Score& score : scores_) sum += score.misfit();
    return sum;
  }

  // Makes the swap in `graph` if the misfit falls, and by more than cost().
  // The dear statistics are looked at only while that is still possible.
  template <typename Cost>
  void consider(const Swap& swap, SwapGraph& graph, const Cost& cost) {
    begin();
    move_sums(swap);
    // A swap between two large components joins them.
    const int a = swap[0].from;
    const int c = swap[1].from;
    const bool merges = cap_ > 0 && large_[a] >= 0 && large_[c] >= 0 &&
                        merged_.root(large_[a]) != merged_.root(large_[c]);
    if (merges) {
      move(kComponents, -1);
      move(kIslands, -cap_);
    }
    const auto open = [this](int k) { return scores_[k].misfit(); };
    const double apart = open(kComponents) + open(kIslands);
    const double hope = gain_ + open(kMutual) + open(kClosure) + apart;
    const double least = hope > kTiny ? std::max(cost(), kTiny) : kTiny;
    if (hope > least) {
      apply(swap, graph, true);
      if (cap_ > 0 && gain_ + apart > least) count_islands(swap, graph);
      if (gain_ > least) {
        if (merges) merged_.join(large_[a], large_[c]);
        return;
      }
      apply(reversed(swap), graph, false);
    }
    take_back();
  }

  // The same for the swaps that next() gives in turn, which stand or fall
  // together. Each has a cost(swap).
  template <typename Next, typename Cost>
  void consider_series(const Next& next, SwapGraph& graph, const Cost& cost) {
    begin();
    std::vector<Swap> made;
    double least = 0;
    while (const std::optional<Swap> swap = next()) {
      move_sums(*swap);
      apply(*swap, graph, true);
      count_islands(*swap, graph);
      least += cost(*swap);
      made.push_back(*swap);
    }
    if (gain_ > std::max(least, kTiny)) return;
    for (; !made.empty(); made.pop_back()) {
      apply(reversed(made.back()), graph, false);
    }
    take_back();
  }

 private:
  enum Place { kMutual, kClosure, kComponents, kIslands, kGap };
  // A link between degrees 1 and 3, or 5 and 15, has this gap.
  static constexpr double kGapUnit = 0.25;

  static Swap reversed(const Swap& swap) {
    return {swap[2], swap[3], swap[0], swap[1]};
  }

  void begin() {
    gain_ = 0;
    undo_.clear();
    missed_at_first_ = missed_;
  }

  void take_back() {
    for (; !undo_.empty(); undo_.pop_back()) {
      scores_[undo_.back().first].value = undo_.back().second;
    }
    missed_ = missed_at_first_;
  }

  void move_sums(const Swap& swap) {
    for (int k = 0; k < 4; ++k) {
      each_sum(swap[k], [&](int at, double by) { move(at, k < 2 ? -by : by); });
    }
  }

  // Calls add(place, amount) for what the link adds by itself.
  template <typename Add>
  void each_sum(const Edge& link, const Add& add) const {
    add(kGap, degree_gap(degrees_[link.from], degrees_[link.to]));
    for (std::size_t t = 0; t < first_cell_.size(); ++t) {
      add(first_cell_[t] + margins_.tallies[t].cell(link.from, link.to), 1);
    }
  }

  void move(int k, double by) {
    Score& score = scores_[k];
    if (by == 0 || !score.goal.exists()) return;
    undo_.emplace_back(k, score.value);
    const double before = score.misfit();
    score.value += by;
    const double after = score.misfit();
    gain_ += before - after;
    missed_ += (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
  }

  void apply(const Swap& swap, SwapGraph& graph, bool scored) {
    for (int k = 0; k < 4; ++k) {
      const Edge& link = swap[k];
      if (k < 2) graph.remove(link);
      const double sign = k < 2 ? -1 : 1;
      if (scored && nodes_.directed() && graph.has(reverse(link, nodes_))) {
        move(kMutual, sign);
      } else if (scored && scores_[kClosure].goal.exists()) {
        move(kClosure, sign * graph.closes(link.from, nodes_.vertex(link.to)));
      }
      if (k >= 2) graph.add(link);
    }
  }

  // For a swap that was just made. Large components are taken to stay whole.
  void count_islands(const Swap& swap, SwapGraph& graph) {
    const std::array<int, 4> ends = {swap[0].from, nodes_.vertex(swap[0].to),
                                     swap[1].from, nodes_.vertex(swap[1].to)};
    const std::array<int, 2> after = graph.islands(ends, cap_);
    apply(reversed(swap), graph, false);
    const std::array<int, 2> before = graph.islands(ends, cap_);
    apply(swap, graph, false);
    move(kComponents, after[0] - before[0]);
    move(kIslands, after[1] - before[1]);
  }

  const Margins& margins_;
  const Nodes& nodes_;
  int cap_;
  std::vector<int> degrees_;
  std::vector<Score> scores_;
  std::vector<int> first_cell_;  // of each tally, among the scores
  std::vector<int> large_;       // each vertex's component, or -1 on an island
  Components merged_{0};
  int missed_ = 0;
  int missed_at_first_ = 0;
  double gain_ = 0;
  std::vector<std::pair<int, double>> undo_;
};

}  // namespace graphveil
