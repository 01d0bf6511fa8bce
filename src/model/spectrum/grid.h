// The values that the spectrum's posterior allows each eigenvalue.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace graphveil {

// Each eigenvalue is confined to a confidence band. The bands ascend, and are
// not empty. The grid is finest where they are narrowest, and near 0. No
// tie weighs more than 1, or less than `lightest`.
class SpectrumGrid {
 public:
  SpectrumGrid(const std::vector<double>& low, const std::vector<double>& high,
               double top, double lightest) {
    std::size_t band = 0;
    for (double x = 0; x < top;) {
      while (band < high.size() && high[band] <= x) ++band;
      const double next = band == high.size() ? top : low[band];
      if (next > x) {
        // One point stands for all the values that no band holds.
        add(x, next, true);
        x = next;
        continue;
      }
      // No graph has a positive eigenvalue below 4 lightest / top^2.
      double step = std::max(kGrowth * x, 4 * lightest / (top * top));
      for (std::size_t i = band; i < low.size() && low[i] <= x; ++i) {
        step = std::min(step, (high[i] - low[i]) / kStepsPerBand);
      }
      const bool coarse = step >= 1;
      const double to = std::min(x + step, coarse ? top : std::floor(x) + 1);
      add(x, to, coarse || x == std::floor(x));
      x = to;
    }
    add(top, top + width.back(), true);
    for (std::size_t i = 0; i < low.size(); ++i) {
      begin.push_back(index_of(low[i]));
      end.push_back(high[i] >= top ? value.size() : index_of(high[i]));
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
  // The largest relative step, since errors matter relative to the value.
  static constexpr double kGrowth = 0.3;

  void add(double x, double next, bool is_whole) {
    value.push_back(x);
    width.push_back(next - x);
    whole.push_back(is_whole);
  }

  std::size_t index_of(double x) const {
    return static_cast<std::size_t>(
        std::lower_bound(value.begin(), value.end(), x) - value.begin());
  }
};

}  // namespace graphveil
