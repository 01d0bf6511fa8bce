// Unbiased counts of triangles, wedges and directed triples, and of their
// variances. It adds up the terms of triple_terms.h over a whole release.
//
// If u and v are untied, a count's derivative in the edge from u to v is
// tail(u) + head(v) + shared(u, v), where only their common neighbours add to
// the last. So its square is summed over all pairs as if none were tied, mostly
// by sums over vertices, and then corrected for each tie.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "counts/common_neighbours.h"
#include "counts/triple_terms.h"

namespace graphveil {

struct TriangleMoments : TripleSums {
  std::array<double, 4> least_variance{};
  // The typical change in a count when one flip changes it at all.
  std::array<double, 4> jump{};
};

template <int Ties>
class TripleCounter {
 public:
  TripleCounter(const TieGraph<Ties>& graph, double gain, double lose)
      : graph_(graph),
        terms_(gain, lose),
        vertices_(graph.size()),
        unit_((1 - gain - lose) * (1 - gain - lose)) {
    for (int c = 0; c < kCounts; ++c) {
      const double neither = terms_.slope(c, 0, 0);
      for (int s = 0; s < kStates; ++s) {
        variance_[c][s] = terms_.edge_variance(c, s);
        tail_[c][s] = terms_.slope(c, s, 0) - neither;
        head_[c][s] = terms_.slope(c, 0, s) - neither;
      }
      each_cell([&](int s, int t) {
        shared_[c][s][t] = c == kWedges
                               ? 0
                               : terms_.slope(c, s + 1, t + 1) - neither -
                                     tail_[c][s + 1] - head_[c][t + 1];
      });
      for (Vertex& vertex : vertices_) {
        vertex.tail[c] = neither * (graph.size() - 2);
      }
    }
    for (int u = 0; u < graph.size(); ++u) describe(u);
  }

  TriangleMoments moments(const Workers& workers) const {
    const PairSums pairs =
        sum_over_pairs<Ties>(graph_, PairSums{this, {this}}, workers);
    TriangleMoments out;
    static_cast<TripleSums&>(out) = pairs.ties;
    add_vertex_sums(out);
    const Census triples = completed(pairs.closed);
    for (int s = 0; s < kStates; ++s) {
      for (int t = 0; t < kStates; ++t) {
        for (int r = 0; r < kStates; ++r) {
          terms_.add(out, triples[s][t][r], s, t, r);
        }
      }
    }
    const double n = graph_.size();
    for (int c = 0; c < kCounts; ++c) {
      const double squares = pairs.powers.squares[c];
      out.variance[c] += variance_[c][0] * squares;
      out.least_variance[c] =
          terms_.least_variance(c) * n * (n - 1) * (n - 2) / 6;
      out.jump[c] = squares > 0 ? unit_ * pairs.powers.cubes[c] / squares : 1;
    }
    return out;
  }

 private:
  static constexpr int kStates = Ties + 1;
  static constexpr int kCounts = TripleTerms<Ties>::kCounts;
  using ByState = std::array<double, kStates>;
  using ByCount = std::array<double, kCounts>;
  using Cells = std::array<std::array<double, Ties>, Ties>;
  // Ordered triples, by their states as TripleTerms::add() takes them.
  using Census = std::array<std::array<ByState, kStates>, kStates>;

  struct Vertex {
    std::array<int, kStates> degree{};  // the others, by its state with them
    ByCount tail{};
    ByCount head{};
  };

  // The sums of powers of shared(u, v), over ordered pairs.
  struct Powers {
    const TripleCounter* counter;
    ByCount squares{};
    ByCount cubes{};

