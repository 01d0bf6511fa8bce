// Entry points that estimate a spectrum from noisy eigenvalues.
#include <vector>

#include "bridge/edges.h"
#include "model/spectrum/isotonic.h"
#include "model/spectrum/posterior.h"

namespace gv = graphveil;

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_project_ascending(std::vector<double> values) {
  gv::project_ascending(values);
  return values;
}

// `low`, `high` and `lightest` are as for a SpectrumGrid.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_posterior_eigenvalues(const std::vector<double>& noisy,
                                              const std::vector<double>& low,
                                              const std::vector<double>& high,
                                              double scale, double lightest,
                                              const Rcpp::Function& progress) {
  const gv::SpectrumGrid grid(low, high, static_cast<double>(noisy.size() + 1),
                              lightest);
  return gv::posterior_eigenvalues(grid, noisy, scale,
                                   gv::spectrum_priors(lightest),
                                   gv::monitor_from(progress));
}
