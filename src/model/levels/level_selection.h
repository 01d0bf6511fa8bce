// Gives each link of a draw a level. It starts from independent draws, and then
// redraws each level in turn under a rising penalty for missing the targets.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/levels/level_regression.h"

namespace graphveil {

// Sums over ties, each with the variance that their levels give it.
struct LevelSums {
  LevelSums(int classes, int nodes)
      : counts(classes, {0, 0}), strengths(nodes, {0, 0}) {}

  // Adds a `share` of a pair that has the `posterior`.
  void add(const Candidate& pair, const LevelPosterior& posterior,
           double share) {
    Reading weight{0, 0};
    for (std::size_t c = 0; c < counts.size(); ++c) {
      const double p = posterior.chance[c];
      counts[c].value += share * p;
      counts[c].variance += share * p * (1 - p);
      weight.value += p * posterior.weight[c];
      weight.variance += p * posterior.weight[c] * posterior.weight[c];
    }
    weight.variance =
        std::max(weight.variance - weight.value * weight.value, 0.0);
    for (Reading* sum : {&total, &strengths[pair.from], &strengths[pair.to]}) {
      sum->value += share * weight.value;
      sum->variance += share * weight.variance;
    }
  }

  double ties() const {
    double sum = kTiny;
    for (const Reading& count : counts) sum += count.value;
    return sum;
  }

  std::vector<Reading> counts;     // of the ties in each class
  std::vector<Reading> strengths;  // the weight at each node
  Reading total{0, 0};             // of the weights
};

class LevelSelection {
 public:
  // The arguments outlive this object.
  LevelSelection(const LevelEvidence& levels, const Candidates& links,
                 const LevelRegression& regression, int nodes,
                 ModelRandom& random)
      : levels_(levels),
        links_(links),
        regression_(regression),
        random_(random),
        level_(links.size()),
        counts_(levels.classes()),
        strengths_(nodes) {
    for (std::size_t k = 0; k < links.size(); ++k) {
      const LevelPosterior posterior = regression.posterior(k);
      const int c = random.pick(posterior.chance, levels.classes());
      level_[k] = level_within(c, posterior);
      count(k, 1);
    }
  }

  const std::vector<int>& levels() const { return level_; }
  const std::vector<double>& strengths() const { return strengths_; }

  // A target with an infinite variance is left free.
  void meet(const LevelSums& targets, const Monitor& monitor) {
    // A sum ends with about this share of the variance that it had.
    constexpr double kLastShare = 0.02;
    constexpr int kPasses = 6;
    for (int pass = 1; pass <= kPasses; ++pass) {
      monitor(0);
      const double share = std::pow(kLastShare, pass / double{kPasses});
      for (std::size_t k = 0; k < links_.size(); ++k) redraw(k, targets, share);
    }
  }

 private:
  int level_within(int c, const LevelPosterior& posterior) const {
    const std::vector<int>& class_of = levels_.class_of;
    const auto [first, last] =
        std::equal_range(class_of.begin(), class_of.end(), c);
    const auto lowest = static_cast<int>(first - class_of.begin());
    if (last - first == 1) return lowest;
    if (posterior.shown >= 0 && class_of[posterior.shown] == c &&
        random_.uniform() < posterior.kept) {
      return posterior.shown;
    }
    return lowest + static_cast<int>(random_.below(last - first));
  }

  void count(std::size_t k, int times) {
    const double weight = times * levels_.weights[level_[k]];
    counts_[levels_.class_of[level_[k]]] += times;
    strengths_[links_[k].from] += weight;
    strengths_[links_[k].to] += weight;
    total_ += weight;
  }

  void redraw(std::size_t k, const LevelSums& targets, double share) {
    count(k, -1);
    const LevelPosterior posterior = regression_.posterior(k);
    // How much the misfit of a `sum` rises with a `step`. It is never held
    // tighter than a `tolerance`, or no level could change.
    const auto rise = [share](double sum, double step, const Reading& target,
                              double tolerance) {
      return step * (sum - target.value + step / 2) /
             (share * target.variance + tolerance * tolerance + kTiny * kTiny);
    };
    constexpr double kStrengthTolerance = 0.05;
    std::array<int, LevelEvidence::kMaxClasses> level{};
    std::array<double, LevelEvidence::kMaxClasses> chance{};
    for (int c = 0; c < levels_.classes(); ++c) {
      level[c] = level_within(c, posterior);
      const double weight = levels_.weights[level[c]];
      chance[c] = std::log(posterior.chance[c]) -
                  rise(counts_[c], 1, targets.counts[c], 1) -
                  rise(total_, weight, targets.total, 0.5);
      for (const int v : {links_[k].from, links_[k].to}) {
        const Reading& target = targets.strengths[v];
        chance[c] -= rise(strengths_[v], weight, target,
                          kStrengthTolerance * target.value);
      }
    }
    exponentiate(chance.data(), levels_.classes(), -700);
    level_[k] = level[random_.pick(chance, levels_.classes())];
    count(k, 1);
  }

  const LevelEvidence& levels_;
  const Candidates& links_;
  const LevelRegression& regression_;
  ModelRandom& random_;
  std::vector<int> level_;
  std::vector<double> counts_;
  std::vector<double> strengths_;
  double total_ = 0;
};

}  // namespace graphveil
