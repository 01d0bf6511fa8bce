// An ordinal regression of the ties' levels, fitted to noisy evidence by
// stochastic EM. Each sweep draws the random effects given the coefficients,
// and takes one Newton step in the coefficients given the effects.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "model/levels/level_prior.h"
#include "model/levels/ordinal_law.h"
#include "model/levels/tie_features.h"
#include "support/algebra.h"

namespace graphveil {

// What carries over from one set of pairs to the next.
struct LevelParameters {
  // An intercept for each class, a coefficient for each covariate, and the
  // standard deviation of each family of effects.
  std::vector<double> coefficients;
  std::vector<std::vector<float>> effects;  // by family, in those deviations
};

// A pair's level if it is a tie, given the parameters and its own flip.
struct LevelPosterior {
  std::array<double, LevelEvidence::kMaxClasses> chance;  // of each class
  std::array<double, LevelEvidence::kMaxClasses> weight;  // its mean there
  int shown;                                              // as in TieFeatures
  double kept;          // within that class, the chance that it is no redraw
  double bayes_factor;  // for a tie, from the level shown
};

class LevelRegression {
 public:
  // `odds` are those that each pair is a tie, apart from any level that it
  // shows. Flips keep a state at `truth_odds` against redrawing it as that very
  // one. `levels`, `features` and `parameters` outlive this object.
  LevelRegression(const LevelEvidence& levels, const TieFeatures& features,
                  const std::vector<float>& odds, double truth_odds,
                  LevelParameters& parameters)
      : levels_(levels),
        features_(features),
        lift_(features.size()),
        class_odds_(levels.class_sizes()),
        class_weights_(levels.class_weights()),
        classes_(levels.classes()),
        first_family_(classes_ + static_cast<int>(features.covariates.size())),
        size_(first_family_ + static_cast<int>(features.families.size())),
        theta_(parameters.coefficients),
        effects_(parameters.effects),
        effect_sums_(features.families.size(),
                     std::vector<float>(features.size())),
        predictor_(features.size()),
        law_(levels.scores, start()) {
    for (double& size : class_odds_) size = truth_odds / size;
    for (std::size_t k = 0; k < features.size(); ++k) {
      if (features.shown(k) < 0) continue;
      lift_[k] = static_cast<float>(probability(odds[k]) *
                                    class_odds_[shown_class(k)]);
    }
    for (std::size_t f = 0; f < effects_.size(); ++f) {
      for (int e = 0; e < features_.families[f].size(); ++e) {
        each_tie(f, e, [&](auto k) { effect_sums_[f][k] += effects_[f][e]; });
      }
    }
    predict();
  }

  // Readings are sums over the ties, so they count only if all pairs
  // `are_ties`.
  void sweep(bool are_ties, ModelRandom& random) {
    for (std::size_t f = 0; f < effects_.size(); ++f) {
      const EffectFamily& family = features_.families[f];
      const bool is_read = are_ties && !family.readings->empty();
      for (int e = 0; e < family.size(); ++e) {
        draw_effect(f, e, is_read ? (*family.readings)[e] : Reading(), random);
      }
    }
    newton_step(are_ties);
    predict();
  }

  LevelPosterior posterior(std::size_t pair) const {
    LevelPosterior result{{}, {}, features_.shown(pair), 0, 1};
    std::copy_n(law_(predictor_[pair]).chance, classes_, result.chance.begin());
    std::copy_n(class_weights_.begin(), classes_, result.weight.begin());
    if (result.shown < 0) return result;
    const int c = shown_class(pair);
    result.kept = probability(class_odds_[c]);
    result.weight[c] +=
        result.kept * (levels_.weights[result.shown] - result.weight[c]);
    result.bayes_factor += class_odds_[c] * result.chance[c];
    result.chance[c] *= 1 + class_odds_[c];
    for (int k = 0; k < classes_; ++k) result.chance[k] /= result.bayes_factor;
    return result;
  }

 private:
  // Effects take these many values, from -3 to 3 deviations.
  static constexpr int kGrid = 13;
  static constexpr float kGridStep = 0.5;

  const double* start() {
    if (!theta_.empty()) return theta_.data();
    theta_.resize(size_);
    for (int k = 0; k < classes_; ++k) {
      theta_[k] = kFallPrior.mean * levels_.scores[k];
    }
    for (int c = classes_; c < size_; ++c) theta_[c] = prior(c).mean;
    for (const EffectFamily& family : features_.families) {
      effects_.emplace_back(family.size());
    }
    return theta_.data();
  }

  template <typename Visit>
  void each_tie(std::size_t f, int effect, const Visit& visit) const {
    const EffectFamily& family = features_.families[f];
    for (auto at = family.start[effect]; at < family.start[effect + 1]; ++at) {
      visit(family.tie[at]);
    }
  }

