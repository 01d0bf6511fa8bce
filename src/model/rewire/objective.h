// The rewiring's objective: how far a draw is from its targets.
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

// A statistic of a draw, with its target.
struct Term {
  Target target;
  double value = 0;
  // About how far one useful swap moves it.
  double unit = 1;

  bool is_too_low() const { return value < target.value - target.tolerance; }

  // The pseudo-Huber loss. Quadratic near the target, it lets terms trade small
  // misses. Linear further off, it keeps one large miss from dominating.
  double misfit() const {
    constexpr double kHuberScale = 2;
    const double miss = target.miss(value) / unit;
    return std::sqrt(miss * miss + kHuberScale * kHuberScale) - kHuberScale;
  }
};

// The statistics that depend on more than one link at a time.
struct DependentTerms {
  Term mutual;
  Term closure;
  Term components;
  Term islands;
  int island_cap = 0;
};

class Objective {
 public:
  // `margins` and `nodes` outlive this object. `terms` are those of `links`.
  Objective(const std::vector<Edge>& links, const Margins& margins,
            const DependentTerms& terms, const Nodes& nodes)
      : margins_(margins),
        nodes_(nodes),
        cap_(terms.island_cap),
        degrees_(degrees_of(links, nodes.size())),
        terms_{terms.mutual, terms.closure, terms.components, terms.islands,
               Term{margins.gap, 0, kGapUnit}} {
    for (const TargetTable& table : margins.tables) {
      first_cell_.push_back(static_cast<int>(terms_.size()));
      for (Target target : table.targets) {
        // A single cell may also miss by half of its Poisson standard error.
        if (table.by_cell)
          target.tolerance += std::sqrt(std::abs(target.value)) / 2;
        terms_.push_back({target});
      }
    }
    for (const Edge& link : links) {
      each_sum(link, [this](int k, double by) { terms_[k].value += by; });
    }
    recount(links);
  }

  // Recounts all components, since a swap updates only those near it.
  void recount(const std::vector<Edge>& links) {
    if (cap_ > 0) {
      root_ = component_roots(links, nodes_);
      const std::vector<int> sizes = component_sizes(root_);
      terms_[kComponents].value = static_cast<double>(capped_total(sizes, 1));
      terms_[kIslands].value = static_cast<double>(capped_total(sizes, cap_));
      for (int& root : root_) root = sizes[root] >= cap_ ? root : -1;
      merged_ = Components(nodes_.vertices());
    }
    missed_ = 0;
    for (const Term& term : terms_) missed_ += term.misfit() > 0 ? 1 : 0;
  }

  bool is_met() const { return missed_ == 0; }

  bool lacks_islands() const {
    return terms_[kComponents].is_too_low() || terms_[kIslands].is_too_low();
  }

  double misfit() const {
    double sum = 0;
    for (const Term& term : terms_) sum += term.misfit();
    return sum;
  }

  // Makes the swap in `graph` if the misfit falls by more than cost(), and
  // says whether it did. The slow statistics are computed only while that is
  // still possible.
  template <typename Cost>
  bool consider(const Swap& swap, SwapGraph& graph, const Cost& cost) {
    start_move();
    update_sums(swap);
    // A swap between two large components joins them.
    const int a = swap[0].from;
    const int c = swap[1].from;
    const bool merges = cap_ > 0 && root_[a] >= 0 && root_[c] >= 0 &&
                        merged_.root(root_[a]) != merged_.root(root_[c]);
    if (merges) {
      update(kComponents, -1);
      update(kIslands, -cap_);
    }
    const auto misfit_of = [this](int k) { return terms_[k].misfit(); };
    const double islands = misfit_of(kComponents) + misfit_of(kIslands);
    const double bound =
        gain_ + misfit_of(kMutual) + misfit_of(kClosure) + islands;
    const double needed = bound > kTiny ? std::max(cost(), kTiny) : kTiny;
    if (bound > needed) {
      apply(swap, graph, true);
      if (cap_ > 0 && gain_ + islands > needed) update_islands(swap, graph);
      if (gain_ > needed) {
        if (merges) merged_.join(root_[a], root_[c]);
        return true;
      }
      apply(reversed(swap), graph, false);
    }
    undo();
    return false;
  }

