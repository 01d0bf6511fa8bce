// Entry points that draw noise for a sensitive graph.
#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "bridge_core.h"
#include "mechanism/exponential.h"
#include "mechanism/flipped_graph.h"
#include "mechanism/levels.h"
#include "mechanism/measurements.h"
#include "mechanism/rounding.h"
#include "mechanism/spectrum_noise.h"

namespace gv = graphveil;

namespace {

// `graph` is a simple bare graph. `query` has the statistic's `name`, and its
// public settings.
gv::Statistic statistic_of(const Rcpp::List& graph, const Rcpp::List& query,
                           const gv::Workers& workers) {
  const Rcpp::IntegerMatrix matrix = graph["edges"];
  const gv::EdgeList edges = gv::edge_list_from(matrix);
  const int n = graph["n"];
  const std::string name = query["name"];
  if (name == "edges") return gv::edge_count(edges);
  if (name == "degrees") return gv::degree_counts(edges, n);
  if (name == "group_edges") {
    return gv::group_counts(edges, query["group"], query["groups"]);
  }
  if (name == "closure") {
    return gv::closure_count(gv::adjacency_from(matrix, n), query["pivot"],
                             workers);
  }
  throw std::invalid_argument("unknown statistic");
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double cpp_sampled_edge_weight(double epsilon, double adjacency) {
  return gv::sampled_edge_weight(epsilon, adjacency);
}

// `stamp` is NULL, or an attribute for the edges, which R could only add to a
// copy of them.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_flip_edges(const Rcpp::List& graph, double q,
                          const Rcpp::RawVector& key, bool by_column,
                          SEXP stamp, int threads,
                          const Rcpp::Function& progress) {
  const gv::Monitor monitor = gv::monitor_from(progress);
  const gv::EdgeSet input =
      gv::edge_set_from(graph, gv::stage(monitor, 0, 0.2));
  const gv::FlippedGraph release(input, q, gv::key_from(key), 0, threads,
                                 gv::stage(monitor, 0.2, 0.7));
  const gv::EdgeMatrix edges(release.size(), by_column);
  Rf_setAttrib(edges.matrix(), Rf_install("graphveil"), stamp);
  release.emit([&edges](std::size_t first) { return edges.sink(first); },
               gv::stage(monitor, 0.7, 1));
  return gv::with_repairs(edges, input);
}

// [[Rcpp::export(rng = false)]]
double cpp_sampled_redraw_probability(double epsilon, double adjacency,
                                      int levels) {
  return gv::sampled_redraw_probability(epsilon, adjacency, levels);
}

// `graph` is simple and canonical, and has a `level` for each edge.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_redraw_levels(const Rcpp::List& graph, int levels, double redraw,
                             const Rcpp::RawVector& key,
                             const Rcpp::Function& progress) {
  const gv::Monitor monitor = gv::monitor_from(progress);
  const gv::LevelledEdges output = gv::redraw_levels(
      {gv::edge_set_from(graph, gv::stage(monitor, 0, 0)), graph["level"]},
      levels, redraw, gv::key_from(key), monitor);
  const gv::EdgeMatrix edges = gv::edge_matrix_of(output.edges, true);
  return Rcpp::List::create(Rcpp::Named("edges") = edges.matrix(),
                            Rcpp::Named("level") = output.levels);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_sample_exponential(const Rcpp::List& graph, double weight,
                                  const Rcpp::RawVector& key) {
  const gv::EdgeSet input = gv::edge_set_from(graph, [](double) {});
  gv::KeyStream stream(gv::key_from(key), 0, 0);
  return gv::with_repairs(
      gv::edge_matrix_of(gv::sample_exponential(input, weight, stream), true),
      input);
}

// Independent releases of `values`, a column each.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_noisy_spectra(const std::vector<double>& values,
                                      const Rcpp::List& request,
                                      const Rcpp::RawVector& key, int draws) {
  const gv::SpectrumNoise noise(
      {request["joint"], request["n"], request["epsilon"], request["delta"],
       request["adjacency"], request["sort"]},
      values.size());
  Rcpp::NumericMatrix spectra(static_cast<int>(values.size()), draws);
  double* out = spectra.begin();
  for (int draw = 0; draw < draws; ++draw) {
    gv::KeyStream stream(gv::key_from(key), draw, 0);
    const std::vector<double> noisy = noise.release(values, stream);
    out = std::copy(noisy.begin(), noisy.end(), out);
  }
  return spectra;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_measure(const Rcpp::List& graph, const Rcpp::List& query,
                       double epsilon, double adjacency,
                       const Rcpp::RawVector& key, int threads,
                       const Rcpp::Function& progress) {
  gv::KeyStream stream(gv::key_from(key), 0, 0);
  const gv::Monitor monitor = gv::monitor_from(progress);
  const gv::Workers workers{threads, std::cref(monitor)};
  const gv::Measurement noisy = gv::measure(statistic_of(graph, query, workers),
                                            epsilon, adjacency, stream);
  return Rcpp::List::create(Rcpp::Named("values") = noisy.values,
                            Rcpp::Named("rate") = noisy.rate);
}

// `order` and the groups count from 0.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_private_groups(const Rcpp::List& graph,
                                    const std::vector<int>& order,
                                    const std::vector<double>& weight,
                                    int groups, int passes, double epsilon,
                                    double adjacency,
                                    const Rcpp::RawVector& key,
                                    const Rcpp::Function& progress) {
  gv::KeyStream stream(gv::key_from(key), 0, 0);
  return gv::private_groups(gv::adjacency_from(graph["edges"], graph["n"]),
                            order, weight, groups, passes, epsilon, adjacency,
                            stream, gv::monitor_from(progress));
}

// The statistic with no noise, for tests of its sensitivity.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_exact_statistic(const Rcpp::List& graph,
                               const Rcpp::List& query) {
  const gv::Statistic exact = statistic_of(graph, query, {1, [](double) {}});
  return Rcpp::List::create(Rcpp::Named("values") = std::vector<double>(
                                exact.values.begin(), exact.values.end()),
                            Rcpp::Named("sensitivity") = exact.sensitivity);
}
