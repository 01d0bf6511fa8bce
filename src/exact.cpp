// Entry points that compute exact facts about graphs and mechanisms.
#include <cmath>

#include "bridge_release.h"
#include "mechanism/bounded_laplace.h"
#include "mechanism/exponential.h"

namespace gv = graphveil;

namespace {

template <typename Number>
double first_bad_entry(const Number* values, R_xlen_t size, int n) {
  for (R_xlen_t k = 0; k < size; ++k) {
    const Number value = values[k];
    const bool in_range = value >= 1 && value <= n;
    if (!in_range || value != static_cast<int>(value)) {
      return static_cast<double>(k + 1);
    }
  }
  return 0;
}

}  // namespace

// The position of the first entry that is not one of 1, ..., n, or 0.
// [[Rcpp::export(rng = false)]]
double cpp_first_bad_vertex(SEXP edges, int n) {
  return TYPEOF(edges) == INTSXP
             ? first_bad_entry(INTEGER(edges), Rf_xlength(edges), n)
             : first_bad_entry(REAL(edges), Rf_xlength(edges), n);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_simple_edges(const Rcpp::List& graph) {
  const gv::EdgeSet set = gv::edge_set_from(graph, [](double) {});
  return gv::with_repairs(gv::edge_matrix_of(set, false), set);
}

// [[Rcpp::export(rng = false)]]
double cpp_edge_distance(const Rcpp::List& x, const Rcpp::List& y) {
  const gv::EdgeSet a = gv::edge_set_from(x, [](double) {});
  const gv::EdgeSet b = gv::edge_set_from(y, [](double) {});
  return static_cast<double>(
      gv::edge_distance(gv::run_of(a.pairs), gv::run_of(b.pairs)));
}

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
