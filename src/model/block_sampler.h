// Fits a block model to a flipped graph.
#pragma once

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <vector>

#include "model/block_model.h"
#include "model/embedding.h"
#include "model/evidence.h"
#include "model/k_means.h"
#include "model/model_random.h"

namespace graphveil {

inline void fit_affinities(BlockModel& model, const Flips& flips,
                           double edges) {
  Eigen::MatrixXd ends = Eigen::MatrixXd::Zero(model.blocks(), model.blocks());
  for (int v = 0; v < model.size(); ++v) {
    double* own = &ends(0, model.block(v));
    for (const int w : flips.graph[v]) ++own[model.block(w)];
  }
  model.fit(
      [&](int g, int h) {
        return flips.edges_among(model.pairs_between(g, h),
                                 ends(g, h) / (g == h ? 2 : 1));
      },
      edges);
}

// Blocks from the eigenvectors that stand out of the noise; one if none does.
inline BlockModel initial_blocks(const Flips& flips,
                                 const DegreePosterior& degrees, double edges,
                                 ModelRandom& random, const Workers& workers) {
  const int n = flips.graph.size();
  // Huge graphs take fewer steps, to keep the basis small.
  const int steps = std::min(std::clamp(20000000 / n, 30, 120), n);
  const Points points =
      embed(SignalMatrix(flips, degrees), steps, random, workers);
  const int rank = static_cast<int>(points.cols());
  const int blocks = std::min({2 * rank + 1, std::max(n / 6, 1), 64});
  BlockModel model(degrees,
                   blocks == 1
                       ? std::vector<int>(n)
                       : k_means(points, blocks, random, workers.monitor),
                   blocks);
  fit_affinities(model, flips, edges);
  return model;
}

// Draws each vertex's block given all others, then refits the affinities. The
// true edges are summed out: a pair is released with probability q + (1 - 2q)
// p.
inline void sweep_blocks(BlockModel& model, const Flips& flips, double edges,
                         ModelRandom& random, const Monitor& monitor) {
  if (model.blocks() == 1) return;
  const Eigen::Index blocks = model.blocks();
  const Eigen::Index levels = model.levels();
  const Eigen::Index kinds = model.kinds();
  const auto q = static_cast<float>(std::max(flips.q, 1e-9));
  // For a vertex of some level in each block (the rows), and another vertex of
  // some kind: the log probability that their pair is absent from the release,
  // and what its presence adds to that.
  Eigen::ArrayXXf absent(blocks, levels * kinds);
  Eigen::ArrayXXf present(blocks, levels * kinds);
  Eigen::ArrayXXd all_absent = Eigen::ArrayXXd::Zero(blocks, levels);
  for (int level = 0; level < levels; ++level) {
    for (int kind = 0; kind < kinds; ++kind) {
      const Eigen::Index column = level * kinds + kind;
      const Eigen::ArrayXf odds =
          model.odds_by_block(kind, level).cast<float>();
      absent.col(column) = ((1 - q + q * odds) / (1 + odds)).log();
      present.col(column) = ((q + (1 - q) * odds) / (1 - q + q * odds)).log();
      all_absent.col(level) +=
          model.members()(kind) * absent.col(column).cast<double>();
    }
  }

  std::vector<int> kind_of(model.size());
  for (int v = 0; v < model.size(); ++v) kind_of[v] = model.kind(v);
  Eigen::ArrayXf score(blocks);
  for (int v = 0; v < model.size(); ++v) {
    if (v % 1024 == 0) monitor(0);
    const int level = model.level(v);
    const Eigen::Index row = level * kinds;
    score = (all_absent.col(level) - all_absent.col(level).maxCoeff())
                .cast<float>() -
            absent.col(row + kind_of[v]);
    for (const int w : flips.graph[v]) score += present.col(row + kind_of[w]);
    // Blocks draw vertices in proportion to those of the level that they hold.
    Eigen::ArrayXf held = model.members().row(level).cast<float>();
    held[model.block(v)] -= 1;
    score = (score - score.maxCoeff()).max(-60).exp() * (held + 0.5F);
    const int block = random.pick(score, model.blocks());
    if (block == model.block(v)) continue;
    model.move(v, block);
    for (Eigen::Index other = 0; other < levels; ++other) {
      all_absent.col(other) += (absent.col(other * kinds + model.kind(v)) -
                                absent.col(other * kinds + kind_of[v]))
                                   .cast<double>();
    }
    kind_of[v] = model.kind(v);
  }
  fit_affinities(model, flips, edges);
}

}  // namespace graphveil
