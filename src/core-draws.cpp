// The meter's draws. Each sets up a sampler for the granted epsilon, and
// returns the noisy answer with what that sampler really `used`.
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "bridge/core.h"
#include "bridge/query.h"
#include "mechanism/exponential.h"
#include "mechanism/flipped_graph.h"
#include "mechanism/groups.h"
#include "mechanism/ladder.h"
#include "mechanism/levels.h"
#include "mechanism/rounding.h"
#include "mechanism/sparse_flips.h"
#include "mechanism/spectrum_noise.h"

namespace gv = graphveil;
using Rcpp::List;

namespace {

List used_decay(double rate, double sensitivity, double slack = 0,
                const std::string& unit = "edge") {
  return gv::named_list({{"law", "decay"},
                         {"unit", unit},
                         {"rate", rate},
                         {"sensitivity", sensitivity},
                         {"slack", slack}});
}

// The count that a `request` names, for the grant's unit. Its exact `values`
// are secret.
struct ExactCount {
  ExactCount(const gv::Grant& grant, const List& request)
      : count(gv::find_count(gv::field<std::string>(request, "name"),
                             gv::unit_from(grant.unit))) {
    const gv::EdgeSet& edges = grant.secret.edges;
    const gv::Query query =
        gv::query_from(request, edges.space.directed(),
                       {grant.threads, std::cref(grant.monitor)});
    sensitivity = count.sensitivity(query);
    values =
        gv::exact_values(count, edges, grant.secret.levels, query, grant.key);
  }