    __attribute__((always_inline)) void add(const Common<Ties>& common,
                                            double times = 1) {
      add(kTriangles, counter->shared(kTriangles, common, false), 2 * times);
      if constexpr (Ties > 1) {
        // This is the inner loop, so shared() for arcs is written out. It
        // counts the vertices to which u and v each send (0) or from which
        // they receive (1).
        const auto arcs = [&common](int s, int t) {
          return common[s][t] + common[s][2] + common[2][t] + common[2][2];
        };
        const double one = counter->shared_[kCyclic][1][0];
        const int alike = arcs(0, 0) + arcs(1, 1);
        add(kTransitive, one * (alike + arcs(0, 1)), times);
        add(kTransitive, one * (alike + arcs(1, 0)), times);
        add(kCyclic, one * arcs(0, 1), times);
        add(kCyclic, one * arcs(1, 0), times);
      }
    }
    void add(int count, double shared, double times) {
      squares[count] += times * shared * shared;
      cubes[count] += times * shared * shared * shared;
    }
  };

  struct PairSums {
    const TripleCounter* counter;
    Powers powers;
    TripleSums ties{};  // what ties change in the variances
    Census closed{};    // the triples with three ties

    __attribute__((always_inline)) void add_tie(int u, int v, int state,
                                                const Common<Ties>& common) {
      const int back = reverse(state);
      each_cell([&](int s, int t) {
        closed[state][s + 1][t + 1] += common[s][t];
        closed[back][t + 1][s + 1] += common[s][t];
      });
      counter->correct(ties, u, v, state, common, false);
      if (Ties > 1) counter->correct(ties, v, u, back, common, true);
    }

    void merge(const PairSums& other) {
      for (int c = 0; c < kCounts; ++c) {
        powers.squares[c] += other.powers.squares[c];
        powers.cubes[c] += other.powers.cubes[c];
        ties.variance[c] += other.ties.variance[c];
      }
      ties.covariance += other.ties.covariance;
      for (int state = 1; state < kStates; ++state) {
        each_cell([&](int s, int t) {
          closed[state][s + 1][t + 1] += other.closed[state][s + 1][t + 1];
        });
      }
    }
  };

  static int reverse(int state) { return TieGraph<Ties>::reverse(state); }

  template <typename Visit>
  __attribute__((always_inline)) static void each_cell(const Visit& visit) {
#pragma GCC unroll 9
    for (int cell = 0; cell < Ties * Ties; ++cell) {
      visit(cell / Ties, cell % Ties);
    }
  }

  // shared(u, v) for the `common` of (u, v), or if `turned` for that of (v, u).
  template <typename Table>
  __attribute__((always_inline)) double shared(int count, const Table& common,
                                               bool turned) const {
    double sum = 0;
    each_cell([&](int s, int t) {
      sum += shared_[count][s][t] * (turned ? common[t][s] : common[s][t]);
    });
    return sum;
  }

  void describe(int u) {
    Vertex& vertex = vertices_[u];
    vertex.degree[0] = graph_.size() - 1 - graph_.degree(u);
    const std::size_t last = graph_.first_slot(u + 1);
    for (std::size_t slot = graph_.first_slot(u); slot < last; ++slot) {
      ++vertex.degree[graph_.state(slot)];
    }
    for (int c = 0; c < kCounts; ++c) {
      for (int s = 1; s < kStates; ++s) {
        vertex.tail[c] += tail_[c][s] * vertex.degree[s];
        vertex.head[c] += head_[c][s] * vertex.degree[s];
      }
    }
  }

  // Replaces the terms that the pair (u, v) would have if it were untied.
  // Without directions, they stand for those of (v, u) too.
  __attribute__((always_inline)) void correct(TripleSums& sums, int u, int v,
                                              int state,
                                              const Common<Ties>& common,
                                              bool turned) const {
    ByCount untied{}, tied{};
#pragma GCC unroll 4
    for (int c = 0; c < kCounts; ++c) {
      untied[c] = vertices_[u].tail[c] + vertices_[v].head[c] +
                  shared(c, common, turned);
      tied[c] = untied[c] - tail_[c][state] - head_[c][reverse(state)];
    }
    each_moment(sums, [&](int a, int b) {
      return (Ties == 1 ? 2 : 1) * (variance_[a][state] * tied[a] * tied[b] -
                                    variance_[a][0] * untied[a] * untied[b]);
    });
  }

