// Learns from the flips how rare shortcuts are.
//
// False ties fall anywhere, so nearly all of them span a long way. The odds
// are scaled to the real ties that the flips show in each span. That sharpens
// the positions, and so the spans, and is repeated for a few rounds.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "model/common/evidence.h"
#include "model/draw/calibration.h"
#include "model/draw/candidate.h"
#include "model/draw/span_counts.h"
#include "model/draw/spans.h"
#include "model/fit/fit.h"

namespace graphveil {

class ShortcutModel {
 public:
  // `fit` outlives this object. If `varies`, each draw has its own number of
  // shortcuts from the posterior, and otherwise the median.
  ShortcutModel(Fit& fit, bool varies)
      : fit_(fit), nodes_(fit.evidence.nodes), varies_(varies) {}

  // Whether shortcuts are rare enough to matter. The first call decides that,
  // from its `pairs`.
  bool are_rare(const Candidates& pairs) {
    if (!is_fitted_ && applies() && !fit(pairs)) spans_.reset();
    is_fitted_ = true;
    return spans_.has_value();
  }

  // Scales the odds of each span to the counts of one draw, and returns
  // those as its quota.
  SpanQuota restrain(Candidates& pairs) {
    const BySpan links = counts(varies_ ? fit_.random.uniform() : 0.5);
    scale_to(links, pairs);
    return {*spans_, links};
  }

 private:
  // Where synthesis counted many components, rewiring must make those, and
  // would undo real links to get them back.
  bool applies() const {
    constexpr double kMaxComponents = 0.02;  // for each vertex
    const Reading& components = fit_.evidence.components;
    const bool is_scattered =
        components.exists() && components.value - 2 * components.sd() >
                                   1 + kMaxComponents * nodes_.vertices();
    return fit_.evidence.flips && !is_scattered && is_worth_the_time();
  }

  // A hub keeps the distances short whatever the shortcuts, so a graph with
  // one is allowed fewer links.
  bool is_worth_the_time() const {
    constexpr double kHubShare = 0.125;  // of the vertices, as its neighbours
    constexpr double kMaxEdgesWithHub = 5e4;
    bool has_hub = false;
    for (int v = 0; v < nodes_.size() && !has_hub; ++v) {
      has_hub = fit_.degrees[v].value > kHubShare * nodes_.vertices();
    }
    return fit_.edges <= (has_hub ? kMaxEdgesWithHub : kManyEdges);
  }

  // Returns whether the flips show that most links are not shortcuts.
  bool fit(const Candidates& prior) {
    // The rounds end when the share of shortcuts falls by under kMinGain, and
    // the links that double one keep kSettled of their number.
    constexpr double kMinGain = 0.01;
    constexpr double kSettled = 0.85;
    // Between these limits, all rounds together handle at most kMaxWork links.
    constexpr double kMinRounds = 3;
    constexpr double kMaxRounds = 10;
    constexpr double kMaxWork = 3e5;
    // Limits on the share of shortcuts: its standard error, its value after the
    // first round, and its value after the last.
    constexpr double kMaxError = 0.06;
    constexpr double kMaxFirstShare = 0.8;
    constexpr double kMaxShare = 0.5;
    // The seed comes from a copy of the generator, so that a graph for which
    // this step is dropped gets the same draws as without it.
    const std::uint64_t seed = ModelRandom(fit_.random).word();
    Candidates pairs = prior;
    double share = 1;
    double doubles = fit_.edges;
    const double rounds =
        std::floor(std::clamp(kMaxWork / fit_.edges, kMinRounds, kMaxRounds));
    for (int round = 1;; ++round) {
      if (!place(pairs, seed)) return false;
      readings_ = SpanCounter(*spans_, fit_).readings(seed);
      if (readings_[kShortcut].sd() > kMaxError * fit_.edges) return false;
      const BySpan links = counts(0.5);
      const double before = std::exchange(share, links[kShortcut] / fit_.edges);
      if (round == 1 && share > kMaxFirstShare) return false;
      const double doubles_before = std::exchange(doubles, doubles_in(links));
      const bool is_settled =
          before - share < kMinGain && doubles >= kSettled * doubles_before;
      if (round >= (is_settled ? kMinRounds : rounds)) break;
      pairs = prior;
      scale_to(links, pairs);
    }
    return share <= kMaxShare;
  }

