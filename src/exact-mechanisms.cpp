// Entry points that compute exact facts about mechanisms.
#include <vector>

#include "bridge/graph.h"
#include "mechanism/bounded_laplace.h"
#include "mechanism/exponential.h"
#include "mechanism/rounding.h"
#include "mechanism/spectrum_noise.h"

namespace gv = graphveil;

// [[Rcpp::export(rng = false)]]
double cpp_exponential_log_probability(double distance, double pairs,
                                       int levels, double rate) {
  return gv::exponential_log_probability(distance, pairs, levels, rate);
}

// `level` has one of the `levels` for each edge of the simple `graph`, or none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_exponential_distribution(const Rcpp::List& graph,
                                        const std::vector<int>& level,
                                        int levels, double rate) {
  const gv::EdgeSet edges = gv::edge_set_from(graph, [](double) {});
  const gv::GraphIds ids(edges.space, levels);
  const gv::GraphId input = ids.id_of(edges, level);
  const std::vector<double> probability =
      gv::enumerate_exponential(ids, input, rate);
  std::vector<int> distance(probability.size());
  for (gv::GraphId id = 0; id < distance.size(); ++id) {
    distance[id] = ids.distance(id, input);
  }
  return gv::named_list({{"distance", distance}, {"probability", probability}});
}

// [[Rcpp::export(rng = false)]]
double cpp_bounded_laplace_scale(double epsilon, double delta,
                                 double sensitivity, double width) {
  return gv::bounded_laplace_scale(epsilon, delta, sensitivity, width);
}

// [[Rcpp::export(rng = false)]]
double cpp_sampled_flip_probability(double epsilon, double adjacency) {
  return gv::sampled_flip_probability(epsilon, adjacency);
}

// The most that the solver and the grid move a released eigenvalue.
// [[Rcpp::export(rng = false)]]
double cpp_eigenvalue_rounding(int n) {
  return 2 / gv::kGridStepsPerUnit + gv::eigenvalue_error_bound(n);
}
