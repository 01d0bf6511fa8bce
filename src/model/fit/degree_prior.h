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

// Weights stop at exp(kLeastLog), so that products of them do not underflow.
constexpr double kLeastLog = -300;

// The likelihood of the degrees from `first` on, which `nodes` nodes share.
struct DegreeLikelihood {
  int first = 0;
  std::vector<double> values;
  double nodes = 0;

  // `prior` has a probability for every degree.
  double mean_under(const std::vector<double>& prior) const {
    return dot(values.data(), &prior[first], values.size());
  }
};

// The log probability of degree d is linear between knots in log(d + 1), and
// degree 0 has a further term. A penalty draws it toward a smooth, log-normal
// shape, which matters where the readings are poor.
// Another holds its mean near `mean_degree`, which is known better.
class DegreePrior {
 public:
  // tails[k] reads the share of the nodes whose degree is above k.
  DegreePrior(const std::vector<DegreeLikelihood>& data,
              std::vector<Reading> tails, int top, double mean_degree,
              bool directed)
      : data_(data),
        tails_(std::move(tails)),
        place_(places(top)),
        knots_(std::max(static_cast<int>(place_[top]) + 2, 4)),
        shape_(knots_ + 1),
        mean_degree_(mean_degree) {
    tails_.resize(std::min<std::size_t>(tails_.size(), top));
    double nodes = 0;
    for (const DegreeLikelihood& row : data) nodes += row.nodes;
    mean_precision_ = 1 / (2 / nodes + kMeanError * kMeanError);
    shape_[knots_] = directed ? kIsolatedRole : kIsolated;
    build_penalty();
  }

  // The probability of each degree up to `top`. Ever narrower shapes are tried,
  // as a random graph or a survey of five friends has, while each fits better.
  std::vector<double> fit() {
    // Log degrees usually spread by about 0.9, which is this curvature.
    constexpr double kUsualCurvature = 1.3;
    // Each further shape is half as wide, and so many times less likely in
    // logs.
    constexpr int kShapes = 5;
    constexpr double kRarer = 1;
    Fitted best = fit_toward(kUsualCurvature);
    for (int k = 1; k < kShapes; ++k) {
      Fitted next = fit_toward(std::ldexp(kUsualCurvature, 2 * k));
      if (!(next.objective > best.objective + kRarer)) break;
      best = std::move(next);
    }
    return probabilities(best.terms);
  }

 private:
  using Numbers = std::vector<double>;

  struct Fitted {
    Numbers terms;
    double objective;
  };

  // By Fisher scoring, with the penalty centred on a shape of this `curvature`.
  Fitted fit_toward(double curvature) {
    // Limits on the search, which usually ends by gaining under kGain.
    constexpr int kSteps = 60;
    constexpr int kHalvings = 12;
    constexpr double kLongestStep = 8;
    constexpr double kGain = 1e-3;
    // A log-normal law peaks 3/2 of its variance below the log of its mean.
    const double centre = std::log1p(mean_degree_) - 1.5 / curvature;
    for (int k = 0; k < knots_; ++k) {
      shape_[k] = -curvature * std::pow(k * kSpacing - centre, 2) / 2;
    }
    Numbers terms = shape_;
    double best = objective(terms);
    for (int iteration = 0; iteration < kSteps; ++iteration) {
      const Numbers step = scoring_step(terms);
      double longest = kLongestStep;
      for (const double part : step)
        longest = std::max(longest, std::abs(part));
      Numbers moved;
      double value = best;
      for (int halving = 0; halving <= kHalvings && !(value > best);
           ++halving) {
        moved = terms;
        add_scaled(moved.data(), std::ldexp(kLongestStep / longest, -halving),
                   step.data(), step.size());
        value = objective(moved);
      }
      if (!(value > best + kGain)) break;
      terms = moved;
      best = value;
    }
    return {terms, best};
  }

  // Degrees up to 4, which most nodes of a sparse graph have, get a knot each.
  static constexpr double kSpacing = 0.2;
  // The curvature's variance from place to place, and its drift's over a unit.
  static constexpr double kCurvatureVariance = 9;
  static constexpr double kDriftVariance = 4;
  // Many networks list only who has a tie, so degree 0 may be rare. Sending no
  // arc, or receiving none, is common even then.
  static constexpr double kIsolated = -1;
  static constexpr double kIsolatedRole = 1;
  static constexpr double kIsolatedVariance = 4;
  // A level and a slope are all but free.
  static constexpr double kFreeVariance = 1e4;
  // The relative error allowed in the mean; DegreePosterior takes out the rest.
  static constexpr double kMeanError = 0.02;

  static Numbers places(int top) {
    Numbers place(top + 1);
    for (int d = 0; d <= top; ++d) place[d] = std::log1p(d) / kSpacing;
    return place;
  }