  // Adds term(a, b) to each variance and to the covariance.
  template <typename Term>
  __attribute__((always_inline)) static void each_moment(TripleSums& sums,
                                                         const Term& term) {
#pragma GCC unroll 4
    for (int c = 0; c < kCounts; ++c) sums.variance[c] += term(c, c);
    sums.covariance += term(kTriangles, kWedges);
  }

  // The sum of Common over the pairs (u, v), for every other v.
  Cells paths_from(int u) const {
    Cells paths{};
    const std::size_t last = graph_.first_slot(u + 1);
    for (std::size_t slot = graph_.first_slot(u); slot < last; ++slot) {
      const int s = graph_.state(slot);
      const Vertex& middle = vertices_[graph_.at(slot)];
      for (int t = 1; t < kStates; ++t) {
        paths[s - 1][t - 1] += middle.degree[reverse(t)] - (s == t ? 1 : 0);
      }
    }
    return paths;
  }

  // The products of derivatives over all pairs, but for the squares of shared.
  void add_vertex_sums(TripleSums& sums) const {
    const double n = graph_.size();
    ByCount tails{}, heads{};
    for (int u = 0; u < graph_.size(); ++u) {
      const ByCount& tail = vertices_[u].tail;
      const ByCount& head = vertices_[u].head;
      const Cells paths = paths_from(u);
      ByCount from{}, to{};
      for (int c = 0; c < kCounts; ++c) {
        from[c] = shared(c, paths, false);
        to[c] = shared(c, paths, true);
        tails[c] += tail[c];
        heads[c] += head[c];
      }
      each_moment(sums, [&](int a, int b) {
        return variance_[a][0] *
               (n * (tail[a] * tail[b] + head[a] * head[b]) -
                (tail[a] + head[a]) * (tail[b] + head[b]) + from[a] * tail[b] +
                from[b] * tail[a] + to[a] * head[b] + to[b] * head[a]);
      });
    }
    each_moment(sums, [&](int a, int b) {
      return variance_[a][0] * (tails[a] * heads[b] + heads[a] * tails[b]);
    });
  }

  // Fills in the triples that lack a tie. Summed over the state of one pair,
  // the census counts two others of a vertex, which its degrees give.
  Census completed(Census census) const {
    std::array<ByState, kStates> stars{};
    for (const Vertex& vertex : vertices_) {
      for (int s = 0; s < kStates; ++s) {
        for (int t = 0; t < kStates; ++t) {
          stars[s][t] +=
              (vertex.degree[t] - (s == t ? 1.0 : 0.0)) * vertex.degree[s];
        }
      }
    }
    for (int s = 1; s < kStates; ++s) {
      for (int t = 1; t < kStates; ++t) {
        census[s][t][0] = stars[s][t];
        for (int r = 1; r < kStates; ++r) census[s][t][0] -= census[s][t][r];
      }
      for (int r = 0; r < kStates; ++r) {
        census[s][0][r] = stars[reverse(s)][r];
        for (int t = 1; t < kStates; ++t) census[s][0][r] -= census[s][t][r];
      }
    }
    for (int t = 0; t < kStates; ++t) {
      for (int r = 0; r < kStates; ++r) {
        census[0][t][r] = stars[reverse(t)][reverse(r)];
        for (int s = 1; s < kStates; ++s) census[0][t][r] -= census[s][t][r];
      }
    }
    return census;
  }

  const TieGraph<Ties>& graph_;
  TripleTerms<Ties> terms_;
  std::vector<Vertex> vertices_;
  double unit_;  // turns shared into a number of released neighbours
  // Each count's V, and what one neighbour adds to tail, head and shared.
  std::array<ByState, kCounts> variance_{}, tail_{}, head_{};
  std::array<Cells, kCounts> shared_{};
};

// `edges` is simple and canonical.
template <int Ties>
TriangleMoments triangle_moments(const std::vector<Edge>& edges, int n,
                                 double gain, double lose,
                                 const Workers& workers) {
  const TieGraph<Ties> graph(edges, n);
  return TripleCounter<Ties>(graph, gain, lose).moments(workers);
}

}  // namespace graphveil
