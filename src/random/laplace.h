// Exact Laplace noise on the integers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "random/geometric.h"

namespace graphveil {

// The geometric law with P(G >= g) = r^g. The ratio r is exp(-rate), rounded up
// by enough to cover 8 rounding errors in `rate`, which is at least 0.
inline Geometric decaying_at(double rate) {
  const double q = -std::expm1(-rate) * (1 - 0x1p-46);
  return Geometric(q < kSmallestProbability ? 0 : q);
}

// Noise k with probability proportional to r^|k|, with r as above.
class DiscreteLaplace {
 public:
  // Results of add() are clamped to this size; its input must be smaller.
  static constexpr std::int64_t kLargest = std::int64_t{1} << 60;

  explicit DiscreteLaplace(double rate) : size_(decaying_at(rate)) {}

  // -log(r), for the r in use.
  double rate() const { return size_.rate(); }

  // The cap on the noise cannot show: capped noise always reaches the clamp.
  template <typename Source>
  std::int64_t add(Source& source, std::int64_t value) const {
    const std::int64_t noise = with_sign(
        source, [&] { return size_.draw(source, Geometric::kLargestLimit); });
    return std::clamp(value + noise, -kLargest, kLargest);
  }

  // value + noise, given that the sum lies in [0, upper] as `value` does.
  template <typename Source>
  std::int64_t add_within(Source& source, std::int64_t value,
                          std::int64_t upper) const {
    const auto reach = static_cast<std::uint64_t>(upper);
    while (true) {
      const std::int64_t sum = value + with_sign(source, [&] {
                                 return size_.draw_up_to(source, reach);
                               });
      if (sum >= 0 && sum <= upper) return sum;
    }
  }

 private:
  // A negative zero is redrawn, or zero would have twice its share.
  template <typename Source, typename Size>
  static std::int64_t with_sign(Source& source, const Size& draw_size) {
    while (true) {
      const auto size = static_cast<std::int64_t>(draw_size());
      if ((source.next() & 1) == 0) return size;
      if (size != 0) return -size;
    }
  }

  Geometric size_;
};

}  // namespace graphveil
