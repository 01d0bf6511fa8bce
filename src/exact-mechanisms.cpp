// Entry points that compute exact facts about mechanisms.
#include <vector>

#include "bridge/graph.h"
#include "mechanism/bounded_laplace.h"
#include "mechanism/exponential.h"
#include "mechanism/rounding.h"
#include "mechanism/spectrum_noise.h"

namespace gv = graphveil;

// [[Rcpp::export(rng = false)]]
double cpp_exponential_log_probability(double distance, int n, double rate) {
  return gv::exponential_log_probability(
      distance, static_cast<double>(gv::PairSpace(n).size()), rate);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_exponential_distribution(const Rcpp::List& graph, double rate) {
  const gv::EdgeSet input = gv::edge_set_from(graph, [](double) {});
  const std::vector<double> probability =
      gv::enumerate_exponential(input, rate);
  const gv::GraphId input_id = gv::graph_id(input);
  std::vector<int> distance(probability.size());
  for (gv::GraphId id = 0; id < distance.size(); ++id) {
    distance[id] = gv::id_distance(id, input_id);
  }
  return Rcpp::List::create(Rcpp::Named("distance") = distance,
                            Rcpp::Named("probability") = probability);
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
