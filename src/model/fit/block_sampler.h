// Fits a block model to a flipped graph, by Gibbs sampling.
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
  constexpr int kMaxBlocks = 64;
  constexpr int kMinClusterSize = 6;
  const Points points =
      embed(SignalMatrix(nodes, flips, degrees), random, workers);
  // Extra clusters let the sweeps find groups that the eigenvectors blur.
  const int clusters =
      std::min({2 * points.columns() + 1,
                std::max(nodes.vertices() / kMinClusterSize, 1),
                kMaxBlocks / nodes.parts()});
  BlockModel model(nodes, degrees,
                   clusters == 1
                       ? std::vector<int>(nodes.size())
                       : k_means(points, clusters, random, workers.monitor),
                   clusters);
  fit_affinities(model, flips, edges);
  return model;
}

// Each pair's term in the log likelihood, with the true edges summed out: an
// edge of probability p is released with probability gain + slope * p. There is
// a row for each level of one node and stratum of the other, and a column for
// each block of the first node.
class PairLikelihoods {
 public:
  PairLikelihoods(const BlockModel& model, const Flips& flips)
      : strata_(model.strata()),
        absent_(static_cast<std::size_t>(model.levels()) * strata_,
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
            const float unreleased = 1 - gain + lose * odds;
            const float absence = std::log(unreleased / (1 + odds));
            const float presence =
                std::log((gain + (1 - lose) * odds) / unreleased);
            // The odds are symmetric in the levels, and in the blocks.
            const auto set = [&](int level, int stratum, int block) {
              absent_[level * strata_ + stratum][block] = absence;
              present_[level * strata_ + stratum][block] = presence;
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
  const float* absent(int level, int stratum) const {
    return absent_[level * strata_ + stratum];
  }
  // The log odds that it is present.
  const float* present(int level, int stratum) const {
    return present_[level * strata_ + stratum];
  }

 private:
  int strata_;
  Table<float> absent_;
  Table<float> present_;
};

// Draws each node's cluster given all others, then refits the affinities.
inline void sweep_blocks(BlockModel& model, const Flips& flips, double edges,
                         ModelRandom& random, const Monitor& monitor) {
  // Jeffreys' prior on the clusters' shares of a level.
  constexpr double kPriorCount = 0.5;
  // A cluster this far below the best in log likelihood is never drawn.
  constexpr float kMinScore = -36;
  constexpr int kNodesPerReport = 1024;
  const int clusters = model.clusters();
  if (clusters == 1) return;
  const PairLikelihoods pairs(model, flips);
  // The log likelihood of a node with no links, by level and block.
  Table<double> all_absent(model.levels(), model.blocks());
  const auto count_nodes = [&](int stratum, double count) {
    for (int level = 0; level < model.levels(); ++level) {
      const float* absent = pairs.absent(level, stratum);
      double* sums = all_absent[level];
      for (int g = 0; g < all_absent.columns(); ++g)
        sums[g] += count * absent[g];
    }
  };
  for (int s = 0; s < model.strata(); ++s) {
    count_nodes(s, model.members()[s % model.levels()][s / model.levels()]);
  }

  std::vector<int> stratum_of(model.size());
  for (int v = 0; v < model.size(); ++v) stratum_of[v] = model.stratum(v);
  std::vector<float> score(clusters);
  for (int v = 0; v < model.size(); ++v) {
    if (v % kNodesPerReport == 0) monitor(0);
    const int level = model.level(v);
    const int first = model.classes().of(v, 0);
    const double* isolated = all_absent[level] + first;
    const float* self_pair = pairs.absent(level, stratum_of[v]) + first;
    const double top = *std::max_element(isolated, isolated + clusters);
    for (int c = 0; c < clusters; ++c) {
      score[c] = static_cast<float>(isolated[c] - top) - self_pair[c];
    }
    const int* neighbours = flips.graph[v].begin();
    add_rows(
        score.data(), clusters, flips.graph.degree(v), [](int) { return 1.0F; },
        [&](int k) {
          return pairs.present(level, stratum_of[neighbours[k]]) + first;
        });
    // A block's prior is proportional to its other nodes of the same level.
    const double* members = model.members()[level] + first;
    const float best = *std::max_element(score.begin(), score.end());
    const int own = model.cluster(v);
    for (int c = 0; c < clusters; ++c) {
      const auto prior =
          static_cast<float>(members[c] - (c == own ? 1 : 0) + kPriorCount);
      const float log_ratio = score[c] - best;
      score[c] = log_ratio < kMinScore ? 0 : prior * std::exp(log_ratio);
    }
    const int block = first + random.pick(score, clusters);
    if (block == model.block(v)) continue;
    count_nodes(stratum_of[v], -1);
    model.move(v, block);
    stratum_of[v] = model.stratum(v);
    count_nodes(stratum_of[v], 1);
  }
  fit_affinities(model, flips, edges);
}

}  // namespace graphveil
