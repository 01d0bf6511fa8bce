// Householder reduction of a symmetric matrix to tridiagonal form.
//
// Eigen and LAPACK do the same, but cannot be interrupted, store the whole
// square, and read it twice for each column. Here one pass over the lower
// triangle applies a reflection and prepares the next.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <vector>

#include "support/algebra.h"
#include "support/parallel.h"
#include "support/simd.h"

namespace graphveil {

// The lower triangle of a symmetric matrix, row after row.
class LowerTriangle {
 public:
  explicit LowerTriangle(std::size_t n) : n_(n), values_(n * (n + 1) / 2) {}
  std::size_t size() const { return n_; }
  double* row(std::size_t i) { return &values_[i * (i + 1) / 2]; }

 private:
  std::size_t n_;
  std::vector<double> values_;
};

// The reflection I - vv' changes A to A - vw' - wv', where w = p - (v'p / 2) v
// and p = Av.
struct Reflection {
  explicit Reflection(std::size_t n) : v(n), w(n) {}
  std::vector<double> v;
  std::vector<double> w;
};

// Applies `last` to the first `rows` rows, and adds their product with next.v
// to next.w.
template <typename Lanes>
__attribute__((always_inline)) inline void reflect_rows(LowerTriangle& matrix,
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

inline void reflect_portable(LowerTriangle& matrix, std::size_t rows,
                             const Reflection& last, Reflection& next) {
  using Lanes = double __attribute__((vector_size(16)));
  reflect_rows<Lanes>(matrix, rows, last, next);
}

GRAPHVEIL_AVX2 inline void reflect_avx2(LowerTriangle& matrix, std::size_t rows,
                                        const Reflection& last,
                                        Reflection& next) {
  using Lanes = double __attribute__((vector_size(32)));
  reflect_rows<Lanes>(matrix, rows, last, next);
}

// Sets v so that its reflection leaves only the last of `size` entries of
// `row`, and returns the value left there.
inline double aim_reflection(const double* row, std::size_t size,
                             std::vector<double>& v) {
  // The matrices here have norms of about 1 or more. Entries this small are
  // far below their rounding error, and squaring them further could underflow.
  constexpr double kNegligibleSquare = 1e-40;
  const double end = row[size - 1];
  double rest = 0;
  for (std::size_t j = 0; j + 1 < size; ++j) rest += row[j] * row[j];
  if (rest < kNegligibleSquare) {
    std::fill_n(v.begin(), size, 0.0);
    return end;
  }
  const double left = -std::copysign(std::sqrt(rest + end * end), end);
  const double scale = 1 / std::sqrt(left * (left - end));
  for (std::size_t j = 0; j + 1 < size; ++j) v[j] = row[j] * scale;
  v[size - 1] = (end - left) * scale;
  return left;
}

// Overwrites `matrix`.
inline Tridiagonal tridiagonalize(LowerTriangle& matrix, bool use_avx2,
                                  const Workers& workers) {
  const auto reflect = use_avx2 ? reflect_avx2 : reflect_portable;
  const std::size_t n = matrix.size();
  Tridiagonal result{std::vector<double>(n), std::vector<double>(n)};
  Reflection last(n);
  Reflection next(n);
  for (std::size_t i = n; i-- > 0;) {
    const double share = static_cast<double>(i) / static_cast<double>(n);
    workers.monitor(1 - share * share * share);
    double* row = matrix.row(i);
    for (std::size_t j = 0; j <= i; ++j) {
      row[j] -= last.v[i] * last.w[j] + last.w[i] * last.v[j];
    }
    result.diagonal[i] = row[i];
    if (i == 0) break;
    result.beside[i] = aim_reflection(row, i, next.v);
    std::fill_n(next.w.begin(), i, 0.0);
    reflect(matrix, i, last, next);
    double overlap = 0;
    for (std::size_t j = 0; j < i; ++j) overlap += next.v[j] * next.w[j];
    for (std::size_t j = 0; j < i; ++j) next.w[j] -= overlap / 2 * next.v[j];
    std::swap(last, next);
  }
  return result;
}

}  // namespace graphveil
