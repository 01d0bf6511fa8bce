// The ChaCha20 block function of RFC 8439, in portable code.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace graphveil {

// Constants, key, block counter and nonce, as in section 2.3 of the RFC.
using ChaChaState = std::array<std::uint32_t, 16>;
constexpr std::size_t kCounterWord = 12;

// Every kernel writes this many consecutive blocks, as little-endian words.
constexpr std::size_t kBatchBlocks = 16;
constexpr std::size_t kBatchWords = kBatchBlocks * 8;
using Batch = std::array<std::uint64_t, kBatchWords>;

// `Lanes` is a compiler vector that holds one word of several blocks. Forced
// inlining compiles these with the instruction set of the calling kernel.
template <int kBits, typename Lanes>
__attribute__((always_inline)) inline void chacha_step(Lanes& sum,
                                                       const Lanes& term,
                                                       Lanes& mixed) {
  sum += term;
  mixed ^= sum;
  mixed = (mixed << kBits) | (mixed >> (32 - kBits));
}

template <typename Lanes>
__attribute__((always_inline)) inline void quarter_round(Lanes& a, Lanes& b,
                                                         Lanes& c, Lanes& d) {
  chacha_step<16>(a, b, d);
  chacha_step<12>(c, d, b);
  chacha_step<8>(a, b, d);
  chacha_step<7>(c, d, b);
}

// Turns the states in `lanes`, word w in lanes[w], into their blocks.
template <typename Lanes>
__attribute__((always_inline)) inline void chacha_blocks(Lanes* lanes) {
  Lanes x[16];
#pragma GCC unroll 16
  for (std::size_t w = 0; w < 16; ++w) x[w] = lanes[w];
  for (int round = 0; round < 20; round += 2) {
    quarter_round(x[0], x[4], x[8], x[12]);
    quarter_round(x[1], x[5], x[9], x[13]);
    quarter_round(x[2], x[6], x[10], x[14]);
    quarter_round(x[3], x[7], x[11], x[15]);
    quarter_round(x[0], x[5], x[10], x[15]);
    quarter_round(x[1], x[6], x[11], x[12]);
    quarter_round(x[2], x[7], x[8], x[13]);
    quarter_round(x[3], x[4], x[9], x[14]);
  }
#pragma GCC unroll 16
  for (std::size_t w = 0; w < 16; ++w) lanes[w] += x[w];
}

// Four blocks at a time, which compilers turn into SSE2, NEON or scalar code.
inline void chacha_portable(const ChaChaState& state, Batch& out) {
  using Lanes = std::uint32_t __attribute__((vector_size(16)));
  for (std::uint32_t first = 0; first < kBatchBlocks; first += 4) {
    Lanes x[16];
    for (std::size_t w = 0; w < 16; ++w) x[w] = Lanes{} + state[w];
    x[kCounterWord] += Lanes{0, 1, 2, 3} + first;
    chacha_blocks(x);
    for (std::size_t lane = 0; lane < 4; ++lane) {
      for (std::size_t w = 0; w < 8; ++w) {
        out[(first + lane) * 8 + w] =
            x[2 * w][lane] | std::uint64_t{x[2 * w + 1][lane]} << 32;
      }
    }
  }
}

}  // namespace graphveil
