// Randomized response for weighted graphs. A pair's state is 0 for no edge, or
// its level from 1. The flip sampler picks pairs, and each of those has its
// state drawn afresh, uniformly from all the states.
#pragma once

#include <algorithm>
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

// Adds one block to `output`. `plan` and the block's `key` pick the pairs, and
// `level_of` has a level for each edge of `input`.
inline void redraw_block(const EdgeSet& input, const std::vector<int>& level_of,
                         int levels, const FlipPlan& plan, std::size_t block,
                         const Key& key, KeyStream& states,
                         LevelledEdges& output) {
  const std::vector<std::uint64_t>& pairs = input.pairs;
  const auto release = [&output](std::uint64_t pair, int state) {
    if (state == 0) return;
    output.edges.pairs.push_back(pair);
    output.levels.push_back(state);
  };
  const std::uint64_t start = block * plan.block_size();
  auto next = static_cast<std::size_t>(
      std::lower_bound(pairs.begin(), pairs.end(), start) - pairs.begin());
  const auto keep_before = [&](std::uint64_t end) {
    for (; next < pairs.size() && pairs[next] < end; ++next) {
      release(pairs[next], level_of[next]);
    }
  };
  FlippedBlock(plan, block, {}, key).each_pair([&](std::uint64_t pair) {
    keep_before(pair);
    if (next < pairs.size() && pairs[next] == pair) ++next;
    release(pair, static_cast<int>(uniform_up_to(states, levels)));
  });
  keep_before(start + plan.block_size());
}

// One block from its own `key` alone, for a worker that has no other.
inline LevelledEdges redraw_lone_block(const EdgeSet& input,
                                       const std::vector<int>& level_of,
                                       int levels, const FlipPlan& plan,
                                       std::size_t block, const Key& key) {
  KeyStream own_states(key, 1, 0);  // the pairs are picked by draw 0
  LevelledEdges output{{input.space, {}}, {}};
  redraw_block(input, level_of, levels, plan, block, key, own_states, output);
  return output;
}

// All the blocks, whose states come from one stream.
inline LevelledEdges redraw_levels(const EdgeSet& input,
                                   const std::vector<int>& level_of, int levels,
                                   const FlipPlan& plan, const Key& key,
                                   const Monitor& monitor) {
  KeyStream states(key, 1, 0);  // the blocks' keys come from draw 0
  LevelledEdges output{{input.space, {}}, {}};
  for (std::size_t b = 0; b < plan.blocks(); ++b) {
    monitor(static_cast<double>(b) / static_cast<double>(plan.blocks()));
    redraw_block(input, level_of, levels, plan, b, block_key(key, 0, b), states,
                 output);
  }
  return output;
}

}  // namespace graphveil
