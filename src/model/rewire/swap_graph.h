// A graph whose links can be swapped, and what one link adds to its statistics.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "graph/nodes.h"
#include "model/common/model_random.h"

namespace graphveil {

// Two links to remove, then two to add.
using Swap = std::array<Edge, 4>;

class SwapGraph {
 public:
  // No node ever gets more links than it has in `links`.
  SwapGraph(const std::vector<Edge>& links, const Nodes& nodes, int pivot)
      : nodes_(nodes),
        size_(degrees_of(links, nodes.size())),
        start_(nodes.size()),
        neighbour_(2 * links.size()),
        credit_(nodes.vertices()),
        mark_(nodes.vertices()) {
    for (int v = 1; v < nodes.size(); ++v) {
      start_[v] = start_[v - 1] + size_[v - 1];
    }
    std::fill(size_.begin(), size_.end(), 0);
    for (const Edge& link : links) add(link);
    for (int v = 0; v < nodes.vertices(); ++v) {
      credit_[v] = 1.0F / static_cast<float>(std::max(stamp_around(v), pivot));
    }
  }

  int degree(int node) const { return size_[node]; }
  // The neighbours visited so far, as a measure of time.
  double work() const { return static_cast<double>(work_); }

  int neighbour(int node, std::size_t k) const {
    return neighbour_[start_[node] + k];
  }

  // The node must have a link.
  int any_neighbour(int node, ModelRandom& random) const {
    return neighbour(node, random.below(size_[node]));
  }

  bool has(const Edge& link) {
    const bool forward = size_[link.from] < size_[link.to];
    return find(forward ? link.from : link.to, forward ? link.to : link.from) !=
           nullptr;
  }

  // The swap of a-b and c-d for a-c and b-d, if the graph can take it.
  std::optional<Swap> swap(int a, int b, int c, int d) {
    if (!nodes_.allows(a, c) || !nodes_.allows(b, d) || has(ordered(a, c)) ||
        has(ordered(b, d))) {
      return std::nullopt;
    }
    return Swap{{ordered(a, b), ordered(c, d), ordered(a, c), ordered(b, d)}};
  }

  void add(const Edge& link) {
    neighbour_[start_[link.from] + size_[link.from]++] = link.to;
    neighbour_[start_[link.to] + size_[link.to]++] = link.from;
  }

  void remove(const Edge& link) {
    for (const Edge& end : {link, Edge{link.to, link.from}}) {
      int* slot = find(end.from, end.to);
      *slot = neighbour_[start_[end.from] + --size_[end.from]];
    }
  }

  // What a tie between two vertices adds to closure(), ignoring the cap of 1 an
  // edge, and with the degrees that the graph had at first.
  double closure_change(int u, int v) {
    stamp_around(u);
    const std::uint64_t stamp_of_u = stamp_++;
    double sum = 0;
    each_neighbour(v, [&](int w) {
      if (mark_[w] == stamp_of_u) sum += credit_[u] + credit_[v] + credit_[w];
      mark_[w] = stamp_;
      return true;
    });
    return sum;
  }

  // The number of components that hold these `vertices`, and their
  // capped_total(). All components of `cap` vertices or more count as one.
  std::array<int, 2> islands(const std::array<int, 4>& vertices, int cap) {
    std::array<int, 2> found = {0, 0};
    bool any_large = false;
    const std::uint64_t earlier = stamp_;
    for (const int v : vertices) {
      if (mark_[v] > earlier) continue;
      queue_.assign(1, v);
      mark_[v] = ++stamp_;
      bool small = true;
      for (std::size_t k = 0; k < queue_.size() && small; ++k) {
        each_neighbour(queue_[k], [&](int w) {
          if (mark_[w] == stamp_) return true;
          // An earlier search came here only if it found a large component.
          small =
              mark_[w] <= earlier && static_cast<int>(queue_.size()) + 1 < cap;
          mark_[w] = stamp_;
          queue_.push_back(w);
          return small;
        });
      }
      if (!small && std::exchange(any_large, true)) continue;
      ++found[0];
      found[1] += small ? static_cast<int>(queue_.size()) : cap;
    }
    return found;
  }

  // In canonical order.
  std::vector<Edge> links() const {
    std::vector<Edge> all = reserved<Edge>(neighbour_.size() / 2);
    for (int v = 0; v < nodes_.size(); ++v) {
      const auto first = static_cast<std::ptrdiff_t>(all.size());
      for (int k = 0; k < size_[v]; ++k) {
        const int w = neighbour_[start_[v] + k];
        if (v < w) all.push_back({v, w});
      }
      std::sort(all.begin() + first, all.end());
    }
    return all;
  }

 private:
  int* find(int node, int neighbour) {
    int* first = neighbour_.data() + start_[node];
    int* found = std::find(first, first + size_[node], neighbour);
    work_ += found - first;
    return found == first + size_[node] ? nullptr : found;
  }

  // Visits the vertices tied to v, mutual ones twice, while visit(w) holds.
  template <typename Visit>
  void each_neighbour(int v, const Visit& visit) {
    for (int node = v; node < nodes_.size(); node += nodes_.vertices()) {
      for (int k = 0; k < size_[node]; ++k) {
        ++work_;
        if (!visit(nodes_.vertex(neighbour_[start_[node] + k]))) return;
      }
    }
  }

  // Gives the vertices tied to v a new stamp, and counts them.
  int stamp_around(int v) {
    ++stamp_;
    int count = 0;
    each_neighbour(v, [&](int w) {
      count += mark_[w] != stamp_ ? 1 : 0;
      mark_[w] = stamp_;
      return true;
    });
    return count;
  }

  const Nodes& nodes_;
  std::vector<int> size_;
  std::vector<std::size_t> start_;
  std::vector<int> neighbour_;
  std::vector<float> credit_;
  std::vector<std::uint64_t> mark_;
  std::uint64_t stamp_ = 0;
  std::vector<int> queue_;
  std::int64_t work_ = 0;
};

}  // namespace graphveil
