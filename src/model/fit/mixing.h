// How many links a draw should have within and between the groups of one public
// attribute.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/common/evidence.h"
#include "model/common/totals.h"
#include "model/fit/class_table.h"
#include "model/fit/degree_posterior.h"

namespace graphveil {

class Mixing {
 public:
  Mixing(const Attribute& attribute, const Nodes& nodes,
         const DegreePosterior& degrees, double edges)
      : attribute_(&attribute),
        classes_{&nodes, attribute.groups},
        class_(nodes.size()) {
    for (int node = 0; node < nodes.size(); ++node) {
      class_[node] = classes_.of(node, group(node));
    }
    const std::vector<double> volume =
        volumes([&degrees](int node) { return degrees[node].value; });
    null_ = expected_within(volume);
    const Reading& between = attribute.between;
    within_ =
        combine(attribute.within, {edges - between.value, between.variance});
    within_.value = can_match() ? posterior_total(within_, null_, edges) : 0;
    homophily_ = std::clamp(
        (within_.value - null_) / std::max(edges - null_, kTiny), 0.0, 1.0);
    totals_ = {edges - within_.value, within_.value};
    if (!has_table()) return;
    table_ = classes_.null_table(volume);
    classes_.scale_to(table_, totals_);
    classes_.shrink(table_, attribute.cells);
    for (std::size_t cell = 0; cell < table_.size(); ++cell) {
      // The count varies about its shrunk expectation as a Poisson count does.
      const Reading count =
          combine(attribute.cells[cell], {table_[cell], table_[cell]});
      table_[cell] = std::max(count.value, 0.0);
    }
    classes_.scale_to(table_, totals_);
    estimate_volumes(degrees, volume);
  }

  bool has_table() const { return !attribute_->cells.empty(); }
  int group(int node) const {
    return attribute_->group[classes_.nodes->vertex(node)];
  }
  int class_of(int node) const { return class_[node]; }
  bool matches(int a, int b) const { return group(a) == group(b); }
  int cell(int a, int b) const { return cell_of(class_of(a), class_of(b)); }

  // The estimated links between groups, then within them.
  std::vector<Reading> totals() const {
    return {{totals_[0], within_.variance}, within_};
  }

  // The same for each cell, if the attribute's table was read.
  std::vector<Reading> cells() const {
    std::vector<Reading> estimates;
    for (std::size_t cell = 0; cell < table_.size(); ++cell) {
      estimates.push_back(
          {table_[cell],
           std::min(attribute_->cells[cell].variance, table_[cell])});
    }
    return estimates;
  }

  // The links within groups that the degrees alone would give.
  double null_within() const { return null_; }
  // The assortativity, or 0 if that is negative.
  double homophily() const { return homophily_; }

  // Each class's estimated volume, over the sum of its `degrees`.
  std::vector<double> volume_ratios(const std::vector<int>& degrees) const {
    std::vector<double> ratio =
        volumes([&degrees](int node) { return degrees[node]; });
    for (std::size_t c = 0; c < ratio.size(); ++c) {
      ratio[c] = (volume_[c] + 1) / (ratio[c] + 1);
    }
    return ratio;
  }

  // Rakes the table (Deming and Stephan) so that its margins agree with a
  // draw's degrees. No graph could have both otherwise.
  void rake(const std::vector<int>& degrees) {
    constexpr int kSteps = 20;  // the margins start close
    if (!has_table()) return;
    const std::vector<double> wanted =
        volumes([&degrees](int node) { return degrees[node]; });
    for (int step = 0; step < kSteps; ++step) {
      const std::vector<double> current = classes_.margins(table_);
      classes_.each_cell([&](int g, int h) {
        table_[cell_of(g, h)] *= std::sqrt(wanted[g] / (current[g] + kTiny) *
                                           wanted[h] / (current[h] + kTiny));
      });
      classes_.scale_to(table_, totals_);
    }
  }

 private:
  template <typename Degree>
  std::vector<double> volumes(const Degree& degree) const {
    std::vector<double> sums(classes_.size());
    for (int node = 0; node < classes_.nodes->size(); ++node) {
      sums[class_of(node)] += degree(node);
    }
    return sums;
  }

  int partner(int c) const {
    return c % classes_.groups +
           classes_.groups * classes_.nodes->partner(classes_.part(c));
  }

  double expected_within(const std::vector<double>& volume) const {
    const std::vector<double> sums = classes_.part_volumes(volume);
    double within = 0;
    for (int c = 0; c < classes_.size(); ++c) {
      within += volume[c] * volume[partner(c)] / sums[classes_.part(c)] / 2;
    }
    return within;
  }

  // The two sides of a bipartite graph often share no group.
  bool can_match() const {
    return expected_within(volumes([](int) { return 1; })) > 0;
  }

  // Estimates each class's volume from both the table and the degrees.
  void estimate_volumes(const DegreePosterior& degrees,
                        const std::vector<double>& volume) {
    // Members of a group are somewhat alike, so their errors add up faster.
    constexpr double kCorrelation = 0.05;
    const std::vector<double> size = volumes([](int) { return 1; });
    const std::vector<double> errors =
        volumes([&degrees](int node) { return degrees[node].variance; });
    std::vector<double> variances;
    for (std::size_t cell = 0; cell < table_.size(); ++cell) {
      // A count cannot be negative, so a small one is off by about its size.
      variances.push_back(std::min(attribute_->cells[cell].variance,
                                   table_[cell] * table_[cell]));
    }
    const std::vector<double> noise = classes_.margins(variances);
    volume_ = classes_.margins(table_);
    for (std::size_t c = 0; c < volume_.size(); ++c) {
      volume_[c] =
          combine({volume_[c], noise[c]},
                  {volume[c], errors[c] * (1 + kCorrelation * size[c])})
              .value;
    }
  }

  const Attribute* attribute_;
  Classes classes_;
  std::vector<int> class_;
  Reading within_;
  double null_ = 0;  // see null_within()
  double homophily_ = 0;
  BetweenWithin totals_{};
  std::vector<double> table_;
  std::vector<double> volume_;
};

}  // namespace graphveil
