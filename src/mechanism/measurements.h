// Everything that synthesis reads from the sensitive graph, besides flips. Each
// statistic has a proved sensitivity; the privacy vignette has the proofs.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "graph/adjacency.h"
#include "graph/closure.h"
#include "graph/edge_list.h"
#include "random/bernoulli.h"
#include "random/key_stream.h"
#include "random/laplace.h"

namespace graphveil {

struct Statistic {
  std::vector<std::int64_t> values;
  double sensitivity;  // the most that one edge moves the values, in total
};

inline Statistic edge_count(const EdgeList& edges) {
  return {{static_cast<std::int64_t>(edges.size())}, 1};
}

inline Statistic degree_counts(const EdgeList& edges, int n) {
  Statistic degrees{std::vector<std::int64_t>(n), 2};
  for (std::size_t e = 0; e < edges.size(); ++e) {
    ++degrees.values[edges.from(e)];
    ++degrees.values[edges.to(e)];
  }
  return degrees;
}

// The edges between public groups, in the order (0,0), (1,0), (1,1), (2,0), ...
inline Statistic group_counts(const EdgeList& edges,
                              const std::vector<int>& group, int groups) {
  Statistic counts{std::vector<std::int64_t>(groups * (groups + 1) / 2), 1};
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const auto [h, g] = std::minmax(group[edges.from(e)], group[edges.to(e)]);
    ++counts.values[g * (g + 1) / 2 + h];
  }
  return counts;
}

// `pivot` is public.
inline Statistic closure_count(const Adjacency& graph, int pivot,
                               const Workers& workers) {
  return {{closure(graph, pivot, workers)}, 3 << kClosureBits};
}

struct Measurement {
  std::vector<double> values;
  double rate;  // of the noise's decay
};

inline Measurement measure(const Statistic& statistic, double epsilon,
                           double adjacency, KeyStream& stream) {
  Measurement noisy{{}, epsilon / (adjacency * statistic.sensitivity)};
  const DiscreteLaplace noise(noisy.rate);
  noisy.values.reserve(statistic.values.size());
  for (const std::int64_t value : statistic.values) {
    noisy.values.push_back(static_cast<double>(noise.add(stream, value)));
  }
  return noisy;
}

// Permute-and-flip (McKenna and Sheldon): tries the options in random order,
// and takes one with probability r^(how far its score is below the best).
inline int choose(const std::vector<std::int64_t>& scores,
                  const Geometric& decay, KeyStream& stream) {
  const std::int64_t best = *std::max_element(scores.begin(), scores.end());
  std::vector<int> untried(scores.size());
  std::iota(untried.begin(), untried.end(), 0);
  while (true) {
    std::swap(untried[uniform_up_to(stream, untried.size() - 1)],
              untried.back());
    const int option = untried.back();
    untried.pop_back();
    const auto gap = static_cast<std::uint64_t>(best - scores[option]);
    if (decay.draw(stream, gap) == gap) return option;
  }
}

// Vertices choose groups one at a time, in the public `order`, for several
// `passes`. Each favours the groups that hold its neighbours. In the first pass
// an edge sways one choice, that of its later end, and in other passes two.
//
// `weight` is public, and in [0, n]: a guess at each degree. A group's score is
// lowered by the neighbours that chance would put there, or one would take all.
inline std::vector<int> private_groups(const Adjacency& graph,
                                       const std::vector<int>& order,
                                       const std::vector<double>& weight,
                                       int groups, int passes, double epsilon,
                                       double adjacency, KeyStream& stream,
                                       const Monitor& monitor) {
  const double choices_per_edge = 2.0 * passes - 1;
  const Geometric decay = decaying_at(epsilon / (adjacency * choices_per_edge));
  const double total = std::accumulate(weight.begin(), weight.end(), 1.0);
  std::vector<double> share(groups);
  std::vector<std::int64_t> scores(groups);
  std::vector<int> group(graph.size(), -1);
  double done = 0;
  for (int pass = 0; pass < passes; ++pass) {
    for (const int v : order) {
      if (pass > 0) share[group[v]] -= weight[v] / total;
      for (int g = 0; g < groups; ++g) {
        // Rounded at random, so that small penalties still count on average.
        const double dither =
            static_cast<double>(stream.next() >> 40) * 0x1p-24;
        scores[g] = -static_cast<std::int64_t>(weight[v] * share[g] + dither);
      }
      for (const int w : graph[v]) {
        if (group[w] >= 0) ++scores[group[w]];
      }
      group[v] = choose(scores, decay, stream);
      share[group[v]] += weight[v] / total;
      monitor(++done / passes / graph.size());
    }
  }
  return group;
}

}  // namespace graphveil
