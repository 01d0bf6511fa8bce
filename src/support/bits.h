// Counting the bits of a word.
#pragma once

#include <cstddef>
#include <cstdint>

namespace graphveil {

// The number of binary digits in `value`.
inline int bit_width(std::uint64_t value) {
  return value == 0 ? 0 : 64 - __builtin_clzll(value);
}

// Without a -march flag, GCC's builtin for this is a library call. Compilers
// know this idiom, and use one instruction for it where they may.
__attribute__((always_inline)) inline std::size_t count_ones(
    std::uint64_t word) {
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
  return static_cast<std::size_t>((word * 0x0101010101010101) >> 56);
}

}  // namespace graphveil
