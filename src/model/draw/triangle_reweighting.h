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

// A draw, with its closure in whole edges.
struct Trial {
  Trial(std::vector<Edge> drawn, const Evidence& evidence,
        const Workers& workers)
      : links(std::move(drawn)) {
    // A sample of so many vertices is enough to steer by.
    constexpr int kSample = 100000;
    if (!evidence.closure.exists()) return;
    const int stride = std::max(evidence.nodes.vertices() / kSample, 1);
    const auto steps = graphveil::closure(skeleton(links, evidence.nodes),
                                          evidence.pivot, workers, stride);
    closure = stride * std::ldexp(static_cast<double>(steps), -kStepBits);
  }

  std::vector<Edge> links;
  double closure = 0;
};

// Weighs the reading of the closure against that of an `untilted` draw.
inline Goal closure_goal(const Evidence& evidence, const Trial& untilted,
                         const std::vector<Candidate>& candidates,
                         const GoalSetter& goal) {
  // While under this share of the links is in doubt, the untilted closure is
  // off by about three times that share, as a triangle has three edges.
  constexpr double kFewDoubts = 0.1;
  // Rounds are dear, so a large graph may miss by a larger share.
  constexpr double kSlack = 0.01;
  constexpr double kLargeSlack = 0.03;
  if (!evidence.closure.exists()) return {};
  const auto edges = static_cast<double>(untilted.links.size());
  double doubt = 0;
  for (const Candidate& pair : candidates) {
    doubt += probability(pair.odds) / (1 + pair.odds) / (edges + kTiny);
  }
  Reading belief = evidence.closure;
  if (doubt < kFewDoubts) {
    belief = combine(
        belief, {untilted.closure, std::pow(3 * doubt * untilted.closure, 2)});
  }
  // The prior is centred one credit higher, so as not to rule triangles out.
  belief.value =
      believe(belief, untilted.closure + 1.0 / evidence.pivot, edges);
  Goal aim = goal(belief, untilted.closure, 3.0 / evidence.pivot);
  aim.slack = std::max(aim.slack,
                       aim.value * (edges > kManyEdges ? kLargeSlack : kSlack));
  return aim;
}

// Each round moves the log odds along slopes_of(candidates, stalled), a
// direction that closes triangles, and attempt(candidates) balances them and
// makes a Trial. `stalled` is null, or a trial from which the goal is out of
// reach at this pace; the function may then add candidates. Once a step passes
// the goal, the rounds left search for the length that meets it. `best` is the
// untilted trial, and the nearest one is returned.
template <typename Slopes, typename Attempt>
Trial tilt_to(const Goal& goal, Trial best, std::vector<Candidate>& candidates,
              const Slopes& slopes_of, const Attempt& attempt) {
  // Rounds gain less and less, so the goal should be within so many of the
  // last.
  constexpr double kReach = 3;
  // Steps then double, up to this length.
  constexpr double kLongest = 4;
  // Above this share of the goal, rewiring can do the rest.
  constexpr double kFar = 0.9;
  // Rewiring takes out what so many rounds leave.
  constexpr int kRounds = 12;
  // A search step keeps this share of its bracket from either end.
  constexpr double kMargin = 0.05;
  struct Point {
    double step;
    double closure;
  };
  const double direction = goal.value > best.closure ? 1 : -1;
  // The closure grows about exponentially with the step.
  const auto scaled = [&goal](double x) { return std::log(x + goal.slack); };
  Point short_of{0, best.closure};
  std::optional<Point> past;
  std::vector<float> slopes;
  double length = 1;
  bool stalled = false;
  for (int round = 0; round < kRounds && goal.miss(best.closure) > 0; ++round) {
    double step = direction * length;
    if (past) {
      const double share = (scaled(goal.value) - scaled(short_of.closure)) /
                           (scaled(past->closure) - scaled(short_of.closure));
      step = short_of.step + (past->step - short_of.step) *
                                 std::clamp(share, kMargin, 1 - kMargin);
    } else {
      slopes = slopes_of(candidates, stalled ? &best : nullptr);
    }
    std::vector<Candidate> tilted = reserved<Candidate>(candidates.size());
    for (std::size_t k = 0; k < slopes.size(); ++k) {
      tilted.push_back(candidates[k]);
      scale_odds(tilted.back(), std::exp(static_cast<float>(step) * slopes[k]));
    }
    Trial trial = attempt(tilted);
    if (direction * (trial.closure - goal.value) > 0) {
      past = {step, trial.closure};
    } else if (past) {
      short_of = {step, trial.closure};
    } else {
      const bool slow = kReach * std::abs(trial.closure - short_of.closure) <
                        std::abs(goal.value - trial.closure);
      if (slow) length = std::min(2 * length, kLongest);
      stalled = slow && trial.closure < kFar * goal.value;
      short_of = {0, trial.closure};
      candidates = std::move(tilted);
    }
    if (goal.miss(trial.closure) < goal.miss(best.closure)) {
      best = std::move(trial);
    }
  }
  return best;
}

}  // namespace graphveil
