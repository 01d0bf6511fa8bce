// Moves odds toward pairs that close triangles, or away from them, until a draw
// has the closure that the evidence shows.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "graph/closure.h"
#include "graph/nodes.h"
#include "model/common/evidence.h"
#include "model/common/totals.h"
#include "model/draw/candidate.h"

namespace graphveil {

// A drawn graph and its closure(), in edges rather than steps.
struct Trial {
  Trial(std::vector<Edge> drawn, const Evidence& evidence,
        const Workers& workers)
      : links(std::move(drawn)) {
    // A sample of this many vertices is precise enough for the search.
    constexpr int kSample = 100000;
    if (!evidence.closure.exists()) return;
    const int stride = std::max(evidence.nodes.vertices() / kSample, 1);
    const Adjacency graph = skeleton(links, evidence.nodes);
    const auto steps =
        graphveil::closure(graph, evidence.pivot, workers, stride);
    closure = stride * std::ldexp(static_cast<double>(steps), -kStepBits);
    for (int v = 0; v < graph.size(); ++v) {
      const double degree = graph.degree(v);
      wedges +=
          degree * (degree - 1) / 2 / std::max<double>(degree, evidence.pivot);
    }
  }

  std::vector<Edge> links;
  double closure = 0;
  double wedges = 0;  // the closure if every wedge were closed
};

// Combines the reading of the closure with that of the `initial` draw.
inline Target closure_target(const Evidence& evidence, const Trial& initial,
                             const Candidates& candidates,
                             const TargetSetter& set_target) {
  // While under this share of the links is uncertain, the initial closure is
  // off by about three times that share, as a triangle has three edges.
  constexpr double kMaxUnsure = 0.1;
  // Relative tolerances. Rounds are slow on a large graph, so it gets more.
  constexpr double kShare = 0.01;
  constexpr double kLargeShare = 0.03;
  if (!evidence.closure.exists()) return {};
  const auto edges = static_cast<double>(initial.links.size());
  double unsure = 0;
  for (const Candidate& pair : candidates) {
    unsure += probability(pair.odds) / (1 + pair.odds) / (edges + kTiny);
  }
  Reading estimate = evidence.closure;
  if (unsure < kMaxUnsure) {
    estimate = combine(
        estimate, {initial.closure, std::pow(3 * unsure * initial.closure, 2)});
  }
  // The prior's centre is raised a little, so as not to rule triangles out.
  const double typical = initial.closure + 1.0 / evidence.pivot;
  // Without flips, the cliques of the initial draw already follow the reading.
  estimate.value = evidence.flips
                       ? posterior_closure(estimate, typical, initial.wedges)
                       : posterior_total(estimate, typical, edges);
  Target result = set_target(estimate, initial.closure, 3.0 / evidence.pivot);
  result.tolerance =
      std::max(result.tolerance,
               result.value * (edges > kManyEdges ? kLargeShare : kShare));
  return result;
}

// Whether a full step hardly moved the closure from `before` to `after`, and
// the `noise` of the `target` can explain the gap that is left.
inline bool is_fixed(double before, double after, double target, double noise) {
  // Planted cliques otherwise change it by tens of percent.
  constexpr double kLeastChange = 0.01;
  constexpr double kDeviations = 2;
  return std::abs(after - before) < kLeastChange * before &&
         std::abs(target - before) < kDeviations * noise;
}

// Returns the trial nearest to the `target` closure, starting from `best`. Each
// round moves the log odds along slopes_of(candidates, stalled), a direction
// that closes triangles, and draws a Trial with attempt(candidates). `stalled`
// is null, or the best trial if progress is too slow; slopes_of() may then add
// candidates. Once a step overshoots, the remaining rounds interpolate.
//
// Hubs can fix the closure by their degrees alone. A miss that the reading's
// `noise` explains is then not worth chasing, and widens the target instead.
template <typename Slopes, typename Attempt>
Trial reweight_to(Target& target, double noise, Trial best,
                  Candidates& candidates, const Slopes& slopes_of,
                  const Attempt& attempt) {
  // Progress is slow if this many rounds like the last would fall short.
  constexpr double kPatience = 3;
  // The step then doubles, up to this length.
  constexpr double kMaxLength = 4;
  // Above this share of the target, rewiring can do the rest.
  constexpr double kCloseEnough = 0.9;
  // Rewiring corrects the error that remains after this many rounds.
  constexpr int kRounds = 12;
  // An interpolated step stays this share of its bracket from either end.
  constexpr double kMargin = 0.05;
  struct Point {
    double step;
    double closure;
  };
  const double direction = target.value > best.closure ? 1 : -1;
  // The closure grows about exponentially with the step.
  const auto scaled = [&](double x) { return std::log(x + target.tolerance); };
  Point under{0, best.closure};
  std::optional<Point> over;
  std::vector<float> slopes;
  double length = 1;
  bool stalled = false;
  for (int i = 0; i < kRounds && target.miss(best.closure) > 0; ++i) {
    double step = direction * length;
    if (over) {
      const double share = (scaled(target.value) - scaled(under.closure)) /
                           (scaled(over->closure) - scaled(under.closure));
      step = under.step + (over->step - under.step) *
                              std::clamp(share, kMargin, 1 - kMargin);
    } else {
      slopes = slopes_of(candidates, stalled ? &best : nullptr);
    }
    Candidates next = reserved<Candidate>(candidates.size());
    for (std::size_t k = 0; k < slopes.size(); ++k) {
      next.push_back(candidates[k]);
      scale_odds(next.back(), std::exp(static_cast<float>(step) * slopes[k]));
    }
    Trial trial = attempt(next);
    if (i == 0 && is_fixed(best.closure, trial.closure, target.value, noise)) {
      target.tolerance = std::abs(target.value - best.closure);
      break;
    }
    if (direction * (trial.closure - target.value) > 0) {
      over = {step, trial.closure};
    } else if (over) {
      under = {step, trial.closure};
    } else {
      const bool slow = kPatience * std::abs(trial.closure - under.closure) <
                        std::abs(target.value - trial.closure);
      if (slow) length = std::min(2 * length, kMaxLength);
      stalled = slow && trial.closure < kCloseEnough * target.value;
      under = {0, trial.closure};
      candidates = std::move(next);
    }
    if (target.miss(trial.closure) < target.miss(best.closure)) {
      best = std::move(trial);
    }
  }
  return best;
}

}  // namespace graphveil
