// Householder reflections I - vv', where v'v is 2, or 0 for no reflection.
//
// One changes a symmetric matrix A to A - vw' - wv', where w = p - (v'p / 2) v
// and p = Av, and leaves its eigenvalues as they were.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "support/dense.h"

namespace graphveil {

// The matrix is scaled to have a largest entry of about 1, so a number this
// small is far below its rounding error.
constexpr double kNegligible = 0x1p-100;

// Rounds a number, or a vector of them, to a multiple of kNegligible, with an
// error of at most that or its own last bit. Every
// factor of an update passes through this, so that no product shrinks to a
// subnormal number, on which some processors are a hundred times slower.
template <typename T>
T significant(T x) {
  constexpr double kRounder = kNegligible * 0x1p53;
  return (x + kRounder) - kRounder;
}

// Sets each of `size` numbers to the significant part of `factor` times it.
inline void keep_significant(double* values, std::size_t size,
                             double factor = 1) {
  using P = Packed<double>;
  std::size_t k = 0;
  for (; k + P::kWidth <= size; k += P::kWidth) {
    P::store(values + k, significant(factor * P::load(values + k)));
  }
  if (k < size) values[k] = significant(factor * values[k]);
}

// Sets v so that its reflection leaves only the last of the `size` entries of
// `row`, and reflects that row.
inline void aim_reflection(double* row, std::size_t size, double* v) {
  const std::size_t last = size - 1;
  const double end = row[last];
  const double rest = dot(row, row, last);
  if (rest < kNegligible * kNegligible) {
    std::fill_n(v, size, 0.0);
  } else {
    const double left = -std::copysign(std::sqrt(rest + end * end), end);
    const double scale = 1 / std::sqrt(left * (left - end));
    std::copy_n(row, size, v);
    keep_significant(v, size, scale);
    v[last] = (end - left) * scale;
    row[last] = left;
  }
  std::fill_n(row, last, 0.0);
}

// Turns p into w.
inline void finish_reflection(const double* v, double* p, std::size_t size) {
  add_scaled(p, -dot(v, p, size) / 2, v, size);
  keep_significant(p, size);
}

}  // namespace graphveil
