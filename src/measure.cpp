// Entry points that take noisy measurements of a sensitive graph.
#include <functional>
#include <string>
#include <vector>

#include "bridge_release.h"
#include "mechanism/measurements.h"

namespace gv = graphveil;

namespace {

// `graph` is a simple core graph. `query` has the statistic's `name`, and its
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
