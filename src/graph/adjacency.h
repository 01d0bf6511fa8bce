// A simple undirected graph as lists of neighbours.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "graph/edge_list.h"
#include "support/memory.h"
#include "support/parallel.h"

namespace graphveil {

struct Edge {
  int from;
  int to;

  bool operator<(const Edge& other) const {
    return from != other.from ? from < other.from : to < other.to;
  }
  bool operator==(const Edge& other) const {
    return from == other.from && to == other.to;
  }
};

inline Edge ordered(int a, int b) { return {std::min(a, b), std::max(a, b)}; }

inline std::vector<int> degrees_of(const std::vector<Edge>& edges, int n) {
  std::vector<int> degrees(n);
  for (const Edge& edge : edges) {
    ++degrees[edge.from];
    ++degrees[edge.to];
  }
  return degrees;
}

inline std::vector<Edge> to_edges(const EdgeList& list) {
  std::vector<Edge> edges = zeros<Edge>(list.size());
  for (std::size_t e = 0; e < edges.size(); ++e) {
    edges[e] = {list.from(e), list.to(e)};
  }
  return edges;
}

// The lists lie in one array, so each edge has two "slots" in it, one at each
// end. Edges in canonical order give ascending lists.
class Adjacency {
 public:
  struct Neighbours {
    const int* first;
    const int* last;
    const int* begin() const { return first; }
    const int* end() const { return last; }
  };

  // `Link` has the members `from` and `to`. If `edge_of_slot` is given, it
  // receives the position in `edges` of each slot.
  template <typename Link>
  Adjacency(const std::vector<Link>& edges, int n,
            std::vector<unsigned>* edge_of_slot = nullptr)
      : start_(zeros<std::size_t>(static_cast<std::size_t>(n) + 1)),
        neighbour_(zeros<int>(2 * edges.size())) {
    for (const Link& edge : edges) {
      ++start_[edge.from + 1];
      ++start_[edge.to + 1];
    }
    for (int v = 0; v < n; ++v) start_[v + 1] += start_[v];
    if (edge_of_slot != nullptr) *edge_of_slot = zeros<unsigned>(slots());
    std::vector<std::size_t> next = reserved<std::size_t>(start_.size());
    next.assign(start_.begin(), start_.end());
    for (std::size_t e = 0; e < edges.size(); ++e) {
      if (e + 32 < edges.size()) {
        __builtin_prefetch(&next[edges[e + 32].to]);
        __builtin_prefetch(&neighbour_[next[edges[e + 16].to]], 1);
      }
      const std::size_t out = next[edges[e].from]++;
      const std::size_t in = next[edges[e].to]++;
      neighbour_[out] = edges[e].to;
      neighbour_[in] = edges[e].from;
      if (edge_of_slot != nullptr) {
        (*edge_of_slot)[out] = (*edge_of_slot)[in] = static_cast<unsigned>(e);
      }
    }
  }

  int size() const { return static_cast<int>(start_.size() - 1); }
  std::size_t slots() const { return neighbour_.size(); }
  std::size_t first_slot(int v) const { return start_[v]; }
  int at(std::size_t slot) const { return neighbour_[slot]; }
  int degree(int v) const {
    return static_cast<int>(start_[v + 1] - start_[v]);
  }

  Neighbours operator[](int v) const {
    return {neighbour_.data() + start_[v], neighbour_.data() + start_[v + 1]};
  }

  // Starts loading v's list into the cache, ahead of its use.
  void prefetch(int v) const {
    const int* list = neighbour_.data() + start_[v];
    __builtin_prefetch(list);
    if (degree(v) > 16) __builtin_prefetch(list + 16);
  }

  // The lists must be ascending.
  bool has_edge(int a, int b) const {
    return std::binary_search((*this)[a].first, (*this)[a].last, b);
  }

  // Whether `a` has the higher degree, or at equal degrees the higher number.
  bool outranks(int a, int b) const {
    return degree(a) != degree(b) ? degree(a) > degree(b) : a > b;
  }

 private:
  std::vector<std::size_t> start_;
  std::vector<int> neighbour_;
};

// Calls task(first, last) on ranges that cover the vertices. There are at most
// 64 ranges, so each can afford scratch space for every vertex.
template <typename Task>
void for_vertex_runs(int n, const Workers& workers, const Task& task) {
  const std::size_t size = n;
  const std::size_t runs = std::clamp<std::size_t>(size / 256, 1, 64);
  parallel_for(runs, workers.threads, workers.monitor,
               [&](std::size_t run, const Monitor&) {
                 task(static_cast<int>(size * run / runs),
                      static_cast<int>(size * (run + 1) / runs));
               });
}

}  // namespace graphveil