  // The same for the series of swaps that next() gives, which are all kept or
  // all undone. Each has a cost(swap).
  template <typename Next, typename Cost>
  void consider_series(const Next& next, SwapGraph& graph, const Cost& cost) {
    start_move();
    std::vector<Swap> made;
    double needed = 0;
    while (const std::optional<Swap> swap = next()) {
      update_sums(*swap);
      apply(*swap, graph, true);
      update_islands(*swap, graph);
      needed += cost(*swap);
      made.push_back(*swap);
    }
    if (gain_ > std::max(needed, kTiny)) return;
    for (; !made.empty(); made.pop_back()) {
      apply(reversed(made.back()), graph, false);
    }
    undo();
  }

 private:
  enum Index { kMutual, kClosure, kComponents, kIslands, kGap };
  // A link between degrees 1 and 3, or 5 and 15, has this gap.
  static constexpr double kGapUnit = 0.25;

  static Swap reversed(const Swap& swap) {
    return {swap[2], swap[3], swap[0], swap[1]};
  }

  void start_move() {
    gain_ = 0;
    undo_.clear();
    missed_before_ = missed_;
  }

  void undo() {
    for (; !undo_.empty(); undo_.pop_back()) {
      terms_[undo_.back().first].value = undo_.back().second;
    }
    missed_ = missed_before_;
  }

  void update_sums(const Swap& swap) {
    for (int k = 0; k < 4; ++k) {
      each_sum(swap[k], [&](int i, double x) { update(i, k < 2 ? -x : x); });
    }
  }

  // Calls add(index, amount) for the terms that are sums over links.
  template <typename Add>
  void each_sum(const Edge& link, const Add& add) const {
    add(kGap, degree_gap(degrees_[link.from], degrees_[link.to]));
    for (std::size_t t = 0; t < first_cell_.size(); ++t) {
      add(first_cell_[t] + margins_.tables[t].cell(link.from, link.to), 1);
    }
  }

  void update(int k, double by) {
    Term& term = terms_[k];
    if (by == 0 || !term.target.exists()) return;
    undo_.emplace_back(k, term.value);
    const double before = term.misfit();
    term.value += by;
    const double after = term.misfit();
    gain_ += before - after;
    missed_ += (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
  }

  void apply(const Swap& swap, SwapGraph& graph, bool track) {
    for (int k = 0; k < 4; ++k) {
      const Edge& link = swap[k];
      if (k < 2) graph.remove(link);
      const double sign = k < 2 ? -1 : 1;
      if (track && nodes_.directed() && graph.has(reverse(link, nodes_))) {
        update(kMutual, sign);
      } else if (track && terms_[kClosure].target.exists()) {
        update(kClosure,
               sign * graph.closure_change(link.from, nodes_.vertex(link.to)));
      }
      if (k >= 2) graph.add(link);
    }
  }

  // For a swap that was just made. Large components are taken to stay whole.
  void update_islands(const Swap& swap, SwapGraph& graph) {
    const std::array<int, 4> ends = {swap[0].from, nodes_.vertex(swap[0].to),
                                     swap[1].from, nodes_.vertex(swap[1].to)};
    const std::array<int, 2> after = graph.islands(ends, cap_);
    apply(reversed(swap), graph, false);
    const std::array<int, 2> before = graph.islands(ends, cap_);
    apply(swap, graph, false);
    update(kComponents, after[0] - before[0]);
    update(kIslands, after[1] - before[1]);
  }

  const Margins& margins_;
  const Nodes& nodes_;
  int cap_;
  std::vector<int> degrees_;
  std::vector<Term> terms_;
  std::vector<int> first_cell_;  // of each table, among the terms
  std::vector<int> root_;        // of each vertex's component; -1 on an island
  Components merged_{0};
  int missed_ = 0;
  int missed_before_ = 0;
  double gain_ = 0;
  std::vector<std::pair<int, double>> undo_;
};

}  // namespace graphveil
