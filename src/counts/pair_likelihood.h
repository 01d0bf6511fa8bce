// The likelihood of tie_likelihood.h for dyads that are nearly all different.
// Their covariates are worked out a block at a time, and never stored.
// R/estimate-pairwise.R describes the columns and runs.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "counts/tie_likelihood.h"
#include "support/parallel.h"

namespace graphveil {

struct PairColumn {
  enum Form { kSum, kGap, kSame, kEntry, kListed };
  Form form;
  const double* from;
  const double* to;
  const double* values;
  std::size_t listed;  // the length of `from`
};

struct PairModel {
  std::size_t vertices;
  std::size_t terms;
  std::size_t arcs;
  // For each arc, a column for each term and then one of the released ties.
  const PairColumn* columns;
  const int* runs;  // a vertex, its first partner, and one past its last
  std::size_t run_count;
  std::size_t mutual;
  double gain;
  double lose;
};

// Dyads of one vertex with consecutive partners. Columns are padded with 0.
class PairBlock {
 public:
  static constexpr std::size_t kSize = 128;

  PairBlock(const PairModel& model, std::size_t begin, std::size_t end)
      : model_(model),
        run_(begin),
        end_(end),
        x_(model.arcs * (model.terms + 1) * kSize) {}

  // Moves to the next block of the runs from `begin` to before `end`, if any.
  bool next() {
    if (run_ == end_) return false;
    const int* run = model_.runs + 3 * run_;
    const std::size_t first = run[1] + done_;
    size_ = std::min(kSize, run[2] - first);
    done_ += size_;
    if (first + size_ == static_cast<std::size_t>(run[2])) ++run_, done_ = 0;
    for (std::size_t k = 0; k * kSize < x_.size(); ++k) {
      double* x = &x_[k * kSize];
      fill(model_.columns[k], run[0], first, x);
      std::fill(x + size_, x + kSize, 0.0);
    }
    return true;
  }

  std::size_t size() const { return size_; }

  const double* column(std::size_t arc, std::size_t term) const {
    return &x_[(arc * (model_.terms + 1) + term) * kSize];
  }

  // The released state of dyad `j`.
  std::size_t state(std::size_t j) const {
    const double second = model_.arcs == 2 ? column(1, model_.terms)[j] : 0;
    return static_cast<int>(column(0, model_.terms)[j] + 2 * second);
  }

 private:
  void fill(const PairColumn& column, std::size_t vertex, std::size_t first,
            double* x) const {
    const std::size_t size = size_;
    if (column.form == PairColumn::kListed) {
      std::fill(x, x + size, 0.0);
      const auto low = static_cast<double>(vertex * model_.vertices + first);
      const double high = low + static_cast<double>(size);
      const double* end = column.from + column.listed;
      const double* key = std::lower_bound(column.from, end, low);
      for (; key != end && *key < high; ++key) {
        x[static_cast<int>(*key - low)] =
            column.values ? column.values[key - column.from] : 1;
      }
      return;
    }
    const double a = column.from[vertex];
    const double* b = column.to + first;
    if (column.form == PairColumn::kSum) {
      for (std::size_t j = 0; j < size; ++j) x[j] = a + b[j];
    } else if (column.form == PairColumn::kSame) {
      for (std::size_t j = 0; j < size; ++j) x[j] = static_cast<int>(a == b[j]);
    } else if (column.form == PairColumn::kEntry) {
      for (std::size_t j = 0; j < size; ++j) {
        x[j] = column.values[static_cast<std::ptrdiff_t>(a + b[j]) - 1];
      }
    } else {
      for (std::size_t j = 0; j < size; ++j) x[j] = std::abs(a - b[j]);
      const double power = column.values[0];
      for (std::size_t j = 0; power != 1 && j < size; ++j) {
        x[j] = power == 2 ? x[j] * x[j] : std::pow(x[j], power);
      }
    }
  }

