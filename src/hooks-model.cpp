// Runs each stage of the model alone, for tests. Nodes count from 1, and
// candidates are a list of `from`, `to` and `odds`.
#include <cstdint>
#include <string>
#include <vector>

#include "bridge/model.h"
#include "model/posterior.h"
#include "model/spectrum/prior_chain.h"

namespace gv = graphveil;
using Rcpp::List;
using Numbers = std::vector<double>;

namespace {

gv::Candidates candidates_from(const List& list) {
  const auto from = gv::field<std::vector<int>>(list, "from");
  const auto to = gv::field<std::vector<int>>(list, "to");
  const auto odds = gv::field<Numbers>(list, "odds");
  gv::Candidates candidates;
  candidates.reserve(odds.size());
  for (std::size_t k = 0; k < odds.size(); ++k) {
    candidates.push_back(gv::make_candidate(from[k] - 1, to[k] - 1, odds[k]));
  }
  return candidates;
}

// The values of get(k), for each k below `size`.
template <typename Get>
Numbers collect(std::size_t size, const Get& get) {
  Numbers values(size);
  for (std::size_t k = 0; k < size; ++k) values[k] = get(static_cast<int>(k));
  return values;
}

List list_of(const gv::Candidates& pairs) {
  const std::size_t size = pairs.size();
  return gv::named_list(
      {{"from", collect(size, [&](int k) { return pairs[k].from + 1; })},
       {"to", collect(size, [&](int k) { return pairs[k].to + 1; })},
       {"odds", collect(size, [&](int k) { return pairs[k].odds; })}});
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double cpp_posterior_total(const Rcpp::List& reading, double typical,
                           double upper) {
  return gv::posterior_total(gv::reading_from(reading), typical, upper);
}

// [[Rcpp::export(rng = false)]]
double cpp_rare_count(const Rcpp::List& reading, double upper, double power,
                      double share) {
  return gv::rare_count(gv::reading_from(reading), upper, power, share);
}

// [[Rcpp::export(rng = false)]]
double cpp_posterior_closure(const Rcpp::List& reading, double typical,
                             double upper) {
  return gv::posterior_closure(gv::reading_from(reading), typical, upper);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_shrink_counts(const Rcpp::List& readings,
                                      const std::vector<double>& typical) {
  return gv::shrink_counts(gv::readings_from(readings), typical);
}

// The results of the stages that all draws share.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_model_fit(const Rcpp::List& list, double seed) {
  const gv::Evidence evidence = gv::evidence_from(list);
  const gv::Workers workers{1, [](double) {}};
  const gv::Fit fit(evidence, static_cast<std::uint64_t>(seed), workers);
  const std::size_t n = evidence.nodes.size();
  List tables;
  for (const gv::Mixing& mixing : fit.mixings) {
    const std::vector<gv::Reading> cells = mixing.cells();
    tables.push_back(gv::named_list(
        {{"within", mixing.totals()[1].value},
         {"cells",
          collect(cells.size(), [&](int k) { return cells[k].value; })}}));
  }
  return gv::named_list(
      {{"edges", fit.edges},
       {"mixings", tables},
       {"connected", fit.degrees.log_odds_connected()},
       {"degrees", collect(n, [&](int v) { return fit.degrees[v].value; })},
       {"clusters", collect(n, [&](int v) { return fit.model.cluster(v); })}});
}

// One `stage` of a draw, from the `given` candidates, degrees and edges.
// [[Rcpp::export(rng = false)]]
SEXP cpp_model_stage(const Rcpp::List& list, const std::string& stage,
                     const Rcpp::List& given, double seed) {
  const gv::Evidence evidence = gv::evidence_from(list);
  const gv::Workers workers{1, [](double) {}};
  gv::Fit fit(evidence, static_cast<std::uint64_t>(seed), workers);
  gv::ShortcutModel shortcuts(fit, false);
  gv::Draw draw(fit, shortcuts);
  if (stage == "list") return list_of(draw.list_candidates());
  gv::Candidates pairs =
      candidates_from(gv::field<Rcpp::List>(given, "candidates"));
  if (stage == "triads") {
    draw.close_triads(pairs);
    return list_of(pairs);
  }
  if (stage == "join") {
    return gv::matrix_of(
        draw.join(gv::links_from(gv::field<Rcpp::IntegerMatrix>(given, "edges"),
                                 evidence.nodes),
                  pairs),
        evidence.nodes);
  }
  draw.set_margins(pairs);
  if (stage == "degrees") return Rcpp::wrap(draw.margins().degrees);
  if (stage == "cliques") {
    draw.plant_cliques(pairs);
    return list_of(pairs);
  }
  if (stage == "rewire") {
    const gv::Trial start(
        gv::links_from(gv::field<Rcpp::IntegerMatrix>(given, "edges"),
                       evidence.nodes),
        evidence, workers);
    return gv::matrix_of(
        draw.rewire(start, pairs, draw.closure_target(start, pairs)),
        evidence.nodes);
  }
  gv::Trial trial = draw.attempt(pairs);
  if (stage == "calibrate") return list_of(pairs);
  if (stage == "reweight") {
    gv::Target closure = draw.closure_target(trial, pairs);
    trial = draw.reweight(trial, pairs, closure);
  }
  return gv::matrix_of(trial.links, evidence.nodes);
}

// The prior chain's transition matrix between two bands, as forward() and as
// backward() compute it. `prior` counts from 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_spectrum_step(const std::vector<double>& low,
                             const std::vector<double>& high, double upper,
                             int prior, double lightest) {
  const gv::SpectrumGrid grid(low, high, upper, lightest);
  const gv::SpectrumChain chain(grid, gv::spectrum_priors(lightest).at(prior));
  const auto each_state = [&](std::size_t i, const auto& step) {
    const std::size_t size = (grid.end[i] - grid.begin[i]) * chain.regimes();
    std::vector<std::vector<double>> results;
    for (std::size_t state = 0; state < size; ++state) {
      std::vector<double> point_mass(size);
      point_mass[state] = 1;
      results.push_back(step(point_mass));
    }
    return results;
  };
  return gv::named_list(
      {{"forward",
        each_state(0, [&](const auto& x) { return chain.forward(1, x); })},
       {"backward",
        each_state(1, [&](const auto& x) { return chain.backward(1, x); })}});
}
