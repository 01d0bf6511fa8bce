// Draws a graph from weighted candidates. It has exactly the wanted number of
// links, and as nearly as it can the wanted degrees.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/draw/candidate.h"
#include "model/draw/reciprocity.h"
#include "model/draw/spans.h"
#include "model/fit/block_model.h"

namespace graphveil {

// Sorts the candidates by their log odds plus logistic noise, highest first.
// Taking those above 0 would draw each independently with its probability.
inline std::vector<Edge> rank_candidates(const Candidates& candidates,
                                         const Reciprocity& reciprocity,
                                         ModelRandom& random) {
  // A counting sort, of log odds from -16 to 16.
  constexpr int kRanks = 512;
  constexpr float kRanksPerUnit = 16;
  std::vector<std::uint16_t> rank = reserved<std::uint16_t>(candidates.size());
  std::vector<std::size_t> start(kRanks + 1);
  for (const Candidate& pair : candidates) {
    double u = random.uniform();
    if (reciprocity.coupling() > 0) {
      ModelRandom dyad = reciprocity.dyad_random(pair.from, pair.to);
      if (dyad.uniform() < reciprocity.coupling()) u = dyad.uniform();
    }
    const float noisy = std::log(static_cast<float>(pair.odds * odds_of(u)));
    rank.push_back(static_cast<std::uint16_t>(std::clamp(
        kRanks / 2.0F - kRanksPerUnit * noisy, 0.0F, kRanks - 1.0F)));
    ++start[rank.back() + 1];
  }
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<Edge> ranked = zeros<Edge>(candidates.size());
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    ranked[start[rank[k]]++] = {candidates[k].from, candidates[k].to};
  }
  return ranked;
}

class LinkSelection {
 public:
  // `flips` may be null. `edges` is at most the number of pairs.
  LinkSelection(const BlockModel& model, const Flips* flips,
                std::vector<int> degrees, double edges, const SpanQuota& quota)
      : model_(model),
        nodes_(model.nodes()),
        flips_(flips),
        quota_(quota),
        stubs_(std::move(degrees)),
        wanted_(static_cast<std::size_t>(edges)),
        links_(reserved<Edge>(wanted_)) {}

  // Returns the links in canonical order. Each step is a fallback, used only if
  // those before it left too few.
  std::vector<Edge> draw(std::vector<Edge> ranked, ModelRandom& random) && {
    // Where an edge is lost less often than this, a wrong degree is likelier
    // than an unreleased link.
    constexpr double kRareLoss = 0.002;
    // The quota yields after so many tries for each node.
    constexpr int kGapsUnderQuota = 50;
    take(ranked, 2, false);
    if (flips_ != nullptr && flips_->lose < kRareLoss) {
      take(ranked, 1, true);
      take(ranked, 0, true);
    }
    sort_links(links_, nodes_.size());
    if (!quota_.exists()) pair_stubs(random);
    for (const int needed : {1, 0}) {
      for (std::size_t k = 0; k < ranked.size() && !is_full(); ++k) {
        if (open_ends(ranked[k]) >= needed) join(ranked[k].from, ranked[k].to);
      }
    }
    if (quota_.exists()) join_any(kGapsUnderQuota, random);
    quota_ = {};
    join_any(nodes_.size(), random);
    const auto middle =
        links_.insert(links_.end(), added_.begin(), added_.end());
    std::inplace_merge(links_.begin(), middle, links_.end());
    return std::move(links_);
  }

 private:
  bool is_full() const { return links_.size() + added_.size() >= wanted_; }

  int open_ends(const Edge& pair) const {
    return (stubs_[pair.from] > 0 ? 1 : 0) + (stubs_[pair.to] > 0 ? 1 : 0);
  }

  // Takes the pairs with stubs at `needed` ends, and marks each as a loop.
  void take(std::vector<Edge>& ranked, int needed, bool only_released) {
    for (Edge& pair : ranked) {
      if (is_full()) return;
      if (open_ends(pair) < needed) continue;
      if (only_released && !flips_->graph.has_edge(pair.from, pair.to))
        continue;
      if (!quota_.take(pair)) continue;
      --stubs_[pair.from];
      --stubs_[pair.to];
      links_.push_back(pair);
      pair.to = pair.from;
    }
  }

  // Adds any link that the graph can still take, once `links_` are sorted.
  bool join(int a, int b) {
    const Edge link = ordered(a, b);
    if (is_full() || !nodes_.allows(a, b) ||
        std::binary_search(links_.begin(), links_.end(), link) ||
        added_.count(link) > 0 || !quota_.take(link)) {
      return false;
    }
    added_.insert(link);
    --stubs_[a];
    --stubs_[b];
    return true;
  }

  // Pairs the remaining stubs at random, at first within clusters.
  void pair_stubs(ModelRandom& random) {
    // Each pass joins about half of the stubs that can still be joined.
    constexpr int kClusterPasses = 3;
    constexpr int kPasses = 8;
    std::vector<int> ends;
    for (int v = 0; v < nodes_.size(); ++v) {
      ends.insert(ends.end(), std::max(stubs_[v], 0), v);
    }
    for (int pass = 0; pass < kPasses && !is_full(); ++pass) {
      random.shuffle(ends);
      std::vector<std::vector<int>> waiting(model_.blocks());
      for (const int v : std::exchange(ends, {})) {
        const int cluster = pass < kClusterPasses ? model_.cluster(v) : 0;
        const int partner = nodes_.partner(nodes_.part(v));
        std::vector<int>& others =
            waiting[cluster + model_.clusters() * partner];
        if (others.empty()) {
          waiting[model_.classes().of(v, cluster)].push_back(v);
          continue;
        }
        if (!join(v, others.back()))
          ends.insert(ends.end(), {v, others.back()});
        others.pop_back();
      }
      for (const std::vector<int>& left : waiting) {
        ends.insert(ends.end(), left.begin(), left.end());
      }
    }
    // Stubs still left, mostly of hubs, join an end of a random link.
    for (int pass = 0; pass < kPasses && !links_.empty(); ++pass) {
      for (const int v : ends) {
        const Edge& other = links_[random.below(links_.size())];
        if (stubs_[v] > 0) join(v, random.below(2) ? other.to : other.from);
      }
    }
  }

  // The last resort: shuffles the nodes, and tries every pair that is then
  // less than `gaps` places apart.
  void join_any(int gaps, ModelRandom& random) {
    if (is_full()) return;
    std::vector<int> order(nodes_.size());
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    for (int gap = 1; gap < gaps && !is_full(); ++gap) {
      for (std::size_t k = gap; k < order.size(); ++k) {
        join(order[k - gap], order[k]);
      }
    }
  }

  const BlockModel& model_;
  const Nodes& nodes_;
  const Flips* flips_;
  SpanQuota quota_;
  std::vector<int> stubs_;  // the links that each node still lacks
  std::size_t wanted_;
  std::vector<Edge> links_;
  std::set<Edge> added_;
};

}  // namespace graphveil
