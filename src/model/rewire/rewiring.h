// Swaps the ends of links until a draw meets all of its targets at once.
//
// A swap turns a-b and c-d into a-c and b-d, which keeps every degree. It is
// made if the misfit that it removes, times a weight, exceeds the log odds that
// it loses. The weight starts low, so that likely links are the last to go.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "model/common/model_random.h"
#include "model/common/totals.h"
#include "model/draw/candidate.h"
#include "model/draw/margins.h"
#include "model/draw/reciprocity.h"
#include "model/draw/spans.h"
#include "model/fit/block_model.h"
#include "model/rewire/clique_move.h"
#include "model/rewire/objective.h"
#include "model/rewire/swap_graph.h"

namespace graphveil {

class Rewiring {
 public:
  // All the arguments but `links` outlive this object.
  Rewiring(const std::vector<Edge>& links, Objective& objective,
           const Candidates& candidates, const BlockModel& model,
           const Evidence& evidence, const SpanQuota& quota,
           ModelRandom& random)
      : nodes_(model.nodes()),
        model_(model),
        flips_(evidence.flips_or_null()),
        candidates_(candidates),
        objective_(objective),
        quota_(quota),
        random_(random),
        graph_(links, nodes_, evidence.pivot),
        edges_(links.size()),
        rank_(nodes_.size()) {
    for (const Edge& link : links) quota_.count(link, 1);
    std::vector<std::pair<int, double>> keys;
    keys.reserve(nodes_.size());
    for (int v = 0; v < nodes_.size(); ++v) {
      keys.emplace_back(graph_.degree(v), random.uniform());
    }
    by_degree_ = order_of(keys);
    for (int k = 0; k < nodes_.size(); ++k) rank_[by_degree_[k]] = k;
  }

  std::vector<Edge> run(const Monitor& monitor) {
    // The weight doubles after a pass that removes under kSlowGain of the
    // misfit. At kMaxWeight, a pass that removes under kMinGain is the last.
    constexpr double kFirstWeight = 2;
    constexpr double kMaxWeight = 16;
    constexpr double kSlowGain = 0.1;
    constexpr double kMinGain = 0.003;
    // A pass tries this many swaps for each link, and at most kMaxPass.
    constexpr std::size_t kTriesPerLink = 12;
    constexpr std::size_t kMaxPass = 500000;
    // Work is counted in neighbours visited. It is limited in all, to about a
    // second, and for each link. Each try and each recount adds a fixed cost.
    constexpr double kMaxWork = 1.2e8;
    constexpr double kWorkPerLink = 4e4;
    constexpr double kTryWork = 50;
    constexpr double kRecountWork = 5;  // for each link
    constexpr std::size_t kTriesPerReport = 1024;
    // A clique move takes several swaps, so this gives them half of the time.
    constexpr std::size_t kTriesPerClique = 32;

    const std::size_t tries = std::min(kTriesPerLink * edges_, kMaxPass);
    double work_limit =
        graph_.work() +
        std::min(kMaxWork, kWorkPerLink * static_cast<double>(edges_));
    double weight = kFirstWeight;
    for (double before = objective_.misfit(); before > 0;) {
      for (std::size_t k = 0; k < tries && !objective_.is_met(); ++k) {
        if (k % kTriesPerReport == 0) monitor(0);
        if (graph_.work() > (work_limit -= kTryWork)) return graph_.links();
        try_swap(weight);
        if (k % kTriesPerClique == 0 && objective_.lacks_islands())
          try_clique(weight);
      }
      objective_.recount(graph_.links());
      work_limit -= kRecountWork * static_cast<double>(edges_);
      const double gained = 1 - objective_.misfit() / before;
      if (weight >= kMaxWeight && gained < kMinGain) break;
      if (gained < kSlowGain) weight = std::min(2 * weight, kMaxWeight);
      before = objective_.misfit();
    }
    return graph_.links();
  }

