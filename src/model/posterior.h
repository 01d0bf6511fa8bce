// The model behind denoising, posterior spectra, communities and synthesis.
//
// It is an approximate posterior, built in stages. vignettes/model.Rmd gives
// each one with its equations. Those that all draws share are in fit/.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "model/common/totals.h"
#include "model/draw/calibration.h"
#include "model/draw/candidate_list.h"
#include "model/draw/degree_assignment.h"
#include "model/draw/expected_triangles.h"
#include "model/draw/link_selection.h"
#include "model/draw/margins.h"
#include "model/draw/planted_cliques.h"
#include "model/draw/reciprocity.h"
#include "model/draw/shortcuts.h"
#include "model/draw/triadic_closure.h"
#include "model/draw/triangle_reweighting.h"
#include "model/fit/fit.h"
#include "model/levels/level_model.h"
#include "model/rewire/dependent_terms.h"
#include "model/rewire/joining.h"
#include "model/rewire/rewiring.h"

namespace graphveil {

// The stages of one draw, in the order that posterior_draw() takes them.
class Draw {
 public:
  // The arguments outlive this object.
  Draw(Fit& fit, ShortcutModel& shortcuts)
      : fit_(fit),
        shortcuts_(shortcuts),
        evidence_(fit.evidence),
        nodes_(evidence_.nodes),
        flips_(evidence_.flips_or_null()),
        set_target_(evidence_, fit.lane_edges),
        reciprocity_(evidence_, fit.lane_edges, fit.random.word()),
        mixings_(fit.mixings),
        noise_seed_(fit.random.word()) {}

  const Margins& margins() const { return margins_; }

  Candidates list_candidates() {
    return CandidateList(fit_.model, flips_, reciprocity_, mixings_,
                         fit_.random, fit_.workers.monitor)
        .list(fit_.edges);
  }

  // Flips that lose half of the edges leave few triangles intact.
  bool shows_triangles() const {
    return evidence_.closure.exists() && flips_ != nullptr &&
           flips_->lose < 0.5;
  }

  void close_triads(Candidates& pairs) const {
    sort_candidates(pairs, nodes_.size());
    const double transitivity =
        estimate_transitivity(evidence_, fit_.degrees, reciprocity_.coupling());
    graphveil::close_triads(pairs, fit_.model, transitivity, fit_.workers);
  }

  // The links that shortcuts give up need near pairs to go to, and wedges
  // supply those.
  void restrain_shortcuts(Candidates& pairs) {
    if (!shortcuts_.are_rare(pairs)) return;
    sort_candidates(pairs, nodes_.size());
    quota_ = shortcuts_.restrain(pairs);
    if (shows_triangles()) {
      add_wedges(pairs, links_above(1, pairs), nodes_, flips_->lose,
                 fit_.random);
    }
    calibrate_total(pairs, fit_.edges);
  }

  // The levels' model needs odds that know the attributes, but not yet the
  // degrees of this draw, which would pass off false ties as heavy ones.
  void weigh(Candidates& pairs, LevelModel& levels) const {
    constexpr int kRounds = 3;
    sort_candidates(pairs, nodes_.size());
    Margins mixing;
    for (const Mixing& table : mixings_) mixing.add(table, pairs, set_target_);
    for (int round = 0; round < kRounds; ++round) {
      for (const TargetTable& table : mixing.tables)
        calibrate_cells(pairs, table);
    }
    calibrate_total(pairs, fit_.edges);
    levels.weigh(pairs);
    calibrate_total(pairs, fit_.edges);
  }

  // Assigns the degrees, and sets the targets that are sums over links.
  void set_margins(const Candidates& pairs) {
    // Real networks have gaps within about this share of a random graph's.
    constexpr double kGapSpread = 0.3;
    // A miss of this share moves the assortativity by about as much.
    constexpr double kGapTolerance = 0.02;
    margins_.degrees = assign_degrees(
        fit_.degrees,
        degree_keys(fit_.degrees, flips_ != nullptr ? &pairs : nullptr,
                    nodes_.size(), fit_.random),
        nodes_, reciprocity_.coupling(), mixings_, fit_.random);
    for (Mixing& mixing : mixings_) {
      mixing.rake(margins_.degrees);
      margins_.add(mixing, pairs, set_target_);
    }
    // Flips preserve the gap unaided, but planted cliques would distort it.
    if (!evidence_.gap.exists() && flips_ != nullptr) return;
    const double typical = margins_.gap_at_degrees(
        pairs, expected_degrees(pairs, nodes_.size()), fit_.edges);
    margins_.gap = set_target_(
        combine(evidence_.gap, {typical, std::pow(kGapSpread * typical, 2)}),
        typical);
    const double share =
        evidence_.gap.exists() ? kGapTolerance : kGapSpread / 3;
    margins_.gap.tolerance = std::max(margins_.gap.tolerance, share * typical);
  }

  void plant_cliques(Candidates& pairs) {
    clique_ = graphveil::plant_cliques(pairs, fit_.model, margins_.degrees,
                                       mixings_, evidence_,
                                       reciprocity_.coupling(), fit_.random);
  }

