// Exact coins. A double is a finite binary fraction, so comparing it digit by
// digit with a uniform number decides a coin with no rounding at all.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "random/chacha.h"
#include "support/radix_sort.h"

namespace graphveil {

// Removes the first `count` binary digits (at most 64) from a fraction in
// [0, 1) and returns them. Every step is exact.
inline std::uint64_t take_digits(double& fraction, int count) {
  double digits = 0;
  fraction = std::modf(std::ldexp(fraction, count), &digits);
  return static_cast<std::uint64_t>(digits);
}

// True with probability exactly p.
template <typename Source>
bool bernoulli(Source& source, double p) {
  if (p >= 1) return true;
  while (p > 0) {
    const std::uint64_t digits = take_digits(p, 64);
    const std::uint64_t word = source.next();
    if (word != digits) return word < digits;
  }
  return false;
}

// Exactly uniform on 0, ..., largest.
template <typename Source>
std::uint64_t uniform_up_to(Source& source, std::uint64_t largest) {
  if (largest == 0) return 0;
  while (true) {
    const std::uint64_t value = source.next() >> (64 - bit_width(largest));
    if (value <= largest) return value;
  }
}

// Tosses 1024 coins at once. Bit k of successive words spells the uniform
// number of coin k. Eight digits settle all but one coin in 256, and each of
// those is then a coin whose probability is the remaining digits of p.
class CoinWords {
 public:
  static constexpr int kDigits = 8;
  static constexpr std::size_t kWords = kBatchWords / kDigits;

  // p is in [0, 1).
  explicit CoinWords(double p) : rest_(p) {
    for (std::uint64_t& digit : digits_) digit = 0 - take_digits(rest_, 1);
  }

  // Writes kWords words, each bit 1 with probability exactly p.
  template <typename Source>
  void toss(Source& source, std::uint64_t* out) const {
    alignas(64) Batch random;
    source.fill(random);
    std::array<std::uint64_t, kWords> below{};
    std::array<std::uint64_t, kWords> tied;
    tied.fill(~std::uint64_t{0});
    for (std::size_t d = 0; d < digits_.size(); ++d) {
      const std::uint64_t digit = digits_[d];
      for (std::size_t w = 0; w < kWords; ++w) {
        const std::uint64_t differs = random[d * kWords + w] ^ digit;
        below[w] |= tied[w] & differs & digit;
        tied[w] &= ~differs;
      }
    }
    for (std::size_t w = 0; w < kWords; ++w) {
      for (std::uint64_t open = tied[w]; open != 0; open &= open - 1) {
        if (bernoulli(source, rest_)) below[w] |= open & (0 - open);
      }
      out[w] = below[w];
    }
  }

 private:
  std::array<std::uint64_t, kDigits> digits_{};  // each all zeros or all ones
  double rest_;
};

}  // namespace graphveil
