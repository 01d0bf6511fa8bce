// Places the vertices so that those joined by many short walks lie together.
//
// Each vertex starts at a random point, and then moves again and again to the
// mean of its neighbours. The cosine of two points then measures how far the
// walks from the two vertices overlap. A tie must not vouch for itself, so the
// pairs fall into folds, and each fold is judged by walks that avoid its ties.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/draw/candidate.h"
#include "support/dense.h"
#include "support/hash.h"
#include "support/parallel.h"

namespace graphveil {

class Positions {
 public:
  // `ties` are pairs of vertices.
  Positions(const Candidates& ties, int n, std::uint64_t seed,
            const Workers& workers)
      : seed_(seed), points_(kFolds) {
    std::vector<int> steps(points_.size());
    parallel_for(points_.size(),
                 workers_for(kSize * ties.size(), workers).threads,
                 workers.monitor, [&](std::size_t fold, const Monitor& watch) {
                   steps[fold] = walk(ties, n, fold, watch);
                 });
    steps_ = *std::min_element(steps.begin(), steps.end());
  }

  // How long the walks were. Short ones mean that all vertices lie close.
  int steps() const { return steps_; }

  // From 1 for two vertices in one place, to about 0 for two far apart.
  float cosine(int u, int v) const {
    const Table<float>& points = points_[fold_of(u, v)];
    return dot(points[u], points[v], kSize);
  }

 private:
  // The cosines of unrelated points then have a standard deviation of 0.18.
  static constexpr int kSize = 32;
  // Each fold's walks then keep five sixths of the ties.
  static constexpr std::size_t kFolds = 6;

  std::size_t fold_of(int u, int v) const {
    const auto [low, high] = ordered(u, v);
    return hash64(seed_ + (static_cast<std::uint64_t>(low) << 32) + high) %
           kFolds;
  }

  // Sets the points of one fold, and returns the number of steps.
  int walk(const Candidates& ties, int n, std::size_t fold,
           const Monitor& monitor) {
    // The walks stop once they cover a kMinRegions-th of the graph.
    constexpr int kMaxSteps = 48;
    constexpr double kMinRegions = 4;
    // A point's weight in its own mean, beside 1 for each certain neighbour.
    constexpr float kInertia = 1;
    Candidates kept;
    for (const Candidate& tie : ties) {
      if (fold_of(tie.from, tie.to) != fold) kept.push_back(tie);
    }
    std::vector<unsigned> tie_of_slot;
    const Adjacency graph(kept, n, &tie_of_slot);
    std::vector<float> chance(graph.slots());
    std::vector<float> degree(n);
    for (int v = 0; v < n; ++v) {
      for (auto k = graph.first_slot(v); k < graph.first_slot(v + 1); ++k) {
        chance[k] = static_cast<float>(probability(kept[tie_of_slot[k]].odds));
        degree[v] += chance[k];
      }
    }
    Table<float> points = random_points(n, seed_ + fold);
    Table<float> next(n, kSize);
    int steps = 0;
    do {
      monitor(0);
      for (int v = 0; v < n; ++v) {
        const float share = 1 / (degree[v] + kInertia);
        const std::size_t first = graph.first_slot(v);
        for (int k = 0; k < kSize; ++k)
          next[v][k] = share * kInertia * points[v][k];
        add_rows(
            next[v], kSize, graph.degree(v),
            [&](int k) { return share * chance[first + k]; },
            [&](int k) { return points[graph.at(first + k)]; });
      }
      std::swap(points, next);
      ++steps;
    } while (n * centre(points, degree) > kMinRegions && steps < kMaxSteps);
    for (int v = 0; v < n; ++v) {
      const float length = std::sqrt(dot(points[v], points[v], kSize));
      for (int k = 0; k < kSize && length > 0; ++k) points[v][k] /= length;
    }
    points_[fold] = std::move(points);
    return steps;
  }

  // Each coordinate is 1 or -1.
  static Table<float> random_points(int n, std::uint64_t seed) {
    Table<float> points(n, kSize);
    ModelRandom random(seed);
    for (int v = 0; v < n; ++v) {
      const std::uint64_t bits = random.word();
      for (int k = 0; k < kSize; ++k) points[v][k] = (bits >> k) & 1 ? 1 : -1;
    }
    return points;
  }

  // Centres the points, weighted by `degree`, and returns the variance of a
  // coordinate. That is one over the number of vertices that a walk covers.
  static double centre(Table<float>& points, const std::vector<float>& degree) {
    double total = kTiny;
    for (const float value : degree) total += value;
    std::array<float, kSize> mean{};
    add_rows(
        mean.data(), kSize, points.rows(),
        [&](int v) { return static_cast<float>(degree[v] / total); },
        [&](int v) { return points[v]; });
    double squares = 0;
    for (int v = 0; v < points.rows(); ++v) {
      for (int k = 0; k < kSize; ++k) points[v][k] -= mean[k];
      squares += degree[v] * dot(points[v], points[v], kSize);
    }
    return squares / (total * kSize);
  }

  std::uint64_t seed_;
  std::vector<Table<float>> points_;  // for each fold
  int steps_ = 0;
};

}  // namespace graphveil
