// The largest eigenvalue of the skeleton, in steps. By Weyl's inequality an
// edge moves it by at most 1. It is found up to `slack` steps too low, and
// rounding it down and comparing its bounds add a step each.
#pragma once

#include "graph/radius.h"
#include "mechanism/count.h"

namespace graphveil {

constexpr int kRadiusBits = 20;
constexpr double kRadiusStep = 1.0 / (1 << kRadiusBits);

inline Values radius_steps(const LinkedGraph& graph, const Query& query) {
  const double radius = radius_within(
      graph.undirected(), query.positive("slack") * kRadiusStep, query.workers);
  return {static_cast<std::int64_t>(radius / kRadiusStep)};
}

inline constexpr Count kSpectralRadiusCounts[] = {
    {"radius", Unit::kEdge,
     [](const Query& query) {
       return 1 / kRadiusStep + query.positive("slack") + 2;
     },
     radius_steps, Noise::kLaplace, kRadiusBits}};

}  // namespace graphveil
