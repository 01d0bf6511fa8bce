// A digest of a released graph that shows whether its edges were edited.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/hash.h"
#include "support/memory.h"

namespace graphveil {

// Three rounds of colour refinement, so the digest ignores how vertices and
// edges are ordered or named. It guards against accidents, not forgery. Stored
// releases hold it, so it must never change.
//
// edges(visit) calls visit(from, to, level) for each edge, with the level 0 if
// weights are left out. `side` is null, or has 0 or 1 for each vertex.
template <typename Edges>
std::uint64_t fingerprint(int n, bool directed, const int* side,
                          const Edges& edges) {
  struct Vertex {
    std::uint64_t colour = 1;
    std::uint64_t around = 0;
  };
  std::vector<Vertex> vertices = zeros<Vertex>(n);
  for (int v = 0; side != nullptr && v < n; ++v) vertices[v].colour += side[v];
  const std::uint64_t inward = directed ? kGoldenStep : 1;
  std::uint64_t digest = 0;
  for (int round = 0; round < 3; ++round) {
    edges([&vertices, inward](int from, int to, int level) {
      const std::uint64_t scale = level == 0 ? 1 : hash64(level) | 1;
      vertices[from].around += scale * vertices[to].colour;
      vertices[to].around += scale * inward * vertices[from].colour;
    });
    for (Vertex& vertex : vertices) {
      vertex = {hash64(hash64(vertex.colour) + vertex.around), 0};
      digest += vertex.colour;
    }
  }
  return digest;
}

}  // namespace graphveil
