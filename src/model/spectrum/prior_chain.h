// A prior for a Laplacian spectrum, as a Markov chain on a grid.
//
// Its state is an eigenvalue and a regime, which sets the mean gap to the next
// eigenvalue. Regime 0 repeats the value; the other means are powers of 2. A
// step either walks, by a gamma gap in a regime that may drift, or jumps, by a
// gap of any size, and draws a new regime. See vignettes/model.Rmd.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "model/spectrum/grid.h"

namespace graphveil {

struct SpectrumPrior {
  double jump;    // the chance that a step jumps
  double drift;   // that a walk's mean gap doubles or halves
  double repeat;  // that a new regime is 0
  double whole;   // that a jump is rounded up to a whole number
  // The share of jumps to n, which a vertex that is tied to all others gives.
  double to_top = 0.3;
  // If it is positive, gaps are measured in log(eigenvalue + knee). They then
  // grow with the eigenvalue once it is past the knee.
  double knee = 0;
};

// The priors for a graph whose ties weigh from `lightest` to 1.
inline std::vector<SpectrumPrior> spectrum_priors(double lightest) {
  // Smooth, as of a random graph; rough, as of a social network; and whole
  // numbers that repeat, as of stars, cliques and cubes.
  constexpr SpectrumPrior kSmooth{0.002, 0.02, 0.3, 0.1};
  constexpr SpectrumPrior kRough{0.05, 0.1, 0.3, 0.3};
  constexpr SpectrumPrior kWhole{0.1, 0, 1, 1};
  if (lightest >= 1) return {kSmooth, kRough, kWhole};
  // Unequal weights favour neither whole numbers nor n. The knee is the
  // strength of a few ties, which may be light or heavy.
  std::vector<SpectrumPrior> priors;
  for (const double knee : {4 * lightest, 4.0}) {
    for (const SpectrumPrior& prior : {kSmooth, kRough}) {
      priors.push_back({prior.jump, prior.drift, prior.repeat, 0, 0, knee});
    }
  }
  return priors;
}

class SpectrumChain {
 public:
  // The probability of each grid point and regime; the regime varies fastest.
  using Table = std::vector<double>;

  SpectrumChain(const SpectrumGrid& grid, const SpectrumPrior& prior)
      : grid_(grid), prior_(prior) {
    const double top = grid.value.back();
    std::vector<double> gaps;
    for (double mean_gap = kMaxMeanGap; mean_gap * top > 0.25; mean_gap /= 2) {
      gaps.insert(gaps.begin(), mean_gap);
    }
    regime_law_ = power_weights(gaps, 1 - prior.repeat);
    regime_law_.insert(regime_law_.begin(), prior.repeat);
    gaps.insert(gaps.begin(), 0);
    std::vector<double> jump_means{1};
    while (jump_means.back() < top) jump_means.push_back(4 * jump_means.back());
    jump_law_ = power_weights(jump_means, 1 - prior.to_top);
    // On a grid, an exponential gap passes each point with a fixed chance.
    for (std::size_t k = 0; k < grid.width.size(); ++k) {
      double width = grid.width[k];
      if (prior.knee > 0) {
        width = kLogStretch * std::log1p(width / (grid.value[k] + prior.knee));
      }
      for (const double mean_gap : gaps) {
        walk_pass_.push_back(mean_gap / (mean_gap + kGammaShape * width));
      }
      for (const double mean : jump_means) {
        jump_pass_.push_back(mean / (mean + width));
      }
    }
  }

  std::size_t regimes() const { return regime_law_.size(); }

