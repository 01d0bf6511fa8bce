// Randomness for post-processing, which needs speed and repeatability only.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/hash.h"

namespace graphveil {

// The standard library's distributions differ between platforms; these do not.
class ModelRandom {
 public:
  explicit ModelRandom(std::uint64_t seed) : state_(hash64(seed)) {}

  std::uint64_t word() { return hash64(state_ += kGoldenStep); }

  // In (0, 1), from the top 52 bits of a word.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>(word() >> 12)) +
            0.5) *
           0x1p-52;
  }

  std::size_t below(std::size_t bound) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(bound));
  }

  // Draws an index below `size`, with probability proportional to its weight.
  template <typename Weights>
  int pick(const Weights& weights, int size) {
    double total = 0;
    for (int k = 0; k < size; ++k) total += weights[k];
    double left = uniform() * total;
    int k = 0;
    while (k + 1 < size && (left -= weights[k]) > 0) ++k;
    return k;
  }

  template <typename T>
  void shuffle(std::vector<T>& values) {
    for (std::size_t k = values.size(); k > 1; --k) {
      std::swap(values[k - 1], values[below(k)]);
    }
  }

 private:
  std::uint64_t state_;
};

// The positions of `keys` in ascending order; ties keep their order.
template <typename Key>
std::vector<int> order_of(const std::vector<Key>& keys) {
  std::vector<int> order(keys.size());
  for (std::size_t k = 0; k < keys.size(); ++k) order[k] = static_cast<int>(k);
  std::stable_sort(order.begin(), order.end(),
                   [&keys](int a, int b) { return keys[a] < keys[b]; });
  return order;
}

}  // namespace graphveil
