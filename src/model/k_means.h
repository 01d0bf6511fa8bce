// Groups the vertices of an embedding by direction.
#pragma once

#include <Eigen/Dense>
#include <vector>

#include "model/embedding.h"
#include "model/model_random.h"

namespace graphveil {

// Lloyd's method from k-means++ seeds. Long rows count by direction alone, as
// their length is their degree; short ones are mostly noise, and stay short.
inline std::vector<int> k_means(Points points, int k, ModelRandom& random,
                                const Monitor& monitor) {
  const int n = static_cast<int>(points.rows());
  const Eigen::ArrayXf squares = points.rowwise().squaredNorm();
  points = (squares + squares.mean() + 1e-30F).rsqrt().matrix().asDiagonal() *
           points;

  Points centres(k, points.cols());
  Eigen::ArrayXf distance = Eigen::ArrayXf::Constant(n, 4);
  for (int c = 0; c < k; ++c) {
    centres.row(c) = points.row(random.pick(distance, n));
    distance = distance.min(
        (points.rowwise() - centres.row(c)).rowwise().squaredNorm().array());
  }
  std::vector<int> group(n);
  for (int iteration = 0; iteration < 8; ++iteration) {
    monitor(0);
    const Eigen::VectorXf offset = centres.rowwise().squaredNorm() / 2;
    Points sums = 1e-3F * centres;
    Eigen::VectorXf sizes = Eigen::VectorXf::Constant(k, 1e-3F);
    Eigen::VectorXf score(k);
    for (int v = 0; v < n; ++v) {
      score.noalias() = centres * points.row(v).transpose();
      (score - offset).maxCoeff(&group[v]);
      sums.row(group[v]) += points.row(v);
      ++sizes[group[v]];
    }
    centres = sizes.cwiseInverse().asDiagonal() * sums;
  }
  return group;
}

}  // namespace graphveil
