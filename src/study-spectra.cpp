// Entry points for experiments on spectra. Their results are not releases.
#include <algorithm>
#include <vector>

#include "bridge/core.h"
#include "mechanism/flipped_graph.h"
#include "mechanism/spectrum_noise.h"
#include "spectrum/dense_laplacian.h"

namespace gv = graphveil;

// The flipped copy whose spectrum cpp_flipped_spectra() gives for `draw`.
// [[Rcpp::export(rng = false)]]
SEXP cpp_flipped_copy(const Rcpp::List& graph, double q,
                      const Rcpp::RawVector& key, int draw) {
  const gv::Monitor idle = [](double) {};
  const gv::EdgeSet input = gv::edge_set_from(graph, idle);
  const gv::FlippedGraph copy(input, {input.space, q}, gv::key_from(key), draw,
                              1, idle);
  const gv::EdgeMatrix edges(copy.size());
  copy.emit([&edges](std::size_t first) { return edges.sink(first); }, idle);
  return edges.matrix();
}

// The spectra of independent flipped copies of `graph`, a column each.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_flipped_spectra(const Rcpp::List& graph, double q,
                                        const Rcpp::RawVector& key, int draws,
                                        int threads,
                                        const Rcpp::Function& progress) {
  const gv::Monitor monitor = gv::monitor_from(progress);
  const gv::EdgeSet input = gv::edge_set_from(graph, gv::stage(monitor, 0, 0));
  const gv::Key secret = gv::key_from(key);
  const int n = input.space.vertices();
  Rcpp::NumericMatrix spectra(n, draws);
  double* out = spectra.begin();
  gv::parallel_for(
      draws, threads, monitor, [&](std::size_t draw, const gv::Monitor& watch) {
        const gv::Monitor idle = gv::stage(watch, 0, 0);
        gv::DenseLaplacian laplacian(n);
        gv::FlippedGraph(input, {input.space, q}, secret,
                         static_cast<std::uint32_t>(draw), 1, idle)
            .emit([&](std::size_t) { return laplacian.sink(); }, idle);
        const std::vector<double> values = laplacian.spectrum({1, watch});
        std::copy(values.begin(), values.end(), out + draw * values.size());
      });
  return spectra;
}

// Independent noisy copies of `values`, a column each. The attribute `scale` is
// that of their noise.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_noisy_spectra(const std::vector<double>& values,
                                      const Rcpp::List& request,
                                      const Rcpp::RawVector& key, int draws) {
  const gv::SpectrumNoise noise(
      {gv::field<bool>(request, "joint"), gv::field<int>(request, "n"),
       gv::field<double>(request, "epsilon"),
       gv::field<double>(request, "delta"),
       gv::field<double>(request, "adjacency")},
      values.size());
  Rcpp::NumericMatrix spectra(static_cast<int>(values.size()), draws);
  double* out = spectra.begin();
  for (int draw = 0; draw < draws; ++draw) {
    gv::KeyStream stream(gv::key_from(key), draw, 0);
    const std::vector<double> noisy = noise.release(values, stream);
    out = std::copy(noisy.begin(), noisy.end(), out);
  }
  spectra.attr("scale") = noise.scale();
  return spectra;
}
