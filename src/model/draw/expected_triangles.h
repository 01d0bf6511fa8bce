// How many triangles each candidate would be expected to close.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "graph/adjacency.h"
#include "model/common/evidence.h"
#include "model/draw/candidate.h"

namespace graphveil {

class ExpectedTriangles {
 public:
  // Directions are ignored. `nodes` outlives this object.
  ExpectedTriangles(const Candidates& candidates, const Nodes& nodes)
      : nodes_(nodes),
        lists_(ties(candidates, nodes), nodes.vertices(), &candidate_of_slot_) {
  }

  // The expected sum of `weight` over each candidate's common neighbours. The
  // pairs are the constructor's; their odds may differ.
  std::vector<float> common_neighbours(const Candidates& candidates,
                                       const std::vector<float>& weight,
                                       const Workers& workers) const {
    const int n = lists_.size();
    std::vector<float> p_link = zeros<float>(lists_.slots());
    std::vector<float> common = zeros<float>(candidates.size());
    const auto each_slot = [this](int first, int last, auto visit) {
      const std::size_t end = lists_.first_slot(last);
      for (auto slot = lists_.first_slot(first); slot < end; ++slot)
        visit(slot);
    };
    for_vertex_runs(n, workers, [&](int first, int last) {
      each_slot(first, last, [&](std::size_t slot) {
        p_link[slot] = static_cast<float>(
            probability(candidates[candidate_of_slot_[slot]].odds));
      });
    });
    for_vertex_runs(n, workers, [&](int first, int last) {
      std::vector<float> through(n);
      for (int u = first; u < last; ++u) {
        each_slot(u, u + 1, [&](std::size_t slot) {
          const int w = lists_.at(slot);
          through[w] += p_link[slot] * weight[w];
          lists_.prefetch(w);
          __builtin_prefetch(p_link.data() + lists_.first_slot(w));
        });
        each_slot(u, u + 1, [&](std::size_t slot) {
          const int v = lists_.at(slot);
          if (!lists_.outranks(u, v)) return;
          float sum = 0;
          each_slot(v, v + 1, [&](std::size_t far) {
            sum += p_link[far] * through[lists_.at(far)];
          });
          common[candidate_of_slot_[slot]] = sum;
        });
        for (const int w : lists_[u]) through[w] = 0;
      }
    });
    return common;
  }

  // The log of each candidate's expected common neighbours, less the mean of
  // that log at its two ends.
  std::vector<float> log_ratios(const Candidates& candidates,
                                const Workers& workers) const {
    // Added to each count, so that a pair with none keeps a finite log.
    constexpr float kMinNeighbours = 0.05F;
    struct Mean {
      float sum = 0;
      float weight = static_cast<float>(kTiny);
    };
    std::vector<float> common = common_neighbours(
        candidates, std::vector<float>(nodes_.vertices(), 1), workers);
    std::vector<Mean> typical(nodes_.size());
    for (std::size_t k = 0; k < common.size(); ++k) {
      const Candidate& pair = candidates[k];
      common[k] = std::log(common[k] + kMinNeighbours);
      const auto p = static_cast<float>(probability(pair.odds));
      for (const int v : {pair.from, pair.to}) {
        typical[v].sum += p * (1 - p) * common[k];
        typical[v].weight += p * (1 - p);
      }
    }
    for (std::size_t k = 0; k < common.size(); ++k) {
      for (const int v : {candidates[k].from, candidates[k].to}) {
        common[k] -= typical[v].sum / typical[v].weight / 2;
      }
    }
    return common;
  }

 private:
  static std::vector<Edge> ties(const Candidates& candidates,
                                const Nodes& nodes) {
    std::vector<Edge> edges = reserved<Edge>(candidates.size());
    for (const Candidate& pair : candidates) {
      edges.push_back(nodes.edge({pair.from, pair.to}));
    }
    return edges;
  }

  const Nodes& nodes_;
  std::vector<unsigned> candidate_of_slot_;
  Adjacency lists_;
};

}  // namespace graphveil
