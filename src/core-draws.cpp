// The meter's draws. Each sets up a sampler for the granted epsilon, and
// returns the noisy answer with what that sampler really `used`.
#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "bridge/core.h"
#include "bridge/query.h"
#include "mechanism/exponential.h"
#include "mechanism/flipped_graph.h"
#include "mechanism/groups.h"
#include "mechanism/levels.h"
#include "mechanism/rounding.h"
#include "mechanism/sparse_flips.h"
#include "mechanism/spectrum_noise.h"
#include "random/laplace.h"

namespace gv = graphveil;
using Rcpp::List;
using Rcpp::Named;

namespace {

List used_decay(double rate, double sensitivity, double slack = 0) {
  return List::create(Named("law") = "decay", Named("rate") = rate,
                      Named("sensitivity") = sensitivity,
                      Named("slack") = slack);
}

// A law is for neighbours that differ in an edge, unless it says otherwise.
List used_on(const gv::Statistic& exact, List used) {
  used["unit"] = exact.by_vertex ? "vertex" : "edge";
  return used;
}

// The order of capping has a stream of its own.
gv::Statistic capped_at_random(const gv::Grant& grant, const List& query) {
  const gv::EdgeSet& edges = grant.secret.edges;
  gv::KeyStream stream(grant.key, 1, 0);
  return gv::capped_statistic_of(
      edges, query, gv::random_ranks(edges.space.vertices(), stream),
      grant.monitor);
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
  return List::create(Named("edges") = edges.matrix(), Named("q") = plan.q(),
                      Named("used") = gv::used_flips(plan));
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
  return List::create(
      Named("edges") = edges.matrix(), Named("q") = gains.q(),
      Named("lose") = 1 - keep,
      Named("used") =
          List::create(Named("law") = "sparse",
                       Named("probability") = gains.q(), Named("keep") = keep));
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
  return List::create(
      Named("edges") = edges.matrix(), Named("level") = output.levels,
      Named("q") = plan.q() * levels / (levels + 1),
      Named("used") = List::create(Named("law") = "redraws",
                                   Named("probability") = plan.q(),
                                   Named("states") = levels + 1));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_exponential(const Rcpp::List& granted) {
  const gv::Grant grant(granted);
  const double weight = gv::sampled_edge_weight(grant.epsilon, grant.adjacency);
  gv::KeyStream stream(grant.key, 0, 0);
  const gv::EdgeMatrix edges = gv::edge_matrix_of(
      gv::sample_exponential(grant.secret.edges, weight, stream), true);
  return List::create(Named("edges") = edges.matrix(),
                      Named("q") = weight / (1 + weight),
                      Named("used") = used_decay(-std::log(weight), 1));
}

// `positions` are distinct, and count from 1.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_spectrum(const Rcpp::List& granted,
                             const std::vector<int>& positions, bool joint,
                             double delta) {
  const gv::Grant grant(granted);
  const int n = grant.secret.edges.space.vertices();
  const std::size_t count = positions.size();
  std::vector<double> values(count);
  for (std::size_t k = 0; k < count; ++k) {
    values[k] = grant.secret.spectrum.at(positions[k] - 1);
  }
  if (std::isinf(grant.epsilon)) {
    return List::create(Named("noisy") = values, Named("scale") = 0.0,
                        Named("used") = used_decay(R_PosInf, 1));
  }
  const gv::SpectrumNoise noise(
      {joint, n, grant.epsilon, delta, grant.adjacency}, count);
  gv::KeyStream stream(grant.key, 0, 0);
  const List used =
      joint ? used_decay(noise.rate(), gv::kGridStepsPerEdge,
                         gv::grid_slack(n, count))
            : List::create(Named("law") = "confined",
                           Named("rate") = noise.rate(),
                           Named("sensitivity") = gv::kGridStepsPerEdge,
                           Named("slack") = gv::grid_slack(n, 1),
                           Named("width") = n * gv::kGridStepsPerUnit,
                           Named("values") = static_cast<double>(count));
  return List::create(Named("noisy") = noise.release(values, stream),
                      Named("scale") = noise.scale(), Named("used") = used);
}

// A query with a `max_degree` hides a vertex.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_counts(const Rcpp::List& granted, const Rcpp::List& query) {
  const gv::Grant grant(granted);
  const gv::Statistic exact =
      query.containsElementNamed("max_degree")
          ? capped_at_random(grant, query)
          : gv::statistic_of(grant.secret.edges, query,
                             {grant.threads, std::cref(grant.monitor)});
  const double rate = grant.epsilon / (grant.adjacency * exact.sensitivity);
  const gv::DiscreteLaplace noise(rate);
  gv::KeyStream stream(grant.key, 0, 0);
  std::vector<double> values;
  values.reserve(exact.values.size());
  for (const std::int64_t value : exact.values) {
    values.push_back(static_cast<double>(noise.add(stream, value)));
  }
  return List::create(Named("values") = values, Named("rate") = rate,
                      Named("used") = used_on(
                          exact, used_decay(noise.rate(), exact.sensitivity)));
}

// Of the noise's width, only the public least one is given out.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_ladder(const Rcpp::List& granted, const Rcpp::List& query) {
  const gv::Grant grant(granted);
  const gv::LocalCount count = gv::local_count_of(
      grant.secret.edges, query, {grant.threads, std::cref(grant.monitor)});
  const gv::Ladder ladder(grant.epsilon / grant.adjacency,
                          gv::positive_setting(query, "floor"), count.growth);
  gv::KeyStream stream(grant.key, 0, 0);
  return List::create(
      Named("values") = static_cast<double>(ladder.add(stream, count)),
      Named("rate") = ladder.rate(), Named("steps") = ladder.steps(),
      Named("width") = ladder.least_width(),
      Named("used") =
          List::create(Named("law") = "ladder", Named("rate") = ladder.rate(),
                       Named("steps") = ladder.steps(),
                       Named("width") = ladder.least_width()));
}

// The place, from 1, of one of the `caps`. The weight of each is lowered by
// about exp(-lean), which is public.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_cap(const Rcpp::List& granted, const std::vector<int>& caps,
                        const std::vector<double>& lean) {
  const gv::Grant grant(granted);
  const gv::Statistic harms = capped_at_random(
      grant, List::create(Named("name") = "harms", Named("caps") = caps));
  // One score can rise while another falls.
  const double spread = 2 * harms.sensitivity;
  const gv::Geometric decay =
      gv::decaying_at(grant.epsilon / (grant.adjacency * spread));
  std::vector<std::int64_t> scores;
  for (std::size_t k = 0; k < caps.size(); ++k) {
    const double penalty = std::min(0x1p60, lean.at(k) / decay.rate());
    scores.push_back(-harms.values[k] - std::llround(penalty));
  }
  gv::KeyStream stream(grant.key, 0, 0);
  return List::create(
      Named("place") = gv::choose(scores, decay, stream) + 1,
      Named("used") = used_on(harms, used_decay(decay.rate(), spread)));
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
      gv::private_groups(gv::skeleton(graph.links, graph.nodes), order, weight,
                         groups, passes, decay, stream, grant.monitor);
  return List::create(Named("group") = group,
                      Named("used") = used_decay(decay.rate(), choices));
}
