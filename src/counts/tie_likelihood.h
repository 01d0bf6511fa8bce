// The exact likelihood of a model with independent dyads, seen through flips.
//
// A dyad is one pair, or with a term for mutual ties the two arcs of one. Its
// state has a bit for each arc. Dyads with equal covariates form a pattern.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include "support/parallel.h"

namespace graphveil {

// Each array holds one pattern after another.
struct TiePatterns {
  std::size_t size;
  std::size_t terms;
  const double* forward;   // the covariates of the first arc
  const double* backward;  // those of the second, or null
  const double* counts;    // the dyads that were released in each state
  std::size_t mutual;      // with `backward`, the term for mutual ties
  double gain;             // the chance that an absent arc appears
  double lose;             // the chance that a real one vanishes
};

// Half the deviance from the saturated model, and its derivatives.
struct Misfit {
  explicit Misfit(std::size_t terms)
      : gradient(terms), hessian(terms * terms) {}

  void add(const Misfit& other) {
    value += other.value;
    for (std::size_t k = 0; k < gradient.size(); ++k) {
      gradient[k] += other.gradient[k];
    }
    for (std::size_t k = 0; k < hessian.size(); ++k) {
      hessian[k] += other.hessian[k];
    }
  }

  double value = 0;
  std::vector<double> gradient;
  std::vector<double> hessian;
};

// A dyad of `Arcs` arcs. Its statistics are the products of its arcs: number k
// is 1 in the states that have every bit of k + 1.
template <int Arcs>
class Dyad {
 public:
  static constexpr std::size_t kStates = std::size_t{1} << Arcs;
  static constexpr std::size_t kStatistics = kStates - 1;
  using Law = std::array<double, kStates>;
  using Vector = std::array<double, kStatistics>;

  // One pattern's Misfit, with derivatives in the log odds of each statistic.
  struct Local {
    double value = 0;
    Vector gradient{};
    std::array<Vector, kStatistics> hessian{};
  };

  Dyad(double gain, double lose) {
    for (std::size_t seen = 0; seen < kStates; ++seen) {
      for (std::size_t real = 0; real < kStates; ++real) {
        double chance = 1;
        for (std::size_t arc = 1; arc < kStates; arc *= 2) {
          const double flip = (real & arc) != 0 ? lose : gain;
          chance *= ((seen ^ real) & arc) != 0 ? flip : 1 - flip;
        }
        noise_[seen][real] = chance;
      }
    }
  }

  // The derivatives are the moments of the statistics, less those given the
  // released state.
  Local misfit(const Vector& log_odds, const double* counts) const {
    const Law prior = law_of(log_odds);
    double dyads = 0;
    for (std::size_t seen = 0; seen < kStates; ++seen) dyads += counts[seen];
    Local local;
    add_moments(prior, dyads, local);
    double surplus = 0;
    for (std::size_t seen = kStates; seen-- > 0;) {
      Law posterior;
      double chance = 0;
      for (std::size_t real = 0; real < kStates; ++real) {
        chance += posterior[real] = noise_[seen][real] * prior[real];
      }
      const double expected = dyads * chance;
      // Empty dyads can be so many that the plain ratio would lose digits.
      const bool use_log1p = seen == 0 && std::abs(surplus) < expected / 2;
      if (counts[seen] > 0) {
        local.value +=
            counts[seen] * (use_log1p ? std::log1p(-surplus / expected)
                                      : std::log(counts[seen] / expected));
        for (double& share : posterior) share /= chance;
        add_moments(posterior, -counts[seen], local);
      }
      surplus += counts[seen] - expected;
    }
    return local;
  }

 private:
  static bool has(std::size_t state, std::size_t bits) {
    return (state & bits) == bits;
  }

  static Law law_of(const Vector& log_odds) {
    // No state may be quite impossible, or its logarithm would be infinite.
    constexpr double kMinLog = -600;
    Law law{};
    for (std::size_t state = 1; state < kStates; ++state) {
      for (std::size_t k = 0; k < kStatistics; ++k) {
        if (has(state, k + 1)) law[state] += log_odds[k];
      }
    }
    const double top = *std::max_element(law.begin(), law.end());
    double total = 0;
    for (double& x : law) {
      total += x = x == top ? 1 : std::exp(std::max(x - top, kMinLog));
    }
    for (double& x : law) x /= total;
    return law;
  }

