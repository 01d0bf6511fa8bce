// Sorts integers in linear time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/bits.h"
#include "support/memory.h"
#include "support/parallel.h"

namespace graphveil {

// Sorts `values`, which are all below `bound`.
inline void radix_sort(std::vector<std::uint64_t>& values, std::uint64_t bound,
                       const Monitor& monitor) {
  if (std::is_sorted(values.begin(), values.end())) return;
  constexpr int kWidestDigit = 12;
  const int bits = std::max(bit_width(bound), 1);
  const int passes = (bits + kWidestDigit - 1) / kWidestDigit;
  const int width = (bits + passes - 1) / passes;
  const std::uint64_t mask = (std::uint64_t{1} << width) - 1;

  std::vector<std::uint64_t> spare = reserved<std::uint64_t>(values.size());
  spare.resize(values.size());
  for (int pass = 0; pass < passes; ++pass) {
    monitor(static_cast<double>(pass) / passes);
    const int shift = pass * width;
    std::vector<std::size_t> place(mask + 1);
    for (const std::uint64_t value : values) ++place[(value >> shift) & mask];
    std::size_t total = 0;
    for (std::size_t& slot : place) total += std::exchange(slot, total);
    for (const std::uint64_t value : values) {
      spare[place[(value >> shift) & mask]++] = value;
    }
    values.swap(spare);
  }
}

}  // namespace graphveil
