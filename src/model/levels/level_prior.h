// The priors of the regression of levels. A coefficient acts on the log odds of
// the top level against the lowest. The means are those of contact networks,
// where ties are heavier between active people who share many neighbours. They
// count only where the evidence is weak.
#pragma once

#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

#include "support/dense.h"

namespace graphveil {

struct Normal {
  double mean;
  double sd;
};

// For a typical tie.
constexpr Normal kFallPrior{-3, 4};
// tie_features.h defines what each coefficient multiplies.
constexpr Normal kDegreePrior{1, 1};
constexpr Normal kOverlapPrior{3, 5};
constexpr Normal kSharedPrior{0, 1.5};
constexpr Normal kReturnedPrior{0, 2};
constexpr Normal kReturnedScorePrior{0, 5};
constexpr Normal kSameGroupPrior{0, 3};
constexpr Normal kAffinityPrior{1, 1};
constexpr Normal kNodeSpreadPrior{1.2, 1};
constexpr Normal kCellSpreadPrior{0.5, 0.5};

// The quadratic approximation of a log posterior.
struct Quadratic {
  explicit Quadratic(int size) : slope(size), curvature(size, size) {}

  // A normal observation, with this `gradient`, that is missed by `miss`.
  void observe(const std::vector<double>& gradient, double miss,
               double variance) {
    const std::size_t size = slope.size();
    add_scaled(slope.data(), miss / variance, gradient.data(), size);
    for (std::size_t r = 0; r < size; ++r) {
      add_scaled(curvature[r], gradient[r] / variance, gradient.data(), size);
    }
  }

  // A `prior` for a sum of some of the `coefficients`, each times a factor.
  void add_prior(std::initializer_list<std::pair<int, double>> terms,
                 const Normal& prior, const std::vector<double>& coefficients) {
    std::vector<double> form(slope.size());
    for (const auto& [place, factor] : terms) form[place] = factor;
    observe(form,
            prior.mean - dot(form.data(), coefficients.data(), form.size()),
            prior.sd * prior.sd);
  }

  std::vector<double> slope;
  Table<double> curvature;
};

// The intercepts come first among the `coefficients`. They lie on a smooth
// curve over the scores `t`, which starts at 0 and tends to fall.
inline void add_intercept_prior(Quadratic& fit, const std::vector<double>& t,
                                const std::vector<double>& coefficients) {
  // Over the whole range of scores, its slope changes by about this much.
  constexpr double kBend = 5;
  const int last = static_cast<int>(t.size()) - 1;
  fit.add_prior({{0, 1}}, {0, 1}, coefficients);
  fit.add_prior({{0, -1}, {last, 1}}, kFallPrior, coefficients);
  for (int k = 1; k < last; ++k) {
    const double below = 1 / (t[k] - t[k - 1]);
    const double above = 1 / (t[k + 1] - t[k]);
    fit.add_prior({{k - 1, below}, {k, -below - above}, {k + 1, above}},
                  {0, kBend * std::sqrt((t[k + 1] - t[k - 1]) / 2)},
                  coefficients);
  }
}

}  // namespace graphveil