  // The links that run beside a shortcut; see doubles_shortcut().
  static double doubles_in(const BySpan& links) {
    double sum = 0;
    for (int s = 0; s < kSpans; ++s) sum += doubles_shortcut(s) ? links[s] : 0;
    return sum;
  }

  // Sets the spans, and returns whether they can tell near from far. Paths
  // ignore directions, so both arcs of a pair make one tie.
  bool place(const Candidates& pairs, std::uint64_t seed) {
    constexpr double kMinChance = 0.01;  // less would cost time for nothing
    // With fewer ties on short cycles, nearly all would be shortcuts.
    constexpr double kMinOnCycles = 0.15;
    // If shorter walks cover the graph, no two vertices are far apart.
    constexpr int kMinSteps = 3;
    Candidates dyads;
    for (const Candidate& pair : pairs) {
      if (probability(pair.odds) < kMinChance) continue;
      if (spans_ && doubles_shortcut(span(pair.from, pair.to))) continue;
      dyads.push_back(
          make_candidate(pair.from, nodes_.vertex(pair.to), pair.odds));
    }
    sort_candidates(dyads, nodes_.vertices());
    Detours detours(dyads, nodes_.vertices());
    if (detours.share_on_cycles() < kMinOnCycles) return false;
    Positions positions(dyads, nodes_.vertices(), seed, fit_.workers);
    if (positions.steps() < kMinSteps) return false;
    dimension_ = positions.dimension();
    spans_.emplace(nodes_, std::move(positions), std::move(detours));
    return true;
  }

  int span(int a, int b) const { return (*spans_)(a, b); }

  // The posterior quantile of the links of each span. In a plane, distances
  // follow the logarithm of the number of shortcuts, so that has a flat prior.
  // Closed groups would fall apart without them, so there the prior wants more.
  BySpan counts(double share) const {
    // Walks in a square measure this dimension, and not 2, as it has borders.
    constexpr double kPlane = 1.6;
    const double power = std::clamp(kPlane - dimension_, 0.0, 1.0);
    BySpan links{};
    for (int s = 0; s < kSpans; ++s) {
      links[s] = rare_count(readings_[s], fit_.edges,
                            s == kShortcut ? power : 0, share);
    }
    return links;
  }

  // Scales the odds of each span until it expects so many `links`.
  void scale_to(const BySpan& links, Candidates& pairs) const {
    constexpr int kSteps = 8;
    // A span that is short of candidates must not make all of them certain.
    constexpr double kMaxFactor = 100;
    std::vector<unsigned char> spans;
    for (const Candidate& pair : pairs) {
      spans.push_back(static_cast<unsigned char>(span(pair.from, pair.to)));
    }
    BySpan factor;
    factor.fill(1);
    for (int step = 0; step < kSteps; ++step) {
      std::array<Reading, kSpans> expected;
      expected.fill({0, 0});
      for (std::size_t k = 0; k < pairs.size(); ++k) {
        const double p = probability(factor[spans[k]] * pairs[k].odds);
        expected[spans[k]].value += p;
        expected[spans[k]].variance += p * (1 - p);
      }
      for (int s = 0; s < kSpans; ++s) {
        factor[s] = std::min(factor[s] * newton_factor(expected[s], links[s]),
                             kMaxFactor);
      }
    }
    for (std::size_t k = 0; k < pairs.size(); ++k) {
      scale_odds(pairs[k], factor[spans[k]]);
    }
  }

  Fit& fit_;
  const Nodes& nodes_;
  bool varies_;
  bool is_fitted_ = false;
  double dimension_ = 0;
  std::optional<Spans> spans_;
  SpanReadings readings_;
};

}  // namespace graphveil
