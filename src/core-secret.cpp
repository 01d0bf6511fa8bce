// Entry points that take a sensitive graph out of R's sight, and drop it.
#include <vector>

#include "bridge/core.h"
#include "mechanism/spectrum_noise.h"
#include "spectrum/dense_laplacian.h"

namespace gv = graphveil;

// The `secret` for a bare graph, with what the curator is told about it. A
// graph that has a `level` for each edge must be simple and canonical.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_hold(const Rcpp::List& graph, bool with_spectrum, int threads,
                    const Rcpp::Function& progress) {
  const gv::Monitor monitor = gv::monitor_from(progress);
  const Rcpp::XPtr<gv::Secret> secret(new gv::Secret{
      gv::edge_set_from(graph, gv::stage(monitor, 0, 0)), {}, {}});
  const gv::EdgeSet& edges = secret->edges;
  secret->levels = gv::levels_from(graph);
  const auto directed = gv::field<bool>(graph, "directed");
  if (with_spectrum) {
    const int n = edges.space.vertices();
    gv::DenseLaplacian laplacian(n);
    if (Rf_isNull(gv::field<SEXP>(graph, "levels"))) {
      edges.emit(laplacian.sink());
    } else {
      const std::vector<double> weights = gv::level_weights(
          gv::field<std::vector<double>>(graph, "levels"), directed, n);
      std::size_t e = 0;
      edges.emit([&](int from, int to) {
        laplacian.add(from, to, weights.at(secret->levels.at(e++) - 1));
      });
    }
    secret->spectrum = laplacian.spectrum({threads, monitor});
  }
  return gv::named_list({{"secret", secret},
                         {"loops", static_cast<double>(edges.loops_dropped)},
                         {"repeats", static_cast<double>(edges.repeats_merged)},
                         {"all_mutual", directed && gv::is_all_mutual(edges)}});
}

// R does not know a secret's size, and so would be slow to free it.
// [[Rcpp::export(rng = false)]]
void cpp_forget(SEXP secret) { Rcpp::XPtr<gv::Secret>(secret).release(); }
