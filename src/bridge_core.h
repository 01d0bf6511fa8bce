// Conversions for the entry points that see keys.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include "bridge_graph.h"
#include "random/key_stream.h"

namespace graphveil {

inline std::uint64_t little_endian(const Rbyte* bytes, std::size_t count) {
  std::uint64_t value = 0;
  while (count-- > 0) value = value << 8 | bytes[count];
  return value;
}

inline Key key_at(const Rbyte* bytes) {
  Key key{};
  for (std::size_t w = 0; w < key.size(); ++w) {
    key[w] = static_cast<std::uint32_t>(little_endian(bytes + 4 * w, 4));
  }
  return key;
}

inline Key key_from(const Rcpp::RawVector& bytes) {
  if (bytes.size() != 32) throw std::invalid_argument("a key has 32 bytes");
  return key_at(bytes.begin());
}

}  // namespace graphveil
