// The model's two stages for a weighted graph: the levels that flips show weigh
// the candidates, and then the links of the draw get their levels.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "model/levels/level_regression.h"
#include "model/levels/level_selection.h"

namespace graphveil {

class LevelModel {
 public:
  // `fit` has evidence of levels, and outlives this object.
  explicit LevelModel(Fit& fit)
      : fit_(fit),
        levels_(*fit.evidence.levels),
        nodes_(fit.evidence.nodes.size()) {
    if (!is_shown()) return;
    constexpr double kLimit = 1e12;
    const Flips& flips = *fit.evidence.flips;
    truth_odds_ = flips.slope() / std::max(flips.lose, 1 / kLimit);
  }

  bool is_shown() const { return !levels_.shown.empty(); }

  // A pair that shows a level which is rare among such ties is probably false.
  // The `pairs` are sorted, and their odds take all levels as equally likely.
  void weigh(Candidates& pairs) {
    const TieFeatures features(fit_, pairs);
    const auto even = static_cast<float>(
        1 + truth_odds_ / static_cast<double>(levels_.weights.size()));
    std::vector<float> odds(pairs.size());
    for (std::size_t k = 0; k < pairs.size(); ++k) {
      odds[k] = pairs[k].odds / (features.shown(k) < 0 ? 1 : even);
    }
    LevelRegression regression(levels_, features, odds, truth_odds_,
                               parameters_);
    std::vector<double> present(pairs.size());
    std::vector<double> absent(pairs.size());
    expected_.emplace(levels_.classes(), nodes_);
    run(regression, pairs.size(), false, [&](double share) {
      for (std::size_t k = 0; k < pairs.size(); ++k) {
        const LevelPosterior posterior = regression.posterior(k);
        const double now = odds[k] * posterior.bayes_factor;
        present[k] += probability(now);
        absent[k] += 1 / (1 + now);
        expected_->add(pairs[k], posterior, share * probability(now));
      }
    });
    for (std::size_t k = 0; k < pairs.size(); ++k) {
      pairs[k].odds = clamp_odds(present[k] / absent[k]);
    }
    correct_for_overfit();
  }

  // The level of each canonical link, from 0.
  std::vector<int> draw(const std::vector<Edge>& links) {
    if (links.empty()) return {};
    Candidates pairs;
    for (const Edge& link : links) {
      pairs.push_back(make_candidate(link.from, link.to, HUGE_VAL));
    }
    const TieFeatures features(fit_, pairs);
    const std::vector<float> odds(pairs.size(), pairs[0].odds);
    LevelRegression regression(levels_, features, odds, truth_odds_,
                               parameters_);
    LevelSums targets(levels_.classes(), nodes_);
    run(regression, pairs.size(), true, [&](double share) {
      for (std::size_t k = 0; k < pairs.size(); ++k) {
        targets.add(pairs[k], regression.posterior(k), share);
      }
    });
    LevelSelection selection(levels_, pairs, regression, nodes_, fit_.random);
    set_totals(targets);
    std::vector<Reading> strengths =
        std::exchange(targets.strengths, std::vector<Reading>(nodes_));
    selection.meet(targets, fit_.workers.monitor);
    if (expected_) {
      assign_strengths(strengths, selection.strengths());
      targets.strengths = std::move(strengths);
      selection.meet(targets, fit_.workers.monitor);
    }
    return selection.levels();
  }

 private:
  // Sweeps the `regression` over so many `pairs`, and calls visit(share) after
  // each sweep of the second half.
  template <typename Visit>
  void run(LevelRegression& regression, std::size_t pairs, bool are_ties,
           const Visit& visit) {
    // A large graph has evidence enough for a few sweeps to settle.
    const double work = 1e6 / static_cast<double>(pairs + 1);
    const int half = static_cast<int>(std::clamp(work, 4.0, 12.0));
    for (int sweep = 0; sweep < 2 * half; ++sweep) {
      fit_.workers.monitor(0);
      regression.sweep(are_ties, fit_.random);
      if (sweep >= half) visit(1.0 / half);
    }
  }