  gv::Count count;
  double sensitivity;
  gv::Values values;
};

List laplace_answer(const gv::Grant& grant, const ExactCount& exact) {
  const double rate = grant.epsilon / (grant.adjacency * exact.sensitivity);
  const gv::DiscreteLaplace noise(rate);
  gv::KeyStream stream(grant.key, 0, 0);
  return gv::named_list(
      {{"values", gv::add_laplace(exact.values, noise, stream)},
       {"rate", rate},
       {"step", exact.count.step()},
       {"used", used_decay(noise.rate(), exact.sensitivity, 0, grant.unit)}});
}

// Of the noise's width, only the public least one is given out.
List ladder_answer(const gv::Grant& grant, const ExactCount& exact, int floor) {
  const gv::Ladder ladder(grant.epsilon / grant.adjacency, floor,
                          static_cast<int>(std::ceil(exact.sensitivity)));
  gv::KeyStream stream(grant.key, 0, 0);
  const auto noisy = ladder.add(stream, exact.values.at(0), exact.values.at(1));
  return gv::named_list(
      {{"values", static_cast<double>(noisy)},
       {"rate", ladder.rate()},
       {"steps", ladder.steps()},
       {"width", ladder.least_width()},
       {"used", gv::named_list({{"law", "ladder"},
                                {"unit", "edge"},
                                {"sensitivity", exact.sensitivity},
                                {"rate", ladder.rate()},
                                {"steps", ladder.steps()},
                                {"width", ladder.least_width()}})}});
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_flips(const Rcpp::List& granted, bool by_column) {
  const gv::Grant grant(granted);
  const gv::EdgeSet& input = grant.secret.edges;
  const double q = gv::sampled_flip_probability(grant.epsilon, grant.adjacency);
  const gv::FlipPlan plan(input.space, q);
  const gv::FlippedGraph release(input, plan, grant.key, 0, grant.threads,
                                 gv::stage(grant.monitor, 0, 0.6));
  const gv::EdgeMatrix edges(release.size(), by_column);
  release.emit([&edges](std::size_t first) { return edges.sink(first); },
               gv::stage(grant.monitor, 0.6, 1));
  return gv::named_list({{"edges", edges.matrix()},
                         {"q", plan.q()},
                         {"used", gv::used_flips(plan)}});
}

// `keep` is in (0, 1/2]. The edges are in rows.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_sparse_flips(const Rcpp::List& granted, double keep) {
  const gv::Grant grant(granted);
  const gv::EdgeSet& input = grant.secret.edges;
  const gv::FlipPlan gains(
      input.space,
      gv::sampled_gain_probability(grant.epsilon, grant.adjacency, keep));
  const gv::EdgeMatrix edges = gv::edge_matrix_of(
      gv::sparse_flips(input, gv::Coin(keep), gains, grant.key, grant.monitor),
      false);
  return gv::named_list({{"edges", edges.matrix()},
                         {"q", gains.q()},
                         {"lose", 1 - keep},
                         {"used", gv::named_list({{"law", "sparse"},
                                                  {"unit", "edge"},
                                                  {"probability", gains.q()},
                                                  {"keep", keep}})}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_levels(const Rcpp::List& granted, int levels) {
  const gv::Grant grant(granted);
  const gv::Secret& input = grant.secret;
  const double redraw =
      gv::sampled_redraw_probability(grant.epsilon, grant.adjacency, levels);
  const gv::FlipPlan plan(input.edges.space, redraw);
  const gv::LevelledEdges output = gv::redraw_levels(
      input.edges, input.levels, levels, plan, grant.key, grant.monitor);
  const gv::EdgeMatrix edges = gv::edge_matrix_of(output.edges, true);
  return gv::named_list({{"edges", edges.matrix()},
                         {"level", output.levels},
                         {"q", plan.q() * levels / (levels + 1)},
                         {"used", gv::used_redraws(plan, levels)}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_exponential(const Rcpp::List& granted, int levels) {
  const gv::Grant grant(granted);
  const double weight = gv::sampled_edge_weight(grant.epsilon, grant.adjacency);
  gv::KeyStream stream(grant.key, 0, 0);
  const gv::Secret& input = grant.secret;
  const gv::GraphIds ids(input.edges.space, levels);
  const gv::LevelledEdges output = ids.graph_of(gv::sample_exponential(
      ids, ids.id_of(input.edges, input.levels), weight, stream));
  const gv::EdgeMatrix edges = gv::edge_matrix_of(output.edges, true);
  return gv::named_list({{"edges", edges.matrix()},
                         {"level", output.levels},
                         {"q", levels * weight / (1 + levels * weight)},
                         {"used", used_decay(-std::log(weight), 1)}});
}

// `positions` are distinct, and count from 1. The answer is in units of the
// heaviest tie. The flags give the kind of graph.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_spectrum(const Rcpp::List& granted,
                             const std::vector<int>& positions, bool joint,
                             double delta, bool directed, bool weighted) {
  const gv::Grant grant(granted);
  const int n = grant.secret.edges.space.vertices();
  const std::size_t count = positions.size();
  std::vector<double> values(count);
  for (std::size_t k = 0; k < count; ++k) {
    values[k] = grant.secret.spectrum.at(positions[k] - 1);
  }
  if (std::isinf(grant.epsilon)) {
    return gv::named_list(
        {{"noisy", values}, {"scale", 0.0}, {"used", used_decay(R_PosInf, 1)}});
  }
  const double edge = gv::heaviest_edge(directed, weighted);
  const double steps = edge * gv::kGridStepsPerEdge;
  const gv::SpectrumNoise noise(
      {joint, n, grant.epsilon, delta, grant.adjacency, edge}, count);
  gv::KeyStream stream(grant.key, 0, 0);
  const List used =
      joint ? used_decay(noise.rate(), steps, gv::grid_slack(n, count))
            : gv::named_list({{"law", "confined"},
                              {"unit", "edge"},
                              {"rate", noise.rate()},
                              {"sensitivity", steps},
                              {"slack", gv::grid_slack(n, 1)},
                              {"width", n * gv::kGridStepsPerUnit},
                              {"values", static_cast<double>(count)}});
  return gv::named_list({{"noisy", noise.release(values, stream)},
                         {"scale", noise.scale()},
                         {"used", used}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_counts(const Rcpp::List& granted,
                           const Rcpp::List& request) {
  const gv::Grant grant(granted);
  const ExactCount exact(grant, request);
  const gv::Noise noise = exact.count.noise;
  if (noise == gv::Noise::kLaplace) return laplace_answer(grant, exact);
  if (noise != gv::Noise::kLadder) throw std::invalid_argument("wrong noise");
  return ladder_answer(grant, exact, gv::field<int>(request, "floor"));
}

// The place, from 1, of a low one among the values of a count.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_choice(const Rcpp::List& granted, const Rcpp::List& request,
                           const std::vector<double>& penalty) {
  const gv::Grant grant(granted);
  const ExactCount exact(grant, request);
  if (exact.count.noise != gv::Noise::kChoice) {
    throw std::invalid_argument("wrong noise");
  }
  // One value can rise while another falls.
  const double spread = 2 * exact.sensitivity;
  const gv::Geometric decay =
      gv::decaying_at(grant.epsilon / (grant.adjacency * spread));
  gv::KeyStream stream(grant.key, 0, 0);
  return gv::named_list(
      {{"place", gv::choose_low(exact.values, penalty, decay, stream) + 1},
       {"used", used_decay(decay.rate(), spread, 0, grant.unit)}});
}

// The `sensitivity` and `step` of a count, which are public.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_count_scale(const Rcpp::List& request, const std::string& unit,
                           bool directed) {
  const gv::Count count = gv::find_count(
      gv::field<std::string>(request, "name"), gv::unit_from(unit));
  return gv::named_list({{"sensitivity", count.sensitivity(gv::query_from(
                                             request, directed, {1, {}}))},
                         {"step", count.step()}});
}

// `order` and the groups count from 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_groups(const Rcpp::List& granted,
                           const std::vector<int>& order,
                           const std::vector<double>& weight, int groups,
                           int passes) {
  const gv::Grant grant(granted);
  const double choices = gv::choices_per_edge(passes);
  const gv::Geometric decay =
      gv::decaying_at(grant.epsilon / (grant.adjacency * choices));
  gv::KeyStream stream(grant.key, 0, 0);
  const gv::LinkedGraph graph(grant.secret.edges);
  const std::vector<int> group =
      gv::private_groups(graph.undirected(), order, weight, groups, passes,
                         decay, stream, grant.monitor);
  return gv::named_list(
      {{"group", group}, {"used", used_decay(decay.rate(), choices)}});
}
