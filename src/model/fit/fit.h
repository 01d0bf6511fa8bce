// The stages of the model that all draws share: edges, degrees, blocks and
// mixing.
#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/common/totals.h"
#include "model/fit/block_model.h"
#include "model/fit/block_sampler.h"
#include "model/fit/degree_posterior.h"
#include "model/fit/mixing.h"

namespace graphveil {

struct Fit {
  // `given` has at least one pair. It and `pool` outlive this object.
  Fit(const Evidence& given, std::uint64_t seed, const Workers& pool)
      : evidence(given),
        workers(pool),
        random(seed),
        lane_edges(posterior_edges(evidence)),
        edges(std::accumulate(lane_edges.begin(), lane_edges.end(), 0.0)),
        degrees(evidence, lane_edges),
        model(evidence.flips ? initial_blocks(evidence.nodes, *evidence.flips,
                                              degrees, edges, random, workers)
                             : private_blocks()) {
    // The spectral start is near a mode, so few sweeps are needed.
    constexpr int kBurnIn = 8;
    sweep(kBurnIn);
    for (const Attribute& attribute : evidence.attributes) {
      mixings.emplace_back(attribute, evidence.nodes, degrees, edges);
    }
  }

  void sweep(int times) {
    while (evidence.flips && times-- > 0) {
      sweep_blocks(model, *evidence.flips, edges, random, workers.monitor);
    }
  }

  const Evidence& evidence;
  const Workers& workers;
  ModelRandom random;
  std::vector<double> lane_edges;
  double edges;
  DegreePosterior degrees;
  BlockModel model;
  std::vector<Mixing> mixings;

 private:
  BlockModel private_blocks() const {
    const Attribute& division = evidence.division;
    std::vector<int> cluster(evidence.nodes.size());
    for (int v = 0; v < evidence.nodes.size() && division.groups > 1; ++v) {
      cluster[v] = division.group[evidence.nodes.vertex(v)];
    }
    BlockModel blocks(evidence.nodes, degrees, cluster, division.groups);
    blocks.fit(division.cells, edges);
    return blocks;
  }
};

}  // namespace graphveil