  static void add_moments(const Law& law, double weight, Local& local) {
    Vector mean{};
    for (std::size_t state = 1; state < kStates; ++state) {
      for (std::size_t k = 0; k < kStatistics; ++k) {
        if (has(state, k + 1)) mean[k] += law[state];
      }
    }
    for (std::size_t k = 0; k < kStatistics; ++k) {
      local.gradient[k] += weight * mean[k];
      for (std::size_t l = 0; l < kStatistics; ++l) {
        const double both = mean[((k + 1) | (l + 1)) - 1];
        local.hessian[k][l] += weight * (both - mean[k] * mean[l]);
      }
    }
  }

  std::array<Law, kStates> noise_{};
};

// Adds the patterns from `begin` to before `end`. Most covariates of a factor
// are 0, and are skipped.
template <int Arcs>
void add_patterns(const TiePatterns& patterns, const std::vector<double>& theta,
                  std::size_t begin, std::size_t end, Misfit& sum) {
  struct Entry {
    std::size_t term;
    std::size_t statistic;
    double value;
  };
  const Dyad<Arcs> dyad(patterns.gain, patterns.lose);
  const std::size_t terms = patterns.terms;
  std::vector<Entry> entries;
  for (std::size_t row = begin; row < end; ++row) {
    entries.clear();
    for (std::size_t arc = 0; arc < Arcs; ++arc) {
      const double* x =
          (arc == 0 ? patterns.forward : patterns.backward) + row * terms;
      for (std::size_t term = 0; term < terms; ++term) {
        if (x[term] != 0) entries.push_back({term, arc, x[term]});
      }
    }
    if (Arcs == 2) entries.push_back({patterns.mutual, 2, 1});
    typename Dyad<Arcs>::Vector log_odds{};
    for (const Entry& a : entries) {
      log_odds[a.statistic] += theta[a.term] * a.value;
    }
    const auto local =
        dyad.misfit(log_odds, patterns.counts + row * Dyad<Arcs>::kStates);
    sum.value += local.value;
    for (const Entry& a : entries) {
      sum.gradient[a.term] += local.gradient[a.statistic] * a.value;
      for (const Entry& b : entries) {
        sum.hessian[a.term * terms + b.term] +=
            local.hessian[a.statistic][b.statistic] * a.value * b.value;
      }
    }
  }
}

// Sums add(begin, end, monitor, sum) over `parts` fixed parts of `size` items,
// so that the result is the same for any number of threads.
inline Misfit sum_parts(
    std::size_t size, std::size_t parts, std::size_t terms,
    const Workers& workers,
    const std::function<void(std::size_t, std::size_t, const Monitor&,
                             Misfit&)>& add) {
  std::vector<Misfit> sums(parts, Misfit(terms));
  parallel_for(parts, workers.threads, workers.monitor,
               [&](std::size_t part, const Monitor& monitor) {
                 Misfit sum(terms);
                 add(size * part / parts, size * (part + 1) / parts, monitor,
                     sum);
                 sums[part] = sum;
               });
  for (std::size_t part = 1; part < parts; ++part) sums[0].add(sums[part]);
  return sums[0];
}

inline Misfit tie_misfit(const TiePatterns& patterns,
                         const std::vector<double>& theta,
                         const Workers& workers) {
  constexpr std::size_t kMinPart = 10000;
  constexpr std::size_t kMaxParts = 16;
  const std::size_t parts = std::min(patterns.size / kMinPart + 1, kMaxParts);
  const auto add = patterns.backward ? add_patterns<2> : add_patterns<1>;
  return sum_parts(patterns.size, parts, patterns.terms, workers,
                   [&](std::size_t begin, std::size_t end, const Monitor&,
                       Misfit& sum) { add(patterns, theta, begin, end, sum); });
}

}  // namespace graphveil
