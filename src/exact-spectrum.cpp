// Entry points for exact spectra, and the operators that RSpectra iterates
// with.
#include <vector>

#include "bridge/edges.h"
#include "spectrum/dense_laplacian.h"
#include "spectrum/sparse_laplacian.h"
#include "support/hash.h"

namespace gv = graphveil;
using LaplacianPointer = Rcpp::XPtr<gv::SparseLaplacian>;

// `edges` is simple and canonical. `weight` is NULL, or has a number from 0 to
// 1 for each edge.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_dense_spectrum(const Rcpp::IntegerMatrix& edges, int n,
                                       int threads,
                                       const Rcpp::Function& progress,
                                       SEXP weight = R_NilValue) {
  const gv::EdgeList list = gv::edge_list_from(edges);
  gv::DenseLaplacian laplacian(n);
  const double* weights = Rf_isNull(weight) ? nullptr : REAL(weight);
  for (std::size_t e = 0; e < list.size(); ++e) {
    laplacian.add(list.from(e), list.to(e),
                  weights != nullptr ? weights[e] : 1);
  }
  return laplacian.spectrum({threads, gv::monitor_from(progress)});
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_laplacian_new(const Rcpp::IntegerMatrix& edges,
                       const Rcpp::NumericVector& weight, int n) {
  return LaplacianPointer(
      new gv::SparseLaplacian(gv::edge_list_from(edges), weight.begin(), n));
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
  Rcpp::NumericVector y(x.size());
  inverse ? pointer->solve(x.begin(), y.begin())
          : pointer->multiply(x.begin(), y.begin());
  return y;
}

// Repeatable numbers in [0, 1) that leave R's generator alone.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_fixed_uniforms(int size, int sequence) {
  std::uint64_t state = gv::hash64(sequence);
  std::vector<double> values(size);
  for (double& value : values) {
    value = static_cast<double>(gv::hash64(state += gv::kGoldenStep) >> 11) *
            0x1p-53;
  }
  return values;
}