  const PairModel& model_;
  std::size_t run_;
  std::size_t end_;
  std::size_t done_ = 0;
  std::size_t size_ = 0;
  std::vector<double> x_;
};

// For each dyad of a block, the log odds of Dyad's statistics and the
// derivatives in them. `bend[k + l]` is the Hessian's entry for k <= l, but
// that for (1, 1) is `bend[5]`.
struct BlockSlopes {
  double log_odds[3][PairBlock::kSize];
  double slope[3][PairBlock::kSize];
  double bend[6][PairBlock::kSize];
};

// Minus the log-likelihood of a block, whose derivatives are put in `out`.
// Chances are multiplied for as long as is safe, to save logarithms.
inline double block_misfit(const PairModel& model, const PairBlock& block,
                           BlockSlopes& out) {
  constexpr double kMinLog = -300;
  constexpr double kMinProduct = 1e-150;
  const auto weight = [](double x) {
    return x == 0 ? 1 : std::exp(x < kMinLog ? kMinLog : x);
  };
  const double noise[2][2] = {{1 - model.gain, model.lose},
                              {model.gain, 1 - model.lose}};
  double value = 0;
  double product = 1;
  for (std::size_t j = 0; j < block.size(); ++j) {
    const std::size_t seen = block.state(j);
    const double* first = noise[seen % 2];
    const double one = out.log_odds[0][j];
    if (model.arcs == 1) {
      const double odds = weight(one > -kMinLog ? -kMinLog : one);
      const double share = 1 / (1 + odds);
      const double total = first[0] + first[1] * odds;
      const double prior = odds * share;
      const double posterior = first[1] * odds / total;
      product *= total * share;
      out.slope[0][j] = prior - posterior;
      out.bend[0][j] = prior * share - posterior * (1 - posterior);
    } else {
      const double* second = noise[seen / 2];
      const double two = out.log_odds[1][j];
      const double both = one + two + out.log_odds[2][j];
      const double top = std::max(std::max(0.0, one), std::max(two, both));
      double law[4] = {weight(-top), weight(one - top), weight(two - top),
                       weight(both - top)};
      // The means of the statistics, before and after the release is seen.
      double mean[2][3];
      double total[2];
      for (int k = 0; k < 2; ++k) {
        total[k] = law[0] + law[1] + law[2] + law[3];
        const double share = 1 / total[k];
        mean[k][0] = (law[1] + law[3]) * share;
        mean[k][1] = (law[2] + law[3]) * share;
        mean[k][2] = law[3] * share;
        law[0] *= first[0] * second[0];
        law[1] *= first[1] * second[0];
        law[2] *= first[0] * second[1];
        law[3] *= first[1] * second[1];
      }
      product *= total[1] / total[0];
      const auto bend = [&](int k, int l) {
        return out.slope[k == l ? k : 2][j] - mean[0][k] * mean[0][l] +
               mean[1][k] * mean[1][l];
      };
      for (int k = 0; k < 3; ++k) out.slope[k][j] = mean[0][k] - mean[1][k];
      for (int l = 0; l < 3; ++l) out.bend[l][j] = bend(0, l);
      out.bend[3][j] = bend(1, 2);
      out.bend[4][j] = bend(2, 2);
      out.bend[5][j] = bend(1, 1);
    }
    if (product < kMinProduct) value -= std::log(product), product = 1;
  }
  return value - std::log(product);
}

// The sum over a block of a * b * c. Separate sums let the products overlap.
inline double block_sum(const double* a, const double* b, const double* c) {
  double sums[4] = {};
  for (std::size_t j = 0; j < PairBlock::kSize; j += 4) {
    sums[0] += a[j] * b[j] * c[j];
    sums[1] += a[j + 1] * b[j + 1] * c[j + 1];
    sums[2] += a[j + 2] * b[j + 2] * c[j + 2];
    sums[3] += a[j + 3] * b[j + 3] * c[j + 3];
  }
  return sums[0] + sums[1] + sums[2] + sums[3];
}

// Adds the runs from `begin` to before `end`. Columns of 0 are skipped.
inline void add_runs(const PairModel& model, const std::vector<double>& theta,
                     std::size_t begin, std::size_t end, const Monitor& monitor,
                     Misfit& sum) {
  constexpr std::size_t kSize = PairBlock::kSize;
  const std::size_t terms = model.terms;
  PairBlock block(model, begin, end);
  BlockSlopes local{};
  double ones[kSize];
  // The columns in use, each as its statistic * terms + its term.
  std::vector<std::size_t> used(3 * terms);
  const auto column = [&](std::size_t k) {
    return k < 2 * terms ? block.column(k / terms, k % terms) : ones;
  };
  for (std::size_t blocks = 1; block.next(); ++blocks) {
    if (blocks % kSize == 0) monitor(0);
    for (std::size_t j = 0; j < kSize; ++j) ones[j] = j < block.size() ? 1 : 0;
    std::size_t count = 0;
    for (std::size_t k = 0; k < model.arcs * terms; ++k) {
      const double* x = column(k);
      std::size_t j = 0;
      while (j < kSize && x[j] == 0) ++j;
      if (j < kSize) used[count++] = k;
    }
    if (model.arcs == 2) used[count++] = 2 * terms + model.mutual;
    for (auto& odds : local.log_odds) std::fill(odds, odds + kSize, 0.0);
    for (std::size_t a = 0; a < count; ++a) {
      const double* x = column(used[a]);
      const double coefficient = theta[used[a] % terms];
      double* odds = local.log_odds[used[a] / terms];
      for (std::size_t j = 0; j < kSize; ++j) odds[j] += coefficient * x[j];
    }
    sum.value += block_misfit(model, block, local);
    for (std::size_t a = 0; a < count; ++a) {
      const double* x = column(used[a]);
      const std::size_t k = used[a] / terms;
      const std::size_t row = used[a] % terms;
      sum.gradient[row] += block_sum(local.slope[k], x, ones);
      for (std::size_t b = a; b < count; ++b) {
        const std::size_t l = used[b] / terms;
        const std::size_t other = used[b] % terms;
        const double part =
            block_sum(local.bend[k * l == 1 ? 5 : k + l], x, column(used[b]));
        sum.hessian[row * terms + other] += part;
        if (b != a) sum.hessian[other * terms + row] += part;
      }
    }
  }
}

inline Misfit pair_misfit(const PairModel& model,
                          const std::vector<double>& theta,
                          const Workers& workers) {
  constexpr std::size_t kParts = 64;
  return sum_parts(
      model.run_count, kParts, model.terms, workers,
      [&](std::size_t begin, std::size_t end, const Monitor& monitor,
          Misfit& sum) { add_runs(model, theta, begin, end, monitor, sum); });
}

// Gathers the dyads on a grid, where a covariate x lies in the step
// (x - low) * scale, rounded. Each bin that is in use gets: its dyads in each
// state, the covariates of its first dyad, the sum of the others' distances
// from those, and the largest distance in steps. There is nothing if more than
// `most` bins are needed.
inline std::vector<double> pair_bins(const PairModel& model, const double* low,
                                     const double* scale, std::size_t most,
                                     const Monitor& monitor) {
  constexpr std::uint64_t kMix = 0x9E3779B97F4A7C15;
  int bits = 1;
  while ((std::size_t{1} << bits) < 2 * most) ++bits;
  const std::size_t terms = model.terms;
  const std::size_t states = 2 * model.arcs;
  const std::size_t columns = model.arcs * terms;
  const std::size_t width = states + 2 * columns + 1;
  std::vector<std::uint64_t> keys(std::size_t{1} << bits);
  std::vector<std::size_t> ends(keys.size());
  std::vector<double> bins;
  std::vector<double> x(columns);
  PairBlock block(model, 0, model.run_count);
  while (block.next()) {
    monitor(0);
    for (std::size_t j = 0; j < block.size(); ++j) {
      std::uint64_t key = 0;
      for (std::size_t arc = 0, k = 0; arc < model.arcs; ++arc) {
        for (std::size_t term = 0; term < terms; ++term, ++k) {
          x[k] = block.column(arc, term)[j];
          const double step = (x[k] - low[term]) * scale[term] + 0.5;
          key = (key + static_cast<std::int64_t>(step)) * kMix;
        }
      }
      std::size_t slot = key >> (64 - bits);
      while (ends[slot] != 0 && keys[slot] != key) {
        slot = (slot + 1) & (keys.size() - 1);
      }
      if (ends[slot] == 0) {
        if (bins.size() == most * width) return {};
        bins.resize(bins.size() + width);
        keys[slot] = key;
        ends[slot] = bins.size();
        std::copy(x.begin(), x.end(), &bins[bins.size() - width + states]);
      }
      double* bin = &bins[ends[slot] - width];
      ++bin[block.state(j)];
      for (std::size_t k = 0; k < columns; ++k) {
        const double gap = x[k] - bin[states + k];
        bin[states + columns + k] += gap;
        bin[width - 1] = std::max(bin[width - 1], std::abs(gap) * scale[k]);
      }
    }
  }
  return bins;
}

}  // namespace graphveil
