// Learns the distribution of degrees from noisy readings of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "model/common/evidence.h"
#include "support/algebra.h"
#include "support/dense.h"

namespace graphveil {

// Weights are at least exp(kMinLog), so that their products do not underflow.
constexpr double kMinLog = -300;

// The likelihood of the degrees from `first` on, which `nodes` nodes share.
struct DegreeLikelihood {
  int first = 0;
  std::vector<double> values;
  double nodes = 0;

  // `prior` has a probability for every degree.
  double expectation(const std::vector<double>& prior) const {
    return dot(values.data(), &prior[first], values.size());
  }
};

// The probability of each degree, and its penalised log likelihood.
struct DegreeLaw {
  std::vector<double> mass;
  double objective = 0;
};

// The log probability of degree d is a linear spline in log(d + 1), with an
// extra term for degree 0. One penalty draws its coefficients `theta` toward a
// log-normal reference; another holds its mean near `mean_degree`.
class DegreePrior {
 public:
  // tails[k] estimates the share of the nodes whose degree is above k.
  DegreePrior(const std::vector<DegreeLikelihood>& data,
              std::vector<Reading> tails, int top, double mean_degree,
              bool directed)
      : data_(data),
        tails_(std::move(tails)),
        position_(positions(top)),
        knots_(std::max(static_cast<int>(position_[top]) + 2, 4)),
        reference_(knots_ + 1),
        mean_degree_(mean_degree) {
    tails_.resize(std::min<std::size_t>(tails_.size(), top));
    double nodes = 0;
    for (const DegreeLikelihood& row : data) nodes += row.nodes;
    mean_precision_ = 1 / (2 / nodes + kMeanError * kMeanError);
    reference_[knots_] = directed ? kIsolatedDirected : kIsolated;
    build_penalty();
  }

  // The law of the degrees up to `top`. It tries narrower references,
  // as for a random graph or a survey of five friends, while the fit improves.
  DegreeLaw fit() {
    // Log degrees usually have a standard deviation near 0.9, or 1 / sqrt(1.3).
    constexpr double kFirstCurvature = 1.3;
    // Each reference is half as wide as the last, and must fit this much
    // better.
    constexpr int kReferences = 5;
    constexpr double kMinImprovement = 1;
    best_ = fit_toward(kFirstCurvature);
    for (int k = 1; k < kReferences; ++k) {
      Fitted next = fit_toward(std::ldexp(kFirstCurvature, 2 * k));
      if (!(next.objective > best_.objective + kMinImprovement)) break;
      best_ = std::move(next);
    }
    return {probabilities(best_.theta), best_.objective};
  }

  // After fit(), the best law near that one under which no node has degree 0.
  DegreeLaw refit_without_zero() {
    allows_zero_ = false;
    reference_ = best_.reference;
    best_.theta[knots_] = reference_[knots_];
    best_ = climb_from(best_.theta);
    return {probabilities(best_.theta), best_.objective};
  }

 private:
  using Numbers = std::vector<double>;

  struct Fitted {
    Numbers theta;
    Numbers reference;
    double objective = 0;
  };

  // The fit with the penalty centred on a reference of this curvature.
  Fitted fit_toward(double curvature) {
    // A log-normal law peaks 3/2 of its variance below the log of its mean.
    const double centre = std::log1p(mean_degree_) - 1.5 / curvature;
    for (int k = 0; k < knots_; ++k) {
      reference_[k] = -curvature * std::pow(k * kSpacing - centre, 2) / 2;
    }
    return climb_from(reference_);
  }

  // Fisher scoring.
  Fitted climb_from(Numbers theta) const {
    // Limits on the search, which usually ends by gaining under kTolerance.
    constexpr int kSteps = 60;
    constexpr int kHalvings = 12;
    constexpr double kMaxStep = 8;
    constexpr double kTolerance = 1e-3;
    double best = objective(theta);
    for (int iteration = 0; iteration < kSteps; ++iteration) {
      const Numbers step = scoring_step(theta);
      double longest = kMaxStep;
      for (const double part : step)
        longest = std::max(longest, std::abs(part));
      Numbers moved;
      double value = best;
      for (int halving = 0; halving <= kHalvings && !(value > best);
           ++halving) {
        moved = theta;
        add_scaled(moved.data(), std::ldexp(kMaxStep / longest, -halving),
                   step.data(), step.size());
        value = objective(moved);
      }
      if (!(value > best + kTolerance)) break;
      theta = moved;
      best = value;
    }
    return {theta, reference_, best};
  }

  // Degrees up to 4, which most nodes of a sparse graph have, get a knot each.
  static constexpr double kSpacing = 0.2;
  // Prior variances of the spline's second and third derivatives, per unit.
  static constexpr double kCurvatureVariance = 9;
  static constexpr double kDriftVariance = 4;
  // The prior of the term for degree 0. Many networks leave out isolates, but
  // an in-degree or out-degree of 0 is common even then.
  static constexpr double kIsolated = -1;
  static constexpr double kIsolatedDirected = 1;
  static constexpr double kIsolatedVariance = 4;
  // The prior of the intercept and the slope is nearly flat.
  static constexpr double kFreeVariance = 1e4;
  // The relative error allowed in the mean; DegreePosterior takes out the rest.
  static constexpr double kMeanError = 0.02;

  static Numbers positions(int top) {
    Numbers position(top + 1);
    for (int d = 0; d <= top; ++d) position[d] = std::log1p(d) / kSpacing;
    return position;
  }