  const std::vector<float>& column(int c) const {
    return c < first_family_ ? features_.columns[c - classes_]
                             : effect_sums_[c - first_family_];
  }

  const Normal& prior(int c) const {
    return c < first_family_ ? features_.covariates[c - classes_].prior
                             : features_.families[c - first_family_].prior;
  }

  int shown_class(std::size_t pair) const {
    return levels_.class_of[features_.shown(pair)];
  }

  void predict() {
    law_ = OrdinalLaw(levels_.scores, theta_.data());
    std::fill(predictor_.begin(), predictor_.end(), 0.0F);
    for (int c = classes_; c < size_; ++c) {
      add_scaled(predictor_.data(), static_cast<float>(theta_[c]),
                 column(c).data(), predictor_.size());
    }
  }

  static float grid_value(int g) {
    return kGridStep * (static_cast<float>(g) - (kGrid - 1) / 2.0F);
  }

  // Gibbs sampling on the grid.
  void draw_effect(std::size_t f, int e, const Reading& reading,
                   ModelRandom& random) {
    const auto spread = static_cast<float>(theta_[first_family_ + f]);
    float& effect = effects_[f][e];
    ties_.clear();
    each_tie(f, e, [&](auto k) {
      if (!reading.exists() && lift_[k] == 0) return;
      ties_.push_back({predictor_[k] - spread * effect, lift_[k],
                       lift_[k] > 0 ? shown_class(k) : 0});
    });
    std::array<double, kGrid> log_chance{};
    for (int g = 0; g < kGrid; ++g) {
      const float z = grid_value(g);
      log_chance[g] = -z * z / 2;
      if (!levels_.shown.empty()) log_chance[g] += flip_fit(spread * z);
      if (reading.exists()) log_chance[g] += reading_fit(reading, spread * z);
    }
    exponentiate(log_chance.data(), kGrid, -700);
    const float change = grid_value(random.pick(log_chance, kGrid)) - effect;
    effect += change;
    each_tie(f, e, [&](auto k) {
      effect_sums_[f][k] += change;
      predictor_[k] += spread * change;
    });
  }

  // The log likelihood of the flips of `ties_`, if their effect is `shift`.
  double flip_fit(float shift) const {
    constexpr double kLargeProduct = 1e200;
    double sum = 0;
    double product = 1;
    for (const Tie& tie : ties_) {
      product *= 1 + tie.lift * law_(tie.predictor + shift).chance[tie.shown];
      if (product > kLargeProduct) sum += std::log(std::exchange(product, 1));
    }
    return sum + std::log(product);
  }

  // The same for a reading of their scores.
  double reading_fit(Reading miss, float shift) const {
    for (const Tie& tie : ties_) {
      const OrdinalLaw::Row row = law_(tie.predictor + shift);
      miss.value -= row.mean - levels_.centre;
      miss.variance += row.variance;
    }
    miss.variance += kTiny;
    return -(miss.value * miss.value / miss.variance +
             std::log(miss.variance)) /
           2;
  }

  // A tie's statistics are an indicator of each class, and its centred score
  // times each column. This adds their covariance with the score to `sum`.
  void add_score_covariance(std::size_t pair, double* sum) const {
    const OrdinalLaw::Row row = law_(predictor_[pair]);
    for (int k = 0; k < classes_; ++k) {
      sum[k] += row.chance[k] * (levels_.scores[k] - row.mean);
    }
    for (int c = classes_; c < size_; ++c) {
      sum[c] += row.variance * column(c)[pair];
    }
  }

  // The expected statistics, as a `slope`, and their covariance, as a
  // `curvature`. Or `of_flips`, the log likelihood: a pair's slope is what it
  // shows less what is expected, times the chance that it shows its true level.
  Quadratic moments(bool of_flips) const {
    Quadratic sums(size_);
    std::vector<double> with_score(size_);
    for (std::size_t pair = 0; pair < features_.size(); ++pair) {
      if (of_flips && lift_[pair] == 0) continue;
      const OrdinalLaw::Row row = law_(predictor_[pair]);
      double weight = 1;  // of the curvature
      double score = row.mean - levels_.centre;
      if (of_flips) {
        const int shown = shown_class(pair);
        const double truthful = probability(lift_[pair] * row.chance[shown]);
        weight = truthful * truthful;
        score = truthful * (levels_.scores[shown] - row.mean);
        add_scaled(sums.slope.data(), -truthful, row.chance, classes_);
        sums.slope[shown] += truthful;
      } else {
        add_scaled(sums.slope.data(), 1.0, row.chance, classes_);
      }
      for (int k = 0; k < classes_; ++k) {
        add_scaled(sums.curvature[k], -weight * row.chance[k], row.chance, k);
        sums.curvature[k][k] += weight * row.chance[k] * (1 - row.chance[k]);
      }
      std::fill(with_score.begin(), with_score.end(), 0.0);
      add_score_covariance(pair, with_score.data());
      for (int c = classes_; c < size_; ++c) {
        const double x = column(c)[pair];
        sums.slope[c] += x * score;
        add_scaled(sums.curvature[c], weight * x, with_score.data(), c + 1);
      }
    }
    for (int r = 0; r < size_; ++r) {
      for (int c = 0; c < r; ++c) sums.curvature[c][r] = sums.curvature[r][c];
    }
    return sums;
  }

