// Entry points for unbiased counts. They see released values only.
#include <map>
#include <utility>
#include <vector>

#include "bridge/edges.h"
#include "counts/count_interval.h"
#include "counts/noisy_binomial.h"
#include "counts/pair_likelihood.h"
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

namespace {

// It only lets the user interrupt.
gv::Monitor silent_monitor() {
  return gv::monitor_from(Rcpp::Function("identity", R_BaseEnv));
}

Rcpp::List misfit_list(const gv::Misfit& misfit) {
  const int terms = static_cast<int>(misfit.gradient.size());
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("value") = misfit.value, Named("gradient") = misfit.gradient,
      Named("hessian") =
          Rcpp::NumericMatrix(terms, terms, misfit.hessian.begin()));
}

// The model points into `data` and `columns`. See pairwise_data() in R.
gv::PairModel pair_model(const Rcpp::List& data,
                         std::vector<gv::PairColumn>& columns) {
  const Rcpp::List given = data["columns"];
  columns.resize(given.size());
  for (int k = 0; k < given.size(); ++k) {
    SEXP column = given[k];
    const auto part = [column](int place) {
      SEXP x = VECTOR_ELT(column, place);
      return Rf_isNull(x) ? nullptr : REAL(x);
    };
    columns[k] = {
        static_cast<gv::PairColumn::Form>(Rf_asInteger(VECTOR_ELT(column, 0))),
        part(1), part(2), part(3),
        static_cast<std::size_t>(Rf_xlength(VECTOR_ELT(column, 1)))};
  }
  SEXP runs = data["runs"];
  const auto arcs = Rcpp::as<std::size_t>(data["arcs"]);
  return {Rcpp::as<std::size_t>(data["vertices"]),
          columns.size() / arcs - 1,
          arcs,
          columns.data(),
          INTEGER(runs),
          static_cast<std::size_t>(Rf_ncols(runs)),
          Rcpp::as<std::size_t>(data["mutual"]) - 1,
          data["gain"],
          data["lose"]};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pair_misfit(const Rcpp::List& data,
                           const std::vector<double>& theta, int threads) {
  std::vector<gv::PairColumn> columns;
  return misfit_list(gv::pair_misfit(pair_model(data, columns), theta,
                                     {threads, silent_monitor()}));
}

// `low` and `scale` have an element for each term of each arc.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_pair_bins(const Rcpp::List& data,
                                  const std::vector<double>& low,
                                  const std::vector<double>& scale, int most) {
  std::vector<gv::PairColumn> columns;
  return gv::pair_bins(pair_model(data, columns), low.data(), scale.data(),
                       most, silent_monitor());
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
  return misfit_list(
      gv::tie_misfit(patterns, theta, {threads, silent_monitor()}));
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
