// An exact sum of fewer than 2^31 fractions from 0 to 1.
#pragma once

#include <cstdint>

namespace graphveil {

// Such a sum is released in steps of 2^-kStepBits.
constexpr int kStepBits = 10;

// A fraction is a whole number of units of 2^-62. Its high and low bits have
// separate sums, so that neither overflows.
class FractionSum {
 public:
  static constexpr std::uint64_t kOne = std::uint64_t{1} << 62;

  void add(std::uint64_t fraction) {
    high_ += fraction >> kHalf;
    low_ += fraction & ((std::uint64_t{1} << kHalf) - 1);
  }

  void add(const FractionSum& other) {
    high_ += other.high_;
    low_ += other.low_;
  }

  // Rounded down.
  std::int64_t steps() const {
    return static_cast<std::int64_t>((high_ + (low_ >> kHalf)) >>
                                     (kHalf - kStepBits));
  }

 private:
  static constexpr int kHalf = 31;
  std::uint64_t high_ = 0;
  std::uint64_t low_ = 0;
};

}  // namespace graphveil
