// What the meter knows of a count: its name, its unit of privacy, its values
// and their sensitivity. The headers in stats/ define the counts.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "graph/edge_set.h"
#include "graph/nodes.h"

namespace graphveil {

// What neighbouring graphs differ in; see R/release-unit.R.
enum class Unit { kEdge, kVertex };

// Everything public about a request for a count. It has no edges.
struct Query {
  bool directed;
  std::map<std::string, std::vector<int>> settings;
  Workers workers;

  int positive(const char* setting) const {
    const int value = settings.at(setting).at(0);
    if (value < 1) throw std::invalid_argument("a setting is below 1");
    return value;
  }

  // The setting `group`, which puts each of `size` items in one of `groups`.
  // It is checked whole, as a fault that only some edges met would reveal them.
  const std::vector<int>& group(int size, int groups) const {
    const std::vector<int>& group = settings.at("group");
    const auto is_valid = [groups](int g) { return g >= 0 && g < groups; };
    if (static_cast<int>(group.size()) != size ||
        !std::all_of(group.begin(), group.end(), is_valid)) {
      throw std::invalid_argument("the groups do not fit the graph");
    }
    return group;
  }
};

// A graph of any kind, with one link for each edge.
struct LinkedGraph {
  explicit LinkedGraph(const EdgeSet& graph)
      : nodes(graph.space.vertices(), graph.space.directed(),
              graph.space.side()),
        links(reserved<Edge>(graph.pairs.size())) {
    graph.emit(
        [this](int from, int to) { links.push_back(nodes.link(from, to)); });
  }

  std::vector<int> degrees() const { return degrees_of(links, nodes.size()); }
  Adjacency undirected() const { return skeleton(links, nodes); }

  Nodes nodes;
  std::vector<Edge> links;
  std::vector<int> levels;  // empty, or each link's level from 1
};

using Values = std::vector<std::int64_t>;

// How a count is released, which decides what its sensitivity bounds.
enum class Noise {
  kLaplace,  // the sum of the changes in its values
  kLadder,   // the change in `reach`, for the values {count, reach}; see
             // ladder.h
  kChoice    // the change in any one value; the place of a low one is released
};

struct Count {
  const char* name;
  Unit unit;
  double (*sensitivity)(const Query&);
  Values (*values)(const LinkedGraph&, const Query&);
  Noise noise = Noise::kLaplace;
  int step_bits = 0;  // a value of 1 stands for 2^-step_bits

  double step() const { return std::ldexp(1.0, -step_bits); }
};

template <int Sensitivity>
double constant(const Query& /*query*/) {
  return Sensitivity;
}

// The links in each of `cells` cells. cell(link) must not look at other links,
// so an edge changes one cell by 1.
template <typename Cell>
Values tally(const std::vector<Edge>& links, int cells, const Cell& cell) {
  Values counts(cells);
  for (const Edge& link : links) ++counts.at(cell(link));
  return counts;
}

}  // namespace graphveil
