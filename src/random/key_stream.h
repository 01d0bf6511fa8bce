// Expands a key into the uniform words from which all privacy noise is made.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include "random/chacha.h"
#include "random/chacha_x86.h"
#include "support/simd.h"

namespace graphveil {

using Key = std::array<std::uint32_t, 8>;

// A stream is handed out in batches of this many words, whatever the kernel.
constexpr std::size_t kBatchWords = 128;

struct WordSpan {
  const std::uint64_t* first;
  std::size_t count;
};

using ChaChaKernel = void (*)(const ChaChaState&, KernelWords&);

inline ChaChaKernel chacha_kernel() {
#ifdef GRAPHVEIL_X86
  if (simd_level() == Simd::kAvx512) return chacha_avx512;
  if (has_avx2()) return chacha_avx2;
#endif
  return chacha_portable;
}

// Null, except while a test checks that no stream is opened twice.
inline std::atomic<void (*)(const ChaChaState&)> stream_watcher{nullptr};

// One key gives an independent stream for each `draw` and `part`, which make up
// the nonce. No two uses of a key may share both.
class KeyStream {
 public:
  KeyStream(const Key& key, std::uint32_t draw, std::uint64_t part)
      : state_{0x61707865, 0x3320646e, 0x79622d32, 0x6b206574} {
    for (std::size_t w = 0; w < key.size(); ++w) state_[4 + w] = key[w];
    state_[13] = draw;
    state_[14] = static_cast<std::uint32_t>(part);
    state_[15] = static_cast<std::uint32_t>(part >> 32);
    if (const auto watch = stream_watcher.load()) watch(state_);
  }

  // A copy would repeat the noise of its original.
  KeyStream(const KeyStream&) = delete;
  KeyStream& operator=(const KeyStream&) = delete;

  // kBatchWords words that no other call, of this or of next(), returns. They
  // last until the next call.
  const std::uint64_t* batch() {
    if (taken_ == made_.size()) make_more();
    taken_ += kBatchWords;
    return &made_[taken_ - kBatchWords];
  }

  // The words that next() would return, of which there is at least one.
  // kLaneSlack more can be read, but mean nothing. Whoever uses some must
  // skip() them.
  WordSpan unused() {
    if (used_ == kBatchWords) {
      std::copy_n(batch(), kBatchWords, singles_.begin());
      used_ = 0;
    }
    return {&singles_[used_], kBatchWords - used_};
  }

  void skip(std::size_t count) { used_ += count; }

  std::uint64_t next() {
    const std::uint64_t word = *unused().first;
    skip(1);
    return word;
  }

 private:
  __attribute__((noinline)) void make_more() {
    if (exhausted_) throw std::length_error("a key stream ran out of blocks");
    kernel_(state_, made_);
    taken_ = 0;
    state_[kCounterWord] += kKernelBlocks;
    exhausted_ = state_[kCounterWord] == 0;
  }

  alignas(64) KernelWords made_{};
  std::array<std::uint64_t, kBatchWords + kLaneSlack> singles_{};
  ChaChaState state_;
  ChaChaKernel kernel_ = chacha_kernel();
  std::size_t taken_ = made_.size();
  std::size_t used_ = kBatchWords;
  bool exhausted_ = false;
};

}  // namespace graphveil