 private:
  // A node that is near `node` in the order of degrees.
  int similar_node(int node) {
    constexpr std::size_t kWindow = 64;  // enough choice, at similar degrees
    return by_degree_[(rank_[node] + 1 + random_.below(kWindow)) %
                      by_degree_.size()];
  }

  // One step of a random walk that ignores directions. It stays put if the
  // direction that it picks has no link.
  int walk(int node) {
    if (random_.below(2) == 0) node = nodes_.other_role(node);
    return graph_.degree(node) > 0 ? graph_.any_neighbour(node, random_) : node;
  }

  // Two nodes to link. Each kind of proposal helps some statistic.
  Edge propose() {
    enum Proposal { kCandidate, kTriangle, kSimilarDegree, kAnywhere, kMutual };
    const int any = static_cast<int>(random_.below(nodes_.size()));
    const Candidate pair = candidates_.empty()
                               ? Candidate{any, any, 0}
                               : candidates_[random_.below(candidates_.size())];
    const int end = random_.below(2) == 0 ? pair.from : pair.to;
    switch (random_.below(kMutual + (nodes_.directed() ? 1 : 0))) {
      case kCandidate:
        return {pair.from, pair.to};
      case kTriangle:
        return {end, nodes_.partner_node(end, nodes_.vertex(walk(walk(end))))};
      case kSimilarDegree:
        return {any, similar_node(any)};
      case kAnywhere:
        return {any, end};
      default:
        return {end, nodes_.partner_node(end, nodes_.vertex(walk(end)))};
    }
  }

  // The part of a link's log odds that a swap can change.
  double log_odds(const Edge& link) const {
    const double factor =
        flips_ != nullptr
            ? flips_->bayes_factor(flips_->graph.has_edge(link.from, link.to))
            : 1;
    return std::log(factor * model_.affinity(link.from, link.to));
  }

  double log_odds_lost(const Swap& swap) const {
    return log_odds(swap[0]) + log_odds(swap[1]) - log_odds(swap[2]) -
           log_odds(swap[3]);
  }

  void try_swap(double weight) {
    const auto [a, c] = propose();
    if (!nodes_.allows(a, c) || graph_.degree(a) == 0 ||
        graph_.degree(c) == 0) {
      return;
    }
    const int b = graph_.any_neighbour(a, random_);
    const int d = graph_.any_neighbour(c, random_);
    const std::optional<Swap> swap = graph_.swap(a, b, c, d);
    if (!swap) return;
    SpanQuota after = quota_;
    const bool made = objective_.consider(*swap, graph_, [&] {
      after.count((*swap)[0], -1);
      after.count((*swap)[1], -1);
      return after.take((*swap)[2]) && after.take((*swap)[3])
                 ? log_odds_lost(*swap) / weight
                 : std::numeric_limits<double>::infinity();
    });
    if (made) quota_ = after;
  }

  void try_clique(double weight) {
    // Larger cliques are rare, and need quadratically many swaps.
    constexpr int kMaxDegree = 7;
    // Twice as many tries as members allow for vertices that do not fit.
    constexpr int kTriesPerMember = 2;
    const int first = static_cast<int>(random_.below(nodes_.vertices()));
    const int degree = graph_.degree(first);
    if (nodes_.bipartite() || degree == 0 || degree > kMaxDegree) return;
    CliqueMove clique(degree, graph_, nodes_);
    clique.try_add(first);
    for (int k = 0; k < kTriesPerMember * degree; ++k) {
      clique.try_add(nodes_.vertex(similar_node(first)));
    }
    if (!clique.is_full()) return;
    objective_.consider_series(
        [&clique] { return clique.next_swap(); }, graph_,
        [&](const Swap& swap) { return log_odds_lost(swap) / weight; });
  }

  const Nodes& nodes_;
  const BlockModel& model_;
  const Flips* flips_;
  const Candidates& candidates_;
  Objective& objective_;
  SpanQuota quota_;
  ModelRandom& random_;
  SwapGraph graph_;
  std::size_t edges_;
  std::vector<int> by_degree_;
  std::vector<int> rank_;  // of each node in that order
};

}  // namespace graphveil
