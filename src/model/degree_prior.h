// Learns the distribution of degrees from noisy readings of them.
#pragma once

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace graphveil {

// The likelihood of the degrees from `first` on, shared by `vertices` vertices.
struct DegreeLikelihood {
  int first = 0;
  Eigen::ArrayXd values;
  double vertices = 0;
};

// The log probability of degree d is linear between knots in log(d + 1), and
// degree 0 has a further term. A penalty draws it toward a smooth, log-normal
// shape with few isolated vertices, which matters where the readings are poor.
// Another holds its mean near `mean_degree`, which is known better.
class DegreePrior {
 public:
  DegreePrior(const std::vector<DegreeLikelihood>& data, int top,
              double mean_degree)
      : data_(data),
        place_(Eigen::ArrayXd::LinSpaced(top + 1, 0, top).log1p() / kSpacing),
        knots_(std::max(static_cast<int>(place_[top]) + 2, 4)),
        shape_(knots_ + 1),
        mean_degree_(mean_degree) {
    double vertices = 0;
    for (const DegreeLikelihood& row : data) vertices += row.vertices;
    mean_precision_ = 1 / (2 / vertices + 4e-4);
    const double centre = std::log1p(mean_degree) - 1.5 / kCurvature;
    for (int k = 0; k < knots_; ++k) {
      shape_[k] = -kCurvature * std::pow(k * kSpacing - centre, 2) / 2;
    }
    shape_[knots_] = kIsolated;
    build_penalty();
  }

  // The probability of each degree up to `top`, by Fisher scoring.
  Eigen::ArrayXd fit() const {
    Eigen::VectorXd terms = shape_;
    double best = objective(terms);
    for (int iteration = 0; iteration < 60; ++iteration) {
      Eigen::VectorXd step = scoring_step(terms);
      step /= std::max(step.cwiseAbs().maxCoeff() / 8, 1.0);
      double value = objective(terms + step);
      for (int halving = 0; halving < 12 && !(value > best); ++halving) {
        step /= 2;
        value = objective(terms + step);
      }
      if (!(value > best + 1e-3)) break;
      terms += step;
      best = value;
    }
    return probabilities(terms);
  }

 private:
  static constexpr double kSpacing = 0.2;
  // Log degrees usually spread by about 0.9, which is this curvature.
  static constexpr double kCurvature = 1.3;
  static constexpr double kIsolated = -2;

  void build_penalty() {
    // The curvature is a random walk in log(d + 1), held near its usual value.
    const double walk = 1 / (4 * std::pow(kSpacing, 5));
    const double hold = 1 / (9 * std::pow(kSpacing, 3));
    const Eigen::Vector4d third(-1, 3, -3, 1);
    const Eigen::Vector3d second(1, -2, 1);
    penalty_ = 1e-4 * Eigen::MatrixXd::Identity(knots_ + 1, knots_ + 1);
    for (int k = 0; k + 4 <= knots_; ++k) {
      penalty_.block<4, 4>(k, k) += walk * third * third.transpose();
    }
    for (int k = 0; k + 3 <= knots_; ++k) {
      penalty_.block<3, 3>(k, k) += hold * second * second.transpose();
    }
    penalty_(knots_, knots_) = 0.25;
  }

  Eigen::ArrayXd probabilities(const Eigen::VectorXd& terms) const {
    Eigen::ArrayXd logs(place_.size());
    for (Eigen::Index d = 0; d < logs.size(); ++d) {
      const int k = static_cast<int>(place_[d]);
      logs[d] = terms[k] + (place_[d] - k) * (terms[k + 1] - terms[k]);
    }
    logs[0] += terms[knots_];
    const Eigen::ArrayXd weights = (logs - logs.maxCoeff()).max(-300).exp();
    return weights / weights.sum();
  }

  // The mean of each term's coefficient, under weights on degrees from `first`.
  Eigen::VectorXd mean_basis(int first, const Eigen::ArrayXd& weights) const {
    Eigen::VectorXd mean = Eigen::VectorXd::Zero(knots_ + 1);
    for (Eigen::Index j = 0; j < weights.size(); ++j) {
      const double place = place_[first + j];
      const int k = static_cast<int>(place);
      mean[k] += weights[j] * (k + 1 - place);
      mean[k + 1] += weights[j] * (place - k);
    }
    if (first == 0) mean[knots_] = weights[0];
    return mean / weights.sum();
  }

  // Each degree's probability times the degree, over the mean that is due.
  Eigen::ArrayXd mean_shares(const Eigen::ArrayXd& prior) const {
    const auto top = static_cast<double>(prior.size() - 1);
    return prior * Eigen::ArrayXd::LinSpaced(prior.size(), 0, top) /
           mean_degree_;
  }

  double objective(const Eigen::VectorXd& terms) const {
    const Eigen::ArrayXd prior = probabilities(terms);
    double value = -(terms - shape_).dot(penalty_ * (terms - shape_)) / 2;
    value -=
        mean_precision_ * std::pow(std::log(mean_shares(prior).sum()), 2) / 2;
    for (const DegreeLikelihood& row : data_) {
      value +=
          row.vertices *
          std::log(
              (row.values * prior.segment(row.first, row.values.size())).sum());
    }
    return value;
  }

  Eigen::VectorXd scoring_step(const Eigen::VectorXd& terms) const {
    const Eigen::ArrayXd prior = probabilities(terms);
    const Eigen::VectorXd expected = mean_basis(0, prior);
    Eigen::VectorXd gradient = penalty_ * (shape_ - terms);
    Eigen::MatrixXd information = penalty_;
    const Eigen::ArrayXd shares = mean_shares(prior);
    const Eigen::VectorXd lift = mean_basis(0, shares) - expected;
    gradient -= mean_precision_ * std::log(shares.sum()) * lift;
    information.noalias() += mean_precision_ * lift * lift.transpose();
    for (const DegreeLikelihood& row : data_) {
      const Eigen::VectorXd score =
          mean_basis(row.first,
                     row.values * prior.segment(row.first, row.values.size())) -
          expected;
      gradient += row.vertices * score;
      information.noalias() += row.vertices * score * score.transpose();
    }
    return information.ldlt().solve(gradient);
  }

  const std::vector<DegreeLikelihood>& data_;
  Eigen::ArrayXd place_;  // of each degree, in knots
  int knots_;
  Eigen::VectorXd shape_;
  Eigen::MatrixXd penalty_;
  double mean_degree_;
  double mean_precision_ = 0;
};

}  // namespace graphveil
