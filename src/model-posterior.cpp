// Entry points for the posterior model. They see noisy values only.
#include <chrono>
#include <vector>

#include "bridge.h"
#include "model/isotonic.h"
#include "model/posterior.h"

namespace gv = graphveil;

namespace {

gv::NoisyCounts counts_from(const Rcpp::List& counts) {
  return {Rcpp::as<std::vector<double>>(counts["values"]), counts["rate"]};
}

gv::Reading reading_from(const Rcpp::List& reading) {
  return {reading["value"], reading["variance"]};
}

// R/model-posterior.R describes the list.
gv::Evidence evidence_from(const Rcpp::List& list) {
  gv::Evidence evidence;
  evidence.n = list["n"];
  if (list.containsElementNamed("flips")) {
    const Rcpp::List flips = list["flips"];
    evidence.flips = {gv::adjacency_from(flips["edges"], evidence.n),
                      flips["q"]};
  } else {
    evidence.groups = list["groups"];
    evidence.group = Rcpp::as<std::vector<int>>(list["group"]);
    evidence.group_edges = counts_from(list["group_edges"]);
  }
  if (list.containsElementNamed("degrees")) {
    evidence.degrees = counts_from(list["degrees"]);
    evidence.edges = reading_from(list["edges"]);
  }
  if (list.containsElementNamed("closure")) {
    evidence.closure = reading_from(list["closure"]);
    evidence.pivot = list["pivot"];
  }
  return evidence;
}

// The model's stages vary in number, so its progress is a guess from the time
// taken so far and the `expected` seconds.
gv::Workers timed_workers(int threads, const Rcpp::Function& progress,
                          double expected) {
  using Clock = std::chrono::steady_clock;
  return {threads, [monitor = gv::monitor_from(progress), start = Clock::now(),
                    expected](double) {
            const std::chrono::duration<double> spent = Clock::now() - start;
            monitor(spent.count() / (spent.count() + expected / 2));
          }};
}

double expected_seconds(const gv::Evidence& evidence) {
  const double released =
      evidence.flips ? static_cast<double>(evidence.flips->graph.slots()) : 0;
  return 0.1 + 5e-7 * released + 4e-6 * evidence.expected_edges();
}

SEXP matrix_of(const std::vector<gv::Edge>& edges) {
  const gv::EdgeMatrix matrix(edges.size());
  auto sink = matrix.sink();
  for (const gv::Edge& edge : edges) sink(edge.from, edge.to);
  return matrix.matrix();
}

}  // namespace

// A list of canonical edge matrices, and the number of blocks in the model.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_posterior_draws(const Rcpp::List& list, int draws, double seed,
                               int threads, const Rcpp::Function& progress) {
  const gv::Evidence evidence = evidence_from(list);
  const gv::Workers workers =
      timed_workers(threads, progress, draws * expected_seconds(evidence));
  gv::Posterior posterior(evidence, static_cast<std::uint64_t>(seed), workers);
  Rcpp::List graphs(draws);
  for (int draw = 0; draw < draws; ++draw) {
    graphs[draw] = matrix_of(posterior.draw());
  }
  return Rcpp::List::create(Rcpp::Named("edges") = graphs,
                            Rcpp::Named("blocks") = posterior.blocks());
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_project_ascending(std::vector<double> values) {
  gv::project_ascending(values);
  return values;
}
