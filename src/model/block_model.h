// A degree-corrected block model. The prior odds of an edge are the product of
// its ends' weights and the affinity of their blocks.
#pragma once

#include <Eigen/Dense>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "model/degree_posterior.h"
#include "model/evidence.h"
#include "model/shrinkage.h"

namespace graphveil {

// Weights are expected degrees, rounded to a few levels. Vertices of one level
// and block are then alike, and form a "kind".
class BlockModel {
 public:
  BlockModel(const DegreePosterior& degrees, std::vector<int> block, int blocks)
      : block_(std::move(block)),
        level_(block_.size()),
        affinity_(Eigen::MatrixXd::Zero(blocks, blocks)) {
    const int n = static_cast<int>(block_.size());
    std::vector<double> weight(n);
    for (int v = 0; v < n; ++v) weight[v] = std::max(degrees[v].value, 0.25);
    const auto [least, most] =
        std::minmax_element(weight.begin(), weight.end());
    const double step =
        std::max(std::log(*most / *least) / 15.5, std::log(1.5));
    const auto level_of = [&, least = *least](double value) {
      return static_cast<int>(std::log(value / least) / step);
    };
    weight_ = Eigen::VectorXd::Zero(level_of(*most) + 1);
    members_ = Eigen::MatrixXd::Zero(levels(), blocks);
    for (int v = 0; v < n; ++v) {
      level_[v] = level_of(weight[v]);
      weight_[level_[v]] += weight[v];
      ++members_(level_[v], block_[v]);
    }
    weight_.array() /= members_.rowwise().sum().array().max(1);
  }

  int size() const { return static_cast<int>(block_.size()); }
  int blocks() const { return static_cast<int>(affinity_.rows()); }
  int levels() const { return static_cast<int>(weight_.size()); }
  int kinds() const { return levels() * blocks(); }
  int block(int v) const { return block_[v]; }
  int level(int v) const { return level_[v]; }
  int kind(int v) const { return block_[v] * levels() + level_[v]; }
  // The vertices of each level (row) and block (column).
  const Eigen::MatrixXd& members() const { return members_; }

  void move(int v, int block) {
    --members_(level_[v], block_[v]);
    ++members_(level_[v], block);
    block_[v] = block;
  }

  double odds(int u, int v) const {
    return weight_[level_[u]] * weight_[level_[v]] *
           affinity_(block_[u], block_[v]);
  }

  // The odds between a vertex of `kind` and one of `level`, in each block.
  auto odds_by_block(int kind, int level) const {
    return weight_[kind % levels()] * weight_[level] *
           affinity_.col(kind / levels()).array();
  }

  double pairs_between(int g, int h) const {
    const double size = members_.col(g).sum();
    return g == h ? size * (size - 1) / 2 : size * members_.col(h).sum();
  }

  // Sets the affinities from the reading count(g, h), h <= g, of the edges
  // between each two blocks, so that `edges` are expected in all.
  template <typename Count>
  void fit(const Count& count, double edges) {
    const Eigen::VectorXd volume = members_.transpose() * weight_;
    const double per_volume = 2 * edges / (volume.sum() * volume.sum());
    // Counts within blocks, and those between, are shrunk apart.
    std::array<std::vector<std::pair<int, int>>, 2> cells;
    std::array<std::vector<double>, 2> expected;
    double total = 1e-12;
    for (int between = 0; between < 2; ++between) {
      std::vector<Reading> readings;
      std::vector<double> typical;
      for (int g = 0; g < blocks(); ++g) {
        for (int h = between != 0 ? 0 : g; h <= g - between; ++h) {
          if (pairs_between(g, h) == 0) continue;
          cells[between].emplace_back(g, h);
          readings.push_back(count(g, h));
          typical.push_back(per_volume * volume[g] * volume[h] / (2 - between));
        }
      }
      expected[between] = shrink_counts(readings, typical);
      for (const double value : expected[between]) total += value;
    }
    affinity_.setConstant(per_volume);
    for (int between = 0; between < 2; ++between) {
      for (std::size_t k = 0; k < cells[between].size(); ++k) {
        const auto [g, h] = cells[between][k];
        affinity_(g, h) = affinity_(h, g) =
            solve_affinity(g, h, expected[between][k] * edges / total);
      }
    }
  }

 private:
  // Newton's method from 0, which rises to the root as the sum is concave.
  double solve_affinity(int g, int h, double edges) const {
    edges = std::min(edges, 0.99 * pairs_between(g, h));
    double affinity = 0;
    for (int iteration = 0; iteration < 25; ++iteration) {
      double sum = 0;
      double slope = 0;
      for (int a = 0; a < levels(); ++a) {
        if (members_(a, g) == 0) continue;
        for (int b = 0; b < levels(); ++b) {
          const double others = members_(b, h) - (g == h && a == b ? 1 : 0);
          const double pairs = members_(a, g) * others / (g == h ? 2 : 1);
          const double product = weight_[a] * weight_[b];
          const double absent = 1 / (1 + product * affinity);
          sum += pairs * (1 - absent);
          slope += pairs * product * absent * absent;
        }
      }
      affinity += (edges - sum) / slope;
      if (sum > 0.95 * edges) break;
    }
    return affinity;
  }

  std::vector<int> block_;
  std::vector<int> level_;
  Eigen::VectorXd weight_;
  Eigen::MatrixXd members_;
  Eigen::MatrixXd affinity_;
};

}  // namespace graphveil
