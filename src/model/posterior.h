// The model behind denoising, posterior spectra, communities and synthesis.
//
// It is an approximate posterior, built in stages: degrees, then blocks, then
// the odds of each pair, tilted to match the degrees and the triangles.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "model/balance.h"
#include "model/block_model.h"
#include "model/block_sampler.h"
#include "model/candidates.h"
#include "model/circles.h"
#include "model/degree_posterior.h"
#include "model/evidence.h"
#include "model/matching.h"
#include "model/model_random.h"
#include "model/triangle_support.h"
#include "model/triangle_tilt.h"

namespace graphveil {

class Posterior {
 public:
  // `evidence` has at least two vertices. It and `workers` outlive this object.
  Posterior(const Evidence& evidence, std::uint64_t seed,
            const Workers& workers)
      : evidence_(evidence),
        workers_(workers),
        random_(seed),
        edges_(std::max(evidence.expected_edges(), 1e-3)),
        degrees_(evidence, edges_),
        model_(evidence.flips ? initial_blocks(*evidence.flips, degrees_,
                                               edges_, random_, workers)
                              : measured_blocks()) {
    sweep(8);
  }

  int blocks() const { return model_.blocks(); }

  // A plausible original, in canonical order.
  std::vector<Edge> draw() {
    sweep(2);
    // Large graphs keep fewer unlikely pairs.
    const double floor = std::clamp(edges_ / 2e6, 0.03, 0.5);
    const Flips* flips = evidence_.flips_or_null();
    std::vector<Candidate> candidates;
    if (flips != nullptr) {
      candidates = released_candidates(model_, *flips, floor, random_);
    } else {
      candidates = reserved<Candidate>(static_cast<std::size_t>(3.2 * edges_));
    }
    add_other_pairs(candidates, model_, flips, std::max(floor, 0.2), random_,
                    workers_.monitor);
    std::vector<int> degrees = degrees_.deal(degree_keys(candidates), random_);
    std::vector<int> circle;
    if (flips == nullptr) {
      circle = add_circles(candidates, model_, degrees, evidence_, random_);
    }
    sort_candidates(candidates, evidence_.n);
    balance(candidates, degrees, workers_);

    // In a large graph without flips, the circles hold nearly all triangles,
    // and searching for others would take most of the time.
    const bool by_circles = flips == nullptr && edges_ > 500000;
    std::optional<TriangleSupport> support;
    const auto slopes_of = [&](const std::vector<Candidate>& pairs) {
      if (by_circles) return circle_slopes(pairs, circle);
      if (!support) support.emplace(pairs, evidence_.n);
      return support->log_ratios(pairs, workers_);
    };
    const ModelRandom shared(random_.below(std::size_t{1} << 31));
    return TriangleTilt(std::move(candidates), std::move(degrees), model_,
                        evidence_, workers_)
        .draw(slopes_of, shared);
  }

 private:
  BlockModel measured_blocks() const {
    BlockModel model(degrees_, evidence_.group, evidence_.groups);
    const NoisyCounts& counts = evidence_.group_edges;
    model.fit(
        [&counts](int g, int h) {
          return Reading{counts.values[g * (g + 1) / 2 + h], counts.variance()};
        },
        edges_);
    return model;
  }

  void sweep(int times) {
    while (evidence_.flips && times-- > 0) {
      sweep_blocks(model_, *evidence_.flips, edges_, random_, workers_.monitor);
    }
  }

  // Who gets the high degrees. The blocks know what the degree readings do not:
  // whether a vertex's released pairs fall where edges are likely.
  std::vector<double> degree_keys(const std::vector<Candidate>& candidates) {
    std::vector<double> keys(evidence_.n);
    if (!evidence_.flips) {
      for (int v = 0; v < evidence_.n; ++v) {
        keys[v] = degrees_.draw(v, random_) + random_.uniform();
      }
      return keys;
    }
    const std::vector<Reading> by_blocks =
        expected_degrees(candidates, evidence_.n);
    for (int v = 0; v < evidence_.n; ++v) {
      keys[v] =
          combine(by_blocks[v], degrees_[v]).value + 1e-3 * random_.uniform();
    }
    return keys;
  }

  const Evidence& evidence_;
  const Workers& workers_;
  ModelRandom random_;
  double edges_;
  DegreePosterior degrees_;
  BlockModel model_;
};

}  // namespace graphveil
