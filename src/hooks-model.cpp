// Runs each stage of the model alone, for tests. Nodes count from 1, and
// candidates are a list of `from`, `to` and `odds`.
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "bridge/model.h"
#include "model/posterior.h"
#include "model/spectrum/prior_chain.h"

namespace gv = graphveil;
using Rcpp::List;
using Rcpp::Named;
using Numbers = std::vector<double>;

namespace {

std::vector<gv::Candidate> candidates_from(const List& list) {
  const std::vector<int> from = list["from"];
  const std::vector<int> to = list["to"];
  const Numbers odds = list["odds"];
  std::vector<gv::Candidate> candidates;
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

List list_of(const std::vector<gv::Candidate>& pairs) {
  const std::size_t size = pairs.size();
  return List::create(
      Named("from") = collect(size, [&](int k) { return pairs[k].from + 1; }),
      Named("to") = collect(size, [&](int k) { return pairs[k].to + 1; }),
      Named("odds") = collect(size, [&](int k) { return pairs[k].odds; }));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double cpp_believe(const Rcpp::List& reading, double usual, double top) {
  return gv::believe(gv::reading_from(reading), usual, top);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_shrink_counts(const Rcpp::List& readings,
                                      const std::vector<double>& typical) {
  return gv::shrink_counts(gv::readings_from(readings), typical);
}

// What the stages before a draw make of the evidence.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_model_fit(const Rcpp::List& list, double seed) {
  const gv::Evidence evidence = gv::evidence_from(list);
  const gv::Workers workers{1, [](double) {}};
  const gv::Fit fit(evidence, static_cast<std::uint64_t>(seed), workers);
  const std::size_t n = evidence.nodes.size();
  List tables;
  for (const gv::Mixing& mixing : fit.mixings) {
    const std::vector<gv::Reading> cells = mixing.cells();
    tables.push_back(List::create(
        Named("within") = mixing.totals()[1].value,
        Named("cells") =
            collect(cells.size(), [&](int k) { return cells[k].value; })));
  }
  return List::create(Named("edges") = fit.edges, Named("mixings") = tables,
                      Named("degrees") = collect(
                          n, [&](int v) { return fit.degrees[v].value; }),
                      Named("clusters") = collect(
                          n, [&](int v) { return fit.model.cluster(v); }));
}

// One `stage` of a draw, from the `given` candidates, degrees and edges.
// [[Rcpp::export(rng = false)]]
SEXP cpp_model_stage(const Rcpp::List& list, const std::string& stage,
                     const Rcpp::List& given, double seed) {
  const gv::Evidence evidence = gv::evidence_from(list);
  const gv::Workers workers{1, [](double) {}};
  gv::Fit fit(evidence, static_cast<std::uint64_t>(seed), workers);
  gv::Draw draw(fit);
  if (stage == "list") return list_of(draw.list());
  std::vector<gv::Candidate> pairs = candidates_from(given["candidates"]);
  if (stage == "triads") {
    draw.close_triads(pairs);
    return list_of(pairs);
  }
  draw.set_margins(pairs);
  if (stage == "deal") return Rcpp::wrap(draw.margins().degrees);
  if (stage == "circles") {
    draw.add_circles(pairs);
    return list_of(pairs);
  }
  if (stage == "rewire") {
    const gv::Trial start(gv::links_from(given["edges"], evidence.nodes),
                          evidence, workers);
    return gv::matrix_of(
        draw.rewire(start, pairs, draw.closure_goal(start, pairs)),
        evidence.nodes);
  }
  gv::Trial trial = draw.attempt(pairs);
  if (stage == "balance") return list_of(pairs);
  if (stage == "tilt") {
    trial = draw.tilt(trial, pairs, draw.closure_goal(trial, pairs));
  }
  return gv::matrix_of(trial.links, evidence.nodes);
}

// The step of the spectrum's prior from the first of two bands to the second,
// by ahead() from each state and by back() from each. `style` counts from 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_spectrum_step(const std::vector<double>& low,
                             const std::vector<double>& high, double top,
                             int style) {
  const gv::SpectrumGrid grid(low, high, top);
  const gv::SpectrumChain chain(grid, gv::kSpectrumStyles.at(style));
  const auto each_state = [&](std::size_t i, const auto& step) {
    const std::size_t size = (grid.end[i] - grid.begin[i]) * chain.paces();
    std::vector<std::vector<double>> results;
    for (std::size_t state = 0; state < size; ++state) {
      std::vector<double> sure(size);
      sure[state] = 1;
      results.push_back(step(sure));
    }
    return results;
  };
  return Rcpp::List::create(
      Rcpp::Named("ahead") =
          each_state(0, [&](const auto& x) { return chain.ahead(1, x); }),
      Rcpp::Named("back") =
          each_state(1, [&](const auto& x) { return chain.back(1, x); }));
}
