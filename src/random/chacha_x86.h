// ChaCha20 with AVX2 and AVX-512. The rounds are those of chacha.h; GCC makes
// slow code of a broadcast there, so each kernel spreads the state itself, and
// then transposes from lanes to consecutive blocks.
#pragma once

#include "random/chacha.h"
#include "support/simd.h"

#ifdef GRAPHVEIL_X86
#include <immintrin.h>

#include <cstring>

namespace graphveil {

__attribute__((target("avx2"))) inline void chacha_avx2(
    const ChaChaState& state, Batch& out) {
  using Lanes = std::uint32_t __attribute__((vector_size(32)));
  for (std::uint32_t first = 0; first < kBatchBlocks; first += 8) {
    Lanes lanes[16];
#pragma GCC unroll 16
    for (std::size_t w = 0; w < 16; ++w) lanes[w] = Lanes{} + state[w];
    lanes[kCounterWord] += Lanes{0, 1, 2, 3, 4, 5, 6, 7} + first;
    chacha_blocks(lanes);
    __m256i x[16];
    std::memcpy(x, lanes, sizeof(x));
#pragma GCC unroll 4
    for (std::size_t w = 0; w < 16; w += 4) {
      const __m256i low01 = _mm256_unpacklo_epi32(x[w], x[w + 1]);
      const __m256i low23 = _mm256_unpacklo_epi32(x[w + 2], x[w + 3]);
      const __m256i high01 = _mm256_unpackhi_epi32(x[w], x[w + 1]);
      const __m256i high23 = _mm256_unpackhi_epi32(x[w + 2], x[w + 3]);
      // The halves of rows[k] hold words w to w + 3 of blocks k and k + 4.
      const __m256i rows[4] = {_mm256_unpacklo_epi64(low01, low23),
                               _mm256_unpackhi_epi64(low01, low23),
                               _mm256_unpacklo_epi64(high01, high23),
                               _mm256_unpackhi_epi64(high01, high23)};
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        std::uint64_t* block = &out[(first + k) * 8 + w / 2];
        _mm256_storeu2_m128i(reinterpret_cast<__m128i*>(block + 32),
                             reinterpret_cast<__m128i*>(block), rows[k]);
      }
    }
  }
}

__attribute__((target("avx512f"))) inline void chacha_avx512(
    const ChaChaState& state, Batch& out) {
  using Lanes = std::uint32_t __attribute__((vector_size(64)));
  Lanes lanes[16];
#pragma GCC unroll 16
  for (std::size_t w = 0; w < 16; ++w) lanes[w] = Lanes{} + state[w];
  lanes[kCounterWord] +=
      Lanes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  chacha_blocks(lanes);
  __m512i x[16];
  std::memcpy(x, lanes, sizeof(x));
  // Four perfect shuffles transpose a 16 by 16 matrix.
  const __m512i low =
      _mm512_set_epi32(23, 7, 22, 6, 21, 5, 20, 4, 19, 3, 18, 2, 17, 1, 16, 0);
  const __m512i high = _mm512_set_epi32(31, 15, 30, 14, 29, 13, 28, 12, 27, 11,
                                        26, 10, 25, 9, 24, 8);
#pragma GCC unroll 4
  for (int shuffle = 0; shuffle < 4; ++shuffle) {
    __m512i y[16];
#pragma GCC unroll 8
    for (std::size_t k = 0; k < 8; ++k) {
      y[2 * k] = _mm512_permutex2var_epi32(x[k], low, x[k + 8]);
      y[2 * k + 1] = _mm512_permutex2var_epi32(x[k], high, x[k + 8]);
    }
#pragma GCC unroll 16
    for (std::size_t k = 0; k < 16; ++k) x[k] = y[k];
  }
#pragma GCC unroll 16
  for (std::size_t k = 0; k < 16; ++k) _mm512_storeu_si512(&out[k * 8], x[k]);
}

}  // namespace graphveil
#endif