  // Readings of the whole graph are linear in the statistics.
  void add_readings(Quadratic& fit) const {
    const Quadratic expected = moments(false);
    std::vector<double> gradient(size_);
    const auto observe = [&](const Reading& reading, std::vector<double> form) {
      if (!reading.exists()) return;
      for (int r = 0; r < size_; ++r) {
        gradient[r] = dot(expected.curvature[r], form.data(), size_);
      }
      fit.observe(
          gradient,
          reading.value - dot(expected.slope.data(), form.data(), size_),
          reading.variance + dot(gradient.data(), form.data(), size_) + kTiny);
    };
    for (std::size_t k = 0; k < levels_.counts.size(); ++k) {
      std::vector<double> form(size_);
      form[k] = 1;
      observe(levels_.counts[k], std::move(form));
    }
    std::vector<double> weights = class_weights_;
    weights.resize(size_);
    observe(levels_.total, std::move(weights));
    for (int c = classes_; c < first_family_; ++c) {
      const Covariate& covariate = features_.covariates[c - classes_];
      std::vector<double> form(size_);
      form[c] = 1;
      for (int k = 0; k < classes_; ++k) {
        form[k] = covariate.mean * (levels_.scores[k] - levels_.centre);
      }
      observe(covariate.reading, form);
      form[c] = -1;
      for (int k = 0; k < classes_; ++k) {
        form[k] = levels_.scores[k] - levels_.centre - form[k];
      }
      observe(covariate.rest, std::move(form));
    }
    for (std::size_t f = 0; f < effects_.size(); ++f) {
      add_effect_readings(f, fit);
    }
  }

  void add_effect_readings(std::size_t f, Quadratic& fit) const {
    const std::vector<Reading>& readings = *features_.families[f].readings;
    std::vector<double> gradient(size_);
    for (int e = 0; e < static_cast<int>(readings.size()); ++e) {
      Reading miss = readings[e];
      std::fill(gradient.begin(), gradient.end(), 0.0);
      each_tie(f, e, [&](auto k) {
        const OrdinalLaw::Row row = law_(predictor_[k]);
        miss.value -= row.mean - levels_.centre;
        miss.variance += row.variance;
        add_score_covariance(k, gradient.data());
      });
      fit.observe(gradient, miss.value, miss.variance + kTiny);
    }
  }

  void newton_step(bool are_ties) {
    Quadratic fit = moments(true);
    if (are_ties && levels_.has_readings) add_readings(fit);
    add_intercept_prior(fit, levels_.scores, theta_);
    for (int c = classes_; c < size_; ++c) {
      fit.add_prior({{c, 1}}, prior(c), theta_);
    }
    const std::vector<double> step = solve_positive(fit.curvature, fit.slope);
    if (!std::isfinite(sum_of(step))) return;
    // A coefficient with a wide prior multiplies small values, so may go
    // further.
    double share = 1;
    for (int c = 0; c < size_; ++c) {
      const double limit =
          std::max<double>(kMaxStep, c < classes_ ? 0 : prior(c).sd);
      share = std::min(share, limit / (std::abs(step[c]) + kTiny));
    }
    add_scaled(theta_.data(), share, step.data(), step.size());
  }

  const LevelEvidence& levels_;
  const TieFeatures& features_;
  // A pair's flip has the likelihood 1 + lift * (the chance of its class).
  std::vector<float> lift_;
  std::vector<double> class_odds_;  // the truth odds over the class's levels
  std::vector<double> class_weights_;
  int classes_;
  int first_family_;  // its place among the coefficients
  int size_;
  std::vector<double>& theta_;
  std::vector<std::vector<float>>& effects_;
  std::vector<std::vector<float>> effect_sums_;  // by family, for each pair
  std::vector<float> predictor_;
  OrdinalLaw law_;

  // Those of the effect that is being drawn, without it.
  struct Tie {
    float predictor;
    float lift;
    int shown;  // the class
  };
  std::vector<Tie> ties_;
};

}  // namespace graphveil
