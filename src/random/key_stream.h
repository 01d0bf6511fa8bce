// Expands a key into the uniform words from which all privacy noise is made.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "random/chacha.h"
#include "random/chacha_x86.h"
#include "support/simd.h"

namespace graphveil {

using Key = std::array<std::uint32_t, 8>;

struct ChaChaKernel {
  const char* name;
  void (*fill)(const ChaChaState&, Batch&);
};

// The kernels that this processor can run, slowest first.
inline const std::vector<ChaChaKernel>& chacha_kernels() {
  static const std::vector<ChaChaKernel> kernels = [] {
    std::vector<ChaChaKernel> found = {{"portable", chacha_portable}};
#ifdef GRAPHVEIL_X86
    if (has_avx2()) found.push_back({"avx2", chacha_avx2});
    if (has_avx512()) found.push_back({"avx512", chacha_avx512});
#endif
    return found;
  }();
  return kernels;
}

// One key gives an independent stream for each `draw` and `part`, which make up
// the nonce. No two uses of a key may share both.
class KeyStream {
 public:
  KeyStream(const Key& key, std::uint32_t draw, std::uint64_t part,
            const ChaChaKernel& kernel = chacha_kernels().back())
      : state_{0x61707865, 0x3320646e, 0x79622d32, 0x6b206574},
        kernel_(kernel) {
    for (std::size_t w = 0; w < key.size(); ++w) state_[4 + w] = key[w];
    state_[13] = draw;
    state_[14] = static_cast<std::uint32_t>(part);
    state_[15] = static_cast<std::uint32_t>(part >> 32);
  }

  // A copy would repeat the noise of its original.
  KeyStream(const KeyStream&) = delete;
  KeyStream& operator=(const KeyStream&) = delete;

  // Writes words that no other call, of this or of next(), returns.
  void fill(Batch& out) {
    if (exhausted_) throw std::length_error("a key stream ran out of blocks");
    kernel_.fill(state_, out);
    state_[kCounterWord] += kBatchBlocks;
    exhausted_ = state_[kCounterWord] == 0;
  }

  std::uint64_t next() {
    if (used_ == kBatchWords) {
      fill(buffer_);
      used_ = 0;
    }
    return buffer_[used_++];
  }

 private:
  alignas(64) Batch buffer_{};
  ChaChaState state_;
  ChaChaKernel kernel_;
  std::size_t used_ = kBatchWords;
  bool exhausted_ = false;
};

}  // namespace graphveil
