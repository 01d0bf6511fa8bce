// The values that the spectrum's posterior allows each eigenvalue.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace graphveil {

// Each eigenvalue is confined to a band that surely holds it. The bands ascend,
// and are not empty. The grid is finest where they are narrowest, and near 0.
class SpectrumGrid {
 public:
  SpectrumGrid(const std::vector<double>& low, const std::vector<double>& high,
               double top) {
    std::size_t open = 0;
    for (double at = 0; at < top;) {
      while (open < high.size() && high[open] <= at) ++open;
      const double next = open == high.size() ? top : low[open];
      if (next > at) {
        // One point stands for all the values that no band holds.
        add(at, next, true);
        at = next;
        continue;
      }
      // No graph has a positive eigenvalue below 4 / top^2.
      double step = std::max(kGrowth * at, 4 / (top * top));
      for (std::size_t i = open; i < low.size() && low[i] <= at; ++i) {
        step = std::min(step, (high[i] - low[i]) / kStepsPerBand);
      }
      const bool coarse = step >= 1;
      const double to = std::min(at + step, coarse ? top : std::floor(at) + 1);
      add(at, to, coarse || at == std::floor(at));
      at = to;
    }
    add(top, top + width.back(), true);
    for (std::size_t i = 0; i < low.size(); ++i) {
      begin.push_back(place(low[i]));
      end.push_back(high[i] >= top ? value.size() : place(high[i]));
    }
  }

  std::vector<double> value;
  std::vector<double> width;  // up to the next point
  std::vector<bool> whole;    // whether it stands for a whole number
  // Each eigenvalue's points run from `begin` to before `end`.
  std::vector<std::size_t> begin;
  std::vector<std::size_t> end;

 private:
  // A band is several standard errors wide, so this resolves a fraction of one.
  static constexpr double kStepsPerBand = 32;
  // Errors are judged relative to the value.
  static constexpr double kGrowth = 0.3;

  void add(double at, double next, bool is_whole) {
    value.push_back(at);
    width.push_back(next - at);
    whole.push_back(is_whole);
  }

  std::size_t place(double x) const {
    return static_cast<std::size_t>(
        std::lower_bound(value.begin(), value.end(), x) - value.begin());
  }
};

}  // namespace graphveil
