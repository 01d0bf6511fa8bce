// Reduces a small symmetric matrix to tridiagonal form, by one reflection for
// each row. One pass over the lower triangle applies a reflection and prepares
// the next, which is the quickest way while the matrix fits in the cache.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>
#include <vector>

#include "spectrum/reflection.h"
#include "spectrum/tiles.h"
#include "support/algebra.h"
#include "support/simd.h"

namespace graphveil {

// A copy of a lower triangle, row after row.
class PackedTriangle {
 public:
  explicit PackedTriangle(LowerTriangle& tiled)
      : values_(tiled.size() * (tiled.size() + 1) / 2) {
    for (std::size_t i = 0; i < tiled.size(); ++i) {
      for (std::size_t j = 0; j <= i; j += kSide) {
        std::copy_n(&tiled.at(i, j), std::min(kSide, i + 1 - j), row(i) + j);
      }
    }
  }
  double* row(std::size_t i) { return &values_[i * (i + 1) / 2]; }

 private:
  std::vector<double> values_;
};

// The vectors v and w of reflection.h.
struct Reflection {
  explicit Reflection(std::size_t n) : v(n), w(n) {}
  std::vector<double> v;
  std::vector<double> w;
};

// Applies `last` to the first `rows` rows, and adds their product with next.v
// to next.w.
template <typename Lanes>
__attribute__((always_inline)) inline void reflect_rows(PackedTriangle& matrix,
                                                        std::size_t rows,
                                                        const Reflection& last,
                                                        Reflection& next) {
  constexpr std::size_t kWidth = sizeof(Lanes) / sizeof(double);
  const double* v = last.v.data();
  const double* w = last.w.data();
  const double* x = next.v.data();
  double* p = next.w.data();
  for (std::size_t i = 0; i < rows; ++i) {
    double* row = matrix.row(i);
    const double v_i = v[i];
    const double w_i = w[i];
    const double x_i = x[i];
    Lanes sums{};
    std::size_t j = 0;
    for (; j + kWidth <= i; j += kWidth) {
      Lanes a, v_j, w_j, x_j, p_j;
      std::memcpy(&a, row + j, sizeof(Lanes));
      std::memcpy(&v_j, v + j, sizeof(Lanes));
      std::memcpy(&w_j, w + j, sizeof(Lanes));
      std::memcpy(&x_j, x + j, sizeof(Lanes));
      std::memcpy(&p_j, p + j, sizeof(Lanes));
      a = a - v_i * w_j - w_i * v_j;
      sums += a * x_j;
      p_j += a * x_i;
      std::memcpy(row + j, &a, sizeof(Lanes));
      std::memcpy(p + j, &p_j, sizeof(Lanes));
    }
    double sum = 0;
    for (std::size_t lane = 0; lane < kWidth; ++lane) sum += sums[lane];
    for (; j < i; ++j) {
      const double a = row[j] - v_i * w[j] - w_i * v[j];
      row[j] = a;
      sum += a * x[j];
      p[j] += a * x_i;
    }
    row[i] -= 2 * v_i * w_i;
    p[i] += sum + row[i] * x_i;
  }
}

inline void reflect_portable(PackedTriangle& matrix, std::size_t rows,
                             const Reflection& last, Reflection& next) {
  using Lanes = double __attribute__((vector_size(16)));
  reflect_rows<Lanes>(matrix, rows, last, next);
}

GRAPHVEIL_AVX2 inline void reflect_avx2(PackedTriangle& matrix,
                                        std::size_t rows,
                                        const Reflection& last,
                                        Reflection& next) {
  using Lanes = double __attribute__((vector_size(32)));
  reflect_rows<Lanes>(matrix, rows, last, next);
}

inline Tridiagonal tridiagonalize_small(LowerTriangle& tiled) {
  const auto reflect = has_avx2() ? reflect_avx2 : reflect_portable;
  const std::size_t n = tiled.size();
  PackedTriangle matrix(tiled);
  Tridiagonal result{std::vector<double>(n), std::vector<double>(n)};
  Reflection last(n);
  Reflection next(n);
  for (std::size_t i = n; i-- > 0;) {
    double* row = matrix.row(i);
    for (std::size_t j = 0; j <= i; ++j) {
      row[j] -= last.v[i] * last.w[j] + last.w[i] * last.v[j];
    }
    result.diagonal[i] = row[i];
    if (i == 0) break;
    aim_reflection(row, i, next.v.data());
    result.beside[i] = row[i - 1];
    std::fill_n(next.w.begin(), i, 0.0);
    reflect(matrix, i, last, next);
    finish_reflection(next.v.data(), next.w.data(), i);
    std::swap(last, next);
  }
  return result;
}

}  // namespace graphveil
