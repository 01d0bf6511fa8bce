// A uniform real number whose digits are drawn as comparisons need them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "random/bernoulli.h"

namespace graphveil {

// A number in [0, 1) in base 2^32, most significant digit first. Its "unit" is
// the value of a 1 in the last digit.
using Fraction = std::vector<std::uint32_t>;

// a * b, too small by less than one unit.
inline Fraction multiply_down(const Fraction& a, const Fraction& b) {
  const std::size_t size = a.size();
  Fraction product(2 * size);
  for (std::size_t i = size; i-- > 0;) {
    std::uint64_t carry = 0;
    for (std::size_t j = size; j-- > 0;) {
      carry += std::uint64_t{a[i]} * b[j] + product[i + j + 1];
      product[i + j + 1] = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
    product[i] = static_cast<std::uint32_t>(carry);
  }
  product.resize(size);
  return product;
}

// (1 - q)^power for q in (0, 1) and power >= 1, too small by less than
// 2 * power units: the base is short by at most 1 unit, and a product by at
// most 1 more than its two factors together.
inline Fraction complement_power(double q, std::uint64_t power,
                                 std::size_t size) {
  Fraction base(size);
  for (std::uint32_t& digit : base) {
    digit = ~static_cast<std::uint32_t>(take_digits(q, 32));
  }
  Fraction result = base;
  for (int bit = bit_width(power) - 2; bit >= 0; --bit) {
    result = multiply_down(result, result);
    if (((power >> bit) & 1) != 0) result = multiply_down(result, base);
  }
  return result;
}

// Adds 2^64 units. A sum of 1 or more gives the largest fraction.
inline Fraction add_margin(Fraction value) {
  for (std::size_t i = value.size() - 2; i-- > 0;) {
    if (++value[i] != 0) return value;
  }
  std::fill(value.begin(), value.end(), ~std::uint32_t{0});
  return value;
}

template <typename Source>
class LazyUniform {
 public:
  LazyUniform(Source& source, std::uint64_t first_word) : source_(source) {
    append(first_word);
  }

  // Whether the number is below (1 - q)^power, for power in [1, 2^63].
  bool below_power(double q, std::uint64_t power) {
    constexpr std::size_t kGuardDigits = 4;
    while (true) {
      Fraction low = complement_power(q, power, known_.size() + kGuardDigits);
      Fraction high = add_margin(low);
      low.resize(known_.size());
      high.resize(known_.size());
      if (known_ < low) return true;
      if (known_ > high) return false;
      append(source_.next());
    }
  }

 private:
  void append(std::uint64_t word) {
    known_.push_back(static_cast<std::uint32_t>(word >> 32));
    known_.push_back(static_cast<std::uint32_t>(word));
  }

  Source& source_;
  Fraction known_;
};

}  // namespace graphveil
