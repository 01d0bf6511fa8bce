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
#include "model/fit/block_model.h"

namespace graphveil {

// Gives each candidate logistic noise, under which it would be an independent
// link if its log odds came out positive, and lists them from the highest down.
inline std::vector<Edge> rank_candidates(
    const std::vector<Candidate>& candidates, const Reciprocity& reciprocity,
    ModelRandom& random) {
  // A counting sort, of log odds from -16 to 16.
  constexpr int kRanks = 512;
  constexpr float kRanksPerUnit = 16;
  std::vector<std::uint16_t> rank = reserved<std::uint16_t>(candidates.size());
  std::vector<std::size_t> place(kRanks + 1);
  for (const Candidate& pair : candidates) {
    double u = random.uniform();
    if (reciprocity.share() > 0) {
      ModelRandom shared = reciprocity.shared(pair.from, pair.to);
      if (shared.uniform() < reciprocity.share()) u = shared.uniform();
    }
    const float noisy = std::log(static_cast<float>(pair.odds * odds_of(u)));
    rank.push_back(static_cast<std::uint16_t>(std::clamp(
        kRanks / 2.0F - kRanksPerUnit * noisy, 0.0F, kRanks - 1.0F)));
    ++place[rank.back() + 1];
  }
  std::partial_sum(place.begin(), place.end(), place.begin());
  std::vector<Edge> ranked = zeros<Edge>(candidates.size());
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    ranked[place[rank[k]]++] = {candidates[k].from, candidates[k].to};
  }
  return ranked;
}

class Matching {
 public:
  // `flips` may be null. `edges` is at most the number of pairs.
  Matching(const BlockModel& model, const Flips* flips,
           std::vector<int> degrees, double edges)
      : model_(model),
        nodes_(model.nodes()),
        flips_(flips),
        room_(std::move(degrees)),
        wanted_(static_cast<std::size_t>(edges)),
        links_(reserved<Edge>(wanted_)) {}

  // The links come in canonical order. Each step serves only if those before it
  // left too few.
  std::vector<Edge> draw(std::vector<Edge> ranked, ModelRandom& random) && {
    // Where an edge is lost less often than this, a wrong degree is likelier
    // than an unreleased link.
    constexpr double kRareLoss = 0.002;
    take(ranked, 2, false);
    if (flips_ != nullptr && flips_->lose < kRareLoss) {
      take(ranked, 1, true);
      take(ranked, 0, true);
    }
    sort_links(links_, nodes_.size());
    pair_ends(random);
    for (const int needed : {1, 0}) {
      for (std::size_t k = 0; k < ranked.size() && !is_full(); ++k) {
        if (open_ends(ranked[k]) >= needed) join(ranked[k].from, ranked[k].to);
      }
    }
    join_any(random);
    const auto middle =
        links_.insert(links_.end(), added_.begin(), added_.end());
    std::inplace_merge(links_.begin(), middle, links_.end());
    return std::move(links_);
  }

 private:
  bool is_full() const { return links_.size() + added_.size() >= wanted_; }

  int open_ends(const Edge& pair) const {
    return (room_[pair.from] > 0 ? 1 : 0) + (room_[pair.to] > 0 ? 1 : 0);
  }

  // Takes the pairs with room at `needed` ends, which then become loops.
  void take(std::vector<Edge>& ranked, int needed, bool only_released) {
    for (Edge& pair : ranked) {
      if (is_full()) return;
      if (open_ends(pair) < needed) continue;
      if (only_released && !flips_->graph.has_edge(pair.from, pair.to))
        continue;
      --room_[pair.from];
      --room_[pair.to];
      links_.push_back(pair);
      pair.to = pair.from;
    }
  }

  // Adds any link that the graph can still take, once `links_` are sorted.
  bool join(int a, int b) {
    const Edge link = ordered(a, b);
    if (is_full() || !nodes_.allows(a, b) ||
        std::binary_search(links_.begin(), links_.end(), link) ||
        !added_.insert(link).second) {
      return false;
    }
    --room_[a];
    --room_[b];
    return true;
  }

  // Joins nodes that still have room at random, within a cluster at first.
  void pair_ends(ModelRandom& random) {
    // Each pass joins about half of the ends that can still be joined.
    constexpr int kClusterPasses = 3;
    constexpr int kPasses = 8;
    std::vector<int> ends;
    for (int v = 0; v < nodes_.size(); ++v) {
      ends.insert(ends.end(), std::max(room_[v], 0), v);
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
    // Those left, mostly hubs, take an end of a random link as their partner.
    for (int pass = 0; pass < kPasses && !links_.empty(); ++pass) {
      for (const int v : ends) {
        const Edge& other = links_[random.below(links_.size())];
        if (room_[v] > 0) join(v, random.below(2) == 0 ? other.from : other.to);
      }
    }
  }

  // Goes through all pairs, by their distance in a random order.
  void join_any(ModelRandom& random) {
    if (is_full()) return;
    std::vector<int> order(nodes_.size());
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    for (std::size_t gap = 1; gap < order.size() && !is_full(); ++gap) {
      for (std::size_t k = gap; k < order.size(); ++k) {
        join(order[k - gap], order[k]);
      }
    }
  }

  const BlockModel& model_;
  const Nodes& nodes_;
  const Flips* flips_;
  std::vector<int> room_;
  std::size_t wanted_;
  std::vector<Edge> links_;
  std::set<Edge> added_;
};

}  // namespace graphveil
