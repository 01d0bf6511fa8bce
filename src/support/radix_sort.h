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

// Sorts `values` by key(value), which is below `bound`. Ties keep their order.
template <typename Value, typename Key>
void radix_sort(std::vector<Value>& values, std::uint64_t bound, const Key& key,
                const Monitor& monitor) {
  const auto less = [&key](const Value& a, const Value& b) {
    return key(a) < key(b);
  };
  if (std::is_sorted(values.begin(), values.end(), less)) return;
  constexpr int kWidestDigit = 12;
  const int bits = std::max(bit_width(bound), 1);
  const int passes = (bits + kWidestDigit - 1) / kWidestDigit;
  const int width = (bits + passes - 1) / passes;
  const std::uint64_t mask = (std::uint64_t{1} << width) - 1;

  std::vector<Value> buffer = zeros<Value>(values.size());
  for (int pass = 0; pass < passes; ++pass) {
    monitor(static_cast<double>(pass) / passes);
    const int shift = pass * width;
    std::vector<std::size_t> start(mask + 1);
    for (const Value& value : values) ++start[(key(value) >> shift) & mask];
    std::size_t total = 0;
    for (std::size_t& slot : start) total += std::exchange(slot, total);
    for (const Value& value : values) {
      buffer[start[(key(value) >> shift) & mask]++] = value;
    }
    values.swap(buffer);
  }
}

// Puts anything with the members `from` and `to`, below n, in canonical order.
template <typename Link>
void sort_links(std::vector<Link>& links, int n) {
  const std::uint64_t size = n;
  radix_sort(
      links, size * size,
      [size](const Link& link) { return size * link.from + link.to; },
      [](double) {});
}

}  // namespace graphveil
