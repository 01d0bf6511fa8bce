// Tables of the links between classes of nodes. A class is a group of vertices
// within one part: its number is the group + groups * the part.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "graph/nodes.h"
#include "model/common/evidence.h"
#include "model/fit/shrinkage.h"

namespace graphveil {

// A number for the links between groups, then one for those within a group.
using BetweenWithin = std::array<double, 2>;

struct Classes {
  const Nodes* nodes;
  int groups;

  int size() const { return groups * nodes->parts(); }
  int of(int node, int group) const {
    return group + groups * nodes->part(node);
  }
  int part(int c) const { return c / groups; }
  bool can_link(int g, int h) const {
    return part(g) == nodes->partner(part(h));
  }
  int match(int g, int h) const { return g % groups == h % groups ? 1 : 0; }

  // Calls visit(g, h) for each two classes that can link, with h <= g.
  template <typename Visit>
  void each_cell(const Visit& visit) const {
    for (int g = 0; g < size(); ++g) {
      for (int h = 0; h <= g; ++h) {
        if (can_link(g, h)) visit(g, h);
      }
    }
  }

  // The volume (sum of degrees) of each part, from that of each class.
  std::vector<double> part_volumes(const std::vector<double>& volume) const {
    std::vector<double> sums(nodes->parts(), kTiny);
    for (int c = 0; c < size(); ++c) sums[part(c)] += volume[c];
    return sums;
  }

  // The expected table under the null model, in which only degrees matter.
  std::vector<double> null_table(const std::vector<double>& volume) const {
    const std::vector<double> sums = part_volumes(volume);
    std::vector<double> table(cell_count(size()));
    each_cell([&](int g, int h) {
      table[cell_of(g, h)] =
          volume[g] * volume[h] / sums[part(g)] / (g == h ? 2 : 1);
    });
    return table;
  }

  // The volumes that a table implies.
  std::vector<double> margins(const std::vector<double>& table) const {
    std::vector<double> volume(size());
    each_cell([&](int g, int h) {
      volume[g] += table[cell_of(g, h)];
      volume[h] += table[cell_of(g, h)];
    });
    return volume;
  }

  void scale_to(std::vector<double>& table, const BetweenWithin& totals) const {
    BetweenWithin sums = {kTiny, kTiny};
    each_cell([&](int g, int h) { sums[match(g, h)] += table[cell_of(g, h)]; });
    each_cell([&](int g, int h) {
      table[cell_of(g, h)] *= totals[match(g, h)] / sums[match(g, h)];
    });
  }

  // Shrinks `readings` toward multiples of `table`, and overwrites the table.
  // Cells within a group differ from the rest, so each set has its own prior.
  void shrink(std::vector<double>& table,
              const std::vector<Reading>& readings) const {
    for (int within = 0; within < 2; ++within) {
      std::vector<int> cells;
      std::vector<Reading> counts;
      std::vector<double> typical;
      each_cell([&](int g, int h) {
        const int cell = cell_of(g, h);
        if (match(g, h) != within || table[cell] == 0) return;
        if (!readings[cell].exists()) return;
        cells.push_back(cell);
        counts.push_back(readings[cell]);
        typical.push_back(table[cell]);
      });
      const std::vector<double> shrunk = shrink_counts(counts, typical);
      for (std::size_t k = 0; k < cells.size(); ++k)
        table[cells[k]] = shrunk[k];
    }
  }
};

}  // namespace graphveil
