// A degree-corrected block model. The prior odds of a link are the product of
// its ends' weights and the affinity of their blocks.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "model/common/evidence.h"
#include "model/fit/class_table.h"
#include "model/fit/degree_posterior.h"
#include "support/dense.h"

namespace graphveil {

// A block is a cluster of nodes within one part. Weights are expected degrees,
// rounded to a few levels. Nodes of one level and block form a stratum, and are
// interchangeable.
class BlockModel {
 public:
  // `cluster` has a value below `clusters` for each node.
  BlockModel(const Nodes& nodes, const DegreePosterior& degrees,
             const std::vector<int>& cluster, int clusters)
      : classes_{&nodes, clusters},
        block_(nodes.size()),
        level_(nodes.size()),
        affinity_(classes_.size(), classes_.size()) {
    // A node that seems isolated may yet have a link.
    constexpr double kMinWeight = 0.25;
    // Levels are this factor apart, or more if there would be over kMaxLevels,
    // since a Gibbs sweep's tables grow with the square of their number.
    constexpr double kLevelRatio = 1.5;
    constexpr double kMaxLevels = 16;
    std::vector<double> weight(size());
    for (int v = 0; v < size(); ++v) {
      weight[v] = std::max(degrees[v].value, kMinWeight);
    }
    const auto [low, high] = std::minmax_element(weight.begin(), weight.end());
    const double step = std::max(std::log(*high / *low) / (kMaxLevels - 0.5),
                                 std::log(kLevelRatio));
    const auto level_of = [&, low = *low](double value) {
      return static_cast<int>(std::log(value / low) / step);
    };
    weight_.resize(level_of(*high) + 1);
    members_ = Table<double>(levels(), blocks());
    std::vector<int> count(levels());
    for (int v = 0; v < size(); ++v) {
      block_[v] = classes_.of(v, cluster[v]);
      level_[v] = level_of(weight[v]);
      weight_[level_[v]] += weight[v];
      ++members_[level_[v]][block_[v]];
      ++count[level_[v]];
    }
    for (int a = 0; a < levels(); ++a) weight_[a] /= std::max(count[a], 1);
  }

  const Nodes& nodes() const { return *classes_.nodes; }
  const Classes& classes() const { return classes_; }
  int size() const { return static_cast<int>(block_.size()); }
  int clusters() const { return classes_.groups; }
  int blocks() const { return classes_.size(); }
  int levels() const { return static_cast<int>(weight_.size()); }
  int strata() const { return levels() * blocks(); }
  int block(int v) const { return block_[v]; }
  int cluster(int v) const { return block_[v] % clusters(); }
  int level(int v) const { return level_[v]; }
  int stratum(int v) const { return block_[v] * levels() + level_[v]; }
  // The nodes of each level (row) and block (column).
  const Table<double>& members() const { return members_; }

  void move(int v, int block) {
    --members_[level_[v]][block_[v]];
    ++members_[level_[v]][block];
    block_[v] = block;
  }

  double affinity(int u, int v) const {
    return affinity_[block_[u]][block_[v]];
  }
  double odds(int u, int v) const {
    return weight_[level_[u]] * weight_[level_[v]] * affinity(u, v);
  }

  // The odds between nodes of levels a and b, in blocks g and h.
  double odds(int a, int b, int g, int h) const {
    return weight_[a] * weight_[b] * affinity_[g][h];
  }

  double pairs_between(int g, int h) const {
    const double size = block_size(g);
    return g == h ? size * (size - 1) / 2 : size * block_size(h);
  }

  // Sets the affinities from a table of the links between the blocks, so that
  // `edges` are expected in all. With no `readings`, degrees alone decide.
  void fit(const std::vector<Reading>& readings, double edges) {
    std::vector<double> volume(blocks());
    for (int a = 0; a < levels(); ++a) {
      add_scaled(volume.data(), weight_[a], members_[a], volume.size());
    }
    std::vector<double> table = classes_.null_table(volume);
    classes_.each_cell([&](int g, int h) {
      if (pairs_between(g, h) == 0) table[cell_of(g, h)] = 0;
    });
    if (!readings.empty()) classes_.shrink(table, readings);
    const double scale =
        (edges + kTiny) / std::accumulate(table.begin(), table.end(), kTiny);
    const std::vector<double> ends = classes_.part_volumes(volume);
    classes_.each_cell([&](int g, int h) {
      const double links = scale * table[cell_of(g, h)];
      // An empty block gets the null model's odds, so that nodes can enter it.
      affinity_[g][h] = affinity_[h][g] =
          links > 0 ? solve_affinity(g, h, links) : 1 / ends[classes_.part(g)];
    });
  }

 private:
  double block_size(int g) const {
    double size = 0;
    for (int a = 0; a < levels(); ++a) size += members_[a][g];
    return size;
  }

  // Newton's method from 0, which rises to the root as the sum is concave.
  double solve_affinity(int g, int h, double links) const {
    // A full cell would need infinite odds.
    constexpr double kMaxDensity = 0.99;
    // One more step after this share of `links` is enough; calibrate() refines.
    constexpr double kCloseEnough = 0.95;
    links = std::min(links, kMaxDensity * pairs_between(g, h));
    double affinity = 0;
    for (double sum = 0; sum < kCloseEnough * links;) {
      sum = 0;
      double slope = 0;
      for (int a = 0; a < levels(); ++a) {
        if (members_[a][g] == 0) continue;
        for (int b = 0; b < levels(); ++b) {
          const double others = members_[b][h] - (g == h && a == b ? 1 : 0);
          const double pairs = members_[a][g] * others / (g == h ? 2 : 1);
          const double product = weight_[a] * weight_[b];
          const double absent = 1 / (1 + product * affinity);
          sum += pairs * product * affinity * absent;
          slope += pairs * product * absent * absent;
        }
      }
      affinity += (links - sum) / slope;
    }
    return affinity;
  }

  Classes classes_;
  std::vector<int> block_;
  std::vector<int> level_;
  std::vector<double> weight_;
  Table<double> members_;
  Table<double> affinity_;
};

}  // namespace graphveil
