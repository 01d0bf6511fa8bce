// Lists the positions of the 1s in a bitmap.
#pragma once

#include <cstddef>
#include <cstdint>

#include "support/bits.h"
#include "support/simd.h"

#ifdef GRAPHVEIL_X86
#include <immintrin.h>
#endif

namespace graphveil {

// This many numbers past the end of a list may be overwritten. A loop that
// stopped at a word's last 1 would mispredict a branch at every word.
constexpr std::size_t kListSlack = 16;

#ifdef GRAPHVEIL_X86
__attribute__((
    target("avx512f,avx512bw,avx512vbmi2,popcnt"))) inline std::uint32_t*
list_ones_avx512(const std::uint64_t* words, std::size_t count,
                 std::uint32_t* out) {
  using Lanes = std::uint32_t __attribute__((vector_size(64)));
  // Byte k holds k.
  const __m512i positions = _mm512_set_epi64(
      0x3f3e3d3c3b3a3938, 0x3736353433323130, 0x2f2e2d2c2b2a2928,
      0x2726252423222120, 0x1f1e1d1c1b1a1918, 0x1716151413121110,
      0x0f0e0d0c0b0a0908, 0x0706050403020100);
  Lanes base{};
  for (std::size_t w = 0; w < count; ++w, base += 64) {
    __m512i found = _mm512_maskz_compress_epi8(words[w], positions);
    std::uint32_t* const end = out + count_ones(words[w]);
    do {
      const __m512i wide = _mm512_maskz_cvtepu8_epi32(
          0xffff, _mm512_maskz_extracti32x4_epi32(0xf, found, 0));
      _mm512_storeu_si512(
          out, reinterpret_cast<__m512i>(reinterpret_cast<Lanes>(wide) + base));
      found = _mm512_maskz_alignr_epi32(0xffff, found, found, 4);
      out += 16;
    } while (out < end);
    out = end;
  }
  return out;
}
#endif

// Writes the positions of the 1s in `count` words, and returns the list's end.
inline const std::uint32_t* list_ones(const std::uint64_t* words,
                                      std::size_t count, std::uint32_t* list) {
#ifdef GRAPHVEIL_X86
  if (simd_level() == Simd::kAvx512 && __builtin_cpu_supports("avx512vbmi2")) {
    return list_ones_avx512(words, count, list);
  }
#endif
  return with_simd([=](auto) __attribute__((always_inline)) {
    std::uint32_t* out = list;
    for (std::uint32_t w = 0; w < count; ++w) {
      std::uint64_t word = words[w];
      std::uint32_t* const end = out + count_ones(word);
      do {
#pragma GCC unroll 8
        for (int k = 0; k < 8; ++k) {
          // The top bit keeps the count of zeros defined once the word is 0.
          out[k] = 64 * w + __builtin_ctzll(word | std::uint64_t{1} << 63);
          word &= word - 1;
        }
        out += 8;
      } while (out < end);
      out = end;
    }
    return out;
  });
}

}  // namespace graphveil
