// Randomized response for weighted graphs. A pair's state is 0 for no edge, or
// its level from 1. The flip sampler picks pairs, and each of those has its
// state drawn afresh, uniformly from all the states.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "graph/edge_set.h"
#include "mechanism/flips.h"
#include "random/bernoulli.h"
#include "random/key_stream.h"
#include "support/parallel.h"

namespace graphveil {

struct LevelledEdges {
  EdgeSet edges;
  std::vector<int> levels;  // one for each pair
};

// `plan` picks the pairs, and `level_of` has a level for each edge of `input`.
inline LevelledEdges redraw_levels(const EdgeSet& input,
                                   const std::vector<int>& level_of, int levels,
                                   const FlipPlan& plan, const Key& key,
                                   const Monitor& monitor) {
  const PairSpace& space = input.space;
  const std::vector<std::uint64_t>& pairs = input.pairs;
  KeyStream states(key, 1, 0);  // the blocks' keys come from draw 0
  LevelledEdges output{{space, {}}, {}};
  const auto release = [&output](std::uint64_t pair, int state) {
    if (state == 0) return;
    output.edges.pairs.push_back(pair);
    output.levels.push_back(state);
  };
  std::size_t next = 0;
  const auto keep_before = [&](std::uint64_t end) {
    for (; next < pairs.size() && pairs[next] < end; ++next) {
      release(pairs[next], level_of[next]);
    }
  };
  for (std::size_t b = 0; b < plan.blocks(); ++b) {
    monitor(static_cast<double>(b) / static_cast<double>(plan.blocks()));
    FlippedBlock(plan, b, {}, block_key(key, 0, b))
        .each_pair([&](std::uint64_t pair) {
          keep_before(pair);
          if (next < pairs.size() && pairs[next] == pair) ++next;
          release(pair, static_cast<int>(uniform_up_to(states, levels)));
        });
  }
  keep_before(space.size());
  return output;
}

}  // namespace graphveil
