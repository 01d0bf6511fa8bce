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
    PairEmitter(space, sink)(0, pairs.data(), pairs.data() + pairs.size());
  }
};

// The ascending indices of the edges that are not loops. `Index` must hold any
// index of the space. Vertex v becomes place[v], counted from 1, unless `place`
// is null.
template <typename Index, typename Number>
std::vector<Index> sorted_indices(const EdgeColumns<Number>& edges,
                                  const PairSpace& space, const int* place,
                                  const Monitor& monitor) {
  std::vector<Index> indices = zeros<Index>(edges.size());
  const auto fill = [edges, place, &indices](const auto& index) {
    Index* out = indices.data();
    for (std::size_t e = 0; e < edges.size(); ++e) {
      const int a = place != nullptr ? place[edges.from(e)] - 1 : edges.from(e);
      const int b = place != nullptr ? place[edges.to(e)] - 1 : edges.to(e);
      if (a != b) *out++ = static_cast<Index>(index(a, b));
    }
    indices.resize(out - indices.data());
  };
  if (space.is_triangle()) {
    fill([n = space.vertices()](int a, int b) {
      return PairSpace::triangle_index(n, a, b);
    });
  } else {
    fill([&space](int a, int b) { return space.index(a, b); });
  }
  radix_sort(
      indices, space.size(), [](Index index) { return index; }, monitor);
  return indices;
}

template <typename Number>
EdgeSet make_edge_set(const EdgeColumns<Number>& edges, const PairSpace& space,
                      const int* place, const Monitor& monitor) {
  EdgeSet set{space, {}};
  if (space.size() <= UINT32_MAX) {
    // Half the bytes sort in little more than half the time.
    const auto narrow =
        sorted_indices<std::uint32_t>(edges, space, place, monitor);
    set.pairs = reserved<std::uint64_t>(narrow.size());
    set.pairs.assign(narrow.begin(), narrow.end());
  } else {
    set.pairs = sorted_indices<std::uint64_t>(edges, space, place, monitor);
  }
  const std::size_t not_loops = set.pairs.size();
  set.pairs.erase(std::unique(set.pairs.begin(), set.pairs.end()),
                  set.pairs.end());
  set.loops_dropped = edges.size() - not_loops;
  set.repeats_merged = not_loops - set.pairs.size();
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

// A view of sorted pair indices, which it does not own.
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

// The number of indices that are in exactly one run.
inline std::size_t edge_distance(PairRun a, PairRun b) {
  std::size_t count = (a.last - a.first) + (b.last - b.first);
  for (const std::uint64_t pair : a) {
    while (b.first != b.last && *b.first < pair) ++b.first;
    if (b.first != b.last && *b.first == pair) count -= 2;
  }
  return count;
}

}  // namespace graphveil