  // Adds weight * x x' to the diagonal block of `matrix` from row `corner`.
  static void add_outer(Table<double>& matrix, int corner, double weight,
                        const Numbers& x) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      add_scaled(matrix[corner + i] + corner, weight * x[i], x.data(),
                 x.size());
    }
  }

  void build_penalty() {
    const double drift = 1 / (kDriftVariance * std::pow(kSpacing, 5));
    const double curvature = 1 / (kCurvatureVariance * std::pow(kSpacing, 3));
    penalty_ = Table<double>(knots_ + 1, knots_ + 1);
    for (int k = 0; k < knots_; ++k) {
      penalty_[k][k] += 1 / kFreeVariance;
      if (k + 4 <= knots_) add_outer(penalty_, k, drift, {-1, 3, -3, 1});
      if (k + 3 <= knots_) add_outer(penalty_, k, curvature, {1, -2, 1});
    }
    penalty_[knots_][knots_] = 1 / kIsolatedVariance;
  }

  // The gradient of minus the penalty.
  Numbers penalty_gradient(const Numbers& theta) const {
    Numbers slope(theta.size());
    for (std::size_t k = 0; k < theta.size(); ++k) {
      add_scaled(slope.data(), reference_[k] - theta[k], penalty_[k],
                 slope.size());
    }
    return slope;
  }

  Numbers probabilities(const Numbers& theta) const {
    Numbers weights(position_.size());
    for (std::size_t d = 0; d < weights.size(); ++d) {
      const int k = static_cast<int>(position_[d]);
      weights[d] = theta[k] + (position_[d] - k) * (theta[k + 1] - theta[k]);
    }
    weights[0] += allows_zero_ ? theta[knots_] : 2 * kMinLog;
    exponentiate(weights.data(), weights.size(), kMinLog);
    normalize(weights);
    return weights;
  }

  // Adds `weight` times the value of each basis function at `degree`.
  void add_basis(Numbers& sum, std::size_t degree, double weight) const {
    const double position = position_[degree];
    const int k = static_cast<int>(position);
    sum[k] += weight * (k + 1 - position);
    sum[k + 1] += weight * (position - k);
    if (degree == 0) sum[knots_] += weight;
  }

  // The mean of each basis function, under the `prior` times a likelihood.
  Numbers mean_basis(const Numbers& prior, const DegreeLikelihood& row) const {
    Numbers sum(knots_ + 1);
    const double scale = 1 / row.expectation(prior);
    for (std::size_t j = 0; j < row.values.size(); ++j) {
      add_basis(sum, row.first + j, row.values[j] * prior[row.first + j]);
    }
    for (double& term : sum) term *= scale;
    return sum;
  }

  // Each degree divided by `mean_degree`.
  DegreeLikelihood relative_degrees() const {
    DegreeLikelihood row{0, Numbers(position_.size())};
    for (std::size_t d = 0; d < position_.size(); ++d) {
      row.values[d] = static_cast<double>(d) / mean_degree_;
    }
    return row;
  }

  double objective(const Numbers& theta) const {
    const Numbers prior = probabilities(theta);
    const Numbers slope = penalty_gradient(theta);
    double value = 0;
    for (std::size_t k = 0; k < theta.size(); ++k) {
      value += (theta[k] - reference_[k]) * slope[k] / 2;
    }
    const double excess = std::log(relative_degrees().expectation(prior));
    value -= mean_precision_ * excess * excess / 2;
    for (const DegreeLikelihood& row : data_) {
      value += row.nodes * std::log(row.expectation(prior));
    }
    double above = 1;
    std::size_t degree = 0;
    for (const Reading& tail : tails_) {
      above -= prior[degree++];
      value -= std::pow(tail.value - above, 2) / tail.variance / 2;
    }
    return value;
  }

  Numbers scoring_step(const Numbers& theta) const {
    const Numbers prior = probabilities(theta);
    const Numbers expected = mean_basis(prior, {0, Numbers(prior.size(), 1)});
    Numbers gradient = penalty_gradient(theta);
    Table<double> information = penalty_;
    // Adds one term of the objective, whose score is basis - share * expected.
    const auto add = [&](Numbers basis, double share, double residual,
                         double weight) {
      add_scaled(basis.data(), -share, expected.data(), basis.size());
      add_scaled(gradient.data(), weight * residual, basis.data(),
                 basis.size());
      add_outer(information, 0, weight, basis);
    };
    const DegreeLikelihood relative = relative_degrees();
    add(mean_basis(prior, relative), 1, -std::log(relative.expectation(prior)),
        mean_precision_);
    for (const DegreeLikelihood& row : data_) {
      add(mean_basis(prior, row), 1, 1, row.nodes);
    }
    Numbers basis_below(knots_ + 1);
    double below = 0;
    std::size_t degree = 0;
    for (const Reading& tail : tails_) {
      add_basis(basis_below, degree, prior[degree]);
      below += prior[degree++];
      add(basis_below, below, 1 - below - tail.value, 1 / tail.variance);
    }
    return solve_positive(information, gradient);
  }

  const std::vector<DegreeLikelihood>& data_;
  std::vector<Reading> tails_;
  Numbers position_;  // of each degree, in knots
  int knots_;
  Numbers reference_;
  Table<double> penalty_;
  double mean_degree_;
  double mean_precision_ = 0;
  bool allows_zero_ = true;
  Fitted best_;
};

}  // namespace graphveil
