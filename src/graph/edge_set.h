// A simple graph as sorted pair indices.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "graph/edge_list.h"
#include "graph/pair_space.h"
#include "support/memory.h"
#include "support/parallel.h"
#include "support/radix_sort.h"

namespace graphveil {

struct EdgeSet {
  PairSpace space;
  std::vector<std::uint64_t> pairs;
  std::size_t loops_dropped = 0;
  std::size_t repeats_merged = 0;

  template <typename Sink>
  void emit(Sink sink) const {
    emit_pairs(
        space,
        [this](auto visit) {
          for (const std::uint64_t pair : pairs) visit(pair);
        },
        sink);
  }
};

// Vertex v becomes place[v], counted from 1, unless `place` is null.
template <typename Number>
EdgeSet make_edge_set(const EdgeColumns<Number>& edges, const PairSpace& space,
                      const int* place, const Monitor& monitor) {
  EdgeSet set{space, reserved<std::uint64_t>(edges.size())};
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const int a = place != nullptr ? place[edges.from(e)] - 1 : edges.from(e);
    const int b = place != nullptr ? place[edges.to(e)] - 1 : edges.to(e);
    if (a != b) set.pairs.push_back(space.index(a, b));
  }
  const std::size_t proper = set.pairs.size();
  radix_sort(
      set.pairs, space.size(), [](std::uint64_t pair) { return pair; },
      monitor);
  set.pairs.erase(std::unique(set.pairs.begin(), set.pairs.end()),
                  set.pairs.end());
  set.loops_dropped = edges.size() - proper;
  set.repeats_merged = proper - set.pairs.size();
  return set;
}

// Whether a directed graph has edges, and the reverse of each one.
inline bool is_all_mutual(const EdgeSet& set) {
  bool mutual = !set.pairs.empty();
  set.emit([&](int from, int to) {
    mutual = mutual && std::binary_search(set.pairs.begin(), set.pairs.end(),
                                          set.space.index(to, from));
  });
  return mutual;
}

// A borrowed run of sorted pair indices.
struct PairRun {
  const std::uint64_t* first = nullptr;
  const std::uint64_t* last = nullptr;

  const std::uint64_t* begin() const { return first; }
  const std::uint64_t* end() const { return last; }

  // The indices in [low, high).
  PairRun between(std::uint64_t low, std::uint64_t high) const {
    return {std::lower_bound(first, last, low),
            std::lower_bound(first, last, high)};
  }
};

inline PairRun run_of(const std::vector<std::uint64_t>& pairs) {
  return {pairs.data(), pairs.data() + pairs.size()};
}

// Visits, in ascending order, the indices that are in exactly one run.
template <typename Visit>
void symmetric_difference(PairRun a, PairRun b, Visit visit) {
  for (const std::uint64_t pair : a) {
    while (b.first != b.last && *b.first < pair) visit(*b.first++);
    if (b.first != b.last && *b.first == pair) {
      ++b.first;
    } else {
      visit(pair);
    }
  }
  for (const std::uint64_t pair : b) visit(pair);
}

inline std::size_t edge_distance(PairRun a, PairRun b) {
  std::size_t count = 0;
  symmetric_difference(a, b, [&count](std::uint64_t) { ++count; });
  return count;
}

}  // namespace graphveil
