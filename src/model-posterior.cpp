// Entry points for the posterior model. They see noisy values only.
#include <chrono>
#include <memory>
#include <vector>

#include "bridge/model.h"
#include "model/posterior.h"

namespace gv = graphveil;

namespace {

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

// Rough times on a laptop.
double expected_seconds(const gv::Evidence& evidence) {
  constexpr double kStart = 0.1;
  constexpr double kPerReleasedEnd = 5e-7;
  constexpr double kPerEdge = 4e-6;
  const double released =
      evidence.flips ? static_cast<double>(evidence.flips->graph.slots()) : 0;
  return kStart + kPerReleasedEnd * released +
         kPerEdge * gv::posterior_edges(evidence).front();
}

}  // namespace

// A list of canonical edge matrices, a list of their edges' levels from 0 if
// the evidence has any, and the number of clusters in the model.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_posterior_draws(const Rcpp::List& list, int draws, double seed,
                               int threads, const Rcpp::Function& progress) {
  const gv::Evidence evidence = gv::evidence_from(list);
  const gv::Workers workers =
      timed_workers(threads, progress, draws * expected_seconds(evidence));
  gv::Fit fit(evidence, static_cast<std::uint64_t>(seed), workers);
  Rcpp::List graphs(draws);
  Rcpp::List levels(draws);
  const auto level_model =
      evidence.levels ? std::make_unique<gv::LevelModel>(fit) : nullptr;
  gv::ShortcutModel shortcuts(fit, draws > 1);
  for (int draw = 0; draw < draws; ++draw) {
    const std::vector<gv::Edge> links =
        gv::posterior_draw(fit, shortcuts, level_model.get());
    graphs[draw] = gv::matrix_of(links, evidence.nodes);
    if (level_model) levels[draw] = level_model->draw(links);
  }
  return Rcpp::List::create(Rcpp::Named("edges") = graphs,
                            Rcpp::Named("levels") = levels,
                            Rcpp::Named("clusters") = fit.model.clusters());
}
