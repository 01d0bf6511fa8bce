// Every kind of graph as an undirected graph of "nodes".
//
// A vertex of an undirected graph is one node. Vertex v of a directed graph is
// two: its sender v and its receiver n + v, and an arc links a sender to a
// receiver. Nodes fall into "parts" by that role and by side, and each part
// links to one partner part only.
#pragma once

#include <algorithm>
#include <vector>

#include "graph/adjacency.h"
#include "support/radix_sort.h"

namespace graphveil {

class Nodes {
 public:
  // `side` is null, or gives each of the n vertices 0 or 1.
  Nodes(int n, bool directed, const int* side)
      : n_(n), directed_(directed), sides_(side != nullptr ? 2 : 1) {
    if (side != nullptr) side_.assign(side, side + n);
    count_.resize(parts());
    for (int node = 0; node < size(); ++node) ++count_[part(node)];
  }

  int vertices() const { return n_; }
  int size() const { return directed_ ? 2 * n_ : n_; }
  bool directed() const { return directed_; }
  bool bipartite() const { return sides_ == 2; }

  int vertex(int node) const { return node < n_ ? node : node - n_; }
  // The other node of the same vertex, or the node itself if there is none.
  int other_role(int node) const { return partner_node(node, vertex(node)); }
  // The node of vertex v whose role lets it link to `node`.
  int partner_node(int node, int v) const {
    return directed_ && node < n_ ? n_ + v : v;
  }

  int parts() const { return directed_ ? 2 * sides_ : sides_; }
  int part(int node) const {
    return (node < n_ ? 0 : sides_) + (bipartite() ? side_[vertex(node)] : 0);
  }
  int partner(int part) const { return parts() - 1 - part; }
  int count(int part) const { return count_[part]; }
  // The most links that a node of `part` can have.
  int max_degree(int part) const {
    return std::max(count_[partner(part)] - (bipartite() ? 0 : 1), 0);
  }

  // A "lane" is a part and its partner, with the links between them. Only a
  // directed bipartite graph has two, one for each direction.
  int lanes() const { return (parts() + 1) / 2; }
  int lane(int part) const { return std::min(part, partner(part)); }
  // How many of a link's ends lie in one part.
  int ends() const { return parts() == 1 ? 2 : 1; }
  double pairs(int lane) const {
    return static_cast<double>(count(lane)) * max_degree(lane) / ends();
  }

  bool allows(int a, int b) const {
    return vertex(a) != vertex(b) && part(a) == partner(part(b));
  }

  // From a canonical edge to a canonical link, and back.
  Edge link(int from, int to) const { return {from, partner_node(from, to)}; }
  Edge edge(const Edge& link) const { return {link.from, vertex(link.to)}; }

 private:
  int n_;
  bool directed_;
  int sides_;
  std::vector<unsigned char> side_;
  std::vector<int> count_;
};

// The simple graph on the vertices that canonical `links` give, undirected.
inline Adjacency skeleton(const std::vector<Edge>& links, const Nodes& nodes) {
  if (!nodes.directed()) return {links, nodes.vertices()};
  std::vector<Edge> ties = reserved<Edge>(links.size());
  for (const Edge& link : links) {
    ties.push_back(ordered(link.from, nodes.vertex(link.to)));
  }
  sort_links(ties, nodes.vertices());
  ties.erase(std::unique(ties.begin(), ties.end()), ties.end());
  return {ties, nodes.vertices()};
}

// Numbers the unordered pairs (0,0), (1,0), (1,1), (2,0), ...
inline int cell_of(int g, int h) {
  return std::max(g, h) * (std::max(g, h) + 1) / 2 + std::min(g, h);
}

inline int cell_count(int groups) { return cell_of(groups, 0); }

}  // namespace graphveil
