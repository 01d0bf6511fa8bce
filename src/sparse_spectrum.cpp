// Entry points for the operators that RSpectra iterates with.
#include <vector>

#include "bridge.h"
#include "graph/components.h"
#include "spectrum/sparse_laplacian.h"

namespace gv = graphveil;
using LaplacianPointer = Rcpp::XPtr<gv::SparseLaplacian>;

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

// [[Rcpp::export(rng = false)]]
SEXP cpp_laplacian_new(const Rcpp::IntegerMatrix& edges, int n) {
  return LaplacianPointer(
      new gv::SparseLaplacian(gv::edge_list_from(edges), n));
}

// [[Rcpp::export(rng = false)]]
bool cpp_laplacian_factorize(SEXP laplacian, double shift, double max_entries) {
  return LaplacianPointer(laplacian)->factorize(shift, max_entries);
}

// Lx, or with `inverse` the solution y of (L - shift I) y = x.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_laplacian_apply(SEXP laplacian,
                                        const Rcpp::NumericVector& x,
                                        bool inverse) {
  const LaplacianPointer pointer(laplacian);
  const Eigen::Map<const Eigen::VectorXd> in(x.begin(), x.size());
  const Eigen::VectorXd out =
      inverse ? pointer->solve(in) : pointer->multiply(in);
  return {out.data(), out.data() + out.size()};
}
