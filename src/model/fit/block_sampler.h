// Fits a block model to a flipped graph.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/fit/block_model.h"
#include "model/fit/embedding.h"
#include "model/fit/k_means.h"
#include "support/dense.h"

namespace graphveil {

inline void fit_affinities(BlockModel& model, const Flips& flips,
                           double edges) {
  Table<double> ends(model.blocks(), model.blocks());
  for (int v = 0; v < model.size(); ++v) {
    double* own = ends[model.block(v)];
    for (const int w : flips.graph[v]) ++own[model.block(w)];
  }
  std::vector<Reading> readings(cell_count(model.blocks()));
  model.classes().each_cell([&](int g, int h) {
    readings[cell_of(g, h)] = flips.edges_among(model.pairs_between(g, h),
                                                ends[h][g] / (g == h ? 2 : 1));
  });
  model.fit(readings, edges);
}

// Clusters from the eigenvectors that stand out of the noise; one if none does.
inline BlockModel initial_blocks(const Nodes& nodes, const Flips& flips,
                                 const DegreePosterior& degrees, double edges,
                                 ModelRandom& random, const Workers& workers) {
  // A sweep's time grows with the blocks, and smaller ones would fit noise.
  constexpr int kMostBlocks = 64;
  constexpr int kSmallestCluster = 6;
  const Points points =
      embed(SignalMatrix(nodes, flips, degrees), random, workers);
  // Spare clusters let the sweeps split what the vectors blur.
  const int clusters =
      std::min({2 * points.columns() + 1,
                std::max(nodes.vertices() / kSmallestCluster, 1),
                kMostBlocks / nodes.parts()});
  BlockModel model(nodes, degrees,
                   clusters == 1
                       ? std::vector<int>(nodes.size())
                       : k_means(points, clusters, random, workers.monitor),
                   clusters);
  fit_affinities(model, flips, edges);
  return model;
}

// What a pair adds to the log likelihood. The true edges are summed out: a
// pair that is an edge with probability p is released with probability
// gain + slope * p. Each row is for a node of some level and another of some
// kind, and has a column for each block of the first.
class PairScores {
 public:
  PairScores(const BlockModel& model, const Flips& flips)
      : kinds_(model.kinds()),
        absent_(static_cast<std::size_t>(model.levels()) * kinds_,
                model.blocks()),
        present_(absent_) {
    const auto gain = static_cast<float>(std::max(flips.gain, kTiny * kTiny));
    const auto lose = static_cast<float>(std::max(flips.lose, kTiny));
    const int levels = model.levels();
    for (int a = 0; a < levels; ++a) {
      for (int b = 0; b <= a; ++b) {
        for (int h = 0; h < model.blocks(); ++h) {
          for (int g = 0; g <= h; ++g) {
            const auto odds = static_cast<float>(model.odds(a, b, g, h));
            const float unseen = 1 - gain + lose * odds;
            const float absence = std::log(unseen / (1 + odds));
            const float presence =
                std::log((gain + (1 - lose) * odds) / unseen);
            // The odds are symmetric in the levels, and in the blocks.
            const auto set = [&](int level, int kind, int block) {
              absent_[level * kinds_ + kind][block] = absence;
              present_[level * kinds_ + kind][block] = presence;
            };
            set(a, h * levels + b, g);
            set(a, g * levels + b, h);
            set(b, h * levels + a, g);
            set(b, g * levels + a, h);
          }
        }
      }
    }
  }

  // The log probability that the pair is absent from the release.
  const float* absent(int level, int kind) const {
    return absent_[level * kinds_ + kind];
  }
  // What its presence adds to that.
  const float* present(int level, int kind) const {
    return present_[level * kinds_ + kind];
  }

 private:
  int kinds_;
  Table<float> absent_;
  Table<float> present_;
};

// Draws each node's cluster given all others, then refits the affinities.
inline void sweep_blocks(BlockModel& model, const Flips& flips, double edges,
                         ModelRandom& random, const Monitor& monitor) {
  // Jeffreys' prior on the clusters' shares of a level.
  constexpr double kPriorCount = 0.5;
  // A cluster this far behind in logs would never be drawn.
  constexpr float kLeastScore = -36;
  constexpr int kNodesPerReport = 1024;
  const int clusters = model.clusters();
  if (clusters == 1) return;
  const PairScores pairs(model, flips);
  // The score of a node of each level and block if it had no link at all.
  Table<double> all_absent(model.levels(), model.blocks());
  const auto count_nodes = [&](int kind, double count) {
    for (int level = 0; level < model.levels(); ++level) {
      const float* absent = pairs.absent(level, kind);
      double* sums = all_absent[level];
      for (int g = 0; g < all_absent.columns(); ++g)
        sums[g] += count * absent[g];
    }
  };
  for (int kind = 0; kind < model.kinds(); ++kind) {
    count_nodes(kind,
                model.members()[kind % model.levels()][kind / model.levels()]);
  }

  std::vector<int> kind_of(model.size());
  for (int v = 0; v < model.size(); ++v) kind_of[v] = model.kind(v);
  std::vector<float> score(clusters);
  for (int v = 0; v < model.size(); ++v) {
    if (v % kNodesPerReport == 0) monitor(0);
    const int level = model.level(v);
    const int first = model.classes().of(v, 0);
    const double* alone = all_absent[level] + first;
    const float* itself = pairs.absent(level, kind_of[v]) + first;
    const double top = *std::max_element(alone, alone + clusters);
    for (int c = 0; c < clusters; ++c) {
      score[c] = static_cast<float>(alone[c] - top) - itself[c];
    }
    const int* around = flips.graph[v].begin();
    add_rows(
        score.data(), clusters, flips.graph.degree(v), [](int) { return 1.0F; },
        [&](int k) {
          return pairs.present(level, kind_of[around[k]]) + first;
        });
    // Blocks draw nodes in proportion to those of the level that they hold.
    const double* held = model.members()[level] + first;
    const float best = *std::max_element(score.begin(), score.end());
    const int own = model.cluster(v);
    for (int c = 0; c < clusters; ++c) {
      const auto prior =
          static_cast<float>(held[c] - (c == own ? 1 : 0) + kPriorCount);
      const float behind = score[c] - best;
      score[c] = behind < kLeastScore ? 0 : prior * std::exp(behind);
    }
    const int block = first + random.pick(score, clusters);
    if (block == model.block(v)) continue;
    count_nodes(kind_of[v], -1);
    model.move(v, block);
    kind_of[v] = model.kind(v);
    count_nodes(kind_of[v], 1);
  }
  fit_affinities(model, flips, edges);
}

}  // namespace graphveil