  // False ties show all levels alike. So a model that is too sure which
  // pairs are real finds levels too evenly spread, and too much weight. The
  // unbiased counts of the flips show by how much.
  void correct_for_overfit() {
    // A count's error, as a share of the even count, is about this times the
    // squared share of the released ties that are false.
    constexpr double kOverfit = 0.4;
    const double real = fit_.edges / static_cast<double>(levels_.shown.size());
    const double error = kOverfit * std::pow(std::max(1 - real, 0.0), 2);
    const Flips& flips = *fit_.evidence.flips;
    const std::vector<double> sizes = levels_.class_sizes();
    const std::vector<double> weights = levels_.class_weights();
    const double each = expected_->ties() / sum_of(sizes);
    std::vector<double> shown(sizes.size());
    for (const int level : levels_.shown) ++shown[levels_.class_of[level]];
    for (std::size_t c = 0; c < sizes.size(); ++c) {
      double& count = expected_->counts[c].value;
      const double even = each * sizes[c];
      const double redrawn = sizes[c] * false_ties();
      const Reading unbiased{
          (shown[c] - redrawn) / flips.slope(),
          (redrawn + count * flips.gain) / (flips.slope() * flips.slope())};
      const double better = std::max(
          combine({count, std::pow(error * even, 2)}, unbiased).value, 0.0);
      // Overfitting never makes a count less even.
      if (std::abs(better - even) < std::abs(count - even)) continue;
      expected_->total.value += (better - count) * weights[c];
      count = better;
    }
  }

  // The pairs that are expected to show any one level by a redraw.
  double false_ties() const {
    const Nodes& nodes = fit_.evidence.nodes;
    return nodes.lanes() * nodes.pairs(0) * fit_.evidence.flips->lose;
  }

  // The candidates' sums are steadier than those of one draw's links. A precise
  // reading takes over from either.
  void set_totals(LevelSums& targets) const {
    // A fit to readings errs by about this many times the variance of a draw.
    constexpr double kInflation = 4;
    // `squares` is the sum over levels of the square of what a tie adds.
    const auto set = [&](Reading& target, const Reading* expected,
                         double squares, const Reading& reading) {
      const Reading fitted =
          expected != nullptr
              ? Reading{expected->value * fit_.edges / expected_->ties(),
                        squares * flipped_variance()}
              : Reading{target.value, kInflation * target.variance};
      target.value = combine(fitted, reading).value;
    };
    const std::vector<double>& weights = levels_.weights;
    set(targets.total, expected_ ? &expected_->total : nullptr,
        dot(weights.data(), weights.data(), weights.size()), levels_.total);
    const std::vector<double> sizes = levels_.class_sizes();
    for (int c = 0; c < levels_.classes(); ++c) {
      set(targets.counts[c], expected_ ? &expected_->counts[c] : nullptr,
          sizes[c], levels_.counts.empty() ? Reading() : levels_.counts[c]);
      // Counts give way to a total that was measured.
      if (levels_.total.exists()) {
        targets.counts[c].variance *= kInflation * kInflation;
      }
    }
  }

  // The variance of the ties at one level that the fit takes from flips: about
  // half of that of the unbiased estimate.
  double flipped_variance() const {
    return false_ties() / (2 * std::pow(fit_.evidence.flips->slope(), 2));
  }

  // As for degrees, the `drawn` strengths go to the nodes in the order of what
  // flips show of theirs. That keeps their distribution, and errs less.
  // `targets` come in as the links' posterior strengths.
  void assign_strengths(std::vector<Reading>& targets,
                        const std::vector<double>& drawn) const {
    // Some of the draw stays in the order, or strength would follow degree too
    // closely where little is known.
    constexpr double kDrawnShare = 0.2;
    const Nodes& nodes = fit_.evidence.nodes;
    std::vector<std::pair<int, double>> keys(nodes_);
    std::vector<std::pair<int, double>> values(nodes_);
    for (int v = 0; v < nodes_; ++v) {
      const double mean = expected_->strengths[v].value;
      keys[v] = {nodes.part(v), mean + kDrawnShare * (drawn[v] - mean)};
      values[v] = {nodes.part(v), drawn[v]};
    }
    std::sort(values.begin(), values.end());
    const std::vector<int> order = order_of(keys);
    for (int k = 0; k < nodes_; ++k) {
      Reading& target = targets[order[k]];
      // No node goes further than its own levels are in doubt.
      const double reach = 2 * target.sd();
      const double own = drawn[order[k]];
      target.value =
          std::clamp(values[k].second, std::min(own, target.value - reach),
                     std::max(own, target.value + reach));
    }
  }

  Fit& fit_;
  const LevelEvidence& levels_;
  int nodes_;
  double truth_odds_ = 0;  // see LevelRegression
  LevelParameters parameters_;
  std::optional<LevelSums> expected_;  // over the candidates
};

}  // namespace graphveil
