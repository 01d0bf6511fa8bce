// Entry points for plain facts about edges.
#include <vector>

#include "bridge/graph.h"
#include "graph/components.h"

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
  const gv::EdgeMatrix edges = gv::edge_matrix_of(set, false);
  return gv::named_list({{"edges", edges.matrix()},
                         {"loops", static_cast<double>(set.loops_dropped)},
                         {"repeats", static_cast<double>(set.repeats_merged)}});
}

// [[Rcpp::export(rng = false)]]
double cpp_edge_distance(const Rcpp::List& x, const Rcpp::List& y) {
  const gv::EdgeSet a = gv::edge_set_from(x, [](double) {});
  const gv::EdgeSet b = gv::edge_set_from(y, [](double) {});
  return static_cast<double>(
      gv::edge_distance(gv::run_of(a.pairs), gv::run_of(b.pairs)));
}

// For each vertex, the smallest vertex of its component.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_component_roots(const Rcpp::IntegerMatrix& edges, int n) {
  const gv::EdgeList list = gv::edge_list_from(edges);
  gv::Components components(n);
  for (std::size_t e = 0; e < list.size(); ++e) {
    components.join(list.from(e), list.to(e));
  }
  std::vector<int> roots(n);
  for (int v = 0; v < n; ++v) roots[v] = components.root(v) + 1;
  return roots;
}
