// Entry points that turn a sensitive graph into released edges.
#include "bridge_release.h"
#include "mechanism/exponential.h"
#include "mechanism/flipped_graph.h"
#include "mechanism/levels.h"
#include "mechanism/rounding.h"

namespace gv = graphveil;

// [[Rcpp::export(rng = false)]]
double cpp_sampled_flip_probability(double epsilon, double adjacency) {
  return gv::sampled_flip_probability(epsilon, adjacency);
}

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

// The flipped copy whose spectrum cpp_flipped_spectra() gives for `draw`.
// [[Rcpp::export(rng = false)]]
SEXP cpp_flipped_copy(const Rcpp::List& graph, double q,
                      const Rcpp::RawVector& key, int draw) {
  const gv::Monitor idle = [](double) {};
  const gv::EdgeSet input = gv::edge_set_from(graph, idle);
  const gv::FlippedGraph copy(input, q, gv::key_from(key), draw, 1, idle);
  const gv::EdgeMatrix edges(copy.size());
  copy.emit([&edges](std::size_t first) { return edges.sink(first); }, idle);
  return edges.matrix();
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
