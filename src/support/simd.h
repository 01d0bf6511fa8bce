// Decides which vector instructions this build may ask the processor for.
#pragma once

// GCC on Windows misaligns AVX values on the stack (GCC bug 54412).
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define GRAPHVEIL_X86 1
// Marks a function that may run only if has_avx2().
#define GRAPHVEIL_AVX2 __attribute__((target("avx2,fma,popcnt")))
#else
#define GRAPHVEIL_AVX2
#endif

namespace graphveil {

inline bool has_avx2() {
#ifdef GRAPHVEIL_X86
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

inline bool has_avx512() {
#ifdef GRAPHVEIL_X86
  return __builtin_cpu_supports("avx512f");
#else
  return false;
#endif
}

}  // namespace graphveil
