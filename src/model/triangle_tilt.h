// Moves probability toward pairs that close triangles, or away from them, until
// a draw has the closure that the evidence shows.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "graph/closure.h"
#include "model/balance.h"
#include "model/candidates.h"
#include "model/closure_target.h"
#include "model/evidence.h"
#include "model/matching.h"

namespace graphveil {

class TriangleTilt {
 public:
  // `candidates` are sorted, and balanced to `degrees`.
  TriangleTilt(std::vector<Candidate> candidates, std::vector<int> degrees,
               const BlockModel& model, const Evidence& evidence,
               const Workers& workers)
      : candidates_(std::move(candidates)),
        degrees_(std::move(degrees)),
        model_(model),
        evidence_(evidence),
        workers_(workers) {}

  // Each round moves the log odds by slopes_of(candidates), a direction that
  // closes triangles. Once a step passes the target, the rounds left search for
  // the length that meets it.
  template <typename Slopes>
  std::vector<Edge> draw(const Slopes& slopes_of, const ModelRandom& random) {
    constexpr int kRounds = 12;
    Trial best = attempt(candidates_, random);
    const double target =
        std::max(closure_target(evidence_, best.closure, candidates_), 0.0);
    const auto miss = [target](const Trial& trial) {
      return std::abs(trial.closure - target);
    };
    // Rounds are dear on a large graph.
    const double tolerance = best.edges.size() > 500000 ? 0.03 : 0.01;
    const double close = std::max(tolerance * target,
                                  0.1 * std::sqrt(evidence_.closure.variance));
    const double direction = target > best.closure ? 1 : -1;

    Point short_of{0, best.closure};
    std::optional<Point> past;
    std::vector<float> slopes;
    for (int round = 0; round < kRounds && miss(best) > close; ++round) {
      if (!past) slopes = slopes_of(candidates_);
      const double step =
          past ? step_between(short_of, *past, target) : direction;
      std::vector<Candidate> tilted = tilt(slopes, step);
      Trial trial = attempt(tilted, random);
      if (direction * (trial.closure - target) > 0) {
        past = {step, trial.closure};
      } else if (past) {
        short_of = {step, trial.closure};
      } else {
        short_of = {0, trial.closure};
        candidates_ = std::move(tilted);
      }
      if (miss(trial) < miss(best)) best = std::move(trial);
    }
    return std::move(best.edges);
  }

 private:
  struct Trial {
    std::vector<Edge> edges;
    double closure;
  };

  struct Point {
    double step;
    double closure;
  };

  static double step_between(const Point& a, const Point& b, double target) {
    // The closure grows about exponentially with the step.
    const auto scaled = [target](double x) {
      return std::log(x + 0.01 * target + 1e-9);
    };
    const double share = (scaled(target) - scaled(a.closure)) /
                         (scaled(b.closure) - scaled(a.closure));
    return a.step + (b.step - a.step) * std::clamp(share, 0.05, 0.95);
  }

  // All attempts share one copy of `random`, so that they differ by step alone.
  Trial attempt(const std::vector<Candidate>& candidates,
                const ModelRandom& random) const {
    Trial trial{
        match(candidates, degrees_, model_, evidence_.flips_or_null(), random),
        0};
    const Adjacency graph(trial.edges, model_.size());
    // A sample of 100,000 vertices is enough to steer by.
    const int stride = std::max(graph.size() / 100000, 1);
    trial.closure =
        stride * std::ldexp(static_cast<double>(closure(graph, evidence_.pivot,
                                                        workers_, stride)),
                            -kClosureBits);
    return trial;
  }

  std::vector<Candidate> tilt(const std::vector<float>& slopes,
                              double step) const {
    std::vector<Candidate> tilted = reserved<Candidate>(candidates_.size());
    for (std::size_t k = 0; k < slopes.size(); ++k) {
      const Candidate& pair = candidates_[k];
      tilted.push_back(
          {pair.from, pair.to,
           pair.odds * std::exp(static_cast<float>(step) * slopes[k])});
    }
    balance(tilted, degrees_, workers_);
    return tilted;
  }

  std::vector<Candidate> candidates_;
  std::vector<int> degrees_;
  const BlockModel& model_;
  const Evidence& evidence_;
  const Workers& workers_;
};

}  // namespace graphveil