  // Adds weight * x x' to the square of `matrix` that starts at `corner`.
  static void add_square(Table<double>& matrix, int corner, double weight,
                         const Numbers& x) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      add_scaled(matrix[corner + i] + corner, weight * x[i], x.data(),
                 x.size());
    }
  }

  void build_penalty() {
    const double drift = 1 / (kDriftVariance * std::pow(kSpacing, 5));
    const double hold = 1 / (kCurvatureVariance * std::pow(kSpacing, 3));
    penalty_ = Table<double>(knots_ + 1, knots_ + 1);
    for (int k = 0; k < knots_; ++k) {
      penalty_[k][k] += 1 / kFreeVariance;
      if (k + 4 <= knots_) add_square(penalty_, k, drift, {-1, 3, -3, 1});
      if (k + 3 <= knots_) add_square(penalty_, k, hold, {1, -2, 1});
    }
    penalty_[knots_][knots_] = 1 / kIsolatedVariance;
  }

  // The gradient of minus the penalty.
  Numbers pull_to_shape(const Numbers& terms) const {
    Numbers pull(terms.size());
    for (std::size_t k = 0; k < terms.size(); ++k) {
      add_scaled(pull.data(), shape_[k] - terms[k], penalty_[k], pull.size());
    }
    return pull;
  }

  Numbers probabilities(const Numbers& terms) const {
    Numbers weights(place_.size());
    for (std::size_t d = 0; d < weights.size(); ++d) {
      const int k = static_cast<int>(place_[d]);
      weights[d] = terms[k] + (place_[d] - k) * (terms[k + 1] - terms[k]);
    }
    weights[0] += terms[knots_];
    exponentiate(weights.data(), weights.size(), kLeastLog);
    normalize(weights);
    return weights;
  }

  // Adds `weight` times each term's coefficient at `degree`.
  void add_basis(Numbers& sum, std::size_t degree, double weight) const {
    const double place = place_[degree];
    const int k = static_cast<int>(place);
    sum[k] += weight * (k + 1 - place);
    sum[k + 1] += weight * (place - k);
    if (degree == 0) sum[knots_] += weight;
  }

  // The mean of each term's coefficient, under the `prior` times a likelihood.
  Numbers mean_basis(const Numbers& prior, const DegreeLikelihood& row) const {
    Numbers sum(knots_ + 1);
    const double scale = 1 / row.mean_under(prior);
    for (std::size_t j = 0; j < row.values.size(); ++j) {
      add_basis(sum, row.first + j, row.values[j] * prior[row.first + j]);
    }
    for (double& term : sum) term *= scale;
    return sum;
  }

  // Each degree over the mean that is due.
  DegreeLikelihood relative_degrees() const {
    DegreeLikelihood row{0, Numbers(place_.size())};
    for (std::size_t d = 0; d < place_.size(); ++d) {
      row.values[d] = static_cast<double>(d) / mean_degree_;
    }
    return row;
  }

  double objective(const Numbers& terms) const {
    const Numbers prior = probabilities(terms);
    const Numbers pull = pull_to_shape(terms);
    double value = 0;
    for (std::size_t k = 0; k < terms.size(); ++k) {
      value += (terms[k] - shape_[k]) * pull[k] / 2;
    }
    const double excess = std::log(relative_degrees().mean_under(prior));
    value -= mean_precision_ * excess * excess / 2;
    for (const DegreeLikelihood& row : data_) {
      value += row.nodes * std::log(row.mean_under(prior));
    }
    double above = 1;
    std::size_t degree = 0;
    for (const Reading& tail : tails_) {
      above -= prior[degree++];
      value -= std::pow(tail.value - above, 2) / tail.variance / 2;
    }
    return value;
  }

  Numbers scoring_step(const Numbers& terms) const {
    const Numbers prior = probabilities(terms);
    const Numbers expected = mean_basis(prior, {0, Numbers(prior.size(), 1)});
    Numbers gradient = pull_to_shape(terms);
    Table<double> information = penalty_;
    // The slope is `basis` less `share` of what is expected.
    const auto add = [&](Numbers basis, double share, double pull,
                         double weight) {
      add_scaled(basis.data(), -share, expected.data(), basis.size());
      add_scaled(gradient.data(), weight * pull, basis.data(), basis.size());
      add_square(information, 0, weight, basis);
    };
    const DegreeLikelihood relative = relative_degrees();
    add(mean_basis(prior, relative), 1, -std::log(relative.mean_under(prior)),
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
  Numbers place_;  // of each degree, in knots
  int knots_;
  Numbers shape_;
  Table<double> penalty_;
  double mean_degree_;
  double mean_precision_ = 0;
};

}  // namespace graphveil
