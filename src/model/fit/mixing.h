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
    chance_ = within_by_chance(volume);
    const Reading& between = attribute.between;
    within_ =
        combine(attribute.within, {edges - between.value, between.variance});
    within_.value = can_match() ? believe(within_, chance_, edges) : 0;
    strength_ = std::clamp(
        (within_.value - chance_) / std::max(edges - chance_, kTiny), 0.0, 1.0);
    totals_ = {edges - within_.value, within_.value};
    if (!has_table()) return;
    table_ = classes_.by_chance(volume);
    classes_.scale_to(table_, totals_);
    classes_.shrink(table_, attribute.cells);
    for (std::size_t cell = 0; cell < table_.size(); ++cell) {
      // From the cell's expectation to its count, which has Poisson scatter.
      const Reading count =
          combine(attribute.cells[cell], {table_[cell], table_[cell]});
      table_[cell] = std::max(count.value, 0.0);
    }
    classes_.scale_to(table_, totals_);
    weigh_volumes(degrees, volume);
  }

  bool has_table() const { return !attribute_->cells.empty(); }
  int group(int node) const {
    return attribute_->group[classes_.nodes->vertex(node)];
  }
  int class_of(int node) const { return class_[node]; }
  bool matches(int a, int b) const { return group(a) == group(b); }
  int cell(int a, int b) const { return cell_of(class_of(a), class_of(b)); }

  // What is believed of the links between groups, then of those within one.
  std::vector<Reading> totals() const {
    return {{totals_[0], within_.variance}, within_};
  }

  // The same for each cell, if the attribute's table was read.
  std::vector<Reading> cells() const {
    std::vector<Reading> beliefs;
    for (std::size_t cell = 0; cell < table_.size(); ++cell) {
      beliefs.push_back(
          {table_[cell],
           std::min(attribute_->cells[cell].variance, table_[cell])});
    }
    return beliefs;
  }

  // The links within groups that degrees alone would give.
  double chance() const { return chance_; }
  // The assortativity, or 0 if that is negative.
  double strength() const { return strength_; }

  // The factor by which each class's degrees fall short of its volume.
  std::vector<double> shortfall(const std::vector<int>& degrees) const {
    std::vector<double> ratio =
        volumes([&degrees](int node) { return degrees[node]; });
    for (std::size_t c = 0; c < ratio.size(); ++c) {
      ratio[c] = (volume_[c] + 1) / (ratio[c] + 1);
    }
    return ratio;
  }

  // Scales the table's rows and columns to a draw's degrees, which a graph
  // could not have together otherwise (Deming and Stephan's raking).
  void rake(const std::vector<int>& degrees) {
    constexpr int kSteps = 20;  // the margins start close
    if (!has_table()) return;
    const std::vector<double> wanted =
        volumes([&degrees](int node) { return degrees[node]; });
    for (int step = 0; step < kSteps; ++step) {
      const std::vector<double> have = classes_.margins(table_);
      classes_.each_cell([&](int g, int h) {
        table_[cell_of(g, h)] *= std::sqrt(wanted[g] / (have[g] + kTiny) *
                                           wanted[h] / (have[h] + kTiny));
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

  int opposite(int c) const {
    return c % classes_.groups +
           classes_.groups * classes_.nodes->partner(classes_.part(c));
  }

  double within_by_chance(const std::vector<double>& volume) const {
    const std::vector<double> sums = classes_.part_volumes(volume);
    double within = 0;
    for (int c = 0; c < classes_.size(); ++c) {
      within += volume[c] * volume[opposite(c)] / sums[classes_.part(c)] / 2;
    }
    return within;
  }

  // The two sides of a bipartite graph often share no group.
  bool can_match() const {
    return within_by_chance(volumes([](int) { return 1; })) > 0;
  }

  // A class's volume shows both in the table and in its nodes' degrees.
  void weigh_volumes(const DegreePosterior& degrees,
                     const std::vector<double>& volume) {
    // Members of a group are somewhat alike, so their errors add up faster.
    constexpr double kCorrelation = 0.05;
    const std::vector<double> size = volumes([](int) { return 1; });
    const std::vector<double> doubt =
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
      volume_[c] = combine({volume_[c], noise[c]},
                           {volume[c], doubt[c] * (1 + kCorrelation * size[c])})
                       .value;
    }
  }

  const Attribute* attribute_;
  Classes classes_;
  std::vector<int> class_;
  Reading within_;
  double chance_ = 0;
  double strength_ = 0;
  ByMatch totals_{};
  std::vector<double> table_;
  std::vector<double> volume_;
};

}  // namespace graphveil
