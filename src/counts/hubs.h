// The common neighbours that are hubs, without a walk of the paths through
// them.
//
// A hub of degree d lies on d^2 / 2 paths. But a cubic in a pair's common
// neighbours is a sum of terms for each one, two and three of them. So its sum
// over all pairs needs only the number of vertices tied to each one, two and
// three hubs.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "counts/tie_graph.h"
#include "graph/adjacency.h"
#include "support/parallel.h"
#include "support/radix_sort.h"

namespace graphveil {

// The degree above which it is quickest to take a vertex for a hub. Costs are
// in steps along a path. They decide the time, and never the result.
inline int hub_threshold(const Adjacency& graph) {
  constexpr double kLeastOverMean = 4;
  constexpr double kPathWithHubs = 2;  // and a step for two hubs at its end
  constexpr double kHubPair = 4;       // a set of three takes one step
  const int n = graph.size();
  const auto slots = static_cast<double>(graph.slots());
  const auto paths_at = [&](int v) {
    return 0.5 * graph.degree(v) * graph.degree(v);
  };
  std::vector<int> large;
  double paths = 0;
  for (int v = 0; v < n; ++v) {
    paths += paths_at(v);
    if (graph.degree(v) > kLeastOverMean * slots / n) large.push_back(v);
  }
  radix_sort(
      large, n, [&](int v) { return n - graph.degree(v); }, [](double) {});
  std::vector<int> hubs_of(n);
  double sets = 0;
  double hubs_at_end = 0;
  double least = paths;
  int threshold = n;
  for (std::size_t k = 0; k < large.size() && sets < least; ++k) {
    paths -= paths_at(large[k]);
    for (const int v : graph[large[k]]) {
      const double others = hubs_of[v]++;
      sets += kHubPair * (1 + others) + others * (others - 1) / 2;
      hubs_at_end += graph.degree(v) / slots;
    }
    const int degree = graph.degree(large[k]);
    if (k + 1 < large.size() && graph.degree(large[k + 1]) == degree) continue;
    const double cost = sets + paths * (kPathWithHubs + hubs_at_end / 2);
    if (cost < least) {
      least = cost;
      threshold = degree - 1;
    }
  }
  return threshold;
}

template <int Ties>
class Hubs {
 public:
  // The hubs have degrees above `threshold`. `graph` outlives this object.
  Hubs(const TieGraph<Ties>& graph, int threshold)
      : graph_(graph), threshold_(threshold) {
    for (int v = 0; v < graph.size(); ++v) {
      if (has(v)) hubs_.push_back(v);
    }
    if (hubs_.empty()) return;
    start_.assign(graph.size(), 1);
    for (const int hub : hubs_) {
      for (const int v : graph[hub]) ++start_[v];
    }
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    entries_.assign(start_.back(), kEnd);
    // Each list fills from its end.
    for (std::size_t& start : start_) --start;
    for (auto k = static_cast<int>(hubs_.size()) - 1; k >= 0; --k) {
      std::size_t slot = graph.first_slot(hubs_[k]);
      for (const int v : graph[hubs_[k]]) {
        entries_[--start_[v]] =
            k * Ties + graph.reverse(graph.state(slot++)) - 1;
      }
    }
  }

  bool has(int v) const { return graph_.degree(v) > threshold_; }

  // Starts loading v's hubs into the cache. There must be a hub.
  void prefetch(int v) const { __builtin_prefetch(list(v)); }

  // The hubs that one vertex shares with others.
  class Shared {
   public:
    explicit Shared(const Hubs& hubs)
        : hubs_(hubs), state_(hubs.hubs_.size()) {}

    // Makes u that vertex, and returns whether it is tied to a hub.
    bool start_from(int u) {
      if (state_.empty()) return false;
      for (; *own_ != kEnd; ++own_) state_[*own_ / Ties] = 0;
      own_ = hubs_.list(u);
      for (const unsigned* at = own_; *at != kEnd; ++at) {
        state_[*at / Ties] = *at % Ties + 1;
      }
      return *own_ != kEnd;
    }

    // Adds those that it shares with v, and returns whether there are any.
    bool add(int v, Common<Ties>& common) const {
      unsigned any = 0;
      for (const unsigned* at = hubs_.list(v); *at != kEnd; ++at) {
        const unsigned state = state_[*at / Ties];
        any |= state;
        if constexpr (Ties == 1) {
          common[0][0] += static_cast<int>(state);
        } else if (state != 0) {
          ++common[state - 1][*at % Ties];
        }
      }
      return any != 0;
    }

   private:
    const Hubs& hubs_;
    std::vector<unsigned> state_;  // of the vertex with each hub
    const unsigned* own_ = &kEnd;
  };

