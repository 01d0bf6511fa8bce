// Decides which vector instructions this build may ask the processor for.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>

#if defined(__x86_64__) && defined(__GNUC__) && \
    (!defined(_WIN32) || defined(__clang__) || __GNUC__ >= 10)
#define GRAPHVEIL_X86 1
// Marks a function that may run only if has_avx2().
#define GRAPHVEIL_AVX2 __attribute__((target("avx2,fma,bmi,popcnt")))
#else
#define GRAPHVEIL_AVX2
#endif

// GCC on Windows cannot align the stack for AVX, yet moves vectors as if it had
// (GCC bug 54412). So the assembler is told to read each aligned move as the
// unaligned one, which is as fast. `make platforms` checks that none is left.
// Link-time optimisation would lose these macros, so DESCRIPTION turns it off.
#if defined(GRAPHVEIL_X86) && defined(_WIN32) && !defined(__clang__)
#define GRAPHVEIL_UNALIGN(from, to) \
  __asm__(".macro " from " operands:vararg\n" to " \\operands\n.endm")
GRAPHVEIL_UNALIGN("vmovaps", "vmovups");
GRAPHVEIL_UNALIGN("vmovapd", "vmovupd");
GRAPHVEIL_UNALIGN("vmovdqa", "vmovdqu");
GRAPHVEIL_UNALIGN("vmovdqa32", "vmovdqu32");
GRAPHVEIL_UNALIGN("vmovdqa64", "vmovdqu64");
#endif

// The vector of the given lanes of `a` and then `b`.
#ifdef __clang__
#define GRAPHVEIL_SHUFFLE(Type, a, b, ...) \
  __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define GRAPHVEIL_SHUFFLE(Type, a, b, ...) \
  __builtin_shuffle(a, b, Type{__VA_ARGS__})
#endif

namespace graphveil {

enum class Simd : std::uint8_t { kPortable, kAvx2, kAvx512 };

// Tests and benchmarks lower this, to run what other processors would.
inline std::atomic<Simd>& simd_limit() {
  static std::atomic<Simd> limit{Simd::kAvx512};
  return limit;
}

// The widest instructions in use.
inline Simd simd_level() {
  Simd level = Simd::kPortable;
#ifdef GRAPHVEIL_X86
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi")) {
    level = __builtin_cpu_supports("avx512dq") ? Simd::kAvx512 : Simd::kAvx2;
  }
#endif
  return std::min(level, simd_limit().load());
}

inline bool has_avx2() { return simd_level() >= Simd::kAvx2; }

// Compiler vectors of 64-bit numbers, of the size that each level has.
struct PortableWords {
  using Lanes = std::uint64_t __attribute__((vector_size(16)));
  using Reals = double __attribute__((vector_size(16)));
};
struct Avx2Words {
  using Lanes = std::uint64_t __attribute__((vector_size(32)));
  using Reals = double __attribute__((vector_size(32)));
};
struct Avx512Words {
  using Lanes = std::uint64_t __attribute__((vector_size(64)));
  using Reals = double __attribute__((vector_size(64)));
};
// A loop over such vectors may run this many numbers past the end of its data.
constexpr std::size_t kLaneSlack = 7;

#ifdef GRAPHVEIL_X86
template <typename Work>
GRAPHVEIL_AVX2 auto with_avx2(const Work& work) {
  return work(Avx2Words{});
}

template <typename Work>
__attribute__((target("avx512f,avx512dq,fma,bmi,popcnt"))) auto with_avx512(
    const Work& work) {
  return work(Avx512Words{});
}
#endif

// Calls work() with one of those structs. If it is marked always_inline, it is
// compiled for each level.
template <typename Work>
auto with_simd(const Work& work) {
#ifdef GRAPHVEIL_X86
  const Simd level = simd_level();
  if (level == Simd::kAvx512) return with_avx512(work);
  if (level == Simd::kAvx2) return with_avx2(work);
#endif
  return work(PortableWords{});
}

}  // namespace graphveil
