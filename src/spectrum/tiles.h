// Matrices stored as small square tiles, and the product of two tiles, in which
// the dense eigensolver spends nearly all its time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>

#include "support/simd.h"

namespace graphveil {

// A tile has kSide rows of kSide numbers. Those of a product fit in the fastest
// cache, and the blocks of add_product_with() divide them.
constexpr std::size_t kSide = 24;
constexpr std::size_t kTileSize = kSide * kSide;
constexpr std::size_t kCacheLine = 64;

// Tiles that start as zeros, each at the start of a cache line. calloc() leaves
// the clearing of a large matrix until its first use, which can be interrupted.
class Tiles {
 public:
  explicit Tiles(std::size_t count)
      : memory_(static_cast<double*>(std::calloc(
            count * kTileSize + kCacheLine / sizeof(double), sizeof(double)))),
        skip_((0 - reinterpret_cast<std::uintptr_t>(memory_.get())) %
              kCacheLine / sizeof(double)) {
    if (!memory_) throw std::bad_alloc();
  }

  double* operator[](std::size_t k) {
    return memory_.get() + skip_ + k * kTileSize;
  }

 private:
  struct Free {
    void operator()(double* memory) const { std::free(memory); }
  };
  std::unique_ptr<double, Free> memory_;
  std::size_t skip_;
};

// The lower triangle of a symmetric matrix, padded with zeros to whole tiles.
class LowerTriangle {
 public:
  explicit LowerTriangle(std::size_t n)
      : n_(n), tiles_(tile_rows() * (tile_rows() + 1) / 2) {}

  std::size_t size() const { return n_; }
  std::size_t tile_rows() const { return (n_ + kSide - 1) / kSide; }

  // Both need j <= i.
  double* tile(std::size_t i, std::size_t j) {
    return tiles_[i * (i + 1) / 2 + j];
  }
  double& at(std::size_t i, std::size_t j) {
    return tile(i / kSide, j / kSide)[i % kSide * kSide + j % kSide];
  }

 private:
  std::size_t n_;
  Tiles tiles_;
};

// A tile as the left factor of a product. Its entry (i, k) is
// values[i * down + k * across].
struct Factor {
  const double* values;
  std::size_t down;
  std::size_t across;
};
inline Factor plain(const double* tile) { return {tile, kSide, 1}; }
inline Factor transposed(const double* tile) { return {tile, 1, kSide}; }

// The sum is made in blocks of 4 rows by kVectors vectors, which stay in
// registers.
template <typename Reals, std::size_t kVectors>
__attribute__((always_inline)) inline void add_product_with(
    double* sum, const Factor& left, const double* right, const double* soon) {
  constexpr std::size_t kRows = 4;
  constexpr std::size_t kWidth = sizeof(Reals) / sizeof(double);
  constexpr std::size_t kColumns = kVectors * kWidth;
  static_assert(kSide % kRows == 0 && kSide % kColumns == 0);
  const std::size_t down = left.down;
  const std::size_t across = left.across;
  for (std::size_t i = 0; i < kSide; i += kRows) {
    for (std::size_t j = 0; j < kSide; j += kColumns) {
#pragma GCC unroll 6
      for (std::size_t k = 0; k < kRows * kColumns;
           k += kCacheLine / sizeof(double)) {
        __builtin_prefetch(soon + i * kSide + j * kRows + k);
      }
      Reals block[kRows][kVectors] = {};
      const double* a = left.values + i * down;
#pragma GCC unroll 4
      for (std::size_t k = 0; k < kSide; ++k, a += across) {
#pragma GCC unroll 4
        for (std::size_t r = 0; r < kRows; ++r) {
#pragma GCC unroll 4
          for (std::size_t s = 0; s < kVectors; ++s) {
            Reals b;
            std::memcpy(&b, right + k * kSide + j + s * kWidth, sizeof(b));
            block[r][s] += a[r * down] * b;
          }
        }
      }
#pragma GCC unroll 4
      for (std::size_t r = 0; r < kRows; ++r) {
#pragma GCC unroll 4
        for (std::size_t s = 0; s < kVectors; ++s) {
          double* place = sum + (i + r) * kSide + j + s * kWidth;
          Reals c;
          std::memcpy(&c, place, sizeof(c));
          c += block[r][s];
          std::memcpy(place, &c, sizeof(c));
        }
      }
    }
  }
}

// Adds left * right to `sum`, and meanwhile fetches the tile `soon` into the
// cache.
using AddProduct = void (*)(double* sum, const Factor& left,
                            const double* right, const double* soon);

inline void add_product_portable(double* sum, const Factor& left,
                                 const double* right, const double* soon) {
#ifdef __aarch64__
  // With 32 registers, there is room for the 16 sums that keep four
  // multipliers busy.
  constexpr std::size_t kVectors = 4;
#else
  constexpr std::size_t kVectors = 2;
#endif
  add_product_with<PortableWords::Reals, kVectors>(sum, left, right, soon);
}

GRAPHVEIL_AVX2 inline void add_product_avx2(double* sum, const Factor& left,
                                            const double* right,
                                            const double* soon) {
  add_product_with<Avx2Words::Reals, 3>(sum, left, right, soon);
}

}  // namespace graphveil
