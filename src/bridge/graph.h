// Conversions between a bare graph in R and a set of edges.
#pragma once

#include <cstddef>
#include <vector>

#include "bridge/edges.h"
#include "graph/edge_set.h"

namespace graphveil {

// `graph` is a list as from new_bare_graph() in R, with checked edges.
inline PairSpace pair_space_from(const Rcpp::List& graph) {
  SEXP side = field<SEXP>(graph, "side");
  return PairSpace(field<int>(graph, "n"), field<bool>(graph, "directed"),
                   Rf_isNull(side) ? nullptr : LOGICAL(side));
}

inline EdgeSet edge_set_from(const Rcpp::List& graph, const Monitor& monitor) {
  SEXP edges = field<SEXP>(graph, "edges");
  SEXP order = field<SEXP>(graph, "place");
  const PairSpace space = pair_space_from(graph);
  const auto size = static_cast<std::size_t>(Rf_nrows(edges));
  const int* place = Rf_isNull(order) ? nullptr : INTEGER(order);
  if (TYPEOF(edges) == INTSXP) {
    return make_edge_set(EdgeColumns<int>(INTEGER(edges), size), space, place,
                         monitor);
  }
  return make_edge_set(EdgeColumns<double>(REAL(edges), size), space, place,
                       monitor);
}

// Empty, unless the graph has a `level` for each edge. It must then be simple
// and canonical.
inline std::vector<int> levels_from(const Rcpp::List& graph) {
  if (!graph.containsElementNamed("level")) return {};
  return field<std::vector<int>>(graph, "level");
}

inline EdgeMatrix edge_matrix_of(const EdgeSet& set, bool by_column) {
  EdgeMatrix matrix(set.pairs.size(), by_column);
  set.emit(matrix.sink());
  return matrix;
}

}  // namespace graphveil
