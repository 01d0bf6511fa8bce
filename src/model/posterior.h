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
#include "model/draw/triadic_closure.h"
#include "model/draw/triangle_reweighting.h"
#include "model/fit/fit.h"
#include "model/rewire/dependent_terms.h"
#include "model/rewire/rewiring.h"

namespace graphveil {

// The stages of one draw, in the order that posterior_draw() takes them.
class Draw {
 public:
  using Candidates = std::vector<Candidate>;

  // `fit` outlives this object.
  explicit Draw(Fit& fit)
      : fit_(fit),
        evidence_(fit.evidence),
        nodes_(evidence_.nodes),
        flips_(evidence_.flips_or_null()),
        goal_(evidence_, fit.lanes),
        reciprocity_(evidence_, fit.lanes, fit.random.word()),
        mixings_(fit.mixings),
        noise_(fit.random.word()) {}

  const Margins& margins() const { return margins_; }

  Candidates list() {
    return Listing(fit_.model, flips_, reciprocity_, mixings_, fit_.random,
                   fit_.workers.monitor)
        .list(fit_.edges);
  }

  // Flips that lose half of the edges keep few triangles whole.
  bool shows_triangles() const {
    return evidence_.closure.exists() && flips_ != nullptr &&
           flips_->lose < 0.5;
  }

  void close_triads(Candidates& pairs) const {
    sort_candidates(pairs, nodes_.size());
    graphveil::close_triads(pairs, fit_.model, clustered(), fit_.workers);
  }

  // Deals the degrees, and sets the goals that are sums over links.
  void set_margins(const Candidates& pairs) {
    // Real networks have gaps within about this share of a random graph's.
    constexpr double kGapSpread = 0.3;
    // A miss of this share moves the assortativity by about as much.
    constexpr double kGapSlack = 0.02;
    margins_.degrees = deal_degrees(
        fit_.degrees,
        degree_keys(fit_.degrees, flips_ != nullptr ? &pairs : nullptr,
                    nodes_.size(), fit_.random),
        nodes_, reciprocity_.share(), mixings_, fit_.random);
    for (Mixing& mixing : mixings_) {
      mixing.rake(margins_.degrees);
      margins_.add(mixing, pairs, goal_);
    }
    // Flips show the gap by themselves, but circles would invent one.
    if (!evidence_.gap.exists() && flips_ != nullptr) return;
    const double usual = margins_.usual_gap(
        pairs, expected_degrees(pairs, nodes_.size()), fit_.edges);
    margins_.gap =
        goal_(combine(evidence_.gap, {usual, std::pow(kGapSpread * usual, 2)}),
              usual);
    const double slack = evidence_.gap.exists() ? kGapSlack : kGapSpread / 3;
    margins_.gap.slack = std::max(margins_.gap.slack, slack * usual);
  }

  void add_circles(Candidates& pairs) {
    circle_ =
        graphveil::add_circles(pairs, fit_.model, margins_.degrees, mixings_,
                               evidence_, reciprocity_.share(), fit_.random);
  }

  // Balances the `pairs`, and draws from them. All attempts share their noise,
  // so that they differ by the tilt alone.
  Trial attempt(Candidates& pairs) const {
    ModelRandom noise(noise_);
    balance(pairs, margins_, fit_.edges, fit_.workers);
    std::vector<Edge> ranked = rank_candidates(pairs, reciprocity_, noise);
    return {Matching(fit_.model, flips_, margins_.degrees, fit_.edges)
                .draw(std::move(ranked), noise),
            evidence_, fit_.workers};
  }

  Goal closure_goal(const Trial& untilted, const Candidates& pairs) const {
    return graphveil::closure_goal(evidence_, untilted, pairs, goal_);
  }

  Trial tilt(Trial untilted, Candidates& pairs, const Goal& closure) {
    return tilt_to(
        closure, std::move(untilted), pairs,
        [&](Candidates& current, const Trial* stalled) {
          return slopes(current, stalled, closure);
        },
        [this](Candidates& tilted) { return attempt(tilted); });
  }

  std::vector<Edge> rewire(Trial trial, const Candidates& pairs,
                           const Goal& closure) {
    Shape shape;
    shape.mutual = mutual_score(trial.links, nodes_, reciprocity_, goal_);
    // A swap closes a triangle, or as much as an edge does on average.
    shape.closure = {
        closure, trial.closure,
        std::max(3.0 / evidence_.pivot, closure.value / fit_.edges)};
    score_components(shape, trial.links, evidence_, goal_);
    Scorecard card(trial.links, margins_, shape, nodes_);
    if (card.is_met()) return std::move(trial.links);
    return Rewiring(trial.links, card, pairs, fit_.model, evidence_,
                    fit_.random)
        .run(fit_.workers.monitor);
  }

 private:
  double clustered() const {
    return clustering(evidence_, fit_.degrees, reciprocity_.share());
  }

  std::vector<float> slopes(Candidates& pairs, const Trial* stalled,
                            const Goal& closure) {
    // Pairs that the tilt has left below this floor only cost time.
    constexpr double kFloor = 0.02;
    // Where the flips lack triangles, wedges are offered at so much of the
    // closure that is missing. More would displace real links.
    constexpr double kWedgeOdds = 0.5;
    // In a large graph, circles hold nearly all triangles, so none are sought.
    if (!circle_.empty() && fit_.edges > kManyEdges) {
      return circle_slopes(pairs, circle_, nodes_);
    }
    thin(pairs, kFloor, fit_.random);
    if (stalled != nullptr && circle_.empty()) {
      add_wedges(pairs, stalled->links, nodes_,
                 kWedgeOdds * (1 - stalled->closure / closure.value),
                 fit_.random);
    }
    return TriangleSupport(pairs, nodes_).log_ratios(pairs, fit_.workers);
  }

  Fit& fit_;
  const Evidence& evidence_;
  const Nodes& nodes_;
  const Flips* flips_;
  GoalSetter goal_;
  Reciprocity reciprocity_;
  std::vector<Mixing> mixings_;  // raked to this draw's degrees
  std::uint64_t noise_;
  Margins margins_;
  std::vector<int> circle_;
};

// The links of a plausible original, in canonical order.
inline std::vector<Edge> posterior_draw(Fit& fit) {
  constexpr int kSweepsBetweenDraws = 2;  // enough to move doubtful nodes
  if (fit.edges == 0) return {};
  fit.sweep(kSweepsBetweenDraws);
  Draw draw(fit);
  Draw::Candidates pairs = draw.list();
  if (draw.shows_triangles()) draw.close_triads(pairs);
  draw.set_margins(pairs);
  if (fit.evidence.closure.exists() && !draw.shows_triangles()) {
    draw.add_circles(pairs);
  }
  sort_candidates(pairs, fit.evidence.nodes.size());
  Trial trial = draw.attempt(pairs);
  const Goal closure = draw.closure_goal(trial, pairs);
  return draw.rewire(draw.tilt(std::move(trial), pairs, closure), pairs,
                     closure);
}

}  // namespace graphveil
