// Clusters the nodes of an embedding by their direction, with k-means.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/common/model_random.h"
#include "model/fit/embedding.h"
#include "support/dense.h"

namespace graphveil {

// Scales long rows to about length 1, since their length only reflects degree.
// Short rows are mostly noise, and stay short.
inline void normalize_rows(Points& points) {
  std::vector<double> squares(points.rows());
  for (int v = 0; v < points.rows(); ++v) {
    squares[v] = dot(points[v], points[v], points.columns());
  }
  const double ridge = sum_of(squares) / points.rows() + kTiny;
  for (int v = 0; v < points.rows(); ++v) {
    const auto factor = static_cast<float>(1 / std::sqrt(squares[v] + ridge));
    for (int d = 0; d < points.columns(); ++d) points[v][d] *= factor;
  }
}

// Chooses centres by k-means++. The points lie in the unit ball.
inline Points initial_centres(const Points& points, int k,
                              ModelRandom& random) {
  const int n = points.rows();
  const int width = points.columns();
  std::vector<float> squares(n);
  for (int v = 0; v < n; ++v) squares[v] = dot(points[v], points[v], width);
  Points centres(k, width);
  // No two points are more than 2 apart.
  std::vector<float> distance(n, 4);
  for (int c = 0; c < k; ++c) {
    const int seed = random.pick(distance, n);
    std::copy_n(points[seed], width, centres[c]);
    for (int v = 0; v < n; ++v) {
      const float square =
          squares[v] + squares[seed] - 2 * dot(points[v], centres[c], width);
      distance[v] = std::min(distance[v], std::max(square, 0.0F));
    }
  }
  return centres;
}

// One step of Lloyd's method: each point goes to its nearest centre, and each
// centre to the mean of its points.
inline void move_centres(const Points& points, Points& centres,
                         std::vector<int>& group) {
  // Keeps the centre of an empty cluster where it is.
  constexpr auto kOldWeight = static_cast<float>(kTiny);
  const int k = centres.rows();
  const int width = points.columns();
  Table<float> by_axis(width, k);
  Points sums(k, width);
  std::vector<float> start(k);
  for (int c = 0; c < k; ++c) {
    for (int d = 0; d < width; ++d) by_axis[d][c] = centres[c][d];
    start[c] = -dot(centres[c], centres[c], width) / 2;
    add_scaled(sums[c], kOldWeight, centres[c], width);
  }
  std::vector<float> sizes(k, kOldWeight);
  std::vector<float> score;
  for (int v = 0; v < points.rows(); ++v) {
    const float* point = points[v];
    score = start;
    add_rows(
        score.data(), k, width, [point](int d) { return point[d]; },
        [&by_axis](int d) { return by_axis[d]; });
    group[v] = static_cast<int>(std::max_element(score.begin(), score.end()) -
                                score.begin());
    add_scaled(sums[group[v]], 1.0F, point, width);
    ++sizes[group[v]];
  }
  for (int c = 0; c < k; ++c) {
    for (int d = 0; d < width; ++d) centres[c][d] = sums[c][d] / sizes[c];
  }
}

inline std::vector<int> k_means(Points points, int k, ModelRandom& random,
                                const Monitor& monitor) {
  // Few steps are needed, as the result only starts the Gibbs sampler.
  constexpr int kSteps = 8;
  normalize_rows(points);
  Points centres = initial_centres(points, k, random);
  std::vector<int> group(points.rows());
  for (int iteration = 0; iteration < kSteps; ++iteration) {
    monitor(0);
    move_centres(points, centres, group);
  }
  return group;
}

}  // namespace graphveil
