// A prior for a Laplacian spectrum, as a Markov chain on a grid.
//
// Its state is an eigenvalue and a pace: the mean gap to the next one. Pace 0
// repeats the value, and each other is twice the one before. A step either
// walks, by a gamma gap at a pace that may drift, or jumps, by a gap of any
// size, and takes a new pace. vignettes/model.Rmd has the equations.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/spectrum/grid.h"

namespace graphveil {

struct SpectrumStyle {
  double jump;    // the chance that a step jumps
  double drift;   // that a walk's pace doubles or halves
  double repeat;  // that a new pace is 0
  double whole;   // that a jump goes on to the next whole number
};

// Smooth, as of a random graph; rough, as of a social network; and whole
// numbers that repeat, as of stars, cliques and cubes.
constexpr std::array<SpectrumStyle, 3> kSpectrumStyles{
    {{0.002, 0.02, 0.3, 0.1}, {0.05, 0.1, 0.3, 0.3}, {0.1, 0, 1, 1}}};

class SpectrumChain {
 public:
  // Chances for an eigenvalue's points, with those for all paces side by side.
  using Table = std::vector<double>;

  SpectrumChain(const SpectrumGrid& grid, const SpectrumStyle& style)
      : grid_(grid), style_(style) {
    const double top = grid.value.back();
    std::vector<double> paces;
    for (double pace = kFastestPace; pace * top > 0.25; pace /= 2) {
      paces.insert(paces.begin(), pace);
    }
    fresh_ = favouring_large(paces, 1 - style.repeat);
    fresh_.insert(fresh_.begin(), style.repeat);
    paces.insert(paces.begin(), 0);
    std::vector<double> reaches{1};
    while (reaches.back() < top) reaches.push_back(4 * reaches.back());
    reach_ = favouring_large(reaches, 1 - kToTop);
    // On a grid, an exponential gap is a chance of passing each point.
    for (const double width : grid.width) {
      for (const double pace : paces) {
        walk_on_.push_back(pace / (pace + kShape * width));
      }
      for (const double reach : reaches) {
        jump_on_.push_back(reach / (reach + width));
      }
    }
  }

  std::size_t paces() const { return fresh_.size(); }

  // The prior of eigenvalue `i`, given the table of the one `before`. The first
  // follows the eigenvalue 0, and needs none.
  Table ahead(std::size_t i, const Table& before) const {
    const Table& from = i == 0 ? fresh_ : before;
    const std::size_t first = i == 0 ? 0 : grid_.begin[i - 1];
    const double jump = i == 0 ? kFirstJump : style_.jump;
    const std::size_t count = paces();
    Table next((grid_.end[i] - grid_.begin[i]) * count);
    Flow flow(*this);
    double rounding = 0;
    for (std::size_t k = first; k < grid_.end[i]; ++k) {
      double leaving = 0;
      flow.here.assign(count, 0);
      if ((k - first) * count < from.size()) {
        const double* row = &from[(k - first) * count];
        for (std::size_t r = 0; r < count; ++r) {
          leaving += row[r];
          flow.here[r] += (1 - style_.drift) * row[r];
          flow.here[faster(r)] += style_.drift * kQuicken * row[r];
          flow.here[slower(r)] += style_.drift * (1 - kQuicken) * row[r];
        }
      }
      for (std::vector<double>& moving : flow.walking) {
        for (std::size_t r = 0; r < count; ++r) {
          const double all = moving[r] + flow.here[r];
          moving[r] = all * walk_on_[k * count + r];
          flow.here[r] = all - moving[r];
        }
      }
      double landing = k + 1 == grid_.value.size() ? kToTop : 0;
      for (std::size_t j = 0; j < reach_.size(); ++j) {
        const double all = flow.jumping[j] + leaving * reach_[j];
        flow.jumping[j] = all * jump_on_[k * reach_.size() + j];
        landing += all - flow.jumping[j];
      }
      rounding += style_.whole * landing;
      landing *= 1 - style_.whole;
      if (grid_.whole[k]) {
        landing += rounding;
        rounding = 0;
      }
      for (std::size_t r = 0; r < count && k >= grid_.begin[i]; ++r) {
        next[(k - grid_.begin[i]) * count + r] =
            (1 - jump) * flow.here[r] + jump * landing * fresh_[r];
      }
    }
    return next;
  }

