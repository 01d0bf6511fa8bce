// Scrambles the bits of a word. It is for hashing and modelling, and never
// makes privacy noise.
#pragma once

#include <cstdint>

namespace graphveil {

constexpr std::uint64_t kGoldenStep = 0x9e3779b97f4a7c15;

// The output function of SplitMix64 (Steele, Lea and Flood).
inline std::uint64_t hash64(std::uint64_t word) {
  word += kGoldenStep;
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

}  // namespace graphveil
