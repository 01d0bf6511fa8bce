// Entry points for unbiased counts. They see released values only.
#include <map>
#include <utility>
#include <vector>

#include "bridge/edges.h"
#include "counts/count_interval.h"
#include "counts/noisy_binomial.h"
#include "counts/tie_likelihood.h"
#include "counts/triangle_moments.h"
#include "model/merge_communities.h"

namespace gv = graphveil;

// A row of lower and upper limits for each count.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_count_intervals(const std::vector<double>& counts,
                                        const std::vector<double>& pairs,
                                        double gain, double lose, double level,
                                        double z,
                                        const Rcpp::Function& progress) {
  const gv::Monitor monitor = gv::monitor_from(progress);
  std::map<double, std::map<double, std::vector<int>>> rows;
  const int size = static_cast<int>(counts.size());
  for (int k = 0; k < size; ++k) rows[pairs[k]][counts[k]].push_back(k);
  Rcpp::NumericMatrix limits(size, 2);
  double done = 0;
  for (const auto& [among, by_count] : rows) {
    gv::CountLaw law(among, gain, lose);
    for (const auto& [count, places] : by_count) {
      const auto [low, high] = gv::count_interval(law, count, level, z);
      for (const int k : places) {
        limits(k, 0) = low;
        limits(k, 1) = high;
      }
      monitor((done += static_cast<double>(places.size())) / size);
    }
  }
  return limits;
}

// `edges` is simple and canonical. A vector has an element for each of
// gv::Triple, of which the last two are 0 unless the graph is `directed`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_triangle_moments(const Rcpp::IntegerMatrix& edges, int n,
                                bool directed, double gain, double lose,
                                int threads, const Rcpp::Function& progress) {
  const auto count =
      directed ? gv::triangle_moments<3> : gv::triangle_moments<1>;
  const gv::TriangleMoments moments =
      count(gv::to_edges(gv::edge_list_from(edges)), n, gain, lose,
            {threads, gv::monitor_from(progress)});
  const auto vector = [](const std::array<double, 4>& x) {
    return std::vector<double>(x.begin(), x.end());
  };
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("value") = vector(moments.value),
      Named("variance") = vector(moments.variance),
      Named("covariance") = moments.covariance,
      Named("least_variance") = vector(moments.least_variance),
      Named("jump") = vector(moments.jump));
}

// `membership` counts from 0, without gaps.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_merge_communities(const std::vector<int>& membership,
                                       int communities,
                                       const Rcpp::IntegerMatrix& edges,
                                       const std::vector<double>& weights,
                                       int wanted) {
  return gv::merge_communities(membership, communities,
                               gv::edge_list_from(edges), weights, wanted);
}

// `data` has the fields of TiePatterns, with a column for each pattern.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tie_misfit(const Rcpp::List& data,
                          const std::vector<double>& theta, int threads) {
  const Rcpp::NumericMatrix forward = data["forward"];
  const Rcpp::NumericMatrix states = data["states"];
  SEXP backward = data["backward"];
  const gv::TiePatterns patterns{static_cast<std::size_t>(forward.ncol()),
                                 theta.size(),
                                 forward.begin(),
                                 Rf_isNull(backward) ? nullptr : REAL(backward),
                                 states.begin(),
                                 Rcpp::as<std::size_t>(data["mutual"]) - 1,
                                 data["gain"],
                                 data["lose"]};
  const gv::Misfit misfit =
      gv::tie_misfit(patterns, theta, {threads, [](double) {}});
  const int terms = forward.nrow();
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("value") = misfit.value, Named("gradient") = misfit.gradient,
      Named("hessian") =
          Rcpp::NumericMatrix(terms, terms, misfit.hessian.begin()));
}

// A row with the fields of a CountPosterior for each count.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_count_posteriors(const std::vector<double>& pairs,
                                         const std::vector<double>& log_odds,
                                         const std::vector<double>& seen,
                                         double rate,
                                         const std::vector<double>& near) {
  Rcpp::NumericMatrix sums(static_cast<int>(pairs.size()), 3);
  for (int k = 0; k < sums.nrow(); ++k) {
    const gv::CountPosterior law =
        gv::count_posterior(pairs[k], log_odds[k], seen[k], rate, near[k]);
    sums(k, 0) = law.mass;
    sums(k, 1) = law.shift;
    sums(k, 2) = law.square;
  }
  return sums;
}
