// Tools for counts that hide all the edges of a vertex. By the lemma in the
// vignette "proofs", rewiring one node moves the links kept under a cap by at
// most that cap, and their ends by at most twice that.
#pragma once

#include <numeric>
#include <utility>

#include "mechanism/count.h"
#include "random/bernoulli.h"
#include "random/key_stream.h"

namespace graphveil {

// Sorts the links by a uniform random ranking of the vertices, for capping. The
// input's own numbering will not do, since it might reveal edges.
inline void sort_at_random(LinkedGraph& graph, KeyStream& stream) {
  const Nodes& nodes = graph.nodes;
  std::vector<int> rank(nodes.vertices());
  std::iota(rank.begin(), rank.end(), 0);
  for (int v = nodes.vertices() - 1; v > 0; --v) {
    std::swap(rank[v], rank[uniform_up_to(stream, v)]);
  }
  const std::uint64_t n = rank.size();
  const auto place = [&](const Edge& link) {
    Edge ranks{rank.at(link.from), rank.at(nodes.vertex(link.to))};
    if (!nodes.directed()) ranks = ordered(ranks.from, ranks.to);
    return n * ranks.from + ranks.to;
  };
  radix_sort(graph.links, n * n, place, [](double) {});
}

// Goes through `links` in order, and keeps each whose ends both have under
// `cap` kept links of its class. class_of(link) is below `classes`, and must
// not depend on other links.
template <typename ClassOf>
std::vector<Edge> within_cap(std::vector<Edge> links, int nodes, int cap,
                             int classes, const ClassOf& class_of) {
  radix_sort(
      links, classes,
      [&class_of](const Edge& link) -> std::uint64_t { return class_of(link); },
      [](double) {});
  struct Load {
    int of_class = -1;
    int links = 0;
  };
  std::vector<Load> loads(nodes);
  std::vector<Edge> kept;
  for (const Edge& link : links) {
    const int own = class_of(link);
    Load& from = loads[link.from];
    Load& to = loads[link.to];
    if (from.of_class != own) from = {own, 0};
    if (to.of_class != own) to = {own, 0};
    if (from.links < cap && to.links < cap) {
      ++from.links;
      ++to.links;
      kept.push_back(link);
    }
  }
  return kept;
}

inline std::vector<Edge> within_cap(const std::vector<Edge>& links, int nodes,
                                    int cap) {
  return within_cap(links, nodes, cap, 1, [](const Edge&) { return 0; });
}

// A vertex of a directed graph is two nodes.
inline double nodes_per_vertex(const Query& query) {
  return query.directed ? 2 : 1;
}

// The sensitivity of a count that one node moves by `Caps` times the cap.
template <int Caps>
double times_cap(const Query& query) {
  return Caps * nodes_per_vertex(query) * query.positive("max_degree");
}

// As tally(), with each cell capped by itself. A node moves it by one cap for
// each cell in which it can have links.
template <typename Cell>
Values capped_tally(const LinkedGraph& graph, const Query& query, int cells,
                    const Cell& cell) {
  const int cap = query.positive("max_degree");
  return tally(within_cap(graph.links, graph.nodes.size(), cap, cells, cell),
               cells, cell);
}

// The ends of the capped links in each of `cells` cells, which a node moves by
// two caps. cell(node, k) places its k-th end, and must not look at the links.
template <typename Cell>
Values capped_ends(const LinkedGraph& graph, const Query& query,
                   std::size_t cells, const Cell& cell) {
  const int size = graph.nodes.size();
  const std::vector<int> degrees = degrees_of(
      within_cap(graph.links, size, query.positive("max_degree")), size);
  Values ends(cells);
  for (int node = 0; node < size; ++node) {
    for (int k = 0; k < degrees[node]; ++k) ++ends.at(cell(node, k));
  }
  return ends;
}

}  // namespace graphveil
