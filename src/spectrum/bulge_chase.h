// The second stage of the dense eigensolver: reflections bring a band to
// tridiagonal form (Lang, 1993, "A parallel algorithm for reducing symmetric
// banded matrices to tridiagonal form").
//
// A reflection of kSide columns clears the last row. It fills the square to the
// left of its block on the diagonal, making a bulge in the band. The next one
// clears the last row of that bulge, and so on up to the top of the matrix.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "spectrum/reflection.h"
#include "spectrum/tiles.h"
#include "support/algebra.h"
#include "support/parallel.h"
#include "support/simd.h"

namespace graphveil {

// A band with room for bulges. It holds half of each diagonal entry, so that
// the matrix is what it holds plus the transpose of that. Zeros before the
// first row and after the diagonal let every loop run over whole vectors.
class Band {
 public:
  // From an entry to the one below it.
  static constexpr std::size_t kDown = 2 * kSide + 4;

  explicit Band(LowerTriangle& matrix)
      : values_((matrix.size() + kSide) * (kDown + 1)) {
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      for (std::size_t j = i - std::min(i, kSide); j < i; ++j) {
        *(diagonal(i) - (i - j)) = matrix.at(i, j);
      }
      *diagonal(i) = matrix.at(i, i) / 2;
    }
  }

  double* diagonal(std::size_t i) {
    return &values_[(i + kSide) * (kDown + 1)];
  }

 private:
  std::vector<double> values_;
};

// Everything is inlined, to take the instructions of the function that calls
// it.
template <typename Reals>
class BulgeChase {
 public:
  // Clears row i of the band, but for its diagonal and the entry beside that.
  __attribute__((always_inline)) static void clear_row(Band& band,
                                                       std::size_t i) {
    double v[kSide];
    aim_reflection(band.diagonal(i) - kSide, kSide, v);
    for (std::size_t end = i;; end -= kSide) {
      double* block = band.diagonal(end) - kSide * (Band::kDown + 1);
      reflect_block(block, v);
      if (end <= kSide) break;
      move_bulge(block - kSide, v);
    }
  }

 private:
  static constexpr std::size_t kWidth = sizeof(Reals) / sizeof(double);
  static constexpr std::size_t kVectors = kSide / kWidth;
  // A vector that may lie wherever a double does.
  using Loose __attribute__((aligned(8), may_alias)) = Reals;

  __attribute__((always_inline)) static Loose* vectors(double* values) {
    return reinterpret_cast<Loose*>(values);
  }

  __attribute__((always_inline)) static double total(const Reals& lanes) {
    if constexpr (kWidth == 2) {
      return lanes[0] + lanes[1];
    } else {
      return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    }
  }

  // Reflects the rows and columns of a block on the diagonal.
  __attribute__((always_inline)) static void reflect_block(double* block,
                                                           double* v) {
    // First w is the block's product with v. The diagonal of row r is in its
    // vector number `last`.
    double w[kSide];
    Reals columns[kVectors] = {};
#pragma GCC unroll 12
    for (std::size_t last = 0; last < kVectors; ++last) {
      for (std::size_t r = last * kWidth; r < (last + 1) * kWidth; ++r) {
        const Loose* row = vectors(block + r * Band::kDown);
        Reals sums{};
#pragma GCC unroll 12
        for (std::size_t s = 0; s <= last; ++s) {
          sums += row[s] * vectors(v)[s];
          columns[s] += row[s] * v[r];
        }
        w[r] = total(sums);
      }
    }
#pragma GCC unroll 12
    for (std::size_t s = 0; s < kVectors; ++s) vectors(w)[s] += columns[s];
    finish_reflection(v, w, kSide);
    // What the entries before, on and after the diagonal take of a change.
    double shares[] = {1, 1, 1, 0.5, 0, 0, 0};
    for (std::size_t r = 0; r < kSide; ++r) {
      Loose* row = vectors(block + r * Band::kDown);
      const std::size_t last = r / kWidth;
      const double v_r = v[r];
      const double w_r = w[r];
      for (std::size_t s = 0; s < last; ++s) {
        row[s] = row[s] - v_r * vectors(w)[s] - w_r * vectors(v)[s];
      }
      row[last] -= (v_r * vectors(w)[last] + w_r * vectors(v)[last]) *
                   *vectors(shares + 3 - r % kWidth);
    }
  }

  // Reflects the rows of a square by v. Then it replaces v by the reflection
  // that clears the last row, and reflects the columns by that.
  __attribute__((always_inline)) static void move_bulge(double* square,
                                                        double* v) {
    Reals sums[kVectors] = {};
    for (std::size_t r = 0; r < kSide; ++r) {
#pragma GCC unroll 12
      for (std::size_t s = 0; s < kVectors; ++s) {
        sums[s] += v[r] * vectors(square + r * Band::kDown)[s];
      }
    }
    double z[kSide];  // v' times the square
#pragma GCC unroll 12
    for (std::size_t s = 0; s < kVectors; ++s) vectors(z)[s] = sums[s];
    keep_significant(z, kSide);
    double* last = square + (kSide - 1) * Band::kDown;
    for (std::size_t s = 0; s < kVectors; ++s) {
      vectors(last)[s] -= v[kSide - 1] * vectors(z)[s];
    }
    double u[kSide];
    aim_reflection(last, kSide, u);
    for (std::size_t r = 0; r + 1 < kSide; ++r) {
      Loose* row = vectors(square + r * Band::kDown);
      Reals changed[kVectors];
      Reals products{};
#pragma GCC unroll 12
      for (std::size_t s = 0; s < kVectors; ++s) {
        changed[s] = row[s] - v[r] * vectors(z)[s];
        products += changed[s] * vectors(u)[s];
      }
      const double overlap = significant(total(products));
#pragma GCC unroll 12
      for (std::size_t s = 0; s < kVectors; ++s) {
        row[s] = changed[s] - overlap * vectors(u)[s];
      }
    }
    std::copy_n(u, kSide, v);
  }
};

inline void clear_row_portable(Band& band, std::size_t i) {
  BulgeChase<PortableWords::Reals>::clear_row(band, i);
}

GRAPHVEIL_AVX2 inline void clear_row_avx2(Band& band, std::size_t i) {
  BulgeChase<Avx2Words::Reals>::clear_row(band, i);
}

// Reads only the band of `matrix`.
inline Tridiagonal tridiagonalize_band(LowerTriangle& matrix,
                                       const Monitor& monitor) {
  const auto clear_row = has_avx2() ? clear_row_avx2 : clear_row_portable;
  const std::size_t n = matrix.size();
  Band band(matrix);
  Tridiagonal result{std::vector<double>(n), std::vector<double>(n)};
  for (std::size_t i = n; i-- > 0;) {
    const double share = static_cast<double>(i) / static_cast<double>(n);
    monitor(1 - share * share);
    if (i > 1) clear_row(band, i);
    result.diagonal[i] = 2 * *band.diagonal(i);
    result.beside[i] = *(band.diagonal(i) - 1);
  }
  return result;
}

}  // namespace graphveil
