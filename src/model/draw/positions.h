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
    std::vector<Regions> regions(kFolds);
    parallel_for(kFolds, workers_for(kSize * ties.size(), workers).threads,
                 workers.monitor, [&](std::size_t fold, const Monitor& watch) {
                   regions[fold] = walk(ties, n, fold, watch);
                 });
    for (const Regions& fold : regions) {
      steps_ = std::min(steps_, static_cast<int>(fold.size()));
      dimension_ += dimension_of(fold) / kFolds;
    }
  }

  // How long the walks were. Short ones mean that all vertices lie close.
  int steps() const { return steps_; }

  // The spectral dimension: about 2 for a plane, 1 for a ring, and 0 for closed
  // groups.
  double dimension() const { return dimension_; }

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

  static constexpr int kMaxSteps = 48;

  // After each step, the number of vertices over those that a walk covers.
  using Regions = std::vector<double>;

  // In d dimensions, a walk of t steps covers about t^(d / 2) vertices. This
  // takes the last three quarters of the walks.
  static double dimension_of(const Regions& regions) {
    const std::size_t early = regions.size() / 4;
    return 2 * std::log((regions[early] + kTiny) / (regions.back() + kTiny)) /
           std::max(std::log(static_cast<double>(regions.size()) /
                             static_cast<double>(early + 1)),
                    kTiny);
  }

  std::size_t fold_of(int u, int v) const {
    const auto [low, high] = ordered(u, v);
    return hash64(seed_ + (static_cast<std::uint64_t>(low) << 32) + high) %
           kFolds;
  }

  // Sets the points of one fold.
  Regions walk(const Candidates& ties, int n, std::size_t fold,
               const Monitor& monitor) {
    // The walks stop once they cover a kMinRegions-th of the graph.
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
    Regions regions;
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
      regions.push_back(n * centre(points, degree));
    } while (regions.back() > kMinRegions && regions.size() < kMaxSteps);
    for (int v = 0; v < n; ++v) {
      const float length = std::sqrt(dot(points[v], points[v], kSize));
      for (int k = 0; k < kSize && length > 0; ++k) points[v][k] /= length;
    }
    points_[fold] = std::move(points);
    return regions;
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
  int steps_ = kMaxSteps;
  double dimension_ = 0;
};

}  // namespace graphveil