  // The prior of eigenvalue `i`, given the table of the one `before`. The first
  // follows the eigenvalue 0, and needs none.
  Table forward(std::size_t i, const Table& before) const {
    const Table& from = i == 0 ? regime_law_ : before;
    const std::size_t first = i == 0 ? 0 : grid_.begin[i - 1];
    const double jump = i == 0 ? kFirstJump : prior_.jump;
    const std::size_t count = regimes();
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
          flow.here[r] += (1 - prior_.drift) * row[r];
          flow.here[wider(r)] += prior_.drift * kWiden * row[r];
          flow.here[narrower(r)] += prior_.drift * (1 - kWiden) * row[r];
        }
      }
      for (std::vector<double>& moving : flow.walking) {
        for (std::size_t r = 0; r < count; ++r) {
          const double all = moving[r] + flow.here[r];
          moving[r] = all * walk_pass_[k * count + r];
          flow.here[r] = all - moving[r];
        }
      }
      double landing = k + 1 == grid_.value.size() ? prior_.to_top : 0;
      for (std::size_t j = 0; j < jump_law_.size(); ++j) {
        const double all = flow.jumping[j] + leaving * jump_law_[j];
        flow.jumping[j] = all * jump_pass_[k * jump_law_.size() + j];
        landing += all - flow.jumping[j];
      }
      rounding += prior_.whole * landing;
      landing *= 1 - prior_.whole;
      if (grid_.whole[k]) {
        landing += rounding;
        rounding = 0;
      }
      for (std::size_t r = 0; r < count && k >= grid_.begin[i]; ++r) {
        next[(k - grid_.begin[i]) * count + r] =
            (1 - jump) * flow.here[r] + jump * landing * regime_law_[r];
      }
    }
    return next;
  }

  // The transpose of forward(): the expected value of `after`, a table for
  // eigenvalue `i`, from each state of the one before.
  Table backward(std::size_t i, const Table& after) const {
    const std::size_t first = grid_.begin[i - 1];
    const std::size_t count = regimes();
    Table before((grid_.end[i - 1] - first) * count);
    Flow flow(*this);
    double rounded = 0;
    double at_top = 0;
    for (std::size_t k = grid_.end[i]; k-- > first;) {
      double landing = 0;
      for (std::size_t r = 0; r < count; ++r) {
        flow.here[r] =
            k >= grid_.begin[i] ? after[(k - grid_.begin[i]) * count + r] : 0;
        landing += flow.here[r] * regime_law_[r];
      }
      if (grid_.whole[k]) rounded = landing;
      landing += prior_.whole * (rounded - landing);
      if (k + 1 == grid_.value.size()) at_top = prior_.to_top * landing;
      for (std::vector<double>& moving : flow.walking) {
        for (std::size_t r = 0; r < count; ++r) {
          const double p = walk_pass_[k * count + r];
          flow.here[r] = moving[r] = p * moving[r] + (1 - p) * flow.here[r];
        }
      }
      double jumped = at_top;
      for (std::size_t j = 0; j < jump_law_.size(); ++j) {
        const double p = jump_pass_[k * jump_law_.size() + j];
        flow.jumping[j] = p * flow.jumping[j] + (1 - p) * landing;
        jumped += jump_law_[j] * flow.jumping[j];
      }
      for (std::size_t r = 0; r < count && k < grid_.end[i - 1]; ++r) {
        const double drifted = kWiden * flow.here[wider(r)] +
                               (1 - kWiden) * flow.here[narrower(r)];
        const double walked =
            (1 - prior_.drift) * flow.here[r] + prior_.drift * drifted;
        before[(k - first) * count + r] =
            (1 - prior_.jump) * walked + prior_.jump * jumped;
      }
    }
    return before;
  }

 private:
  // Eigenvalues repel, so their gaps are more even than exponential ones.
  static constexpr int kGammaShape = 3;
  // A larger gap is a jump.
  static constexpr double kMaxMeanGap = 8;
  // Gaps widen up the spectrum, so the mean gap doubles more often than not.
  static constexpr double kWiden = 0.65;
  // A well-connected graph has a wide gap above 0.
  static constexpr double kFirstJump = 0.6;
  // It puts gaps on the log scale in the range of the regimes' means.
  static constexpr double kLogStretch = 4;

  // The probability mass that is passing a point of the grid.
  struct Flow {
    explicit Flow(const SpectrumChain& chain)
        : here(chain.regimes()), jumping(chain.jump_law_.size()) {
      walking.fill(here);
    }
    std::vector<double> here;
    std::vector<double> jumping;
    std::array<std::vector<double>, kGammaShape> walking;
  };

  // Weights that sum to `total` and favour large `sizes`. Equal weights would
  // pull an isolated eigenvalue toward its neighbour.
  static std::vector<double> power_weights(std::vector<double> sizes,
                                           double total) {
    constexpr double kPower = 0.3;
    double sum = 0;
    for (double& size : sizes) sum += size = std::pow(size, kPower);
    for (double& size : sizes) size *= total / sum;
    return sizes;
  }

  std::size_t wider(std::size_t r) const {
    return r == 0 || r + 1 == regimes() ? r : r + 1;
  }
  static std::size_t narrower(std::size_t r) { return r <= 1 ? r : r - 1; }

  const SpectrumGrid& grid_;
  SpectrumPrior prior_;
  std::vector<double> regime_law_;  // of the regime after a jump
  std::vector<double> jump_law_;    // of a jump's mean
  std::vector<double> walk_pass_;
  std::vector<double> jump_pass_;
};

}  // namespace graphveil