  // Calibrates the `pairs`, and draws from them. All attempts use the same
  // random numbers, so that they differ only by the reweighting.
  Trial attempt(Candidates& pairs) const {
    ModelRandom noise(noise_seed_);
    calibrate(pairs, margins_, fit_.edges, fit_.workers);
    std::vector<Edge> ranked = rank_candidates(pairs, reciprocity_, noise);
    return {
        LinkSelection(fit_.model, flips_, margins_.degrees, fit_.edges, quota_)
            .draw(std::move(ranked), noise),
        evidence_, fit_.workers};
  }

  Target closure_target(const Trial& initial, const Candidates& pairs) const {
    return graphveil::closure_target(evidence_, initial, pairs, set_target_);
  }

  Trial reweight(Trial initial, Candidates& pairs, Target& closure) {
    const std::vector<int>& degrees = margins_.degrees;
    const bool has_hub =
        *std::max_element(degrees.begin(), degrees.end()) / 2 > evidence_.pivot;
    return reweight_to(
        closure, has_hub && !clique_.empty() ? evidence_.closure.sd() : 0,
        std::move(initial), pairs,
        [&](Candidates& current, const Trial* stalled) {
          return slopes(current, stalled, closure);
        },
        [this](Candidates& reweighted) { return attempt(reweighted); });
  }

  std::vector<Edge> rewire(Trial trial, const Candidates& pairs,
                           const Target& closure) {
    DependentTerms terms;
    terms.mutual = mutual_term(trial.links, nodes_, reciprocity_, set_target_);
    // A swap closes a triangle, or as much as an edge does on average.
    terms.closure = {
        closure, trial.closure,
        std::max(3.0 / evidence_.pivot, closure.value / fit_.edges)};
    set_components(terms, trial.links, evidence_, set_target_);
    Objective objective(trial.links, margins_, terms, nodes_);
    if (objective.is_met()) return std::move(trial.links);
    return Rewiring(trial.links, objective, pairs, fit_.model, evidence_,
                    quota_, fit_.random)
        .run(fit_.workers.monitor);
  }

  std::vector<Edge> join(std::vector<Edge> links, const Candidates& pairs) {
    if (!fit_.degrees.is_connected()) return links;
    const std::vector<int> root = component_roots(links, nodes_);
    if (!has_strays(root, pairs, nodes_)) return links;
    const std::vector<int> spare =
        spare_links(links, pairs, nodes_, fit_.random);
    // A bridge closes no triangle, so its odds are those of a fresh list.
    Candidates bridges = list_candidates();
    if (quota_.exists()) shortcuts_.restrain(bridges);
    join_pieces(links, spare, root, bridges, nodes_, fit_.random);
    return links;
  }

 private:
  std::vector<float> slopes(Candidates& pairs, const Trial* stalled,
                            const Target& closure) {
    // Pairs that reweighting has left below this probability are thinned out.
    constexpr double kFloor = 0.02;
    // If the flips lack triangles, pairs that close wedges are added at this
    // share of the missing closure. More would displace real links.
    constexpr double kWedgeOdds = 0.5;
    // In a large graph, the planted cliques hold nearly all the triangles.
    if (!clique_.empty() && fit_.edges > kManyEdges) {
      return clique_slopes(pairs, clique_, nodes_);
    }
    thin(pairs, kFloor, fit_.random);
    if (stalled != nullptr && clique_.empty()) {
      add_wedges(pairs, stalled->links, nodes_,
                 kWedgeOdds * (1 - stalled->closure / closure.value),
                 fit_.random);
    }
    return ExpectedTriangles(pairs, nodes_).log_ratios(pairs, fit_.workers);
  }

  Fit& fit_;
  ShortcutModel& shortcuts_;
  const Evidence& evidence_;
  const Nodes& nodes_;
  const Flips* flips_;
  TargetSetter set_target_;
  Reciprocity reciprocity_;
  std::vector<Mixing> mixings_;  // raked to this draw's degrees
  std::uint64_t noise_seed_;
  Margins margins_;
  SpanQuota quota_;
  std::vector<int> clique_;
};

// The links of a plausible original, in canonical order. `levels` is null
// unless the graph is weighted.
inline std::vector<Edge> posterior_draw(Fit& fit, ShortcutModel& shortcuts,
                                        LevelModel* levels = nullptr) {
  constexpr int kSweepsBetweenDraws = 2;  // enough to move uncertain nodes
  if (fit.edges == 0) return {};
  fit.sweep(kSweepsBetweenDraws);
  Draw draw(fit, shortcuts);
  Candidates pairs = draw.list_candidates();
  if (draw.shows_triangles()) draw.close_triads(pairs);
  if (levels != nullptr && levels->is_shown()) draw.weigh(pairs, *levels);
  draw.restrain_shortcuts(pairs);
  draw.set_margins(pairs);
  if (fit.evidence.closure.exists() && !draw.shows_triangles()) {
    draw.plant_cliques(pairs);
  }
  sort_candidates(pairs, fit.evidence.nodes.size());
  Trial trial = draw.attempt(pairs);
  Target closure = draw.closure_target(trial, pairs);
  trial = draw.reweight(std::move(trial), pairs, closure);
  return draw.join(draw.rewire(std::move(trial), pairs, closure), pairs);
}

}  // namespace graphveil
