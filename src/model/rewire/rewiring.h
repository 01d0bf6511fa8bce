// Swaps the ends of links until a draw meets all of its goals at once.
//
// A swap turns a-b and c-d into a-c and b-d, which keeps every degree. It is
// made if it brings the statistics nearer to their goals, at a fair price in
// log odds. The price starts low, so that likely links are the last to go.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "model/common/model_random.h"
#include "model/common/totals.h"
#include "model/draw/candidate.h"
#include "model/draw/margins.h"
#include "model/draw/reciprocity.h"
#include "model/fit/block_model.h"
#include "model/rewire/clique_move.h"
#include "model/rewire/objective.h"
#include "model/rewire/swap_graph.h"

namespace graphveil {

class Rewiring {
 public:
  // All the arguments but `links` outlive this object.
  Rewiring(const std::vector<Edge>& links, Scorecard& card,
           const std::vector<Candidate>& candidates, const BlockModel& model,
           const Evidence& evidence, ModelRandom& random)
      : nodes_(model.nodes()),
        model_(model),
        flips_(evidence.flips_or_null()),
        candidates_(candidates),
        card_(card),
        random_(random),
        graph_(links, nodes_, evidence.pivot),
        edges_(links.size()),
        place_(nodes_.size()) {
    std::vector<std::pair<int, double>> keys;
    keys.reserve(nodes_.size());
    for (int v = 0; v < nodes_.size(); ++v) {
      keys.emplace_back(graph_.degree(v), random.uniform());
    }
    by_degree_ = order_of(keys);
    for (int k = 0; k < nodes_.size(); ++k) place_[by_degree_[k]] = k;
  }

  std::vector<Edge> run(const Monitor& monitor) {
    // Log odds paid for a unit of misfit. The price doubles after a pass that
    // gains under kSlow of the misfit. At the top, the search
    // ends once a pass gains under kStuck.
    constexpr double kFirstPrice = 2;
    constexpr double kTopPrice = 16;
    constexpr double kSlow = 0.1;
    constexpr double kStuck = 0.003;
    // A pass tries so many swaps for each link, and at most kLongestPass.
    constexpr std::size_t kTriesPerLink = 12;
    constexpr std::size_t kLongestPass = 500000;
    // The search ends after reading so many entries of lists, which takes about
    // a second, or so many for each link. A try and a recount cost some
    // besides.
    constexpr double kMostWork = 1.2e8;
    constexpr double kWorkPerLink = 4e4;
    constexpr double kTryWork = 50;
    constexpr double kRecountWork = 5;  // for each link
    constexpr std::size_t kTriesPerReport = 1024;
    // A team takes several swaps, so this gives teams about half of the time.
    constexpr std::size_t kTriesPerTeam = 32;

    const std::size_t tries = std::min(kTriesPerLink * edges_, kLongestPass);
    double last_work =
        graph_.work() +
        std::min(kMostWork, kWorkPerLink * static_cast<double>(edges_));
    double price = kFirstPrice;
    for (double before = card_.misfit(); before > 0;) {
      for (std::size_t k = 0; k < tries && !card_.is_met(); ++k) {
        if (k % kTriesPerReport == 0) monitor(0);
        if (graph_.work() > (last_work -= kTryWork)) return graph_.links();
        try_swap(price);
        if (k % kTriesPerTeam == 0 && card_.lacks_islands()) try_team(price);
      }
      card_.recount(graph_.links());
      last_work -= kRecountWork * static_cast<double>(edges_);
      const double gained = 1 - card_.misfit() / before;
      if (price >= kTopPrice && gained < kStuck) break;
      if (gained < kSlow) price = std::min(2 * price, kTopPrice);
      before = card_.misfit();
    }
    return graph_.links();
  }

 private:
  // A node that is near `node` in the order of degrees.
  int similar(int node) {
    constexpr std::size_t kNear = 64;  // enough choice, and still alike
    return by_degree_[(place_[node] + 1 + random_.below(kNear)) %
                      by_degree_.size()];
  }

  // A neighbour of either of the vertex's nodes, or the node itself if it has
  // none there.
  int step_from(int node) {
    if (random_.below(2) == 0) node = nodes_.twin(node);
    return graph_.degree(node) > 0 ? graph_.any_neighbour(node, random_) : node;
  }

  // Two nodes to link. Each way of choosing them serves some statistic.
  Edge propose() {
    enum Way { kLikely, kTriangle, kAlike, kAnywhere, kMutual };
    const int any = static_cast<int>(random_.below(nodes_.size()));
    const Candidate pair = candidates_.empty()
                               ? Candidate{any, any, 0}
                               : candidates_[random_.below(candidates_.size())];
    const int busy = random_.below(2) == 0 ? pair.from : pair.to;
    switch (random_.below(kMutual + (nodes_.directed() ? 1 : 0))) {
      case kLikely:
        return {pair.from, pair.to};
      case kTriangle:
        return {busy,
                nodes_.facing(busy, nodes_.vertex(step_from(step_from(busy))))};
      case kAlike:
        return {any, similar(any)};
      case kAnywhere:
        return {any, busy};
      default:
        return {busy, nodes_.facing(busy, nodes_.vertex(step_from(busy)))};
    }
  }

  // The part of a link's log odds that a swap can change.
  double log_odds(const Edge& link) const {
    const double lift =
        flips_ != nullptr
            ? flips_->lift(flips_->graph.has_edge(link.from, link.to))
            : 1;
    return std::log(lift * model_.affinity(link.from, link.to));
  }

  double odds_lost(const Swap& swap) const {
    return log_odds(swap[0]) + log_odds(swap[1]) - log_odds(swap[2]) -
           log_odds(swap[3]);
  }

  void try_swap(double price) {
    const auto [a, c] = propose();
    if (!nodes_.allows(a, c) || graph_.degree(a) == 0 ||
        graph_.degree(c) == 0) {
      return;
    }
    const int b = graph_.any_neighbour(a, random_);
    const int d = graph_.any_neighbour(c, random_);
    if (const std::optional<Swap> swap = graph_.swap(a, b, c, d)) {
      card_.consider(*swap, graph_, [&] { return odds_lost(*swap) / price; });
    }
  }

  void try_team(double price) {
    // Larger teams are rare, and their swaps grow with the square of the size.
    constexpr int kMostTies = 7;
    // Twice as many offers as places leave some for vertices that do not fit.
    constexpr int kOffersPerTie = 2;
    const int first = static_cast<int>(random_.below(nodes_.vertices()));
    const int ties = graph_.degree(first);
    if (nodes_.bipartite() || ties == 0 || ties > kMostTies) return;
    Team team(ties, graph_, nodes_);
    team.offer(first);
    for (int k = 0; k < kOffersPerTie * ties; ++k) {
      team.offer(nodes_.vertex(similar(first)));
    }
    if (!team.is_full()) return;
    card_.consider_series(
        [&team] { return team.next_swap(); }, graph_,
        [&](const Swap& swap) { return odds_lost(swap) / price; });
  }

  const Nodes& nodes_;
  const BlockModel& model_;
  const Flips* flips_;
  const std::vector<Candidate>& candidates_;
  Scorecard& card_;
  ModelRandom& random_;
  SwapGraph graph_;
  std::size_t edges_;
  std::vector<int> by_degree_;
  std::vector<int> place_;  // of each node in that order
};

}  // namespace graphveil