  // Adds every pair of vertices, as if only hubs were common neighbours.
  // powers.add(common, times) must add `times` a polynomial of degree at most 3
  // in `common`, which is 0 at 0 and the same for a pair and its reverse.
  template <typename Powers>
  void add_pairs(Powers& powers, const Workers& workers) const {
    std::vector<Tally> tallies(std::min<std::size_t>(hubs_.size(), 64));
    parallel_for(tallies.size(), workers.threads, workers.monitor,
                 [&](std::size_t run, const Monitor& monitor) {
                   tally_sets(run, tallies.size(), tallies[run], monitor);
                 });
    for (int size = 1; size <= 3 && !hubs_.empty(); ++size) {
      for (int cell = 0; cell < kCodes * kCodes; ++cell) {
        double pairs = 0;
        for (const Tally& tally : tallies) pairs += tally[size - 1][cell] / 2;
        if (pairs == 0) continue;
        add_set(powers, size, cell / kCodes, cell % kCodes, pairs);
      }
    }
  }

 private:
  static constexpr unsigned kEnd = ~0U;
  // A vertex's "code" for a set of hubs has a digit in base Ties for each: its
  // state with that hub, less 1.
  static constexpr int kCodes = Ties * Ties * Ties;
  // The ordered pairs of members of a set, by both codes.
  using Pairs = std::array<double, std::size_t{kCodes} * kCodes>;
  // Their sums over the sets of one, two and three hubs.
  using Tally = std::array<Pairs, 3>;

  // The vertices that are tied to all of a set, by their codes.
  class Members {
   public:
    void add(unsigned code) {
      ++count_[code];
      if constexpr (kCodes > 1) codes_ |= 1U << code;
    }

    // Adds their pairs, and forgets them.
    void move_to(Pairs& pairs) {
      const unsigned codes = kCodes > 1 ? std::exchange(codes_, 0) : 1;
      each_of(codes, [&](int s) {
        each_of(codes, [&](int t) {
          pairs[s * kCodes + t] += count_[s] * (count_[t] - (s == t ? 1.0 : 0));
        });
      });
      each_of(codes, [this](int s) { count_[s] = 0; });
    }

   private:
    template <typename Visit>
    static void each_of(unsigned codes, const Visit& visit) {
      for (; codes != 0; codes &= codes - 1) visit(__builtin_ctz(codes));
    }

    unsigned codes_ = 0;  // a bit for each that has a member
    std::array<int, kCodes> count_{};
  };

  struct Member {
    const unsigned* later;  // the rest of its list
    unsigned code;
  };

  const unsigned* list(int v) const { return &entries_[start_[v]]; }

  // The sets that begin at hub `first`, and at every `step` hubs after it.
  void tally_sets(std::size_t first, std::size_t step, Tally& tally,
                  const Monitor& monitor) const {
    std::vector<std::vector<Member>> by_second(hubs_.size());
    std::vector<Members> by_third(hubs_.size());
    std::vector<unsigned> seconds;
    for (std::size_t hub = first; hub < hubs_.size(); hub += step) {
      Members members;
      for (const int v : graph_[hubs_[hub]]) {
        const unsigned* at = list(v);
        while (*at / Ties != hub) ++at;
        const unsigned code = *at % Ties;
        members.add(code);
        for (++at; *at != kEnd; ++at) {
          if (by_second[*at / Ties].empty()) seconds.push_back(*at / Ties);
          by_second[*at / Ties].push_back({at + 1, code * Ties + *at % Ties});
        }
      }
      members.move_to(tally[0]);
      for (; !seconds.empty(); seconds.pop_back()) {
        monitor(0);
        tally_from_two(by_second[seconds.back()], by_third, tally);
        by_second[seconds.back()].clear();
      }
    }
  }

  // A set of two hubs, and those of three that begin with it. `by_third` has
  // no members before or after.
  static void tally_from_two(const std::vector<Member>& of_two,
                             std::vector<Members>& by_third, Tally& tally) {
    if (of_two.size() < 2) return;
    Members members;
    std::size_t steps = 0;
    for (const Member& member : of_two) {
      members.add(member.code);
      for (const unsigned* at = member.later; *at != kEnd; ++at, ++steps) {
        by_third[*at / Ties].add(member.code * Ties + *at % Ties);
      }
    }
    members.move_to(tally[1]);
    if (steps > by_third.size()) {
      for (Members& of_three : by_third) of_three.move_to(tally[2]);
      return;
    }
    for (const Member& member : of_two) {
      for (const unsigned* at = member.later; *at != kEnd; ++at) {
        by_third[*at / Ties].move_to(tally[2]);
      }
    }
  }

  // The term of a set of hubs, for `pairs` pairs with the codes s and t. It is
  // found by inclusion and exclusion over the subsets.
  template <typename Powers>
  static void add_set(Powers& powers, int size, int s, int t, double pairs) {
    for (int subset = 1; subset < 1 << size; ++subset) {
      Common<Ties> common{};
      double times = pairs;
      for (int k = 0, unit = 1; k < size; ++k, unit *= Ties) {
        if ((subset >> k) % 2 == 1) {
          ++common[s / unit % Ties][t / unit % Ties];
        } else {
          times = -times;
        }
      }
      powers.add(common, times);
    }
  }

  const TieGraph<Ties>& graph_;
  int threshold_;
  std::vector<int> hubs_;
  // Each vertex has an ascending list that ends in kEnd. Its entry for the hub
  // in place k is k * Ties, plus its state with that hub, less 1.
  std::vector<std::size_t> start_;
  std::vector<unsigned> entries_;
};

}  // namespace graphveil