  // The transpose of ahead(): the expected value of `after`, a table for
  // eigenvalue `i`, from each state of the one before.
  Table back(std::size_t i, const Table& after) const {
    const std::size_t first = grid_.begin[i - 1];
    const std::size_t count = paces();
    Table before((grid_.end[i - 1] - first) * count);
    Flow flow(*this);
    double rounded = 0;
    double at_top = 0;
    for (std::size_t k = grid_.end[i]; k-- > first;) {
      double landing = 0;
      for (std::size_t r = 0; r < count; ++r) {
        flow.here[r] =
            k >= grid_.begin[i] ? after[(k - grid_.begin[i]) * count + r] : 0;
        landing += flow.here[r] * fresh_[r];
      }
      if (grid_.whole[k]) rounded = landing;
      landing += style_.whole * (rounded - landing);
      if (k + 1 == grid_.value.size()) at_top = kToTop * landing;
      for (std::vector<double>& moving : flow.walking) {
        for (std::size_t r = 0; r < count; ++r) {
          const double on = walk_on_[k * count + r];
          flow.here[r] = moving[r] = on * moving[r] + (1 - on) * flow.here[r];
        }
      }
      double jumped = at_top;
      for (std::size_t j = 0; j < reach_.size(); ++j) {
        const double on = jump_on_[k * reach_.size() + j];
        flow.jumping[j] = on * flow.jumping[j] + (1 - on) * landing;
        jumped += reach_[j] * flow.jumping[j];
      }
      for (std::size_t r = 0; r < count && k < grid_.end[i - 1]; ++r) {
        const double drifted = kQuicken * flow.here[faster(r)] +
                               (1 - kQuicken) * flow.here[slower(r)];
        const double walked =
            (1 - style_.drift) * flow.here[r] + style_.drift * drifted;
        before[(k - first) * count + r] =
            (1 - style_.jump) * walked + style_.jump * jumped;
      }
    }
    return before;
  }

 private:
  // Eigenvalues repel, so their gaps are more even than exponential ones.
  static constexpr int kShape = 3;
  // A larger gap is a jump.
  static constexpr double kFastestPace = 8;
  // Gaps widen toward the hubs, so a pace more often doubles than halves.
  static constexpr double kQuicken = 0.65;
  // A well-connected graph has a wide gap above 0.
  static constexpr double kFirstJump = 0.6;
  // The share of jumps to n, which a vertex that is tied to all others gives.
  static constexpr double kToTop = 0.3;

  // What is on its way past a point of the grid.
  struct Flow {
    explicit Flow(const SpectrumChain& chain)
        : here(chain.paces()), jumping(chain.reach_.size()) {
      walking.fill(here);
    }
    std::vector<double> here;
    std::vector<double> jumping;
    std::array<std::vector<double>, kShape> walking;
  };

  // Weights that sum to `total`. Even weights on these geometric `sizes` would
  // pull a lone eigenvalue toward its neighbour.
  static std::vector<double> favouring_large(std::vector<double> sizes,
                                             double total) {
    constexpr double kPower = 0.3;
    double sum = 0;
    for (double& size : sizes) sum += size = std::pow(size, kPower);
    for (double& size : sizes) size *= total / sum;
    return sizes;
  }

  std::size_t faster(std::size_t r) const {
    return r == 0 || r + 1 == paces() ? r : r + 1;
  }
  static std::size_t slower(std::size_t r) { return r <= 1 ? r : r - 1; }

  const SpectrumGrid& grid_;
  SpectrumStyle style_;
  std::vector<double> fresh_;  // the law of a new pace
  std::vector<double> reach_;  // the law of a jump's mean
  std::vector<double> walk_on_;
  std::vector<double> jump_on_;
};

}  // namespace graphveil
