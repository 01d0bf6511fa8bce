// Classes of pairs by how far apart their ends lie, and a quota of links for
// each.
#pragma once

#include <array>
#include <utility>

#include "graph/adjacency.h"
#include "graph/nodes.h"
#include "model/draw/detours.h"
#include "model/draw/positions.h"

namespace graphveil {

// A pair's span has two parts. Its band says how near its ends lie, by their
// cosine. Its detour is the shortest other path between them, which has 2
// likely ties, 3, or more. The last span is for shortcuts.
constexpr std::array<float, 3> kBandCosines = {0.75F, 0.5F, 0.25F};
constexpr int kBands = 4;
constexpr int kSpans = kBands * kDetours;
constexpr int kShortcut = kSpans - 1;
using BySpan = std::array<double, kSpans>;

// Whether links of this span can shorten no path by much.
inline bool is_short(int span) { return span < kLonger; }

// A pair that closes a wedge between distant ends mostly runs beside a
// shortcut. If it counted as a path, the two would vouch for each other.
inline bool doubles_shortcut(int span) {
  return span / kDetours >= kBands / 2 && span % kDetours == kTwoTies;
}

class Spans {
 public:
  // `nodes` outlives this object.
  Spans(const Nodes& nodes, Positions positions, Detours detours)
      : nodes_(nodes),
        positions_(std::move(positions)),
        detours_(std::move(detours)) {}

  // The span of two nodes.
  int operator()(int a, int b) const {
    // Unrelated ends have a short detour by chance, unless they have few ties.
    constexpr double kMaxDegreeProduct = 64;
    const int u = nodes_.vertex(a);
    const int v = nodes_.vertex(b);
    const float cosine = positions_.cosine(u, v);
    int band = 0;
    for (const float bound : kBandCosines) band += cosine < bound ? 1 : 0;
    const bool is_unrelated = band == kBands - 1;
    const double product =
        static_cast<double>(detours_.degree(u)) * detours_.degree(v);
    if (is_unrelated && product > kMaxDegreeProduct) return kShortcut;
    const Detour other_path = detours_(u, v);
    if (is_unrelated && other_path == kTwoTies) return kShortcut;
    if (band > 0 && other_path == kLonger) return kShortcut;
    return band * kDetours + other_path;
  }

 private:
  const Nodes& nodes_;
  Positions positions_;
  Detours detours_;
};

class SpanQuota {
 public:
  // Admits every link.
  SpanQuota() = default;
  // Admits so many `links` of each span that is not short. `spans` outlives
  // this object.
  SpanQuota(const Spans& spans, const BySpan& links)
      : spans_(&spans), room_(links) {}

  bool exists() const { return spans_ != nullptr; }

  // Counts the link, unless its span has no room left.
  bool take(const Edge& link) {
    if (!exists()) return true;
    const int span = (*spans_)(link.from, link.to);
    if (!is_short(span) && room_[span] < 0.5) return false;
    --room_[span];
    return true;
  }

  // Counts `change` links like this one, whether or not they have room.
  void count(const Edge& link, int change) {
    if (exists()) room_[(*spans_)(link.from, link.to)] -= change;
  }

 private:
  const Spans* spans_ = nullptr;
  BySpan room_{};
};

}  // namespace graphveil
